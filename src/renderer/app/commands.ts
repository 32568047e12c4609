// Everything that a menu, a shortcut or the palette can do. A command's id is also the key of its text.
import type { Settings } from '../../core/model/desktop';
import { CHART_ACTIONS } from '../chart/actions';
import type { ChartAction } from '../chart/actions';
import { closeTool, openTool } from '../chart-tools/state';
import { startCheck } from '../damage/check';
import { isMac } from '../desktop';
import { toggleFollow } from '../follow/remedies';
import { askAndOpen, chooseAndOpen, connect, openSample, openSource } from '../sources/open';
import { forgetAllRecipes } from '../sources/recipes';
import { linkOf } from '../state/link';
import type { TabAction } from '../state/link';
import { clearRange, stepRange } from '../state/range';
import { canTravel } from '../state/steps';
import {
  activate,
  activeTab,
  closeTab,
  cycleTabs,
  reloadTab,
  startup,
  togglePanel,
  travel,
  updateTab,
  useApp,
} from '../state/store';
import type { Direction, Tab } from '../state/tab';
import { reportError } from '../state/toasts';
import { isShortcut } from '../text/shortcut';
import { t } from '../text/text';
import type { PlainKey } from '../text/text';
import { hasOverlay, show, showText } from '../ui/overlays';
import { applyLayout } from '../workspace-file/apply-layout';
import { chooseAndOpenWorkspace, saveWorkspace } from '../workspace-file/files';
import { chooseShownZone } from '../workspace/TimeControls';
import { toggleChart, toggleSql } from '../workspace/Toolbar';

export interface Command {
  shortcut?: string;
  /** A second shortcut, which gives way to the grid and to fields of text where those use its keys. */
  otherShortcut?: string;
  needsTab?: boolean;
  /** For a command that only some tabs can run, or only at times. */
  appliesTo?(tab: Tab): boolean;
  /** For one of a group of choices. */
  isChosen?(): boolean;
  /** For a switch. */
  isOn?(): boolean;
  run(): unknown;
}

const onTab = (shortcut: string | undefined, run: (tab: Tab) => unknown): Command => ({
  shortcut,
  needsTab: true,
  run: () => run(activeTab()!),
});
const tabAction = (shortcut: string | undefined, action: TabAction): Command =>
  onTab(shortcut, (tab) => linkOf(tab).actions[action]?.());
/** An action that is listed only while its button is on screen. */
const offeredAction = (action: TabAction): Command => ({
  ...tabAction(undefined, action),
  appliesTo: (tab) => linkOf(tab).actions[action] !== undefined,
});
const travelCommand = (direction: Direction, shortcut: string, otherShortcut: string): Command => ({
  ...onTab(shortcut, (tab) => {
    linkOf(tab).endGesture?.();
    travel(tab.id, direction);
  }),
  otherShortcut,
  appliesTo: (tab) => canTravel(tab, direction),
});
const settingCommand = <Key extends 'theme' | 'language'>(key: Key, value: Settings[Key]): Command => ({
  isChosen: () => useApp.getState()[key] === value,
  run: () => useApp.setState({ [key]: value }),
});

function focusOrToggleSql(tab: Tab): void {
  const { editor } = linkOf(tab).actions;
  if (editor && !tab.panel && !document.activeElement?.closest('.sql')) editor();
  else toggleSql(tab);
}

function showQuality(tab: Tab): void {
  linkOf(tab).setState({ wantsQuality: true });
  updateTab(tab.id, { panel: 'summary' });
}

/** Stops what the user is looking at. */
function stopWork(tab: Tab): void {
  const { cancel, cancelSummary, cancelComparison } = linkOf(tab).actions;
  if (tab.panel === 'summary') cancelSummary?.();
  else if (tab.panel === 'comparison') cancelComparison?.();
  else cancel?.();
}

