// Frames as lines of CSV or JSON. Pure, so that it can run in any thread.
import { Cell, LineWriter } from '../../kernels/lines';
import type { SpellCell } from '../../kernels/lines';
import type { TargetRef } from '../../model/export';
import type { Frame } from '../../model/frame';
import type { Clock } from '../../model/time';
import type { Field } from '../../model/types';
import { clockOf, valueText } from '../../model/value-text';
import type { VectorOf } from '../../model/vector';
import { listTextStyles, PLAIN_TEXT } from './text-styles';
import { createTimeSpeller } from './time-spelling';

export type RowFormatOptions = Pick<TargetRef, 'dialect' | 'timeFormat'> & { separator?: string };

/** Both return fresh bytes, which can be transferred to another thread. */
export interface RowFormatter {
  header(): Uint8Array;
  format(frame: Frame): Uint8Array;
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

export function createRowFormatter(
  format: 'csv' | 'jsonl',
  fields: readonly Field[],
  clock: Clock,
  options: RowFormatOptions = {},
): RowFormatter {
  const name = format === 'jsonl' ? format : (options.dialect ?? 'rfc');
  const { timeFormat = 'raw', separator = ',' } = options;
  const style = listTextStyles(separator)[name];
  const timeSpellers = fields.map((field) => {
    // IoTDB's importer takes dates only in the time column.
    if (timeFormat === 'raw' || field.type !== 'TIMESTAMP' || (name === 'iotdb' && field.role !== 'time'))
      return undefined;
    const spell = createTimeSpeller(clockOf(field, clock), timeFormat === 'iso' ? 'iso' : 'plain');
    return timeFormat === 'iso' && field.zoneless ? (time: bigint) => spell(time).slice(0, -1) : spell;
  });
  const columns = fields.map((field, at) => ({
    cell: timeSpellers[at] ? Cell.Spelled : (CELLS[field.type] ?? Cell.Spelled),
    before: style.before(field, at),
    plainQuote: style.plainQuote(field),
  }));
  const spellCell: SpellCell = (vector, row, column) => {
    const field = fields[column];
    const spellTime = timeSpellers[column];
    const text = spellTime ? spellTime((vector as VectorOf<'i64'>).values[row]) : valueText(field.type, vector, row)!;
    if (columns[column].cell === Cell.Text) return style.text(text, field);
    const isFloat = vector.kind === 'f32' || vector.kind === 'f64';
    const isNumber = isFloat ? Number.isFinite(vector.values[row]) : field.type === 'DECIMAL';
    return isNumber ? text : style.quote + text + style.quote;
  };
  const writer = new LineWriter({ columns, lineEnd: style.lineEnd, null: style.null, ...PLAIN_TEXT }, spellCell);
  return { header: () => new TextEncoder().encode(style.header(fields)), format: (frame) => writer.write(frame) };
}
