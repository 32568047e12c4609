// Says what an export of a server leaves out: its own databases, the other model, and the schema.
import type { TargetRef } from '../../model/export';
import { usesFormulas } from '../../model/formulas';
import { flatKindOf } from '../../model/kinds';
import type { Message } from '../../model/message';
import { copyMessages } from '../../model/messages/copy';
import { splitPath, unquoteLevel } from '../../model/paths';
import { databaseGroupId, groupId, pickState, ROOT_ID } from '../../model/picks';
import { isResampled } from '../../model/resampling';
import type { Selection, View } from '../../model/selection';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { findTable } from '../../table/select';
import { databaseOfTable, INFORMATION_SCHEMA, isOwnTable, locateTable, showTables } from './client/catalog';
import { identifier } from './client/names';
import { tryListing, ttlOf } from './client/schema';
import type { Server } from './client/server';
import { describeTree, listTreeDatabases } from './copy/describe-tree';
import { keepsSchema } from './copy/find-original';
import { selectsTables } from './select';

/** The databases below root in which a server keeps its own metrics and its audit log. */
const SYSTEM_DATABASES = ['__system', '__audit'];

/** Unticks the server's own databases, unless a pattern or a tick names them. */
async function withoutSystemDatabases(server: Server, selection: Selection, task: Task): Promise<Selection> {
  const { patterns = [], picks = [] } = selection;
  const existing = (await listTreeDatabases(server, task)).map(({ path }) => path);
  const unasked = SYSTEM_DATABASES.filter(
    (name) =>
      !patterns.some((pattern) => unquoteLevel(splitPath(pattern)[1] ?? '') === name) &&
      !picks.some(({ id }) => id.startsWith(groupId(['root', name]))),
  );
  const mayMatch = patterns.length === 0 || patterns.some((pattern) => /^(root\.)?\*/.test(pattern));
  for (const name of mayMatch ? unasked : [])
    if (existing.includes(`root.${name}`) && pickState(picks, groupId(['root', name])) !== false)
      task.notify(createNotice('info', 'general', copyMessages.systemLeftOut({ path: `root.${name}` })));
  return { ...selection, picks: [...picks, ...unasked.map((name) => ({ id: groupId(['root', name]), on: false }))] };
}

async function tellOfTableDatabases(server: Server, { patterns, picks }: Selection, task: Task): Promise<void> {
  if (patterns?.length) return;
  const databases = new Set((await showTables(server, task)).filter(isOwnTable).map(databaseOfTable));
  const names = [...databases].filter((name) => pickState(picks, databaseGroupId(name)) !== false);
  if (names.length)
    task.notify(createNotice('warning', 'table', copyMessages.tablesLeftOut({ n: names.length, names })));
}

async function schemaOfTree(server: Server, selection: Selection, task: Task): Promise<Message[]> {
  const { devices, templates, views, ttls } = await describeTree(server, selection, { ...task, notify() {} });
  const series = devices.flatMap((device) => device.series);
  return [
    series.some(({ alias }) => alias) && copyMessages.aliases(),
    series.some(({ tags }) => tags) && copyMessages.tags(),
    series.some(({ attributes }) => attributes) && copyMessages.attributes(),
    templates.length > 0 && copyMessages.templates(),
    views.length > 0 && copyMessages.views(),
    ttls.length > 0 && copyMessages.ttls(),
  ].filter((kind) => kind !== false);
}

async function schemaOfTables(server: Server, { table }: Selection, task: Task): Promise<Message[]> {
  const all = await showTables(server, task);
  let [hasAttributes, hasTtl] = [false, false];
  const ttls = new Map<Server, Set<string | null>>();
  for (const name of table === undefined ? all : [findTable(all, table) ?? []].flat()) {
    const { home, ownName } = locateTable(server, name);
    if (home.database === INFORMATION_SCHEMA) continue;
    if (!ttls.has(home)) {
      const rows = (await tryListing(home, 'show tables', task)) ?? [];
      ttls.set(home, new Set(rows.filter((row) => ttlOf(row) !== undefined).map(({ tablename }) => tablename)));
    }
    hasTtl ||= ttls.get(home)!.has(ownName);
    hasAttributes ||= ((await tryListing(home, `describe ${identifier(ownName)}`, task)) ?? []).some(
      ({ category }) => category === 'ATTRIBUTE',
    );
  }
  return [...(hasAttributes ? [copyMessages.categories()] : []), ...(hasTtl ? [copyMessages.ttls()] : [])];
}

export async function prepareExport(server: Server, view: View, target: TargetRef, task: Task): Promise<Selection> {
  if (pickState(view.selection.picks, ROOT_ID) === false) return view.selection;
  const isTables = !target.allDatabases && selectsTables(server, view.selection);
  const selection = isTables ? view.selection : await withoutSystemDatabases(server.inTree(), view.selection, task);
  if (!isTables && !target.allDatabases) await tellOfTableDatabases(server, selection, task);
  const isAsStored = !view.filters?.length && !isResampled(selection) && !usesFormulas(selection);
  if (isAsStored && keepsSchema(view.source, selection, target)) return selection;
  const kinds = await (isTables ? schemaOfTables : schemaOfTree)(server, selection, task);
  if (kinds.length) task.notify(createNotice('info', 'general', copyMessages.valuesOnly({ kinds })));
  // A flat file has a column for an empty series, and no one expects it to have encodings.
  else if (!isTables && !flatKindOf(target.location))
    task.notify(createNotice('info', 'general', copyMessages.noEmptySeries()));
  return selection;
}
