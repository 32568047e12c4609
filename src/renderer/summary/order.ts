// Sorts a summary in the page. An export is sorted by the engine, and the two must agree: absent values come last, NaN
// is above every number, and equal values keep the stored order.
import type { View } from '../../core/model/selection';
import { lengthOf, pathOfSeries } from '../../core/model/summary';
import type { SeriesSummary } from '../../core/model/summary';

type Key = string | number | bigint;

/** An integer stays exact, since those beyond 2^53 may be one double. */
function numberKey(text: string | undefined): Key | undefined {
  if (text === undefined) return undefined;
  return /^-?\d+$/.test(text) ? BigInt(text) : Number(text);
}

/** By the names of the exported columns. */
export const SORT_KEYS: Record<string, (series: SeriesSummary) => Key | undefined> = {
  series: pathOfSeries,
  type: ({ type }) => type,
  count: ({ count }) => count,
  min: ({ min }) => numberKey(min?.text),
  max: ({ max }) => numberKey(max?.text),
  mean: ({ mean }) => mean,
  from: ({ range }) => range?.from,
  to: ({ range }) => range?.to,
  step: ({ quality }) => quality?.step,
  gaps: ({ quality }) => quality?.gaps,
  longest_gap: ({ quality }) => lengthOf(quality?.longestGap),
  longest_flat: ({ quality }) => lengthOf(quality?.longestFlat),
};

const compareKeys = (a: Key, b: Key): number =>
  Number(Number.isNaN(a)) - Number(Number.isNaN(b)) || Number(a > b) - Number(a < b);

export function sortSummaries(series: readonly SeriesSummary[], sort: View['sort']): readonly SeriesSummary[] {
  if (!sort) return series;
  const direction = sort.descending ? -1 : 1;
  return series
    .map((summary) => ({ summary, key: SORT_KEYS[sort.column](summary) }))
    .sort(({ key: a }, { key: b }) =>
      a === undefined || b === undefined
        ? Number(a === undefined) - Number(b === undefined)
        : direction * compareKeys(a, b),
    )
    .map(({ summary }) => summary);
}

/** A header goes from ascending to descending, and then back to the stored order. */
export function nextSort(sort: View['sort'], column: string): View['sort'] {
  if (sort?.column !== column) return { column, descending: false };
  return sort.descending ? undefined : { column, descending: true };
}
