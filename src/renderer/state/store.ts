// The open tabs and the settings. Every change goes to main, which stores it.
import { create } from 'zustand';
import { DEFAULT_SETTINGS } from '../../core/model/desktop';
import type { Settings, Startup } from '../../core/model/desktop';
import type { Selection, SourceRef } from '../../core/model/selection';
import { desktop } from '../desktop';
import { closeSource, useRestarts } from '../engine/client';
import { setLanguage } from '../text/text';
import { keyOf } from './key';
import { changedTab, savedTab } from './tab';
import type { Tab } from './tab';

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
  document.documentElement.lang = chinese ? 'zh-CN' : 'en';
}

export function restore(given: Startup): void {
  startup = given;
  const { tabs: saved, activeTab, window, ...preferences } = given.settings;
  const tabs = saved.map((tab) => ({ ...tab, id: nextId++ }));
  applyLanguage(preferences.language);
  useApp.setState({ ...preferences, tabs, activeId: tabs[activeTab]?.id });
  useApp.subscribe(
    ({ theme, language, sidebarPx, recent, connections, history, exportOptions, recipes, tabs, activeId }) => {
      applyLanguage(language);
      const session = { tabs: tabs.map(savedTab), activeTab: tabs.findIndex(({ id }) => id === activeId) };
      void desktop.call('saveSettings', {
        theme,
        language,
        sidebarPx,
        recent,
        connections,
        history,
        exportOptions,
        recipes,
        ...session,
      });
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

export function updateTab(id: number, changes: Partial<Tab>): void {
  useApp.setState(({ tabs }) => ({ tabs: tabs.map((tab) => (tab.id === id ? changedTab(tab, changes) : tab)) }));
}

export const updateSource = (tab: Tab, changes: Partial<SourceRef>): void =>
  updateTab(tab.id, { source: { ...tab.source, ...changes } });

export const updateSelection = (tab: Tab, changes: Partial<Selection>): void =>
  updateTab(tab.id, { selection: { ...tab.selection, ...changes } });

/** For changes that give other columns, which the old order and filters do not fit. */
export const reshapeSelection = (tab: Tab, changes: Partial<Selection>): void =>
  updateTab(tab.id, { selection: { ...tab.selection, ...changes }, filters: undefined, sort: undefined });

export const showTable = (tab: Tab, table: string | undefined, changes: Partial<Tab> = {}): void =>
  updateTab(tab.id, {
    charted: undefined,
    filters: undefined,
    sort: undefined,
    ...changes,
    selection: { ...tab.selection, ...changes.selection, table, unfold: undefined },
  });

export const showSelection = (id: number): void =>
  updateTab(id, { sql: undefined, filters: undefined, sort: undefined, chartedColumns: undefined });

function release(source: SourceRef): void {
  if (!useApp.getState().tabs.some((tab) => keyOf(tab.source) === keyOf(source))) closeSource(source);
}

export function reloadTab(tab: Tab): void {
  updateSource(tab, { revision: Date.now() });
  release(tab.source);
}

export function closeTab({ id, source }: Tab): void {
  useApp.setState(({ tabs, activeId }) => {
    const at = tabs.findIndex((tab) => tab.id === id);
    const left = tabs.filter((tab) => tab.id !== id);
    return { tabs: left, activeId: activeId === id ? (left[at] ?? left.at(-1))?.id : activeId };
  });
  release(source);
}

export function cycleTabs(step: 1 | -1): void {
  const { tabs, activeId } = useApp.getState();
  activate(tabs.at((tabs.findIndex(({ id }) => id === activeId) + step) % tabs.length)?.id);
}

export function rememberRecent({ revision, showDeleted, ...source }: SourceRef): void {
  useApp.setState(({ recent }) => ({
    recent: [source, ...recent.filter((other) => !sameLocations(other, source))].slice(0, MAX_RECENT),
  }));
}
