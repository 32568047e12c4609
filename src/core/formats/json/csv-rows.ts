// JSON objects as lines of CSV, with a column for each key.
import { checkColumnCount } from '../text/limits';
import { quoted } from '../text/text-styles';
import { CLOSE_OBJECT, COMMA, LF, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from './scanner';
import type { JsonScanner } from './scanner';

/** How JSON spells the values that it has no type for. They go without quotes, so that they get their type. */
const TYPED_TEXT = /^(?:NaN|-?Infinity|0x(?:[\da-f]{2})*|\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-][\d:]+)?)?)$/;
const TYPED_STARTS = Uint8Array.from({ length: 256 }, (_, byte) => Number(/[\dNI-]/.test(String.fromCharCode(byte))));
const STRING_OR_SPACE = /("[^"\\]*(?:\\.[^"\\]*)*")|[ \t\r\n]+/g;
const NULL_START = 0x6e;

/** The keys of one or more files, in the order in which they were met. */
export class Keys {
  readonly names: string[] = [];
  /** As JSON spells each, with its quotes. */
  readonly spellings: Buffer[] = [];
  private readonly columns = new Map<string, number>();

  columnOf(spelling: Buffer, fileName: string): number {
    const name = JSON.parse(spelling.toString()) as string;
    if (!this.columns.has(name)) {
      checkColumnCount(this.names.length + 1, fileName);
      this.columns.set(name, this.names.length);
      this.names.push(name);
      this.spellings.push(Buffer.from(spelling));
    }
    return this.columns.get(name)!;
  }

  header(): string {
    return `${this.names.map((name) => (/[",\r\n]|^#|^$/.test(name) ? quoted(name) : name)).join(',')}\n`;
  }
}

export class CsvRows {
  /** The first key that the last object had twice. */
  repeatedKey: string | undefined;
  hasNestedValues = false;
  /** How many bytes `take` would give. */
  length = 0;
  private out = Buffer.allocUnsafe(1 << 16);
  /** For each column: where its value is in the last object, or 0 if that has none; and whether it has escapes. */
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly escapes: boolean[] = [];
  private lineCount = 0;

  constructor(
    private readonly scanner: JsonScanner,
    private readonly keys: Keys,
    private readonly fileName: string,
  ) {}

  /** Most objects have their keys in one order, so the bytes are first compared with the key that is due. */
  private readKey(due: number): number {
    const { scanner, keys } = this;
    const { bytes, at } = scanner;
    if (due < keys.spellings.length) {
      const spelling = keys.spellings[due];
      let same = 0;
      while (same < spelling.length && spelling[same] === bytes[at + same]) same++;
      if (same === spelling.length) {
        scanner.at += same;
        return due;
      }
    }
    scanner.skipKey();
    return keys.columnOf(bytes.subarray(at, scanner.at), this.fileName);
  }

  /** Scans the object at which the scanner stands, and writes its row. Returns how many lines that takes. */
  addObject(): number {
    const { scanner, starts, ends, escapes } = this;
    starts.fill(0);
    this.repeatedKey = undefined;
    let column = -1;
    for (let more = scanner.enter(CLOSE_OBJECT); more; more = scanner.hasNext(CLOSE_OBJECT)) {
      column = this.readKey(column + 1);
      if (starts[column]) this.repeatedKey ??= this.keys.names[column];
      scanner.skipColon();
      starts[column] = scanner.at;
      scanner.skipValue(1);
      ends[column] = scanner.at;
      escapes[column] = scanner.hadEscape;
    }
    return this.writeRow();
  }

  private writeRow(): number {
    const columnCount = this.keys.names.length;
    const rowStart = this.length;
    this.lineCount = 1;
    for (let column = 0; column < columnCount; column++) {
      if (column > 0) this.writeByte(COMMA);
      if (this.starts[column]) this.writeValue(this.starts[column], this.ends[column], this.escapes[column]);
    }
    // A row of nulls spells one out, so that it is not taken for an empty line.
    if (this.length - rowStart <= Math.max(0, columnCount - 1)) {
      this.length = rowStart;
      this.writeText('null'.padEnd(columnCount + 3, ','));
    }
    this.writeByte(LF);
    return this.lineCount;
  }

  private writeValue(start: number, end: number, hasEscape: boolean): void {
    const { bytes } = this.scanner;
    const first = bytes[start];
    if (first === NULL_START) return;
    if (first === OPEN_OBJECT || first === OPEN_ARRAY) {
      this.hasNestedValues = true;
      return this.writeText(quoted(bytes.toString('utf8', start, end).replace(STRING_OR_SPACE, '$1')));
    }
    if (first === QUOTE && hasEscape) {
      const text = JSON.parse(bytes.toString('utf8', start, end)) as string;
      this.lineCount += text.split('\n').length - 1;
      return this.writeText(TYPED_TEXT.test(text) ? text : quoted(text));
    }
    const isTyped =
      first === QUOTE &&
      TYPED_STARTS[bytes[start + 1]] &&
      TYPED_TEXT.test(bytes.toString('latin1', start + 1, end - 1));
    if (isTyped) this.writeBytes(bytes, start + 1, end - 1);
    else this.writeBytes(bytes, start, end);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.out.length) return;
    const grown = Buffer.allocUnsafe(2 * (this.length + count));
    this.out.copy(grown, 0, 0, this.length);
    this.out = grown;
  }

  private writeByte(byte: number): void {
    this.reserve(1);
    this.out[this.length++] = byte;
  }

  private writeBytes(bytes: Buffer, start: number, end: number): void {
    this.reserve(end - start);
    const { out } = this;
    let to = this.length;
    for (let from = start; from < end; from++) out[to++] = bytes[from];
    this.length = to;
  }

  private writeText(text: string): void {
    this.reserve(Buffer.byteLength(text));
    this.length += this.out.write(text, this.length);
  }

  /** The rows so far. They are valid until the next is added. */
  take(): Buffer {
    const rows = this.out.subarray(0, this.length);
    this.length = 0;
    return rows;
  }
}
