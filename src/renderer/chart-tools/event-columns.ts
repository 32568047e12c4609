// The columns of the table of events.
import type { FoundEvent } from '../../core/model/chart-tools';
import { compareTimes } from '../../core/model/time';
import type { Clock } from '../../core/model/time';
import { formatShortTime, joinParts } from '../text/format';
import { t } from '../text/text';
import { formatTimeLength } from '../text/time-length';
import type { FigureColumn } from './figure-table';
import { secondsOf } from './figures';

const lengthOf = ({ start, end }: FoundEvent): bigint => end - start;
const peakOf = ({ peak: { text } }: FoundEvent): number => Number(text) || 0;

export function eventColumns(clock: Clock): FigureColumn<FoundEvent>[] {
  const time = (label: string, timeOf: (event: FoundEvent) => bigint): FigureColumn<FoundEvent> => ({
    label,
    textOf: (event) => formatShortTime(timeOf(event), clock),
    compare: (a, b) => compareTimes(timeOf(a), timeOf(b)),
  });
  const length = (label: string, ticksOf: (event: FoundEvent) => bigint | number): FigureColumn<FoundEvent> => {
    const secondsText = (event: FoundEvent): string => String(secondsOf(ticksOf(event), clock.unit));
    return {
      label,
      isNumber: true,
      textOf: (event) => formatTimeLength(ticksOf(event), clock.unit),
      tooltipOf: (event) => t('seconds', { n: secondsText(event) }),
      copiedLabel: `${label} (s)`,
      copyOf: secondsText,
      compare: (a, b) => Number(ticksOf(a)) - Number(ticksOf(b)),
    };
  };
  return [
    time(t('eventStart'), ({ start }) => start),
    length(t('eventLength'), lengthOf),
    {
      label: t('eventPeak'),
      isNumber: true,
      isStored: true,
      textOf: ({ peak }) => peak.text,
      compare: (a, b) => peakOf(a) - peakOf(b),
    },
    time(t('eventPeakTime'), ({ peak }) => peak.time),
    length(t('longestSpacing'), ({ longestHoldTicks }) => longestHoldTicks),
    {
      label: t('remarks'),
      textOf: ({ isStartCut, isEndCut }) => joinParts(isStartCut && t('mayStartEarlier'), isEndCut && t('mayEndLater')),
    },
  ];
}
