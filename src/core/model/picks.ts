// Ticks in the schema tree, as a short list of rules: the last rule that covers a node decides.
// A group's id is its levels, each followed by a separator; a series' id is its device's id and its name.
import type { Pick } from './selection';

const SEPARATOR = '\u0000';

/** The id of the whole tree. */
export const ROOT_ID = '';

export const groupId = (levels: readonly string[]): string => levels.map((level) => level + SEPARATOR).join('');
export const seriesId = (deviceId: string, measurement: string): string => deviceId + measurement;
export const isGroupId = (id: string): boolean => id === ROOT_ID || id.endsWith(SEPARATOR);

/** The levels of a group, or those of a series' device followed by its name. */
export const levelsOfId = (id: string): string[] => id.split(SEPARATOR).slice(0, isGroupId(id) ? -1 : undefined);

const coversNode = (outer: string, id: string): boolean => (isGroupId(outer) ? id.startsWith(outer) : id === outer);

export const isPicked = (picks: readonly Pick[] | undefined, id: string): boolean =>
  picks?.findLast((pick) => coversNode(pick.id, id))?.on ?? true;

/** Ticks or unticks a node. Rules below it are dropped, so a rule always follows those above it. */
export function setPick(picks: readonly Pick[] | undefined, id: string, on: boolean): Pick[] {
  const kept = (picks ?? []).filter((pick) => !coversNode(id, pick.id));
  return isPicked(kept, id) === on ? kept : [...kept, { id, on }];
}

/** `mixed` for a group with a rule below it. */
export function pickState(picks: readonly Pick[] | undefined, id: string): boolean | 'mixed' {
  const on = isPicked(picks, id);
  return picks?.some((pick) => pick.id !== id && pick.on !== on && coversNode(id, pick.id)) ? 'mixed' : on;
}
