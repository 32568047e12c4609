// An IoTDB server as a source: the whole of it, or the tables of one database.
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/iotdb';
import type { SourceInfo } from '../../model/protocol';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import type { SourceOpener } from '../source';
import { isOwnTable, showTables } from './client/catalog';
import type { Server } from './client/server';
import { connectSource } from './connect';
import { latestValues } from './latest';
import { runOwnSql } from './own-sql';
import { openPoints } from './points';
import { prepareExport } from './prepare-export';
import { selectRows, selectSeriesRows } from './select';
import { ServerTree } from './tree';

/** An address of the tree model has no tables of its own, but reaches every table as DATABASE.TABLE. */
async function describeTables(server: Server, task: Task): Promise<Pick<SourceInfo, 'tables' | 'fullTableNames'>> {
  const names = await showTables(server, task).catch((error: unknown) => {
    // A database that does not exist has no tables. It still opens, because SQL may be about to create it.
    if (error instanceof TidescopeError && error.code === 'not-found') return [];
    server.close();
    throw error;
  });
  if (server.database) return { tables: names };
  return {
    tables: server.usesTables ? names.filter(isOwnTable) : [],
    fullTableNames: Object.fromEntries(names.map((name) => [name, name])),
  };
}

export const openSource: SourceOpener = async (ref, secrets, task) => {
  const holdings = await connectSource(ref, secrets, task);
  const { server, clock } = holdings;
  if (ref.timeUnit && ref.timeUnit !== clock.unit)
    task.notify(createNotice('info', 'precision', say.serverUnit({ server: server.label, unit: clock.unit })));
  const tree = new ServerTree(server);
  return {
    info: {
      kind: 'iotdb',
      title: server.database ?? server.address,
      format: `IoTDB ${server.traits.version}`,
      models: server.usesTables ? ['table'] : ['tree'],
      ...(await describeTables(server, task)),
      clock,
      unitGuessed: false,
      remote: true,
      hasDeletions: false,
    },
    files: async () => [],
    children: (request, own) => tree.children(request, own),
    latest: (ids, own) => latestValues(holdings, ids, own),
    select: (selection, own) => selectRows(holdings, selection, own),
    series: (selection, own) => selectSeriesRows(holdings, selection, own),
    points: (selection, everyTable, own) => openPoints(holdings, selection, everyTable, own),
    query: (sql, selection, own) => runOwnSql(holdings, sql, selection, own),
    prepareExport: (view, target, own) => prepareExport(server, view, target, own),
    close: async () => server.close(),
  };
};
