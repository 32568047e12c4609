// The open tabs and the settings. Every change goes to main, which stores it.
import { create } from 'zustand';
import { DEFAULT_SETTINGS } from '../../core/model/desktop';
import type { Settings, Startup } from '../../core/model/desktop';
import type { Selection, SourceRef } from '../../core/model/selection';
import { desktop } from '../desktop';
import { closeSource, useRestarts } from '../engine/client';
import { setLanguage } from '../text/text';
import { keyOf } from './key';
import { forgetLink } from './link';
import { steppedTab, travelledTab } from './steps';
import { changedTab, savedTab } from './tab';
import type { Direction, Tab } from './tab';

const MAX_RECENT = 12;

interface AppState extends Omit<Settings, 'tabs' | 'activeTab' | 'window'> {
  tabs: Tab[];
  /** Absent on the start page. */
  activeId?: number;
}

export const useApp = create<AppState>(() => ({ ...DEFAULT_SETTINGS, tabs: [] }));
export let startup: Startup;
let nextId = 0;

function applyLanguage(language: Settings['language']): void {
  const chinese = language === 'system' ? /^zh\b/i.test(startup.systemLanguage) : language === 'zh';
  setLanguage(chinese ? 'zh' : 'en');
  const tag = chinese ? 'zh-CN' : 'en';
  // Setting it, even to what it is, has the browser work out the style of every element again.
  if (document.documentElement.lang !== tag) document.documentElement.lang = tag;
}

export function restore(given: Startup): void {
  startup = given;
  const { tabs: saved, activeTab, window, ...preferences } = given.settings;
  const tabs = saved.map((tab) => ({ ...tab, id: nextId++ }));
  applyLanguage(preferences.language);
  useApp.setState({ ...preferences, tabs, activeId: tabs[activeTab]?.id });
  let savedKey = '';
  useApp.subscribe(
    ({ theme, language, sidebarPx, recent, connections, history, exportOptions, recipes, tabs, activeId }) => {
      applyLanguage(language);
      const session = { tabs: tabs.map(savedTab), activeTab: tabs.findIndex(({ id }) => id === activeId) };
      const settings = {
        theme,
        language,
        sidebarPx,
        recent,
        connections,
        history,
        exportOptions,
        recipes,
        ...session,
      };
      // A tab that follows its source changes every second, in nothing that is stored.
      const key = keyOf(settings);
      if (key !== savedKey) void desktop.call('saveSettings', settings);
      savedKey = key;
    },
  );
  // A new job engine would run a confirmed statement a second time.
  useRestarts.subscribe((now, before) => {
    if (now.jobs === before.jobs) return;
    for (const { id, sql } of useApp.getState().tabs) if (sql?.confirmed) showSelection(id);
  });
}

export const activeTab = ({ tabs, activeId }: AppState = useApp.getState()): Tab | undefined =>
  tabs.find(({ id }) => id === activeId);

export const activate = (activeId: number | undefined): void => useApp.setState({ activeId });

export const sameLocations = (a: SourceRef, b: SourceRef): boolean => keyOf(a.locations) === keyOf(b.locations);

export function addTab(tab: Omit<Tab, 'id'>): void {
  const id = nextId++;
  useApp.setState(({ tabs }) => ({ tabs: [...tabs, { ...tab, id }], activeId: id }));
}

/** The tab as it is now. One that was handed to a dialog or a request may have changed since. */
export const tabWithId = (id: number): Tab | undefined => useApp.getState().tabs.find((tab) => tab.id === id);

function replaceTab(id: number, replace: (tab: Tab) => Tab): void {
  useApp.setState(({ tabs }) => ({ tabs: tabs.map((tab) => (tab.id === id ? replace(tab) : tab)) }));
}

export const updateTab = (id: number, changes: Partial<Tab>): void => replaceTab(id, (tab) => steppedTab(tab, changes));

/** For changes that the user did not ask for, and which are therefore no step for Back to undo. */
export const adjustTab = (id: number, changes: Partial<Tab>): void => replaceTab(id, (tab) => changedTab(tab, changes));

export const travel = (id: number, direction: Direction): void => replaceTab(id, (tab) => travelledTab(tab, direction));

export const updateSource = (tab: Tab, changes: Partial<SourceRef>): void =>
  updateTab(tab.id, { source: { ...tab.source, ...changes } });

export const updateSelection = ({ id }: Tab, changes: Partial<Selection>): void =>
  replaceTab(id, (tab) => steppedTab(tab, { selection: { ...tab.selection, ...changes } }));

export const showTable = (tab: Tab, table: string | undefined, changes: Partial<Tab> = {}): void =>
  updateTab(tab.id, {
    charted: undefined,
    ...changes,
    selection: { ...tab.selection, ...changes.selection, table, unfold: undefined },
  });

export const togglePanel = (tab: Tab, panel: Tab['panel']): void =>
  updateTab(tab.id, { panel: tab.panel === panel ? undefined : panel });

export const showSelection = (id: number): void => updateTab(id, { sql: undefined, chartedColumns: undefined });

/** Frees a source in the engines, unless a tab shows it. */
export function releaseSource(source: SourceRef, isSuperseded?: boolean): void {
  if (!useApp.getState().tabs.some((tab) => keyOf(tab.source) === keyOf(source))) closeSource(source, isSuperseded);
}

export function reloadTab(tab: Tab): void {
  updateSource(tab, { revision: Date.now(), version: undefined });
  releaseSource(tab.source);
}

export function closeTab({ id, source }: Tab): void {
  useApp.setState(({ tabs, activeId }) => {
    const at = tabs.findIndex((tab) => tab.id === id);
    const left = tabs.filter((tab) => tab.id !== id);
    return { tabs: left, activeId: activeId === id ? (left[at] ?? left.at(-1))?.id : activeId };
  });
  forgetLink(id);
  releaseSource(source);
}

export function cycleTabs(step: 1 | -1): void {
  const { tabs, activeId } = useApp.getState();
  activate(tabs.at((tabs.findIndex(({ id }) => id === activeId) + step) % tabs.length)?.id);
}

export function rememberRecent({ revision, version, showDeleted, ...source }: SourceRef): void {
  useApp.setState(({ recent }) => ({
    recent: [source, ...recent.filter((other) => !sameLocations(other, source))].slice(0, MAX_RECENT),
  }));
}
