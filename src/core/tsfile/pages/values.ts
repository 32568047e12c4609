// Decodes a page's values, and checks them against its statistics.
import { say } from '../../model/messages/tsfile-damage';
import { VECTOR_KIND } from '../../model/types';
import { fixedVector } from '../../model/vector';
import type { FixedVector, Vector, VectorKind } from '../../model/vector';
import { ENCODING_OF_CODE } from '../codes';
import type { Encoding, ValueType } from '../codes';
import type { Cursor } from '../cursor';
import { Damage, unsupportedDamage } from '../damage';
import type { WordDecoder } from '../encodings/bits';
import { decodeCamel } from '../encodings/camel';
import { decodeChimp } from '../encodings/chimp';
import { decodeDictionary } from '../encodings/dictionary';
import { decodeGorilla } from '../encodings/gorilla';
import { decodeGorillaV1 } from '../encodings/gorilla-v1';
import { decodePlain, decodePlainBooleans, decodePlainBytes, decodePlainVarints } from '../encodings/plain';
import { decodeRegular } from '../encodings/regular';
import { decodeOldFloatRlbe, decodeRlbe } from '../encodings/rlbe';
import { decodeRle } from '../encodings/rle';
import { readScaling, unscale } from '../encodings/scaled';
import { sprintzDecoder } from '../encodings/sprintz';
import { decodeTs2Diff } from '../encodings/ts-2diff';
import { decodeZigzag } from '../encodings/zigzag';
import { allocateWords, asFloat32, asFloat64, asInt64 } from '../memory';
import type { ValueStatistics } from '../structure/statistics';
import { matchesStatistics, breaksBounds, keepsBounds, magnitudeOf } from './agreement';

type Decoders = Partial<Record<Encoding, WordDecoder>>;

const SHARED: Decoders = {
  TS_2DIFF: decodeTs2Diff,
  PLAIN: decodePlain,
  GORILLA: decodeGorilla,
  RLE: decodeRle,
  CHIMP: decodeChimp,
  RLBE: decodeRlbe,
};
export const INTEGER_DECODERS: Decoders = {
  ...SHARED,
  REGULAR: decodeRegular,
  ZIGZAG: decodeZigzag,
  SPRINTZ: sprintzDecoder({ floats: false, wraps: true }),
};
const FLOAT_DECODERS: Decoders = {
  ...SHARED,
  GORILLA_V1: decodeGorillaV1,
  SPRINTZ: sprintzDecoder({ floats: true, wraps: true }),
};

const ENCODINGS: Record<VectorKind, Partial<Record<Encoding, unknown>>> = {
  bool: { PLAIN: true, RLE: true },
  bytes: { PLAIN: true, DICTIONARY: true },
  i32: INTEGER_DECODERS,
  i64: INTEGER_DECODERS,
  f32: FLOAT_DECODERS,
  f64: { ...FLOAT_DECODERS, CAMEL: decodeCamel },
};

/** How a chunk's values are stored. */
export interface ValueFormat {
  kind: VectorKind;
  encoding: Encoding;
  version: number;
}

export function valueFormatOf(type: ValueType, encodingCode: number, version: number): ValueFormat {
  const kind = VECTOR_KIND[type];
  const encoding = ENCODING_OF_CODE[encodingCode];
  if (!encoding) throw unsupportedDamage(say.unknownEncoding({ code: encodingCode }));
  if (!ENCODINGS[kind][encoding]) throw unsupportedDamage(say.encodingForType({ encoding, type }));
  return { kind, encoding, version };
}

const isFloat = (kind: VectorKind): boolean => kind === 'f32' || kind === 'f64';
const isWide = (kind: VectorKind): boolean => kind === 'i64' || kind === 'f64';
const isScaled = ({ kind, encoding }: ValueFormat): boolean =>
  isFloat(kind) && (encoding === 'RLE' || encoding === 'TS_2DIFF');

