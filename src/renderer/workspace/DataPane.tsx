import { ListChecks } from 'lucide-react';
import { lazy, Suspense, useEffect, useEffectEvent, useRef, useState } from 'react';
import type { ReactNode } from 'react';
import { usesFormulas } from '../../core/model/formulas';
import type { SourceInfo } from '../../core/model/protocol';
import { isResampled } from '../../core/model/resampling';
import type { ChartProps } from '../chart/ChartPane';
import { useFreshDamage } from '../damage/losses';
import { OverwriteNotice } from '../damage/OverwriteNotice';
import { askPassword } from '../sources/passwords';
import { linkOf } from '../state/link';
import { markChangingRun } from '../state/steps';
import { adjustTab, showSelection, updateSelection, updateTab } from '../state/store';
import { titleOf } from '../state/tab';
import type { Tab } from '../state/tab';
import { useAction } from '../state/use-action';
import { useStoredZoom } from '../state/use-stored-zoom';
import { t } from '../text/text';

import { confirm } from '../ui/overlays';
import { Failure, RetryMessage, Waiting } from '../ui/panels';
import { clamp } from '../ui/pointer';
import { Splitter } from '../ui/Splitter';
import { useSize } from '../ui/use-size';
import { chartedColumns, chartedSeries, isPlainTable } from './charted';
import { Chips } from './Chips';
import { leavesSeriesOut } from './first-device';
import { Notices } from './Notices';
import { Toolbar } from './Toolbar';
import type { TabRows } from './use-rows-of-tab';

const Grid = lazy(() => import('../grid/Grid'));
const ChartPane = lazy(() => import('../chart/ChartPane'));
const SqlBox = lazy(() => import('../sql/SqlBox'));

const MIN_CHART_PX = 130;
const MIN_GRID_PX = 110;

function Rows({ tab, rows }: { tab: Tab; rows: TabRows }): ReactNode {
  const { shown, error } = rows;
  if (rows.nothingTicked)
    return (
      <div className="placeholder">
        <ListChecks />
        <p>{t('nothingTicked')}</p>
      </div>
    );
  // The first rows of a query that failed are not shown, since they could be taken for its whole answer.
  if (error && (rows.isQuery || !shown))
    return (
      <Failure error={error} retry={rows.retry}>
        {rows.isQuery && (
          <button
            className="button"
            onClick={() =>
              tab.sql ? showSelection(tab.id) : updateTab(tab.id, { filters: undefined, sort: undefined })
            }
          >
            {t('backToData')}
          </button>
        )}
        {!rows.isQuery && tab.selection.unfold && (
          <button className="button" onClick={() => updateSelection(tab, { unfold: undefined })}>
            {t('stopUnfolding')}
          </button>
        )}
      </Failure>
    );
  if (!shown)
    return (
      <Waiting
        label={t(rows.isQuery || rows.isOfFirstFiles ? rows.activity : 'loading')}
        progress={rows.progress}
        cancel={rows.cancel}
      />
    );
  if (shown.info.fields.length === 0)
    return (
      <p className="placeholder" role="status">
        {t(tab.sql ? 'statementDone' : 'noSeries')}
      </p>
    );
  return (
    <div className={`rows ${rows.stale ? 'stale' : ''}`}>
      {error && <RetryMessage error={error} retry={rows.retry} whenCancelled={t('countStopped')} />}
      <Suspense>
        <Grid
          key={shown.key}
          tab={tab}
          view={shown.view}
          info={shown.info}
          count={rows.count}
          onNearEnd={rows.fetchBeyond}
        />
      </Suspense>
    </div>
  );
}

