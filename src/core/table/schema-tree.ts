// A catalog as the tree of the side bar.
import { tagNamesOf } from '../model/device-rows';
import { compareNaturally, splitPath } from '../model/paths';
import { groupId, ROOT_ID, searchMatcher, seriesId, tagGroupId } from '../model/picks';
import type { Page, RequestOf, TreeNode } from '../model/protocol';
import type { Catalog, DeviceInfo } from '../model/series';
import type { Task } from '../model/task';
import { deviceId } from './select';

/** One series, by its indexes in the catalog. */
export interface SeriesPlace {
  device: number;
  series: number;
}

/** A series' true count and range. */
type Measure = (place: SeriesPlace, task: Task) => Promise<Pick<TreeNode, 'count' | 'range'>>;

export type TreeRequest = Omit<RequestOf<'children'>, 'source'>;

interface Group {
  node: TreeNode & { seriesCount: number };
  children: Group[];
  /** Its index in the catalog, if the group is a device. */
  device?: number;
}

export const byNaturalLabel = (a: TreeNode, b: TreeNode): number => compareNaturally(a.label, b.label);

/** The page of a whole listing that a request asks for. */
export function pageOf<Item>(all: readonly Item[], { offset, limit, natural }: TreeRequest): Page<Item> {
  const end = offset + limit;
  return { items: all.slice(offset, end), more: all.length > end, ...(natural && { total: all.length }) };
}

/** The groups from the top of the tree down to a device. `tagNames` gives a table's device a level for each tag. */
function groupsAbove(device: DeviceInfo, tagNames: string[] | undefined): TreeNode[] {
  const levels = splitPath(device.path);
  if (!device.table)
    return levels.map((label, at) => ({
      id: groupId(levels.slice(0, at + 1)),
      label: label || device.path,
      kind: 'group',
    }));
  const table = device.table.name;
  const tags = levels.slice(1);
  const tableNode: TreeNode = { id: groupId([table]), label: table, kind: 'table', table };
  const own: TreeNode = { id: deviceId(device), label: tags.join('.') || device.path, kind: 'device', table };
  if (!tagNames || tags.length === 0) return [tableNode, own];
  const tagNodes = tags.map((label, at): TreeNode => {
    const id = at === tags.length - 1 ? own.id : tagGroupId(table, tags.slice(0, at + 1));
    return { id, label, kind: 'group', table, tag: tagNames[at] };
  });
  return [tableNode, ...tagNodes];
}

/** Every group by its id. */
function buildGroups({ tables, devices }: Catalog, natural: boolean): Map<string, Group> {
  const groups = new Map<string, Group>();
  function add(parent: Group | undefined, node: TreeNode): Group {
    const group = { node: { ...node, seriesCount: 0 }, children: [] };
    groups.set(node.id, group);
    parent?.children.push(group);
    return group;
  }
  const root = add(undefined, { id: ROOT_ID, label: '', kind: 'group' });
  const tagNames = new Map<string | undefined, string[]>();
  for (const { name, columns } of tables) {
    add(root, { id: groupId([name]), label: name, kind: 'table', table: name });
    if (natural) tagNames.set(name, tagNamesOf({ columns }));
  }
  devices.forEach((info, device) => {
    let group = root;
    for (const node of groupsAbove(info, tagNames.get(info.table?.name))) {
      group = groups.get(node.id) ?? add(group, node);
      group.node.seriesCount += info.series.length;
    }
    group.node.kind = 'device';
    group.device = device;
  });
  if (natural) for (const { children } of groups.values()) children.sort((a, b) => byNaturalLabel(a.node, b.node));
  return groups;
}

export class SchemaTree {
  /** The groups as stored and in natural order, each built when it is first needed. */
  private readonly layouts = new Map<boolean, Map<string, Group>>();
  private readonly deviceIds: string[];
  /** The next pages of a search need not search again. */
  private lastSearch?: { key: string; found: SeriesPlace[] };

  constructor(
    private readonly catalog: Catalog,
    private readonly measure: Measure,
  ) {
    this.deviceIds = catalog.devices.map(deviceId);
  }

  private groupWithId(id: string, natural = false): Group | undefined {
    if (!this.layouts.has(natural)) this.layouts.set(natural, buildGroups(this.catalog, natural));
    return this.layouts.get(natural)!.get(id);
  }

  /** The series with an id, if there is one. */
  find(id: string): SeriesPlace | undefined {
    const parent = id.slice(0, id.lastIndexOf(groupId([''])) + 1);
    const device = this.groupWithId(parent)?.device;
    if (device === undefined) return undefined;
    const series = this.catalog.devices[device].series.findIndex(({ name }) => seriesId(parent, name) === id);
    return series < 0 ? undefined : { device, series };
  }

  private idOf({ device, series }: SeriesPlace): string {
    return seriesId(this.deviceIds[device], this.catalog.devices[device].series[series].name);
  }

  private async seriesNode(place: SeriesPlace, wholePath: boolean, task: Task): Promise<TreeNode> {
    const info = this.catalog.devices[place.device];
    const { name, type } = info.series[place.series];
    return {
      id: this.idOf(place),
      label: wholePath ? `${info.path}.${name}` : name,
      kind: 'series',
      table: info.table?.name,
      type,
      ...(await this.measure(place, task)),
    };
  }

  /** The series of a group that is a device, as far as their ids pass `test`. */
  private ownSeries({ device }: Group, natural: boolean, test: (id: string) => boolean = () => true): SeriesPlace[] {
    if (device === undefined) return [];
    const all = this.catalog.devices[device].series;
    const places = all.map((_, series) => ({ device, series })).filter((place) => test(this.idOf(place)));
    return natural ? places.sort((a, b) => compareNaturally(all[a.series].name, all[b.series].name)) : places;
  }

  /** In the order of the tree. */
  private seriesBelow(group: Group, natural: boolean, test: (id: string) => boolean): SeriesPlace[] {
    const deeper = group.children.flatMap((child) => this.seriesBelow(child, natural, test));
    return deeper.concat(this.ownSeries(group, natural, test));
  }

  private findMatches(group: Group, search: string, natural: boolean): SeriesPlace[] {
    const key = JSON.stringify([group.node.id, search, natural]);
    if (this.lastSearch?.key !== key)
      this.lastSearch = { key, found: this.seriesBelow(group, natural, searchMatcher(search)) };
    return this.lastSearch.found;
  }

  private groupNode(group: Group, searches: string[] = []): TreeNode {
    if (searches.length === 0) return group.node;
    return {
      ...group.node,
      matchCounts: searches.map((search) => this.seriesBelow(group, false, searchMatcher(search)).length),
    };
  }

  async children(request: TreeRequest, task: Task): Promise<Page<TreeNode>> {
    const { parent, natural = false, countsOf } = request;
    const search = request.search?.trim();
    const group = this.groupWithId(parent, natural);
    if (!group) return pageOf([], request);
    const entries = search
      ? this.findMatches(group, search, natural)
      : [...group.children, ...this.ownSeries(group, natural)];
    const page = pageOf<Group | SeriesPlace>(entries, request);
    const items: TreeNode[] = [];
    for (const entry of page.items)
      items.push(
        'node' in entry ? this.groupNode(entry, countsOf) : await this.seriesNode(entry, Boolean(search), task),
      );
    return { ...page, items };
  }
}