/**
 * Apache's writers garble some values in these: large steps, uneven ones, and NaN. Such a page is shown, with a
 * warning, only while it keeps within its minimum and maximum.
 */
const isFragile = ({ encoding }: ValueFormat): boolean =>
  encoding === 'SPRINTZ' || encoding === 'REGULAR' || encoding === 'CAMEL';

/** CAMEL keeps ten decimals, so a value may pass its page's extremes by a rounding. */
const CAMEL_ROUNDING = 1e-9;

/** Whether the values always come back as they were written, so that their statistics are true of them. */
export const isLossless = (format: ValueFormat): boolean =>
  !isScaled(format) && !isFragile(format) && !(isFloat(format.kind) && format.encoding === 'RLBE');

/**
 * Why values come with a warning. `altered`: they are what the writing release reads back, but not what it was given.
 * `guessed`: they are one of two readings.
 */
export type Doubt = 'altered' | 'guessed';

export interface DecodedValues {
  vector: Vector;
  doubt?: Doubt;
}

/**
 * `stored` is absent in a recovered chunk of one page. With `thorough`, the values are compared with all of it, which
 * is slower.
 */
export function decodeValues(
  input: Cursor,
  format: ValueFormat,
  count: number,
  stored: ValueStatistics | undefined,
  thorough: boolean,
): DecodedValues {
  if (isScaled(format)) return decodeScaled(input, format, count, stored, thorough);
  if (isFloat(format.kind) && format.encoding === 'RLBE') return decodeFloatRlbe(input, format, count, stored);
  if (format.encoding === 'SPRINTZ' && isWide(format.kind))
    return decodeWideSprintz(input, format, count, stored, thorough);
  const vector = decodeUnchecked(input, format, count);
  if (format.encoding === 'PLAIN' && input.remaining > 0) throw new Damage(say.tooManyValues({ count }));
  // In GORILLA each value depends on all before it. If the last one is right, so are the rest, and the sum need not be
  // checked.
  const quickCheck = format.encoding === 'GORILLA' ? 'bounds' : 'sum';
  const scrutiny = thorough ? 'all' : quickCheck;
  if (!stored || matchesStatistics(vector, stored, scrutiny)) return { vector };
  const slack = format.encoding === 'CAMEL' ? CAMEL_ROUNDING * Math.max(1, magnitudeOf(stored)) : 0;
  return warnOrRefuse(vector, isFragile(format) && !breaksBounds(vector, stored, slack));
}

/** For values that disagree with their statistics: a warning where their encoding explains that, and otherwise damage. */
function warnOrRefuse(vector: Vector, isExplained: boolean): DecodedValues {
  if (!isExplained) throw new Damage(say.valuesUnlikeStatistics());
  return { vector, doubt: 'altered' };
}

/** Nothing marks whether Java or C++ wrote a page, but only the right reading reproduces the statistics. */
function decodeWideSprintz(
  input: Cursor,
  { kind }: ValueFormat,
  count: number,
  stored: ValueStatistics | undefined,
  thorough: boolean,
): DecodedValues {
  const read = (wraps: boolean): FixedVector =>
    toVector(
      decodeWords(sprintzDecoder({ floats: isFloat(kind), wraps }), input.range(input.offset), kind, count),
      kind,
    );
  const java = read(true);
  if (!stored) {
    const isSame = read(false).values.every((value, row) => Object.is(value, java.values[row]));
    return { vector: java, doubt: isSame ? undefined : 'guessed' };
  }
  const scrutiny = thorough ? 'all' : 'sum';
  const fits = (vector: FixedVector): boolean =>
    keepsBounds(vector, stored) && matchesStatistics(vector, stored, scrutiny);
  if (fits(java)) return { vector: java };
  const native = read(false);
  return fits(native) ? { vector: native } : warnOrRefuse(java, !breaksBounds(java, stored));
}

