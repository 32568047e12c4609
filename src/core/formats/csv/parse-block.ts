// A block of whole records as typed columns. Pure, so that it can run in any thread.
import { isUtf8 } from 'node:buffer';
import { PlainRows } from '../../kernels/csv';
import { say } from '../../model/messages/csv';
import { general } from '../../model/messages/general';
import { TICKS_PER_SECOND } from '../../model/time';
import { hidesFormula } from '../text/text-styles';
import { CellJudge, Fault } from './cell-judge';
import type { CellValue } from './cell-judge';
import { FastCells } from './fast-cells';
import { quoteCell } from './parsed-block';
import type { ParsedBlock } from './parsed-block';
import { Kind } from './plan';
import type { BlockPlan } from './plan';
import { isNullText, NULL_WORD } from './readings';
import { CellScanner, CR, LF } from './syntax';
import { LocalTimes } from './times/local-times';

const SHORT_RUN = 8;
const RECORDS_AFTER_SHORT_RUN = 64;
/** The kinds that a plain record can hold. */
const PLAIN_KINDS = [Kind.Int64, Kind.Double, Kind.Text, Kind.Boolean, Kind.Int32, Kind.Float];
/** A row that spells out a null is a row of data, even if it has no value. */
const NULL_SPELLED = /null|\\N/i;
const MARK = Buffer.from('\uFEFF');
const HASH = 0x23;
const APOSTROPHE = 0x27;

/** Where the times count a unit that has a power of ten of ticks, and their type is known: that power. */
function findCountPower({ time, columns, unit }: BlockPlan): number | undefined {
  if (time?.spelling.kind !== 'count' || columns[time.columns[0]].kind !== Kind.Instant) return undefined;
  const ticks = String((time.spelling.unitNanoseconds * TICKS_PER_SECOND[unit]) / TICKS_PER_SECOND.ns);
  return /^10*$/.test(ticks) ? ticks.length - 1 : undefined;
}

