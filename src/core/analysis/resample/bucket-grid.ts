// The buckets of SQL's bucket(), in the ticks of a clock.
import { DAY_US, findBucket, findSteadyPart } from '../../model/buckets';
import type { BucketWidth } from '../../model/buckets';
import { convertTime, floorDivide, MAX_TIME, maxTime, MIN_TIME, TICKS_PER_SECOND } from '../../model/time';
import type { Clock, TimeRange } from '../../model/time';
import { isFarFromClockChange, offsetRule } from '../../model/time-zone';
import type { OffsetRule } from '../../model/time-zone';

/** A twelfth of the mean year. */
const MONTH_US = 2_629_746_000_000n;
const MAX_KNOWN_DAYS = 50_000;

/** A stretch of a bucket in which the clocks do not change. Most buckets are one part. */
export interface BucketPart extends TimeRange {
  /** The time of the bucket's row. */
  start: bigint;
}

export class BucketGrid {
  /** The length of a bucket in which the clocks do not change; for months, the mean length. */
  readonly ticks: bigint;
  private readonly dayTicks: bigint;
  private readonly rule: OffsetRule;
  private latest: BucketPart = { from: MAX_TIME, to: MIN_TIME, start: 0n };
  /** A part of each day that was asked about. If the day `isRegular`, its other parts follow by adding the width. */
  private readonly days = new Map<bigint, { part: BucketPart; isRegular: boolean }>();

  constructor(
    private readonly width: BucketWidth,
    private readonly clock: Clock,
  ) {
    this.ticks = convertTime('micros' in width ? width.micros : BigInt(width.months) * MONTH_US, 'us', clock.unit);
    this.dayTicks = convertTime(DAY_US, 'us', clock.unit);
    this.rule = offsetRule(clock.zone);
  }

  private findPart(time: bigint): BucketPart {
    const { width, rule } = this;
    const micros = convertTime(time, this.clock.unit, 'us');
    const ticksOf = (instant: bigint): bigint => convertTime(instant, 'us', this.clock.unit);
    const [from, end] = findSteadyPart(micros, width, rule).map(ticksOf);
    return { from, to: end - 1n, start: ticksOf(findBucket(micros, width, rule).start) };
  }

  private lookUpPart(time: bigint): BucketPart {
    const { ticks, dayTicks, days } = this;
    const day = floorDivide(time, dayTicks);
    const known = days.get(day);
    if (known?.isRegular) {
      const start = known.part.start + floorDivide(time - known.part.start, ticks) * ticks;
      return { from: start, to: start + ticks - 1n, start };
    }
    if (known && known.part.from <= time && time <= known.part.to) return known.part;
    const seconds = Number(time / TICKS_PER_SECOND[this.clock.unit]);
    const part = this.findPart(time);
    if (days.size >= MAX_KNOWN_DAYS) days.clear();
    days.set(day, { part, isRegular: ticks <= dayTicks && isFarFromClockChange(seconds, this.rule) });
    return part;
  }

  readonly partAt = (time: bigint): BucketPart => {
    if (time >= this.latest.from && time <= this.latest.to) return this.latest;
    this.latest = this.lookUpPart(time);
    // The earliest bucket may begin before the earliest time that 64 bits can hold.
    if (this.latest.start < MIN_TIME) this.latest = { ...this.latest, start: MIN_TIME };
    return this.latest;
  };

  /** The start of the first bucket that starts after this time. */
  startAfter(time: bigint): bigint {
    let part = this.partAt(maxTime(time, MIN_TIME));
    while (part.start <= time) part = this.partAt(part.to + 1n);
    return part.start;
  }

  /** About how many buckets a range touches. */
  countIn({ from, to }: TimeRange): number {
    return Math.round(Number(this.partAt(to).start - this.partAt(from).start) / Number(this.ticks)) + 1;
  }

  /** The starts that lie within a range, at most `count` at a time. */
  *startsIn({ from, to }: TimeRange, count: number): Generator<BigInt64Array> {
    let start = this.startAfter(from - 1n);
    while (start <= to) {
      const starts: bigint[] = [];
      for (; start <= to && starts.length < count; start = this.startAfter(start)) starts.push(start);
      yield BigInt64Array.from(starts);
    }
  }
}
