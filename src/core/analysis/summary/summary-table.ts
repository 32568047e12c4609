// A summary as a table, which can be printed, sorted and exported like any other.
import { summaryMessages as say } from '../../model/messages/summary';
import { lengthOf, pathOfSeries } from '../../model/summary';
import type { SeriesSummary, SummaryReport } from '../../model/summary';
import { tableOfColumns } from '../../model/table';
import type { PlainColumn, Table } from '../../model/table';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { MAX_DECIMAL_DIGITS } from '../../model/types';
import { normalDigits } from '../diff/same-values';

type Column = PlainColumn<SeriesSummary>;

const PLAIN_DECIMAL = /^-?(\d+)(?:\.(\d+))?$/;

const fitsDouble = (text: string): boolean => normalDigits(String(Number(text))) === normalDigits(text);

/** The digits after the point of a DECIMAL that holds all these numbers, if there is one. */
function commonScale(texts: readonly string[]): number | undefined {
  const parts = texts.map((text) => PLAIN_DECIMAL.exec(text));
  if (parts.includes(null)) return undefined;
  const [whole, scale] = [1, 2].map((at) => parts.reduce((most, part) => Math.max(most, part![at]?.length ?? 0), 0));
  return whole + scale <= MAX_DECIMAL_DIGITS ? scale : undefined;
}

/** The extremes of all series share two columns. Those are DOUBLE, unless that would round one of them. */
function extremeColumns(series: readonly SeriesSummary[], task: Task): Column[] {
  const sides = ['min', 'max'] as const;
  const textsOf = (summary: SeriesSummary): string[] => sides.flatMap((side) => summary[side]?.text ?? []);
  const rounded = series.find((summary) => !textsOf(summary).every(fitsDouble));
  const scale = rounded && commonScale(series.flatMap(textsOf));
  if (rounded && scale === undefined)
    task.notify(createNotice('warning', 'precision', say.extremesRounded({ series: pathOfSeries(rounded) })));
  function cellOf(text: string): string | number {
    if (scale === undefined) return Number(text);
    const [whole, fraction = ''] = text.split('.');
    return scale === 0 ? whole : `${whole}.${fraction.padEnd(scale, '0')}`;
  }
  return sides.map((name) => ({
    field: scale === undefined ? { name, type: 'DOUBLE' } : { name, type: 'DECIMAL', scale },
    valueOf: (summary) => summary[name] && cellOf(summary[name].text),
  }));
}

const QUALITY_COLUMNS: Column[] = [
  { field: { name: 'step', type: 'DOUBLE' }, valueOf: ({ quality }) => quality!.step },
  { field: { name: 'gaps', type: 'INT64' }, valueOf: ({ quality }) => quality!.gaps },
  { field: { name: 'longest_gap', type: 'INT64' }, valueOf: ({ quality }) => lengthOf(quality!.longestGap) },
  { field: { name: 'longest_flat', type: 'INT64' }, valueOf: ({ quality }) => lengthOf(quality!.longestFlat) },
];

export function summaryTable({ series, clock }: SummaryReport, hasQuality: boolean, task: Task): Table {
  const columns: Column[] = [
    { field: { name: 'series', type: 'STRING' }, valueOf: pathOfSeries },
    { field: { name: 'type', type: 'STRING' }, valueOf: ({ type }) => type },
    { field: { name: 'count', type: 'INT64' }, valueOf: ({ count }) => count },
    ...extremeColumns(series, task),
    { field: { name: 'mean', type: 'DOUBLE' }, valueOf: ({ mean }) => mean },
    { field: { name: 'from', type: 'TIMESTAMP' }, valueOf: ({ range }) => range?.from },
    { field: { name: 'to', type: 'TIMESTAMP' }, valueOf: ({ range }) => range?.to },
  ];
  return tableOfColumns([...columns, ...(hasQuality ? QUALITY_COLUMNS : [])], series, clock);
}
