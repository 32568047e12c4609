// INT96, the timestamp of Impala, Hive and Spark: the nanosecond of a day in UTC, and then its Julian day.
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/columnar';
import { fitsIn64Bits, floorDivide } from '../../model/time';
import { fixedVector, isNull } from '../../model/vector';
import type { BytesVector, Vector } from '../../model/vector';
import { sliceVector } from '../../model/vector-ops';
import type { ValueType } from '../columnar/value-types';
import type { ChunkReader } from './column-chunk';
import { viewOf } from './encodings';

const JULIAN_DAY_OF_1970 = 2_440_588;
const NS_PER_DAY = 86_400_000_000_000n;
const PROBED_VALUES = 100_000;

const hasNanoseconds = (ns: bigint): boolean => ns % 1000n !== 0n;

/** Nanoseconds from 1970, and 0 for a null. */
function instantsOf(stored: Vector): bigint[] {
  const { bytes, starts } = stored as BytesVector;
  const view = viewOf(bytes);
  return Array.from(starts, (at, row) => {
    if (isNull(stored, row)) return 0n;
    return BigInt(view.getInt32(at + 8, true) - JULIAN_DAY_OF_1970) * NS_PER_DAY + view.getBigInt64(at, true);
  });
}

/**
 * INT96 records neither a unit nor statistics. Nanoseconds reach only from 1677 to 2262, so they are chosen only if the
 * first values need them, and fit.
 */
export async function chooseInt96Unit(chunks: Iterable<ChunkReader>): Promise<'us' | 'ns'> {
  let needsNs = false;
  let seen = 0;
  for (const chunk of chunks) {
    while (seen < PROBED_VALUES) {
      const page = await chunk.nextPage();
      if (page === undefined) break;
      if (typeof page === 'number') continue;
      const instants = instantsOf(sliceVector(page.values, 0, Math.min(page.values.length, PROBED_VALUES - seen)));
      if (!instants.every(fitsIn64Bits)) return 'us';
      needsNs ||= instants.some(hasNanoseconds);
      seen += instants.length;
    }
    if (seen >= PROBED_VALUES) break;
  }
  return needsNs ? 'ns' : 'us';
}

export function int96Type(unit: 'us' | 'ns', onDigitsCut: () => void): ValueType {
  function convert(stored: Vector): Vector {
    const instants = instantsOf(stored);
    if (unit === 'us' && instants.some(hasNanoseconds)) onDigitsCut();
    if (unit === 'ns' && !instants.every(fitsIn64Bits)) throw new TidescopeError('unsupported', say.int96TooWide());
    const ticks = unit === 'ns' ? instants : instants.map((ns) => floorDivide(ns, 1000n));
    // Microseconds wrap around at 64 bits, as they do when Spark writes a time near the end of its range.
    return fixedVector('i64', BigInt64Array.from(ticks), stored.valid);
  }
  return { field: { type: 'TIMESTAMP', unit }, convert };
}