async function showPalette(): Promise<void> {
  const commands = Object.entries(COMMANDS)
    .filter(([id, command]) => id !== 'palette' && isEnabled(command))
    .map(([id, command]) => ({ ...command, id: id as PlainKey }));
  const run = await show(import('./Palette'), { commands, tab: activeTab() });
  await run?.();
}

const TABLE = {
  openFiles: { shortcut: 'Mod+O', run: () => chooseAndOpen('files') },
  openFolder: { shortcut: 'Mod+Shift+O', run: () => chooseAndOpen('folder') },
  openLocation: { shortcut: 'Mod+L', run: askAndOpen },
  connectServer: { shortcut: 'Mod+N', run: () => connect() },
  openSample: { run: openSample },
  openWorkspace: { run: () => chooseAndOpenWorkspace().catch(reportError) },
  saveWorkspace: onTab('Mod+S', () => saveWorkspace().catch(reportError)),
  applyLayout: onTab(undefined, (tab) => applyLayout(tab).catch(reportError)),
  forgetRecipes: { run: forgetAllRecipes },
  startPage: { shortcut: 'Mod+T', run: () => activate(undefined) },
  exportEllipsis: onTab('Mod+E', (tab) =>
    linkOf(tab).actions[tab.panel === 'summary' ? 'exportSummary' : 'export']?.(),
  ),
  reload: onTab('Mod+R', reloadTab),
  follow: { ...onTab('Mod+Shift+F', toggleFollow), isOn: () => Boolean(activeTab()?.follow) },
  closeTab: onTab('Mod+W', closeTab),
  nextTab: { shortcut: 'Ctrl+Tab', run: () => cycleTabs(1) },
  previousTab: { shortcut: 'Ctrl+Shift+Tab', run: () => cycleTabs(-1) },
  palette: { shortcut: 'Mod+K', run: showPalette },
  wideForm: tabAction('Mod+1', 'wide'),
  narrowForm: tabAction('Mod+2', 'narrow'),
  rowsForm: tabAction('Mod+3', 'rows'),
  toggleResampling: { ...tabAction('Mod+4', 'resample'), isOn: () => activeTab()?.selection.every !== undefined },
  resampleEvery: offeredAction('resampleEvery'),
  chooseAggregates: offeredAction('chooseAggregates'),
  chooseFill: offeredAction('chooseFill'),
  exportWorkbook: offeredAction('exportWorkbook'),
  toggleChart: onTab('Mod+B', toggleChart),
  measureCommand: onTab(undefined, (tab) => openTool(tab, 'measure')),
  histogramCommand: onTab(undefined, (tab) => openTool(tab, 'histogram')),
  scatterCommand: onTab(undefined, (tab) => openTool(tab, 'scatter')),
  spectrumCommand: onTab(undefined, (tab) => openTool(tab, 'spectrum')),
  findEvents: onTab(undefined, (tab) => openTool(tab, 'events')),
  nextEvent: { ...offeredAction('nextEvent'), shortcut: 'F8' },
  previousEvent: { ...offeredAction('previousEvent'), shortcut: 'Shift+F8' },
  sqlBox: onTab('Mod+J', focusOrToggleSql),
  inspector: onTab('Mod+Shift+I', (tab) => togglePanel(tab, 'inspector')),
  summaryCommand: onTab('Mod+Shift+S', (tab) => togglePanel(tab, 'summary')),
  summaryQualityCommand: onTab(undefined, showQuality),
  nextFlaggedCommand: { ...tabAction(undefined, 'nextFlagged'), appliesTo: (tab) => tab.panel === 'summary' },
  compareWith: tabAction('Mod+Shift+D', 'compare'),
  showComparison: {
    ...onTab(undefined, (tab) => updateTab(tab.id, { panel: 'comparison' })),
    appliesTo: (tab) => linkOf(tab).getState().comparison !== undefined,
  },
  checkSource: onTab(undefined, startCheck),
  showInContext: offeredAction('showInContext'),
  filterByValues: offeredAction('filterByValues'),
  selectColumn: offeredAction('selectColumn'),
  newFormula: tabAction(undefined, 'newFormula'),
  searchSeries: tabAction('Mod+F', 'search'),
  tickAllCommand: tabAction(undefined, 'tickAll'),
  tickNoneCommand: tabAction(undefined, 'tickNone'),
  onlyMatches: offeredAction('onlyMatches'),
  chartMatches: offeredAction('chartMatches'),
  chartNextMatches: offeredAction('chartNextMatches'),
  chartPreviousMatches: offeredAction('chartPreviousMatches'),
  goToRows: onTab('Mod+D', (tab) => (tab.chartTools?.open ? closeTool(tab) : linkOf(tab).actions.grid?.())),
  goToTimeEllipsis: tabAction('Mod+G', 'goToTime'),
  goBack: travelCommand('back', 'Mod+[', 'Alt+ArrowLeft'),
  goForward: travelCommand('forward', 'Mod+]', 'Alt+ArrowRight'),
  chooseRange: tabAction('Mod+Shift+G', 'chooseRange'),
  earlierRange: onTab('Alt+PageUp', (tab) => stepRange(tab, -1)),
  laterRange: onTab('Alt+PageDown', (tab) => stepRange(tab, 1)),
  clearRange: onTab(undefined, clearRange),
  chooseZone: { ...onTab(undefined, chooseShownZone), appliesTo: (tab) => !linkOf(tab).times?.clock.isElapsed },
  runQuery: tabAction('Mod+Enter', 'run'),
  stopQuery: onTab('Mod+.', stopWork),
  ...(Object.fromEntries(CHART_ACTIONS.map((id) => [id, offeredAction(id)])) as Record<ChartAction, Command>),
  themeSystem: settingCommand('theme', 'system'),
  themeLight: settingCommand('theme', 'light'),
  themeDark: settingCommand('theme', 'dark'),
  languageSystem: settingCommand('language', 'system'),
  languageEnglish: settingCommand('language', 'en'),
  languageChinese: settingCommand('language', 'zh'),
  about: {
    run: () => showText(t('about'), `Tidescope ${startup.version}\n${t('tagline')}\nApache License 2.0`),
  },
} satisfies Partial<Record<PlainKey, Command>>;

