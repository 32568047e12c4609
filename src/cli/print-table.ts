// Prints a table in the format that --format asks for.
import { loadWriter } from '../core/formats/registry';
import { ignoredOptionNotices } from '../core/model/export';
import { formatNamed } from '../core/model/kinds';
import { scanAll } from '../core/model/table';
import type { Table } from '../core/model/table';
import { formatTime } from '../core/model/time-text';
import { isNumeric } from '../core/model/types';
import { clockOf, displayText, valueText } from '../core/model/value-text';
import { isNull } from '../core/model/vector';
import type { Vector } from '../core/model/vector';
import type { Run } from './run';
import { print } from './terminal';
import { TextTable } from './text-table';

async function* textTable(table: Table, { target: { timeFormat }, terminal }: Run): AsyncGenerator<string> {
  const { fields, clock } = table;
  const text = new TextTable(fields.map(({ name, type }) => ({ title: name, numeric: isNumeric(type) })));
  const cell = (vector: Vector, at: number, row: number): string | null => {
    if (timeFormat === 'raw') return valueText(fields[at].type, vector, row);
    const isIso =
      timeFormat === 'iso' && fields[at].type === 'TIMESTAMP' && vector.kind === 'i64' && !isNull(vector, row);
    return isIso
      ? formatTime(vector.values[row], clockOf(fields[at], clock), 'iso')
      : displayText(fields[at], vector, row, clock);
  };
  // A null is blank, so empty text is shown as "".
  const markEmpty = (value: string | null): string => (value === '' ? '""' : (value ?? ''));
  for await (const { length, vectors } of scanAll(table, terminal.task))
    if (length)
      yield text.lines(
        Array.from({ length }, (_, row) => vectors.map((vector, at) => markEmpty(cell(vector, at, row)))),
      );
  yield text.lines([]);
}

async function* output(table: Table, run: Run): AsyncGenerator<string | Uint8Array> {
  const { format, target, terminal } = run;
  if (format === 'table') {
    yield* textTable(table, run);
    return;
  }
  for (const notice of ignoredOptionNotices(formatNamed(format), target)) terminal.task.notify(notice);
  const { encodeRows } = await loadWriter(format);
  for await (const { bytes } of encodeRows(table, target, terminal.task)) yield bytes;
}

export async function printTable(table: Table, run: Run): Promise<void> {
  for await (const data of output(table, run)) {
    run.terminal.clearProgress();
    await print(data);
  }
}
