// Finds a time that is spread over several columns: a date and an hour, or a year, a month and so on.
import type { DatePart } from './date-parts';
import { TIME_OF_DAY } from './date-text';
import { partsByName, suggestsTime } from './names';
import { cellsOf, isSpelled, mostly } from './time-sample';
import type { FoundTime, TimeSample } from './time-sample';
import type { CellRole } from './spelling';

type Cell = [role: CellRole, column: number];

const isDigits = (cell: string): boolean => /^\d{1,6}(?:\.0*)?$/.test(cell);

/** 1030 is a time of day where an hour would be 10. */
function roleOfHours(sample: TimeSample, column: number): CellRole | undefined {
  if (mostly(sample, column, (cell) => TIME_OF_DAY.test(cell))) return 'clock';
  const cells = cellsOf(sample, column);
  const longest = Math.max(...cells.map((cell) => cell.replace(/[.,].*/, '').length));
  if (longest > 2 && cells.every(isDigits)) return longest > 4 ? 'longClock' : 'clock';
  return /hhmm|hrmn/i.test(sample.names[column]) ? 'clock' : 'hour';
}

/** The columns that give the time of day, the largest part first. `dateEnd` is the last column of the date. */
function findClock(sample: TimeSample, parts: (DatePart | undefined)[], dateEnd: number): Cell[] {
  const { names } = sample;
  const holdsClock = (column: number): boolean => mostly(sample, column, (cell) => TIME_OF_DAY.test(cell));
  const isNext = (column: number): boolean => column === dateEnd + 1;
  const candidates = [...names.keys()].filter((column) => column !== dateEnd);
  const hours =
    candidates.find(
      (column) => holdsClock(column) && (isNext(column) || /^\W*(?:time|uhrzeit|zeit)\b/i.test(names[column])),
    ) ??
    candidates.find((column) => parts[column] === 'hour') ??
    candidates.find(
      (column) => isNext(column) && suggestsTime(names[column]) && cellsOf(sample, column).every(isDigits),
    );
  const role = hours === undefined ? undefined : roleOfHours(sample, hours);
  if (hours === undefined || !role) return [];
  // Small numbers in a column called "time" may count anything.
  if (role === 'hour' && parts[hours] !== 'hour') return [];
  const cells: Cell[] = [[role, hours]];
  if (role === 'hour' && parts[hours + 1] === 'minute') cells.push(['minute', hours + 1]);
  const next = hours + cells.length;
  if ((cells.length === 2 || role === 'clock') && parts[next] === 'second') cells.push(['second', next]);
  return cells;
}

function asTime(sample: TimeSample, cells: readonly Cell[]): FoundTime | undefined {
  const time: FoundTime = {
    columns: cells.map(([, column]) => column),
    spelling: { kind: 'parts', roles: cells.map(([role]) => role) },
  };
  return isSpelled(sample, time) ? time : undefined;
}

/** A column of dates together with the columns that give its time of day, if there are any. */
export function findDateWithClock(sample: TimeSample, dateColumn: number): FoundTime | undefined {
  const clock = findClock(sample, partsByName(sample.names), dateColumn);
  return clock.length ? asTime(sample, [['date', dateColumn], ...clock]) : undefined;
}

export function findYearAndParts(sample: TimeSample): FoundTime | undefined {
  const parts = partsByName(sample.names);
  const cellFor = (part: DatePart): Cell[] => (parts.includes(part) ? [[part, parts.indexOf(part)]] : []);
  const [year, month, day, dayOfYear] = (['year', 'month', 'day', 'dayOfYear'] as const).map(cellFor);
  if (year.length === 0) return undefined;
  const dates: Cell[][] = [];
  if (month.length && day.length) dates.push([...year, ...month, ...day]);
  // Without a month, a "day" is one of the year.
  for (const [, column] of month.length ? dayOfYear : [...dayOfYear, ...day])
    dates.push([...year, ['dayOfYear', column]]);
  for (const date of dates) {
    const clock = findClock(sample, parts, Math.max(...date.map(([, column]) => column)));
    const time = asTime(sample, [...date, ...clock]);
    if (time) return time;
  }
  // A year among other columns may be no more than a property of the row.
  const isYearly = month.length > 0 || year[0][1] === 0;
  return dates.length === 0 && isYearly ? asTime(sample, [...year, ...month]) : undefined;
}
