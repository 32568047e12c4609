// Finds the columns of a CSV file that hold the time, and how they spell it.
import type { SourceRef } from '../../../model/selection';
import type { DataType } from '../../../model/types';
import { requireColumn, timeColumnsByName } from '../../../table/roles';
import { DATE_READINGS, NUMBER_READINGS, READ, readingsOf } from '../readings';
import { TIME_OF_DAY } from './date-text';
import { findDateWithClock, findYearAndParts } from './find-parts';
import { suggestsDate, suggestsTime, unitOfHeading } from './names';
import { isEpoch } from './number-patterns';
import { spellingOfNumbers } from './number-spelling';
import { compilePattern } from './pattern';
import { isElapsed } from './spelling';
import { cellsOf, headingOf, isSpelled, mostly } from './time-sample';
import type { FoundTime, TimeSample } from './time-sample';

interface Sample extends TimeSample {
  /** Those that the header declares. */
  types: readonly (DataType | undefined)[];
  /** 0 when there is no header. */
  headerRow: number;
  headLines: readonly string[];
}

/** A time whose name does not give it away stands among the first columns. */
const MAX_SEARCHED_COLUMNS = 30;

const holds = (sample: Sample, column: number, readings: number): boolean =>
  mostly(sample, column, (cell) => readingsOf(cell, true) & readings);

/** Whether the column holds dates, and the next one their times of day. */
const isSplit = (sample: Sample, column: number): boolean =>
  holds(sample, column, READ.dateOnly) && mostly(sample, column + 1, (cell) => TIME_OF_DAY.test(cell));

/** The column that has one of the usual names or holds dates in a usual spelling, or -1. */
function findPlainColumn(sample: Sample, given: string | undefined): number {
  const { names, types } = sample;
  const named = given === undefined ? timeColumnsByName(names) : [requireColumn(names, given)];
  const isSure = (column: number): boolean => given !== undefined || /^time$/i.test(names[column]);
  const holdsCounts = (column: number): boolean =>
    holds(sample, column, READ.pointWhole | READ.seconds) && !/^(t|data|ora)$/i.test(names[column]);
  const fits = (column: number): boolean =>
    isSplit(sample, column - 1) ||
    holds(sample, column, DATE_READINGS) ||
    holdsCounts(column) ||
    (isSure(column) && holds(sample, column, NUMBER_READINGS));
  const holdsTimes = (column: number): boolean =>
    !types[column] &&
    holds(sample, column, DATE_READINGS) &&
    (column === 0 || !holds(sample, column, READ.dateOnly) || isSplit(sample, column));
  return named.find(fits) ?? named.find(isSure) ?? names.findIndex((_, column) => holdsTimes(column));
}

/** What one column spells by itself. */
function timeOfColumn(sample: Sample, column: number, ref: SourceRef): FoundTime {
  const columns = [column];
  const duration: FoundTime = { columns, spelling: { kind: 'duration' } };
  if (isSpelled(sample, duration)) return duration;
  return { columns, spelling: spellingOfNumbers(sample, column, ref) ?? { kind: 'usual' } };
}

function holdsDays(sample: Sample, column: number): boolean {
  const isCompactDay = (cell: string): boolean => /^(?:19|20)\d{6}$/.test(cell);
  return holds(sample, column, READ.dateOnly) || mostly(sample, column, isCompactDay);
}

/** A column together with those that complete its time. */
function timeAround(sample: Sample, column: number, ref: SourceRef): FoundTime {
  const split = [column - 1, column].find((first) => isSplit(sample, first));
  if (split !== undefined) return { columns: [split, split + 1], spelling: { kind: 'usual' } };
  const own = timeOfColumn(sample, column, ref);
  if (ref.timeColumn !== undefined && own.spelling.kind !== 'duration') return own;
  if (holdsDays(sample, column)) {
    const days = cellsOf(sample, column);
    // While each day has one row, the day is time enough, and a column of hours may be a measurement.
    const needsClock = new Set(days).size < days.length || ref.seeksTime;
    return (needsClock ? findDateWithClock(sample, column) : undefined) ?? own;
  }
  const isClock = own.spelling.kind === 'duration' || cellsOf(sample, column).every((cell) => /^\d{1,6}$/.test(cell));
  if (!isClock) return own;
  const dayColumns = [...sample.names.keys()].filter((other) => holdsDays(sample, other));
  const dated = [...dayColumns.map((other) => findDateWithClock(sample, other)), findYearAndParts(sample)];
  return dated.find((time) => time?.columns.includes(column)) ?? own;
}

