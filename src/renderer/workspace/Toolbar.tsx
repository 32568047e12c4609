import { ChartLine, Download, LocateFixed, Sigma, SlidersHorizontal, SquareTerminal } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import { WORKBOOK_FORMAT } from '../../core/model/catalog';
import type { TargetFormat } from '../../core/model/export';
import { kindNamed } from '../../core/model/kinds';
import type { SourceInfo } from '../../core/model/protocol';
import type { SelectionForm } from '../../core/model/selection';
import { parseTime } from '../../core/model/time-text';

import { isWholeServer } from '../export/all-databases';
import { askInterval, NO_RESAMPLING, toggleResampling } from '../resample/actions';
import { ResampleBar } from '../resample/ResampleBar';
import { linkOf } from '../state/link';
import { appliedRefinement } from '../state/refinement';
import { showTable, updateSelection, updateTab } from '../state/store';
import { isRefined } from '../state/tab';
import type { Tab } from '../state/tab';
import { useAction } from '../state/use-action';
import { formatShortTime, splitNames } from '../text/format';
import { t } from '../text/text';
import { plainOptions, Segments, Select, Tool } from '../ui/controls';
import { show, showMenu } from '../ui/overlays';
import { TimeControls } from './TimeControls';
import type { TabRows } from './use-rows-of-tab';

export const toggleSql = (tab: Tab): void => updateTab(tab.id, { sqlOpen: !tab.sqlOpen, panel: undefined });
export const toggleChart = (tab: Tab): void =>
  updateTab(
    tab.id,
    tab.charted?.length === 0 ? { charted: undefined, chartHidden: false } : { chartHidden: !tab.chartHidden },
  );

async function askUnfold(tab: Tab): Promise<void> {
  const text = await show(import('../ui/PromptDialog'), {
    title: t('unfoldTitle'),
    label: t('levelNames'),
    hint: t('unfoldHint'),
    action: t('apply'),
    initial: tab.selection.unfold?.join(', '),
  });
  if (text !== undefined) updateSelection(tab, { form: 'narrow', allColumns: undefined, unfold: splitNames(text) });
}

