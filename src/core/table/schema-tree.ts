// A catalog as the tree of the side bar.
import { pathMatcher, splitPath } from '../model/paths';
import { groupId, ROOT_ID, seriesId } from '../model/picks';
import type { Page, TreeNode } from '../model/protocol';
import type { Catalog } from '../model/series';
import type { Task } from '../model/task';
import { deviceId } from './select';

/** One series, by its indexes in the catalog. */
export interface SeriesPlace {
  device: number;
  series: number;
}

/** A series' true count and range. */
type Measure = (place: SeriesPlace, task: Task) => Promise<Pick<TreeNode, 'count' | 'range'>>;

interface Group {
  node: TreeNode & { seriesCount: number };
  children: Group[];
  /** Its index in the catalog, if the group is a device. */
  device?: number;
}

/** Matches a pattern with stars as `--series` does, and anything else by its words, in any letter case. */
export function searchMatcher(search: string): (path: string) => boolean {
  const text = search.trim().toLowerCase();
  if (!text.includes('*')) return (path) => text.split(/\s+/).every((word) => path.includes(word));
  const matchers = [text, `**.${text}`].map(pathMatcher);
  return (path) => matchers.some((fits) => fits(splitPath(path)));
}

export class SchemaTree {
  private readonly groups = new Map<string, Group>();
  private readonly deviceIds: string[];

  constructor(
    private readonly catalog: Catalog,
    private readonly measure: Measure,
  ) {
    const root = this.add(undefined, { id: ROOT_ID, label: '', kind: 'group' });
    for (const { name } of catalog.tables)
      this.add(root, { id: groupId([name]), label: name, kind: 'table', table: name });
    this.deviceIds = catalog.devices.map(deviceId);
    catalog.devices.forEach(({ path, table, series }, device) => {
      const levels = table ? [table.name, splitPath(path).slice(1).join('.')] : splitPath(path);
      let group = root;
      for (const level of levels) {
        const id = group.node.id + groupId([level]);
        group = this.groups.get(id) ?? this.add(group, { id, label: level || path, kind: 'group', table: table?.name });
        group.node.seriesCount += series.length;
      }
      group.node.kind = 'device';
      group.device = device;
    });
  }

  private add(parent: Group | undefined, node: TreeNode): Group {
    const group = { node: { ...node, seriesCount: 0 }, children: [] };
    this.groups.set(node.id, group);
    parent?.children.push(group);
    return group;
  }

  /** The series with an id, if there is one. */
  find(id: string): SeriesPlace | undefined {
    const parent = id.slice(0, id.lastIndexOf(groupId([''])) + 1);
    const device = this.groups.get(parent)?.device;
    if (device === undefined) return undefined;
    const series = this.catalog.devices[device].series.findIndex(({ name }) => seriesId(parent, name) === id);
    return series < 0 ? undefined : { device, series };
  }

  private async seriesNode(device: number, series: number, wholePath: boolean, task: Task): Promise<TreeNode> {
    const info = this.catalog.devices[device];
    const { name, type } = info.series[series];
    return {
      id: seriesId(this.deviceIds[device], name),
      label: wholePath ? `${info.path}.${name}` : name,
      kind: 'series',
      table: info.table?.name,
      type,
      ...(await this.measure({ device, series }, task)),
    };
  }

  private *entries(parent: string, search: string | undefined): Generator<TreeNode | [device: number, series: number]> {
    const { devices } = this.catalog;
    if (search?.trim()) {
      const matches = searchMatcher(search);
      for (const [device, { path, series }] of devices.entries())
        for (const [at, { name }] of series.entries())
          if (this.deviceIds[device].startsWith(parent) && matches(`${path}.${name}`.toLowerCase())) yield [device, at];
      return;
    }
    const group = this.groups.get(parent);
    for (const child of group?.children ?? []) yield child.node;
    if (group?.device !== undefined) for (const at of devices[group.device].series.keys()) yield [group.device, at];
  }

  async children(
    { parent, search, offset, limit }: { parent: string; search?: string; offset: number; limit: number },
    task: Task,
  ): Promise<Page<TreeNode>> {
    const items: TreeNode[] = [];
    let position = 0;
    for (const entry of this.entries(parent, search)) {
      if (position++ < offset) continue;
      if (items.length === limit) return { items, more: true };
      items.push(Array.isArray(entry) ? await this.seriesNode(...entry, Boolean(search?.trim()), task) : entry);
    }
    return { items, more: false };
  }
}
