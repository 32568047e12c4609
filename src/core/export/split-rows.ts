// The rows of a wide or narrow table, device by device.
import { asMeasurement, deviceColumnByName, timeColumnsByName, withSeries } from '../table/roles';
import { sliceRows, takeRows, withoutEmptyRows } from '../model/device-rows';
import { distinctRows } from '../kernels/distinct';
import { TidescopeError } from '../model/errors';
import { tableDevicePath } from '../model/paths';
import type { DeviceRows, Measurement, TableSchema } from '../model/series';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import { VECTOR_KIND } from '../model/types';
import type { Field } from '../model/types';
import { valueText } from '../model/value-text';
import { batchByteLength } from '../model/vector';
import type { Batch } from '../model/vector';
import { concatBatches } from '../model/vector-ops';
import { labelVector, storableColumn, timeReader } from '../table/storable';

export interface SplitOptions {
  /** The device of bare columns: as the user gave it, and otherwise. */
  device?: string;
  defaultDevice: string;
  /** If the table has all these columns, they are the levels of its devices. */
  unfold?: string[];
  /** The name of the table, if the rows make one. */
  tableName: string;
  /** Whether the rows are bound for the table model. */
  toTable: boolean;
  /** Keeps rows that hold only nulls. */
  keepEmpty?: boolean;
}

export interface Splitter {
  /** Of the tree-model devices that will come. */
  measurements: Measurement[];
  tables: TableSchema[];
  /** The column that holds whole device paths. */
  deviceColumn?: string;
  split(batches: AsyncIterable<Batch>): AsyncIterable<DeviceRows>;
}

type Head = Omit<DeviceRows, 'times' | 'vectors'>;

/** Batches are joined until each device has about this many rows in one, so that objects do not outweigh values. */
const ROWS_PER_DEVICE = 512;
const MAX_JOINED_BYTES = 24 << 20;

/** Results of SQL and of servers may carry no roles, so names stand in for those that are missing. */
function withRoles(table: Table, unfold: string[] = []): Field[] {
  const fields = table.fields.map((field) => ({ ...field }));
  const names = fields.map(({ name }) => name);
  if (!fields.some(({ role }) => role === 'time')) {
    const stamps = fields.filter(({ type, series }) => type === 'TIMESTAMP' && !series);
    const time = fields[timeColumnsByName(names)[0]] ?? (stamps.length === 1 ? stamps[0] : undefined);
    if (!time)
      throw new TidescopeError('usage', 'These rows have no column named time, so they cannot be stored as series.');
    time.role = 'time';
  }
  if (unfold.length && unfold.every((name) => names.includes(name)))
    for (const name of unfold) fields[names.indexOf(name)].role = 'tag';
  const device = fields[deviceColumnByName(names) ?? -1];
  if (device && !device.role && !table.name && fields.every(({ role }) => !role || role === 'time'))
    device.role = 'device';
  return fields;
}

function requireDistinct(names: readonly string[]): void {
  const seen = new Set<string>();
  const twice = names.find((name) => seen.size === seen.add(name).size);
  if (twice !== undefined) throw new TidescopeError('usage', `Two columns would be the series ${twice}; rename one.`);
}

/** Each distinct label's rows, in the order they came. */
function* groupRows(rows: DeviceRows, codes: Int32Array, count: number): Generator<DeviceRows> {
  if (count === 1) return yield rows;
  const starts = new Int32Array(count + 1);
  for (let row = 0; row < codes.length; row++) starts[codes[row] + 1]++;
  for (let code = 0; code < count; code++) starts[code + 1] += starts[code];
  const order = new Int32Array(codes.length);
  const next = starts.slice();
  for (let row = 0; row < codes.length; row++) order[next[codes[row]]++] = row;
  const grouped = takeRows(rows, order);
  for (let code = 0; code < count; code++) yield sliceRows(grouped, starts[code], starts[code + 1]);
}

class RowSplitter implements Splitter {
  readonly measurements: Measurement[] = [];
  readonly tables: TableSchema[] = [];
  readonly deviceColumn: string | undefined;
  private readonly fields: Field[];
  private readonly time: number;
  private readonly labels: number[];
  private readonly values: number[];
  private readonly readTimes: ReturnType<typeof timeReader>;
  private readonly storable: ReturnType<typeof storableColumn>[];
  /** In the wide form: each device, and its columns as positions among `values`. */
  private readonly wide = new Map<string, { head: Head; columns: number[] }>();
  private devicesInBatch = 1;