/** The chart shows the columns of a result, or else the series of the selection. The grid's form and order do not change it. */
function chartOf(tab: Tab, source: SourceInfo, rows: TabRows): Omit<ChartProps, 'tab'> | undefined {
  if (tab.sql && rows.error) return undefined;
  const info = tab.sql ? rows.shown?.info : rows.selection;
  if (!info || tab.chartHidden) return undefined;
  const byColumn = Boolean(tab.sql) || isPlainTable(source);
  const ids = byColumn ? chartedColumns(tab, info) : chartedSeries(tab, info);
  if ((byColumn ? info.chartable : ids).length === 0 && !tab.guests) return undefined;
  const { form, unfold, allColumns, ...formless } = tab.selection;
  // A resampled chart is drawn from the grid's own result, which is then worked out only once.
  const isComputed = byColumn || isResampled(tab.selection);
  const atHand = (!isComputed && !usesFormulas(tab.selection) && rows.reading?.firstFiles) || tab.source;
  const view = { source: atHand, selection: isComputed ? tab.selection : formless, sql: tab.sql };
  return {
    view,
    info,
    ids,
    byColumn,
    isStored: !isComputed && !source.remote && !source.hasRows,
    choose: (chosen) => updateTab(tab.id, { [byColumn ? 'chartedColumns' : 'charted']: chosen }),
  };
}

/** Asks the user to confirm a statement that may change data, and for a password that only a query needs. */
function useQuestions(tab: Tab, { error, retry }: TabRows): void {
  const answer = useEffectEvent(async () => {
    const { sql, source } = tab;
    if (error?.code === 'login' && (await askPassword(error.data, [sql?.spark, ...source.locations]))) retry();
    if (error?.code !== 'confirm' || !sql) return;
    adjustTab(tab.id, markChangingRun(tab));
    const agreed = await confirm(
      t('confirmStatementTitle'),
      t('confirmStatement', { name: titleOf(source) }),
      t('run'),
      sql.text,
    );
    if (agreed) adjustTab(tab.id, { sql: { ...sql, confirmed: true } });
    else showSelection(tab.id);
  });
  useEffect(() => void answer(), [error]);
}

export function DataPane({ tab, source, rows }: { tab: Tab; source: SourceInfo; rows: TabRows }): ReactNode {
  const body = useRef<HTMLDivElement>(null);
  const { height } = useSize(body);
  const [chosenPx, setChosenPx] = useState<number>();
  const chart = chartOf(tab, source, rows);
  const lanes = (chart?.ids.length ?? 0) + (tab.chartSetup?.added?.length ?? 0);
  const maxPx = Math.max(MIN_CHART_PX, height - MIN_GRID_PX);
  const chartPx = Math.round(
    clamp(chosenPx ?? Math.min(height * (lanes > 3 ? 0.62 : 0.54), 150 + 76 * lanes), MIN_CHART_PX, maxPx),
  );
  const cancel = rows.isQuery && rows.running ? rows.cancel : undefined;
  useAction(linkOf(tab), 'cancel', rows.running ? rows.cancel : undefined);
  useQuestions(tab, rows);
  useStoredZoom(tab);
  useFreshDamage(tab);

  return (
    <>
      <Toolbar tab={tab} source={source} rows={rows} />
      <Notices tab={tab} source={source} isOfFirstFiles={rows.isOfFirstFiles} />
      <OverwriteNotice tab={tab} source={source} hasRows={rows.count.exact} />
      {tab.sqlOpen && (
        <Suspense fallback={<div className="sql" />}>
          <SqlBox
            tab={tab}
            source={source}
            fields={rows.selection?.fields ?? []}
            error={tab.sql && rows.error}
            cancel={cancel}
          />
        </Suspense>
      )}
      <Chips
        tab={tab}
        isOfSomeSeries={leavesSeriesOut(tab, source)}
        columns={rows.nothingTicked ? { fields: [], clock: source.clock } : rows.unrefined}
      />
      <div ref={body} className="pane-body">
        {chart && (
          <>
            <div className="chart-frame" style={{ height: chartPx }}>
              <Suspense>
                <ChartPane key={tab.sql?.run} tab={tab} {...chart} />
              </Suspense>
            </div>
            <Splitter
              label={t('chartHeight')}
              orientation="horizontal"
              min={MIN_CHART_PX}
              max={maxPx}
              value={chartPx}
              onChange={setChosenPx}
            />
          </>
        )}
        <Rows tab={tab} rows={rows} />
      </div>
    </>
  );
}
