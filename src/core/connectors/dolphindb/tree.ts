// The schema tree of a DolphinDB server: databases, their tables, and the columns of those.
import { groupId, levelsOfId, ROOT_ID, seriesId } from '../../model/picks';
import type { Page, TreeNode } from '../../model/protocol';
import type { Task } from '../../model/task';
import { byNaturalLabel, pageOf } from '../../table/schema-tree';
import type { TreeRequest } from '../source';
import type { TablePath } from './client/script';
import { TYPES } from './client/types';
import { tableId, tableName } from './holdings';
import type { Holdings } from './holdings';

function tableNode(path: TablePath, label: string): TreeNode {
  return { id: tableId(path), label, kind: 'table', table: tableName(path) };
}

/** The databases or, in a search, the tables whose names match. */
function rootNodes(tables: TablePath[], search: string | undefined): TreeNode[] {
  const words = search?.trim().toLowerCase();
  if (words) {
    const found = tables.filter((path) => tableName(path).toLowerCase().includes(words));
    return found.map((path) => tableNode(path, tableName(path)));
  }
  const databases = new Set(tables.map(({ database }) => database));
  return [...databases].map((name) => ({ id: groupId([name]), label: `dfs://${name}`, kind: 'database' }));
}

async function nodesBelow(holdings: Holdings, { parent, search }: TreeRequest, task: Task): Promise<TreeNode[]> {
  if (parent === ROOT_ID) return rootNodes(holdings.tables, search);
  const [database, table] = levelsOfId(parent);
  if (table === undefined)
    return holdings.tables.filter((path) => path.database === database).map((path) => tableNode(path, path.table));
  const { columns } = await holdings.readSchema({ database, table }, task);
  return columns
    .filter(({ code }) => TYPES[code])
    .map(({ name, code }) => ({
      id: seriesId(parent, name),
      label: name,
      kind: 'series',
      table: tableName({ database, table }),
      type: TYPES[code]!.type,
    }));
}

export async function listChildren(holdings: Holdings, request: TreeRequest, task: Task): Promise<Page<TreeNode>> {
  const all = await nodesBelow(holdings, request, task);
  // The columns of a table keep their order.
  if (request.natural && all[0]?.kind !== 'series') all.sort(byNaturalLabel);
  return pageOf(all, request);
}