  constructor(
    table: Table,
    private readonly options: SplitOptions,
    task: Task,
  ) {
    const fields = (this.fields = withRoles(table, options.unfold));
    const where = (test: (field: Field) => boolean): number[] =>
      fields.flatMap((field, at) => (test(field) ? [at] : []));
    [this.time] = where(({ role }) => role === 'time');
    this.labels = where(({ role }) => role === 'device' || role === 'tag');
    this.values = fields.flatMap((_, at) => (at === this.time || this.labels.includes(at) ? [] : [at]));
    const { clock } = table;
    this.readTimes = timeReader(fields[this.time], clock, task);
    this.storable = this.values.map((at) => storableColumn(fields[at], clock, task));

    const named = withSeries(
      this.values.map((at) => ({ ...fields[at], role: undefined })),
      options.device,
      options.defaultDevice,
    );
    const areBare = named.every(({ name, series }) => name !== `${series!.device}.${series!.measurement}`);
    const hasTags = this.labels.length > 1 || fields[this.labels[0]]?.role === 'tag';
    const isTagless =
      !this.labels.length && areBare && (table.name !== undefined || (options.toTable && !options.device));
    if (hasTags || isTagless) this.planTable(named, hasTags && table.name === undefined);
    else if (this.labels.length) {
      this.deviceColumn = fields[this.labels[0]].name;
      named.forEach(({ name }, at) => this.addMeasurement(options.toTable ? name : asMeasurement(name), at));
      requireDistinct(this.measurements.map(({ name }) => name));
    } else this.planWide(named);
  }

  private addMeasurement(name: string, at: number): Measurement {
    return this.measurements[this.measurements.push({ name, type: this.storable[at].type }) - 1];
  }

  private planTable(values: Field[], areLevels: boolean): void {
    const columns: TableSchema['columns'] = [
      ...this.labels.map((at) => ({ name: this.fields[at].name, type: 'STRING', category: 'tag' }) as const),
      ...values.map(({ name }, at) => ({ name, type: this.storable[at].type, category: 'field' }) as const),
    ];
    requireDistinct(columns.map(({ name }) => name));
    this.tables.push({ name: this.options.tableName, columns, origin: areLevels ? 'levels' : undefined });
  }

  private planWide(values: Field[]): void {
    requireDistinct(values.map(({ series }) => `${series!.device}.${series!.measurement}`));
    values.forEach(({ series }, at) => {
      const { device: path, measurement } = series!;
      if (!this.wide.has(path))
        this.wide.set(path, { head: { device: { path, aligned: false }, measurements: [] }, columns: [] });
      const { head, columns } = this.wide.get(path)!;
      (head.measurements as Measurement[]).push(this.addMeasurement(measurement, at));
      columns.push(at);
    });
  }

  async *split(batches: AsyncIterable<Batch>): AsyncGenerator<DeviceRows> {
    const kinds = this.fields.map(({ type }) => VECTOR_KIND[type]);
    const held: Batch[] = [];
    let [rows, bytes] = [0, 0];
    for await (const batch of batches) {
      held.push(batch);
      rows += batch.length;
      bytes += batchByteLength(batch);
      if (rows < this.devicesInBatch * ROWS_PER_DEVICE && bytes < MAX_JOINED_BYTES) continue;
      yield* this.splitBatch(concatBatches(kinds, held.splice(0)));
      rows = bytes = 0;
    }
    if (rows) yield* this.splitBatch(concatBatches(kinds, held));
  }

  private *splitBatch(batch: Batch): Generator<DeviceRows> {
    const times = this.readTimes(batch.vectors[this.time]);
    const vectors = this.values.map((column, at) => this.storable[at].convert(batch.vectors[column]));
    for (const { head, columns } of this.wide.values()) {
      const rows = { ...head, times, vectors: columns.map((at) => vectors[at]) };
      yield this.options.keepEmpty ? rows : withoutEmptyRows(rows);
    }
    const [schema] = this.tables;
    if (!schema && this.deviceColumn === undefined) return;

    const labels = this.labels.map((column) => labelVector(this.fields[column], batch.vectors[column]));
    const { codes, firstRows } = distinctRows(labels, batch.length);
    const measurements = schema ? schema.columns.slice(labels.length) : this.measurements;
    const all = { device: { path: '', aligned: false }, schema, measurements, times, vectors };
    let code = 0;
    this.devicesInBatch = firstRows.length;
    for (const rows of groupRows(all, codes, firstRows.length)) {
      const tags = labels.map((vector) => valueText('TEXT', vector, firstRows[code]));
      code++;
      if (schema)
        yield {
          ...rows,
          device: { path: tableDevicePath(schema.name, tags), aligned: true, table: { name: schema.name, tags } },
        };
      else yield { ...rows, device: { path: this.pathOf(tags[0]), aligned: false } };
    }
  }

  private pathOf(label: string | null): string {
    if (label) return label;
    if (this.options.device) return this.options.device;
    throw new TidescopeError(
      'corrupt',
      `A row has nothing in the device column ${this.deviceColumn}; name a device for such rows with --device.`,
    );
  }
}

export const createSplitter = (table: Table, options: SplitOptions, task: Task): Splitter =>
  new RowSplitter(table, options, task);
