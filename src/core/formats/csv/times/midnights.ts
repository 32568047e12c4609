// Times of day that step back past midnight are the next day's.
import { TICKS_PER_SECOND } from '../../../model/time';
import type { TimeUnit } from '../../../model/time';
import { isNull } from '../../../model/vector';
import type { VectorOf } from '../../../model/vector';

/** Where a file's clock stands after some rows. */
export interface DayCount {
  /** The midnights that have passed, in ticks. */
  passed: bigint;
  /** The last time of day. */
  last?: bigint;
}

export const FIRST_DAY: DayCount = { passed: 0n };

/** Changes the times in place. A step back of more than half a day has passed midnight. */
export function addMidnights(times: VectorOf<'i64'>, unit: TimeUnit, before: DayCount): DayCount {
  const day = 86_400n * TICKS_PER_SECOND[unit];
  let { passed, last } = before;
  for (let row = 0; row < times.length; row++) {
    if (isNull(times, row)) continue;
    const time = times.values[row];
    if (last !== undefined && last <= day && time >= 0n && last - time > day / 2n) passed += day;
    last = time;
    times.values[row] = time + passed;
  }
  return { passed, last };
}
