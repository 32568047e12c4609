// What can be done with all the matches of a search at once.
import { ChartLine, ChevronLeft, ChevronRight, ListChecks } from 'lucide-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { ROOT_ID } from '../../core/model/picks';
import { MAX_CHARTED } from '../chart/colors';
import { ask } from '../engine/client';
import { keyOf } from '../state/key';
import { linkOf } from '../state/link';
import type { Tab } from '../state/tab';
import { reportError } from '../state/toasts';
import { useAction } from '../state/use-action';
import { t } from '../text/text';
import { Tool } from '../ui/controls';
import type { Matches, Picker } from './picker';

interface Props {
  tab: Tab;
  picker: Picker;
  /** There is at least one. */
  matches: Matches;
}

/** Matches that were charted together. `start` is the position of the first among all the matches. */
interface Batch {
  start: number;
  ids: string[];
}

/** More matches than a chart holds are charted a batch at a time. */
export function MatchActions({ tab, picker, matches }: Props): ReactNode {
  const link = linkOf(tab);
  const { search, first, total } = matches;
  const [batches, setBatches] = useState<Batch[]>([]);
  // Going by what is charted keeps this true after Back, and after a series is taken off the chart.
  const shown = batches.find(({ ids }) => keyOf(ids) === keyOf(tab.charted));
  const end = shown ? shown.start + shown.ids.length : 0;

  /** A chart shows one table, so a batch is the matches in a row that have the same table. */
  async function chartBatch(offset: number, limit: number, side: 'first' | 'last'): Promise<void> {
    const { items } = await ask('children', {
      source: tab.source,
      parent: ROOT_ID,
      search,
      natural: true,
      offset,
      limit,
    });
    const nodes = items.filter(({ table }) => table === items.at(side === 'first' ? 0 : -1)!.table);
    if (nodes.length === 0) return;
    const batch = { start: offset + items.indexOf(nodes[0]), ids: nodes.map(({ id }) => id) };
    setBatches((known) => [batch, ...known.filter(({ start }) => start !== batch.start)]);
    picker.chartMatches(matches, nodes);
  }
  const chartFrom = (offset: number): void => void chartBatch(offset, MAX_CHARTED, 'first').catch(reportError);
  function chartBefore(position: number): void {
    const offset = Math.max(0, position - MAX_CHARTED);
    chartBatch(offset, position - offset, 'last').catch(reportError);
  }
  const showOnly = (): void => picker.showOnlyMatches(matches);
  const chart = picker.canChart(first[0]) ? () => chartFrom(first.indexOf(picker.leadingMatch(first))) : undefined;
  const previous = shown?.start ? () => chartBefore(shown.start) : undefined;
  const next = shown && end < total ? () => chartFrom(end) : undefined;
  useAction(link, 'onlyMatches', showOnly);
  useAction(link, 'chartMatches', chart);
  useAction(link, 'chartPreviousMatches', previous);
  useAction(link, 'chartNextMatches', next);

  return (
    <div className="match-actions">
      <div className="row tight">
        <button className="button grow" title={t('onlyMatches')} onClick={showOnly}>
          <ListChecks />
          {t('onlyThese')}
        </button>
        {chart && (
          <button className="button grow" title={t('chartMatches')} onClick={chart}>
            <ChartLine />
            {t('chartThese')}
          </button>
        )}
      </div>
      {shown && (previous ?? next) && (
        <div className="row joined">
          <span className="grow muted" role="status">
            {t('chartedMatches', { from: shown.start + 1, to: end, total, n: MAX_CHARTED })}
          </span>
          <Tool icon={ChevronLeft} label={t('chartPreviousMatches')} disabled={!previous} onClick={previous} />
          <Tool icon={ChevronRight} label={t('chartNextMatches')} disabled={!next} onClick={next} />
        </div>
      )}
    </div>
  );
}
