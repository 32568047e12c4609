// The time range of a tab: choosing it, stepping it, and keeping a relative one up to date.
import type { RangeText } from '../../core/model/desktop';
import { TidescopeError } from '../../core/model/errors';
import { ALL_TIME, convertTime, overlaps } from '../../core/model/time';
import type { TimeRange } from '../../core/model/time';
import { isRelative, needsExtent, neighbourRange, resolveRangeEnd, wallTimeOf } from '../../core/model/time-ranges';
import type { RangeBasis, RangeEnd } from '../../core/model/time-ranges';
import { parseTime } from '../../core/model/time-text';
import { ask } from '../engine/client';
import { linkOf } from './link';
import type { TabTimes } from './link';
import { adjustTab, tabWithId, updateTab } from './store';
import { storedRange, restoredRange } from './stored-range';
import { rangeText } from './tab';
import type { Tab } from './tab';

const ENDS: RangeEnd[] = ['from', 'to'];

export function basisOf({ clock, extent, wallZone }: TabTimes): RangeBasis {
  const now = convertTime(BigInt(Date.now()), 'ms', clock.unit);
  return { clock, extent, now: wallZone ? wallTimeOf(now, { ...clock, zone: wallZone }) : now };
}

const isAboutData = (text: RangeText): boolean => ENDS.some((end) => needsExtent(text[end] ?? ''));

/** A server is asked for the first and last time of the ticked series, and only if the text needs them. */
async function basisFor({ source, selection }: Tab, text: RangeText, times: TabTimes): Promise<RangeBasis> {
  if (!times.canAskExtent || !isAboutData(text)) return basisOf(times);
  const view = { source, selection: { ...selection, from: undefined, to: undefined } };
  return basisOf({ ...times, extent: (await ask('extent', { view })).range });
}

/** The changes that give a tab the ends that `text` names. An empty end is open. */
function changesFor(tab: Tab, text: RangeText, basis: RangeBasis): Pick<Tab, 'selection' | 'relativeRange'> {
  const selection = { ...tab.selection };
  const relative = { ...tab.relativeRange };
  for (const end of ENDS) {
    const typed = text[end]?.trim();
    if (typed === undefined) continue;
    selection[end] = typed ? String(resolveRangeEnd(typed, end, basis)) : undefined;
    relative[end] = isRelative(typed) ? typed : undefined;
  }
  return { selection, relativeRange: rangeText(relative.from, relative.to) };
}

/** Sets the ends that `text` names, and fails if one cannot be read. */
export async function setRange(tab: Tab, text: RangeText): Promise<void> {
  const { times } = linkOf(tab);
  const basis = times && (await basisFor(tab, text, times));
  const current = tabWithId(tab.id);
  if (basis && current) updateTab(tab.id, changesFor(current, text, basis));
}

export const clearRange = (tab: Tab): Promise<void> => setRange(tab, { from: '', to: '' });

/**
 * The changes that work out a tab's relative range for the present moment. `extent` is the data's, if it is newer than
 * what the tab last showed. There are none if the tab has no such range, or if that cannot be worked out yet.
 */
export async function rangeChangesNow(before: Tab, extent?: TimeRange): Promise<Partial<Tab> | undefined> {
  const { id } = before;
  const { times } = linkOf({ id });
  if (!before.relativeRange || !times) return undefined;
  try {
    const basis = await basisFor(before, before.relativeRange, { ...times, extent: extent ?? times.extent });
    const tab = tabWithId(id);
    // Another selection would ask again about a statement that has changed data.
    if (!tab?.relativeRange || tab.sql?.confirmed) return undefined;
    const changes = changesFor(tab, tab.relativeRange, basis);
    if (ENDS.every((end) => changes.selection[end] === tab.selection[end])) return undefined;
    const range = { ...ALL_TIME, ...endsOf(changes.selection, basis) };
    const keepsZoom = tab.zoom && overlaps(restoredRange(tab.zoom), range);
    return { ...changes, ...(keepsZoom && { zoom: tab.zoom }) };
  } catch (error) {
    // The last times stay. Where the source is at fault, the tab's own requests say so.
    if (!(error instanceof TidescopeError)) throw error;
    return undefined;
  }
}

export async function resolveRangeAgain(id: number): Promise<void> {
  const tab = tabWithId(id);
  const changes = tab && (await rangeChangesNow(tab));
  if (changes) adjustTab(id, changes);
}

/** The ends that the selection has. */
function endsOf(selection: RangeText, { clock }: Pick<RangeBasis, 'clock'>): Partial<TimeRange> {
  return Object.fromEntries(ENDS.flatMap((end) => (selection[end] ? [[end, parseTime(selection[end], clock)]] : [])));
}

/** The range to step from. An open end is the data's own, or the present for a range that reaches back from it. */
export function steppableRange({ selection, relativeRange }: Tab, times: TabTimes): TimeRange | undefined {
  const ends = endsOf(selection, times);
  const reachesNow = relativeRange?.from !== undefined && !needsExtent(relativeRange.from);
  const { from = times.extent?.from, to = reachesNow ? basisOf(times).now : times.extent?.to } = ends;
  return (ends.from ?? ends.to) === undefined || from === undefined || to === undefined ? undefined : { from, to };
}

/** Moves the range by its own width. It is then no longer relative. */
export async function stepRange(tab: Tab, direction: 1 | -1): Promise<void> {
  const { times } = linkOf(tab);
  const range = times && steppableRange(tab, times);
  const next = range && neighbourRange(range, direction, times.clock);
  if (next) await setRange(tab, storedRange(next));
}
