// The ways to open a source in a tab.
import { OTHER_DATA_EXTENSIONS } from '../../core/model/catalog';
import type { SavedConnection } from '../../core/model/desktop';
import {
  ALL_FORMATS,
  dialogExtensions,
  flatKindOf,
  folderFormat,
  formatAt,
  readableExtensions,
  serverAt,
} from '../../core/model/kinds';
import type { Format } from '../../core/model/kinds';
import { splitPassword } from '../../core/model/passwords';
import type { SourceRef } from '../../core/model/selection';
import { withoutVersion } from '../../core/model/version';
import { isWorkspaceFile, WORKSPACE_EXTENSION } from '../../core/model/workspace';
import { desktop } from '../desktop';
import { ask } from '../engine/client';
import { keyOf } from '../state/key';
import { activate, addTab, sameLocations, startup, tabWithId, updateTab, useApp } from '../state/store';
import { isDatabase } from '../state/tab';
import type { Tab } from '../state/tab';
import { reportError } from '../state/toasts';
import { t } from '../text/text';
import { show } from '../ui/overlays';
import { openWorkspace } from '../workspace-file/files';
import { takePassword } from './passwords';

/** A file whose name does not tell has `flat` from the moment that its content has been judged. */
export const isFlatFile = ({ locations, flat }: SourceRef): boolean =>
  flat !== undefined || flatKindOf(locations[0]) !== undefined;

/** A file that cannot be looked into has no format here. Its tab will say why. */
async function findFormat(source: SourceRef): Promise<Format | undefined> {
  const named = formatAt(source.locations[0]);
  if (named || isDatabase(source)) return named;
  const { kind } = await ask('identify', { source }).catch(() => ({ kind: undefined }));
  return ALL_FORMATS.find((format) => format.kind === kind);
}

/** Shows the source's tab, if it has one. */
function showOpen(source: SourceRef): boolean {
  const tab = useApp.getState().tabs.find((other) => sameLocations(other.source, source));
  if (tab) activate(tab.id);
  return tab !== undefined;
}

export function openSource(source: SourceRef): void {
  // The file may have changed since an engine last had it open.
  if (!showOpen(source))
    addTab({ source: { ...source, seeksTime: true, revision: Date.now() }, selection: {}, fresh: {} });
}

/** Opens them as one table. A text file is previewed first. */
export async function openLocations(typed: string[], more: Partial<SourceRef> = {}): Promise<void> {
  try {
    const all = await Promise.all(typed.map((location) => takePassword(location)));
    for (const file of all.filter(isWorkspaceFile)) await openWorkspace(file);
    const locations = all.filter((location) => !isWorkspaceFile(location));
    if (locations.length === 0) return;
    const source = { ...more, locations, seeksTime: true };
    if (showOpen(source)) return;
    const format = await findFormat(source);
    if (format && !format.storesSeries && !isFlatFile(source)) source.flat = {};
    const settled = format?.previewed ? await show(import('./ImportDialog'), { source, isNew: true }) : source;
    if (settled) openSource(settled);
  } catch (error) {
    reportError(error);
  }
}

/** For the command line: files of series that are named together are one table, and anything else gets its own tab. */
export async function openEach(locations: string[]): Promise<void> {
  const together = locations.filter((location) => formatAt(location) === folderFormat);
  await openLocations(together);
  for (const location of locations) if (!together.includes(location)) await openLocations([location]);
}

export function chooseLocations(what: 'files' | 'folder'): Promise<string[]> {
  const filters = [
    {
      name: t('dataFiles'),
      extensions: [...dialogExtensions(ALL_FORMATS.flatMap(readableExtensions)), ...OTHER_DATA_EXTENSIONS],
    },
    { name: t('workspaceFiles'), extensions: [WORKSPACE_EXTENSION] },
    { name: t('allFiles'), extensions: ['*'] },
  ];
  return desktop.call('chooseToOpen', what, what === 'files' ? filters : []);
}

export const chooseAndOpen = async (what: 'files' | 'folder'): Promise<void> =>
  openLocations(await chooseLocations(what));

/** Makes a typed path absolute, and drops the quotes that "Copy as path" adds on Windows. */
export const resolveTyped = (text: string): Promise<string> =>
  desktop.call('resolveLocation', text.replace(/^"(.*)"$/, '$1'));

export async function askAndOpen(): Promise<void> {
  const text = await show(import('../ui/PromptDialog'), {
    title: t('openLocationTitle'),
    label: t('location'),
    hint: t('locationHint'),
    action: t('open'),
    check: splitPassword,
  });
  if (text) await openLocations([await resolveTyped(text)]);
}

export const openSample = (): void => openSource({ locations: [startup.sample] });

export async function openConnection({ name, location, ...options }: SavedConnection): Promise<void> {
  if (serverAt(location, 'cluster')) return;
  if (!serverAt(location, 'files')) return openSource({ ...options, locations: [location] });
  const chosen = await show(import('./FolderDialog'), { start: location, connection: options.connection });
  if (chosen) await openLocations([chosen], options);
}

export async function connect(initial?: SavedConnection): Promise<void> {
  const connection = await show(import('./ConnectionDialog'), { initial });
  if (connection) await openConnection(connection);
}

/** The import choices that decide which series a file has, and those that decide its raw times. */
const seriesKey = ({ device, deviceColumns, timeColumn, flat = {} }: SourceRef): string =>
  keyOf([device, deviceColumns, timeColumn, flat.sheet, flat.headerRow, flat.separator, flat.encoding]);
const timesKey = ({ timeColumn, timeUnit, timeZone, flat = {} }: SourceRef): string =>
  keyOf([timeColumn, timeUnit, timeZone, flat.sheet, flat.inSeconds, flat.timePattern, flat.dateOrder]);

/** The tab keeps all that still has a meaning under the new choices. */
export async function editImport({ id, source: before }: Tab): Promise<void> {
  // The preview shows the times as they were written.
  const chosen = await show(import('./ImportDialog'), { source: { ...withoutVersion(before), shownZone: undefined } });
  const tab = tabWithId(id);
  if (!chosen || !tab) return;
  const hasSameSeries = seriesKey(chosen) === seriesKey(before);
  const hasSameTimes = timesKey(chosen) === timesKey(before);
  const { form, from, to, formulas } = tab.selection;
  updateTab(id, {
    source: { ...chosen, shownZone: before.shownZone, revision: Date.now() },
    selection: {
      ...(hasSameSeries ? tab.selection : { form, from, to, formulas }),
      ...(!hasSameTimes && { from: undefined, to: undefined }),
    },
    sql: undefined,
    ...(!hasSameSeries && { charted: undefined }),
    ...(!hasSameTimes && { zoom: undefined }),
  });
}
