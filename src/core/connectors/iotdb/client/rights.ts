// What the user may do in the tree. IoTDB 1.3 replaced the rights of earlier versions, and the statement that lists them.
import { pathMatcher, splitPath } from '../../../model/paths';
import type { Task } from '../../../model/task';
import { sqlLevel } from './names';
import { tryListing } from './schema';
import type { Row, Server } from './server';

export const isAdministrator = ({ user }: Server): boolean => user === 'root';

export interface Rights {
  /** The right that writing a series would need and the user lacks, if there is one. */
  lacking(series: readonly string[], creates: { series: boolean; database: boolean }): string | undefined;
  /** Whether listings would show the series. */
  sees(series: readonly string[]): boolean;
}

const ALL_RIGHTS: Rights = { lacking: () => undefined, sees: () => true };

function currentRights(rows: Row[]): Rights {
  const grants = rows.map(({ path, privileges }) => ({ right: privileges, covers: pathMatcher(path || 'root.**') }));
  const has = (wanted: string, series: readonly string[]): boolean =>
    grants.some(({ right, covers }) => right === wanted && covers(series));
  return {
    lacking: (series, creates) =>
      [
        'WRITE_DATA',
        ...(creates.series ? ['WRITE_SCHEMA'] : []),
        ...(creates.database ? ['MANAGE_DATABASE'] : []),
      ].find((right) => !has(right, series)),
    sees: (series) => has('READ_SCHEMA', series) || has('WRITE_SCHEMA', series),
  };
}

/** Before 1.3, each row reads `path : RIGHT RIGHT`. */
function olderPathsWith(rows: Row[], right: RegExp): string[] {
  return rows.flatMap(({ privilege }) => {
    const [, path, rights = ''] = /^(.*) :(.*)$/.exec(privilege ?? '') ?? [];
    return right.test(rights) ? path : [];
  });
}

/** A path also covers what is below it. The right to insert lets one create. */
function olderRights(rows: Row[]): Rights {
  const covering = olderPathsWith(rows, /\b(INSERT_TIMESERIES|ALL)\b/).flatMap((path) => [
    pathMatcher(path),
    pathMatcher(`${path}.**`),
  ]);
  return {
    ...ALL_RIGHTS,
    lacking: (series) => (covering.some((covers) => covers(series)) ? undefined : 'INSERT_TIMESERIES'),
  };
}

/** The rights of the user's roles are included. */
function listRights(server: Server, task: Task): Promise<Row[] | undefined> {
  const user = sqlLevel(server, server.user);
  if (server.isAtLeast(1, 3)) return tryListing(server, `list privileges of user ${user}`, task);
  return tryListing(
    server,
    server.isAtLeast(1) ? `list privileges user ${user}` : `list user privileges ${user}`,
    task,
  );
}

/** Undefined if the server does not tell. */
export async function readRights(server: Server, task: Task): Promise<Rights | undefined> {
  if (isAdministrator(server)) return ALL_RIGHTS;
  const rows = await listRights(server, task);
  if (!server.isAtLeast(1, 3)) return rows && olderRights(rows);
  return rows?.every((row) => 'path' in row) ? currentRights(rows) : undefined;
}

export interface ReadAccess {
  /** The patterns whose values the user may read. Undefined if the server does not tell. */
  readable?: string[];
  /** Whether those cover the whole tree. */
  readsAll: boolean;
  /** Whether the user may be able to read series that listings leave out. */
  hasUnlisted: boolean;
}

/** Whether the patterns cover all that another pattern matches. */
function coverPattern(patterns: string[], other: string): boolean {
  // With a second level in place of `**`, a `*` does not seem to cover it.
  const levels = splitPath(other).flatMap((level) => (level === '**' ? ['*', '*'] : level));
  return patterns.some((pattern) => pattern === other || (pattern.endsWith('**') && pathMatcher(pattern)(levels)));
}

export async function readAccess(server: Server, task: Task): Promise<ReadAccess> {
  if (isAdministrator(server)) return { readable: ['root.**'], readsAll: true, hasUnlisted: false };
  const rows = await listRights(server, task);
  if (!rows) return { readsAll: false, hasUnlisted: server.isAtLeast(1, 3) };
  if (!server.isAtLeast(1, 3)) {
    const paths = olderPathsWith(rows, /\b(READ_TIMESERIES|ALL)\b/);
    const readable = paths.map((path) => (server.isAtLeast(0, 13) ? path : `${path}.**`));
    return { readable, readsAll: readable.includes('root.**'), hasUnlisted: false };
  }
  // The right to write includes the right to read. Later versions call the path a scope.
  const pathsWith = (right: RegExp): string[] => [
    ...new Set(rows.filter((row) => right.test(row.privileges ?? '')).map((row) => row.path ?? row.scope ?? '')),
  ];
  const [readable, listed] = [pathsWith(/^(READ|WRITE)_DATA$/), pathsWith(/^(READ|WRITE)_SCHEMA$/)];
  const hasUnlisted = readable.some((pattern) => !coverPattern(listed, pattern));
  return { readable, readsAll: readable.includes('root.**'), hasUnlisted };
}
