// The series that a user may read. From 1.3 on, listing a series and reading it are separate rights, and a server
// leaves out what the user lacks the right to without a word.
import { pathKey, pathMatcher } from '../../../model/paths';
import type { Task } from '../../../model/task';
import { serverPattern, showSeries } from './catalog';
import type { ListedSeries } from './catalog';
import { levelsOf } from './names';
import type { ReadAccess } from './rights';
import type { Server } from './server';
import { StatusError } from './status';

export interface FoundSeries extends ListedSeries {
  /** Set if the user may list it, but not read its values. */
  isDenied?: boolean;
}

const keyOfSeries = ({ device, name }: ListedSeries): string => pathKey([...device, name]);

/** The columns of a query are the series that the user may read, whether or not it gives rows. */
async function queriedSeries(server: Server, pattern: string, task: Task): Promise<Map<string, ListedSeries>> {
  const sql = `select ${pattern.slice('root.'.length)} from root where time >= 0 and time <= 0 limit 1`;
  const series = (await server.drain(sql, task))
    .filter(({ role }) => role !== 'time')
    .map(({ name, type }): ListedSeries => {
      const device = levelsOf(server, name);
      return { name: device.pop()!, type, device };
    });
  return new Map(series.map((one) => [keyOfSeries(one), one]));
}

/** 1.0 denies a listing that goes beyond the user's rights, so the paths of those rights are listed in its place. */
async function* olderSeries(
  server: Server,
  pattern: string,
  readable: string[],
  task: Task,
): AsyncGenerator<FoundSeries> {
  const matchers = readable.flatMap((path) => [path, path.replace(/\.\*\*$/, '')]).map(pathMatcher);
  try {
    for await (const series of showSeries(server, pattern, task))
      yield { ...series, isDenied: !matchers.some((covers) => covers([...series.device, series.name])) };
  } catch (error) {
    if (!(error instanceof StatusError) || error.meaning !== 'permission' || readable.length === 0) throw error;
    for (const path of readable) yield* showSeries(server, serverPattern(server, path), task);
  }
}

async function* listedOrQueriedSeries(server: Server, pattern: string, task: Task): AsyncGenerator<FoundSeries> {
  const unlisted = await queriedSeries(server, pattern, task);
  for await (const series of showSeries(server, pattern, task))
    yield { ...series, isDenied: !unlisted.delete(keyOfSeries(series)) };
  yield* unlisted.values();
}

/** Every series that matches `pattern`, which is SQL, and that the user may list or read. There may be others too. */
export function findSeries(
  server: Server,
  pattern: string,
  { readable, readsAll, hasUnlisted }: ReadAccess,
  task: Task,
): AsyncIterable<FoundSeries> {
  if (!hasUnlisted && (readsAll || !readable)) return showSeries(server, pattern, task);
  return server.isAtLeast(1, 3)
    ? listedOrQueriedSeries(server, pattern, task)
    : olderSeries(server, pattern, readable!, task);
}
