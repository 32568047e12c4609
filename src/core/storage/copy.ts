import { throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import type { ReadableFile, WritableFile } from './storage';

const PIECE_BYTES = 4 << 20;

/** A file's bytes from `start` to its end, in pieces that belong to the caller. */
export async function* readPieces(
  file: ReadableFile,
  task: Task,
  pieceBytes = PIECE_BYTES,
  start = 0,
): AsyncGenerator<Uint8Array> {
  for (let offset = start; offset < file.size; offset += pieceBytes) {
    throwIfCancelled(task);
    yield await file.read(offset, Math.min(pieceBytes, file.size - offset), task.signal);
  }
}

/** Closes `from`, but not `to`. */
export async function copyBytes(from: ReadableFile, to: Pick<WritableFile, 'write'>, task: Task): Promise<void> {
  try {
    for await (const bytes of readPieces(from, task)) await to.write(bytes);
  } finally {
    await from.close();
  }
}
