// A row for each of a tab's series, in place of its rows.
import { CloudDownload, Download } from 'lucide-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import type { SourceInfo } from '../../core/model/protocol';
import type { View } from '../../core/model/selection';
import { Panel } from '../analysis/Panel';
import { PanelNotices } from '../analysis/PanelNotices';
import { describeScope, hasAllSeries, hasNoSeries, storedSelection } from '../analysis/scope';
import { DriftNotice } from '../follow/DriftNotice';
import { linkOf } from '../state/link';
import type { Tab } from '../state/tab';
import { useAction } from '../state/use-action';
import { joinParts } from '../text/format';
import { t } from '../text/text';
import { CheckField, Tool } from '../ui/controls';
import { show } from '../ui/overlays';
import { Failure, RetryMessage, Waiting, Working } from '../ui/panels';
import { SummaryList } from './SummaryList';
import { useSummary } from './use-summary';
import type { Summary } from './use-summary';

const QUALITY_COLUMNS = ['step', 'gaps', 'longest_gap', 'longest_flat'];

/** What stands in for the list. */
function NoList({ summary: { shown, fetch }, scope }: { summary: Summary; scope: string }): ReactNode {
  if (fetch)
    return (
      <div className="placeholder">
        <CloudDownload />
        <p>{t('fetchesAllPoints')}</p>
        <p>{scope}</p>
        <button className="button" onClick={fetch}>
          {t('summaryFetch')}
        </button>
      </div>
    );
  if (shown.error) return <Failure error={shown.error} retry={shown.retry} />;
  if (shown.reply) return <p className="placeholder">{t('summaryIsEmpty')}</p>;
  return <Waiting label={t('summarizing')} progress={shown.progress} cancel={shown.cancel} />;
}

export default function SummaryPanel({ tab, source }: { tab: Tab; source: SourceInfo }): ReactNode {
  const link = linkOf(tab);
  const wantsQuality = useStore(link, (state) => state.wantsQuality);
  const [ignoresTicks, setIgnoresTicks] = useState(false);
  const [chosenSort, setSort] = useState<View['sort']>();
  const ticked = storedSelection(tab.selection, source.remote);
  const selection = ignoresTicks ? { from: ticked.from, to: ticked.to, formulas: ticked.formulas } : ticked;
  const summary = useSummary(
    { source: tab.source, selection, summary: wantsQuality ? 'quality' : 'figures' },
    { isShown: tab.panel === 'summary', isRemote: source.remote },
  );
  const { shown, awaited } = summary;
  const report = shown.reply?.series.length ? shown.reply : undefined;
  const made = report && shown.answered!.view;
  const sort =
    made?.summary !== 'quality' && QUALITY_COLUMNS.includes(chosenSort?.column ?? '') ? undefined : chosenSort;
  const view = made && { ...made, sort };
  const scope = describeScope(made?.selection ?? selection, tab, source.clock);

  const description = report && joinParts(t('summaryOfSeries', { n: report.series.length }), scope);
  const exportSummary =
    view &&
    (() =>
      void show(import('../export/ExportDialog'), {
        tab,
        source,
        info: undefined,
        summary: { view, description: description! },
      }));
  useAction(link, 'exportSummary', exportSummary);
  useAction(link, 'cancelSummary', (awaited ?? shown).cancel);

  const tools = (
    <div className="row wide end">
      {!source.remote && !hasAllSeries(ticked) && (
        <CheckField role="switch" label={t('summaryOfAll')} checked={ignoresTicks} onChange={setIgnoresTicks} />
      )}
      <span className="row" title={t('qualityHint')}>
        <CheckField
          role="switch"
          label={t('quality')}
          checked={wantsQuality}
          onChange={(on) => link.setState({ wantsQuality: on })}
        />
      </span>
      <Tool icon={Download} label={t('export')} spelled disabled={!exportSummary} onClick={exportSummary} />
    </div>
  );
  return (
    <Panel tab={tab} name="summary" tools={tools}>
      <div className="notices">
        {tab.panel === 'summary' && <DriftNotice tab={tab} />}
        <PanelNotices notices={shown.notices} />
        {awaited?.loading && (
          <Working label={t('qualityReading')} progress={awaited.progress} cancel={awaited.cancel} />
        )}
        {awaited?.error && (
          <RetryMessage error={awaited.error} retry={awaited.retry} whenCancelled={t('qualityStopped')} />
        )}
      </div>
      {view && <SummaryList tab={tab} view={view} report={report} scope={scope} source={source} onSort={setSort} />}
      {!view && hasNoSeries(selection) && <p className="placeholder">{t('tickSeriesFirst')}</p>}
      {!view && !hasNoSeries(selection) && <NoList summary={summary} scope={scope} />}
    </Panel>
  );
}
