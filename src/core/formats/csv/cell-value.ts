// The value of a cell in any spelling. The block parser reads the usual spellings itself, from bytes.
import { dateFromDays } from '../../model/dates';
import { fitsIn64Bits, FRACTION_DIGITS, TICKS_PER_SECOND } from '../../model/time';
import { parseDateText } from './times/date-text';
import type { DateText } from './times/date-text';
import type { LocalTimes } from './times/local-times';
import { Kind } from './plan';
import type { BlockPlan, ColumnPlan } from './plan';
import { booleanOf, plainNumber, wholeOf } from './readings';

/** Undefined if the unit cannot hold it. */
function ticksOf(seconds: number, fraction: string, { unit }: BlockPlan): bigint | undefined {
  const digits = FRACTION_DIGITS[unit];
  if (/[^0]/.test(fraction.slice(digits)) || !Number.isSafeInteger(seconds)) return undefined;
  const ticks = BigInt(seconds) * TICKS_PER_SECOND[unit] + BigInt(fraction.slice(0, digits).padEnd(digits, '0'));
  return fitsIn64Bits(ticks) ? ticks : undefined;
}

export function dateValue(
  date: DateText | undefined,
  { kind, order }: ColumnPlan,
  plan: BlockPlan,
  local: LocalTimes,
): number | bigint | undefined {
  const day = date?.days[order];
  if (!date || day === undefined) return undefined;
  if (kind === Kind.Date) return date.secondOfDay === undefined && Math.abs(day) < 7e7 ? dateFromDays(day) : undefined;
  const wall = day * 86_400 + (date.secondOfDay ?? 0);
  const seconds =
    date.offset === undefined ? local.instantOf(wall, date.secondOfDay === undefined) : wall - date.offset;
  return ticksOf(seconds, date.fraction, plan);
}

function numberValue(text: string, { kind, mark }: ColumnPlan): number | bigint | undefined {
  const plain = plainNumber(text, mark);
  if (plain === undefined) return undefined;
  if (kind === Kind.Int64) return wholeOf(plain, true);
  if (kind === Kind.Int32) {
    const value = Number(wholeOf(plain, true));
    return value === (value | 0) ? value : undefined;
  }
  const value = kind === Kind.Float ? Math.fround(Number(plain)) : Number(plain);
  return Number.isFinite(value) || !/\d/.test(plain) ? value : undefined;
}

/** Undefined when the cell is not of the column's kind. A BOOLEAN is 0 or 1. */
export function cellValue(
  text: string,
  column: ColumnPlan,
  plan: BlockPlan,
  local: LocalTimes,
): number | bigint | Buffer | undefined {
  switch (column.kind) {
    case Kind.Boolean: {
      if (/^[01]$/.test(text)) return Number(text);
      const flag = booleanOf(text);
      return flag === undefined ? undefined : Number(flag);
    }
    case Kind.Blob: {
      const [, bare, wrapped] = /^(?:0x)?([\da-f]*)$|^x'([\da-f]*)'$/i.exec(text) ?? [];
      const hex = bare ?? wrapped;
      return hex?.length % 2 === 0 ? Buffer.from(hex, 'hex') : undefined;
    }
    case Kind.Seconds: {
      const [, whole, fraction = ''] = /^(\d+)(?:\.(\d*))?$/.exec(text) ?? [];
      return whole ? ticksOf(Number(whole), fraction, plan) : undefined;
    }
    case Kind.Date:
    case Kind.Instant:
      return dateValue(parseDateText(text, plan.dateOrder), column, plan, local);
    default:
      return numberValue(text, column);
  }
}
