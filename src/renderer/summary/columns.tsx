// The columns of a summary, and where their cells lead.
import { pathOfSeries } from '../../core/model/summary';
import type { Extreme, SeriesSummary, SummaryReport } from '../../core/model/summary';
import type { TimeRange } from '../../core/model/time';
import { pathCell, widthOfFigures, widthOfTimes } from '../analysis/cells';
import { meanText } from '../chart/trace';
import { formatRange, formatShortTime } from '../text/format';
import { formatCount, t } from '../text/text';
import { formatTimeLength } from '../text/time-length';
import type { ListCell, ListColumn } from '../ui/ListGrid';
import { flagOf } from './flags';
import { SORT_KEYS } from './order';
import { PICTURE_PX, Strip } from './pictures';

type Column = ListColumn<SeriesSummary>;

export const PICTURE_COLUMN_PX = PICTURE_PX + 18;

export interface Ways {
  /** `span` is what the chart is to cover. */
  toTime(series: SeriesSummary, time: bigint, span?: TimeRange): void;
  toExtreme(series: SeriesSummary, extreme: Extreme): void;
}

const plainCell = (content: string | undefined): ListCell => ({ content });

const meanOf = ({ count, min, max, mean }: SeriesSummary): string | undefined =>
  meanText({ count, nonFinite: 0, min: min?.text, max: max?.text, mean });

function nameCell(series: SeriesSummary, report: SummaryReport): ListCell {
  const flag = flagOf(series, report);
  if (!flag) return pathCell(pathOfSeries(series));
  const text =
    'length' in flag ? t(flag.kind, { length: formatTimeLength(flag.length, report.clock.unit) }) : t(flag.kind);
  return pathCell(pathOfSeries(series), <span className="flag">{text}</span>);
}

function qualityColumns({ clock }: SummaryReport, ways: Ways): Column[] {
  function stretchCell(series: SeriesSummary, stretch: TimeRange | undefined): ListCell | undefined {
    if (!stretch || stretch.from === stretch.to) return undefined;
    const { from, to } = stretch;
    const margin = (to - from) / 4n;
    return {
      content: formatTimeLength(to - from, clock.unit),
      tooltip: `${formatRange(stretch, clock)}\n${t('goThere')}`,
      open: () => ways.toTime(series, from, { from: from - margin, to: to + margin }),
    };
  }
  return [
    {
      name: 'strip',
      label: t('summaryStrip'),
      widthPx: PICTURE_COLUMN_PX,
      cellOf: ({ quality }) => ({ content: <Strip cells={quality!.strip} /> }),
    },
    {
      name: 'step',
      label: t('summaryStep'),
      widthPx: 100,
      isNumber: true,
      cellOf: ({ quality }) =>
        quality!.step === undefined ? undefined : plainCell(formatTimeLength(quality!.step, clock.unit)),
    },
    {
      name: 'gaps',
      label: t('summaryGaps'),
      widthPx: 76,
      isNumber: true,
      cellOf: ({ quality }) => plainCell(formatCount(quality!.gaps)),
    },
    {
      name: 'longest_gap',
      label: t('summaryLongestGap'),
      widthPx: 112,
      isNumber: true,
      cellOf: (series) => stretchCell(series, series.quality!.longestGap),
    },
    {
      name: 'longest_flat',
      label: t('summaryLongestFlat'),
      widthPx: 112,
      isNumber: true,
      cellOf: (series) => stretchCell(series, series.quality!.longestFlat),
    },
  ];
}

type Widths = Record<'count' | 'min' | 'max' | 'mean' | 'from' | 'to', number>;

export function measureColumns({ series: all, clock }: SummaryReport): Widths {
  const mostPoints = all.reduce((most, { count }) => Math.max(most, count), 0);
  const ofExtremes = (side: 'min' | 'max'): number =>
    widthOfFigures(
      all.map((series) => series[side]?.text),
      74,
    );
  const ofEnds = (end: 'from' | 'to'): number =>
    widthOfTimes(
      all.map(({ range }) => range?.[end]),
      clock,
    );
  return {
    count: widthOfFigures([formatCount(mostPoints)], 74),
    min: ofExtremes('min'),
    max: ofExtremes('max'),
    mean: widthOfFigures(all.map(meanOf), 74),
    from: ofEnds('from'),
    to: ofEnds('to'),
  };
}

function figureColumns({ clock }: SummaryReport, widths: Widths, ways: Ways): Column[] {
  const extremeColumn = (name: 'min' | 'max', label: string): Column => ({
    name,
    label,
    widthPx: widths[name],
    isNumber: true,
    cellOf(series) {
      const extreme = series[name];
      return extreme && { content: extreme.text, tooltip: t('goThere'), open: () => ways.toExtreme(series, extreme) };
    },
  });
  const endColumn = (name: 'from' | 'to', label: string): Column => ({
    name,
    label,
    widthPx: widths[name],
    cellOf(series) {
      const time = series.range?.[name];
      if (time === undefined) return undefined;
      return { content: formatShortTime(time, clock), tooltip: t('goThere'), open: () => ways.toTime(series, time) };
    },
  });
  return [
    {
      name: 'count',
      label: t('points'),
      widthPx: widths.count,
      isNumber: true,
      cellOf: ({ count }) => plainCell(formatCount(count)),
    },
    extremeColumn('min', t('summaryMin')),
    extremeColumn('max', t('summaryMax')),
    {
      name: 'mean',
      label: t('summaryMean'),
      widthPx: widths.mean,
      isNumber: true,
      cellOf: (series) => plainCell(meanOf(series)),
    },
    endColumn('from', t('summaryFirst')),
    endColumn('to', t('summaryLast')),
    { name: 'type', label: t('type'), widthPx: 92, cellOf: ({ type }) => plainCell(type) },
  ];
}

/** Quality was asked for, so it comes first, where no scrolling is needed to see it. */
export function summaryColumns(report: SummaryReport, hasQuality: boolean, widths: Widths, ways: Ways): Column[] {
  const columns: Column[] = [
    { name: 'series', label: t('series'), widthPx: 300, grows: true, cellOf: (series) => nameCell(series, report) },
    ...(hasQuality ? qualityColumns(report, ways) : []),
    ...figureColumns(report, widths, ways),
  ];
  return columns.map((column) => ({ ...column, isSortable: column.name in SORT_KEYS }));
}
