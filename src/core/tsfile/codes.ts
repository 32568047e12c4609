// The numbers by which a TsFile names its types, encodings, compressors and structures.
import { TYPE_CODES } from '../model/types';
import type { DataType } from '../model/types';

export const MAGIC = 'TsFile';

/** The types of stored values. */
export type ValueType = Exclude<DataType, 'DECIMAL'>;

/** VECTOR is the time column of an aligned device. */
export const TYPE_CODE = { ...(TYPE_CODES as Record<ValueType, number>), VECTOR: 6, OBJECT: 12 };

export const ENCODING_CODE = {
  PLAIN: 0,
  DICTIONARY: 1,
  RLE: 2,
  DIFF: 3,
  TS_2DIFF: 4,
  BITMAP: 5,
  GORILLA_V1: 6,
  REGULAR: 7,
  GORILLA: 8,
  ZIGZAG: 9,
  FREQ: 10,
  CHIMP: 11,
  SPRINTZ: 12,
  RLBE: 13,
  CAMEL: 14,
  ALP: 15,
} as const;

export const COMPRESSOR_CODE = {
  UNCOMPRESSED: 0,
  SNAPPY: 1,
  GZIP: 2,
  LZO: 3,
  SDT: 4,
  PAA: 5,
  PLA: 6,
  LZ4: 7,
  ZSTD: 8,
  LZMA2: 9,
} as const;

export type StoredType = keyof typeof TYPE_CODE;
export type Encoding = keyof typeof ENCODING_CODE;
export type Compressor = keyof typeof COMPRESSOR_CODE;

/** What a stored type is read as. An OBJECT is the bytes that say how large a file is and where its server keeps it. */
export const valueTypeOf = (type: StoredType): ValueType => (type === 'OBJECT' ? 'BLOB' : type) as ValueType;

/** The byte that opens each structure of the data section. */
export const MARKER = {
  chunkGroup: 0,
  chunk: 1,
  endOfData: 2,
  version: 3,
  planIndexes: 4,
  onePageChunk: 5,
  encryption: 6,
} as const;

/** Bits that a chunk's marker and a series' flag byte carry in an aligned device. */
export const TIME_COLUMN_BIT = 0x80;
export const VALUE_COLUMN_BIT = 0x40;

export const INDEX_NODE = { innerDevice: 0, leafDevice: 1, innerMeasurement: 2, leafMeasurement: 3 } as const;

export const COLUMN_CATEGORY = { tag: 0, field: 1, attribute: 2, time: 3 } as const;

function byCode<Name extends string>(codes: Record<Name, number>): readonly (Name | undefined)[] {
  const names: Name[] = [];
  for (const name of Object.keys(codes) as Name[]) names[codes[name]] = name;
  return names;
}

export const TYPE_OF_CODE = byCode(TYPE_CODE);
export const ENCODING_OF_CODE = byCode(ENCODING_CODE);
export const COMPRESSOR_OF_CODE = byCode(COMPRESSOR_CODE);
