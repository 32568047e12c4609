// The buttons that apply a message's remedy to a tab.
import { serverAt } from '../../core/model/kinds';
import type { Message } from '../../core/model/message';
import type { SourceInfo } from '../../core/model/protocol';
import type { SourceRef } from '../../core/model/selection';
import { changeRemedies } from '../follow/remedies';
import { editImport, isFlatFile } from '../sources/open';
import { askPassword } from '../sources/passwords';
import { rememberRecipe } from '../sources/recipes';
import { chooseFrom, readingRemedies } from '../sources/remedies';
import { reloadTab, showTable, updateSelection, updateSource } from '../state/store';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { findRemedy } from '../text/word';
import type { RemedyAction } from '../ui/message-context';
import { show } from '../ui/overlays';

export async function logIn(tab: Tab, refusal: Message): Promise<void> {
  if (await askPassword(refusal, [tab.sql?.spark, ...tab.source.locations])) reloadTab(tab);
}

async function editConnection(tab: Tab): Promise<void> {
  const { locations, connection, timeColumn, deviceColumns } = tab.source;
  const initial = { name: '', location: locations[0], connection, timeColumn, deviceColumns };
  const edited = await show(import('../sources/ConnectionDialog'), { initial, servers: [serverAt(locations[0])!] });
  if (!edited) return;
  updateSource(tab, {
    locations: [edited.location],
    connection: edited.connection,
    timeColumn: edited.timeColumn,
    deviceColumns: edited.deviceColumns,
    revision: Date.now(),
    version: undefined,
  });
}

/** Changes how a tab's source is read. Seconds give the rows other raw times, which the old range does not fit. */
export function changeReading(tab: Tab, changes: Partial<SourceRef>): void {
  const source = { ...tab.source, ...changes };
  if (source.flat?.inSeconds !== tab.source.flat?.inSeconds) updateSelection(tab, { from: undefined, to: undefined });
  updateSource(tab, changes);
  if (isFlatFile(source)) rememberRecipe(source);
}

/** `source` is absent while the source cannot be opened. */
export function tabRemedies(message: Message, tab: Tab, source: SourceInfo | undefined): RemedyAction[] {
  const remedy = findRemedy(message);
  const { locations } = tab.source;
  const offerIf = (applies: unknown, label: string, run: () => unknown): RemedyAction[] =>
    applies ? [{ label, run: () => void run() }] : [];
  const isOneServer = locations.length === 1 && serverAt(locations[0]);
  switch (remedy) {
    case 'importSettings':
      if (isFlatFile(tab.source)) return offerIf(true, t('importSettings'), () => editImport(tab));
      // The form of a server with plain tables has the time and device columns.
      return offerIf(isOneServer, t('editConnection'), () => editConnection(tab));
    case 'connection':
      return offerIf(isOneServer, t('editConnection'), () => editConnection(tab));
    case 'password':
      return offerIf(true, t('enterPassword'), () => logIn(tab, message));
    case 'reload':
      return changeRemedies(tab);
    case 'clearRange':
      return offerIf(tab.selection.from ?? tab.selection.to, t('clearRange'), () =>
        updateSelection(tab, { from: undefined, to: undefined }),
      );
    case 'chooseTable':
      if (source?.tables.length) return [chooseFrom(t('chooseTable'), source.tables, (name) => showTable(tab, name))];
      return offerIf(tab.selection.table, t('treeModel'), () => showTable(tab, undefined));
    default:
      return readingRemedies(
        remedy,
        tab.source,
        (changes) => changeReading(tab, changes),
        source?.hasRows ?? isFlatFile(tab.source),
      );
  }
}
