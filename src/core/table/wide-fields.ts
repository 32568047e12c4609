// Every series of a catalog as a field of the wide form, in that form's order. Naming and sorting 20,000 of them takes
// longer than a tick in the tree may, so it is done once for each table.
import { compareNames } from '../model/paths';
import type { Catalog, DeviceInfo, Measurement, TableSchema } from '../model/series';
import type { Field } from '../model/types';

export interface WideField {
  field: Field;
  /** The device's index in the catalog, and the series' in the device; -1 for a pair that has no series. */
  index: number;
  series: number;
  /** Its column in the last layout that had it. */
  lastColumn?: { kind: 'values'; field: Field; cells: { device: number; series: number }[] };
}

interface WideFields {
  fields: WideField[];
  /** Whether two share a name, as they can where a name holds a bare dot. */
  hasRepeats: boolean;
}

const known = new WeakMap<Catalog | TableSchema, WideFields>();

export function wideField({ path }: DeviceInfo, { name, type }: Measurement, index: number, series: number): WideField {
  const field = { name: `${path}.${name}`, type, series: { device: path, measurement: name } };
  return { field, index, series, lastColumn: undefined };
}

/** By name in the tree model; by device and then as declared in a table. */
function orderFields(fields: WideField[], table: TableSchema | undefined): WideFields {
  const declared = new Map(table?.columns.map(({ name }, at) => [name, at]));
  const place = ({ field }: WideField): number => declared.get(field.series!.measurement) ?? declared.size;
  fields.sort((a, b) => (table ? a.index - b.index || place(a) - place(b) : compareNames(a.field.name, b.field.name)));
  return { fields, hasRepeats: new Set(fields.map(({ field }) => field.name)).size < fields.length };
}

export function wideFields(catalog: Catalog, table: TableSchema | undefined, extra: WideField[]): WideFields {
  const key = table ?? catalog;
  if (!known.has(key)) {
    const fields = catalog.devices.flatMap((info, index) =>
      info.table?.name === table?.name ? info.series.map((series, at) => wideField(info, series, index, at)) : [],
    );
    known.set(key, orderFields(fields, table));
  }
  return extra.length ? orderFields(known.get(key)!.fields.concat(extra), table) : known.get(key)!;
}
