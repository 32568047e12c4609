// Ticks in the schema tree, as a short list of rules: the last rule that covers a node decides.
// A group's id is its levels, each followed by a separator; a series' id is its device's id and its name.
// A table's device has two levels: the table, and its tags joined by dots. A group of such devices ends in a mark.
import { pathMatcher, splitPath } from './paths';
import type { Pick } from './selection';

const SEPARATOR = '\u0000';
const TAG_GROUP_MARK = '\u0001';

/** The id of the whole tree. */
export const ROOT_ID = '';

export const groupId = (levels: readonly string[]): string => levels.map((level) => level + SEPARATOR).join('');
/** The id of the tree model's top on a server. The ids of tables and their databases do not begin with it. */
export const TREE_ID = groupId(['root']);
/** A tree-model device's id has a level for each of its path's; a table-model one's has the table, then the tags. */
export const idOfDevice = (path: string, table: string | undefined): string =>
  groupId(table === undefined ? splitPath(path) : [table, splitPath(path).slice(1).join('.')]);
export const seriesId = (deviceId: string, measurement: string): string => deviceId + measurement;
/** The devices of a table whose first tags are these, each spelled as a level of a path. */
export const tagGroupId = (table: string, tags: readonly string[]): string =>
  `${groupId([table])}${tags.join('.')}.${TAG_GROUP_MARK}`;

/** The tables of a database, where tables are named DATABASE.TABLE. */
export const databaseGroupId = (database: string): string => `${database}.${TAG_GROUP_MARK}`;

const isTagGroupId = (id: string): boolean => id.endsWith(TAG_GROUP_MARK);
export const isGroupId = (id: string): boolean => id === ROOT_ID || id.endsWith(SEPARATOR) || isTagGroupId(id);

/** The levels of a group, or those of a series' device followed by its name. */
export function levelsOfId(id: string): string[] {
  if (isTagGroupId(id)) return id.slice(0, -2).split(SEPARATOR);
  return id.split(SEPARATOR).slice(0, isGroupId(id) ? -1 : undefined);
}

/** The id of a series' device. That of a group is given back as it is. */
export const deviceIdOf = (id: string): string => (isGroupId(id) ? id : groupId(levelsOfId(id).slice(0, -1)));

export function coversNode(outer: string, id: string): boolean {
  return isGroupId(outer) ? id.startsWith(isTagGroupId(outer) ? outer.slice(0, -1) : outer) : id === outer;
}

/** Tells whether a search finds a series, by its id. A pattern with stars matches as `--series` does, and anything else by its words, in any letter case. */
export function searchMatcher(search: string): (id: string) => boolean {
  const text = search.trim().toLowerCase();
  const words = text.split(/\s+/);
  const patterns = text.includes('*') && [text, `**.${text}`].map(pathMatcher);
  return (id) => {
    // A table without tags has an empty level for its one device.
    const path = id.split(SEPARATOR).filter(Boolean).join('.').toLowerCase();
    return patterns ? patterns.some((fits) => fits(splitPath(path))) : words.every((word) => path.includes(word));
  };
}

const matchers = new WeakMap<Pick, (id: string) => boolean>();

function decidesNode(pick: Pick, id: string): boolean {
  if (pick.search === undefined) return coversNode(pick.id, id);
  if (!matchers.has(pick)) matchers.set(pick, searchMatcher(pick.search));
  return !isGroupId(id) && matchers.get(pick)!(id);
}

export const isPicked = (picks: readonly Pick[] | undefined, id: string): boolean =>
  picks?.findLast((pick) => decidesNode(pick, id))?.on ?? true;

/** Ticks or unticks a node. Rules below it are dropped, so a rule always follows those above it. */
export function setPick(picks: readonly Pick[] | undefined, id: string, on: boolean): Pick[] {
  const kept = (picks ?? []).filter((pick) => !coversNode(id, pick.id));
  return pickState(kept, id) === on ? kept : [...kept, { id, on }];
}

/** Ticks or unticks all that a search finds, with one rule however many they are. */
export function setSearchPick(picks: readonly Pick[] | undefined, search: string, on: boolean): Pick[] {
  return [...(picks ?? []).filter((pick) => pick.search !== search), { id: ROOT_ID, on, search }];
}

/** How much of a group something applies to. */
export type Share = 'all' | 'some' | 'none';

/** `mixed` for a group whose series may differ. `shareFound` tells how much of the group a search finds. */
export function pickState(
  picks: readonly Pick[] | undefined,
  id: string,
  shareFound: (search: string) => Share = () => 'some',
): boolean | 'mixed' {
  if (!isGroupId(id)) return isPicked(picks, id);
  function shareOf(pick: Pick): Share {
    if (pick.search !== undefined) return shareFound(pick.search);
    if (coversNode(pick.id, id)) return 'all';
    return coversNode(id, pick.id) ? 'some' : 'none';
  }
  let state: boolean | 'mixed' = true;
  for (const pick of picks ?? []) {
    const share = shareOf(pick);
    if (share === 'all') state = pick.on;
    else if (share === 'some' && state !== pick.on) state = 'mixed';
  }
  return state;
}
