// Reads a file's index at its opening: all of it, or the parts that can hold some series.
import type { PathFilter } from '../../model/path-filter';
import { splitPath } from '../../model/paths';
import { treePath, treeSegments } from '../device-id';
import { deviceEntryOf } from './contents';
import type { DeviceEntry, DevicePlace } from './contents';
import type { Footer } from './footer';
import type { IndexTree } from './index-tree';

/** Where more than this share of the devices is wanted, one large read is quicker than two for each. */
const LARGE_SHARE = 0.25;

export async function readWholeIndex(tree: IndexTree, { roots }: Footer): Promise<DeviceEntry[]> {
  await tree.load();
  const devices: DeviceEntry[] = [];
  for (const device of await tree.listDevices(roots)) devices.push(await tree.checkDevice(device));
  return devices;
}

/** The places of the devices that the filter names, if all of them are found by descending. */
async function descendToDevices(
  tree: IndexTree,
  { roots }: Footer,
  version: number,
  paths: readonly string[],
): Promise<DevicePlace[] | undefined> {
  const found: DevicePlace[] = [];
  for (const path of paths) {
    const segments = version >= 4 ? treeSegments(path) : [path];
    const root = version >= 4 ? roots.find(({ children }) => children[0]?.key[0] === segments[0]) : roots[0];
    const device = root && (await tree.findDevice(root, segments));
    if (!device) return undefined;
    found.push(device);
  }
  return found;
}

/** The result holds every series that the filter lets pass, and may hold others. */
export async function readFilteredIndex(
  tree: IndexTree,
  footer: Footer,
  version: number,
  filter: PathFilter,
): Promise<DeviceEntry[]> {
  const namesIn = ({ segments }: DevicePlace): string[] | 'all' => {
    if (!footer.tables!.has(segments[0]!)) return filter.namesBelow(splitPath(treePath(segments)));
    return filter.mayMatchTags(segments.slice(1)) ? 'all' : [];
  };
  // The path of a table's device depends on the other files, which may order its tags differently.
  const canDescend = filter.devices && footer.tables!.size === 0;
  const found = canDescend ? await descendToDevices(tree, footer, version, filter.devices!) : undefined;
  const listed = found ?? (await tree.listDevices(footer.roots));
  const wanted = listed.map((device) => ({ device, names: namesIn(device) })).filter(({ names }) => names.length > 0);
  if (!found && wanted.length > Math.max(1, listed.length * LARGE_SHARE)) await tree.load();
  const devices: DeviceEntry[] = [];
  for (const { device, names } of wanted) {
    const series = await (names === 'all' ? tree.listSeries(device.place) : tree.findSeries(device.place, names));
    devices.push(deviceEntryOf(device, series));
  }
  return devices;
}
