// Values as the XML of cells. Whatever a number or a date cell would change is written as text, with a notice.
import { daysFromDate, isValidDate } from '../../model/dates';
import { TidescopeError } from '../../model/errors';
import type { TargetRef } from '../../model/export';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/containers';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { isDuration, TICKS_PER_SECOND } from '../../model/time';
import type { Clock } from '../../model/time';
import { offsetRule } from '../../model/time-zone';
import type { Field } from '../../model/types';
import { clockOf, valueText } from '../../model/value-text';
import type { Vector, VectorOf } from '../../model/vector';
import { createTimeSpeller } from '../text/time-spelling';
import { DAY_MS, END_SERIAL, escapeText, FIRST_SURE_SERIAL, KEPT_DIGITS, SERIAL_OF_1970 } from './cells';
import { STYLE } from './fixed-parts';

const MAX_CELL_CHARS = 32_767;
/** From this many digits on, the general format shows a whole number with an exponent. */
const EXPONENT_DIGITS = 12;

/** The XML after a cell's reference, for a value that is not null. `rowsBefore` is the batch's place in the table. */
export type WriteCell = (vector: Vector, row: number, rowsBefore: number) => string;

const numberCell = (value: string | number, style = 0): string => `${style ? ` s="${style}"` : ''}><v>${value}</v></c>`;

/** A string in a cell is never computed, whatever it begins with. */
function textCell(text: string, style: number = /^\p{L}/u.test(text) ? STYLE.plain : STYLE.literal): string {
  return ` s="${style}" t="inlineStr"><is><t xml:space="preserve">${escapeText(text)}</t></is></c>`;
}

function checkLength(text: string, column: string, row: number): string {
  if (text.length <= MAX_CELL_CHARS) return text;
  throw new TidescopeError('limit', say.textTooLong({ limit: MAX_CELL_CHARS, row, column, count: text.length }));
}

export const headerCell = ({ name }: Field): string => textCell(checkLength(name, name.slice(0, 40), 0), STYLE.header);

const fitsDateCell = (serial: number): boolean => serial >= FIRST_SURE_SERIAL && serial < END_SERIAL;

/** Zeros at the end of a whole number count, since a spreadsheet would show it with an exponent. */
const countDigits = (decimal: string): number =>
  (decimal.includes('.') ? decimal.replace(/0+$/, '') : decimal).replace(/\D/g, '').replace(/^0+/, '').length;

export class CellWriters {
  private readonly told = new Set<unknown>();

  constructor(
    private readonly clock: Clock,
    private readonly timeFormat: NonNullable<TargetRef['timeFormat']>,
    private readonly task: Task,
  ) {}

  /** Tells of each reason once. */
  private writeAsText(text: string, { name }: Field, explain: (values: { column: string }) => Message): string {
    if (!this.told.has(explain)) this.task.notify(createNotice('warning', 'precision', explain({ column: name })));
    this.told.add(explain);
    return textCell(text);
  }

  private writeExact(text: string, field: Field): string {
    if (text.length < EXPONENT_DIGITS) return numberCell(text);
    if (countDigits(text) > KEPT_DIGITS) return this.writeAsText(text, field, say.digitsAsText);
    return numberCell(text, text.includes('.') ? STYLE.plain : STYLE.whole);
  }

  private createTimeWriter(field: Field): WriteCell {
    const clock = clockOf(field, this.clock);
    const isIso = this.timeFormat === 'iso';
    const spell = createTimeSpeller(clock, isIso ? 'iso' : 'plain');
    const ticksPerMs = TICKS_PER_SECOND[clock.unit] / 1000n;
    const rule = offsetRule(clock.zone);
    return (vector, row) => {
      const time = (vector as VectorOf<'i64'>).values[row];
      if (isIso) return textCell(field.zoneless ? spell(time).slice(0, -1) : spell(time));
      const ms = Number(time / ticksPerMs);
      // A spreadsheet shows #### for a negative duration.
      if (isDuration(time, clock))
        return time % ticksPerMs === 0n && ms >= 0
          ? numberCell(ms / DAY_MS, STYLE.duration)
          : this.writeAsText(spell(time), field, say.durationsAsText);
      const serial = (ms + rule(Math.floor(ms / 1000)) * 1000 + SERIAL_OF_1970 * DAY_MS) / DAY_MS;
      if (time % ticksPerMs === 0n && fitsDateCell(serial)) return numberCell(serial, STYLE.time);
      return this.writeAsText(spell(time), field, say.timesAsText);
    };
  }

  create(field: Field): WriteCell {
    const { type, name } = field;
    const spell = (vector: Vector, row: number): string => valueText(type, vector, row)!;
    if (type === 'TIMESTAMP' && this.timeFormat !== 'raw') return this.createTimeWriter(field);
    switch (type) {
      case 'BOOLEAN':
        return (vector, row) => ` t="b"><v>${(vector as VectorOf<'bool'>).values[row] ? 1 : 0}</v></c>`;
      case 'FLOAT':
      case 'DOUBLE':
        return (vector, row) =>
          Number.isFinite((vector as VectorOf<'f64'>).values[row])
            ? numberCell(spell(vector, row))
            : this.writeAsText(spell(vector, row), field, say.notFiniteAsText);
      case 'DATE':
        return (vector, row) => {
          const date = (vector as VectorOf<'i32'>).values[row];
          const serial = isValidDate(date) ? daysFromDate(date) + SERIAL_OF_1970 : NaN;
          if (fitsDateCell(serial)) return numberCell(serial, STYLE.date);
          return this.writeAsText(spell(vector, row), field, say.timesAsText);
        };
      case 'TEXT':
      case 'STRING':
      case 'BLOB':
        return (vector, row, rowsBefore) => textCell(checkLength(spell(vector, row), name, rowsBefore + row + 1));
      default:
        return (vector, row) => this.writeExact(spell(vector, row), field);
    }
  }
}
