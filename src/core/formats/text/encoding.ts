// Text files in any encoding as UTF-8.
import { isAscii } from 'node:buffer';
import { TidescopeError } from '../../model/errors';
import type { Message } from '../../model/message';
import { say as sayOfContainer } from '../../model/messages/containers';
import { say } from '../../model/messages/csv';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { nameOf } from '../../storage/locations';
import { decodeWestern, guessEncoding } from './guess-encoding';

const MARKS: [hex: string, encoding: string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32'],
  ['0000feff', 'utf-32'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];
const FOREIGN: [start: RegExp, what: Message][] = [
  [/^504b0304|^d0cf11e0/, say.spreadsheet()],
  // Gzip inside gzip, bzip2, xz, Zstandard and 7z.
  [/^1f8b|^425a683.314159|^fd377a585a|^28b52ffd|^377abcaf/, say.compressed()],
  [/^547346696c65(?:03|04|3030)/, say.tsfile()],
];
/** Windows' names for its code pages. */
const CODE_PAGES: Record<string, string> = { 932: 'shift_jis', 936: 'gbk', 949: 'euc-kr', 950: 'big5' };
/** Some programs save a web page under the name of a spreadsheet. */
const MARKUP = /^\s*<(?:\?xml\s|!doctype\s|html[\s>]|table[\s>])/i;
const GUESS_BYTES = 1 << 16;

export interface TextEncoding {
  /** Absent while the text has been ASCII. */
  name?: string;
  markBytes: number;
}

function canonicalName(label: string): string {
  try {
    const codePage = CODE_PAGES[/^(?:cp|ms|windows)-?(\d+)$/i.exec(label)?.[1] ?? ''];
    return new TextDecoder(codePage ?? label.replace(/^utf-?16-?/i, 'utf-16')).encoding;
  } catch {
    throw new TidescopeError('usage', say.unknownEncoding({ label }));
  }
}

/** From the first bytes: a mark, the user's word, or the zeros of UTF-16. */
export function markedEncoding(start: Uint8Array, location: string, given: string | undefined): TextEncoding {
  const hex = Buffer.from(start.subarray(0, 8)).toString('hex');
  const [mark = '', marked] = MARKS.find(([bytes]) => hex.startsWith(bytes)) ?? [];
  const refuse = (what: Message): TidescopeError =>
    new TidescopeError('unsupported', say.isNotText({ name: nameOf(location), what }));
  const foreign = FOREIGN.find(([pattern]) => pattern.test(hex));
  if (foreign) throw refuse(foreign[1]);
  if (MARKUP.test(Buffer.from(start).toString('latin1', mark.length / 2))) throw refuse(sayOfContainer.markup());
  if (marked === 'utf-32') throw refuse(say.utf32());
  const named = given === undefined ? undefined : canonicalName(given);
  if (marked ?? named) return { name: marked ?? named, markBytes: mark.length / 2 };
  const name = findUtf16(start);
  if (!name && hasManyZeros(start)) throw refuse(say.binary());
  return { name, markBytes: 0 };
}

/** Those that pad the end of a text, as a logger leaves them, do not count. */
function hasManyZeros(start: Uint8Array): boolean {
  const text = start.subarray(0, start.findLastIndex((byte) => byte !== 0) + 1);
  return Math.max(...countZeros(text.includes(0x0a) ? text : start)) * 16 > text.length;
}

/** At even offsets, and at odd ones. */
function countZeros(start: Uint8Array): number[] {
  const zeros = [0, 0];
  for (const [at, byte] of start.entries()) zeros[at & 1] += Number(byte === 0);
  return zeros;
}

function findUtf16(start: Uint8Array): string | undefined {
  const zeros = countZeros(start);
  if (!hasManyZeros(start) || Math.min(...zeros) * 4 > Math.max(...zeros)) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Whether a file that begins so is no text in any encoding. */
export function isBinary(start: Uint8Array): boolean {
  const hex = Buffer.from(start.subarray(0, 8)).toString('hex');
  // The reader of text has a word for each of these.
  if (MARKS.some(([mark]) => hex.startsWith(mark)) || FOREIGN.some(([pattern]) => pattern.test(hex))) return false;
  const controls = start.filter((byte) => byte < 0x09 || (byte > 0x0d && byte < 0x1a)).length;
  return controls * 32 > start.length && !findUtf16(start);
}

/** Call it without bytes at the end. */
type Transcode = (bytes?: Uint8Array) => Uint8Array;

/** Node's decoder lacks the 8,822 syllables that Windows adds to EUC-KR, and reads them as other characters. */
async function createKoreanDecoder(): Promise<(bytes?: Uint8Array) => string> {
  const decoder = (await import('iconv-lite')).default.getDecoder('cp949');
  return (bytes) => {
    const text = bytes ? decoder.write(Buffer.from(bytes)) : (decoder.end() ?? '');
    if (text.includes('\uFFFD')) throw new RangeError('The bytes are not Korean text.');
    return text;
  };
}

function createDecoder(name: string): (bytes?: Uint8Array) => string {
  const decoder = new TextDecoder(name === 'gbk' ? 'gb18030' : name, { fatal: true, ignoreBOM: true });
  return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
}

async function createTranscoder(name: string, location: string): Promise<Transcode> {
  if (name === 'utf-8') return (bytes) => bytes ?? new Uint8Array(0);
  if (name === 'windows-1252') return (bytes) => Buffer.from(decodeWestern(bytes ?? new Uint8Array(0)));
  const decode = name === 'euc-kr' ? await createKoreanDecoder() : createDecoder(name);
  return (bytes) => {
    try {
      return Buffer.from(decode(bytes));
    } catch {
      throw new TidescopeError('corrupt', say.wrongEncoding({ name: nameOf(location), encoding: name }));
    }
  };
}

/** A file's pieces as UTF-8. An encoding that is still unknown is guessed at the first byte beyond ASCII. */
export async function* utf8Pieces(
  stored: AsyncIterable<Uint8Array>,
  encoding: TextEncoding,
  location: string,
  task: Task,
): AsyncGenerator<Uint8Array> {
  let transcode = encoding.name === undefined ? undefined : await createTranscoder(encoding.name, location);
  // The pieces from the first that is not ASCII, until there is enough to guess from.
  const held: Uint8Array[] = [];
  const sampleHeld = (): Uint8Array => {
    const from = Math.max(0, held[0].findIndex((byte) => byte >= 0x80) - 1);
    return Buffer.concat(held).subarray(from, from + GUESS_BYTES);
  };
  async function* release(): AsyncGenerator<Uint8Array> {
    encoding.name = guessEncoding(sampleHeld());
    const message = say.guessedEncoding({ name: nameOf(location), encoding: encoding.name });
    if (encoding.name !== 'utf-8') task.notify(createNotice('info', 'encoding', message));
    transcode = await createTranscoder(encoding.name, location);
    yield* held.splice(0).map(transcode);
  }
  for await (const piece of stored) {
    if (transcode) yield transcode(piece);
    else if (held.length === 0 && isAscii(piece)) yield piece;
    else {
      held.push(piece);
      if (sampleHeld().length === GUESS_BYTES) yield* release();
    }
  }
  if (held.length) yield* release();
  if (transcode) yield transcode();
}
