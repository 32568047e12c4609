// What the window's page and Electron's main process say to each other, and what they store.
import type { ChartSetup, Guest } from './chart-setup';
import type { Message } from './message';
import type { SavedChartTools } from './chart-tools';
import type { ColumnFilter, ConnectionOptions, Selection, SourceRef, View } from './selection';

export type EngineKind = 'browse' | 'jobs';

/**
 * How the user has arranged the grid's columns. A column's id is its name after a colon, so the arrangement holds in
 * every view of the tab that has that name.
 */
export interface SavedColumns {
  /** Pixels by id. */
  widths?: Record<string, number>;
  /** These columns trade places among themselves to stand in this order. The others stay where they are. */
  order?: string[];
  hidden?: string[];
  /** From left to right. */
  pinned?: string[];
  /** A first column of times is pinned unless this is set. */
  timeUnpinned?: boolean;
}

/** The filters and order of the grid's headers. Those whose column is not in the view wait until it is. */
export interface Refinement {
  filters?: ColumnFilter[];
  sort?: View['sort'];
}

/** The ends of a time range as text, such as `now-6h`. */
export interface RangeText {
  from?: string;
  to?: string;
}

export interface SavedTab extends Refinement {
  source: SourceRef;
  selection: Selection;
  /** The ends of the range that are relative. `selection` holds the times that they last came to. */
  relativeRange?: RangeText;
  /** The chart's range as raw integers. Absent when it shows everything. */
  zoom?: { from: string; to: string };
  /** The filters and order of the last result, which return if the same text is run again. */
  lastResult?: Refinement & { text: string };
  columns?: SavedColumns;
  /** Ids of the schema tree; the engine chooses when absent. */
  charted?: string[];
  chartLayout?: 'lanes' | 'overlay';
  chartSetup?: ChartSetup;
  guests?: Guest[];
  chartHidden?: boolean;
  chartTools?: SavedChartTools;
  rawTimes?: boolean;
  sqlOpen?: boolean;
  sqlText?: string;
  /** Keeps the tab up to date with its source. */
  follow?: boolean;
}

export interface SavedWorkspace {
  tabs: SavedTab[];
  activeTab: number;
}

export interface OpenedWorkspace extends SavedWorkspace {
  /** For each tab, the other machines that opening it would contact. */
  servers: string[][];
}

/** An error loses its data on the way from main to the page, so a failure is an answer. */
export type Outcome<Result> = { result: Result } | { problem: Message };

export interface SavedConnection {
  name: string;
  /** Never holds a password. */
  location: string;
  connection?: ConnectionOptions;
  timeColumn?: string;
  deviceColumns?: string[];
}

/** What the user has said about how a flat file is read. */
export type ImportChoices = Pick<
  SourceRef,
  'flat' | 'timeColumn' | 'timeUnit' | 'timeZone' | 'device' | 'deviceColumns'
>;

/** The choices that were made for a file, kept for the next one with the same header. */
export interface Recipe {
  /** The key of the file's format in the catalog. */
  kind: string;
  /** The start of the header's line in a text file, which rules out most recipes without trying them. */
  headerLine?: string;
  /** The names that the columns have under these choices. */
  columns: string[];
  /** The name of the file, to show. */
  origin: string;
  choices: ImportChoices;
}

export interface Settings {
  theme: 'system' | 'light' | 'dark';
  language: 'system' | 'en' | 'zh';
  window?: { x: number; y: number; width: number; height: number; maximized: boolean };
  sidebarPx: number;
  tabs: SavedTab[];
  activeTab: number;
  recent: SourceRef[];
  connections: SavedConnection[];
  history: string[];
  /** The last values of the export options that the catalog says are remembered. */
  exportOptions?: Record<string, string | number>;
  /** The newest first. */
  recipes?: Recipe[];
}

export const DEFAULT_SETTINGS: Settings = {
  theme: 'system',
  language: 'system',
  sidebarPx: 288,
  tabs: [],
  activeTab: 0,
  recent: [],
  connections: [],
  history: [],
};

/** `damaged`: the file was set aside under this name. `newer`: it is left alone, and nothing is saved. */
export type SettingsProblem = { kind: 'damaged' | 'newer'; file: string };

export interface Startup {
  settings: Settings;
  problem?: SettingsProblem;
  /** From the command line. */
  locations: string[];
  systemLanguage: string;
  version: string;
  sample: string;
  home: string;
}

export interface MenuEntry {
  label?: string;
  /** Sent back as a `command` event. */
  id?: string;
  role?: string;
  type?: 'separator' | 'radio' | 'checkbox';
  accelerator?: string;
  enabled?: boolean;
  checked?: boolean;
  submenu?: MenuEntry[];
}

export interface FileFilter {
  name: string;
  extensions: string[];
}

export interface DesktopCalls {
  start(): Startup;
  saveSettings(changes: Partial<Settings>): void;
  setMenu(menus: MenuEntry[]): void;
  /** Starts the engine if need be. The page then receives a message `{ engine: kind }` that carries the port. */
  connectEngine(kind: EngineKind): void;
  chooseToOpen(what: 'files' | 'folder', filters: FileFilter[]): string[];
  chooseToSave(suggestion: string, filters: FileFilter[]): string | undefined;
  /** Asks where, and writes there. */
  savePicture(suggestion: string, bytes: Uint8Array): void;
  /** Asks where, writes there, and gives the file's name. Nothing is given if the user cancels. */
  saveWorkspace(suggestion: string, filters: FileFilter[], workspace: SavedWorkspace): Outcome<string | undefined>;
  readWorkspace(file: string): Outcome<OpenedWorkspace>;
  /** Makes typed paths absolute. */
  resolveLocation(location: string): string;
  pathExists(file: string): boolean;
  showInFolder(file: string): void;
  copyPicture(png: Uint8Array): void;
  copyText(text: string): void;
  hasKeyStore(): boolean;
  /** Passwords only ever travel away from the page. `address` is a `secretAddress`. */
  setSecret(address: string, secret: string, remember: boolean): void;
  forgetSecret(address: string): void;
}

export type DesktopEvent =
  { kind: 'open'; locations: string[] } | { kind: 'command'; id: string } | { kind: 'engine-exit'; engine: EngineKind };

/** All that the preload script gives the page. */
export interface Desktop {
  call<Name extends keyof DesktopCalls>(
    name: Name,
    ...args: Parameters<DesktopCalls[Name]>
  ): Promise<ReturnType<DesktopCalls[Name]>>;
  listen(listener: (event: DesktopEvent) => void): void;
  /** The path of a dropped `File`. */
  pathOf(file: unknown): string;
}
