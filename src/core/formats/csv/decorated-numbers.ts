// Numbers as reports show them: with a unit or a currency beside them, or in brackets when they are negative.
import { NUMBER_READINGS, readingsOf } from './readings';

const MAX_CHARS = 60;
const DECORATED =
  /^(\()?([-−+])?([$€£¥₹])?\s?([-−+]?[.,]?\d(?:[\d.,'’\s]*\d)?(?:e[-+]?\d+)?)\s*((?:[\p{L}%°‰$€£¥₹℃℉][\p{L}\d%°²³/^·*.-]{0,11})?)(\))?$/iu;

export interface DecoratedNumber {
  /** With its sign, and otherwise as it was spelled. */
  number: string;
  /** Empty if it has none. */
  unit: string;
}

export function splitDecoratedNumber(text: string): DecoratedNumber | undefined {
  const match = text.length <= MAX_CHARS && DECORATED.exec(text);
  if (!match) return undefined;
  const [, open, sign = '', currency = '', digits, suffix, close] = match;
  if (Boolean(open) !== Boolean(close)) return undefined;
  const number = `${open ? '-' : ''}${sign}${digits}`;
  return readingsOf(number, false) & NUMBER_READINGS ? { number, unit: currency + suffix } : undefined;
}

/** A cell in another unit than the column's stays as it is, so that 1 kW is never read as 1 W. */
export function withoutDecoration(text: string, unit: string): string {
  const found = splitDecoratedNumber(text);
  return found && (found.unit === '' || found.unit === unit) ? found.number : text;
}

/** The unit that most of the cells have, or an empty text. */
export function findUsualUnit(counts: ReadonlyMap<string, number>): string {
  const [[unit] = ['']] = [...counts].filter(([name]) => name !== '').sort((a, b) => b[1] - a[1]);
  return (counts.get(unit) ?? 0) > (counts.get('') ?? 0) ? unit : '';
}