function decodeUnchecked(input: Cursor, { kind, encoding, version }: ValueFormat, count: number): Vector {
  const plain = encoding === 'PLAIN';
  if (kind === 'bytes') return plain ? decodePlainBytes(input, count, version >= 3) : decodeDictionary(input, count);
  if (kind === 'bool')
    return fixedVector(
      kind,
      plain ? decodePlainBooleans(input, count) : toBooleans(decodeWords(decodeRle, input, kind, count)),
    );
  const decode =
    plain && kind === 'i32' && version >= 3 ? decodePlainVarints : (ENCODINGS[kind][encoding] as WordDecoder);
  return toVector(decodeWords(decode, input, kind, count), kind);
}

function decodeWords(decode: WordDecoder, input: Cursor, kind: VectorKind, count: number): Int32Array {
  const wide = isWide(kind);
  const words = allocateWords(wide ? 2 * count : count);
  if (decode(input, words, wide) < count) throw new Damage(say.tooFewValues({ count }));
  return words;
}

function toBooleans(words: Int32Array): Uint8Array {
  const values = new Uint8Array(words.length);
  for (let i = 0; i < words.length; i++) values[i] = words[i] === 0 ? 0 : 1;
  return values;
}

function toVector(words: Int32Array, kind: VectorKind): FixedVector {
  if (kind === 'f64') return fixedVector(kind, asFloat64(words));
  if (kind === 'f32') return fixedVector(kind, asFloat32(words));
  return kind === 'i64' ? fixedVector(kind, asInt64(words)) : fixedVector('i32', words);
}

/** The relative error of a few roundings. */
const precisionOf = (kind: VectorKind): number => (kind === 'f32' ? 2 ** -21 : 2 ** -50);

function decodeScaled(
  input: Cursor,
  { kind, encoding }: ValueFormat,
  count: number,
  stored: ValueStatistics | undefined,
  thorough: boolean,
): DecodedValues {
  const scaling = readScaling(input);
  const words = decodeWords(SHARED[encoding]!, input, kind, count);
  unscale(words, kind === 'f64', scaling);
  const vector = toVector(words, kind);
  if (!stored) return { vector };
  const magnitude = magnitudeOf(stored);
  const slack = (scaling.scaled ? 0.5 : 0.5 / scaling.factor) + (magnitude * precisionOf(kind) || 0);
  // Before release 2.0, a NaN became 0 and a value too large to scale became the largest integer.
  const fitted = magnitude * scaling.factor < (kind === 'f32' ? 2 ** 31 - 1 : 2 ** 63) && !Number.isNaN(stored.sum);
  if (matchesStatistics(vector, stored, thorough ? 'all' : 'sum', slack)) return { vector };
  return warnOrRefuse(vector, !fitted && !scaling.scaled && !breaksBounds(vector, stored, slack));
}

/** Nothing marks which of its two layouts a page has, but only the right one reproduces the statistics. */
function decodeFloatRlbe(
  input: Cursor,
  { kind, version }: ValueFormat,
  count: number,
  stored: ValueStatistics | undefined,
): DecodedValues {
  const read = (decode: WordDecoder): Vector =>
    toVector(decodeWords(decode, input.range(input.offset), kind, count), kind);
  if (!stored) {
    if (version >= 4 && count > 1) throw new Damage(say.ambiguousRlbe());
    return { vector: read(decodeOldFloatRlbe), doubt: count > 1 ? 'altered' : undefined };
  }
  const exact = read(decodeRlbe);
  if (matchesStatistics(exact, stored, 'all')) return { vector: exact };
  const vector = read(decodeOldFloatRlbe);
  const drift = count * magnitudeOf(stored) * precisionOf(kind);
  // Once a NaN or an infinity has been added in, the rest of the page is NaN.
  return warnOrRefuse(
    vector,
    !Number.isFinite(Number(stored.sum) + drift) || matchesStatistics(vector, stored, 'all', drift),
  );
}
