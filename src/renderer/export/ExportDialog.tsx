import { useState } from 'react';
import type { ReactNode } from 'react';
import { parseAddress } from '../../core/model/address';
import { messageOf } from '../../core/model/errors';
import type { TargetFormat, TargetRef } from '../../core/model/export';
import type { ViewInfo } from '../../core/model/protocol';

import { desktop } from '../desktop';
import { takePassword } from '../sources/passwords';
import { RunOn } from '../sql/RunOn';
import { linkOf } from '../state/link';
import { startup } from '../state/store';
import { baseName, narrowedTo, stemOf, viewOf } from '../state/tab';
import type { Tab } from '../state/tab';
import { formatRange, joinParts } from '../text/format';
import { t } from '../text/text';
import { CheckField, Message, Segments, TextField } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import { show } from '../ui/overlays';
import type { Closable } from '../ui/overlays';
import { FormatOptions } from './FormatOptions';
import { startExport } from './jobs';
import { FORMAT_NAMES, formatOf, renamed, targetOf } from './target';

/** Each tab's last choices, so that a refused export is corrected rather than filled in again. */
const lastChoices = new Map<number, { format: TargetFormat; draft: TargetRef }>();

function firstLocation(tab: Tab, format: TargetFormat): string {
  if (format === 'iotdb') return 'iotdb://root@127.0.0.1:6667';
  return `${startup.home}${startup.home.includes('\\') ? '\\' : '/'}${stemOf(tab.source)}-export.${format}`;
}

export default function ExportDialog({ tab, info, close }: Closable & { tab: Tab; info: ViewInfo }): ReactNode {
  const [{ format, draft }, setChoices] = useState(
    lastChoices.get(tab.id) ?? {
      format: 'csv' as const,
      draft: {
        location: firstLocation(tab, 'csv'),
        dialect: 'excel',
        timeFormat: 'raw',
        spark: tab.sql?.spark,
      } as TargetRef,
    },
  );
  const zoom = tab.chartHidden ? undefined : linkOf(tab).getState().zoom;
  const [onlyZoom, setOnlyZoom] = useState(true);
  const [problem, setProblem] = useState<string>();

  function change(changes: Partial<TargetRef>): void {
    const next = { ...draft, ...changes };
    if ('partitions' in changes) next.location = renamed(next.location, format, next.partitions);
    setChoices({ format: formatOf(next.location) ?? format, draft: next });
  }
  function setFormat(chosen: TargetFormat): void {
    const sameKind = (chosen === 'iotdb') === (format === 'iotdb');
    const place = sameKind
      ? { location: renamed(draft.location, chosen) }
      : { location: firstLocation(tab, chosen), connection: undefined };
    setChoices({ format: chosen, draft: { ...draft, ...place, partitions: undefined } });
  }
  async function browse(): Promise<void> {
    const suggestion = draft.location.includes('://') ? baseName(draft.location) : draft.location;
    const location = await desktop.call('chooseToSave', suggestion, [
      { name: FORMAT_NAMES[format], extensions: [format] },
    ]);
    if (location) change({ location, connection: undefined });
  }
  async function chooseServer(): Promise<void> {
    const server = await show(import('../sources/ConnectionDialog'), {
      kinds: format === 'iotdb' ? ['iotdb'] : ['hdfs', 'webhdfs'],
    });
    if (!server) return;
    const { connection } = server;
    const location =
      format === 'iotdb'
        ? server.location
        : await show(import('../sources/FolderDialog'), {
            start: server.location,
            connection,
            saveAs: baseName(draft.location),
          });
    if (location) change({ location, connection });
  }
  async function run(): Promise<void> {
    if (format === 'iotdb' && parseAddress(draft.location)?.scheme !== 'iotdb') return setProblem(t('notIotdbAddress'));
    const settled = {
      ...draft,
      location: await desktop.call('resolveLocation', await takePassword(draft.location.trim())),
    };
    lastChoices.set(tab.id, { format, draft: settled });
    const view = viewOf(tab);
    close();
    await startExport(
      { ...view, ...(zoom && onlyZoom && narrowedTo(view, info.fields, zoom)) },
      targetOf(format, settled),
    );
  }

  const action = {
    label: t('export'),
    run: () => void run().catch((error) => setProblem(messageOf(error))),
    disabled: !draft.location.trim(),
  };
  const what = joinParts(
    t(tab.sql ? 'queryResult' : 'tickedSeries'),
    info.form && t(info.form),
    t('columnCount', { n: info.fields.length }),
    tab.filters?.length && t('filtered'),
  );
  return (
    <Dialog title={t('export')} close={close} widthPx={580} action={action}>
      <p className="muted">{what}</p>
      <Segments
        label={t('format')}
        value={format}
        options={Object.entries(FORMAT_NAMES) as [TargetFormat, string][]}
        onChange={setFormat}
      />
      <TextField label={t('target')} value={draft.location} onChange={(location) => change({ location })} autoFocus>
        {format !== 'iotdb' && (
          <button type="button" className="button" onClick={() => void browse()}>
            {t('browse')}
          </button>
        )}
        <button type="button" className="button" onClick={() => void chooseServer()}>
          {format === 'iotdb' ? t('serverEllipsis') : 'HDFS…'}
        </button>
      </TextField>
      {zoom && (
        <CheckField
          label={t('onlyZoom', { range: formatRange(zoom, info.clock) })}
          checked={onlyZoom}
          onChange={setOnlyZoom}
        />
      )}
      <div className="fields">
        <FormatOptions format={format} draft={draft} change={change} />
        <RunOn labelled value={draft.spark} onChange={(spark) => change({ spark })} />
      </div>
      {problem && <Message level="error">{problem}</Message>}
    </Dialog>
  );
}
