// Reads the cells that are not in their plainest spelling, and notes what each shows about its column.
import type { ErrorCode } from '../../model/errors';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/csv';
import { cellValue, dateValue } from './cell-value';
import { withoutDecoration } from './decorated-numbers';
import { MAX_QUOTED_BAD_CELLS, quoteCell } from './parsed-block';
import type { ParsedBlock, Remark, RemarkKind } from './parsed-block';
import { Kind } from './plan';
import type { BlockPlan } from './plan';
import {
  ANY_READING,
  DATE_READINGS,
  dateReadings,
  isNullText,
  MISSING_WORD,
  NUMBER_READINGS,
  READ,
  readingsOf,
  TIME_READINGS,
  TYPED_READINGS,
} from './readings';
import type { LocalTimes } from './times/local-times';
import type { DateContext } from './times/loose-date';
import { readTime } from './times/spelling';

/** Null for a cell without a value, and undefined for one that has shown its column to be of another type. */
export type CellValue = number | bigint | Buffer | null | undefined;

/** Why a block cannot be read on. */
export class Fault extends Error {
  constructor(
    readonly reason: Message,
    readonly column?: number,
    readonly code: ErrorCode = 'corrupt',
  ) {
    super(reason.text);
  }
}

export class CellJudge {
  /** A column's first cell, if that is text: it is the odd one if the next is a number. */
  private readonly firstTexts = new Map<number, Remark>();
  private readonly timeContext: DateContext;

  constructor(
    private readonly plan: BlockPlan,
    private readonly result: ParsedBlock,
    private readonly localTimes: LocalTimes,
    private readonly currentLine: () => number,
  ) {
    const { dateOrder, chosenZone, time } = plan;
    this.timeContext = { dateOrder: dateOrder ?? time?.likelyOrder, chosenZone };
  }

  /** Only the first of each kind is kept. */
  remark(kind: RemarkKind, text = ''): void {
    if (!this.result.remarks.has(kind)) this.result.remarks.set(kind, { line: this.currentLine(), text });
  }

  /** `cells` are those of the time's columns, trimmed. */
  readTime(cells: readonly string[]): CellValue {
    const { spelling, columns } = this.plan.time!;
    const [index] = columns;
    if (spelling.kind === 'parts' ? cells.some(isNullText) : isNullText(cells[0])) return null;
    const text = cells.join(' ').trim();
    const column = this.plan.columns[index];
    const mayBeNumber = spelling.kind === 'usual' && !text.includes(':');
    const asNumber = mayBeNumber ? readingsOf(text, true, this.timeContext.dateOrder) : 0;
    if (asNumber & NUMBER_READINGS) return this.readTyped(text, asNumber, index);
    const date = readTime(cells, spelling, this.timeContext);
    if (date?.doubtfulZone)
      throw new Fault(say.zoneUnclear({ text: quoteCell(text), word: date.doubtfulZone }), index, 'ambiguous');
    const readings = date ? dateReadings(date) : 0;
    if (!date || !this.fits(readings, index)) return this.readTyped(text, readings, index);
    if (date.remark) this.remark(date.remark, text);
    return dateValue(date, column, this.plan, this.localTimes) ?? this.refuse(text, readings, index);
  }

  /** `isText` is set where the quotes of a cell say that it is no number. */
  readValue(spelled: string, isText: boolean, index: number): CellValue {
    const { cellUnit, declared, family } = this.plan.columns[index];
    const text = cellUnit === undefined ? spelled : withoutDecoration(spelled, cellUnit);
    const mayBeTyped = !isText || declared || family || (this.plan.quotesNotFinite && /^-?(?:NAN|INF)$/i.test(text));
    const readings = mayBeTyped ? readingsOf(text, false, this.plan.dateOrder) : 0;
    return this.readTyped(text, readings, index);
  }

  private fits(readings: number, index: number): boolean {
    const { needs } = this.plan.columns[index];
    return (readings & needs) === needs;
  }

  private readTyped(text: string, readings: number, index: number): CellValue {
    const column = this.plan.columns[index];
    if (!this.fits(readings, index)) return this.misfit(text, readings, index);
    if (!column.isTime && MISSING_WORD.test(text)) return null;
    return cellValue(text, column, this.plan, this.localTimes) ?? this.refuse(text, readings, index);
  }

  private refuse(text: string, readings: number, index: number): null {
    const { type } = this.plan.columns[index];
    if (readings & (DATE_READINGS | READ.seconds) && type === 'TIMESTAMP')
      throw new Fault(say.timeTooFine({ text: quoteCell(text), unit: this.plan.unit }), index);
    return this.badCell(text, index, say.notOfType({ text: quoteCell(text), type }));
  }

  /** It is an error, unless the user has asked for such cells to be null. */
  private badCell(text: string, index: number, reason: Message): null {
    if (!this.plan.badCellsAreNull) throw new Fault(reason, index);
    const known = this.result.badCells.get(index) ?? { count: 0, texts: [], line: this.currentLine() };
    known.count++;
    if (known.texts.length < MAX_QUOTED_BAD_CELLS && !known.texts.includes(text)) known.texts.push(text);
    this.result.badCells.set(index, known);
    return null;
  }

  private explainBadTime(text: string, readings: number): Message {
    const values = { text: quoteCell(text) };
    const { kind } = this.plan.time!.spelling;
    if (kind === 'pattern') return say.notByPattern(values);
    return readings & TIME_READINGS || kind !== 'usual' ? say.unlikeTimesAbove(values) : say.notATime(values);
  }

  private misfit(text: string, readings: number, index: number): CellValue {
    const { dateOrder, columns } = this.plan;
    const { isTime, declared, family, needs, kind, type } = columns[index];
    const before = this.result.readings[index];
    const after = before & readings;
    const possible = dateOrder ? after & ~(DATE_READINGS & ~READ[dateOrder]) : after;
    if (isTime && !(possible & TIME_READINGS)) return this.badCell(text, index, this.explainBadTime(text, readings));
    // The plan of a declared column asks for what its cells lack only when it has no other reading left.
    const defiesDeclaration = declared && kind !== Kind.Probe && (columns[index].readings & needs) !== needs;
    if (defiesDeclaration || (family && !(after & family)))
      return this.badCell(text, index, say.notOfType({ text: quoteCell(text), type }));
    this.result.readings[index] = after;
    this.noteCulprit({ line: this.currentLine(), column: index, text }, readings, before);
    return undefined;
  }

  private noteCulprit(cell: Required<Remark>, readings: number, before: number): void {
    const { culprits } = this.result;
    const after = before & readings;
    const first = this.firstTexts.get(cell.column);
    if (this.firstTexts.delete(cell.column) && readings & NUMBER_READINGS) culprits.push(first!);
    if (before === ANY_READING && !(readings & TYPED_READINGS)) this.firstTexts.set(cell.column, cell);
    const becameText = before & TYPED_READINGS && !(after & TYPED_READINGS) && before < (ANY_READING & ~READ.empty);
    // An empty text or a dash is no more a number than a text, so it is not the odd cell of either.
    const showsType = after !== before && after & TYPED_READINGS && (after | READ.empty) !== ANY_READING;
    if (becameText || (this.plan.columns[cell.column].kind === Kind.Probe && showsType)) culprits.push(cell);
  }
}
