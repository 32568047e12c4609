// How the window names an interval, the aggregates and a fill.
import { readInterval } from '../../core/model/resampling';
import type { Aggregate, Fill, Selection } from '../../core/model/selection';
import { t } from '../text/text';

const UNIT_TEXTS = {
  ms: 'intervalMilliseconds',
  s: 'intervalSeconds',
  m: 'intervalMinutes',
  h: 'intervalHours',
  d: 'intervalDays',
  w: 'intervalWeeks',
  mo: 'intervalMonths',
} as const;

const AGGREGATE_TEXTS = {
  mean: 'aggregateMean',
  min: 'aggregateMin',
  max: 'aggregateMax',
  first: 'aggregateFirst',
  last: 'aggregateLast',
  sum: 'aggregateSum',
  count: 'aggregateCount',
  weighted: 'aggregateWeighted',
} as const;

const FILL_TEXTS = { null: 'fillNull', previous: 'fillPrevious', linear: 'fillLinear' } as const;

export function intervalText(every: string): string {
  const interval = readInterval(every);
  return interval ? t(UNIT_TEXTS[interval.unit], { n: interval.count }) : every;
}

export const aggregatesText = (aggregates: readonly Aggregate[] = []): string =>
  aggregates.map((aggregate) => t(AGGREGATE_TEXTS[aggregate])).join(t('aggregateJoint')) || t('aggregateDefault');

export const fillText = (fill: Fill | undefined): string => t(fill ? FILL_TEXTS[fill] : 'fillNone');

/** One phrase for wherever resampled numbers are shown or exported. Undefined if the selection is not resampled. */
export function resamplingText({ every, aggregates, fill }: Selection): string | undefined {
  if (every === undefined) return undefined;
  const text = t('resampledTo', { interval: intervalText(every), aggregates: aggregatesText(aggregates) });
  return fill ? `${text} · ${fillText(fill)}` : text;
}
