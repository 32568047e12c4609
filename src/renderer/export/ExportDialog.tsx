import { useState } from 'react';
import type { ReactNode } from 'react';
import { formatAddress, withDefaults } from '../../core/model/address';
import { FIRST_EXPORT_FORMAT } from '../../core/model/catalog';
import type { TargetFormat, TargetRef } from '../../core/model/export';
import { isServer, kindNamed, serverAt, WRITABLE_FORMATS, WRITABLE_SERVERS } from '../../core/model/kinds';
import type { ViewInfo } from '../../core/model/protocol';
import { desktop } from '../desktop';
import { takePassword } from '../sources/passwords';
import { RunOn } from '../sql/RunOn';
import { linkOf } from '../state/link';
import { startup, useApp } from '../state/store';
import { narrowToZoom, stemOf, viewOf } from '../state/tab';
import type { Tab } from '../state/tab';
import { formatRange, joinParts } from '../text/format';
import { t } from '../text/text';
import { wordError } from '../text/word';
import { CheckField, Message, Segments } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import { FormatOptions } from './FormatOptions';
import { startExport } from './jobs';
import { formatOf, initialOptions, locationFor, optionsToRemember, targetOf } from './target';
import { TargetField } from './TargetField';

interface Choices {
  format: TargetFormat;
  draft: TargetRef;
}

const FORMAT_CHOICES = [...new Set([kindNamed(FIRST_EXPORT_FORMAT), ...WRITABLE_FORMATS, ...WRITABLE_SERVERS])].map(
  ({ kind, name }) => [kind as TargetFormat, name] as const,
);

/** Each tab's last choices, so that a refused export is corrected rather than filled in again. */
const lastChoices = new Map<number, Choices>();

function firstLocation(tab: Tab, format: TargetFormat): string {
  const kind = kindNamed(format);
  if (isServer(kind)) return formatAddress(withDefaults({ scheme: kind.scheme, host: '127.0.0.1', path: '' }));
  const separator = startup.home.includes('\\') ? '\\' : '/';
  return `${startup.home}${separator}${stemOf(tab.source)}-export.${kind.extensions[0]}`;
}

function firstChoices(tab: Tab): Choices {
  const location = firstLocation(tab, FIRST_EXPORT_FORMAT);
  return {
    format: FIRST_EXPORT_FORMAT,
    draft: { ...initialOptions(useApp.getState().exportOptions), location, spark: tab.sql?.spark },
  };
}

/** A file keeps its name from one format to another. To or from a server, the place starts anew. */
function withFormat(tab: Tab, { format, draft }: Choices, chosen: TargetFormat): Choices {
  const staysFile = !isServer(kindNamed(chosen)) && !isServer(kindNamed(format));
  const place = staysFile
    ? { location: locationFor(draft.location, chosen) }
    : { location: firstLocation(tab, chosen), connection: undefined };
  return { format: chosen, draft: { ...draft, ...place, partitions: undefined } };
}

export default function ExportDialog({ tab, info, close }: Closable & { tab: Tab; info: ViewInfo }): ReactNode {
  const [choices, setChoices] = useState(() => lastChoices.get(tab.id) ?? firstChoices(tab));
  const { format, draft } = choices;
  const zoom = tab.chartHidden ? undefined : linkOf(tab).getState().zoom;
  const [onlyZoom, setOnlyZoom] = useState(true);
  const [problem, setProblem] = useState<string>();

  function change(changes: Partial<TargetRef>): void {
    const next = { ...draft, ...changes };
    if ('partitions' in changes) next.location = locationFor(next.location, format, next.partitions);
    setChoices({ format: formatOf(next.location) ?? format, draft: next });
  }
  async function run(): Promise<void> {
    const kind = kindNamed(format);
    if (isServer(kind) && serverAt(draft.location) !== kind)
      return setProblem(t('notServerAddress', { example: firstLocation(tab, format) }));
    const typed = await takePassword(draft.location.trim(), { isTarget: true });
    const settled = { ...draft, location: await desktop.call('resolveLocation', typed) };
    lastChoices.set(tab.id, { format, draft: settled });
    useApp.setState({ exportOptions: optionsToRemember(settled) });
    const view = viewOf(tab);
    close();
    await startExport(
      { ...view, ...(zoom && onlyZoom && narrowToZoom(view, info.fields, zoom)) },
      targetOf(format, settled),
      { tabId: tab.id, clock: info.clock },
    );
  }

  const action = {
    label: t('export'),
    run: () => void run().catch((error) => setProblem(wordError(error))),
    disabled: !draft.location.trim(),
  };
  const what = joinParts(
    t(tab.sql ? 'queryResult' : 'tickedSeries'),
    info.form && t(info.form === 'rows' ? 'asSaved' : info.form),
    t('columnCount', { n: info.fields.length }),
    tab.columns?.hidden?.length && t('hiddenAreExported'),
    tab.filters?.length && t('filtered'),
  );
  return (
    <Dialog title={t('export')} close={close} widthPx={580} action={action}>
      <p className="muted">{what}</p>
      <Segments
        label={t('format')}
        value={format}
        options={FORMAT_CHOICES}
        onChange={(chosen) => setChoices(withFormat(tab, choices, chosen))}
      />
      <TargetField format={format} location={draft.location} change={change} />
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
