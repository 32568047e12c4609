// The signs of a dead or stuck sensor.
import type { SeriesSummary, SummaryReport } from '../../core/model/summary';
import type { TimeRange } from '../../core/model/time';

/** A silence or a flat stretch is flagged if it takes this share of the time, and lasts this many of the series' steps. */
const LEAST_SHARE = 0.05;
const LEAST_STEPS = 10;

export type Flag = { kind: 'flagEmpty' | 'flagConstant' } | { kind: 'flagSilent' | 'flagFlat'; length: bigint };

const ticksOf = ({ from, to }: TimeRange): number => Number(to - from);

export function flagOf(series: SeriesSummary, report: SummaryReport): Flag | undefined {
  const { count, range, type, min, max, quality } = series;
  if (!range || !report.range) return { kind: 'flagEmpty' };
  const step = quality?.step ?? ticksOf(range) / Math.max(1, count - 1);
  const longestUsual = Math.max(LEAST_SHARE * ticksOf(report.range), LEAST_STEPS * step);
  const silence = report.range.to - range.to;
  if (silence > longestUsual) return { kind: 'flagSilent', length: silence };
  if (count > LEAST_STEPS && min && min.text === max?.text) return { kind: 'flagConstant' };
  // States, counters and texts stand still as a matter of course.
  const flat = type === 'FLOAT' || type === 'DOUBLE' ? quality?.longestFlat : undefined;
  return flat && ticksOf(flat) > longestUsual ? { kind: 'flagFlat', length: flat.to - flat.from } : undefined;
}
