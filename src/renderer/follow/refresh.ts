// Moves tabs to newer versions of their sources.
import { parseAddress, withDefaults } from '../../core/model/address';
import { serverAt } from '../../core/model/kinds';
import type { SourceRef } from '../../core/model/selection';
import type { Notice, Task } from '../../core/model/task';
import type { TimeRange } from '../../core/model/time';
import { sourcesOf } from '../../core/model/version';
import type { SourceVersion } from '../../core/model/version';
import { ask } from '../engine/client';
import { findVersion, rememberVersion } from '../engine/versions';
import { keyOf } from '../state/key';
import { linkOf } from '../state/link';
import { rangeChangesNow } from '../state/range';
import { releaseSource, sameLocations, tabWithId, useApp } from '../state/store';
import { changedTab, isDatabase } from '../state/tab';
import type { Tab } from '../state/tab';

/** Frees a version that a tab has left for a newer one. */
export const releaseVersion = (source: SourceRef): void => releaseSource(source, true);

/** The query with each joined source at the version that its own tab shows. */
function withCurrentJoins({ sql }: Tab, tabs: readonly Tab[]): Tab['sql'] {
  const joins = sql?.joins?.map((join) => {
    const version = tabs.find(({ source }) => sameLocations(source, join.source))?.source.version;
    return { ...join, source: { ...join.source, version: version ?? join.source.version } };
  });
  return sql && joins ? { ...sql, joins } : sql;
}

/** This is no change of the view, so it does not go through `updateTab`: a statement that was agreed to stays so. */
export function holdVersion(id: number, version: SourceVersion, range?: Partial<Tab>): void {
  for (const { source } of useApp.getState().tabs) findVersion(source.version);
  rememberVersion(version);
  useApp.setState(({ tabs }) => ({
    tabs: tabs.map((tab) =>
      tab.id === id
        ? {
            ...(range ? changedTab(tab, range) : tab),
            source: { ...tab.source, version: version.id },
            sql: withCurrentJoins(tab, tabs),
          }
        : tab,
    ),
  }));
}

/** Moves a relative range to the present. Its start waits while that would pull rows from under the user. */
async function slideRange(tab: Tab, extent: TimeRange | undefined): Promise<Partial<Tab> | undefined> {
  const changes = await rangeChangesNow(tab, extent);
  if (!changes?.selection || !linkOf(tab).place.holdsStart) return changes;
  return { ...changes, selection: { ...changes.selection, from: tabWithId(tab.id)?.selection.from } };
}

/**
 * Opens the source as it is now in the background, and only then lets the tab show it. Returns the version that the
 * tab has left, if it has moved. With `continues`, a database is asked only for its newest rows.
 */
export async function advance(tab: Tab, continues: boolean, signal: AbortSignal): Promise<SourceRef | undefined> {
  const taken = await ask('takeVersion', { source: tab.source, follow: tab.follow }, { signal });
  if (taken.id === tab.source.version) return void holdVersion(tab.id, taken);
  const version = continues && !taken.files ? { ...taken, continues: tab.source.version } : taken;
  rememberVersion(version);
  if (version !== taken) await ask('learnVersion', { version }, { signal });
  const source = { ...tab.source, version: version.id };
  const notices: Notice[] = [];
  const task: Partial<Task> = { signal, notify: (notice) => notices.push(notice) };
  try {
    const { range: extent } = await ask('open', { source, whole: true }, task);
    const range = await slideRange({ ...tab, source }, extent);
    if (signal.aborted || keyOf(tabWithId(tab.id)?.source) !== keyOf(tab.source)) return undefined;
    // A view repeats what its source says, so those of its notices go too.
    linkOf(tab).setState(({ sourceNotices, viewNotices }) => ({
      sourceNotices: notices,
      viewNotices: viewNotices.filter(({ message }) => !sourceNotices.some((old) => old.message === message)),
    }));
    holdVersion(tab.id, version, range);
    return tab.source;
  } finally {
    releaseVersion(source);
  }
}

/** Has a tab show its source as it is now, and keep the user's place. */
export const requestRefresh = (tab: Pick<Tab, 'id'>): void =>
  linkOf(tab).setState(({ refreshes }) => ({ refreshes: refreshes + 1 }));

/** Takes the newest version of each source that the tab's query joins, and has that source's own tab show it too. */
export async function refreshJoins(tab: Tab, signal: AbortSignal): Promise<void> {
  for (const { source } of tab.sql?.joins ?? []) {
    const owner = useApp.getState().tabs.find((other) => sameLocations(other.source, source));
    const left = owner?.source.version && (await advance(owner, false, signal).catch(() => undefined));
    if (left) releaseVersion(left);
  }
}

/** Two addresses of one server may differ in their user and their database. */
function serverOf(location: string): string | undefined {
  const address = serverAt(location, 'database') && parseAddress(location);
  if (!address) return undefined;
  const { host, port } = withDefaults(address);
  return `${host.toLowerCase().replace(/^(?:localhost|\[?::1\]?)$/, '127.0.0.1')} ${port}`;
}

async function isTouchedBy(source: SourceRef, written: string): Promise<boolean> {
  if (isDatabase(source)) return serverOf(source.locations[0]) === serverOf(written);
  if (serverOf(written)) return false;
  return ask('holds', { source, location: written }).catch(() => false);
}

/** Call it once the app has written to a file, a folder or a server. No statement is run again by it. */
export function refreshTouched(written: string): void {
  for (const tab of useApp.getState().tabs)
    for (const source of tab.source.version === undefined ? [] : sourcesOf({ view: tab }))
      void isTouchedBy(source, written).then((isTouched) => isTouched && requestRefresh(tab));
}
