// The columns of the table of events.
import type { FoundEvent } from '../../core/model/chart-tools';
import { compareTimes } from '../../core/model/time';
import type { Clock } from '../../core/model/time';
import { formatShortTime, joinParts } from '../text/format';
import { t } from '../text/text';
import { formatTimeLength } from '../text/time-length';
import type { FigureColumn } from './figure-table';
import { exactLengthText, REMARKABLE_SPACINGS, secondsOf } from './figures';

const lengthOf = ({ start, end }: FoundEvent): bigint => end - start;
const peakOf = ({ peak: { text } }: FoundEvent): number => Number(text) || 0;

export function eventColumns(clock: Clock, meanSpacingTicks = Infinity): FigureColumn<FoundEvent>[] {
  const time = (label: string, timeOf: (event: FoundEvent) => bigint): FigureColumn<FoundEvent> => ({
    label,
    textOf: (event) => formatShortTime(timeOf(event), clock),
    compare: (a, b) => compareTimes(timeOf(a), timeOf(b)),
  });
  const secondsText = (event: FoundEvent): string => String(secondsOf(lengthOf(event), clock.unit));
  return [
    time(t('eventStart'), ({ start }) => start),
    {
      label: t('eventLength'),
      isNumber: true,
      variesInWidth: true,
      textOf: (event) => formatTimeLength(lengthOf(event), clock.unit),
      tooltipOf: (event) => exactLengthText(lengthOf(event), clock),
      copiedLabel: `${t('eventLength')} (s)`,
      copyOf: secondsText,
      compare: (a, b) => compareTimes(lengthOf(a), lengthOf(b)),
    },
    {
      label: t('eventPeak'),
      isNumber: true,
      variesInWidth: true,
      textOf: ({ peak }) => peak.text,
      compare: (a, b) => peakOf(a) - peakOf(b),
    },
    time(t('eventPeakTime'), ({ peak }) => peak.time),
    {
      label: t('remarks'),
      variesInWidth: true,
      textOf: ({ isStartCut, isEndCut, longestHoldTicks }) =>
        joinParts(
          isStartCut && t('mayStartEarlier'),
          isEndCut && t('mayEndLater'),
          longestHoldTicks > REMARKABLE_SPACINGS * meanSpacingTicks &&
            t('spansSilence', { length: formatTimeLength(longestHoldTicks, clock.unit) }),
        ),
    },
  ];
}
