import { useMemo, useRef, useState } from 'react';
import type { ReactNode } from 'react';
import type { SourceInfo } from '../../core/model/protocol';
import type { View } from '../../core/model/selection';
import type { SeriesSummary, SummaryReport } from '../../core/model/summary';
import { linkOf } from '../state/link';
import type { Tab } from '../state/tab';
import { useAction } from '../state/use-action';
import { joinParts } from '../text/format';
import { t } from '../text/text';
import { FIRST_CELL, ListGrid } from '../ui/ListGrid';
import type { ListColumn } from '../ui/ListGrid';
import { RetryMessage } from '../ui/panels';
import { isPlainTable } from '../workspace/charted';
import { measureColumns, PICTURE_COLUMN_PX, summaryColumns } from './columns';
import { flagOf } from './flags';
import { nextSort, sortSummaries } from './order';
import { Sparkline } from './pictures';
import { useSparklines } from './use-sparklines';
import { waysFrom } from './ways';

interface Props {
  tab: Tab;
  source: SourceInfo;
  /** What the report was made of, with the order to show it in. */
  view: View;
  report: SummaryReport;
  /** The words for what it covers. */
  scope: string;
  onSort(sort: View['sort']): void;
}

export function SummaryList({ tab, source, view, report, scope, onSort }: Props): ReactNode {
  const { sort, summary } = view;
  const frame = useRef<HTMLDivElement>(null);
  const [cursor, setCursor] = useState(FIRST_CELL);
  const [inSight, setInSight] = useState<SeriesSummary[]>([]);
  const items = useMemo(() => sortSummaries(report.series, sort), [report, sort]);
  const flagged = useMemo(() => [...items.keys()].filter((row) => flagOf(items[row], report)), [items, report]);
  // Charting a plain table would fetch all of it a second time.
  const hasSparklines = !isPlainTable(source);
  const drawn = hasSparklines && tab.panel === 'summary' ? inSight : [];
  const sparklines = useSparklines(view, report.range, drawn, !source.remote && !source.hasRows);

  // The widths take a pass over all the series, which scrolling must not repeat.
  const widths = useMemo(() => measureColumns(report), [report]);
  const [name, ...figures] = summaryColumns(
    report,
    summary === 'quality',
    widths,
    waysFrom(tab.id, view, report.clock.unit),
  );
  const trend: ListColumn<SeriesSummary> = {
    name: 'trend',
    label: t('summaryTrend'),
    widthPx: PICTURE_COLUMN_PX,
    cellOf(series) {
      const path = sparklines.pathOf(series);
      return { content: path ? <Sparkline path={path} /> : undefined };
    },
  };
  function goToFlagged(): void {
    setCursor({ row: flagged.find((row) => row > cursor.row) ?? flagged[0], column: 0 });
    frame.current!.querySelector<HTMLElement>('[role=grid]')!.focus();
  }
  useAction(linkOf(tab), 'nextFlagged', tab.panel === 'summary' && flagged.length > 0 ? goToFlagged : undefined);
  return (
    <div ref={frame} className="rows">
      <div className="row scope-bar">
        <span className="grow selectable" role="status">
          {joinParts(t('seriesCount', { n: items.length }), scope)}
        </span>
        {flagged.length > 0 && (
          <button className="link" onClick={goToFlagged}>
            {t('nextFlagged', { n: flagged.length })}
          </button>
        )}
      </div>
      {sparklines.error && <RetryMessage error={sparklines.error} retry={sparklines.retry} />}
      <ListGrid
        label={t('summary')}
        items={items}
        columns={hasSparklines ? [name, trend, ...figures] : [name, ...figures]}
        cursor={cursor}
        onCursor={setCursor}
        sort={sort}
        onSort={(column) => {
          onSort(nextSort(sort, column));
          frame.current!.querySelector('[role=grid]')!.scrollTop = 0;
        }}
        onShown={setInSight}
      />
    </div>
  );
}
