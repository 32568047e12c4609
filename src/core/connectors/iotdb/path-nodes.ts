// The nodes of the tree model in the side bar.
import { compareNames, unquoteLevel } from '../../model/paths';
import { groupId, levelsOfId, ROOT_ID, searchMatcher, seriesId } from '../../model/picks';
import type { TreeNode } from '../../model/protocol';
import type { Task } from '../../model/task';
import { serverPattern, showDatabasesSql, showPaths, showSeries } from './client/catalog';
import type { ListedSeries } from './client/catalog';
import { anyDepth, literal, sqlPath } from './client/names';
import { notesOf } from './client/series-notes';
import type { Server } from './client/server';

/** IoTDB has no place for a unit, so people put it in a tag or an attribute of such a name. */
const UNIT_KEY = /^(units?|uom|单位)$/i;

const byLabel = (a: TreeNode, b: TreeNode): number => compareNames(a.label, b.label);

function seriesNode({ device, name, type, row }: ListedSeries, label = name): TreeNode {
  const { alias, tags, attributes } = notesOf(row);
  const unit = [...(tags ?? []), ...(attributes ?? [])].find(([key]) => UNIT_KEY.test(key))?.[1];
  const notes = { alias: alias && unquoteLevel(alias), unit, tags, attributes };
  return { id: seriesId(groupId(device), name), label, kind: 'series', type, ...notes };
}

/** A series that a search has found is labelled with its whole path. */
export const matchNode = (series: ListedSeries): TreeNode =>
  seriesNode(series, [...series.device, series.name].join('.'));

async function listDatabases(server: Server, task: Task): Promise<TreeNode[]> {
  const found = await showPaths(server, showDatabasesSql(server), task);
  return found
    .map(({ levels }): TreeNode => ({ id: groupId(levels), label: levels.join('.'), kind: 'database' }))
    .sort(byLabel);
}

export async function treeChildren(server: Server, parent: string, task: Task): Promise<TreeNode[]> {
  if (parent === ROOT_ID) return listDatabases(server, task);
  const levels = levelsOfId(parent);
  const path = sqlPath(server, levels);
  const children = await showPaths(server, `show child paths ${path}`, task);
  const devices = new Set(
    (await showPaths(server, `show devices ${path}${server.isAtLeast(0, 13) ? '.*' : ''}`, task)).map((device) =>
      groupId(device.levels),
    ),
  );
  const series = new Map<string, TreeNode>();
  // An old server would list every series below a node that is no device.
  if (server.isAtLeast(0, 13) || devices.has(parent))
    for await (const listed of showSeries(server, `${path}.*`, task))
      if (listed.device.length === levels.length) series.set(listed.name, seriesNode(listed));
  const groups = children
    .filter((child) => !series.has(child.levels.at(-1)!) && child.levels.length > levels.length)
    .map((child): TreeNode => {
      const id = groupId(child.levels);
      return { id, label: child.levels.at(-1)!, kind: devices.has(id) ? 'device' : 'group' };
    });
  return [...groups.sort(byLabel), ...[...series.values()].sort(byLabel)];
}

/** The server narrows the listing as far as its version can; the rest is matched as it streams in. */
export async function* treeMatches(server: Server, search: string, task: Task): AsyncGenerator<TreeNode> {
  const matches = searchMatcher(search);
  const word = search.split(/[\s*`]+/).reduce((a, b) => (b.length > a.length ? b : a));
  const pattern =
    search.startsWith('root.') && search.includes('*') ? serverPattern(server, search) : `root.${anyDepth(server)}`;
  const filter = server.isAtLeast(1, 2) && /[^.]/.test(word) ? ` where timeseries contains ${literal(word)}` : '';
  for await (const series of showSeries(server, pattern + filter, task))
    if (matches(seriesId(groupId(series.device), series.name))) yield matchNode(series);
}

/** The children of a node, made from a list of all series, for a user to whom the server will not list them. */
export function childrenAmong(all: readonly ListedSeries[], parent: string): TreeNode[] {
  const depth = levelsOfId(parent).length;
  const groups = new Map<string, TreeNode>();
  const series: TreeNode[] = [];
  for (const one of all) {
    const device = groupId(one.device);
    if (device === parent) series.push(seriesNode(one));
    if (device === parent || !device.startsWith(parent)) continue;
    const levels = one.device.slice(0, depth ? depth + 1 : 2);
    const id = groupId(levels);
    const kind = id === device ? 'device' : (groups.get(id)?.kind ?? 'group');
    groups.set(id, depth ? { id, label: levels.at(-1)!, kind } : { id, label: levels.join('.'), kind: 'database' });
  }
  return [...[...groups.values()].sort(byLabel), ...series.sort(byLabel)];
}

/** The series that a search finds only if their alias stands in place of their name. */
export function aliasMatches(aliased: readonly ListedSeries[], search: string): TreeNode[] {
  const matches = searchMatcher(search);
  return aliased
    .filter(({ device, name, row }) => {
      const idWith = (last: string): string => seriesId(groupId(device), last);
      return !matches(idWith(name)) && matches(idWith(row!.alias!));
    })
    .map(matchNode);
}
