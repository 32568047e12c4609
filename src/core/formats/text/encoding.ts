// Text files in any encoding as UTF-8.
import { isAscii } from 'node:buffer';
import { TidescopeError } from '../../model/errors';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/csv';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { readPieces } from '../../storage/copy';
import { nameOf } from '../../storage/locations';
import type { ReadableFile } from '../../storage/storage';

const MARKS: [hex: string, encoding: string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32'],
  ['0000feff', 'utf-32'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];
const FOREIGN: [start: RegExp, what: Message][] = [
  [/^504b0304|^d0cf11e0/, say.spreadsheet()],
  [/^1f8b/, say.compressed()],
  [/^547346696c65(?:03|04|3030)/, say.tsfile()],
];
/** Bytes 0x80 to 0x9F of Windows-1252, which some releases of Node decode as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';
const GUESS_BYTES = 1 << 16;

export interface TextEncoding {
  /** Absent while the text has been ASCII. */
  name?: string;
  markBytes: number;
}

function canonicalName(label: string): string {
  try {
    return new TextDecoder(label.replace(/^cp(?=936)\d+/i, 'gbk').replace(/^utf-?16-?/i, 'utf-16')).encoding;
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
  if (marked === 'utf-32') throw refuse(say.utf32());
  const named = given === undefined ? undefined : canonicalName(given);
  if (marked ?? named) return { name: marked ?? named, markBytes: mark.length / 2 };
  const zeros = [0, 0];
  const sample = start.subarray(0, 4096);
  sample.forEach((byte, at) => (zeros[at & 1] += Number(byte === 0)));
  if (Math.max(...zeros) * 16 <= sample.length) return { markBytes: 0 };
  if (Math.min(...zeros) * 4 > Math.max(...zeros)) throw refuse(say.binary());
  return { name: zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be', markBytes: 0 };
}

const isLetter = (byte: number): boolean => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;

/** Chinese is made of the characters of GB 2312, whose bytes are both high; accented letters stand among plain ones. */
function looksChinese(bytes: Uint8Array): boolean {
  let score = 0;
  for (let at = 0; at + 1 < bytes.length; at++) {
    const [lead, trail] = [bytes[at], bytes[at + 1]];
    if (lead < 0x80) continue;
    const isInWord = isLetter(bytes[at - 1]) && bytes[at + 2] < 0x80;
    if (trail < 0xa1 || lead < 0xa1 || isInWord) score--;
    else score += lead <= 0xd7 ? 1 : 0.25;
    at++;
  }
  return score > 0;
}

/** For bytes that are not all ASCII. They may end inside a character. */
function guessEncoding(bytes: Uint8Array): string {
  const decodeAs = (name: string): string => new TextDecoder(name).decode(bytes, { stream: true });
  const text = decodeAs('utf-8');
  const faults = text.split('\uFFFD').length - 1;
  // Mostly sound UTF-8 is damaged UTF-8, which is reported with its line.
  if (faults === 0 || (text.match(/[\u0080-\uFFFC]/g)?.length ?? 0) > faults * 2) return 'utf-8';
  const high = bytes.filter((byte) => byte >= 0x80);
  const lowerCyrillic =
    Buffer.from(bytes)
      .toString('latin1')
      .match(/[\xE0-\xFF]{3,}/g)
      ?.join('') ?? '';
  if (lowerCyrillic.length > high.length * 0.6) return 'windows-1251';
  if (!decodeAs('gb18030').includes('\uFFFD') && looksChinese(bytes)) return 'gbk';
  const japanese = decodeAs('shift_jis');
  return !japanese.includes('\uFFFD') && /[\u3041-\u30FC]{2}/.test(japanese) ? 'shift_jis' : 'windows-1252';
}

/** Call it without bytes at the end. */
function transcoder(name: string, location: string): (bytes?: Uint8Array) => Uint8Array {
  if (name === 'utf-8') return (bytes) => bytes ?? new Uint8Array(0);
  if (name === 'windows-1252')
    return (bytes) => {
      const latin = Buffer.from(bytes ?? []).toString('latin1');
      return Buffer.from(latin.replace(/[\x80-\x9F]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]));
    };
  const decoder = new TextDecoder(name === 'gbk' ? 'gb18030' : name, { fatal: true, ignoreBOM: true });
  return (bytes) => {
    try {
      return Buffer.from(decoder.decode(bytes, { stream: bytes !== undefined }));
    } catch {
      throw new TidescopeError('corrupt', say.wrongEncoding({ name: nameOf(location), encoding: name }));
    }
  };
}

/** The file as UTF-8, without its mark. An encoding that is still unknown is guessed at the first byte beyond ASCII. */
export async function* utf8Pieces(
  file: ReadableFile,
  encoding: TextEncoding,
  pieceBytes: number,
  task: Task,
): AsyncGenerator<Uint8Array> {
  let transcode = encoding.name === undefined ? undefined : transcoder(encoding.name, file.location);
  let offset = encoding.markBytes;
  for await (const piece of readPieces(file, task, pieceBytes, offset)) {
    if (!transcode && !isAscii(piece)) {
      const from = Math.max(0, offset + piece.findIndex((byte) => byte >= 0x80) - 1);
      encoding.name = guessEncoding(await file.read(from, Math.min(GUESS_BYTES, file.size - from), task.signal));
      const message = say.guessedEncoding({ name: nameOf(file.location), encoding: encoding.name });
      if (encoding.name !== 'utf-8') task.notify(createNotice('info', 'encoding', message));
      transcode = transcoder(encoding.name, file.location);
    }
    offset += piece.length;
    yield transcode ? transcode(piece) : piece;
  }
  if (transcode) yield transcode();
}
