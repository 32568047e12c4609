// How long a Spark Connect server keeps what its client does not use, by the server's own settings.
import type { Setting } from './messages';

const SESSION_TIMEOUT = 'spark.connect.session.manager.defaultSessionTimeout';
const DETACHED_TIMEOUT = 'spark.connect.execute.manager.detachedTimeout';
const REATTACHABLE = 'spark.connect.execute.reattachable.enabled';
export const LIMIT_KEYS = [SESSION_TIMEOUT, DETACHED_TIMEOUT, REATTACHABLE];

/** Spark's default for the time that it keeps an execution with no stream. */
const LONGEST_OUTAGE_MS = 300_000;
const LONGEST_HEARTBEAT_MS = 60_000;
/** So that a late or lost heartbeat does no harm. */
const HEARTBEATS_PER_TIMEOUT = 4;
const UNIT_MS: Record<string, number> = { us: 0.001, ms: 1, s: 1000, m: 60_000, min: 60_000, h: 3.6e6, d: 8.64e7 };

export interface Limits {
  reattachable: boolean;
  /** How often to show the server that the session and its executions are still wanted. */
  heartbeatMs: number;
  /** How long to try to get a broken connection back. */
  outageMs: number;
}

/** Reads one of Spark's durations, such as 60m. One that is absent, or -1 for "never", sets no limit. */
function durationMs(text = ''): number {
  const [, count, unit] = /^(\d+)([a-z]*)$/.exec(text.trim().toLowerCase()) ?? [];
  return Number(count) * UNIT_MS[unit || 'ms'] || Infinity;
}

export function limitsOf(settings: Setting[]): Limits {
  const valueOf = (wanted: string): string | undefined => settings.find(({ key }) => key === wanted)?.value;
  const timeoutMs = Math.min(durationMs(valueOf(SESSION_TIMEOUT)), durationMs(valueOf(DETACHED_TIMEOUT)));
  return {
    reattachable: valueOf(REATTACHABLE)?.trim().toLowerCase() !== 'false',
    heartbeatMs: Math.min(LONGEST_HEARTBEAT_MS, timeoutMs / HEARTBEATS_PER_TIMEOUT),
    outageMs: Math.min(LONGEST_OUTAGE_MS, timeoutMs),
  };
}
