// Text inside gzip, unpacked as it is read and packed as it is written.
import { pipeline, Readable } from 'node:stream';
import { constants, createGunzip, createGzip } from 'node:zlib';
import { messageOf, TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/containers';
import { throwIfCancelled } from '../../model/task';
import type { Task } from '../../model/task';
import { readPieces } from '../../storage/copy';
import { nameOf } from '../../storage/locations';
import type { ReadableFile } from '../../storage/storage';
import type { EncodedRows } from '../flat-writer';
import { checkUnpackedSize, isPackedLikeData } from './limits';

const CHUNK_BYTES = 256 << 10;
/** Enough to tell how much the whole file has shrunk. */
const TRIAL_BYTES = 1 << 20;

const isGzip = (start: Uint8Array): boolean => start[0] === 0x1f && start[1] === 0x8b;

interface Unpacked {
  bytes: Buffer;
  /** Both count from the start of the file. */
  unpackedBytes: number;
  packedBytes: number;
}

function explainFailure(cause: unknown, name: string): TidescopeError {
  if (cause instanceof TidescopeError) return cause;
  const isCut = (cause as { errno?: number }).errno === constants.Z_BUF_ERROR;
  const message = isCut ? say.gzipCutShort({ name }) : say.gzipDamaged({ name, reason: messageOf(cause) });
  return new TidescopeError('corrupt', message, { cause });
}

/** All the members of the file, one after another. */
async function* unpack(file: ReadableFile, task: Task): AsyncGenerator<Unpacked> {
  const name = nameOf(file.location);
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  // A failure of either stream reaches the loop below.
  pipeline(Readable.from(readPieces(file, task, CHUNK_BYTES), { objectMode: false }), gunzip, () => {});
  let unpackedBytes = 0;
  try {
    for await (const bytes of gunzip as AsyncIterable<Buffer>) {
      throwIfCancelled(task);
      unpackedBytes += bytes.length;
      checkUnpackedSize(unpackedBytes, gunzip.bytesWritten, name);
      yield { bytes, unpackedBytes, packedBytes: gunzip.bytesWritten };
    }
  } catch (cause) {
    throw explainFailure(cause, name);
  }
  // Node takes a zero after a member for padding, and stops there even if more members follow.
  for await (const rest of readPieces(file, task, CHUNK_BYTES, gunzip.bytesWritten))
    if (rest.some(Boolean)) throw new TidescopeError('corrupt', say.gzipDamaged({ name, reason: say.bytesAfterEnd() }));
}

/** Every piece but the last has at least `pieceBytes`. */
export async function* gunzipPieces(file: ReadableFile, pieceBytes: number, task: Task): AsyncGenerator<Uint8Array> {
  const held: Buffer[] = [];
  let givenBytes = 0;
  for await (const { bytes, unpackedBytes } of unpack(file, task)) {
    held.push(bytes);
    if (unpackedBytes - givenBytes < pieceBytes) continue;
    givenBytes = unpackedBytes;
    yield Buffer.concat(held.splice(0));
  }
  if (held.length) yield Buffer.concat(held);
}

/** It reads on for as long as the file has shrunk more than data does, so that the limit is met before any parsing. */
export async function estimateUnpackedSize(file: ReadableFile, task: Task): Promise<number> {
  let sizeBytes = 0;
  for await (const { unpackedBytes, packedBytes } of unpack(file, task)) {
    sizeBytes = unpackedBytes;
    if (unpackedBytes >= TRIAL_BYTES && isPackedLikeData(unpackedBytes, packedBytes))
      return Math.round((file.size * unpackedBytes) / packedBytes);
  }
  return sizeBytes;
}

/** The first bytes of a file, or of what its gzip holds. */
export async function readStart(file: ReadableFile, task: Task): Promise<{ start: Buffer; isPacked: boolean }> {
  const stored = Buffer.from(await file.read(0, Math.min(file.size, 4096), task.signal));
  if (!isGzip(stored)) return { start: stored, isPacked: false };
  for await (const piece of gunzipPieces(file, 4096, task))
    return { start: Buffer.from(piece.subarray(0, 4096)), isPacked: true };
  return { start: Buffer.alloc(0), isPacked: true };
}

export async function* gzipRows(text: AsyncIterable<EncodedRows>): AsyncGenerator<EncodedRows> {
  let unreported = 0;
  async function* pieces(): AsyncGenerator<Uint8Array> {
    for await (const { rows, bytes } of text) {
      unreported += rows;
      yield bytes;
    }
  }
  const gzip = createGzip({ chunkSize: CHUNK_BYTES });
  pipeline(Readable.from(pieces(), { objectMode: false }), gzip, () => {});
  for await (const bytes of gzip as AsyncIterable<Buffer>) {
    const rows = unreported;
    unreported = 0;
    yield { rows, bytes };
  }
}
