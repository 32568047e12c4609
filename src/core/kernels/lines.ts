// Frames as lines of text. The kernel writes numbers and plain words, and stops at each cell that it cannot spell.
import { frameBatch } from '../model/frame';
import type { Frame } from '../model/frame';
import type { Vector } from '../model/vector';
import { behind, INPUT, kernels, memoryUpTo, put } from './module';

/** How a column is written. As in assembly/lines.ts. */
export enum Cell {
  Boolean,
  Int32,
  Int64,
  Float,
  Double,
  Text,
  /** Always by the caller. */
  Spelled,
  LineEnd,
}

/** The places of the plan's fields that change while a frame is written, and the sizes of its parts, in 32-bit words. */
const ROW = 0;
const COLUMN = 1;
const OUT = 2;
const TEXT_LIMIT = 3;
const PLAN_WORDS = 12;
const COLUMN_WORDS = 8;
/** Room for any number, or for the quotes round a text. */
const CELL_BYTES = 32;
/** Up to this length, a loop copies a text faster than the encoder. */
const SHORT_TEXT = 40;

export interface LineColumn {
  cell: Cell;
  /** What comes before each of its cells. */
  before: string;
  /** One character of ASCII that goes round a plain text, or none. */
  plainQuote: string;
}

export interface LineStyle {
  columns: readonly LineColumn[];
  lineEnd: string;
  /** At most four characters of ASCII. */
  null: string;
  /** A plain text has only these characters, begins with a letter, and does not end with a space. */
  plainCharacter: RegExp;
  /** Nor is it a word that begins with one of these letters and is no longer than `longestKeyword`. */
  keywordLetter: RegExp;
  longestKeyword: number;
}

export type SpellCell = (vector: Vector, row: number, column: number) => string;

const encoder = new TextEncoder();

/** Returns where the text ends. */
function writeText(memory: Uint8Array, at: number, text: string): number {
  let size = 0;
  if (text.length <= SHORT_TEXT)
    for (; size < text.length && text.charCodeAt(size) < 0x80; size++) memory[at + size] = text.charCodeAt(size);
  return at + (size === text.length ? size : encoder.encodeInto(text, memory.subarray(at)).written);
}

/** The addresses of a vector's values, validity, ends and pool, once its frame is at INPUT. */
function addressesOf(vector: Vector): number[] {
  const arrays =
    vector.kind === 'bytes' ? [vector.starts, vector.valid, vector.ends, vector.bytes] : [vector.values, vector.valid];
  return arrays.map((array) => (array ? INPUT + array.byteOffset : 0));
}

export class LineWriter {
  /** The flags of each byte, and then the text before each column. */
  private readonly texts: Uint8Array;
  private readonly columns: { cell: Cell; before: number; beforeSize: number; quote: number }[];
  /** Room for a row, apart from its texts. */
  private readonly rowBytes: number;

  /** `spell` must run no kernel. */
  constructor(
    private readonly style: LineStyle,
    private readonly spell: SpellCell,
  ) {
    const tests = [style.plainCharacter, /[a-z]/i, style.keywordLetter];
    const flags = Uint8Array.from({ length: 256 }, (_, byte) =>
      tests.reduce((bits, test, bit) => bits | (Number(test.test(String.fromCharCode(byte))) << bit), 0),
    );
    const parts = [flags];
    let size = flags.length;
    const lineEnd = { cell: Cell.LineEnd, before: style.lineEnd, plainQuote: '' };
    this.columns = [...style.columns, lineEnd].map(({ cell, before, plainQuote }) => {
      const bytes = encoder.encode(before);
      parts.push(bytes);
      size += bytes.length;
      return { cell, before: size - bytes.length, beforeSize: bytes.length, quote: plainQuote.charCodeAt(0) || 0 };
    });
    this.texts = Buffer.concat(parts);
    this.rowBytes = size - flags.length + this.columns.length * CELL_BYTES;
  }

  /** Puts the frame and the plan in the kernels' memory. Returns the plan's address, and that of the lines. */
  private load(frame: Frame, vectors: readonly Vector[]): { planAt: number; start: number } {
    const { style, columns, texts } = this;
    const frameBytes = frame.columns.at(-1)?.end ?? 0;
    const textsAt = behind(INPUT, frameBytes);
    const planAt = behind(textsAt, texts.length);
    const words = PLAN_WORDS + columns.length * COLUMN_WORDS;
    const start = behind(planAt, 4 * words);
    const memory = put(new Uint8Array(frame.buffer, 0, frameBytes), behind(start, frame.length * this.rowBytes));
    memory.set(texts, textsAt);
    const plan = new Uint32Array(memory.buffer, planAt, words).fill(0);
    const nullText = Buffer.from(style.null.padEnd(4)).readUInt32LE();
    const columnsAt = planAt + 4 * PLAN_WORDS;
    plan.set([
      0,
      0,
      start,
      0,
      frame.length,
      columnsAt,
      columns.length,
      textsAt,
      style.longestKeyword,
      nullText,
      style.null.length,
    ]);
    columns.forEach(({ cell, before, beforeSize, quote }, at) => {
      const addresses = at < vectors.length ? addressesOf(vectors[at]) : [];
      plan.set([cell, textsAt + before, beforeSize, quote, ...addresses], PLAN_WORDS + at * COLUMN_WORDS);
    });
    return { planAt, start };
  }

  /** Returns fresh bytes, which can be transferred to another thread. */
  write(frame: Frame): Uint8Array {
    const { vectors } = frameBatch(frame);
    const { planAt, start } = this.load(frame, vectors);
    const spareBytes = behind(0, frame.length * this.rowBytes);
    const makeRoom = (textLimit: number): { memory: Uint8Array; plan: Uint32Array } => {
      const memory = memoryUpTo(textLimit + spareBytes);
      const plan = new Uint32Array(memory.buffer, planAt, PLAN_WORDS);
      plan[TEXT_LIMIT] = memory.length - spareBytes;
      return { memory, plan };
    };
    let { memory, plan } = makeRoom(start);
    while (!kernels.writeLines(planAt)) {
      const text = this.spell(vectors[plan[COLUMN]], plan[ROW], plan[COLUMN]);
      // A character takes at most three bytes. The room grows by half, so that it seldom has to.
      const end = plan[OUT] + 3 * text.length;
      if (end > plan[TEXT_LIMIT]) ({ memory, plan } = makeRoom(end + Math.ceil((plan[OUT] - start) / 2)));
      plan[OUT] = writeText(memory, plan[OUT], text);
      plan[COLUMN]++;
    }
    const lines = new Uint8Array(Buffer.allocUnsafeSlow(plan[OUT] - start).buffer);
    lines.set(memory.subarray(start, plan[OUT]));
    return lines;
  }
}
