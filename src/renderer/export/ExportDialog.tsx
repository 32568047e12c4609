import { useState } from 'react';
import type { ReactNode } from 'react';
import { formatAddress, withDefaults } from '../../core/model/address';
import { FIRST_EXPORT_FORMAT } from '../../core/model/catalog';
import type { TargetFormat, TargetRef } from '../../core/model/export';
import { isServer, kindNamed, serverAt, WRITABLE_FORMATS, WRITABLE_SERVERS } from '../../core/model/kinds';
import type { SourceInfo, ViewInfo } from '../../core/model/protocol';
import type { View } from '../../core/model/selection';
import { desktop } from '../desktop';
import { resamplingText } from '../resample/wording';
import { takePassword } from '../sources/passwords';
import { RunOn } from '../sql/RunOn';
import { keyOf } from '../state/key';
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
import { leavesSeriesOut } from '../workspace/first-device';
import { targetForAll, useFormatsForAll } from './all-databases';
import { FormatOptions } from './FormatOptions';
import { startExport } from './jobs';
import { formatOf, initialOptions, locationFor, optionsToRemember, targetOf, withoutExtension } from './target';
import { TargetField } from './TargetField';

interface Choices {
  format: TargetFormat;
  draft: TargetRef;
}

const FORMAT_CHOICES = [...new Set([kindNamed(FIRST_EXPORT_FORMAT), ...WRITABLE_FORMATS, ...WRITABLE_SERVERS])].map(
  ({ kind, name }) => [kind as TargetFormat, name] as const,
);

/** A summary has no time of its own, and so cannot be stored as series. */
const SUMMARY_FORMATS = WRITABLE_FORMATS.filter(({ storesSeries }) => !storesSeries).map(
  ({ kind }) => kind as TargetFormat,
);

/** Each tab's last choices, so that a refused export is corrected rather than filled in again. */
const lastChoices = new Map<string, Choices>();

function firstLocation(tab: Tab, format: TargetFormat, suffix = 'export'): string {
  const kind = kindNamed(format);
  if (isServer(kind)) return formatAddress(withDefaults({ scheme: kind.scheme, host: '127.0.0.1', path: '' }));
  const separator = startup.home.includes('\\') ? '\\' : '/';
  return `${startup.home}${separator}${stemOf(tab.source)}-${suffix}.${kind.extensions[0]}`;
}

