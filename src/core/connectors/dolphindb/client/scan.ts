// Reads a table's partitions: several are asked for at once, and each is taken in blocks when its turn comes.
import { endpointText } from '../../../model/address';
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/dolphindb';
import type { Partition, Predicate } from '../../../model/table';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import type { Batch } from '../../../model/vector';
import type { Cluster } from './cluster';
import { findPlannedPieces, planPieces } from './partitions';
import type { Piece } from './partitions';
import { readSchema, tableTexts } from './schema';
import { columnName, conditionScripts, selectScript } from './script';
import type { Column, TablePath } from './script';
import { serverSaid } from './session';
import type { Session } from './session';
import { TYPE } from './types';

export const DEFAULT_CONNECTIONS = 4;
const MAX_CONNECTIONS = 32;
/** The server's words for a query over more than `maxPartitionNumPerQuery` partitions, 65,536 by default. */
const TOO_MANY_PARTITIONS = /relevant to the query is too large/;

export interface TableScan {
  path: TablePath;
  /** The columns that `predicate` and `wanted` refer to by position. */
  columns: readonly Column[];
  /** The columns to read. There must be at least one. */
  wanted: readonly number[];
  predicate: Predicate;
  connections: number;
  /** Which of the pieces to read; all when absent. */
  share?: Partition;
  /** Is called with all the scripts that will read rows. */
  onScripts?(scripts: string[]): void;
}

type Planning = Pick<TableScan, 'path' | 'predicate' | 'columns' | 'share'>;

/** The schema is read anew, because partitions by value appear as rows are written. */
function planScan(cluster: Cluster, { path, predicate, columns, share }: Planning): Promise<Piece[]> {
  return cluster.use(async (session) => {
    const { levels } = await readSchema(session, cluster.entry, path);
    if (!share?.keys) {
      // A plan of release 0.1.0 gives only positions.
      const all = await planPieces(levels, predicate, columns, session);
      return all.slice(share?.devices?.start, share?.devices?.end);
    }
    const pieces = await findPlannedPieces(levels, share.keys, predicate, columns, session);
    if (pieces) return pieces;
    throw new TidescopeError(
      'server',
      say.partitionsChanged({ server: endpointText(cluster.entry), table: path.table }),
    );
  });
}

async function countRows(session: Session, path: TablePath, where: string[]): Promise<number> {
  return Number(tableTexts(await session.run(selectScript('count(*) as n', path, where)), 'n')[0][0]);
}

/** Undefined if the rows lie in more partitions than the server lets one query touch. */
function countAtOnce(cluster: Cluster, path: TablePath, filter: string[]): Promise<number | undefined> {
  return cluster.use((session) =>
    countRows(session, path, filter).catch((error: unknown) => {
      if (serverSaid(error, TOO_MANY_PARTITIONS)) return undefined;
      throw error;
    }),
  );
}

function reportMissingRows(cluster: Cluster, { table }: TablePath, expected: number, rows: number, task: Task): void {
  if (rows >= expected) return;
  const server = say.server({ address: endpointText(cluster.entry) });
  task.notify(createNotice('loss', 'general', say.rowsMissing({ server, expected, table, rows })));
}

/** The pieces for others to read. Each reader counts only its own, so rows that lie in no piece are reported here. */
export async function planSharedScan(cluster: Cluster, planning: Planning, task: Task): Promise<Piece[]> {
  const { path, predicate, columns } = planning;
  const filter = conditionScripts(predicate, columns);
  const expected = await countAtOnce(cluster, path, filter);
  const pieces = await planScan(cluster, planning);
  if (expected === undefined) return pieces;
  let rows = 0;
  for (const { where } of pieces)
    rows += await cluster.use((session) => countRows(session, path, [...where, ...filter]));
  reportMissingRows(cluster, path, expected, rows, task);
  return pieces;
}

/** A server may send a SYMBOL column as plain strings. */
const sameType = (a: number, b: number): boolean =>
  a === b || [a, b].every((code) => code === TYPE.SYMBOL || code === TYPE.STRING);

/** Reads the rows that match the predicate. Some that do not match may come too. */
export async function* scanTable(cluster: Cluster, scan: TableScan, task: Task): AsyncGenerator<Batch> {
  const { path, columns, wanted, predicate, share } = scan;
  const server = say.server({ address: endpointText(cluster.entry) });
  const filter = conditionScripts(predicate, columns);
  // Counted first, so that rows written meanwhile can only add to what is read.
  const total = share ? undefined : await countAtOnce(cluster, path, filter);
  const pieces = await planScan(cluster, scan);
  const list = [...new Set(wanted)].map((at) => columnName(columns[at].name)).join(', ');
  const scripts = pieces.map(({ where }) => selectScript(list, path, [...where, ...filter]));
  scan.onScripts?.(scripts);
  if (pieces[0]?.folder) await cluster.locate(path.database);

  const start = (at: number) =>
    cluster.startOnNearest(pieces[at].folder, async (session) => {
      const counted = total === undefined ? await countRows(session, path, [...pieces[at].where, ...filter]) : 0;
      return { counted, blocks: await session.select(scripts[at]) };
    });
  const started: ReturnType<typeof start>[] = [];
  let expected = total ?? 0;
  let rows = 0;
  for (let at = 0; at < pieces.length; at++) {
    while (started.length < Math.min(pieces.length, at + Math.min(scan.connections, MAX_CONNECTIONS))) {
      started.push(start(started.length));
      // If this query fails, the error is thrown when its turn comes to be read.
      started.at(-1)!.catch(() => {});
    }
    const { result, release } = await started[at];
    expected += result.counted;
    for await (const { length, columns: found } of result.blocks) {
      const vectors = wanted.map((index) => {
        const column = found.get(columns[index].name);
        if (column && sameType(column.code, columns[index].code)) return column.vector;
        throw new TidescopeError('server', say.columnChanged({ server, column: columns[index].name }));
      });
      rows += length;
      if (length) yield { length, vectors };
    }
    release();
  }
  reportMissingRows(cluster, path, expected, rows, task);
}
