import path from 'node:path';
import { DEFAULT_SETTINGS } from '../core/model/desktop';
import type { Settings } from '../core/model/desktop';
import { isRecord, StoredFile } from './stored-file';

type Check = (value: unknown) => boolean;

const text: Check = (value) => typeof value === 'string';
const number: Check = Number.isFinite;
const oneOf =
  (...choices: unknown[]): Check =>
  (value) =>
    choices.includes(value);
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const shape =
  (checks: Record<string, Check>): Check =>
  (value) =>
    isRecord(value) && Object.entries(checks).every(([key, check]) => check(value[key]));

const source = shape({ locations: (value) => listOf(text)(value) && (value as string[]).length > 0 });
const tab = shape({
  source,
  selection: shape({ picks: optional(listOf(shape({ id: text }))), unfold: optional(listOf(text)) }),
  filters: optional(listOf(shape({ column: text }))),
  charted: optional(listOf(text)),
  sqlText: optional(text),
});
const isSettings = shape({
  theme: oneOf('system', 'light', 'dark'),
  language: oneOf('system', 'en', 'zh'),
  window: optional(shape({ x: number, y: number, width: number, height: number })),
  sidebarPx: number,
  tabs: listOf(tab),
  activeTab: number,
  recent: listOf(source),
  connections: listOf(shape({ name: text, location: text })),
  history: listOf(text),
});

export const loadSettings = (folder: string): StoredFile<Settings> =>
  new StoredFile(path.join(folder, 'settings.json'), DEFAULT_SETTINGS, isSettings);
