// What a condition says of one value, and of a stretch whose extremes are known.
import { hasTwoLimits, isLimit } from '../../model/chart-tools';
import type { Condition } from '../../model/chart-tools';
import { TidescopeError } from '../../model/errors';
import { chartToolMessages } from '../../model/messages/chart-tools';
import type { DataType } from '../../model/types';

type Value = number | bigint;

export interface Test {
  /** NaN meets no condition. */
  isMet(value: Value): boolean;
  /** False only if no value from `min` to `max` meets it. */
  mayBeMet(min: Value, max: Value): boolean;
  /** Whether a value that meets it is more of a peak than another. */
  outdoes(value: Value, peak: Value): boolean;
}

/** A limit is read as the series stores its values, so that a FLOAT that reads 0.1 is not above 0.1. */
function readLimit(type: DataType, text = ''): Value {
  if (!isLimit(text)) throw new TidescopeError('usage', chartToolMessages.badLimit({ text }));
  if (type === 'INT64' && /^[+-]?\d+$/.test(text.trim())) return BigInt(text);
  const asFloat = Math.fround(Number(text));
  return type === 'FLOAT' && Number.isFinite(asFloat) ? asFloat : Number(text);
}

const isHigher: Test['outdoes'] = (value, peak) => value > peak;
const isLower: Test['outdoes'] = (value, peak) => value < peak;

export function testOf({ comparison, limit, otherLimit }: Condition, type: DataType): Test {
  const [one, other] = [limit, hasTwoLimits(comparison) ? otherLimit : limit].map((text) => readLimit(type, text));
  const [low, high] = one <= other ? [one, other] : [other, one];
  const excessOf = (value: Value): number => Math.max(Number(low) - Number(value), Number(value) - Number(high));
  switch (comparison) {
    case '>':
      return { isMet: (value) => value > low, mayBeMet: (_, max) => max > low, outdoes: isHigher };
    case '>=':
      return { isMet: (value) => value >= low, mayBeMet: (_, max) => max >= low, outdoes: isHigher };
    case '<':
      return { isMet: (value) => value < low, mayBeMet: (min) => min < low, outdoes: isLower };
    case '<=':
      return { isMet: (value) => value <= low, mayBeMet: (min) => min <= low, outdoes: isLower };
    case '=':
    case 'between':
      return {
        isMet: (value) => value >= low && value <= high,
        mayBeMet: (min, max) => max >= low && min <= high,
        outdoes: isHigher,
      };
    case '<>':
    case 'outside':
      return {
        isMet: (value) => value < low || value > high,
        mayBeMet: (min, max) => min < low || max > high,
        outdoes(value, peak) {
          if (value > high !== peak > high) return excessOf(value) > excessOf(peak);
          return value > high ? value > peak : value < peak;
        },
      };
  }
}
