// How steadily each series of a device was recorded, and how long it stood still.
import type { DeviceBatch } from '../../model/series';
import { STRIP_CELLS } from '../../model/summary';
import type { Quality } from '../../model/summary';
import type { Task } from '../../model/task';
import { lowerBound } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { bytesViewAt, differenceOfSlots, halvesOf } from '../../model/vector';
import type { Vector } from '../../model/vector';
import { pace } from '../../storage/pace';
import { pointsOfSeries } from '../../table/rows/device-points';
import type { SetDevice } from '../series-set';
import { Spacings } from './spacings';

/** A spacing of more than this many steps is a gap. */
const GAP_STEPS = 3;
/** This many series of a device are read together. */
const SERIES_AT_ONCE = 64;

/** Takes one series' points in time order, without nulls. */
type Reader = (points: DeviceBatch) => void;

/** Is told of equal spacings in a row, and the time at which the first of them ends. */
type SpacingsSeen = (spacing: number, count: number, end: bigint) => void;

/** Points that share a time have no spacing between them. */
function spacingReader(onSeen: SpacingsSeen): Reader {
  let last: bigint | undefined;
  return ({ times }) => {
    if (last !== undefined && times[0] > last) onSeen(Number(times[0] - last), 1, times[0]);
    const halves = halvesOf(times);
    for (let start = 1, end = 2; start < times.length; start = end++) {
      const spacing = differenceOfSlots(halves, start - 1, halves, start);
      while (end < times.length && differenceOfSlots(halves, end - 1, halves, end) === spacing) end++;
      if (spacing > 0) onSeen(spacing, end - start, times[start]);
    }
    last = times[times.length - 1];
  };
}

type Held = number | bigint | Uint8Array;

const valueAt = (vector: Vector, row: number): Held =>
  vector.kind === 'bytes' ? bytesViewAt(vector, row) : vector.values[row];

const isSame = (a: Held, b: Held): boolean =>
  a instanceof Uint8Array ? Buffer.compare(a, b as Uint8Array) === 0 : a === b || Object.is(a, b);

class FlatRuns {
  longest: TimeRange | undefined;
  private longestLength = -1;
  /** The run that the last piece ended in. */
  private open: { from: bigint; value: Held } | undefined;

  private offer(from: bigint, to: bigint): void {
    if (Number(to - from) <= this.longestLength) return;
    this.longest = { from, to };
    this.longestLength = Number(to - from);
  }

  add({ times, vectors: [vector] }: DeviceBatch): void {
    const halves = halvesOf(times);
    const continued = this.open && isSame(this.open.value, valueAt(vector, 0)) ? this.open.from : times[0];
    let start = 0;
    for (let end = 1; ; end++) {
      if (end < times.length && isSame(valueAt(vector, end - 1), valueAt(vector, end))) continue;
      if (start === 0) this.offer(continued, times[end - 1]);
      else if (differenceOfSlots(halves, start, halves, end - 1) > this.longestLength)
        this.offer(times[start], times[end - 1]);
      if (end === times.length) break;
      start = end;
    }
    this.open = { from: start === 0 ? continued : times[start], value: valueAt(vector, start) };
  }
}

function markStrip(strip: Uint8Array, times: BigInt64Array, { from, to }: TimeRange): void {
  const [length, cells] = [to - from + 1n, BigInt(STRIP_CELLS)];
  for (let row = 0; row < times.length;) {
    const cell = ((times[row] - from + 1n) * cells - 1n) / length;
    strip[Number(cell)] = 1;
    row = lowerBound(times, from + (length * (cell + 1n)) / cells, row + 1);
  }
}

/** The readers for the passes that one series needs. It has its quality once they are done. */
function* passesOver(quality: Quality, whole: TimeRange): Generator<Reader, void> {
  const all = new Spacings();
  const flats = new FlatRuns();
  let widest = { spacing: 0, end: 0n };
  const readSpacings = spacingReader((spacing, count, end) => {
    all.add(spacing, count);
    if (spacing > widest.spacing) widest = { spacing, end };
  });
  yield (points) => {
    readSpacings(points);
    flats.add(points);
    markStrip(quality.strip, points.times, whole);
  };
  quality.longestFlat = flats.longest;
  if (all.total === 0) return;
  let step = all.median();
  while (step instanceof Spacings) {
    const nearMiddle = step;
    yield spacingReader((spacing, count) => nearMiddle.add(spacing, count));
    step = nearMiddle.median();
  }
  quality.step = step;
  const longestUsual = GAP_STEPS * step;
  if (widest.spacing <= longestUsual) return;
  quality.longestGap = { from: widest.end - BigInt(widest.spacing), to: widest.end };
  const counted = all.countAbove(longestUsual);
  quality.gaps = counted ?? 0;
  if (counted === undefined)
    yield spacingReader((spacing, count) => {
      if (spacing > longestUsual) quality.gaps += count;
    });
}

export const qualityOfNothing = (): Quality => ({ gaps: 0, strip: new Uint8Array(STRIP_CELLS) });

/** `whole` is the range of the strips. `onRead` is told how many points the first pass has come to each time. */
export async function qualitiesOf(
  device: SetDevice,
  whole: TimeRange,
  onRead: (points: number) => void,
  task: Task,
): Promise<Quality[]> {
  const qualities = device.measurements.map(qualityOfNothing);
  for (let first = 0; first < qualities.length; first += SERIES_AT_ONCE) {
    const group = qualities.slice(first, first + SERIES_AT_ONCE).map((quality) => passesOver(quality, whole));
    for (let pass = 0; ; pass++) {
      const readers = group.flatMap((passes, at) => {
        const { done, value } = passes.next();
        return done ? [] : [{ position: first + at, read: value }];
      });
      if (readers.length === 0) break;
      for await (const rows of device.read(
        readers.map(({ position }) => position),
        task,
      )) {
        for (const [at, { read }] of readers.entries()) {
          const points = pointsOfSeries(rows, at);
          if (points.times.length > 0) read(points);
          if (pass === 0) onRead(points.times.length);
        }
        await pace(task);
      }
    }
  }
  return qualities;
}
