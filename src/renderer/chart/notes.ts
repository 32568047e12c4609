// What a legend says of a line, on screen and in a picture.
import type { ChartSeries } from '../../core/model/chart';
import { formatCount, t } from '../text/text';
import type { Axis } from './axis';
import type { PlannedLine } from './lines';
import { describeShift } from './shift-text';
import { meanText, scaleText } from './trace';

export interface Note {
  text: string;
  /** Set where the line is not all there, or not where it was recorded. */
  isWarning?: boolean;
}

export function notesOf({ line, setup, series }: PlannedLine & { series: ChartSeries }, axis: Axis): Note[] {
  const { isLog, min = -Infinity, max = Infinity } = axis.setup;
  const [lowest, highest] = [Number(series.summary.min), Number(series.summary.max)];
  const scale = scaleText(axis.scale);
  const limits = axis.kind === 'line' ? (setup.limits ?? []) : [];
  const notes: (Note | false | undefined)[] = [
    line.shift && { text: describeShift(line.shift), isWarning: true },
    axis.isOnRight && { text: t('onRightAxis') },
    scale !== '' && { text: t('axis') + scale },
    isLog && (lowest <= 0 ? { text: t('logHidesValues'), isWarning: true } : { text: t('onLogAxis') }),
    (lowest < min || highest > max) && { text: t('valuesCutOff'), isWarning: true },
    limits.length > 0 && { text: t('limitsAre', { n: limits.length, values: limits.join(', ') }) },
  ];
  return notes.filter((note) => note !== false && note !== undefined);
}

/** The figures of a series over the visible range. Only the mean is rounded. */
export function figuresOf({ summary }: ChartSeries): { name: string; text: string; exact?: number }[] {
  const { count, nonFinite, min, max, mean } = summary;
  const figures = [
    { name: t('count'), text: formatCount(count) },
    { name: t('notFinite'), text: nonFinite ? formatCount(nonFinite) : undefined },
    { name: t('minimum'), text: min },
    { name: t('maximum'), text: max },
    { name: t('mean'), text: meanText(summary), exact: mean },
  ];
  return figures.flatMap(({ text, ...figure }) => (text === undefined ? [] : { ...figure, text }));
}
