// How long a client keeps looking for the active NameNode of a name service. The settings and defaults are Hadoop's.
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/hdfs';
import type { Settings } from './config';

export interface FailoverPolicy {
  /** How many times one call may turn to the next NameNode. */
  maxFailovers: number;
  /** How many times one call is repeated on a NameNode that is active, but not ready. */
  maxRetries: number;
  /** The pause after this many earlier ones. It doubles up to a limit, and varies so that clients spread out. */
  pauseMs(earlier: number): number;
}

/** The longest that a timer can wait. */
export const MAX_TIMER_MS = 2 ** 31 - 1;

/** Hadoop has separate settings for WebHDFS. Where those are absent, the ones for RPC serve it too. */
export function readFailoverPolicy(settings: Settings, overHttp: boolean): FailoverPolicy {
  const prefixes = overHttp ? ['dfs.http.client', 'dfs.client'] : ['dfs.client'];
  function count(suffix: string, fallback: number): number {
    const name = prefixes.map((prefix) => `${prefix}.${suffix}`).find((candidate) => settings(candidate));
    if (!name) return fallback;
    const value = settings(name)!;
    if (!/^(-?\d+|0x[\da-f]+)$/i.test(value)) throw new TidescopeError('corrupt', say.badCount({ name, value }));
    return Math.max(0, Number(value));
  }
  const baseMs = count('failover.sleep.base.millis', 500);
  const maxMs = count('failover.sleep.max.millis', 15_000);
  return {
    maxFailovers: count('failover.max.attempts', 15),
    maxRetries: count('retry.max.attempts', 10),
    pauseMs(earlier) {
      if (earlier === 0) return 0;
      const usualMs = Math.min(baseMs * 2 ** Math.min(earlier, 31), maxMs);
      return Math.min(usualMs * (0.5 + Math.random()), MAX_TIMER_MS);
    },
  };
}

/** For a NameNode that has no other to take over from it. */
export const NO_FAILOVER: FailoverPolicy = { maxFailovers: 0, maxRetries: 0, pauseMs: () => 0 };
