// DuckDB knows zones by name only, so an offset such as +05:30 needs a name to stand in for it.
import { parseOffset } from '../model/time-zone';

/** By hours east of UTC, places that have kept one offset since the 1940s. */
const STEADY_ZONES: Partial<Record<number, string>> = {
  [-9.5]: 'Pacific/Marquesas',
  4.5: 'Asia/Kabul',
  5.5: 'Asia/Kolkata',
  6.5: 'Asia/Yangon',
  9.5: 'Australia/Darwin',
};
/**
 * Nepal has had this offset only since 1986, so the translation still applies it. For anything that the translation
 * misses, Nepal's zone is closer than UTC.
 */
const NEPAL_OFFSET = 5.75 * 3600;

function steadyName(offset: number): string | undefined {
  const hours = offset / 3600;
  if (!Number.isInteger(hours) || hours < -12 || hours > 14) return STEADY_ZONES[hours];
  // The sign is reversed in these names: Etc/GMT-8 is eight hours east.
  return `Etc/GMT${hours > 0 ? '-' : '+'}${Math.abs(hours)}`;
}

/** The nearest value for DuckDB's TimeZone setting. */
export function sessionZone(zone: string): string {
  const offset = parseOffset(zone);
  if (offset === undefined) return zone;
  return steadyName(offset) ?? (offset === NEPAL_OFFSET ? 'Asia/Kathmandu' : 'UTC');
}

/** Whether no setting gives DuckDB this zone's clock, so that `dialect/unnamed-offset.ts` must apply it. */
export function isUnnamedOffset(zone: string): boolean {
  const offset = parseOffset(zone);
  return offset !== undefined && steadyName(offset) === undefined;
}
