// Saved rows as the points of some of their series, a device at a time.
import { groupBatches } from '../../model/frame';
import { withinRange } from '../../model/predicates';
import type { DeviceBatch } from '../../model/series';
import type { Task } from '../../model/task';
import type { TimeRange } from '../../model/time';
import { VECTOR_KIND } from '../../model/types';
import { nullVector } from '../../model/vector';
import type { Batch, Vector, VectorOf } from '../../model/vector';
import { groupByCode, joinBatches, rowsWhere, takeTimes, takeVector, widenVector } from '../../model/vector-ops';
import { pace } from '../../storage/pace';
import type { RowGrouper } from './devices';
import type { RowCatalog } from './row-catalog';
import { keepRange } from './saved-rows';
import type { SavedRows } from './saved-rows';

/** Batches are joined to this size, so that each of many devices has more than a few rows in one. */
const JOINED_CELLS = 1 << 20;

export interface PointRequest {
  /** For each device, by its index in the catalog, the series to return. */
  series: ReadonlyMap<number, readonly number[]>;
  range: TimeRange;
}

/** Rows of one device in the order they were read. Their times may repeat, and their values may be null. */
export interface DevicePoints extends DeviceBatch {
  device: number;
}

/** Rows without a time are left out. */
export async function* devicePoints(
  rows: SavedRows,
  grouper: RowGrouper,
  { catalog, bindings, conversions }: RowCatalog,
  { series, range }: PointRequest,
  task: Task,
): AsyncGenerator<DevicePoints> {
  const { labelColumns } = grouper.rule;
  const sources = [...bindings.values()].flatMap(({ device, columns }) =>
    (series.get(device) ?? []).flatMap((index) => columns.get(index) ?? []),
  );
  const columns = [...new Set([rows.timeColumn, ...labelColumns, ...sources])];
  const positions = new Map(columns.map((column, at) => [column, at]));

  function* split(batch: Batch): Generator<DevicePoints> {
    const times = batch.vectors[0] as VectorOf<'i64'>;
    const saved = (column: number): Vector => batch.vectors[positions.get(column)!];
    const { groups, codes } = grouper.group(labelColumns.map(saved), batch.length);
    const grouped = groupByCode(codes, groups.length);
    for (const [code, { shares }] of groups.entries()) {
      const all = grouped.rows.subarray(grouped.starts[code], grouped.starts[code + 1]);
      const own = times.valid ? all.filter((row) => times.valid![row]) : all;
      for (const share of own.length ? shares : []) {
        const { device, columns: bound } = bindings.get(share)!;
        const vectors = series.get(device)?.map((index) => {
          const kind = VECTOR_KIND[catalog.devices[device].series[index].type];
          const column = bound.get(index);
          if (column === undefined) return nullVector(kind, own.length);
          const values = takeVector(saved(column), own, false);
          return widenVector(conversions.get(column)?.convert(values) ?? values, kind);
        });
        if (vectors) yield { device, times: takeTimes(times.values, own), vectors };
      }
    }
  }

  const batches = rows.read({ columns, predicate: withinRange(range, rows.timeColumn) }, task);
  for await (const group of groupBatches(batches, JOINED_CELLS)) {
    yield* split(keepRange(joinBatches(group), range));
    await pace(task);
  }
}

/** One of the series of some points, without its nulls. */
export function pointsOfSeries({ times, vectors }: DeviceBatch, at: number): DeviceBatch {
  const { valid } = vectors[at];
  if (!valid) return { times, vectors: [vectors[at]] };
  const present = rowsWhere(valid);
  return { times: takeTimes(times, present), vectors: [takeVector(vectors[at], present, false)] };
}
