// Chooses how the values of one chunk are encoded. If the series' encoding cannot hold one of them, that chunk is
// written as PLAIN. The other chunks are not affected, because each names its own encoding.
import type { TargetRef } from '../../model/export';
import { say } from '../../model/messages/tsfile';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { fixedVector } from '../../model/vector';
import type { BytesVector, FixedVector, Vector, VectorOf } from '../../model/vector';
import type { ValueType } from '../codes';
import type { ByteWriter } from './byte-writer';
import { encodeDictionary } from './dictionary';
import { encodeGorilla, holdsEndMarker } from './gorilla';
import { encodePlain } from './plain';
import { encodeRle } from './rle';
import { encodeTs2Diff } from './ts2diff';
import { wordsOf } from './words';

export type WritableEncoding = NonNullable<TargetRef['encoding']>;
type Floats = VectorOf<'f32' | 'f64'>;

export interface ChunkEncoder {
  encoding: WritableEncoding;
  /** The values as a reader will get them. */
  values: Vector;
  /** Takes a stretch of `values`. */
  encode(out: ByteWriter, page: Vector): void;
}

const INTEGERS: WritableEncoding[] = ['TS_2DIFF', 'PLAIN', 'RLE', 'GORILLA'];
const FLOATS: WritableEncoding[] = ['GORILLA', 'PLAIN', 'RLE', 'TS_2DIFF'];
const TEXTS: WritableEncoding[] = ['PLAIN', 'DICTIONARY'];

/** The first is the default: lossless, and known to both the Java and the C++ library. */
const ENCODINGS: Record<ValueType, WritableEncoding[]> = {
  BOOLEAN: ['PLAIN', 'RLE'],
  INT32: INTEGERS,
  INT64: INTEGERS,
  DATE: INTEGERS,
  TIMESTAMP: INTEGERS,
  FLOAT: FLOATS,
  DOUBLE: FLOATS,
  TEXT: TEXTS,
  STRING: TEXTS,
  BLOB: ['PLAIN'],
};

const ENCODERS: Record<WritableEncoding, ChunkEncoder['encode']> = {
  PLAIN: encodePlain,
  RLE: (out, page) => encodeRle(out, wordsOf(page as FixedVector)),
  TS_2DIFF: (out, page) => encodeTs2Diff(out, wordsOf(page as FixedVector)),
  GORILLA: (out, page) => encodeGorilla(out, page as FixedVector),
  DICTIONARY: (out, page) => encodeDictionary(out, page as BytesVector),
};

/** The fewest decimals are Apache's default, and the most are as many digits as a double holds. */
const MIN_DECIMALS = 2;
const MAX_DECIMALS = 15;

export const encodingFor = (type: ValueType, wanted: WritableEncoding | undefined): WritableEncoding =>
  wanted && ENCODINGS[type].includes(wanted) ? wanted : ENCODINGS[type][0];

/** The fewest decimals that keep every value, or else the most whose scaled values fit the integer type. */
function chooseDecimals({ kind, values }: Floats): number | undefined {
  let largest = 0;
  for (const value of values) largest = Math.max(largest, Math.abs(value));
  const limit = kind === 'f32' ? 2 ** 31 - 1 : 2 ** 51;
  const narrow = kind === 'f32' ? Math.fround : Number;
  let best: number | undefined;
  for (let decimals = MIN_DECIMALS; decimals <= MAX_DECIMALS && largest * 10 ** decimals < limit; decimals++) {
    best = decimals;
    const scale = 10 ** decimals;
    if (values.every((value) => narrow(Math.round(value * scale) / scale) === value)) break;
  }
  return best;
}

/** RLE and TS_2DIFF hold floats as integers scaled by a power of ten, which opens each page. */
function scaledEncoder(encoding: WritableEncoding, vector: Floats): ChunkEncoder | undefined {
  const decimals = chooseDecimals(vector);
  if (decimals === undefined) return undefined;
  const scale = 10 ** decimals;
  // Adding 0 turns -0 into 0, as storing it as an integer does.
  const scaled = (value: number): number => Math.round(value * scale) + 0;
  return {
    encoding,
    values: fixedVector(
      vector.kind,
      vector.values.map((value) => scaled(value) / scale),
    ),
    encode(out, page) {
      const { kind, values } = page as Floats;
      const integers =
        kind === 'f32'
          ? fixedVector('i32', Int32Array.from(values, scaled))
          : fixedVector(
              'i64',
              BigInt64Array.from(values, (value) => BigInt(scaled(value))),
            );
      ENCODERS[encoding](out.uvar(decimals), integers);
    },
  };
}

/** `values` has no nulls. */
export function chunkEncoder(
  type: ValueType,
  values: Vector,
  wanted: WritableEncoding | undefined,
  task: Task,
): ChunkEncoder {
  const encoding = encodingFor(type, wanted);
  const plain: ChunkEncoder = { encoding: 'PLAIN', values, encode: encodePlain };
  if (wanted && encoding !== wanted) {
    const message = say.otherEncoding({ wanted, type, encoding });
    task.notify(createNotice('info', 'encoding', message));
  }
  if (encoding === 'GORILLA' && holdsEndMarker(values as FixedVector)) return plain;
  if ((values.kind === 'f32' || values.kind === 'f64') && (encoding === 'RLE' || encoding === 'TS_2DIFF')) {
    const message = say.lossyEncoding({ encoding, decimals: MIN_DECIMALS });
    task.notify(createNotice('warning', 'precision', message));
    return scaledEncoder(encoding, values) ?? plain;
  }
  return { encoding, values, encode: ENCODERS[encoding] };
}
