// The columns of the table of measurements.
import { SECONDS_PER } from '../../core/model/chart-tools';
import type { KnownValue, Measured, RateUnit } from '../../core/model/chart-tools';
import type { Clock, TimeRange } from '../../core/model/time';
import { formatShortTime, joinParts, nameWithUnit } from '../text/format';
import { formatCount, t } from '../text/text';
import { formatTimeLength } from '../text/time-length';
import type { Trace } from '../chart/scene';
import { figureText, percentText, REMARKABLE_SPACINGS, secondsOf } from './figures';
import type { FigureColumn } from './figure-table';

export interface MeasuredRow {
  trace: Trace;
  measured: Measured;
}

export const RATE_NAMES = { s: 'unitSecond', min: 'unitMinute', h: 'unitHour', d: 'unitDay' } as const;

function remarksOn(
  { count, nonFinite, coveredTicks, longestHoldTicks }: Measured,
  ticks: number,
  clock: Clock,
): string {
  const otherSpacing = Math.max(0, coveredTicks - longestHoldTicks) / Math.max(1, count - 1);
  const isLongHold = count > 2 && longestHoldTicks > REMARKABLE_SPACINGS * otherSpacing;
  return joinParts(
    coveredTicks < ticks * (1 - 1e-9) && t('coversShare', { share: percentText(coveredTicks / ticks) }),
    (isLongHold || (count === 0 && coveredTicks > 0)) &&
      t('spansSilence', { length: formatTimeLength(longestHoldTicks, clock.unit) }),
    nonFinite > 0 && t('notFiniteLeftOut', { n: nonFinite }),
  );
}

/** Enough digits to tell a mean from the values at the cursors, where those differ only in their last ones. */
function meanDigits({ first, last }: Measured): number {
  const [a, b] = [Number(first?.text), Number(last?.text)];
  const digits = Math.ceil(Math.log10(Math.abs(a / (b - a)))) + 3;
  return Number.isFinite(digits) ? Math.min(15, Math.max(7, digits)) : 7;
}

export function measureColumns(cursors: TimeRange, clock: Clock, rateUnit: RateUnit): FigureColumn<MeasuredRow>[] {
  const ticks = Number(cursors.to - cursors.from);
  const inRateUnits = (length: number): number => secondsOf(length, clock.unit) / SECONDS_PER[rateUnit];
  const unit = t(RATE_NAMES[rateUnit]);
  const figure = (label: string, textOf: (measured: Measured) => string): FigureColumn<MeasuredRow> => ({
    label,
    isNumber: true,
    textOf: ({ measured }) => textOf(measured),
  });
  const atCursor = (
    label: string,
    knownOf: (measured: Measured) => KnownValue | undefined,
  ): FigureColumn<MeasuredRow> => ({
    ...figure(label, (measured) => knownOf(measured)?.text ?? ''),
    tooltipOf({ measured }) {
      const known = knownOf(measured);
      return known && t('storedAt', { time: formatShortTime(known.time, clock) });
    },
  });
  return [
    {
      label: t('series'),
      isPath: true,
      textOf: ({ trace: { series } }) => nameWithUnit(series.label, series.valueUnit),
    },
    atCursor('A', ({ first }) => first),
    atCursor('B', ({ last }) => last),
    figure(t('measureDifference'), ({ difference }) => figureText(difference)),
    figure(t('slopePer', { unit }), ({ difference }) => figureText(Number(difference) / inRateUnits(ticks))),
    figure(t('meanOfPoints'), (measured) => figureText(measured.mean, meanDigits(measured))),
    figure(t('meanOverTime'), (measured) =>
      figureText(measured.integral / measured.coveredTicks, meanDigits(measured)),
    ),
    figure(t('integralIn', { unit }), ({ integral, coveredTicks }) =>
      coveredTicks ? figureText(inRateUnits(integral)) : '',
    ),
    {
      ...figure(t('measurePoints'), ({ count }) => formatCount(count)),
      copyOf: ({ measured }) => String(measured.count),
    },
    { label: t('remarks'), textOf: ({ measured }) => remarksOn(measured, ticks, clock) },
  ];
}
