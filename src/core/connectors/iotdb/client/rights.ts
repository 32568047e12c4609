// What the user may do in the tree. IoTDB 1.3 replaced the rights of earlier versions, and the statement that lists them.
import { pathMatcher } from '../../../model/paths';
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

/** Each row reads `path : RIGHT RIGHT`, and a path also covers what is below it. The right to insert lets one create. */
function olderRights(rows: Row[]): Rights {
  const covering = rows.flatMap(({ privilege }) => {
    const [, path, rights = ''] = /^(.*) :(.*)$/.exec(privilege ?? '') ?? [];
    return /\b(INSERT_TIMESERIES|ALL)\b/.test(rights) ? [pathMatcher(path), pathMatcher(`${path}.**`)] : [];
  });
  return {
    ...ALL_RIGHTS,
    lacking: (series) => (covering.some((covers) => covers(series)) ? undefined : 'INSERT_TIMESERIES'),
  };
}

/** Undefined if the server does not tell. The rights of the user's roles are included. */
export async function readRights(server: Server, task: Task): Promise<Rights | undefined> {
  if (isAdministrator(server)) return ALL_RIGHTS;
  const user = sqlLevel(server, server.user);
  if (server.isAtLeast(1, 3)) {
    const rows = await tryListing(server, `list privileges of user ${user}`, task);
    return rows?.every((row) => 'path' in row) ? currentRights(rows) : undefined;
  }
  const sql = server.isAtLeast(1) ? `list privileges user ${user}` : `list user privileges ${user}`;
  const rows = await tryListing(server, sql, task);
  return rows && olderRights(rows);
}
