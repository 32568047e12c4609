// A charted series as the tools read it, wherever it comes from.
import type { ReadSeries } from '../../model/chart';
import type { DeviceBatch, Span, SpanStatistics } from '../../model/series';
import type { Task } from '../../model/task';
import type { TimeRange, TimeUnit } from '../../model/time';
import { VECTOR_KIND } from '../../model/types';
import type { DataType } from '../../model/types';
import { valueText } from '../../model/value-text';
import { differenceOfSlots, halvesOf } from '../../model/vector';
import type { FixedVector } from '../../model/vector';
import { pace } from '../../storage/pace';
import { figuresOfSpan } from '../../table/figures';
import { fractionWithin } from '../../table/partitions';

/** A series of numbers or booleans. It can be read any number of times. */
export interface Line {
  type: DataType;
  unit: TimeUnit;
  /** What the tool was asked about. */
  range: TimeRange;
  /** The range with the nearest point beyond each of its ends. Nothing outside it can be read. */
  reach: TimeRange;
  /** Its pieces have no nulls. Times may repeat. */
  read: ReadSeries;
}

/** At least one point. */
export interface Points {
  times: BigInt64Array;
  /** A boolean is 0 or 1, and a DECIMAL is the nearest double. */
  values: FixedVector['values'];
  textAt(row: number): string;
}

/** A stretch of finite values that was not decoded. */
export type Summed = TimeRange & SpanStatistics & { count: number };

function pointsOf(type: DataType, { times, vectors: [vector] }: DeviceBatch): Points {
  const textAt = (row: number): string => valueText(type, vector, row)!;
  const values = vector.kind === 'bytes' ? Float64Array.from(times, (_, row) => Number(textAt(row))) : vector.values;
  return { times, values, textAt };
}

/** Reads a range with progress. Stretches whose statistics are enough for the caller are not decoded. */
export async function* readPieces(
  line: Line,
  range: TimeRange,
  task: Task,
  suffices?: (stretch: Summed) => boolean,
): AsyncGenerator<Points | Summed> {
  const summedOf = ({ from, to, count, statistics }: Span): Summed => ({ from, to, count, ...statistics! });
  const isEnough = (span: Span): boolean =>
    figuresOfSpan(span, VECTOR_KIND[line.type], 'extremes') !== undefined && suffices!(summedOf(span));
  for await (const piece of line.read(range, task, suffices && isEnough)) {
    const to = 'times' in piece ? piece.times.at(-1) : piece.to;
    if (to === undefined) continue;
    yield 'times' in piece ? pointsOf(line.type, piece) : summedOf(piece);
    task.progress({ unit: 'tasks', done: fractionWithin(range, { from: range.from, to }), total: 1 });
    await pace(task);
  }
}

export const readPoints = (line: Line, range: TimeRange, task: Task): AsyncGenerator<Points> =>
  readPieces(line, range, task) as AsyncGenerator<Points>;

/** The task of one of several passes, which reports the progress of them all. */
export const passOf = (task: Task, pass: number, passes: number): Task => ({
  ...task,
  progress: ({ done, total }) =>
    task.progress({ unit: 'tasks', done: pass + (total ? done / total : 0), total: passes }),
});

export function numbersOf({ values }: Points): Float64Array {
  if (values instanceof BigInt64Array) return Float64Array.from(values, Number);
  return values instanceof Float64Array ? values : new Float64Array(values);
}

/** The ticks from each point back to the one before it. That is NaN for the first, unless `previous` is given. */
export function spacingsOf(times: BigInt64Array, previous: bigint | undefined): Float64Array {
  const halves = halvesOf(times);
  const spacings = new Float64Array(times.length);
  spacings[0] = previous === undefined ? NaN : Number(times[0] - previous);
  for (let row = 1; row < times.length; row++) spacings[row] = differenceOfSlots(halves, row - 1, halves, row);
  return spacings;
}