function firstChoices(tab: Tab, subject: 'export' | 'summary'): Choices {
  const location = firstLocation(tab, FIRST_EXPORT_FORMAT, subject);
  return {
    format: FIRST_EXPORT_FORMAT,
    draft: {
      ...initialOptions(useApp.getState().exportOptions),
      location,
      spark: subject === 'export' ? tab.sql?.spark : undefined,
    },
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

/** Switches between all databases, which go in a folder or to a server, and the rows on screen. */
function withAll(tab: Tab, choices: Choices, allDatabases: boolean, formats: TargetFormat[]): Choices {
  const { format, draft } =
    allDatabases && !formats.includes(choices.format) ? withFormat(tab, choices, formats[0]) : choices;
  const named = locationFor(draft.location, format, draft.partitions);
  return { format, draft: { ...draft, allDatabases, location: allDatabases ? withoutExtension(named) : named } };
}

function describeRows(tab: Tab, info: ViewInfo): string {
  return joinParts(
    t(tab.sql ? 'queryResult' : 'tickedSeries'),
    resamplingText(tab.selection),
    info.form && t(info.form === 'rows' ? 'asSaved' : info.form),
    t('columnCount', { n: info.fields.length }),
    tab.columns?.hidden?.length && t('hiddenAreExported'),
    tab.filters?.length && t('filtered'),
  );
}

interface Props extends Closable {
  tab: Tab;
  source: SourceInfo;
  /** Absent if a server's tab shows no rows. All its databases can still be exported. */
  info: ViewInfo | undefined;
  /** Is exported in place of the rows. */
  summary?: { view: View; description: string };
  /** The format to begin with, with its times as dates. Otherwise the form is as it was left. */
  format?: TargetFormat;
}

export default function ExportDialog({ tab, source, info, summary, format: asked, close }: Props): ReactNode {
  const subject = summary ? 'summary' : 'export';
  const choicesKey = `${subject} ${tab.id}`;
  const formatsForAll = useFormatsForAll(tab.source, source);
  const [choices, setChoices] = useState(() => {
    const last = lastChoices.get(choicesKey) ?? firstChoices(tab, subject);
    if (asked)
      return withFormat(tab, { ...last, draft: { ...last.draft, timeFormat: 'datetime', allDatabases: false } }, asked);
    return (info ?? summary) ? last : withAll(tab, last, true, formatsForAll);
  });
  const { format, draft } = choices;
  const shown = draft.allDatabases ? undefined : info;
  const isAll = !shown && !summary;
  const offers = (kind: TargetFormat): boolean =>
    Boolean(shown) || (summary ? SUMMARY_FORMATS : formatsForAll).includes(kind);
  const { zoom, brushed } = linkOf(tab).getState();
  const zoomText =
    zoom && shown && !tab.chartHidden ? t('onlyZoom', { range: formatRange(zoom, shown.clock) }) : undefined;
  // The chart also zooms to show a gap, a row or an event. Only a drag across it says that the user means this range.
  const [wantsOnlyZoom, setOnlyZoom] = useState(zoom !== undefined && keyOf(zoom) === keyOf(brushed));
  const onlyZoom = zoomText !== undefined && wantsOnlyZoom;
  const [problem, setProblem] = useState<string>();

  function change(changes: Partial<TargetRef>): void {
    const next = { ...draft, ...changes };
    if ('partitions' in changes) next.location = locationFor(next.location, format, next.partitions);
    const named = formatOf(next.location);
    setChoices({ format: named && offers(named) ? named : format, draft: next });
  }
  async function run(): Promise<void> {
    const kind = kindNamed(format);
    if (isServer(kind) && serverAt(draft.location) !== kind)
      return setProblem(t('notServerAddress', { example: firstLocation(tab, format) }));
    const typed = await takePassword(draft.location.trim(), { isTarget: true });
    const settled = { ...draft, location: await desktop.call('resolveLocation', typed) };
    lastChoices.set(choicesKey, { format, draft: settled });
    useApp.setState({ exportOptions: optionsToRemember(settled) });
    const view = viewOf(tab);
    close();
    const origin = { tabId: tab.id, clock: (shown ?? source).clock };
    if (summary) return startExport(summary.view, targetOf(format, settled), { ...origin, isSummary: true });
    if (!shown) return startExport({ source: tab.source, selection: {} }, targetForAll(format, settled), origin);
    const narrowed = zoom && onlyZoom && narrowToZoom(view, shown.fields, zoom);
    await startExport({ ...view, ...narrowed }, targetOf(format, settled), {
      ...origin,
      scope: joinParts(resamplingText(tab.selection), onlyZoom && zoomText),
    });
  }

  const action = {
    label: t('export'),
    run: () => void run().catch((error) => setProblem(wordError(error))),
    disabled: !draft.location.trim(),
  };
  return (
    <Dialog title={t('export')} close={close} widthPx={580} action={action}>
      <p className="muted">{shown ? describeRows(tab, shown) : (summary?.description ?? t('allDatabasesHint'))}</p>
      {shown && leavesSeriesOut(tab, source) && <Message level="warning">{t('exportsOnlyTicked')}</Message>}
      {!summary && formatsForAll.length > 0 && (
        <CheckField
          label={t('allDatabases')}
          checked={isAll}
          disabled={!info}
          onChange={(on) => setChoices(withAll(tab, choices, on, formatsForAll))}
        />
      )}
      <Segments
        label={t('format')}
        value={format}
        options={FORMAT_CHOICES.filter(([kind]) => offers(kind))}
        onChange={(chosen) => setChoices(withAll(tab, withFormat(tab, choices, chosen), isAll, formatsForAll))}
      />
      <TargetField format={format} location={draft.location} change={change} />
      {zoomText && <CheckField label={zoomText} checked={onlyZoom} onChange={setOnlyZoom} />}
      {onlyZoom && <Message level="warning">{t('rowsOutsideZoom')}</Message>}
      {!isAll && (
        <div className="fields">
          <FormatOptions format={format} draft={draft} change={change} />
          {shown && <RunOn labelled value={draft.spark} onChange={(spark) => change({ spark })} />}
        </div>
      )}
      {!isAll && !draft.spark && (
        <CheckField label={t('verifyExport')} checked={draft.verify} onChange={(verify) => change({ verify })} />
      )}
      {problem && <Message level="error">{problem}</Message>}
    </Dialog>
  );
}
