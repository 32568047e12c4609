// Samples of a file's bytes. If they are the same after the file has grown, it is taken to have been appended to.
import { createHash } from 'node:crypto';
import type { ReadableFile } from './storage';

const SAMPLE_BYTES = 4096;

/** Hashes `samples` stretches, at least two, spread evenly from the start of the first `length` bytes to their end. */
export async function markOf(file: ReadableFile, length: number, samples: number): Promise<string> {
  const hash = createHash('sha256');
  if (length <= samples * SAMPLE_BYTES) hash.update(await file.read(0, length));
  else
    for (let at = 0; at < samples; at++)
      hash.update(await file.read(Math.floor((at * (length - SAMPLE_BYTES)) / (samples - 1)), SAMPLE_BYTES));
  return `${samples} ${hash.digest('base64url').slice(0, 22)}`;
}

export const hasMark = async (file: ReadableFile, length: number, mark: string): Promise<boolean> =>
  mark === (await markOf(file, length, Number.parseInt(mark)));
