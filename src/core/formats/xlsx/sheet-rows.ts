// The XML of a sheet as rows, with each cell spelled as CSV would have it.
import { say } from '../../model/messages/containers';
import { isPlainNumber } from '../../model/value-text';
import { rfcText } from '../text/text-styles';
import { damagedWorkbook } from './archive';
import type { XmlListener } from './archive';
import { columnLetters, columnOfReference, MAX_SHEET_COLUMNS, unescapeText } from './cells';
import { spellSerial } from './dates';
import type { Shown } from './dates';
import { RichText } from './workbook';

/**
 * Text that goes without quotes, so that it can get a type: what a cell has no other way to hold (NaN, integers of more
 * than 15 digits, BLOBs and dates), and the words that people type for a missing number.
 */
const TYPED_TEXT =
  /^(?:NaN|-?Infinity|-?[1-9]\d{15,}|0x(?:[\da-f]{2})*|\d{4}-\d\d-\d\d(?:[T ][\d:.]+(?:Z|[+-][\d:]+)?)?|[Nn]\/?[Aa]|--?)$/;
const QUOTED_NUMBER = /^"-?(?:0|[1-9]\d*)(?:[.,]\d+)?"$/;
const NOT_FINITE = /^(?:nan|-?inf(?:inity)?)$/i;

/** An empty text is what a formula gives for nothing, so it counts as an empty cell. */
export const spellText = (text: string): string => (text === '' || TYPED_TEXT.test(text) ? text : rfcText(text));

export interface SheetRow {
  /** From 1. */
  number: number;
  /** The cells that have a value, and their columns. */
  cells: string[];
  columns: number[];
}

export interface CellContext {
  fileName: string;
  styles: readonly Shown[];
  /** Already spelled. */
  strings: readonly string[];
  countsFrom1904: boolean;
  /** That of the numbers which are stored as text. The others are spelled to match. */
  decimalMark: '.' | ',';
}

/** Cells of one kind that the user is told of, and the first of them. */
export interface Tally {
  count: number;
  cell: string;
  text: string;
}

export class SheetRows implements XmlListener {
  /** The rows that are whole. The caller takes them out. */
  readonly rows: SheetRow[] = [];
  readonly errors: Tally = { count: 0, cell: '', text: '' };
  readonly formulasWithoutValue: Tally = { count: 0, cell: '', text: '' };
  readonly numbersAsText: Tally = { count: 0, cell: '', text: '' };
  private row: SheetRow = { number: 0, cells: [], columns: [] };
  private column = -1;
  private type = 'n';
  private shown: Shown = 'number';
  private value = '';
  private hasFormula = false;
  private isInData = false;
  private isInValue = false;
  private readonly inline = new RichText();

  constructor(private readonly context: CellContext) {}

  private get cellName(): string {
    return columnLetters(this.column) + this.row.number;
  }

  private refuseCell(): never {
    throw damagedWorkbook(this.context.fileName, say.badCell({ cell: this.cellName }));
  }

  open(name: string, attributes: () => Record<string, string | undefined>): void {
    if (!this.isInData) this.isInData = name === 'sheetData';
    else if (name === 'c') this.openCell(attributes());
    else if (name === 'v') this.isInValue = true;
    else if (name === 'row') this.openRow(attributes());
    else if (name === 'f') this.hasFormula = true;
    else this.inline.open(name);
  }

  /** A row or a cell without a reference is the next one. */
  private openRow({ r }: Record<string, string | undefined>): void {
    this.row = { number: Number(r) || this.row.number + 1, cells: [], columns: [] };
    this.column = -1;
  }

  private openCell({ r, s, t }: Record<string, string | undefined>): void {
    this.column = r ? columnOfReference(r) : this.column + 1;
    if (this.column < 0 || this.column >= MAX_SHEET_COLUMNS || this.row.cells.length >= MAX_SHEET_COLUMNS)
      throw damagedWorkbook(this.context.fileName, say.badCell({ cell: r?.slice(0, 12) ?? this.cellName }));
    this.type = t ?? 'n';
    this.shown = this.context.styles[Number(s ?? 0)] ?? 'number';
    this.value = '';
    this.hasFormula = false;
  }

  text(text: string): void {
    if (this.isInValue) this.value += text;
    else this.inline.text(text);
  }

  close(name: string): void {
    if (!this.isInData) return;
    if (name === 'v') this.isInValue = false;
    else if (name === 'c') this.closeCell();
    else if (name === 'row') this.rows.push(this.row);
    else if (name === 'sheetData') this.isInData = false;
    else this.inline.close(name);
  }

  private closeCell(): void {
    const cell = this.spellCell();
    if (cell === '') return;
    if (cell[0] === '"' && this.shown !== 'literal' && QUOTED_NUMBER.test(cell)) this.count(this.numbersAsText, cell);
    this.row.cells.push(cell);
    this.row.columns.push(this.column);
  }

  private count(tally: Tally, text = this.value): string {
    if (tally.count === 0) Object.assign(tally, { cell: this.cellName, text });
    tally.count++;
    return '';
  }

  private spellCell(): string {
    const { type } = this;
    if (type === 'inlineStr' || type === 'str') return spellText(this.inline.take() || unescapeText(this.value));
    const value = this.value.trim();
    if (value === '') return this.hasFormula ? this.count(this.formulasWithoutValue) : '';
    if (type === 's') return this.context.strings[Number(value)] ?? this.refuseCell();
    if (type === 'b') return String(value === '1' || value.toLowerCase() === 'true');
    if (type === 'e') return this.count(this.errors);
    if (type === 'd') return spellText(value.replace('T', ' ').trim());
    if (!isPlainNumber(value) && !NOT_FINITE.test(value)) return spellText(value);
    const isDate = this.shown !== 'number' && this.shown !== 'literal';
    const date = isDate ? spellSerial(Number(value), this.shown, this.context.countsFrom1904) : undefined;
    return date ?? this.spellNumber(value);
  }

  private spellNumber(value: string): string {
    // Excel spells 1714557600000000 as 1.7145576E+15, which would not pass for a time.
    const isWhole = value.includes('E') && Number.isSafeInteger(Number(value));
    if (isWhole) return String(Number(value));
    return this.context.decimalMark === ',' ? value.replace('.', ',') : value;
  }
}