export type CommandId = keyof typeof TABLE;
export const COMMANDS: Record<CommandId, Command> = TABLE;

export function isEnabled({ needsTab, appliesTo }: Command): boolean {
  const tab = activeTab();
  return tab ? (appliesTo?.(tab) ?? true) : !needsTab;
}

/** `id` is a command's, or `recent 3` for an entry of the recent list. */
export function runCommand(id: string): void {
  if (hasOverlay()) return;
  const command = COMMANDS[id as CommandId] as Command | undefined;
  if (!command) openSource(useApp.getState().recent[Number(id.split(' ')[1])]);
  else if (isEnabled(command)) void command.run();
}

/** The grid moves a column with Alt and an arrow, and a Mac moves through text by words. */
const usesAltArrows = ({ target }: KeyboardEvent): boolean =>
  target instanceof Element && target.closest(isMac ? '.grid, input, .sql-editor' : '.grid') !== null;

/** The two buttons at the side of a mouse. */
export function runMouseButton(event: MouseEvent): void {
  if (event.button !== 3 && event.button !== 4) return;
  event.preventDefault();
  runCommand(event.button === 3 ? 'goBack' : 'goForward');
}

export function runShortcut(event: KeyboardEvent): void {
  const isPressed = ({ shortcut, otherShortcut }: Command): boolean =>
    [shortcut, !usesAltArrows(event) && otherShortcut].some((keys) => keys && isShortcut(event, keys));
  const [id] = Object.entries(COMMANDS).find(([, command]) => isPressed(command)) ?? [];
  if (!id) return;
  event.preventDefault();
  event.stopPropagation();
  runCommand(id);
}
