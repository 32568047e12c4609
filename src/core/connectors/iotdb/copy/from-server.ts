// A running server as the original of a copy.
import type { Origin, SeriesInput } from '../../../export/input';
import { TidescopeError } from '../../../model/errors';
import { copyMessages } from '../../../model/messages/copy';
import { splitPath } from '../../../model/paths';
import { groupId, seriesId } from '../../../model/picks';
import type { SecretLookup } from '../../../model/secrets';
import type { Selection } from '../../../model/selection';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import { locateTable } from '../client/catalog';
import { nameSome } from '../client/examples';
import { mayBeMisread } from '../client/series-notes';
import { connectSource } from '../connect';
import { selectSeriesRows, selectsTables } from '../select';
import type { Holdings } from '../select';
import type { DatabaseDefinition, Original, TreeDefinition } from './definition';
import { describeDatabase, listTableDatabases } from './describe-tables';
import { describeTree } from './describe-tree';
import { seriesPaths } from './findings';

/** Warns of what the server would not tell, or did not tell clearly. */
function tellOfDoubts(user: string, tree: TreeDefinition, task: Task): void {
  const hidden = seriesPaths(tree, ({ encoding }) => encoding === undefined);
  const unclear = seriesPaths(tree, ({ tags, attributes }) => mayBeMisread(tags) || mayBeMisread(attributes));
  const messages = [
    hidden.length > 0 && copyMessages.schemaHidden({ user, names: nameSome(hidden) }),
    unclear.length > 0 && copyMessages.tagsUnclear({ names: nameSome(unclear) }),
  ];
  for (const message of messages) if (message) task.notify(createNotice('warning', 'general', message));
}

/** A view has no values of its own. */
function withoutViews(selection: Selection, { views }: TreeDefinition): Selection {
  const unticked = views.map(({ path }) => {
    const levels = splitPath(path);
    return { id: seriesId(groupId(levels.slice(0, -1)), levels.at(-1)!), on: false };
  });
  return { ...selection, picks: [...(selection.picks ?? []), ...unticked] };
}

async function describeServer(
  { server, clock }: Holdings,
  selection: Selection,
  isWhole: boolean,
  task: Task,
): Promise<Original> {
  if (isWhole && server.database) throw new TidescopeError('usage', copyMessages.allNeedsNoDatabase());
  const hasTree = isWhole || !selectsTables(server, selection);
  const tree = hasTree ? await describeTree(server.inTree(), selection, task) : undefined;
  if (tree) tellOfDoubts(server.user, tree, task);
  const { from, to, partitions } = selection;
  const read = (database?: string): Promise<SeriesInput> => {
    if (database === undefined)
      return selectSeriesRows({ server: server.inTree(), clock }, withoutViews(selection, tree!), task);
    if (!isWhole) return selectSeriesRows({ server, clock }, selection, task);
    return selectSeriesRows({ server: server.inTables(database), clock }, { from, to, partitions }, task);
  };
  const names = isWhole ? (await listTableDatabases(server, task)).map(({ database }) => database!).sort() : [];
  if (!hasTree) names.push(server.database ?? locateTable(server, selection.table!.toLowerCase()).home.database!);
  const hasEveryDevice = isWhole || !(selection.patterns?.length || selection.picks?.length);
  const tableDatabases: DatabaseDefinition[] = [];
  for (const name of names)
    tableDatabases.push(await describeDatabase(server.inTables(name), (await read(name)).tables, hasEveryDevice, task));
  const definition = { serverVersion: server.traits.version, timeUnit: clock.unit, tree, tableDatabases };
  return { definition, isLive: true, isWhole, read, close: () => server.close() };
}

/** With `isWhole` the selection's patterns and ticks narrow only the tree, and every table is taken. */
export async function openServerOriginal(
  { ref, selection }: Origin,
  isWhole: boolean,
  secrets: SecretLookup,
  task: Task,
): Promise<Original> {
  const holdings = await connectSource(ref, secrets, task);
  return describeServer(holdings, selection, isWhole, task).catch((error: unknown) => {
    holdings.server.close();
    throw error;
  });
}
