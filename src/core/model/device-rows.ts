import { tableDevicePath } from './paths';
import type { DeviceBatch, DeviceIdentity, TableSchema } from './series';
import type { TimeRange } from './time';
import { lowerBound } from './time';
import { fixedVector } from './vector';
import type { Batch, VectorOf } from './vector';
import { concatVectors, rowsWhere, sliceVector, takeTimes, takeVector } from './vector-ops';

/** A table-model device and a tree-model one may have the same path. */
export const deviceKey = ({ path, table }: DeviceIdentity): string => (table ? `\u0000${path}` : path);

/** The device of a table that has these values for its tags. */
export const tableDevice = (name: string, tags: (string | null)[]): DeviceIdentity => ({
  path: tableDevicePath(name, tags),
  aligned: true,
  table: { name, tags },
});

export const tagNamesOf = ({ columns }: Pick<TableSchema, 'columns'>): string[] =>
  columns.filter(({ category }) => category === 'tag').map(({ name }) => name);

export const sliceRows = <Rows extends DeviceBatch>(rows: Rows, start: number, end: number): Rows => ({
  ...rows,
  times: rows.times.subarray(start, end),
  vectors: rows.vectors.map((vector) => sliceVector(vector, start, end)),
});

/** The rows of a range, as a view. The times must be in order. */
export function rowsWithin<Rows extends DeviceBatch>(rows: Rows, { from, to }: TimeRange): Rows {
  const start = lowerBound(rows.times, from);
  return sliceRows(rows, start, lowerBound(rows.times, to + 1n, start));
}

/** The times become the first column. */
export const toTimedBatch = ({ times, vectors }: DeviceBatch): Batch => ({
  length: times.length,
  vectors: [fixedVector('i64', times), ...vectors],
});

/** The first column must be the time, without nulls. */
export const fromTimedBatch = ({ vectors: [time, ...vectors] }: Batch): DeviceBatch => ({
  times: (time as VectorOf<'i64'>).values,
  vectors,
});

export const takeRows = <Rows extends DeviceBatch>(rows: Rows, chosen: Int32Array): Rows => ({
  ...rows,
  times: takeTimes(rows.times, chosen),
  vectors: rows.vectors.map((vector) => takeVector(vector, chosen, false)),
});

export const concatTimes = (parts: readonly BigInt64Array[]): BigInt64Array =>
  (
    concatVectors(
      'i64',
      parts.map((times) => fixedVector('i64', times)),
    ) as VectorOf<'i64'>
  ).values;

/** The parts are of one device. */
export function concatRows<Rows extends DeviceBatch>(parts: readonly Rows[]): Rows {
  if (parts.length === 1) return parts[0];
  const vectors = parts[0].vectors.map(({ kind }, column) =>
    concatVectors(
      kind,
      parts.map((part) => part.vectors[column]),
    ),
  );
  return { ...parts[0], times: concatTimes(parts.map(({ times }) => times)), vectors };
}

/** Leaves out the rows that hold only nulls. */
export function withoutEmptyRows<Rows extends DeviceBatch>(rows: Rows): Rows {
  if (rows.vectors.some(({ valid }) => valid === null)) return rows;
  const present = new Uint8Array(rows.times.length);
  for (const { valid } of rows.vectors) for (let row = 0; row < present.length; row++) present[row] |= valid![row];
  return present.includes(0) ? takeRows(rows, rowsWhere(present)) : rows;
}
