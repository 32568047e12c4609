// A workspace: tabs that the user has saved to a file, to open later or to pass on.
import type { SavedTab } from './desktop';
import type { SourceRef } from './selection';

export const WORKSPACE_EXTENSION = 'tidescope';

export const isWorkspaceFile = (location: string): boolean =>
  location.toLowerCase().endsWith(`.${WORKSPACE_EXTENSION}`);

/** The tab with a change to every source that it names. */
export const withSources = (tab: SavedTab, change: (source: SourceRef) => SourceRef): SavedTab => ({
  ...tab,
  source: change(tab.source),
  ...(tab.guests && { guests: tab.guests.map((guest) => ({ ...guest, source: change(guest.source) })) }),
});

export const sourcesOfTab = ({ source, guests = [] }: SavedTab): SourceRef[] => [
  source,
  ...guests.map((guest) => guest.source),
];
