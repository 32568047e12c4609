// The side bar's tree for an IoTDB server. Each level is asked for when it is opened.
import { splitPath } from '../../model/paths';
import { databaseGroupId, groupId, levelsOfId, ROOT_ID, searchMatcher, seriesId, TREE_ID } from '../../model/picks';
import type { Page, TreeNode } from '../../model/protocol';
import type { DeviceInfo } from '../../model/series';
import type { Task } from '../../model/task';
import { byNaturalLabel, pageOf, SchemaTree } from '../../table/schema-tree';
import { deviceId } from '../../table/select';
import type { TreeRequest } from '../source';
import { databaseOfTable, INFORMATION_SCHEMA, isOwnTable, locateTable, showSeries, showTables } from './client/catalog';
import type { ListedSeries } from './client/catalog';
import { anyDepth } from './client/names';
import { findSeries } from './client/readable';
import { readAccess } from './client/rights';
import { tryListing } from './client/schema';
import type { Server } from './client/server';
import { StatusError } from './client/status';
import { aliasMatches, childrenAmong, matchNode, treeChildren, treeMatches } from './path-nodes';
import { tableCatalog } from './select';

/** A listing is kept this long, so that the next pages of it need no new query. */
const LISTING_MS = 5000;
/** A server cannot search aliases, so finding them takes a listing of every series. That is kept for longer. */
const ALIASES_MS = 60_000;

type Nodes = AsyncIterable<TreeNode> | Iterable<TreeNode>;

const fieldNodes = (device: DeviceInfo, prefix = ''): TreeNode[] =>
  device.series.map(({ name, type }) => ({
    id: seriesId(deviceId(device), name),
    label: prefix + name,
    kind: 'series',
    table: device.table!.name,
    type,
  }));

const groupsFirst = (a: TreeNode, b: TreeNode): number =>
  Number(a.kind === 'series') - Number(b.kind === 'series') || byNaturalLabel(a, b);

export class ServerTree {
  private readonly listings = new Map<string, { until: number; value: unknown }>();

  constructor(private readonly server: Server) {}

  private async cachedListing<Value>(key: unknown[], list: () => Promise<Value>, keptMs = LISTING_MS): Promise<Value> {
    for (const [other, { until }] of this.listings) if (performance.now() > until) this.listings.delete(other);
    const known = this.listings.get(JSON.stringify(key));
    if (known) return known.value as Value;
    const value = await list();
    this.listings.set(JSON.stringify(key), { until: performance.now() + keptMs, value });
    return value;
  }

  /** A first page is always as the server has it now. */
  private pagedListing<Value>(key: unknown[], { offset }: TreeRequest, list: () => Promise<Value>): Promise<Value> {
    if (offset === 0) this.listings.delete(JSON.stringify(key));
    return this.cachedListing(key, list);
  }

  private async ownTables(task: Task): Promise<string[]> {
    return (await showTables(this.server, task)).filter((name) => this.server.database ?? isOwnTable(name));
  }

  private devicesOf(table: string, task: Task): Promise<Map<string, DeviceInfo>> {
    return this.cachedListing(['devices', table], async () => {
      const { devices } = await tableCatalog(this.server, [table], task);
      return new Map(devices.map((device) => [deviceId(device), device]));
    });
  }

  private async *tableNodes(parent: string, search: string | undefined, task: Task): AsyncGenerator<TreeNode> {
    const [table, tags] = levelsOfId(parent);
    if (search) {
      const matches = searchMatcher(search);
      for (const name of await this.ownTables(task))
        for (const device of (await this.devicesOf(name, task)).values())
          yield* fieldNodes(device, `${device.path}.`).filter(({ id }) => matches(id));
    } else if (table === undefined)
      for (const name of await this.ownTables(task))
        yield { id: groupId([name]), label: name, kind: 'table', table: name };
    else if (tags === undefined)
      for (const [id, { path }] of await this.devicesOf(table, task))
        yield { id, label: splitPath(path).slice(1).join('.') || path, kind: 'device', table };
    else yield* [(await this.devicesOf(table, task)).get(parent) ?? []].flat().flatMap((device) => fieldNodes(device));
  }

  /** Every series, if the user may read some that the server does not list. */
  private seriesIfUnlisted(task: Task): Promise<ListedSeries[] | undefined> {
    return this.cachedListing(['unlisted'], async () => {
      const access = await readAccess(this.server, task);
      if (!access.hasUnlisted) return undefined;
      const all: ListedSeries[] = [];
      for await (const series of findSeries(this.server, 'root.**', access, task)) all.push(series);
      return all;
    });
  }

  private async nodes(request: TreeRequest, task: Task): Promise<Nodes> {
    const { server } = this;
    const { parent, search } = request;
    if (server.usesTables) return this.tableNodes(parent, search, task);
    const all = await this.seriesIfUnlisted(task);
    if (all && !search) return childrenAmong(all, parent);
    if (!search) return this.pagedListing(['paths', parent], request, () => treeChildren(server, parent, task));
    const matches = searchMatcher(search);
    return all?.map(matchNode).filter(({ id }) => matches(id)) ?? treeMatches(server, search, task);
  }

