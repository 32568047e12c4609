// The lines of a chart, each of which may have a source, a unit of time and a shift of its own.
import type { ChartLine, Charts } from '../model/chart';
import type { DeviceBatch } from '../model/series';
import type { Task } from '../model/task';
import type { Clock, TimeRange } from '../model/time';
import { mapTimes } from '../model/time-shift';
import type { TimeMapping } from '../model/time-shift';
import type { DataType } from '../model/types';
import type { Context } from './context';
import { withoutRefinement } from './keys';

export interface OpenLine {
  /** The charts of the line's view, which know only its own times. */
  charts: Charts;
  ownClock: Clock;
  mapping: TimeMapping;
}

/** Points of one line, without nulls. `times` are on the chart's clock, and may repeat. */
export interface LinePoints extends DeviceBatch {
  type: DataType;
  /** The times as the source has them, in its own unit. */
  ownTimes: BigInt64Array;
}

/** Opens a line's view until the context's scope ends. As on any chart, the grid's filters and order do not apply. */
export async function openLine(
  { view, shift }: ChartLine,
  clock: Clock,
  { views, scope }: Context,
  task: Task,
): Promise<OpenLine> {
  const { charts, info } = await views.borrow(withoutRefinement(view), scope, task);
  return { charts, ownClock: info.clock, mapping: mapTimes(info.clock.unit, clock, shift) };
}

/**
 * The points of a line that are drawn within `range` of a chart with this clock. Each batch is in time order. So is the
 * whole stream, except for the result of a query that is not ordered by time.
 */
export async function* linePoints(
  line: ChartLine,
  range: TimeRange,
  clock: Clock,
  context: Context,
  task: Task,
): AsyncGenerator<LinePoints> {
  const { charts, mapping } = await openLine(line, clock, context, task);
  const own = mapping.toOwn(range);
  if (own.from > own.to) return;
  for await (const points of charts.points(line.series, own, task)) {
    const times = mapping.isIdentity ? points.times : points.times.map(mapping.toChart);
    yield { ...points, times, ownTimes: points.times };
  }
}
