// How the tools spell their figures, and read lengths of time.
import { isDuration, TICKS_PER_SECOND } from '../../core/model/time';
import type { Clock, TimeUnit } from '../../core/model/time';
import { nanosPerTick } from '../../core/model/time-shift';
import { formatTime } from '../../core/model/time-text';
import { formatTimeLength, NANOS_PER } from '../text/time-length';

/** A value that held for more of its series' mean spacings than this has probably been held across a gap. */
export const REMARKABLE_SPACINGS = 10;

const SHOWN_DIGITS = 7;
/** The other ways in which the window itself spells the units. */
const UNIT_SPELLINGS: Record<string, string> = {
  µs: 'us',
  min: 'm',
  纳秒: 'ns',
  微秒: 'us',
  毫秒: 'ms',
  秒: 's',
  分钟: 'm',
  小时: 'h',
  天: 'd',
};

/** An integer keeps all its digits, and no figure is rounded before its point. Empty if there is no finite figure. */
export function figureText(value: number | bigint | undefined, digits = SHOWN_DIGITS): string {
  if (typeof value === 'bigint') return String(value);
  if (value === undefined || !Number.isFinite(value)) return '';
  const wholeDigits = Math.abs(value) < 1e15 ? Math.ceil(Math.log10(Math.abs(value))) : 0;
  return String(Number(value.toPrecision(Math.max(digits, wholeDigits))));
}

/** A share that is not quite none or all never reads as 0% or 100%. */
export function percentText(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  return share < 1 && share > 0.999 ? '>99.9%' : `${Number((100 * share).toFixed(1))}%`;
}

/** Reads text such as `1.5 min` as ticks. Undefined if it is no length of time. */
export function readLength(text: string, unit: TimeUnit): number | undefined {
  const [, amount, name] = /^(\d{1,15}(?:\.\d+)?) *(\D+)$/.exec(text.trim()) ?? [];
  const ticks = (Number(amount) * Number(NANOS_PER[UNIT_SPELLINGS[name] ?? name])) / Number(nanosPerTick(unit));
  return Number.isNaN(ticks) ? undefined : Number(ticks.toPrecision(15));
}

/** Every digit of a length of time, unless it is years long. */
export function exactLengthText(ticks: bigint, { unit }: Clock): string {
  const elapsed = { unit, zone: 'UTC', isElapsed: true };
  return isDuration(ticks, elapsed) ? formatTime(ticks, elapsed) : formatTimeLength(ticks, unit);
}

export const secondsOf = (ticks: number | bigint, unit: TimeUnit): number =>
  Number(ticks) / Number(TICKS_PER_SECOND[unit]);
