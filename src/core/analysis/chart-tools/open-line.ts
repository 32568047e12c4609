// Opens a series of any chart as a line that the tools can read in time order, as often as they need.
import type { Charts, ReadSeries } from '../../model/chart';
import { fromTimedBatch, rowsWithin, toTimedBatch } from '../../model/device-rows';
import { TidescopeError } from '../../model/errors';
import { chartToolMessages } from '../../model/messages/chart-tools';
import type { Span } from '../../model/series';
import type { Task } from '../../model/task';
import { maxTime, minTime, overlaps } from '../../model/time';
import type { TimeRange, TimeUnit } from '../../model/time';
import type { TimeMapping } from '../../model/time-shift';
import type { Batch } from '../../model/vector';
import { pace } from '../../storage/pace';
import type { FrameStore } from '../../table/frame-store';
import { hasHeight } from '../../table/m4';
import { sortByTime } from '../../table/rows/sort-by-time';
import type { Line } from './line';

/** The chart of one instant names the type, and has the nearest point on each side. */
async function lookAround(
  charts: Charts,
  id: string,
  range: TimeRange,
  task: Task,
): Promise<Pick<Line, 'type' | 'reach'>> {
  const quiet = { ...task, progress() {} };
  const chartAt = async (time: bigint) => (await charts.draw([id], { from: time, to: time }, 1, quiet)).series.at(0);
  const [start, end] = [await chartAt(range.from), await chartAt(range.to)];
  if (!start || !end) throw new TidescopeError('not-found', chartToolMessages.noSuchSeries());
  const { label, type } = start;
  if (!hasHeight(type)) throw new TidescopeError('usage', chartToolMessages.notNumbers({ name: label, type }));
  const from = minTime(range.from, start.times.at(0) ?? range.from);
  return { type, reach: { from, to: maxTime(range.to, end.times.at(-1) ?? range.to) } };
}

async function* batchesOf(charts: Charts, id: string, range: TimeRange, task: Task): AsyncGenerator<Batch> {
  let done = 0;
  for await (const points of charts.points(id, range, task)) {
    yield toTimedBatch(points);
    done += points.times.length;
    task.progress({ unit: 'points', done });
    await pace(task);
  }
}

const readerOf = (copy: FrameStore): ReadSeries =>
  async function* read(range) {
    for (const frame of copy.frames.filter((each) => overlaps(each.range, range)))
      yield rowsWithin(fromTimedBatch(await copy.read(frame)), range);
  };

/**
 * Does some work on a series in its own times. Unless it is stored, its points are first sorted into a temporary file:
 * rows may be in any order, and a server is then asked only once.
 */
export async function withOwnLine<Result>(
  charts: Charts,
  { id, range, unit }: { id: string; range: TimeRange; unit: TimeUnit },
  task: Task,
  work: (line: Line) => Promise<Result>,
): Promise<Result> {
  const head = { ...(await lookAround(charts, id, range, task)), range, unit };
  const read = charts.storedReader?.(id);
  if (read) return work({ ...head, read });
  const copy = await sortByTime(batchesOf(charts, id, head.reach, task), 0, task);
  try {
    return await work({ ...head, read: readerOf(copy) });
  } finally {
    await copy.close();
  }
}

/** The same line with its times as they are drawn. `range` is its range on the chart. */
export function onChartClock(line: Line, mapping: TimeMapping, range: TimeRange, unit: TimeUnit): Line {
  if (mapping.isIdentity) return line;
  const { toChart, toOwn } = mapping;
  const moved = (span: Span): Span => ({ ...span, from: toChart(span.from), to: toChart(span.to) });
  return {
    type: line.type,
    unit,
    range,
    reach: { from: minTime(range.from, toChart(line.reach.from)), to: maxTime(range.to, toChart(line.reach.to)) },
    async *read(asked, task, suffices) {
      for await (const piece of line.read(toOwn(asked), task, suffices && ((span) => suffices(moved(span)))))
        yield 'times' in piece ? { ...piece, times: piece.times.map(toChart) } : moved(piece);
    },
  };
}