function findByPattern(sample: Sample, pattern: string, given: string | undefined): FoundTime {
  const { names } = sample;
  const spelling = { kind: 'pattern', pattern: compilePattern(pattern) } as const;
  const likely = given === undefined ? [...timeColumnsByName(names), ...names.keys()] : [requireColumn(names, given)];
  // The pattern may span a column of dates and one of times of day.
  const choices = likely.flatMap((column) => [[column], [column, column + 1], [column - 1, column]]);
  const columns = choices.find(
    (each) => each.every((at) => at in names) && isSpelled(sample, { columns: each, spelling }),
  );
  return { columns: columns ?? [likely[0]], spelling };
}

function neverFalls(sample: Sample, column: number): boolean {
  const values = cellsOf(sample, column)
    .map((cell) => Number(cell.replace(',', '.')))
    .filter(Number.isFinite);
  const falls = values.filter((value, at) => value < values[at - 1]).length;
  return falls * 10 <= values.length && (values.length < 2 || values.some((value) => value > values[0]));
}

/** Whether the cells are unmistakably times, given what the column is called. */
function isConvincing(sample: Sample, time: FoundTime): boolean {
  const [column] = time.columns;
  const heading = headingOf(sample, column);
  const isNamed = suggestsTime(sample.names[column]) || /_at$/i.test(sample.names[column]);
  const isUnnamedFirst = column === 0 && (sample.headerRow === 0 || sample.names[0] === 'column1');
  const { spelling } = time;
  if (spelling.kind === 'parts') return true;
  if (spelling.kind === 'duration') return isNamed || column === 0;
  if (spelling.kind === 'compact') return isNamed || isUnnamedFirst || suggestsDate(heading);
  if (spelling.kind === 'serial') return isNamed;
  if (isElapsed(spelling)) {
    const isNamedByUnit = column === 0 && unitOfHeading(sample.notes[0] ?? '') !== undefined;
    // An instrument may call its first column X, and say above the header that X is time.
    const isAxis =
      column === 0 && /^x(?![a-z])/i.test(heading) && sample.headLines.some((line) => /^x.*\btime\b/i.test(line));
    return (isNamed || isNamedByUnit || isAxis) && neverFalls(sample, column);
  }
  if (spelling.kind === 'usual' && isSpelled(sample, time))
    return isNamed || column === 0 || !holdsDays(sample, column);
  return (isNamed || isUnnamedFirst) && mostly(sample, column, isEpoch);
}

/** A time that has an unusual name or spelling, or is spread over several columns. */
function findImpliedTime(sample: Sample, ref: SourceRef): FoundTime | undefined {
  const columns = [...sample.names.keys()].filter(
    (column) => !sample.types[column] && !ref.flat?.types?.[sample.names[column]],
  );
  const named = columns.filter((column) => suggestsTime(sample.names[column]));
  let elapsed: FoundTime | undefined;
  for (const column of new Set([...named, ...columns.slice(0, MAX_SEARCHED_COLUMNS)])) {
    const time = timeAround(sample, column, ref);
    if (!isConvincing(sample, time)) continue;
    if (!isElapsed(time.spelling)) return time;
    elapsed ??= time;
  }
  const days = columns.find((column) => suggestsDate(sample.names[column]) && holds(sample, column, READ.dateOnly));
  return findYearAndParts(sample) ?? elapsed ?? (days === undefined ? undefined : timeAround(sample, days, ref));
}

/** Undefined for a plain table. */
export function findTime(sample: Sample, ref: SourceRef): FoundTime | undefined {
  if (ref.flat?.timePattern) return findByPattern(sample, ref.flat.timePattern, ref.timeColumn);
  const column = findPlainColumn(sample, ref.timeColumn);
  if (column >= 0) return timeAround(sample, column, ref);
  const implied = ref.seeksTime ? findImpliedTime(sample, ref) : undefined;
  return implied && { ...implied, isImplied: true };
}
