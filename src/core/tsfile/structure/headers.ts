// The headers of the data section, in each version of the format.
import { say } from '../../model/messages/tsfile-damage';
import { MARKER, TIME_COLUMN_BIT, TYPE_OF_CODE, VALUE_COLUMN_BIT } from '../codes';
import type { StoredType } from '../codes';
import type { Cursor } from '../cursor';
import { Damage, unsupportedDamage } from '../damage';
import type { Segments } from '../device-id';
import { readStatistics, readValueStatistics } from './statistics';
import type { Statistics } from './statistics';

/** `own`: each page holds its times and its values. The others are the columns of an aligned device. */
export type ColumnRole = 'own' | 'time' | 'value';

export function roleOf(flags: number): ColumnRole {
  if (flags & TIME_COLUMN_BIT) return 'time';
  return flags & VALUE_COLUMN_BIT ? 'value' : 'own';
}

export function typeOfCode(code: number): StoredType {
  const type = TYPE_OF_CODE[code];
  if (!type) throw unsupportedDamage(say.unknownType({ code }));
  return type;
}

/** Before format v4 a device is one string, and so has one segment here. */
export function readDeviceId(input: Cursor, version: number): Segments {
  if (version >= 4) return input.list(input.uvar(), () => input.vstrOrNull());
  return [version === 3 ? input.vstr() : input.istr()];
}

export interface ChunkHeader {
  name: string;
  role: ColumnRole;
  /** Whether the chunk has only one page. That page then has no statistics of its own. */
  onePage: boolean;
  typeCode: number;
  compressorCode: number;
  encodingCode: number;
  /** Its pages are the bytes [start, end) of the file. */
  start: number;
  end: number;
}

export function isChunkMarker(marker: number, version: number): boolean {
  const kind = version >= 3 ? marker & ~(TIME_COLUMN_BIT | VALUE_COLUMN_BIT) : marker;
  return kind === MARKER.chunk || (version >= 3 && kind === MARKER.onePageChunk);
}

export function readChunkHeader(input: Cursor, version: number): ChunkHeader {
  const marker = input.u8();
  if (!isChunkMarker(marker, version)) throw new Damage(say.notChunkMarker({ marker }));
  const modern = version >= 3;
  const name = modern ? input.vstr() : input.istr();
  const size = modern ? input.uvar() : input.i32() >>> 0;
  const typeCode = modern ? input.u8() : input.i16();
  if (!modern) input.skip(4); // the number of pages
  const compressorCode = modern ? input.u8() : input.i16();
  const encodingCode = modern ? input.u8() : input.i16();
  if (version === 1) input.skip(8); // a time of deletion that no release set
  const onePage = (marker & 0x3f) === MARKER.onePageChunk;
  const start = input.offset;
  return { name, role: roleOf(marker), onePage, typeCode, compressorCode, encodingCode, start, end: start + size };
}

export interface PageHeader {
  offset: number;
  /** 0 for a page of nulls only. */
  rawBytes: number;
  /** Its body is the bytes [start, end) of the file. */
  start: number;
  end: number;
  statistics: Statistics | undefined;
}

export function readPageHeader(input: Cursor, chunk: ChunkHeader, version: number): PageHeader {
  const { offset } = input;
  const type = typeOfCode(chunk.typeCode);
  const rawBytes = version >= 3 ? input.uvar() : input.i32() >>> 0;
  if (rawBytes === 0 && version >= 3)
    return { offset, rawBytes, start: input.offset, end: input.offset, statistics: undefined };
  const size = version >= 3 ? input.uvar() : input.i32() >>> 0;
  let statistics: Statistics | undefined;
  if (version === 1)
    statistics = {
      count: input.i32(),
      to: input.i64(),
      from: input.i64(),
      values: readValueStatistics(input, type, 1),
    };
  else if (!chunk.onePage) statistics = readStatistics(input, type, version);
  const start = input.offset;
  if (size > chunk.end - start) throw new Damage(say.declaresMoreBytes({ size, left: chunk.end - start }));
  return { offset, rawBytes, start, end: start + size, statistics };
}
