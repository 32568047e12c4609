// Finds which device and which series of one source is which of the other, when a conversion has renamed them.
import { pathOfTableDevice } from '../../export/convert-model';
import { deviceKey, tagNamesOf } from '../../model/device-rows';
import { groupBy } from '../../model/lists';
import { compareNames, splitPath, storedColumnNames, unquoteLevel } from '../../model/paths';
import type { DeviceHead, Measurement, TableSchema } from '../../model/series';
import { withoutTypeName } from '../../model/types';

/** An item of each side, or of one where the other lacks it. `round` is the position of the key that matched them. */
export type Pair<Item> = { a?: Item; b?: Item; round?: number };

/** Undefined for an item that takes no part in this round. */
type KeyOf<Item> = (item: Item) => string | undefined;

/** Pairs items whose key no other item of their side has, trying each kind of key on those that are left. */
function pairUp<Item>(as: readonly Item[], bs: readonly Item[], rounds: readonly KeyOf<Item>[]): Pair<Item>[] {
  const pairs: Pair<Item>[] = as.map((a) => ({ a }));
  const leftOfB = new Set(bs);
  for (const [round, keyOf] of rounds.entries()) {
    if (leftOfB.size === 0) break;
    const ofB = groupBy([...leftOfB], keyOf);
    const unpaired = pairs.filter(({ b }) => b === undefined);
    for (const [key, own] of groupBy(unpaired, ({ a }) => keyOf(a!))) {
      const others = ofB.get(key);
      if (key === undefined || own.length > 1 || others?.length !== 1) continue;
      Object.assign(own[0], { b: others[0], round });
      leftOfB.delete(others[0]);
    }
  }
  return [...pairs, ...[...leftOfB].map((b) => ({ b }))];
}

const MEASUREMENT_KEYS: KeyOf<Measurement>[] = [
  ({ name }) => unquoteLevel(name),
  ({ name }) => withoutTypeName(unquoteLevel(name)),
  // A reader of text numbers a column whose name the time or the device has taken.
  ({ name }) => name.replace(/^(time|device_name)_2$/, '$1'),
];
/** The names in a table are stored in lower case. */
const COLUMN_KEYS: KeyOf<Measurement>[] = [
  ...MEASUREMENT_KEYS,
  ({ name }) => unquoteLevel(name).toLowerCase(),
  ({ name }) => withoutTypeName(unquoteLevel(name)).toLowerCase(),
];

export interface NamedSide<Device extends DeviceHead> {
  devices: readonly Device[];
  /** Set where a table or a device may be named after a file, which says nothing of its data. */
  isFlat: boolean;
}

/**
 * What a side's measurements would be called in a table, if some were numbered to keep them apart in lower case and the
 * table has those names. Otherwise it is empty.
 */
function numberedNames(
  { devices, isFlat }: NamedSide<DeviceHead>,
  own: DeviceHead,
  table: TableSchema,
): Map<string, string> {
  const tags = tagNamesOf(table);
  const distinct = [...new Set(devices.flatMap(({ measurements }) => measurements.map(({ name }) => name)))];
  const names = own.schema?.columns.map(({ name }) => name) ?? [
    ...tags,
    ...(isFlat ? distinct : distinct.sort(compareNames)),
  ];
  const stored = storedColumnNames(names);
  const numbered = stored.filter((name, at) => name !== names[at].toLowerCase());
  const fits = numbered.length > 0 && numbered.every((name) => table.columns.some((column) => column.name === name));
  return new Map(fits ? names.map((name, at) => [name, stored[at]]) : []);
}