  private aliasedSeries(task: Task): Promise<ListedSeries[]> {
    const { server } = this;
    const list = async (): Promise<ListedSeries[]> => {
      const aliased: ListedSeries[] = [];
      try {
        for await (const series of showSeries(server, `root.${anyDepth(server)}`, task))
          if (series.row!.alias) aliased.push(series);
      } catch (error) {
        if (!(error instanceof StatusError) || error.meaning !== 'permission') throw error;
      }
      return aliased;
    };
    return this.cachedListing(['aliases'], list, ALIASES_MS);
  }

  /** The tables as the tree of a file would have them. */
  private treeOfTables(names: string[], task: Task): Promise<SchemaTree> {
    return this.cachedListing(
      ['tables', names],
      async () => new SchemaTree(await tableCatalog(this.server, names, task), async () => ({})),
    );
  }

  /** The databases of the table model, with the server's own last. Ticking one shows its first table. */
  private async databaseNodes(task: Task): Promise<TreeNode[]> {
    const { server } = this;
    if (!server.isAtLeast(2)) return [];
    const tables = await showTables(server, task);
    const rows = (await tryListing(server.inTables(), 'show databases', task)) ?? [];
    return rows
      .map(({ database }): TreeNode => {
        const table = tables.find((name) => databaseOfTable(name) === database);
        return {
          id: databaseGroupId(database!),
          label: database!,
          kind: 'database',
          table,
          staysClosed: database === INFORMATION_SCHEMA,
        };
      })
      .sort((a, b) => Number(a.staysClosed) - Number(b.staysClosed) || groupsFirst(a, b));
  }

  private async tablesOfDatabase(database: string | undefined, task: Task): Promise<TreeNode[]> {
    const { server } = this;
    return (await showTables(server, task))
      .filter((name) => database === undefined || databaseOfTable(name) === database)
      .map((table): TreeNode => ({
        id: groupId([table]),
        label: locateTable(server, table).ownName,
        kind: 'table',
        table,
      }))
      .sort(byNaturalLabel);
  }

  /** A table without tags has one device, which is called as the table is in its database. */
  private async belowTable(table: string, request: TreeRequest, task: Task): Promise<Page<TreeNode>> {
    const page = await (await this.treeOfTables([table], task)).children(request, task);
    const label = locateTable(this.server, table).ownName;
    return { ...page, items: page.items.map((node) => (node.id === groupId([table, '']) ? { ...node, label } : node)) };
  }

  private async naturalPaths(request: TreeRequest, task: Task): Promise<TreeNode[]> {
    if (this.server.usesTables) return [];
    const all: TreeNode[] = [];
    for await (const node of await this.nodes(request, task)) if (node.id.startsWith(request.parent)) all.push(node);
    return all.sort(groupsFirst);
  }

  /** The tree's matches by path, then by alias, and then those in tables. */
  private async naturalMatches(request: TreeRequest, search: string, task: Task): Promise<Page<TreeNode>> {
    const { all, byAlias } = await this.pagedListing(['matches', request.parent, search], request, async () => {
      const aliased = this.server.usesTables ? [] : await this.aliasedSeries(task);
      const others = aliasMatches(aliased, search).filter(({ id }) => id.startsWith(request.parent));
      const tables = await this.treeOfTables(await this.ownTables(task), task);
      const { items } = await tables.children({ ...request, offset: 0, limit: Infinity }, task);
      const byPath = await this.naturalPaths(request, task);
      return { all: [...byPath, ...others.sort(groupsFirst), ...items], byAlias: others.map(({ id }) => id) };
    });
    return { ...pageOf(all, request), ...(request.offset === 0 && byAlias.length > 0 && { aliasMatches: byAlias }) };
  }

  /** What the window shows: both models. The server cannot sort this way, so a whole level is fetched for its first page. */
  private async naturalChildren(request: TreeRequest, task: Task): Promise<Page<TreeNode>> {
    const { server } = this;
    const { parent, search } = request;
    if (search) return this.naturalMatches(request, search, task);
    const [top] = levelsOfId(parent);
    const isPath = !server.usesTables && parent.startsWith(TREE_ID);
    if (parent !== ROOT_ID && !isPath && parent !== databaseGroupId(top)) return this.belowTable(top, request, task);
    const nodes = await this.pagedListing(['natural', parent], request, async () => {
      if (isPath) return this.naturalPaths(request, task);
      if (server.database ?? parent !== ROOT_ID) return this.tablesOfDatabase(top, task);
      return [...(await this.naturalPaths(request, task)), ...(await this.databaseNodes(task))];
    });
    return pageOf(nodes, request);
  }

  async children(typed: TreeRequest, task: Task): Promise<Page<TreeNode>> {
    const request = { ...typed, search: typed.search?.trim() };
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
