// Cells and records in UTF-8 bytes that end with a line break.
import { endOfQuotedRecords } from '../../kernels/csv';

export const QUOTE = 0x22;
export const LF = 0x0a;
export const CR = 0x0d;
const EQUALS = 0x3d;
const BACKSLASH = 0x5c;
const ESCAPES: Record<number, number> = { 0x6e: LF, 0x72: CR, 0x74: 0x09 };

export interface Syntax {
  separator: number;
  /** LF, with or without a CR before it, or CR alone. */
  newline: number;
  /** IoTDB's dialect: backslashes escape, and quotes only mark text. */
  backslashes: boolean;
}

export class CellScanner {
  /** The last cell's text. It is unescaped in place. */
  start = 0;
  end = 0;
  quoted = false;
  /** Whether the cell holds the separator or a line break, and so had to be quoted whatever its type. */
  neededQuotes = false;
  fault: 'unclosed' | 'stray' | undefined;
  /** Line breaks inside cells so far. */
  innerLines = 0;

  constructor(
    readonly bytes: Buffer,
    private readonly syntax: Syntax,
  ) {}

  get text(): string {
    return this.bytes.toString('utf8', this.start, this.end);
  }

  /** Returns the position of the separator or line break after the cell. */
  scan(from: number): number {
    const { bytes } = this;
    let at = from;
    while (this.isBlank(bytes[at])) at++;
    this.neededQuotes = false;
    this.fault = undefined;
    this.quoted = bytes[at] === QUOTE;
    if (this.syntax.backslashes) return this.scanEscaped(at);
    if (this.quoted) return this.scanQuoted(at + 1);
    this.start = at;
    at = this.endOfCell(at);
    this.trimEnd(at);
    if (bytes[this.start] === EQUALS) this.unwrapFormula();
    return at;
  }

  /** ="0123" is how programs make a spreadsheet keep a text as it is. */
  private unwrapFormula(): void {
    const { bytes, start, end } = this;
    if (bytes[start + 1] !== QUOTE || end - start < 3 || bytes.indexOf(QUOTE, start + 2) !== end - 1) return;
    this.start += 2;
    this.end--;
    this.quoted = true;
  }

  private isBlank(byte: number): boolean {
    return (
      (byte === 0x20 || byte === 0x09 || byte === CR) && byte !== this.syntax.separator && byte !== this.syntax.newline
    );
  }

  private endOfCell(from: number): number {
    const { bytes } = this;
    const { separator, newline } = this.syntax;
    let at = from;
    while (bytes[at] !== separator && bytes[at] !== newline) at++;
    return at;
  }

  private trimEnd(end: number): void {
    for (this.end = end; this.end > this.start && this.isBlank(this.bytes[this.end - 1]);) this.end--;
  }

  private scanQuoted(from: number): number {
    const { bytes } = this;
    const { separator, newline } = this.syntax;
    this.start = from;
    let to = from;
    let at = from;
    let lines = 0;
    for (; bytes[at] !== QUOTE || bytes[++at] === QUOTE; at++) {
      if (at >= bytes.length - 1) {
        this.fault = 'unclosed';
        this.end = to;
        return bytes.length - 1;
      }
      const byte = bytes[at];
      bytes[to++] = byte;
      if (byte === separator || byte === newline) this.neededQuotes = true;
      if (byte === newline) lines++;
    }
    this.innerLines += lines;
    this.end = to;
    while (this.isBlank(bytes[at])) at++;
    const end = this.endOfCell(at);
    if (end > at) this.fault = 'stray';
    return end;
  }

  private scanEscaped(from: number): number {
    const { bytes } = this;
    const { separator, newline } = this.syntax;
    this.start = from;
    let to = from;
    let at = from;
    for (; bytes[at] !== separator && bytes[at] !== newline; at++) {
      const next = bytes[at + 1];
      const isEscape =
        bytes[at] === BACKSLASH && (next === separator || next === BACKSLASH || next === 0x60 || next in ESCAPES);
      bytes[to++] = isEscape ? (ESCAPES[bytes[++at]] ?? next) : bytes[at];
    }
    this.trimEnd(to);
    if (this.quoted && (this.end - this.start < 2 || bytes[this.end - 1] !== QUOTE)) this.fault = 'unclosed';
    else if (this.quoted) {
      this.start++;
      this.end--;
    }
    return at;
  }
}

/** The end of the last whole record of bytes that begin with one, or 0. */
export function endOfRecords(bytes: Buffer, { separator, newline, backslashes }: Syntax): number {
  if (backslashes || !bytes.includes(QUOTE)) return bytes.lastIndexOf(newline) + 1;
  return endOfQuotedRecords(bytes, separator, newline);
}
