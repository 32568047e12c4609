import type { Progress } from '../../core/model/task';
import type { Clock, TimeRange } from '../../core/model/time';
import { formatTime } from '../../core/model/time-text';
import { t } from './text';

const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB', 'PB'];
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

export const formatCompact = (count: number): string => compact.format(count);

export function formatBytes(bytes: number): string {
  const rounded = Number(bytes.toPrecision(3));
  const power = Math.max(0, Math.min(BYTE_UNITS.length - 1, Math.floor(Math.log10(rounded) / 3)));
  return `${Number((rounded / 1000 ** power).toPrecision(3))} ${BYTE_UNITS[power]}`;
}

export function formatDuration(ms: number): string {
  if (ms < 999.5) return t('milliseconds', { n: Math.round(ms) });
  if (ms < 59_500) return t('seconds', { n: (ms / 1000).toFixed(ms < 9950 ? 1 : 0) });
  const seconds = Math.round(ms / 1000);
  if (seconds < 3600) return t('minutesSeconds', { m: Math.floor(seconds / 60), s: seconds % 60 });
  return t('hoursMinutes', { h: Math.floor(seconds / 3600), m: Math.floor(seconds / 60) % 60 });
}

export function formatAmount(unit: Progress['unit'], n: number): string {
  return unit === 'bytes'
    ? formatBytes(n)
    : t(({ rows: 'rowCount', points: 'pointCount', files: 'fileCount', tasks: 'taskCount' } as const)[unit], { n });
}

/** Every digit that is not zero. */
export const formatShortTime = (time: bigint, clock: Clock): string => formatTime(time, clock).replace(/\.0+$/, '');

export const formatRange = ({ from, to }: TimeRange, clock: Clock): string =>
  `${formatShortTime(from, clock)} – ${formatShortTime(to, clock)}`;

export const joinParts = (...parts: (string | false | undefined | 0)[]): string => parts.filter(Boolean).join(' · ');

/** A name, and after it the unit of its values if they have one. */
export const nameWithUnit = (name: string, unit: string | undefined): string => (unit ? `${name} (${unit})` : name);

/** About how wide a text is, in Latin letters. A Chinese character is as wide as two. */
export const widthInLetters = (text: string): number => text.length + (text.match(/[\u2e80-\uffff]/g)?.length ?? 0);

/** Names typed with commas between them; undefined for none. */
export function splitNames(text: string): string[] | undefined {
  const names = text
    .split(/[,，]/)
    .map((name) => name.trim())
    .filter(Boolean);
  return names.length ? names : undefined;
}
