import { TidescopeError } from './errors';
import { general } from './messages/general';
import type { SourceRef } from './selection';
import { DAY_SECONDS } from './time';
import type { Clock } from './time';

const OFFSET = /^(?:UTC|GMT)?([+-])(\d{1,2})(?::?(\d{2}))?(?::?(\d{2}))?$/i;
/** Intl refuses instants beyond 8.64e12 seconds; no zone has rules that far out. */
const LIMIT_SECONDS = 8e12;
const MAX_CACHED_DAYS = 100_000;

/** Seconds east of UTC at an instant, given in seconds since 1970. */
export type OffsetRule = (seconds: number) => number;

const rules = new Map<string, OffsetRule>();

export const systemZone = (): string => Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';

/** The zones of a source's clock. */
export function zonesOf({ timeZone, shownZone }: Partial<SourceRef>): Pick<Clock, 'zone' | 'localZone'> {
  const localZone = timeZone ?? systemZone();
  return shownZone === undefined || shownZone === localZone ? { zone: localZone } : { zone: shownZone, localZone };
}

export const localZoneOf = ({ zone, localZone }: Clock): string => localZone ?? zone;

/** Reads `Z`, `UTC`, `+08`, `+0800`, `+08:00` or `GMT+8` as seconds east of UTC. */
export function parseOffset(text: string): number | undefined {
  if (/^(Z|UTC|GMT)$/i.test(text)) return 0;
  const match = OFFSET.exec(text);
  if (!match) return undefined;
  const [hours, minutes, seconds] = match.slice(2).map((part) => Number(part ?? 0));
  if (hours > 18 || minutes > 59 || seconds > 59) return undefined;
  return (match[1] === '-' ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds);
}

function namedRule(zone: string): OffsetRule {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset' });
  } catch {
    throw new TidescopeError('usage', general.notAZone({ zone }));
  }
  const lookUp = (seconds: number): number =>
    parseOffset(
      format
        .format(seconds * 1000)
        .split(' ')
        .at(-1)!,
    ) ?? 0;
  // Intl is slow, so each day is asked about once: its offsets at both ends, and the second at which they change.
  const days = new Map<number, { before: number; after: number; change: number }>();
  return (instant) => {
    const seconds = Math.max(-LIMIT_SECONDS, Math.min(LIMIT_SECONDS, instant));
    const day = Math.floor(seconds / DAY_SECONDS);
    let known = days.get(day);
    if (!known) {
      let low = day * DAY_SECONDS;
      let high = low + DAY_SECONDS;
      const [before, after] = [lookUp(low), lookUp(high)];
      while (before !== after && high - low > 1) {
        const middle = Math.floor((low + high) / 2);
        if (lookUp(middle) === before) low = middle;
        else high = middle;
      }
      if (days.size >= MAX_CACHED_DAYS) days.clear();
      known = { before, after, change: high };
      days.set(day, known);
    }
    return seconds < known.change ? known.before : known.after;
  };
}

/** Throws a usage error for an unknown zone. */
export function offsetRule(zone: string): OffsetRule {
  let rule = rules.get(zone);
  if (!rule) {
    const fixed = parseOffset(zone);
    rule = fixed === undefined ? namedRule(zone) : () => fixed;
    rules.set(zone, rule);
  }
  return rule;
}

/** Whether the clocks jumped over this time, so that `instantOfWallClock` had to move it. */
export const isSkippedTime = (wallSeconds: number, instant: number, rule: OffsetRule): boolean =>
  instant + rule(instant) !== wallSeconds;

/** If the clocks will go back and show this instant's time again, after how many seconds; otherwise 0. */
export function secondsUntilShownAgain(instant: number, rule: OffsetRule): number {
  const step = rule(instant) - rule(instant + DAY_SECONDS);
  return step > 0 && rule(instant + step) !== rule(instant) ? step : 0;
}

/** Whether the zone's offset stays the same from two days before this time to two days after. */
export const isFarFromClockChange = (seconds: number, rule: OffsetRule): boolean =>
  rule(seconds - 2 * DAY_SECONDS) === rule(seconds + 2 * DAY_SECONDS);

/**
 * The instant that a wall clock shows as `wallSeconds`. As in Java, a time shown twice means the earlier one, and a
 * time that the clocks skipped is moved on by the length of the gap.
 */
export function instantOfWallClock(wallSeconds: number, rule: OffsetRule): number {
  const before = rule(wallSeconds - DAY_SECONDS);
  const after = rule(wallSeconds + DAY_SECONDS);
  if (before === after || rule(wallSeconds - before) === before) return wallSeconds - before;
  return wallSeconds - (rule(wallSeconds - after) === after ? after : before);
}
