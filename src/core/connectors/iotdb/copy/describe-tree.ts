// Reads the definition of a server's tree, as far as a selection reaches.
import { splitPath } from '../../../model/paths';
import { groupId, isPicked, pickState, ROOT_ID } from '../../../model/picks';
import type { Selection } from '../../../model/selection';
import type { Task } from '../../../model/task';
import type { DataType } from '../../../model/types';
import { alignedDevices, showDatabasesSql } from '../client/catalog';
import type { ListedSeries } from '../client/catalog';
import { levelsOf, sqlLevel } from '../client/names';
import { firstCell, listTemplates, tryListing, ttlOf } from '../client/schema';
import { notesOf } from '../client/series-notes';
import type { Row, Server } from '../client/server';
import { selectedSeries } from '../tree-series';
import type { SeriesDefinition, TreeDefinition } from './definition';

/** Whether `path` is `outer` or below it. */
export const isWithin = (path: string, outer: string): boolean => path === outer || path.startsWith(`${outer}.`);

/** The path that a TTL's rule is about, without its stars. */
export const topOfRule = (rule: string): string => rule.replace(/\.\*\*$/, '');

const pathIn = (server: Server, row: Row): string => levelsOf(server, firstCell(row)).join('.');

/** The stand-alone server of 1.0 lists 0. */
export const partitionOf = ({ timepartitioninterval: ms }: Row): string | undefined =>
  /^[1-9]\d*$/.test(ms ?? '') ? ms! : undefined;

export async function listTreeDatabases(server: Server, task: Task): Promise<TreeDefinition['databases']> {
  const rows = await tryListing(server, showDatabasesSql(server), task);
  return (rows ?? []).map((row) => ({ path: pathIn(server, row), partitionMs: partitionOf(row) }));
}

/** Before 1.3.3, a TTL belongs to a database, and covers all that is in it. The default of no TTL is not listed. */
export async function listTtls(server: Server, task: Task): Promise<TreeDefinition['ttls']> {
  return ((await tryListing(server, 'show all ttl', task)) ?? [])
    .map((row) => {
      const isByPath = 'device' in row;
      const path = pathIn(server, row) + (isByPath ? '' : '.**');
      const ms = ttlOf(row)?.toString();
      return ms === undefined && (!isByPath || path === 'root.**') ? [] : { path, ms };
    })
    .flat();
}

function defineSeries({ name, type, row }: Omit<ListedSeries, 'device'>): SeriesDefinition {
  const deadband = row?.deadband ? `${row.deadband} ${row.deadbandparameters ?? ''}`.trim() : undefined;
  const storage = { encoding: row?.encoding ?? undefined, compressor: row?.compression ?? undefined };
  return { name, type, ...storage, ...notesOf(row), deadband };
}

/** Lists the templates, and enters each in the devices that use it. */
async function describeTemplates(
  server: Server,
  devices: TreeDefinition['devices'],
  task: Task,
): Promise<TreeDefinition['templates']> {
  const byPath = new Map(devices.map((device) => [device.path, device]));
  const templates: TreeDefinition['templates'] = [];
  for (const { name, nodes, paths } of await listTemplates(server, task)) {
    const rows = await tryListing(server, `show paths using schema template ${sqlLevel(server, name)}`, task);
    const users = (rows ?? []).flatMap((row) => byPath.get(pathIn(server, row)) ?? []);
    for (const device of users) device.template = name;
    const series = nodes.map((row) => defineSeries({ name: firstCell(row), type: row.datatype as DataType, row }));
    templates.push({ name, aligned: users.at(0)?.aligned, series, paths });
  }
  return templates;
}

/** 2.0.1 lists the TTL of a database of tables among the rules of the tree. */
async function withoutTableTtls(server: Server, tree: TreeDefinition, task: Task): Promise<TreeDefinition['ttls']> {
  const rows = server.isAtLeast(2) ? await tryListing(server.inTables(), 'show databases', task) : [];
  const names = new Set(rows?.map(({ database }) => `root.${database}`));
  for (const { path } of tree.databases) names.delete(splitPath(path).slice(0, 2).join('.'));
  return tree.ttls.filter(({ path }) => !names.has(topOfRule(path)));
}

/** A selection without patterns that has the root ticked also means what holds no series, such as empty databases. */
function trimToSelection(tree: TreeDefinition, { patterns, picks }: Selection): TreeDefinition {
  const isEverything = isPicked(picks, ROOT_ID) && (!patterns?.length || patterns.includes('root.**'));
  const used = new Set<string>();
  for (const { path } of [...tree.devices, ...tree.views])
    splitPath(path).forEach((_, at, levels) => used.add(levels.slice(0, at + 1).join('.')));
  const isMeant = (path: string): boolean =>
    used.has(path) || (isEverything && pickState(picks, groupId(splitPath(path))) !== false);
  const templates = tree.templates.map((template) => ({ ...template, paths: template.paths.filter(isMeant) }));
  return {
    ...tree,
    databases: tree.databases.filter(({ path }) => isMeant(path)),
    templates: templates.filter(({ aligned }) => isEverything || aligned !== undefined),
    ttls: tree.ttls.filter(({ path }) => isMeant(topOfRule(path))),
  };
}

export async function describeTree(server: Server, selection: Selection, task: Task): Promise<TreeDefinition> {
  const selected = await selectedSeries(server, selection, task);
  const aligned = await alignedDevices(server, [...selected.keys()], task);
  const isView = ({ row }: ListedSeries): boolean => row?.viewtype === 'VIEW';
  const devices = [...selected]
    .map(([path, all]) => ({
      path,
      aligned: aligned.has(path),
      series: all.filter((one) => !isView(one)).map(defineSeries),
    }))
    .filter(({ series }) => series.length > 0);
  const viewed = [...selected.values()].flat().filter(isView);
  const rows = viewed.length ? await tryListing(server, 'show view root.**', task) : [];
  const sources = new Map(rows?.map(({ timeseries, source }) => [timeseries, source]));
  const views = viewed.map(({ row }) => {
    const { tags, attributes } = notesOf(row);
    return { path: row!.timeseries!, source: sources.get(row!.timeseries) ?? '', tags, attributes };
  });
  const tree = {
    databases: await listTreeDatabases(server, task),
    templates: await describeTemplates(server, devices, task),
    devices,
    views,
    ttls: await listTtls(server, task),
  };
  return trimToSelection({ ...tree, ttls: await withoutTableTtls(server, tree, task) }, selection);
}