class BlockParser {
  readonly result: ParsedBlock;
  private readonly cells: FastCells;
  private readonly localTimes: LocalTimes;
  private readonly plainRows: PlainRows;
  private readonly scanner: CellScanner;
  private readonly valid: Uint8Array;
  private readonly judge: CellJudge;
  /** How the plainest spelling of each column is read. */
  private readonly kinds: Kind[];
  private readonly marks: Uint8Array;
  private readonly headLines: Buffer[];
  /** The bytes with which a line to skip may begin. */
  private readonly skipStarts = new Uint8Array(256);
  private readonly timeColumn: number;
  /** For each column, its position among the cells of the time, or -1. */
  private readonly timeParts: number[];
  /** Those cells in the present record, unless the time was read from its bytes. */
  private readonly timeCells: string[];
  private hasTimeCells = false;
  private readonly countPower: number | undefined;
  private records = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly plan: BlockPlan,
  ) {
    const { columns, syntax } = plan;
    const timeColumns = plan.time?.columns ?? [];
    const isTimePlain = timeColumns.length === 1 && plan.time?.spelling.kind === 'usual';
    this.kinds = columns.map(({ kind, isTime }) => (isTime && !isTimePlain ? Kind.Probe : kind));
    this.timeParts = columns.map((_, column) => timeColumns.indexOf(column));
    this.countPower = findCountPower(plan);
    this.timeCells = timeColumns.map(() => '');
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
    const plainColumns = columns.map(({ isTime }, at) => ({
      kind: this.kinds[at],
      decimalMark: this.marks[at],
      mayBeEmpty: !isTime && PLAIN_KINDS.includes(this.kinds[at]),
      isWanted: plan.wanted?.[at] ?? true,
    }));
    this.plainRows = new PlainRows(bytes, syntax, plainColumns, this.skipStarts);
    const { capacity, arena } = this.plainRows;
    const readings = Int32Array.from(columns, (column) => column.readings);
    this.result = {
      rows: 0,
      lines: 0,
      capacity,
      arena: new ArrayBuffer(0),
      bytes,
      hasNulls: new Uint8Array(columns.length),
      readings,
      culprits: [],
      remarks: new Map(),
      badCells: new Map(),
      hasFixedTimes: false,
      hasLocalTimes: false,
    };
    this.localTimes = new LocalTimes(plan.zone);
    this.cells = new FastCells(bytes, arena, plan.unit, this.localTimes);
    this.scanner = new CellScanner(bytes, syntax);
    this.judge = new CellJudge(plan, this.result, this.localTimes, () => this.line);
    this.valid = arena.subarray(capacity * columns.length * 8);
  }

  private get line(): number {
    return this.records + this.scanner.innerLines;
  }

  run(): ParsedBlock {
    const { bytes, plainRows, result } = this;
    try {
      for (let at = 0; at < bytes.length;) at = this.parseRun(at);
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      result.fault = { line: this.line, column: fault.column, reason: fault.reason, code: fault.code };
    }
    result.lines = this.line;
    result.arena = plainRows.copyWantedColumns();
    for (const column of result.hasNulls.keys()) if (plainRows.hasMetEmptyCell(column)) result.hasNulls[column] = 1;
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
    if (isComment && this.timeParts[0] >= 0) return next();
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
    let at = plainRows.read(from, result.rows);
    result.rows += plainRows.count;
    this.records += plainRows.count;
    const count = plainRows.count < SHORT_RUN ? RECORDS_AFTER_SHORT_RUN : 1;
    for (let done = 0; done < count && at < this.bytes.length; done++) {
      at = (this.skipStarts[this.bytes[at]] && this.skipLine(at)) || this.parseRecord(at);
      this.records++;
    }
    return at;
  }

  private parseRecord(from: number): number {
    const { bytes, valid, result } = this;
    const { newline } = this.plan.syntax;
    const width = this.kinds.length;
    let at = from - 1;
    let filled = 0;
    let column = 0;
    do {
      const slot = column * result.capacity + result.rows;
      valid[slot] = 1;
      at = this.timeParts[column] < 0 ? this.parseCell(at + 1, column) : this.parseTimeCell(at + 1, column);
      filled += valid[slot];
      column++;
    } while (column < width && bytes[at] !== newline);
    if (this.hasTimeCells) this.storeTime();
    if (filled < width || bytes[at] !== newline) return this.endOddRecord(from, at, column, filled);
    result.rows++;
    return at + 1;
  }

  /** A time in its plainest spelling is stored at once. Any other waits for the end of its record. */
  private parseTimeCell(from: number, column: number): number {
    this.localTimes.last = 'fixed';
    const slot = column * this.result.capacity + this.result.rows;
    const plainEnd =
      this.countPower === undefined
        ? this.parsePlainCell(from, column)
        : this.endOfCell(this.cells.count(from, slot, this.countPower));
    if (plainEnd >= 0) {
      this.noteTime(() => this.bytes.toString('utf8', from, plainEnd).trim());
      return plainEnd;
    }
    const end = this.scanCell(from, column);
    const text = this.scanner.text.trim();
    if (isNullText(text)) this.setNull(column);
    this.timeCells[this.timeParts[column]] = text;
    this.hasTimeCells = true;
    return end;
  }

  private storeTime(): void {
    const { timeCells } = this;
    this.localTimes.last = 'fixed';
    const time = this.judge.readTime(timeCells);
    this.store(time, this.timeColumn);
    if (time !== null) this.noteTime(() => timeCells.join(' '));
    timeCells.fill('');
    this.hasTimeCells = false;
  }

  /** Call it right after a time has been read. `spell` gives its text. */
  private noteTime(spell: () => string): void {
    const { result, localTimes } = this;
    if (localTimes.last === 'fixed') result.hasFixedTimes = true;
    else result.hasLocalTimes = true;
    if (localTimes.last === 'skipped') this.judge.remark('skipped-time', spell());
  }

  /** Returns the position of the separator or line break after the cell, or -1 if it has another spelling. */
  private parsePlainCell(at: number, column: number): number {
    const { cells } = this;
    const row = this.result.rows;
    const kind = this.kinds[column];
    const base = column * this.result.capacity;
    let end = -1;
    if (kind === Kind.Boolean) end = cells.boolean(at, 8 * base + row);
    else if (kind === Kind.Instant) end = cells.instant(at, base + row);
    else if (kind === Kind.Double) end = cells.decimal(at, base + row, true, this.marks[column]);
    else if (kind === Kind.Float) end = cells.decimal(at, 2 * base + row, false, this.marks[column]);
    else if (kind === Kind.Int64) end = cells.integer(at, base + row, true);
    else if (kind === Kind.Int32) end = cells.integer(at, 2 * base + row, false);
    return this.endOfCell(end);
  }

  /** The position of the separator or line break, if a value that was read up to `end` fills its cell; otherwise -1. */
  private endOfCell(end: number): number {
    const { bytes } = this;
    const { separator, newline } = this.plan.syntax;
    if (end < 0) return -1;
    if (bytes[end] === CR && bytes[end + 1] === LF && newline === LF) return end + 1;
    return bytes[end] === separator || bytes[end] === newline ? end : -1;
  }

  private parseCell(at: number, column: number): number {
    const end = this.parsePlainCell(at, column);
    if (end >= 0) return end;
    if (this.bytes[at] !== this.plan.syntax.separator) return this.parseAnyCell(at, column);
    this.setNull(column);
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
    for (let column = cellCount; column < columns.length; column++) this.setNull(column);
    if (isEmpty && (columns.length > 1 || timeColumn === 0)) {
      result.padding ??= new Uint8Array(result.capacity);
      result.padding[result.rows] = 1;
    } else if (cellCount < columns.length) this.judge.remark('short-row');
    result.rows++;
    return at + 1;
  }

  private setNull(column: number): void {
    const { capacity, hasNulls, rows: row } = this.result;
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
    if (scanner.fault) {
      const cause = scanner.fault === 'stray' ? say.textAfterQuote() : say.unclosedQuote();
      const advice = this.plan.syntax.backslashes ? say.tryPlainDialect() : say.tryIotdbDialect();
      throw new Fault(general.clauses({ parts: [cause, advice] }), column);
    }
    if (this.plan.mayBeIotdb && scanner.neededQuotes && scanner.text.includes('\\,'))
      throw new Fault(say.backslashMayEscape(), column);
    return at;
  }

  private parseAnyCell(from: number, index: number): number {
    const { scanner, plan } = this;
    const at = this.scanCell(from, index);
    const isText = scanner.quoted && plan.quotesMeanText;
    if (plan.columns[index].kind === Kind.Text) {
      const size = scanner.end - scanner.start;
      const isGuarded =
        plan.unguard && scanner.quoted && this.bytes[scanner.start] === APOSTROPHE && hidesFormula(scanner.text);
      const slot = 2 * index * this.result.capacity + this.result.rows;
      if (!isText && (size === 0 || (size <= 4 && NULL_WORD.test(scanner.text)))) this.setNull(index);
      else this.setText(slot, scanner.start + Number(isGuarded), scanner.end);
      return at;
    }
    const text = scanner.text.trim();
    if (!isText && isNullText(text)) this.setNull(index);
    else this.store(this.judge.readValue(text, isText && !scanner.neededQuotes && text !== '', index), index);
    return at;
  }

  private store(value: CellValue, index: number): void {
    if (value === undefined) return;
    if (value === null) return this.setNull(index);
    const { cells, scanner } = this;
    const { kind } = this.plan.columns[index];
    const { capacity, rows: row } = this.result;
    const base = index * capacity;
    if (typeof value === 'bigint') cells.longs[base + row] = value;
    else if (typeof value !== 'number')
      this.setText(2 * base + row, scanner.start, scanner.start + value.copy(this.bytes, scanner.start));
    else if (kind === Kind.Double) cells.doubles[base + row] = value;
    else if (kind === Kind.Float) cells.floats[2 * base + row] = value;
    else if (kind === Kind.Boolean) cells.flags[8 * base + row] = value;
    else cells.ints[2 * base + row] = value;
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
    fault: { line, reason: say.notUtf8(), code: 'corrupt' },
  };
}
