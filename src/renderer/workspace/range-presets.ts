// The ranges that are one click away. Each is relative text, so it stays relative.
import type { RangeText } from '../../core/model/desktop';
import { ticksOf } from '../../core/model/time-ranges';
import type { TabTimes } from '../state/link';
import { t } from '../text/text';
import type { PlainKey } from '../text/text';

export interface Preset extends Required<RangeText> {
  label: string;
}

type Spelling = readonly [label: PlainKey, from: string, to: string];

const UP_TO_NOW: Spelling[] = [
  ['lastQuarterHour', 'now-15m', 'now'],
  ['lastHour', 'now-1h', 'now'],
  ['last24Hours', 'now-24h', 'now'],
  ['last7Days', 'now-7d', 'now'],
  ['today', 'today', 'today'],
  ['yesterday', 'yesterday', 'yesterday'],
];
const OF_THE_DATA: Spelling[] = [
  ['dataLastHour', 'end-1h', 'end'],
  ['dataLastDay', 'lastday', 'lastday'],
  ['dataLast7Days', 'lastday-6d', 'lastday'],
  ['dataFirstDay', 'firstday', 'firstday'],
];

const SPANS = ['10 us', '100 us', '1 ms', '10 ms', '100 ms', '1 s', '10 s', '1 m', '10 m', '1 h', '6 h', '1 d'];
const OFFERED_SPANS = 3;

const presetOf = ([label, from, to]: Spelling): Preset => ({ label: t(label), from, to });

/** Durations have no today. They get the longest round spans that are shorter than the data, from each of its ends. */
function durationPresets({ clock, extent }: TabTimes): Preset[][] {
  const spans = SPANS.filter((span) => {
    const [amount, unit] = span.split(' ');
    const ticks = ticksOf(Number(amount), unit, clock);
    return extent && ticks > 0n && ticks < extent.to - extent.from;
  })
    .slice(-OFFERED_SPANS)
    .map((span) => ({ span: span.replace('us', 'µs').replace(/m$/, 'min'), text: span.replace(' ', '') }));
  return [
    spans.map(({ span, text }) => ({ label: t('firstSpan', { span }), from: 'start', to: `start+${text}` })),
    spans.map(({ span, text }) => ({ label: t('lastSpan', { span }), from: `end-${text}`, to: 'end' })),
  ];
}

/** In groups, of which some may be empty. */
export function presetsFor(times: TabTimes): Preset[][] {
  if (times.clock.isElapsed) return durationPresets(times);
  return [UP_TO_NOW.map(presetOf), times.extent || times.canAskExtent ? OF_THE_DATA.map(presetOf) : []];
}
