// Zooming and panning, in exact integers. Only distances from the start of a range ever become floats.
import { maxTime, minTime } from '../../core/model/time';
import type { TimeRange } from '../../core/model/time';

const MIN_SPAN = 2n;

const spanOf = ({ from, to }: TimeRange): number => Number(to - from);
const ticksOf = (span: number): bigint => BigInt(Math.round(span));

/** Gives 0 at the start of the range and 1 at its end. A range of one instant has it in the middle. */
export function fractionsIn(range: TimeRange): (time: bigint) => number {
  const { from } = range;
  const span = spanOf(range);
  return (time) => (span === 0 ? 0.5 + Number(time - from) : Number(time - from) / span);
}

export const fractionOf = (time: bigint, range: TimeRange): number => fractionsIn(range)(time);

export function timeAt(fraction: number, range: TimeRange): bigint {
  return maxTime(range.from, minTime(range.to, range.from + ticksOf(fraction * spanOf(range))));
}

/** A range of this length inside `whole`; undefined when that is all of it. */
function placeRange(from: bigint, length: bigint, whole: TimeRange): TimeRange | undefined {
  const span = maxTime(length, MIN_SPAN);
  if (span >= whole.to - whole.from) return undefined;
  const start = maxTime(whole.from, minTime(from, whole.to - span));
  return { from: start, to: start + span };
}

/** The time at `fraction` stays where it is. A factor below 1 zooms in. */
export function zoomRange(range: TimeRange, whole: TimeRange, fraction: number, factor: number): TimeRange | undefined {
  const span = BigInt((factor < 1 ? Math.floor : Math.ceil)(spanOf(range) * factor));
  return placeRange(timeAt(fraction, range) - ticksOf(Number(span) * fraction), span, whole);
}

export function panRange(range: TimeRange, whole: TimeRange, byFraction: number): TimeRange | undefined {
  return placeRange(range.from + ticksOf(spanOf(range) * byFraction), range.to - range.from, whole);
}

export function centreRange(range: TimeRange, whole: TimeRange, time: bigint): TimeRange | undefined {
  return placeRange(time - (range.to - range.from) / 2n, range.to - range.from, whole);
}

export function rangeBetween(range: TimeRange, whole: TimeRange, a: number, b: number): TimeRange | undefined {
  const from = timeAt(Math.min(a, b), range);
  return placeRange(from, timeAt(Math.max(a, b), range) - from, whole);
}
