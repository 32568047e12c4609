// Saves the open tabs to a workspace file, and opens one.
import type { FileFilter, OpenedWorkspace, Outcome, SavedTab } from '../../core/model/desktop';
import { TidescopeError } from '../../core/model/errors';
import { storedSource } from '../../core/model/version';
import { withSources, WORKSPACE_EXTENSION } from '../../core/model/workspace';
import { desktop } from '../desktop';
import { keyOf } from '../state/key';
import { activate, activeTab, addTab, useApp } from '../state/store';
import { baseName, savedTab, stemOf } from '../state/tab';
import { toast } from '../state/toasts';
import { t } from '../text/text';
import { show } from '../ui/overlays';

function resultOf<Result>(outcome: Outcome<Result>): Result {
  if ('problem' in outcome) throw new TidescopeError('io', outcome.problem);
  return outcome.result;
}

const filters = (): FileFilter[] => [{ name: t('workspaceFiles'), extensions: [WORKSPACE_EXTENSION] }];

export const chooseWorkspaces = (): Promise<string[]> => desktop.call('chooseToOpen', 'files', filters());

export const readWorkspace = async (file: string): Promise<OpenedWorkspace> =>
  resultOf(await desktop.call('readWorkspace', file));

export async function saveWorkspace(): Promise<void> {
  const shown = activeTab()!;
  const { tabs } = useApp.getState();
  const workspace = { tabs: tabs.map(savedTab), activeTab: tabs.indexOf(shown) };
  const suggestion = `${stemOf(shown.source)}.${WORKSPACE_EXTENSION}`;
  const saved = resultOf(await desktop.call('saveWorkspace', suggestion, filters(), workspace));
  if (saved) toast('info', t('workspaceSaved', { name: baseName(saved) }));
}

const storedKey = (tab: SavedTab): string => keyOf(withSources(tab, storedSource));

/** Shows a tab like this one, which is added unless it is open already. */
function showSavedTab(saved: SavedTab): number {
  const same = useApp.getState().tabs.find((tab) => storedKey(savedTab(tab)) === storedKey(saved));
  if (same) activate(same.id);
  // The files may have changed since an engine last had them open.
  else addTab({ ...saved, source: { ...saved.source, revision: Date.now() } });
  return activeTab()!.id;
}

/** The open tabs stay. */
export async function openWorkspace(file: string): Promise<void> {
  const { tabs, servers, activeTab: shown } = await readWorkspace(file);
  const isLocal = (at: number): boolean => servers[at].length === 0;
  const asked = { name: baseName(file), servers: servers.flat(), hasOtherTabs: [...tabs.keys()].some(isLocal) };
  const choice = asked.servers.length > 0 ? await show(import('./ServersDialog'), asked) : 'all';
  if (!choice) return;
  const ids = tabs.map((tab, at) => (choice === 'all' || isLocal(at) ? showSavedTab(tab) : undefined));
  activate(ids[shown] ?? ids.find((id) => id !== undefined));
}

export async function chooseAndOpenWorkspace(): Promise<void> {
  for (const file of await chooseWorkspaces()) await openWorkspace(file);
}