export function Toolbar({ tab, source, rows }: { tab: Tab; source: SourceInfo; rows: TabRows }): ReactNode {
  const link = linkOf(tab);
  const { selection, sql } = tab;
  const info = rows.shown?.info;
  // The switch reshapes a result that has a form. Otherwise it sets the form of the selection, which a query reads.
  const resultForm = sql && (sql.reshape ?? info?.form);
  const form =
    resultForm ?? (sql && kindNamed(source.kind).ownSql ? undefined : (selection.form ?? rows.selection?.form));
  const offersRows = source.hasRows && !resultForm;
  const table = selection.table ?? rows.selection?.table;
  // A whole server has both models, and lists its tables only by their full names.
  const ofServer = source.remote && table !== undefined ? Object.keys(source.fullTableNames ?? {}) : [];
  const tables = [...new Set([...source.tables, ...ofServer, ...(table ? [table] : [])])];
  const hasTree =
    source.models.some((model) => model !== 'table') && (source.remote ? ofServer : source.tables).length > 0;

  function setForm(chosen: SelectionForm): void {
    if (sql && resultForm)
      updateTab(tab.id, {
        sql: { ...sql, reshape: chosen },
        chartedColumns: undefined,
      });
    else
      updateSelection(tab, {
        form: chosen,
        unfold: undefined,
        allColumns: undefined,
        ...(chosen === 'rows' && NO_RESAMPLING),
      });
  }
  const moreForms = (event: MouseEvent): void =>
    showMenu(event, [
      { label: t('unfold'), checked: Boolean(selection.unfold), run: () => void askUnfold(tab) },
      {
        label: t('allColumns'),
        checked: Boolean(selection.allColumns),
        run: () =>
          updateSelection(tab, { form: 'wide', unfold: undefined, allColumns: !selection.allColumns || undefined }),
      },
      'separator',
      {
        label: t('rawTimes'),
        checked: Boolean(tab.rawTimes),
        run: () => updateTab(tab.id, { rawTimes: !tab.rawTimes }),
      },
    ]);

  async function goToTime(): Promise<void> {
    const clock = info!.clock;
    const now = link.getState().gridRange?.from;
    const read = (typed: string): bigint => parseTime(typed, clock, 'up');
    const text = await show(import('../ui/PromptDialog'), {
      title: t('goToTime'),
      label: t('time'),
      hint: clock.isElapsed ? t('durationHint') : t('timeHint', { zone: clock.zone }),
      action: t('go'),
      initial: now === undefined ? '' : formatShortTime(now, clock),
      check: read,
    });
    if (text) link.setState({ goTo: { time: read(text), select: true, focus: true }, gridTime: read(text) });
  }
  const canLocate = info?.timeColumn !== undefined;
  // An export has the filters and order that the grid has. Which those are is known once the grid is up to date.
  const exported = { ...tab, ...appliedRefinement(tab, rows.unrefined) };
  // An export does not need the rows to have been counted.
  const hasFailed = rows.error && (rows.isQuery || rows.error.code !== 'cancelled');
  const hasRows = info && !rows.isOfFirstFiles && !hasFailed && !sql?.confirmed && !(rows.stale && isRefined(tab));
  const exportAs = (format?: TargetFormat): void =>
    void show(import('../export/ExportDialog'), { tab: exported, source, info: hasRows ? info : undefined, format });
  const exportRows = hasRows || isWholeServer(tab.source) ? () => exportAs() : undefined;
  const exportWorkbook = hasRows ? () => exportAs(WORKBOOK_FORMAT) : undefined;
  const { every } = selection;
  // A server's own SQL does not read the selection.
  const readsSelection = !(sql && kindNamed(source.kind).ownSql);
  const canResample =
    every !== undefined || (readsSelection && rows.selection?.fields.some(({ role }) => role === 'time'));
  useAction(link, 'resample', canResample ? () => toggleResampling(tab) : undefined);
  useAction(link, 'resampleEvery', canResample ? () => void askInterval(tab) : undefined);
  useAction(link, 'exportWorkbook', exportWorkbook);
  useAction(link, 'goToTime', canLocate ? () => void goToTime() : undefined);
  useAction(link, 'export', exportRows);
  useAction(link, 'rows', offersRows ? () => setForm('rows') : undefined);
  useAction(link, 'wide', form && (() => setForm('wide')));
  useAction(link, 'narrow', form && (() => setForm('narrow')));

  return (
    <>
      <div className="toolbar">
        <div className="row tight">
          <Segments<SelectionForm | undefined>
            label={t('form')}
            value={form}
            disabled={!form}
            options={[
              ...(offersRows ? [['rows', t('asSaved')] as const] : []),
              ['wide', t('wide')],
              ['narrow', t('narrow')],
            ]}
            onChange={(chosen) => setForm(chosen!)}
          />
          <Tool
            icon={SlidersHorizontal}
            label={t('moreForms')}
            className={selection.unfold || selection.allColumns ? 'on' : ''}
            onClick={moreForms}
          />
          <Tool
            icon={Sigma}
            label={t('resample')}
            className="resample"
            spelled
            pressed={every !== undefined}
            disabled={!canResample}
            onClick={() => toggleResampling(tab)}
          />
        </div>
        {tables.length > (hasTree || !table ? 0 : 1) && (
          <Select<string | undefined>
            label={t('table')}
            value={table}
            options={[
              ...(hasTree || !table ? [[undefined, hasTree ? t('treeModel') : '–'] as const] : []),
              ...plainOptions(tables),
            ]}
            onChange={(chosen) => showTable(tab, chosen)}
          />
        )}
        <TimeControls tab={tab} source={source} info={rows.selection} />
        <div className="row tight end">
          <Tool icon={LocateFixed} label={t('goToTime')} disabled={!canLocate} onClick={() => void goToTime()} />
          <Tool
            icon={ChartLine}
            label={t('chart')}
            spelled
            className="shrinks"
            pressed={!tab.chartHidden && tab.charted?.length !== 0}
            onClick={() => toggleChart(tab)}
          />
          <Tool
            icon={SquareTerminal}
            label="SQL"
            spelled
            pressed={Boolean(tab.sqlOpen)}
            onClick={() => toggleSql(tab)}
          />
          <Tool
            icon={Download}
            label={t('export')}
            spelled
            className="shrinks"
            disabled={!exportRows}
            onClick={exportRows}
          />
        </div>
      </div>
      {every !== undefined && <ResampleBar tab={tab} every={every} exportWorkbook={exportWorkbook} />}
    </>
  );
}
