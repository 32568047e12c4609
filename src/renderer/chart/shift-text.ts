// A shift in time, as it is typed and as it is shown.
import { nanosOf } from '../../core/model/time-shift';
import type { TimeShift } from '../../core/model/time-shift';
import { t } from '../text/text';
import { formatTimeLength, NANOS_PER } from '../text/time-length';

/** Days and weeks count on the zone's clock, and so have no fixed length. */
const DAYS: Record<string, number> = { w: 7, d: 1 };
const FIXED_UNITS = Object.entries(NANOS_PER).filter(([unit]) => !(unit in DAYS));
/** The most that the engine takes. */
const MAX_DAYS = 1e6;
const MAX_NANOS = 10n ** 25n;
const TERM = /\s*([+−-]?)\s*(\d+)(?:\.(\d+))?\s*(ms|us|ns|min|[wdhms])/gy;

/** Reads text such as `1d` or `-1h 30m +2.5s`. A sign holds until the next one. Undefined if it is no shift. */
export function readShift(typed: string): TimeShift | undefined {
  const text = typed.trim();
  if (text === '' || text === '0') return {};
  const terms = [...text.matchAll(TERM)];
  if (terms.map(([term]) => term).join('') !== text) return undefined;
  let [days, nanos, sign] = [0, 0n, 1];
  for (const [, mark, whole, fraction = '', unit] of terms) {
    if (mark) sign = mark === '+' ? 1 : -1;
    if (unit in DAYS) {
      if (fraction) return undefined;
      days += sign * Number(whole) * DAYS[unit];
    } else {
      const size = NANOS_PER[unit === 'min' ? 'm' : unit];
      nanos += (BigInt(sign) * BigInt(whole + fraction) * size) / 10n ** BigInt(fraction.length);
    }
  }
  if (Math.abs(days) > MAX_DAYS || nanos > MAX_NANOS || -nanos > MAX_NANOS) return undefined;
  return { ...(days !== 0 && { days }), ...(nanos !== 0n && { nanos: String(nanos) }) };
}

/** The exact text that `readShift` reads as this shift. Empty for none. */
export function spellShift(shift: TimeShift | undefined): string {
  const { days = 0 } = shift ?? {};
  const nanos = nanosOf(shift);
  let left = nanos < 0n ? -nanos : nanos;
  const terms: string[] = [];
  for (const [unit, size] of FIXED_UNITS) {
    if (left >= size) terms.push(`${left / size}${unit}`);
    left %= size;
  }
  const ofDays = days && `${days < 0 ? '' : '+'}${days}d`;
  return [ofDays, terms.length && `${nanos < 0n ? '-' : '+'}${terms.join(' ')}`].filter(Boolean).join(' ');
}

/** For a legend, in the window's language. */
export function describeShift(shift: TimeShift): string {
  const { days = 0 } = shift;
  const nanos = nanosOf(shift);
  const parts = [
    days && (days < 0 ? '−' : '+') + t('lengthInDays', { n: Math.abs(days) }),
    nanos && (nanos < 0n ? '−' : '+') + formatTimeLength(nanos < 0n ? -nanos : nanos, 'ns', Infinity),
  ];
  return t('shiftedBy', { length: parts.filter(Boolean).join(' ') });
}