/** Gives the function that pairs the measurements of a pair of devices. */
export function measurementMatcher(
  sides: Record<'a' | 'b', NamedSide<DeviceHead>>,
): (devices: Pair<DeviceHead>) => Pair<Measurement>[] {
  const known = new Map<string, Map<string, string>>();
  function renamed(side: 'a' | 'b', own?: DeviceHead, other?: DeviceHead): [Measurement, string][] {
    if (!own || !other?.schema) return [];
    const key = JSON.stringify([side, own.schema?.name, other.schema.name]);
    if (!known.has(key)) known.set(key, numberedNames(sides[side], own, other.schema));
    return own.measurements.map((each) => [each, known.get(key)!.get(each.name) ?? each.name]);
  }
  return ({ a, b }) => {
    const stored = new Map([...renamed('a', a, b), ...renamed('b', b, a)]);
    const keys = a?.schema || b?.schema ? COLUMN_KEYS : MEASUREMENT_KEYS;
    return pairUp(a?.measurements ?? [], b?.measurements ?? [], [(each) => stored.get(each) ?? each.name, ...keys]);
  };
}

/** The path of a device in a tree, or the one that it would get there. */
export const treePathOf = ({ device, schema }: DeviceHead): string =>
  schema ? pathOfTableDevice(schema, device.table!.tags) : device.path;

function levelsBelowRoot(path: string): string[] {
  const levels = splitPath(path).map(unquoteLevel);
  return levels[0] === 'root' && levels.length > 1 ? levels.slice(1) : levels;
}

const tagLevels = (tags: (string | null)[]): string[] =>
  tags.slice(0, tags.findLastIndex((tag) => tag !== null) + 1).map((tag) => unquoteLevel(String(tag)));

/** These keep every part of a name, and differ only in how a conversion spells it. */
const WHOLE_NAME_KEYS: KeyOf<DeviceHead>[] = [
  ({ device }) => deviceKey(device),
  ({ device: { table } }) => table && JSON.stringify([table.name.toLowerCase(), table.tags]),
  (head) => JSON.stringify(levelsBelowRoot(treePathOf(head))),
  ({ device }) => JSON.stringify(levelsBelowRoot(device.path)),
];

export const isLooseMatch = ({ round = 0 }: Pair<DeviceHead>): boolean => round >= WHOLE_NAME_KEYS.length;

const countDistinct = <Item>(items: readonly Item[], keyOf: (item: Item) => unknown): number =>
  new Set(items.map(keyOf)).size;

/** Keys that leave out the name of a table or a file. They apply only where each side has one such name to leave out. */
function looseKeys(sides: NamedSide<DeviceHead>[]): KeyOf<DeviceHead>[] {
  if (sides.some(({ devices }) => countDistinct(devices, ({ device }) => device.table?.name) !== 1)) return [];
  const trees = sides.filter(({ devices }) => !devices[0].schema);
  const keys: KeyOf<DeviceHead>[] = [];
  const without =
    (levels: number): KeyOf<DeviceHead> =>
    ({ device: { path, table } }) =>
      (table ? tagLevels(table.tags) : levelsBelowRoot(path).slice(levels)).join('.');
  if (trees.length < 2) keys.push(({ device: { table } }) => table && JSON.stringify(table.tags), without(0));
  const hasOneTop = ({ devices }: NamedSide<DeviceHead>): boolean =>
    countDistinct(devices, ({ device }) => levelsBelowRoot(device.path)[0]) === 1;
  if (trees.length === 1 && hasOneTop(trees[0])) keys.push(without(1));
  // The bare columns of a flat file belong to a device that is named after the file.
  const isBare = ({ devices: [{ device }], isFlat }: NamedSide<DeviceHead>): boolean =>
    isFlat && (device.table ? device.table.tags.length === 0 : levelsBelowRoot(device.path).length === 1);
  if (sides.every(({ devices }) => devices.length === 1) && sides.some(isBare)) keys.push(() => '');
  return keys;
}

export function matchDevices<Device extends DeviceHead>(a: NamedSide<Device>, b: NamedSide<Device>): Pair<Device>[] {
  return pairUp(a.devices, b.devices, [...WHOLE_NAME_KEYS, ...looseKeys([a, b])]);
}
