// The figures of a series for each stretch of time. A chunk or page that lies within one stretch is not decoded, unless
// something makes its statistics untrue.
import type { DeviceBatch, SeriesStore, Span, SpanWalk } from '../model/series';
import type { Task } from '../model/task';
import { hull, intersect, lowerBound, maxTime } from '../model/time';
import type { TimeRange } from '../model/time';
import { VECTOR_KIND } from '../model/types';
import type { FixedVector, VectorKind } from '../model/vector';
import { pace } from '../storage/pace';
import { figuresOfSpan, figuresOfValues, joinFigures } from './figures';
import type { Detail, Figures } from './figures';
import type { SelectedDevice } from './select';
import type { StoredSeries } from './series-chart';
import type { StretchAt } from './stretches';

export interface Grouping {
  /** Sorted and disjoint. Only points within them count, and their ends also cut the stretches. */
  ranges: readonly TimeRange[];
  stretchAt: StretchAt;
}

export interface StretchFigures {
  stretch: TimeRange;
  figures: Figures;
}

type Pieces = AsyncIterable<Span | DeviceBatch>;

/** Follows one walk through time, and adds up its pieces stretch by stretch. */
class StretchTally {
  /** The first of the ranges that the walk has not passed. */
  private nextRange = 0;

  constructor(
    private readonly grouping: Grouping,
    private readonly kind: VectorKind,
    private readonly detail: Detail,
  ) {}

  /** The stretch that holds a time, or else the first one after it. Times must not go back. */
  private stretchFrom(time: bigint): TimeRange | undefined {
    const { ranges, stretchAt } = this.grouping;
    while (this.nextRange < ranges.length && ranges[this.nextRange].to < time) this.nextRange++;
    const range = ranges.at(this.nextRange);
    return range && intersect(range, stretchAt(maxTime(time, range.from)));
  }

  readonly decide: SpanWalk['decide'] = (span) => {
    const stretch = this.stretchFrom(span.from);
    if (!stretch || stretch.from > span.to) return 'skip';
    const isInside = stretch.from <= span.from && span.to <= stretch.to;
    return isInside && figuresOfSpan(span, this.kind, this.detail) ? 'take' : 'open';
  };

  private *partsOf(piece: Span | DeviceBatch): Generator<StretchFigures> {
    if (!('times' in piece)) {
      yield { stretch: this.stretchFrom(piece.from)!, figures: figuresOfSpan(piece, this.kind, this.detail)! };
      return;
    }
    const { times, vectors } = piece;
    for (let end = 0; end < times.length;) {
      const stretch = this.stretchFrom(times[end]);
      if (!stretch) return;
      const start = lowerBound(times, stretch.from, end);
      end = lowerBound(times, stretch.to + 1n, start);
      if (start === end) continue;
      const values = this.detail === 'count' ? undefined : figuresOfValues(vectors[0] as FixedVector, start, end);
      yield { stretch, figures: { from: times[start], to: times[end - 1], count: end - start, values } };
    }
  }

  /** Reports as rows how many points it has passed. */
  async *addUp(pieces: Pieces, task: Task): AsyncGenerator<StretchFigures> {
    let open: StretchFigures | undefined;
    let done = 0;
    for await (const piece of pieces) {
      for (const part of this.partsOf(piece)) {
        if (open?.stretch.from === part.stretch.from) open.figures = joinFigures(open.figures, part.figures);
        else {
          if (open) yield open;
          open = part;
        }
      }
      done += 'times' in piece ? piece.times.length : piece.count;
      task.progress({ unit: 'rows', done });
      await pace(task);
    }
    if (open) yield open;
  }
}

/** The stretches in which the series has points, in time order. Text and BLOB have no detail but `count`. */
export async function* figuresOfSeries(
  { store, device, series }: StoredSeries,
  grouping: Grouping,
  detail: Detail,
  task: Task,
): AsyncGenerator<StretchFigures> {
  const range = hull(grouping.ranges);
  if (!range) return;
  const tally = new StretchTally(grouping, VECTOR_KIND[store.catalog.devices[device].series[series].type], detail);
  const walk = { device, series, range, statistics: detail !== 'count', decide: tally.decide };
  yield* tally.addUp(store.spans(walk, task), task);
}

/** The count and the first and last time of a device's rows in each stretch that has any. */
export async function* figuresOfRows(
  store: SeriesStore,
  { index, series, everyRow }: SelectedDevice,
  grouping: Grouping,
  task: Task,
): AsyncGenerator<StretchFigures> {
  if (grouping.ranges.length === 0) return;
  const tally = new StretchTally(grouping, 'i64', 'count');
  const rows = { device: index, series, everyRow, ranges: grouping.ranges };
  const pieces = store.rowSpans?.({ ...rows, decide: tally.decide }, task) ?? store.scan({ ...rows, wanted: [] }, task);
  yield* tally.addUp(pieces, task);
}

/** Like `figuresOfRows`, for rising times that are already decoded. */
export const figuresOfTimes = (
  batches: AsyncIterable<DeviceBatch>,
  grouping: Grouping,
  task: Task,
): AsyncGenerator<StretchFigures> => new StretchTally(grouping, 'i64', 'count').addUp(batches, task);
