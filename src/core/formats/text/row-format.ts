// Batches as lines of CSV or JSON. Pure, so that it can run in any thread.
import type { TargetRef } from '../../model/export';
import type { Clock } from '../../model/time';
import type { Field } from '../../model/types';
import { clockOf, decodeText, valueText } from '../../model/value-text';
import { bytesViewAt, halvesOf } from '../../model/vector';
import type { Batch, BytesVector, Vector, VectorOf } from '../../model/vector';
import { MAX_NUMBER_BYTES, writeAscii, writeDouble, writeFloat, writeInt64 } from './number-bytes';
import { LOOKS_TYPED_BYTES, listTextStyles } from './text-styles';
import type { TextStyle } from './text-styles';
import { createTimeSpeller } from './time-spelling';

export type RowFormatOptions = Pick<TargetRef, 'dialect' | 'timeFormat'> & { separator?: string };

type SpellTime = (time: bigint) => string;

/** Both return fresh bytes, which can be transferred to another thread. */
export interface RowFormatter {
  header(): Uint8Array;
  format(batch: Batch): Uint8Array;
}

enum Cell {
  Boolean,
  Int32,
  Int64,
  Float,
  Double,
  Text,
  Spelled,
}

const CELLS: Partial<Record<Field['type'], Cell>> = {
  BOOLEAN: Cell.Boolean,
  INT32: Cell.Int32,
  INT64: Cell.Int64,
  TIMESTAMP: Cell.Int64,
  FLOAT: Cell.Float,
  DOUBLE: Cell.Double,
  TEXT: Cell.Text,
  STRING: Cell.Text,
};

const encoder = new TextEncoder();
const byteSet = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
const PLAIN_BYTES = byteSet(/[\w.:/ -]/);
const LETTERS = byteSet(/[a-z]/i);
/** The first letters of true, false, null, infinity and the like. */
const KEYWORD_LETTERS = byteSet(/[tfni]/i);
const NO_INTS = new Int32Array(0);
const NO_FLAGS = new Uint8Array(0);
const NO_FLOATS = new Float32Array(0);
const NO_DOUBLES = new Float64Array(0);

/** One shape for all types, which keeps the row loop monomorphic. */
class Column {
  /** `before`, if that is one byte. */
  readonly separator: number = 0;
  vector!: Vector;
  valid: Uint8Array | null = null;
  flags: Uint8Array = NO_FLAGS;
  ints: Int32Array = NO_INTS;
  floats: Float32Array = NO_FLOATS;
  doubles: Float64Array = NO_DOUBLES;

  constructor(
    readonly field: Field,
    readonly cell: Cell,
    readonly before: Uint8Array,
    /** A byte, or 0 for none. */
    readonly plainQuote: number,
    /** Set for a TIMESTAMP that is written as a date. */
    readonly spellTime: SpellTime | undefined,
  ) {
    if (before.length === 1) this.separator = before[0];
  }

  load(vector: Vector): void {
    this.vector = vector;
    this.valid = vector.valid;
    if (vector.kind === 'bool') this.flags = vector.values;
    else if (vector.kind === 'i32') this.ints = vector.values;
    else if (vector.kind === 'i64') this.ints = halvesOf(vector.values);
    else if (vector.kind === 'f32') this.floats = vector.values;
    else if (vector.kind === 'f64') this.doubles = vector.values;
  }
}

class Formatter implements RowFormatter {
  private readonly columns: Column[];
  /** Room for a row, apart from its texts. */
  private readonly rowBytes: number;
  private bytes = new Uint8Array(1 << 16);
  private view = new DataView(this.bytes.buffer);

  constructor(
    private readonly style: TextStyle,
    private readonly fields: readonly Field[],
    chooseSpeller: (field: Field) => SpellTime | undefined,
  ) {
    this.columns = fields.map((field, index) => {
      const spellTime = chooseSpeller(field);
      const cell = spellTime ? undefined : CELLS[field.type];
      const before = encoder.encode(style.before(field, index));
      return new Column(field, cell ?? Cell.Spelled, before, style.plainQuote(field).charCodeAt(0) || 0, spellTime);
    });
    this.rowBytes = this.columns.reduce((sum, { before }) => sum + before.length + MAX_NUMBER_BYTES, 8);
  }

  header(): Uint8Array {
    return encoder.encode(this.style.header(this.fields));
  }

