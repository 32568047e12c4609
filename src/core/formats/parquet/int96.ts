// INT96, the timestamp of Impala, Hive and Spark: the nanosecond of a day in UTC, and then its Julian day.
import { TidescopeError } from '../../model/errors';
import { floorDivide } from '../../model/time';
import { fixedVector, isNull } from '../../model/vector';
import type { BytesVector, Vector } from '../../model/vector';
import type { ValueType } from '../columnar/value-types';
import { viewOf } from './encodings';

const JULIAN_DAY_OF_1970 = 2_440_588;
const NS_PER_DAY = 86_400_000_000_000n;

const fitsIn64Bits = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

/** Nanoseconds from 1970, and 0 for a null. */
function instantsOf(stored: Vector): bigint[] {
  const { bytes, starts } = stored as BytesVector;
  const view = viewOf(bytes);
  return Array.from(starts, (at, row) => {
    if (isNull(stored, row)) return 0n;
    return BigInt(view.getInt32(at + 8, true) - JULIAN_DAY_OF_1970) * NS_PER_DAY + view.getBigInt64(at, true);
  });
}

/** Nanoseconds reach only from 1677 to 2262, so they are chosen only where these values need them and fit. */
export function chooseInt96Unit(stored: Vector): 'us' | 'ns' {
  const instants = instantsOf(stored);
  return instants.some((ns) => ns % 1000n !== 0n) && instants.every(fitsIn64Bits) ? 'ns' : 'us';
}

export function int96Type(unit: 'us' | 'ns', onDigitsCut: () => void): ValueType {
  function convert(stored: Vector): Vector {
    const instants = instantsOf(stored);
    if (unit === 'us' && instants.some((ns) => ns % 1000n !== 0n)) onDigitsCut();
    if (unit === 'ns' && !instants.every(fitsIn64Bits))
      throw new TidescopeError('unsupported', 'it has both nanoseconds and times outside the years 1677 to 2262');
    const ticks = unit === 'ns' ? instants : instants.map((ns) => floorDivide(ns, 1000n));
    // Microseconds wrap around at 64 bits, as they do when Spark writes a time near the end of its range.
    return fixedVector('i64', BigInt64Array.from(ticks), stored.valid);
  }
  return { field: { type: 'TIMESTAMP', unit }, convert };
}
