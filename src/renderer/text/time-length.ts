import { TICKS_PER_SECOND } from '../../core/model/time';
import type { TimeUnit } from '../../core/model/time';
import { nanosPerTick } from '../../core/model/time-shift';
import { t } from './text';

const SECOND = TICKS_PER_SECOND.ns;
/** The units in which lengths of time are typed and shown, the longest first. */
export const NANOS_PER: Record<string, bigint> = {
  d: 86_400n * SECOND,
  h: 3600n * SECOND,
  m: 60n * SECOND,
  s: SECOND,
  ms: 1_000_000n,
  us: 1000n,
  ns: 1n,
};
const UNITS = [
  ['lengthInDays', NANOS_PER.d],
  ['lengthInHours', NANOS_PER.h],
  ['lengthInMinutes', NANOS_PER.m],
  ['seconds', NANOS_PER.s],
  ['milliseconds', NANOS_PER.ms],
  ['lengthInMicroseconds', NANOS_PER.us],
  ['lengthInNanoseconds', NANOS_PER.ns],
] as const;

/** A length of time in its `count` largest units, such as `5 h 1 min`. The rest is dropped. */
export function formatTimeLength(ticks: bigint | number, unit: TimeUnit, count = 2): string {
  // A median of spacings may end in half a tick.
  const halfTicks = typeof ticks === 'bigint' ? 2n * ticks : BigInt(Math.round(2 * ticks));
  let left = (halfTicks * nanosPerTick(unit)) / 2n;
  const largest = UNITS.findIndex(([, size]) => left >= size);
  if (largest < 0) return t('seconds', { n: 0 });
  const parts: string[] = [];
  for (const [key, size] of UNITS.slice(largest, largest + count)) {
    if (left >= size) parts.push(t(key, { n: Number(left / size) }));
    left %= size;
  }
  return parts.join(' ');
}
