// Decides what the numbers of a time column count.
import type { SourceRef } from '../../../model/selection';
import { LONGEST_DURATION_SECONDS } from '../../../model/time';
import { READ, readingsOf } from '../readings';
import { nanosecondsOfUnit, readCompactStamp } from './counted-time';
import { suggestsDate, unitOfHeading } from './names';
import { DECIMAL } from './number-patterns';
import type { TimeSpelling } from './spelling';
import { cellsOf, headingOf } from './time-sample';
import type { TimeSample } from './time-sample';

const SECOND = nanosecondsOfUnit('s')!;
/** The serial dates of 1954 to 2119. */
const SERIALS = { from: 20_000, to: 80_000 };

const valueOf = (cell: string): number => Number(cell.replace(',', '.'));

/** Such as 1.7E+12, whose other digits a spreadsheet has dropped. */
function hasLostDigits(cell: string): boolean {
  const [, fraction = '', exponent] = /^\d(?:[.,](\d+))?e\+?(\d+)$/i.exec(cell) ?? [];
  return Number(exponent) >= 8 && Number(exponent) > fraction.length;
}

function areCompactStamps(cells: readonly string[], isNamedDate: boolean): boolean {
  const digits = cells.map((cell) => cell.replace(/\..*/, '').length);
  return (
    digits.every((count) => count === digits[0]) &&
    (digits[0] >= 8 || isNamedDate) &&
    cells.every((cell) => readCompactStamp(cell))
  );
}

/** Under a name that does not say date, only the long decimals that fractions of a day have are evidence. */
function areSerialDates(cells: readonly string[], heading: string): boolean {
  if (!cells.map(valueOf).every((value) => value >= SERIALS.from && value < SERIALS.to)) return false;
  if (suggestsDate(heading) || /excel|serial/i.test(heading)) return true;
  const isWholeSecond = (cell: string): boolean => {
    const seconds = valueOf(cell) * 86_400;
    const decimals = cell.split(/[.,]/)[1]?.length ?? 0;
    return Math.abs(seconds - Math.round(seconds)) <= Math.max(0.001, 86_400 / 10 ** decimals);
  };
  const hasDecimals = (count: number): boolean => cells.some((cell) => new RegExp(`[.,]\\d{${count}}`).test(cell));
  return cells.every(isWholeSecond) && hasDecimals(/stamp/i.test(heading) ? 1 : 5);
}

/** The unit under which a number of this size is a date after 1973, if there is one. */
function unitBySize(largest: number): bigint | undefined {
  const sizes = { ns: 1e17, us: 1e14, ms: 1e11, s: LONGEST_DURATION_SECONDS };
  const [unit] = Object.entries(sizes).find(([, size]) => largest >= size) ?? [];
  return unit === undefined ? undefined : nanosecondsOfUnit(unit);
}

/** Undefined unless most cells are numbers. */
export function spellingOfNumbers(sample: TimeSample, column: number, ref: SourceRef): TimeSpelling | undefined {
  const all = cellsOf(sample, column);
  const cells = all.filter((cell) => DECIMAL.test(cell));
  if (cells.length * 2 <= all.length) return undefined;
  const heading = headingOf(sample, column);
  const givenUnit = ref.flat?.inSeconds ? SECOND : ref.timeUnit && nanosecondsOfUnit(ref.timeUnit);
  const statedUnit = unitOfHeading(heading);
  const readings = cells.reduce((bits, cell) => bits & readingsOf(cell, true), ~0);
  const areWhole = Boolean(readings & READ.pointWhole) || cells.every((cell) => /^-?\d+(?:,0+)?$/.test(cell));
  const largest = Math.max(...cells.map((cell) => Math.abs(valueOf(cell))));
  const isNamedDate = suggestsDate(heading);

  if (ref.flat?.inSeconds && largest < LONGEST_DURATION_SECONDS)
    return { kind: 'count', unitNanoseconds: SECOND, isElapsed: true };
  if ((areWhole && givenUnit) || cells.some(hasLostDigits)) return { kind: 'usual' };
  if ((!statedUnit || isNamedDate) && areCompactStamps(cells, isNamedDate)) return { kind: 'compact' };
  if ((!statedUnit || statedUnit > 3600n * SECOND) && areSerialDates(cells, heading)) return { kind: 'serial' };
  // Whole numbers of the size of a date keep their value whatever the heading says, since queries depend on it.
  if (areWhole && (!statedUnit || largest >= 1e9)) return { kind: 'usual' };
  if (readings & READ.seconds && (statedUnit ?? SECOND) === SECOND) return { kind: 'usual' };
  const unitNanoseconds = statedUnit ?? unitBySize(largest) ?? SECOND;
  return {
    kind: 'count',
    unitNanoseconds,
    isElapsed: (largest * Number(unitNanoseconds)) / 1e9 < LONGEST_DURATION_SECONDS,
  };
}
