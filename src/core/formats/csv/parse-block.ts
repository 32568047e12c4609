// A block of whole records as typed columns. Pure, so that it can run in any thread.
import { isUtf8 } from 'node:buffer';
import { PlainRows } from '../../kernels/csv';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/csv';
import { general } from '../../model/messages/general';
import { hidesFormula } from '../text/text-styles';
import { cellValue } from './cell-value';
import { FastCells } from './fast-cells';
import { LocalTimes } from './local-times';
import type { ParsedBlock, Remark } from './parsed-block';
import { Kind } from './plan';
import type { BlockPlan } from './plan';
import {
  ANY_READING,
  DATE_READINGS,
  MISSING_WORD,
  NULL_WORD,
  NUMBER_READINGS,
  READ,
  readingsOf,
  TYPED_READINGS,
} from './readings';
import { CellScanner, CR, LF } from './syntax';

const TIME_READINGS = DATE_READINGS | READ.pointWhole | READ.commaWhole | READ.seconds;
const SHORT_RUN = 8;
const RECORDS_AFTER_SHORT_RUN = 64;
/** Of the kinds that a plain record can hold. */
const SLOT_BYTES: Partial<Record<number, number>> = {
  [Kind.Int64]: 8,
  [Kind.Double]: 8,
  [Kind.Text]: 0,
  [Kind.Boolean]: 1,
  [Kind.Int32]: 4,
  [Kind.Float]: 4,
};
/** A row that spells out a null is a row of data, even if it has no value. */
const NULL_SPELLED = /null|\\N/i;
const MAX_SHOWN_CHARS = 60;
const MARK = Buffer.from('\uFEFF');
const HASH = 0x23;
const APOSTROPHE = 0x27;

/** A cell as a message quotes it. */
export const quoteCell = (text: string): string =>
  JSON.stringify(text.length > MAX_SHOWN_CHARS ? `${text.slice(0, MAX_SHOWN_CHARS)}…` : text);

class Fault {
  constructor(
    readonly reason: Message,
    readonly column?: number,
  ) {}
}

