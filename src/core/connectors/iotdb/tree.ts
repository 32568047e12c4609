// The side bar's tree for an IoTDB server. Each level is asked for when it is opened.
import { serverPattern, showPaths, showSeries, tableDevices, tableSchema } from './client/catalog';
import { anyDepth, literal, sqlPath } from './client/names';
import type { Server } from './client/server';
import { compareNames, splitPath } from '../../model/paths';
import { groupId, levelsOfId, ROOT_ID, searchMatcher, seriesId } from '../../model/picks';
import type { Page, TreeNode } from '../../model/protocol';
import type { Catalog, DeviceInfo } from '../../model/series';
import type { Task } from '../../model/task';
import { byNaturalLabel, pageOf, SchemaTree } from '../../table/schema-tree';
import { deviceId } from '../../table/select';
import type { Holdings } from './select';
import type { TreeRequest } from '../source';

/** A listing is kept this long, so that the next pages of it need no new query. */
const LISTING_MS = 5000;

type Nodes = AsyncIterable<TreeNode> | Iterable<TreeNode>;

const byLabel = (a: TreeNode, b: TreeNode): number => compareNames(a.label, b.label);

async function listDatabases(server: Server, task: Task): Promise<TreeNode[]> {
  const found = await showPaths(server, server.isAtLeast(1) ? 'show databases' : 'show storage group', task);
  return found
    .map(({ levels }): TreeNode => ({ id: groupId(levels), label: levels.join('.'), kind: 'database' }))
    .sort(byLabel);
}

async function treeChildren(server: Server, parent: string, task: Task): Promise<TreeNode[]> {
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
    for await (const { device, name, type } of showSeries(server, `${path}.*`, task))
      if (device.length === levels.length)
        series.set(name, { id: seriesId(parent, name), label: name, kind: 'series', type });
  const groups = children
    .filter((child) => !series.has(child.levels.at(-1)!) && child.levels.length > levels.length)
    .map((child): TreeNode => {
      const id = groupId(child.levels);
      return { id, label: child.levels.at(-1)!, kind: devices.has(id) ? 'device' : 'group' };
    });
  return [...groups.sort(byLabel), ...[...series.values()].sort(byLabel)];
}

/** The server narrows the listing as far as its version can; the rest is matched as it streams in. */
async function* treeMatches(server: Server, search: string, task: Task): AsyncGenerator<TreeNode> {
  const matches = searchMatcher(search);
  const word = search.split(/[\s*`]+/).reduce((a, b) => (b.length > a.length ? b : a));
  const pattern =
    search.startsWith('root.') && search.includes('*') ? serverPattern(server, search) : `root.${anyDepth(server)}`;
  const filter = server.isAtLeast(1, 2) && /[^.]/.test(word) ? ` where timeseries contains ${literal(word)}` : '';
  for await (const { device, name, type } of showSeries(server, pattern + filter, task)) {
    const id = seriesId(groupId(device), name);
    if (matches(id)) yield { id, label: [...device, name].join('.'), kind: 'series', type };
  }
}

const fieldNodes = (device: DeviceInfo, prefix = ''): TreeNode[] =>
  device.series.map(({ name, type }) => ({
    id: seriesId(deviceId(device), name),
    label: prefix + name,
    kind: 'series',
    table: device.table!.name,
    type,
  }));

export class ServerTree {
  private readonly listings = new Map<string, { at: number; value: unknown }>();

  constructor(private readonly holdings: Holdings) {}

  private async cachedListing<Value>(key: string, list: () => Promise<Value>): Promise<Value> {
    for (const [other, { at }] of this.listings) if (performance.now() - at > LISTING_MS) this.listings.delete(other);
    const known = this.listings.get(key);
    if (known) return known.value as Value;
    const value = await list();
    this.listings.set(key, { at: performance.now(), value });
    return value;
  }

  private devicesOf(table: string, task: Task): Promise<Map<string, DeviceInfo>> {
    const { server } = this.holdings;
    return this.cachedListing(table, async () => {
      const devices = await tableDevices(server, await tableSchema(server, table, task), task);
      return new Map(devices.map((device) => [deviceId(device), device]));
    });
  }

  private async *tableNodes(parent: string, search: string | undefined, task: Task): AsyncGenerator<TreeNode> {
    const [table, tags] = levelsOfId(parent);
    if (search) {
      const matches = searchMatcher(search);
      for (const name of await this.holdings.tables(task))
        for (const device of (await this.devicesOf(name, task)).values())
          yield* fieldNodes(device, `${device.path}.`).filter(({ id }) => matches(id));
    } else if (table === undefined)
      for (const name of await this.holdings.tables(task))
        yield { id: groupId([name]), label: name, kind: 'table', table: name };
    else if (tags === undefined)
      for (const [id, { path }] of await this.devicesOf(table, task))
        yield { id, label: splitPath(path).slice(1).join('.') || path, kind: 'device', table };
    else yield* [(await this.devicesOf(table, task)).get(parent) ?? []].flat().flatMap((device) => fieldNodes(device));
  }

  private async nodes({ parent, search: typed, offset }: TreeRequest, task: Task): Promise<Nodes> {
    const { server } = this.holdings;
    const search = typed?.trim();
    if (server.database) return this.tableNodes(parent, search, task);
    if (search) return treeMatches(server, search, task);
    if (offset === 0) this.listings.delete(parent);
    return this.cachedListing(parent, () => treeChildren(server, parent, task));
  }

  /** The tables as the tree of a file would have them. */
  private treeOfTables(names: string[], task: Task): Promise<SchemaTree> {
    const { server } = this.holdings;
    return this.cachedListing(JSON.stringify(['tables', names]), async () => {
      const catalog: Catalog = { tables: [], devices: [] };
      for (const name of names) {
        const schema = await tableSchema(server, name, task);
        catalog.tables.push(schema);
        catalog.devices = catalog.devices.concat(await tableDevices(server, schema, task));
      }
      return new SchemaTree(catalog, async () => ({}));
    });
  }

  /** The server cannot sort this way, so the whole listing is fetched for its first page. */
  private async naturalChildren(request: TreeRequest, task: Task): Promise<Page<TreeNode>> {
    const { parent, offset } = request;
    const search = request.search?.trim();
    if (this.holdings.server.database && (search || parent !== ROOT_ID)) {
      const names = search ? await this.holdings.tables(task) : levelsOfId(parent).slice(0, 1);
      return (await this.treeOfTables(names, task)).children(request, task);
    }
    const key = JSON.stringify(['natural', parent, search]);
    if (offset === 0) this.listings.delete(key);
    const sorted = await this.cachedListing(key, async () => {
      const all: TreeNode[] = [];
      for await (const node of await this.nodes(request, task)) if (node.id.startsWith(parent)) all.push(node);
      return all.sort((a, b) => Number(a.kind === 'series') - Number(b.kind === 'series') || byNaturalLabel(a, b));
    });
    return pageOf(sorted, request);
  }

  async children(request: TreeRequest, task: Task): Promise<Page<TreeNode>> {
    if (request.natural) return this.naturalChildren(request, task);
    const items: TreeNode[] = [];
    let position = 0;
    for await (const node of await this.nodes(request, task)) {
      if (!node.id.startsWith(request.parent) || position++ < request.offset) continue;
      if (items.length === request.limit) return { items, more: true };
      items.push(node);
    }
    return { items, more: false };
  }
}
