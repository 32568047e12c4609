// The metadata at the end of a Parquet file.
import type { FileMetaData, ParquetParsers } from 'hyparquet';
import { parquetMetadata } from 'hyparquet/src/metadata.js';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/columnar';
import { general } from '../../model/messages/general';
import type { Task } from '../../model/task';
import type { ReadableFile } from '../../storage/storage';
import { readWithin } from '../columnar/join-files';
import { Unsound } from '../columnar/unsound';

/** The footer's length and the magic. */
export const TRAILER_BYTES = 8;

const keep = <Value>(value: Value): Value => value;

/** Statistics are compared as they are stored. The library would make dates of them, and lose digits. */
export const KEEP_STORED: Partial<ParquetParsers> = {
  timestampFromMilliseconds: keep,
  timestampFromMicroseconds: keep,
  timestampFromNanoseconds: keep,
  dateFromDays: keep,
  stringFromBytes: keep,
};

export async function readFooter(file: ReadableFile, task: Task): Promise<FileMetaData> {
  if (file.size < TRAILER_BYTES) throw new Unsound(file.size === 0 ? say.empty() : say.tooShort());
  const trailer = Buffer.from(await readWithin(file, file.size - TRAILER_BYTES, TRAILER_BYTES, task));
  const magic = trailer.toString('latin1', 4);
  if (magic === 'PARE') throw new TidescopeError('unsupported', general.isEncrypted());
  if (magic !== 'PAR1') throw new Unsound(say.otherKindOfFile());
  const length = trailer.readUInt32LE() + TRAILER_BYTES;
  const bytes = await readWithin(file, file.size - length, length, task);
  try {
    return parquetMetadata(bytes, { parsers: KEEP_STORED, geoparquet: false });
  } catch (cause) {
    throw new Unsound(say.footerDamaged(), { cause });
  }
}
