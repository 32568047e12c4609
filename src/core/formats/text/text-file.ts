// A text file in any encoding, packed with gzip or not, as pieces of UTF-8.
import { isAscii } from 'node:buffer';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/csv';
import { StartOver } from '../../model/series-sink';
import type { Task } from '../../model/task';
import { decodeText } from '../../model/value-text';
import { readPieces } from '../../storage/copy';
import { nameOf } from '../../storage/locations';
import type { ReadableFile, Storage } from '../../storage/storage';
import { markedEncoding, utf8Pieces } from './encoding';
import type { TextEncoding } from './encoding';
import { estimateUnpackedSize, gunzipPieces, readStart } from './gzip';
import { checkColumnCount, MAX_COLUMNS, MAX_RECORD_BYTES } from './limits';

const LF = 0x0a;
const CR = 0x0d;
const QUOTE = 0x22;
const SPACE = 0x20;
const SEPARATORS = [...Buffer.from(',;\t|')];
/** The head has at least this much, and at least this many lines, unless the file ends first. */
export const HEAD_BYTES = 128 << 10;
const HEAD_LINES = 12;
const APPENDED_PIECE_BYTES = 1 << 20;
const SHOWN_BYTES = 1 << 20;
const SHOWN_LINE_CHARS = 2000;

export interface TextStream {
  /** What messages call it. */
  name: string;
  /** An estimate for a packed file. */
  sizeBytes: number;
  encoding: TextEncoding;
  pieces(pieceBytes: number, task: Task): AsyncIterable<Uint8Array>;
  /** Whether `read` can be used, which it can where the file itself is UTF-8. */
  canSeek(): boolean;
  /** At most `length` bytes from an offset of the text. */
  read(offset: number, length: number, task: Task): Promise<Uint8Array>;
  /** Opens the same text anew, with all that has been appended to it. Undefined if it must be read from its start. */
  reopen?(storage: Storage, task: Task): Promise<TextStream | undefined>;
  close(): Promise<void>;
}

export interface TextFile extends TextStream {
  /** Whole lines from the start. */
  head: Buffer;
  /** Set where every line below the header is known to be a row, so that none is taken for units or a footer. */
  hasOnlyRows?: boolean;
  /** For text that was made from another format: the line or row of the user's file that a line came from. */
  originalLine?(line: number): number;
}

/** The length in bytes of a text that can seek. */
export const lengthOf = ({ sizeBytes, encoding }: TextStream): number => sizeBytes - encoding.markBytes;

function countUpTo(limit: number, byte: number, bytes: Uint8Array): number {
  let count = 0;
  for (let at = bytes.indexOf(byte); at >= 0 && count < limit; at = bytes.indexOf(byte, at + 1)) count++;
  return count;
}

async function readHead(pieces: AsyncIterable<Uint8Array>, name: string): Promise<Buffer> {
  const held: Uint8Array[] = [];
  let [heldBytes, feeds, returns] = [0, 0, 0];
  const newline = (): number => (feeds || !returns ? LF : CR);
  for await (const piece of pieces) {
    held.push(piece);
    heldBytes += piece.length;
    feeds += countUpTo(HEAD_LINES, LF, piece);
    returns += countUpTo(HEAD_LINES, CR, piece);
    if (heldBytes < HEAD_BYTES || piece.length === 0) continue;
    if ((feeds || returns) >= HEAD_LINES - 1) {
      const head = Buffer.concat(held);
      return head.subarray(0, head.lastIndexOf(newline()) + 1);
    }
    if (heldBytes > MAX_RECORD_BYTES)
      throw new TidescopeError('limit', say.headTooLong({ name, limit: MAX_RECORD_BYTES >> 20 }));
  }
  return Buffer.concat([...held, Uint8Array.of(newline())]);
}

/** The most cells that a line has by any separator. Runs of spaces count only in a line that has no other. */
function countWidestLine(head: Buffer): number {
  const counts = new Int32Array(256);
  let widest = 0;
  let isQuoted = false;
  for (let at = 0; at < head.length && widest <= MAX_COLUMNS; at++) {
    const byte = head[at];
    if (byte === QUOTE) isQuoted = !isQuoted;
    if (isQuoted || (byte === SPACE && head[at + 1] === SPACE)) continue;
    counts[byte]++;
    if (byte !== LF && byte !== CR) continue;
    widest = Math.max(widest, 1 + (Math.max(...SEPARATORS.map((separator) => counts[separator])) || counts[SPACE]));
    counts.fill(0);
  }
  return widest;
}

