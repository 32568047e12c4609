// A month of days to choose from. Days count from 1970-01-01, and belong to no zone.
import { ChevronLeft, ChevronRight, ChevronsLeft, ChevronsRight } from 'lucide-react';
import { useLayoutEffect, useRef, useState } from 'react';
import type { KeyboardEvent, ReactNode } from 'react';
import { civilFromDays } from '../../core/model/dates';
import { addMonths, formatDay } from '../../core/model/time-ranges';
import { currentLanguage, t } from '../text/text';
import { Tool } from './controls';

const DAY_MS = 86_400_000;
const WEEKS = [0, 1, 2, 3, 4, 5];
const WEEKDAYS = [0, 1, 2, 3, 4, 5, 6];
/** 1970-01-05, on which a week begins. */
const A_MONDAY = 4;

/** Both ends are included. */
export interface DaySpan {
  first: number;
  last: number;
}

interface Props {
  initialDay: number;
  today: number;
  chosen: DaySpan | undefined;
  /** The days from the data's first to its last. */
  marked: DaySpan | undefined;
  choose(day: number): void;
}

const includes = (span: DaySpan | undefined, day: number): boolean =>
  Boolean(span && span.first <= day && day <= span.last);
const mondayOf = (day: number): number => Math.floor((day - A_MONDAY) / 7) * 7 + A_MONDAY;
const nameOf = (day: number, parts: Intl.DateTimeFormatOptions): string =>
  new Date(day * DAY_MS).toLocaleDateString(currentLanguage(), { ...parts, timeZone: 'UTC' });

function dayAfterKey(day: number, { key, shiftKey }: KeyboardEvent): number | undefined {
  const months = shiftKey ? 12 : 1;
  const moves: Record<string, number> = {
    ArrowLeft: day - 1,
    ArrowRight: day + 1,
    ArrowUp: day - 7,
    ArrowDown: day + 7,
    Home: mondayOf(day),
    End: mondayOf(day) + 6,
    PageUp: addMonths(day, -months),
    PageDown: addMonths(day, months),
  };
  return moves[key];
}

export function Calendar({ initialDay, today, chosen, marked, choose }: Props): ReactNode {
  // The month that is shown is that of the day which Tab stops at.
  const [cursor, setCursor] = useState(initialDay);
  const cursorButton = useRef<HTMLButtonElement>(null);
  const isFocusDue = useRef(false);
  useLayoutEffect(() => {
    if (isFocusDue.current) cursorButton.current!.focus();
    isFocusDue.current = false;
  }, [cursor]);
  const { month, day: dayOfMonth } = civilFromDays(cursor);
  const firstShown = mondayOf(cursor - dayOfMonth + 1);
  const title = nameOf(cursor, { year: 'numeric', month: 'long' });

  function moveTo(day: number): void {
    isFocusDue.current = day !== cursor;
    setCursor(day);
  }
  function onKeyDown(event: KeyboardEvent): void {
    const day = dayAfterKey(cursor, event);
    if (day === undefined) return;
    event.preventDefault();
    moveTo(day);
  }
  const dayButton = (day: number): ReactNode => (
    <button
      ref={day === cursor ? cursorButton : undefined}
      type="button"
      className={`${civilFromDays(day).month === month ? '' : 'muted'} ${includes(marked, day) ? 'marked' : ''}`}
      tabIndex={day === cursor ? 0 : -1}
      aria-label={formatDay(day)}
      aria-pressed={includes(chosen, day)}
      aria-current={day === today ? 'date' : undefined}
      onClick={() => {
        moveTo(day);
        choose(day);
      }}
    >
      {civilFromDays(day).day}
    </button>
  );

  return (
    <div className="calendar">
      <div className="row tight">
        <strong className="grow" role="status">
          {title}
        </strong>
        <Tool icon={ChevronsLeft} label={t('previousYear')} onClick={() => setCursor(addMonths(cursor, -12))} />
        <Tool icon={ChevronLeft} label={t('previousMonth')} onClick={() => setCursor(addMonths(cursor, -1))} />
        <Tool icon={ChevronRight} label={t('nextMonth')} onClick={() => setCursor(addMonths(cursor, 1))} />
        <Tool icon={ChevronsRight} label={t('nextYear')} onClick={() => setCursor(addMonths(cursor, 12))} />
      </div>
      <table aria-label={title} onKeyDown={onKeyDown}>
        <thead>
          <tr>
            {WEEKDAYS.map((weekday) => (
              <th key={weekday} scope="col">
                {nameOf(A_MONDAY + weekday, { weekday: 'short' })}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {WEEKS.map((week) => (
            <tr key={week}>
              {WEEKDAYS.map((weekday) => (
                <td key={weekday}>{dayButton(firstShown + week * 7 + weekday)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
