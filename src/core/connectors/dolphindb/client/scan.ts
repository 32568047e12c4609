// Reads a table's partitions: several are asked for at once, and each is taken in blocks when its turn comes.
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/dolphindb';
import type { Predicate } from '../../../model/table';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import type { Batch } from '../../../model/vector';
import type { Cluster } from './cluster';
import { planPieces } from './partitions';
import type { Piece } from './partitions';
import { readSchema, tableTexts } from './schema';
import { columnName, conditionScripts, selectScript } from './script';
import type { Column, TablePath } from './script';
import { nodeName } from './session';
import { TYPE } from './types';

export const DEFAULT_CONNECTIONS = 4;
const MAX_CONNECTIONS = 32;

export interface TableScan {
  path: TablePath;
  /** The columns that `predicate` and `wanted` refer to by position. */
  columns: readonly Column[];
  /** The columns to read. There must be at least one. */
  wanted: readonly number[];
  predicate: Predicate;
  connections: number;
  /** Which of the pieces to read; all when absent. */
  share?: { start: number; end: number };
  /** Is called with all the scripts that will read rows. */
  onScripts?(scripts: string[]): void;
}

/** The schema is read anew, because partitions by value appear as rows are written. */
export const planScan = (
  cluster: Cluster,
  { path, predicate, columns }: Pick<TableScan, 'path' | 'predicate' | 'columns'>,
): Promise<Piece[]> =>
  cluster.use(async (session) =>
    planPieces((await readSchema(session, cluster.entry, path)).levels, predicate, columns, session),
  );

/** A server may send a SYMBOL column as plain strings. */
const sameType = (a: number, b: number): boolean =>
  a === b || [a, b].every((code) => code === TYPE.SYMBOL || code === TYPE.STRING);

/** Reads the rows that match the predicate. Some that do not match may come too. */
export async function* scanTable(cluster: Cluster, scan: TableScan, task: Task): AsyncGenerator<Batch> {
  const { path, columns, wanted, predicate, share } = scan;
  const server = say.server({ address: nodeName(cluster.entry) });
  const filter = conditionScripts(predicate, columns);
  const countRows = (): Promise<number> =>
    cluster.use(async (session) =>
      Number(tableTexts(await session.run(selectScript('count(*) as n', path, filter)), 'n')[0][0]),
    );
  // Counted first, so that rows written meanwhile can only add to what is read.
  const expected = share ? 0 : await countRows();
  const pieces = (await planScan(cluster, scan)).slice(share?.start, share?.end);
  const list = [...new Set(wanted)].map((at) => columnName(columns[at].name)).join(', ');
  const scripts = pieces.map(({ where }) => selectScript(list, path, [...where, ...filter]));
  scan.onScripts?.(scripts);
  if (pieces[0]?.folder) await cluster.locate(path.database);

  const start = async (at: number) => {
    const { session, release } = await cluster.connectToNearest(pieces[at].folder);
    return { blocks: await session.select(scripts[at]), release };
  };
  const started: ReturnType<typeof start>[] = [];
  let rows = 0;
  for (let at = 0; at < pieces.length; at++) {
    while (started.length < Math.min(pieces.length, at + Math.min(scan.connections, MAX_CONNECTIONS))) {
      started.push(start(started.length));
      // If this query fails, the error is thrown when its turn comes to be read.
      started.at(-1)!.catch(() => {});
    }
    const { blocks, release } = await started[at];
    for await (const { length, columns: found } of blocks) {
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
  if (rows < expected) {
    const message = say.rowsMissing({ server, expected, table: path.table, rows });
    task.notify(createNotice('loss', 'general', message));
  }
}
