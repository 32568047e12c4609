// The settings file: what makes one fit to open, and what must not be in it.
import { existsSync } from 'node:fs';
import path from 'node:path';
import * as v from 'valibot';
import { chartToolsSchema } from '../core/model/chart-tools-schema';
import { DEFAULT_SETTINGS } from '../core/model/desktop';
import type { SavedConnection, SavedTab, Settings } from '../core/model/desktop';
import { messageOf } from '../core/model/errors';
import { redactLocation } from '../core/model/passwords';
import { optionalRawRange, optionalShift, optionalText, optionalTexts } from '../core/model/schema';
import { AGGREGATES, FILLS } from '../core/model/selection';
import type { SourceRef } from '../core/model/selection';
import { withSources } from '../core/model/workspace';
import { chartSetupSchema } from './chart-setup-schema';
import { StoredFile } from './stored-file';

// Only what the page itself relies on is checked here. The engine checks the rest of a source and a selection when it
// is asked about them, so that one odd option costs an error in one tab and not all the settings.
const number = v.pipe(v.number(), v.finite());
const anything = v.optional(v.unknown());
const source = v.object({ locations: v.pipe(v.array(v.string()), v.nonEmpty()) });
const columns = v.object({
  widths: v.optional(v.record(v.string(), number)),
  order: optionalTexts,
  hidden: optionalTexts,
  pinned: optionalTexts,
});
const filters = v.optional(
  v.array(v.object({ column: v.string(), values: v.optional(v.array(v.nullable(v.string()))) })),
);
export const savedTabSchema = v.object({
  source,
  selection: v.object({
    picks: v.optional(v.array(v.object({ id: v.string(), search: optionalText }))),
    unfold: optionalTexts,
    every: optionalText,
    aggregates: v.optional(v.array(v.picklist(AGGREGATES))),
    fill: v.optional(v.picklist(FILLS)),
  }),
  filters,
  sort: anything,
  relativeRange: v.optional(v.object({ from: optionalText, to: optionalText })),
  zoom: optionalRawRange,
  lastResult: v.optional(v.object({ text: v.string(), filters })),
  columns: v.optional(columns),
  charted: optionalTexts,
  sqlText: optionalText,
  chartLayout: anything,
  chartSetup: v.optional(chartSetupSchema),
  guests: v.optional(v.array(v.object({ id: number, source, selection: v.object({}), shift: optionalShift }))),
  chartHidden: anything,
  chartTools: v.optional(chartToolsSchema),
  rawTimes: anything,
  sqlOpen: anything,
  follow: anything,
} satisfies Record<keyof SavedTab, v.GenericSchema>);
const recipe = v.object({
  kind: v.string(),
  headerLine: optionalText,
  columns: v.array(v.string()),
  origin: v.string(),
  choices: v.object({}),
});
const settingsSchema = v.object({
  theme: v.picklist(['system', 'light', 'dark']),
  language: v.picklist(['system', 'en', 'zh']),
  window: v.optional(v.object({ x: number, y: number, width: number, height: number })),
  sidebarPx: number,
  tabs: v.array(savedTabSchema),
  activeTab: number,
  recent: v.array(source),
  connections: v.array(v.object({ name: v.string(), location: v.string() })),
  history: v.array(v.string()),
  exportOptions: v.optional(v.record(v.string(), v.union([v.string(), number]))),
  recipes: v.optional(v.array(recipe)),
} satisfies Record<keyof Settings, v.GenericSchema>);

/** This stops compiling if the page could save settings that the schema would refuse at the next start. */
const defaults = DEFAULT_SETTINGS satisfies v.InferOutput<typeof settingsSchema>;

const redact = (location: string): string => redactLocation(location, existsSync);

/** A path that looks like an address with a password is left alone if it `exists`. */
export const redactSource = (ref: SourceRef, exists: (path: string) => boolean = existsSync): SourceRef => ({
  ...ref,
  locations: ref.locations.map((location) => redactLocation(location, exists)),
});

/** A connection that was given no name is called by its address. */
function redactConnection(saved: SavedConnection): SavedConnection {
  const name = saved.name.includes('://') ? redact(saved.name) : saved.name;
  return { ...saved, name, location: redact(saved.location) };
}

/** The same settings, without any password in a location. */
export function redactSettings(settings: Partial<Settings>): Partial<Settings> {
  const { tabs, recent, connections } = settings;
  return {
    ...settings,
    ...(tabs && { tabs: tabs.map((saved) => withSources(saved, redactSource)) }),
    ...(recent && { recent: recent.map((ref) => redactSource(ref)) }),
    ...(connections && { connections: connections.map(redactConnection) }),
  };
}

/** A file that holds a password is written anew at once, without it. */
export function loadSettings(folder: string): StoredFile<Settings> {
  const settings = new StoredFile(path.join(folder, 'settings.json'), defaults, settingsSchema);
  const before = JSON.stringify(settings.content);
  settings.update(redactSettings(settings.content));
  if (JSON.stringify(settings.content) !== before) saveSettings(settings);
  return settings;
}

/** The app goes on without saved settings if the disk refuses them. */
export function saveSettings(settings: StoredFile<Settings>): void {
  try {
    settings.save();
  } catch (error) {
    console.error(`The settings could not be saved: ${messageOf(error)}`);
  }
}
