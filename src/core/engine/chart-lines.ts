// The lines of a chart, each of which may have a source, a unit of time and a shift of its own.
import type { ChartLine, Charts } from '../model/chart';
import type { Task } from '../model/task';
import type { Clock } from '../model/time';
import { mapTimes } from '../model/time-shift';
import type { TimeMapping } from '../model/time-shift';
import type { Context } from './context';
import { withoutRefinement } from './keys';

export interface OpenLine {
  /** The charts of the line's view, which know only its own times. */
  charts: Charts;
  ownClock: Clock;
  mapping: TimeMapping;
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