class BlockParser {
  readonly result: ParsedBlock;
  private readonly cells: FastCells;
  private readonly localTimes: LocalTimes;
  private readonly plainRows: PlainRows;
  private readonly scanner: CellScanner;
  private readonly valid: Uint8Array;
  private readonly kinds: Uint8Array;
  private readonly marks: Uint8Array;
  private readonly headLines: Buffer[];
  /** The bytes with which a line to skip may begin. */
  private readonly skipStarts = new Uint8Array(256);
  private readonly timeColumn: number;
  /** A column's first cell, if that is text: it is the odd one if the next is a number. */
  private readonly firstTexts = new Map<number, Remark>();
  private records = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly plan: BlockPlan,
  ) {
    const { columns, syntax } = plan;
    this.kinds = Uint8Array.from(columns, ({ kind, joinsNext }) => (joinsNext ? Kind.Probe : kind));
    this.marks = Uint8Array.from(columns, ({ mark }) =>
      mark.charCodeAt(0) === syntax.separator ? 0xff : mark.charCodeAt(0),
    );
    this.timeColumn = columns.findIndex(({ isTime }) => isTime);
    this.headLines = plan.headLines.map((line) => Buffer.from(line));
    for (const [first] of [...this.headLines, MARK]) {
      this.skipStarts[first] = 1;
      // The same letter in the other case.
      this.skipStarts[first ^ 0x20] = 1;
    }
    this.skipStarts[HASH] = 1;
    const plainColumns = columns.map(({ isTime, joinsNext }, at) => ({
      kind: this.kinds[at],
      decimalMark: this.marks[at],
      mayBeEmpty: !isTime && !joinsNext && this.kinds[at] in SLOT_BYTES,
      slotBytes: SLOT_BYTES[this.kinds[at]] ?? 0,
    }));
    this.plainRows = new PlainRows(bytes, syntax, plainColumns, this.skipStarts);
    const { capacity, arenaBytes } = this.plainRows;
    const arena = new ArrayBuffer(arenaBytes);
    const readings = Int32Array.from(columns, (column) => column.readings);
    this.result = {
      rows: 0,
      lines: 0,
      capacity,
      arena,
      bytes,
      hasNulls: new Uint8Array(columns.length),
      readings,
      culprits: [],
      hasFixedTimes: false,
      hasLocalTimes: false,
    };
    this.localTimes = new LocalTimes(plan.zone);
    this.cells = new FastCells(bytes, arena, plan.unit, this.localTimes);
    this.scanner = new CellScanner(bytes, syntax);
    this.valid = new Uint8Array(arena, capacity * columns.length * 8);
  }

  private get line(): number {
    return this.records + this.scanner.innerLines;
  }

  run(): ParsedBlock {
    const { bytes, result } = this;
    try {
      for (let at = 0; at < bytes.length;) at = this.parseRun(at);
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      result.fault = { line: this.line, column: fault.column, reason: fault.reason };
    }
    result.lines = this.line;
    return result;
  }

  /** The position after a comment or a repeated header, or 0. */
  private skipLine(from: number): number {
    const { bytes } = this;
    const start =
      bytes[from] === MARK[0] && bytes[from + 1] === MARK[1] && bytes[from + 2] === MARK[2] ? from + MARK.length : from;
    const next = (): number => bytes.indexOf(this.plan.syntax.newline, start) + 1;
    // A row whose time is #N/A is not a comment.
    const isComment =
      bytes[start] === HASH &&
      (bytes[start + 1] === 0x20 || !bytes.subarray(start, next()).includes(this.plan.syntax.separator));
    if (isComment && this.timeColumn === 0) return next();
    for (const line of this.headLines) {
      let same = 0;
      while (same < line.length && (bytes[start + same] | 0x20) === (line[same] | 0x20)) same++;
      if (same === line.length && (bytes[start + same] === CR || bytes[start + same] === LF)) return next();
    }
    return 0;
  }

  /** The plain records up to the first that is not, then that one; and more after it if plain ones are rare. */
  private parseRun(from: number): number {
    const { plainRows, result } = this;
    let at = plainRows.read(from, this.cells.flags, result.rows, result.hasNulls);
    result.rows += plainRows.count;
    this.records += plainRows.count;
    for (
      let left = plainRows.count < SHORT_RUN ? RECORDS_AFTER_SHORT_RUN : 1;
      left > 0 && at < this.bytes.length;
      left--, this.records++
    )
      at = (this.skipStarts[this.bytes[at]] && this.skipLine(at)) || this.parseRecord(at);
    return at;
  }

  private parseRecord(from: number): number {
    const { bytes, valid, result } = this;
    const { newline } = this.plan.syntax;
    const width = this.kinds.length;
    let at = from;
    let filled = 0;
    let column = 0;
    for (let slot = result.rows; ; slot += result.capacity, at++) {
      valid[slot] = 1;
      at = column === this.timeColumn ? this.parseTime(at, slot) : this.parseCell(at, column, result.rows);
      filled += valid[slot];
      if (++column === width || bytes[at] === newline) break;
    }
    if (filled < width || bytes[at] !== newline) return this.endOddRecord(from, at, column, filled);
    result.rows++;
    return at + 1;
  }

  /** Like `parseCell`, and notes how the time is spelled. */
  private parseTime(from: number, slot: number): number {
    const { localTimes, result } = this;
    localTimes.last = 'fixed';
    const end = this.parseCell(from, this.timeColumn, result.rows);
    const spelling = localTimes.last as LocalTimes['last'];
    if (spelling !== 'fixed') result.hasLocalTimes = true;
    else if (this.valid[slot]) result.hasFixedTimes = true;
    if (spelling === 'skipped')
      result.skippedTime ??= { line: this.line, text: this.bytes.toString('utf8', from, end).trim() };
    return end;
  }

  /** Returns the position of the separator or line break after the cell. */
  private parseCell(at: number, column: number, row: number): number {
    const { bytes, cells } = this;
    const { separator, newline } = this.plan.syntax;
    const kind = this.kinds[column];
    const base = column * this.result.capacity;
    let end = -1;
    if (kind === Kind.Boolean) end = cells.boolean(at, 8 * base + row);
    else if (kind === Kind.Instant) end = cells.instant(at, base + row);
    else if (kind === Kind.Double) end = cells.decimal(at, base + row, true, this.marks[column]);
    else if (kind === Kind.Float) end = cells.decimal(at, 2 * base + row, false, this.marks[column]);
    else if (kind === Kind.Int64) end = cells.integer(at, base + row, true);
    else if (kind === Kind.Int32) end = cells.integer(at, 2 * base + row, false);
    if (end >= 0 && bytes[end] === CR && bytes[end + 1] === LF && newline === LF) end++;
    if (end >= 0 && (bytes[end] === separator || bytes[end] === newline)) return end;
    if (bytes[at] !== separator || this.plan.columns[column].joinsNext) return this.anyCell(at, column, row);
    this.setNull(column, row);
    return at;
  }

  private endOddRecord(start: number, from: number, cellCount: number, filled: number): number {
    const { scanner, result, timeColumn } = this;
    const { columns, syntax } = this.plan;
    let at = from;
    while (this.bytes[at] !== syntax.newline) {
      at = scanner.scan(at + 1);
      if (scanner.end > scanner.start)
        throw new Fault(say.tooManyCells({ count: columns.length, text: quoteCell(scanner.text) }));
    }
    const isEmpty = filled === 0 && !NULL_SPELLED.test(this.bytes.toString('latin1', start, at));
    // Only in a table of one column can an empty line be a row.
    if (isEmpty && cellCount === 1 && columns.length > 1) return at + 1;
    for (let column = cellCount; column < columns.length; column++) this.setNull(column, result.rows);
    if (isEmpty && (columns.length > 1 || timeColumn === 0)) {
      result.padding ??= new Uint8Array(result.capacity);
      result.padding[result.rows] = 1;
    } else if (cellCount < columns.length) result.firstShortRow ??= this.line;
    result.rows++;
    return at + 1;
  }

  private setNull(column: number, row: number): void {
    const { capacity, hasNulls } = this.result;
    hasNulls[column] = 1;
    this.valid[column * capacity + row] = 0;
    if (this.kinds[column] === Kind.Text) this.setText(2 * column * capacity + row, 0, 0);
  }

  private setText(slot: number, start: number, end: number): void {
    this.cells.ints[slot] = start;
    this.cells.ints[slot + this.result.capacity] = end;
  }

  private scanCell(from: number, column: number): number {
    const { scanner } = this;
    const at = scanner.scan(from);
    const advice = this.plan.syntax.backslashes ? say.tryPlainDialect() : say.tryIotdbDialect();
    if (scanner.fault)
      throw new Fault(
        general.clauses({ parts: [scanner.fault === 'stray' ? say.textAfterQuote() : say.unclosedQuote(), advice] }),
        column,
      );
    if (this.plan.mayBeIotdb && scanner.neededQuotes && scanner.text.includes('\\,'))
      throw new Fault(say.backslashMayEscape(), column);
    return at;
  }

  private anyCell(from: number, index: number, row: number): number {
    const { scanner, plan } = this;
    const column = plan.columns[index];
    let at = this.scanCell(from, index);
    const isText = scanner.quoted && plan.quotesMeanText;
    if (column.kind === Kind.Text) {
      const size = scanner.end - scanner.start;
      const isGuarded =
        plan.unguard && scanner.quoted && this.bytes[scanner.start] === APOSTROPHE && hidesFormula(scanner.text);
      if (!isText && (size === 0 || (size <= 4 && NULL_WORD.test(scanner.text)))) this.setNull(index, row);
      else this.setText(2 * index * this.result.capacity + row, scanner.start + Number(isGuarded), scanner.end);
      return at;
    }
    let text = scanner.text.trim();
    if (column.joinsNext && this.bytes[at] === plan.syntax.separator) {
      at = this.scanCell(at + 1, index);
      text = text && `${text} ${scanner.text}`.trim();
    }
    const onlyText = isText && !scanner.neededQuotes && !column.isTime && !column.declared && text !== '';
    if ((!isText || column.isTime) && (text === '' || NULL_WORD.test(text))) this.setNull(index, row);
    else this.typedCell(text, onlyText ? 0 : readingsOf(text, column.isTime, plan.dateOrder), index, row);
    return at;
  }

  private typedCell(text: string, readings: number, index: number, row: number): void {
    const column = this.plan.columns[index];
    if ((readings & column.needs) !== column.needs) return this.misfit(text, readings, index);
    if (!column.isTime && MISSING_WORD.test(text)) return this.setNull(index, row);
    const value = cellValue(text, column, this.plan, this.localTimes);
    if (value === undefined) {
      const isTooFine = readings & (DATE_READINGS | READ.seconds) && column.type === 'TIMESTAMP';
      throw new Fault(
        isTooFine
          ? say.timeTooFine({ text: quoteCell(text), unit: this.plan.unit })
          : say.notOfType({ text: quoteCell(text), type: column.type }),
        index,
      );
    }
    const { cells, scanner } = this;
    const base = index * this.result.capacity;
    if (typeof value === 'bigint') cells.longs[base + row] = value;
    else if (typeof value !== 'number')
      this.setText(2 * base + row, scanner.start, scanner.start + value.copy(this.bytes, scanner.start));
    else if (column.kind === Kind.Double) cells.doubles[base + row] = value;
    else if (column.kind === Kind.Float) cells.floats[2 * base + row] = value;
    else if (column.kind === Kind.Boolean) cells.flags[8 * base + row] = value;
    else cells.ints[2 * base + row] = value;
  }

  private misfit(text: string, readings: number, index: number): void {
    const { result } = this;
    const { isTime, declared, needs, kind } = this.plan.columns[index];
    const before = result.readings[index];
    const after = before & readings;
    result.readings[index] = after;
    const { dateOrder } = this.plan;
    const possible = dateOrder ? after & ~(DATE_READINGS & ~READ[dateOrder]) : after;
    if (isTime && !(possible & TIME_READINGS)) {
      const explain = readings & TIME_READINGS ? say.unlikeTimesAbove : say.notATime;
      throw new Fault(explain({ text: quoteCell(text) }), index);
    }
    // The plan of a declared column asks for what its cells lack only when it has no other reading left.
    if (declared && kind !== Kind.Probe && (this.plan.columns[index].readings & needs) !== needs)
      throw new Fault(say.notOfType({ text: quoteCell(text), type: declared }), index);
    const first = this.firstTexts.get(index);
    if (this.firstTexts.delete(index) && readings & NUMBER_READINGS) result.culprits.push(first!);
    if (before === ANY_READING && !(readings & TYPED_READINGS))
      this.firstTexts.set(index, { line: this.line, column: index, text });
    const becameText = before & TYPED_READINGS && !(after & TYPED_READINGS) && before < (ANY_READING & ~READ.empty);
    // An empty text or a dash is no more a number than a text, so it is not the odd cell of either.
    const showsType = after !== before && after & TYPED_READINGS && (after | READ.empty) !== ANY_READING;
    if (becameText || (kind === Kind.Probe && showsType))
      result.culprits.push({ line: this.line, column: index, text });
  }
}

/** The bytes end with a line break, begin their buffer, and are changed. */
export function parseBlock(bytes: Uint8Array, plan: BlockPlan): ParsedBlock {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const parser = new BlockParser(buffer, plan);
  if (isUtf8(buffer)) return parser.run();
  const lines = buffer.toString('latin1').split(String.fromCharCode(plan.syntax.newline));
  const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1')));
  return {
    ...parser.result,
    fault: { line, reason: say.notUtf8() },
  };
}
