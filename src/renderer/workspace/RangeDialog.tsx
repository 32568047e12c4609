// Chooses a time range: by a preset, on a calendar, or as text.
import { useState } from 'react';
import type { ReactNode } from 'react';
import type { RangeText } from '../../core/model/desktop';
import { dayOf, formatDay, resolveRangeEnd } from '../../core/model/time-ranges';
import type { RangeBasis } from '../../core/model/time-ranges';
import type { TabTimes } from '../state/link';
import { basisOf, setRange } from '../state/range';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { wordError } from '../text/word';
import { Calendar } from '../ui/Calendar';
import type { DaySpan } from '../ui/Calendar';
import { Message, TextField } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import { presetsFor } from './range-presets';

/** The days of the years 1 to 9999, which are those that can be typed. */
const CALENDAR_DAYS: DaySpan = { first: -719_162, last: 2_932_896 };

interface Props extends Closable {
  tab: Tab;
  times: TabTimes;
  initial: Required<RangeText>;
}

/** Undefined while an end is empty, or cannot be read. */
function daysOf({ from, to }: Required<RangeText>, basis: RangeBasis): DaySpan | undefined {
  try {
    const first = dayOf(resolveRangeEnd(from, 'from', basis), basis.clock);
    return { first, last: dayOf(resolveRangeEnd(to, 'to', basis), basis.clock) };
  } catch {
    return undefined;
  }
}

export default function RangeDialog({ tab, times, initial, close }: Props): ReactNode {
  const [text, setText] = useState(initial);
  /** The day of a first click, which a second click makes one end of a span. */
  const [anchor, setAnchor] = useState<number>();
  const [problem, setProblem] = useState<string>();
  const basis = basisOf(times);
  const { isElapsed } = basis.clock;
  const today = dayOf(basis.now, basis.clock);
  const chosen = daysOf(text, basis);
  const dataDays = daysOf({ from: 'start', to: 'end' }, basis);
  const wantedDay = chosen?.last ?? dataDays?.last ?? today;

  function apply(range: RangeText): void {
    setRange(tab, range).then(
      () => close(),
      (error) => setProblem(wordError(error)),
    );
  }
  // An end that was not touched keeps its very instant, even in an hour that the clocks repeat.
  const applyText = (): void =>
    apply({
      from: text.from === initial.from ? undefined : text.from,
      to: text.to === initial.to ? undefined : text.to,
    });
  function chooseDay(day: number): void {
    setText({ from: formatDay(Math.min(day, anchor ?? day)), to: formatDay(Math.max(day, anchor ?? day)) });
    setAnchor(anchor === undefined ? day : undefined);
  }

  return (
    <Dialog title={t('timeRange')} close={close} widthPx={590} action={{ label: t('apply'), run: applyText }}>
      <div className="range-choices">
        <div className="presets" role="group" aria-label={t('rangePresets')}>
          {[...presetsFor(times), [{ label: t('allTime'), from: '', to: '' }]].map((group, index) => (
            <div key={index}>
              {group.map(({ label, ...range }) => (
                <button
                  key={label}
                  type="button"
                  className="menu-item"
                  aria-pressed={range.from === initial.from && range.to === initial.to}
                  onClick={() => apply(range)}
                >
                  {label}
                </button>
              ))}
            </div>
          ))}
        </div>
        <div className="range-ends">
          {!isElapsed && (
            <Calendar
              initialDay={wantedDay < CALENDAR_DAYS.first || wantedDay > CALENDAR_DAYS.last ? today : wantedDay}
              today={today}
              chosen={chosen}
              marked={dataDays}
              choose={chooseDay}
            />
          )}
          <div className="fields">
            <TextField label={t('from')} value={text.from} onChange={(from) => setText({ ...text, from })} />
            <TextField label={t('to')} value={text.to} onChange={(to) => setText({ ...text, to })} />
          </div>
          <small>{t(isElapsed ? 'relativeDurationHint' : 'relativeTimeHint')}</small>
        </div>
      </div>
      {problem && <Message level="error">{problem}</Message>}
    </Dialog>
  );
}