  format({ length, vectors }: Batch): Uint8Array {
    this.columns.forEach((column, index) => column.load(vectors[index]));
    let at = 0;
    for (let row = 0; row < length; row++) at = this.writeRow(at, row);
    return this.bytes.slice(0, at);
  }

  /** Leaves room for `count` bytes and a whole row after them. */
  private reserve(at: number, count: number): void {
    const needed = at + count + this.rowBytes;
    if (needed <= this.bytes.length) return;
    const grown = new Uint8Array(needed * 2);
    grown.set(this.bytes.subarray(0, at));
    this.bytes = grown;
    this.view = new DataView(grown.buffer);
  }

  private writeRow(at: number, row: number): number {
    this.reserve(at, 0);
    const { columns, style } = this;
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index];
      const { view } = this;
      const { before, valid } = column;
      if (column.separator) view.setUint8(at++, column.separator);
      else for (let i = 0; i < before.length; i++) view.setUint8(at++, before[i]);
      if (valid !== null && valid[row] === 0) {
        at = writeAscii(view, at, style.null);
        continue;
      }
      let end = -1;
      switch (column.cell) {
        case Cell.Boolean:
          view.setInt32(at, column.flags[row] ? 0x74727565 : 0x66616c73); // "true", "fals"
          view.setUint8(at + 4, 0x65);
          end = at + 5 - column.flags[row];
          break;
        case Cell.Int32:
          end = writeInt64(view, at, column.ints[row], column.ints[row] >> 31);
          break;
        case Cell.Int64:
          end = writeInt64(view, at, column.ints[2 * row], column.ints[2 * row + 1]);
          break;
        case Cell.Float:
          end = writeFloat(view, at, column.floats, row);
          break;
        case Cell.Double:
          end = writeDouble(view, at, column.doubles, row);
          break;
        case Cell.Text:
          end = this.writeText(at, column, row);
      }
      at = end < 0 ? this.writeSpelled(at, column, row) : end;
    }
    return writeAscii(this.view, at, style.lineEnd);
  }

  private writeText(at: number, column: Column, row: number): number {
    const vector = column.vector as BytesVector;
    const start = vector.starts[row];
    const end = vector.ends[row];
    const source = vector.bytes;
    let plain = end > start && source[end - 1] !== 0x20 ? LETTERS[source[start]] : 0;
    if (KEYWORD_LETTERS[source[start]] && end - start <= LOOKS_TYPED_BYTES && LETTERS[source[end - 1]]) plain = 0;
    this.reserve(at, end - start);
    const { bytes } = this;
    let to = at;
    if (column.plainQuote) bytes[to++] = column.plainQuote;
    for (let i = start; i < end && plain; i++) {
      const byte = source[i];
      bytes[to++] = byte;
      plain = PLAIN_BYTES[byte];
    }
    if (column.plainQuote) bytes[to++] = column.plainQuote;
    return plain ? to : this.writeString(at, this.style.text(decodeText(bytesViewAt(vector, row)), column.field));
  }

  private writeSpelled(at: number, { field, vector, spellTime }: Column, row: number): number {
    const text = spellTime ? spellTime((vector as VectorOf<'i64'>).values[row]) : valueText(field.type, vector, row)!;
    return this.writeString(at, field.type === 'DECIMAL' ? text : this.style.quote + text + this.style.quote);
  }

  private writeString(at: number, text: string): number {
    this.reserve(at, text.length * 3);
    return at + encoder.encodeInto(text, this.bytes.subarray(at)).written;
  }
}

export function createRowFormatter(
  format: 'csv' | 'jsonl',
  fields: readonly Field[],
  clock: Clock,
  options: RowFormatOptions = {},
): RowFormatter {
  const name = format === 'jsonl' ? format : (options.dialect ?? 'rfc');
  const { timeFormat = 'raw', separator = ',' } = options;
  function chooseSpeller(field: Field): SpellTime | undefined {
    // IoTDB's importer takes dates only in the time column.
    if (timeFormat === 'raw' || field.type !== 'TIMESTAMP' || (name === 'iotdb' && field.role !== 'time'))
      return undefined;
    const spell = createTimeSpeller(clockOf(field, clock), timeFormat === 'iso' ? 'iso' : 'plain');
    return timeFormat === 'iso' && field.zoneless ? (time) => spell(time).slice(0, -1) : spell;
  }
  return new Formatter(listTextStyles(separator)[name], fields, chooseSpeller);
}
