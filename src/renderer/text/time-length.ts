import { TICKS_PER_SECOND } from '../../core/model/time';
import type { TimeUnit } from '../../core/model/time';
import { t } from './text';

const SECOND = TICKS_PER_SECOND.ns;

/** Each with its length in nanoseconds. */
const UNITS = [
  ['lengthInDays', 86_400n * SECOND],
  ['lengthInHours', 3600n * SECOND],
  ['lengthInMinutes', 60n * SECOND],
  ['seconds', SECOND],
  ['milliseconds', 1_000_000n],
  ['lengthInMicroseconds', 1000n],
  ['lengthInNanoseconds', 1n],
] as const;

/** A length of time in its `count` largest units, such as `5 h 1 min`. The rest is dropped. */
export function formatTimeLength(ticks: bigint | number, unit: TimeUnit, count = 2): string {
  // A median of spacings may end in half a tick.
  const halfTicks = typeof ticks === 'bigint' ? 2n * ticks : BigInt(Math.round(2 * ticks));
  let left = (halfTicks * (SECOND / TICKS_PER_SECOND[unit])) / 2n;
  const largest = UNITS.findIndex(([, size]) => left >= size);
  if (largest < 0) return t('seconds', { n: 0 });
  const parts: string[] = [];
  for (const [key, size] of UNITS.slice(largest, largest + count)) {
    if (left >= size) parts.push(t(key, { n: Number(left / size) }));
    left %= size;
  }
  return parts.join(' ');
}
