// Which devices a row belongs to, and which of its columns hold their series.
import { distinctRows } from '../../kernels/distinct';
import { tableDevice } from '../../model/device-rows';
import { compareNames, compareTags } from '../../model/paths';
import type { DeviceIdentity } from '../../model/series';
import type { Field } from '../../model/types';
import { valueText } from '../../model/value-text';
import type { Vector } from '../../model/vector';
import { asMeasurement, labelColumnsOf } from '../roles';
import { labelVector } from '../storable';

export interface SeriesColumn {
  name: string;
  column: number;
}

/** One device's share of a row. A row of a wide table has a share for each device that its columns name. */
export interface Share {
  device: DeviceIdentity;
  series: readonly SeriesColumn[];
  /** Whether the columns name these series. Otherwise a series exists only where the device has a value for it. */
  isDeclared: boolean;
}

/** The rows that have the same labels. One object stands for them in every batch. */
export interface RowGroup {
  shares: Share[];
}

export interface TableColumns {
  name: string;
  tags: string[];
  fields: readonly SeriesColumn[];
}

export interface DeviceRule {
  /** The columns that say which device a row is about: none, the one with its path, or its tags. */
  labelColumns: number[];
  tables: TableColumns[];
  sharesOf(labels: (string | null)[]): Share[];
}

/** The order of a catalog: the tree's devices by path, then each table's by their tags. */
export function compareDevices(a: DeviceIdentity, b: DeviceIdentity): number {
  if (a.table && b.table) return compareNames(a.table.name, b.table.name) || compareTags(a.table.tags, b.table.tags);
  return Number(Boolean(a.table)) - Number(Boolean(b.table)) || compareNames(a.path, b.path);
}

function sharesOfWideRow(fields: readonly Field[], values: readonly SeriesColumn[]): Share[] {
  const devices = new Map<string, SeriesColumn[]>();
  for (const { column } of values) {
    const { device, measurement } = fields[column].series!;
    if (!devices.has(device)) devices.set(device, []);
    devices.get(device)!.push({ name: measurement, column });
  }
  return [...devices]
    .map(([path, series]) => ({ device: { path, aligned: false }, series, isDeclared: true }))
    .sort((a, b) => compareDevices(a.device, b.device));
}

/**
 * The rule that the roles of the fields give. With `tableName` the rows are a table's. `defaultDevice` takes the rows
 * that name no device.
 */
export function deviceRuleOf(
  fields: readonly Field[],
  tableName: string | undefined,
  defaultDevice: string,
): DeviceRule {
  const labelColumns = labelColumnsOf({ fields });
  const values = fields.flatMap(({ name, role }, column) => (role ? [] : [{ name, column }]));
  if (tableName !== undefined) {
    const table = { name: tableName, tags: labelColumns.map((column) => fields[column].name), fields: values };
    const sharesOf = (tags: (string | null)[]): Share[] => [
      { device: tableDevice(tableName, tags), series: values, isDeclared: false },
    ];
    return { labelColumns, tables: [table], sharesOf };
  }
  if (labelColumns.length === 0 && values.length)
    return { labelColumns, tables: [], sharesOf: () => sharesOfWideRow(fields, values) };
  const series = values.map(({ name, column }) => ({ name: asMeasurement(name), column }));
  return {
    labelColumns,
    tables: [],
    sharesOf: ([path]) => [{ device: { path: path || defaultDevice, aligned: false }, series, isDeclared: false }],
  };
}

/** The groups that occur in a batch, and each row's position among them. */
export interface Grouping {
  groups: RowGroup[];
  codes: Int32Array;
}

export class RowGrouper {
  private readonly known = new Map<string, RowGroup>();

  constructor(
    private readonly fields: readonly Field[],
    readonly rule: DeviceRule,
  ) {}

  /** `vectors` are the rule's label columns. */
  group(vectors: readonly Vector[], length: number): Grouping {
    const texts = vectors.map((vector, at) => labelVector(this.fields[this.rule.labelColumns[at]], vector));
    const { codes, firstRows } = distinctRows(texts, length);
    const groups = firstRows.map((row) => {
      const labels = texts.map((vector) => valueText('TEXT', vector, row));
      const key = JSON.stringify(labels);
      if (!this.known.has(key)) this.known.set(key, { shares: this.rule.sharesOf(labels) });
      return this.known.get(key)!;
    });
    return { groups, codes };
  }
}
