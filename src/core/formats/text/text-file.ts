// A text file in any encoding, as pieces of UTF-8.
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/csv';
import type { Task } from '../../model/task';
import { decodeText } from '../../model/value-text';
import { nameOf } from '../../storage/locations';
import type { ReadableFile, Storage } from '../../storage/storage';
import { markedEncoding, utf8Pieces } from './encoding';
import type { TextEncoding } from './encoding';

const LF = 0x0a;
const CR = 0x0d;
/** The head has at least this much, and at least this many lines, unless the file ends first. */
export const HEAD_BYTES = 128 << 10;
const HEAD_LINES = 12;
const MAX_HEAD_BYTES = 64 << 20;
const SHOWN_LINE_CHARS = 2000;

export interface TextFile {
  /** What messages call it. */
  name: string;
  sizeBytes: number;
  encoding: TextEncoding;
  /** Whole lines from the start. */
  head: Buffer;
  /** How many lines at the start are not in the file that the user sees. */
  addedLines?: number;
  pieces(pieceBytes: number, task: Task): AsyncIterable<Uint8Array>;
  /** Whether `read` can be used, which it can where the file itself is UTF-8. */
  canSeek(): boolean;
  /** At most `length` bytes from an offset of the text. */
  read(offset: number, length: number, task: Task): Promise<Uint8Array>;
  close(): Promise<void>;
}

export async function readHead(pieces: AsyncIterable<Uint8Array>, name: string): Promise<Buffer> {
  let head = Buffer.alloc(0);
  const newline = (): number => (head.includes(LF) || !head.includes(CR) ? LF : CR);
  for await (const piece of pieces) {
    head = Buffer.concat([head, piece]);
    if (head.length < HEAD_BYTES || piece.length === 0) continue;
    const lines = head.toString('latin1').split(String.fromCharCode(newline()), HEAD_LINES).length;
    if (lines === HEAD_LINES) return head.subarray(0, head.lastIndexOf(newline()) + 1);
    if (head.length > MAX_HEAD_BYTES)
      throw new TidescopeError('limit', say.headTooLong({ name, limit: MAX_HEAD_BYTES >> 20 }));
  }
  return Buffer.concat([head, Uint8Array.of(newline())]);
}

async function openText(file: ReadableFile, given: string | undefined, task: Task): Promise<TextFile> {
  const name = nameOf(file.location);
  const encoding = markedEncoding(await file.read(0, Math.min(file.size, 4096), task.signal), file.location, given);
  const pieces: TextFile['pieces'] = (pieceBytes, own) => utf8Pieces(file, encoding, pieceBytes, own);
  return {
    name,
    sizeBytes: file.size,
    encoding,
    head: await readHead(pieces(HEAD_BYTES, task), name),
    pieces,
    canSeek: () => (encoding.name ?? 'utf-8') === 'utf-8',
    read(offset, length, own) {
      const start = encoding.markBytes + offset;
      return file.read(start, Math.min(length, file.size - start), own.signal);
    },
    close: () => file.close(),
  };
}

/** Hands the open files to `use`, and closes them if that fails. `encoding` is the one that the user has named. */
export async function withTextFiles<Result>(
  storage: Storage,
  locations: readonly string[],
  encoding: string | undefined,
  task: Task,
  use: (texts: TextFile[]) => Promise<Result>,
): Promise<Result> {
  const files: ReadableFile[] = [];
  try {
    const texts: TextFile[] = [];
    for (const location of locations) {
      files.push(await storage.open(location, task.signal));
      texts.push(await openText(files.at(-1)!, encoding, task));
    }
    return await use(texts);
  } catch (error) {
    for (const file of files) await file.close();
    throw error;
  }
}

/** The first lines of a file as they stand, and the encoding in which they were read. */
export function firstLines(
  storage: Storage,
  location: string,
  given: string | undefined,
  count: number,
  task: Task,
): Promise<{ lines: string[]; encoding: string }> {
  return withTextFiles(storage, [location], given, task, async ([{ head, encoding, close }]) => {
    await close();
    const lines = decodeText(head)
      .trimEnd()
      .split(/\r\n?|\n/, count);
    return { lines: lines.map((line) => line.slice(0, SHOWN_LINE_CHARS)), encoding: encoding.name ?? 'utf-8' };
  });
}
