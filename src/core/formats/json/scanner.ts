// Finds the values of JSON in its bytes. JSON.parse would round 64-bit integers, refuse the NaN that Python writes, and
// hide a repeated key.
import type { Message } from '../../model/message';
import { say } from '../../model/messages/containers';

export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const OPEN_ARRAY = 0x5b;
export const CLOSE_ARRAY = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;
export const LF = 0x0a;
const BACKSLASH = 0x5c;
const MINUS = 0x2d;
const MAX_DEPTH = 500;
const WORDS = new Map(['true', 'false', 'null', 'NaN', 'Infinity'].map((word) => [word.charCodeAt(0), word]));

/** The scanner stands at the byte that is wrong. */
export class JsonFault extends Error {
  constructor(readonly expected: Message) {
    super(expected.text);
  }
}

const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;

/** Each `skip` method begins at the first byte of its thing, and ends after the last. */
export class JsonScanner {
  /** They end with a zero that is not part of the text. It stops every loop, as a fault. */
  bytes: Buffer = Buffer.alloc(1);
  at = 0;
  line = 1;
  /** Whether the last string had a backslash. */
  hadEscape = false;

  /** Returns the byte that follows. */
  skipSpace(): number {
    for (; ; this.at++) {
      const byte = this.bytes[this.at];
      if (byte > 0x20) return byte;
      if (byte === LF) this.line++;
      else if (byte !== 0x20 && byte !== 0x0d && byte !== 0x09) return byte;
    }
  }

  skipString(): void {
    const { bytes } = this;
    this.hadEscape = false;
    for (let at = this.at + 1; ; at++) {
      const byte = bytes[at];
      if (byte > QUOTE && byte !== BACKSLASH) continue;
      this.at = at;
      if (byte === QUOTE) break;
      if (byte < 0x20) throw new JsonFault(say.aQuote());
      if (byte === BACKSLASH) {
        this.skipEscape();
        at = this.at - 1;
      }
    }
    this.at++;
  }

  private skipEscape(): void {
    this.hadEscape = true;
    const letter = String.fromCharCode(this.bytes[++this.at]);
    if (!'"\\/bfnrtu'.includes(letter)) throw new JsonFault(say.anEscape());
    for (let digits = letter === 'u' ? 4 : 0; digits > 0; digits--)
      if (!/[\da-f]/i.test(String.fromCharCode(this.bytes[++this.at]))) throw new JsonFault(say.anEscape());
    this.at++;
  }

  private skipDigits(): void {
    const { bytes } = this;
    let { at } = this;
    if (!isDigit(bytes[at])) throw new JsonFault(say.aDigit());
    while (isDigit(bytes[at])) at++;
    this.at = at;
  }

  /** Loggers that print JSON by hand also write 007 and 1., which leave no doubt. */
  private skipNumber(): void {
    const { bytes } = this;
    this.skipDigits();
    if (bytes[this.at] === 0x2e && isDigit(bytes[++this.at])) this.skipDigits();
    if ((bytes[this.at] | 0x20) !== 0x65) return;
    this.at++;
    if (bytes[this.at] === MINUS || bytes[this.at] === 0x2b) this.at++;
    this.skipDigits();
  }

  private skipWord(): void {
    const word = WORDS.get(this.bytes[this.at]);
    if (!word) throw new JsonFault(say.aValue());
    for (let letter = 0; letter < word.length; letter++, this.at++)
      if (this.bytes[this.at] !== word.charCodeAt(letter)) throw new JsonFault(say.aValue());
  }

  skipKey(): void {
    if (this.bytes[this.at] !== QUOTE) throw new JsonFault(say.aKey());
    this.skipString();
  }

  /** Also skips the space around it. */
  skipColon(): void {
    if (this.skipSpace() !== 0x3a) throw new JsonFault(say.aColon());
    this.at++;
    this.skipSpace();
  }

  /** Steps into an array or an object, and returns whether it has a member. An empty one is skipped. */
  enter(closing: number): boolean {
    this.at++;
    if (this.skipSpace() !== closing) return true;
    this.at++;
    return false;
  }

  /** After a member, steps to the next and returns true, or steps out. */
  hasNext(closing: number): boolean {
    const byte = this.skipSpace();
    if (byte !== COMMA && byte !== closing) throw new JsonFault(say.aCommaOrEnd());
    this.at++;
    if (byte === COMMA) this.skipSpace();
    return byte === COMMA;
  }

  private skipNested(closing: number, depth: number): void {
    if (depth >= MAX_DEPTH) throw new JsonFault(say.lessDepth({ limit: MAX_DEPTH }));
    for (let more = this.enter(closing); more; more = this.hasNext(closing)) {
      if (closing === CLOSE_OBJECT) {
        this.skipKey();
        this.skipColon();
      }
      this.skipValue(depth + 1);
    }
  }

  skipValue(depth: number): void {
    const first = this.bytes[this.at];
    if (first === QUOTE) return this.skipString();
    if (first === OPEN_OBJECT) return this.skipNested(CLOSE_OBJECT, depth);
    if (first === OPEN_ARRAY) return this.skipNested(CLOSE_ARRAY, depth);
    if (first === MINUS) this.at++;
    if (isDigit(this.bytes[this.at])) return this.skipNumber();
    if (first === MINUS && this.bytes[this.at] !== 0x49) throw new JsonFault(say.aDigit());
    this.skipWord();
  }
}