/** The bytes of a text that can seek, from an offset to its end. It throws `StartOver` if they are the first that are not ASCII. */
export async function* piecesFrom(text: TextStream, start: number, task: Task): AsyncGenerator<Uint8Array> {
  for (let offset = start; offset < lengthOf(text); offset += APPENDED_PIECE_BYTES) {
    const piece = await text.read(offset, APPENDED_PIECE_BYTES, task);
    if (text.encoding.name === undefined && !isAscii(piece)) throw new StartOver();
    yield piece;
  }
}

export async function withHead(text: TextStream, task: Task): Promise<TextFile> {
  const head = await readHead(text.pieces(HEAD_BYTES, task), text.name);
  if (head.length > MAX_COLUMNS) checkColumnCount(countWidestLine(head), text.name);
  return { ...text, head };
}

async function* withoutFirstBytes(pieces: AsyncIterable<Uint8Array>, count: number): AsyncGenerator<Uint8Array> {
  let skip = count;
  for await (const piece of pieces) {
    yield piece.subarray(skip);
    skip = 0;
  }
}

/** `given` is the encoding that the user has named. */
export async function openTextStream(file: ReadableFile, given: string | undefined, task: Task): Promise<TextStream> {
  const { start, isPacked } = await readStart(file, task);
  const encoding = markedEncoding(start, file.location, given);
  const readStored = (pieceBytes: number, own: Task): AsyncIterable<Uint8Array> =>
    isPacked
      ? withoutFirstBytes(gunzipPieces(file, pieceBytes, own), encoding.markBytes)
      : readPieces(file, own, pieceBytes, encoding.markBytes);
  let closing: Promise<void> | undefined;
  return {
    name: nameOf(file.location),
    sizeBytes: isPacked ? await estimateUnpackedSize(file, task) : file.size,
    encoding,
    pieces: (pieceBytes, own) => utf8Pieces(readStored(pieceBytes, own), encoding, file.location, own),
    canSeek: () => !isPacked && (encoding.name ?? 'utf-8') === 'utf-8',
    read(offset, length, own) {
      const from = encoding.markBytes + offset;
      return file.read(from, Math.min(length, file.size - from), own.signal);
    },
    async reopen(storage, own) {
      const longer = await storage.open(file.location, own.signal);
      try {
        const stream = await openTextStream(longer, given, own);
        stream.encoding.name ??= encoding.name;
        return stream;
      } catch (error) {
        await longer.close();
        throw error;
      }
    },
    close() {
      closing ??= file.close();
      return closing;
    },
  };
}

/** Hands the open files to `use`, and closes them if that fails. `encoding` is the one that the user has named. */
export async function withTextStreams<Result>(
  storage: Storage,
  locations: readonly string[],
  encoding: string | undefined,
  task: Task,
  use: (streams: TextStream[]) => Promise<Result>,
): Promise<Result> {
  const files: ReadableFile[] = [];
  const streams: TextStream[] = [];
  try {
    for (const location of locations) {
      files.push(await storage.open(location, task.signal));
      streams.push(await openTextStream(files.at(-1)!, encoding, task));
    }
    return await use(streams);
  } catch (error) {
    for (const [at, file] of files.entries()) await (streams[at] ?? file).close();
    throw error;
  }
}

/** Like `withTextStreams`, for files of lines. */
export function withTextFiles<Result>(
  storage: Storage,
  locations: readonly string[],
  encoding: string | undefined,
  task: Task,
  use: (texts: TextFile[]) => Promise<Result>,
): Promise<Result> {
  return withTextStreams(storage, locations, encoding, task, async (streams) => {
    const texts: TextFile[] = [];
    for (const stream of streams) texts.push(await withHead(stream, task));
    return use(texts);
  });
}

/** The first lines of a file as they stand, and the encoding in which they were read. */
export function firstLines(
  storage: Storage,
  location: string,
  given: string | undefined,
  count: number,
  task: Task,
): Promise<{ lines: string[]; encoding: string }> {
  return withTextStreams(storage, [location], given, task, async ([text]) => {
    let lines: string[] = [];
    for await (const piece of text.pieces(SHOWN_BYTES, task)) {
      lines = decodeText(piece)
        .trimEnd()
        .split(/\r\n?|\n/, count);
      break;
    }
    await text.close();
    return { lines: lines.map((line) => line.slice(0, SHOWN_LINE_CHARS)), encoding: text.encoding.name ?? 'utf-8' };
  });
}
