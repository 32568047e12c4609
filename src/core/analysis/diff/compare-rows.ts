// Compares a table with a flat file that was written from it, row by row. The rows need have no time.
import type { RowsReport } from '../../model/diff';
import { scanAll } from '../../model/table';
import type { Table } from '../../model/table';
import type { Task } from '../../model/task';
import { isText } from '../../model/types';
import type { Field } from '../../model/types';
import { clockOf, displayText } from '../../model/value-text';
import { isNull } from '../../model/vector';
import type { Batch, Vector } from '../../model/vector';
import { sliceBatch } from '../../model/vector-ops';
import { pace } from '../../storage/pace';
import { areAllSame, sameValues } from './same-values';
import type { Values } from './same-values';

/** Hands out a table's rows in pieces of any length. */
class RowCursor {
  private readonly batches: AsyncIterator<Batch>;
  private held: Batch | undefined;

  constructor(table: Table, task: Task) {
    this.batches = scanAll(table, task)[Symbol.asyncIterator]();
  }

  /** How many rows can be taken at once; 0 at the end. */
  async ready(): Promise<number> {
    while (!this.held?.length) {
      const next = await this.batches.next();
      if (next.done) return 0;
      this.held = next.value;
    }
    return this.held.length;
  }

  take(rows: number): Batch {
    const held = this.held!;
    this.held = sliceBatch(held, rows, held.length);
    return sliceBatch(held, 0, rows);
  }

  async countRest(): Promise<number> {
    let count = 0;
    for (let rows = await this.ready(); rows > 0; rows = await this.ready()) count += this.take(rows).length;
    return count;
  }

  async close(): Promise<void> {
    await this.batches.return?.();
  }
}

interface Cells extends Values {
  spell(row: number): string | null;
}

function cellsOf({ clock }: Table, field: Field, vector: Vector, isGuessed: boolean): Cells {
  const spell = (row: number): string | null => displayText(field, vector, row, clock);
  return { type: field.type, unit: clockOf(field, clock).unit, vector, isGuessed, spell };
}

/** `byClockFace` is for times that had no zone, or came back as text: two that read the same are the same. */
function findDifferentRows(a: Cells, b: Cells, byClockFace: boolean): number[] {
  const sameAt = sameValues(a, b, 0);
  if (!a.vector.valid && !b.vector.valid && areAllSame(a, b, sameAt)) return [];
  const rows: number[] = [];
  for (let row = 0; row < a.vector.length; row++) {
    const [lacksA, lacksB] = [isNull(a.vector, row), isNull(b.vector, row)];
    const isSame =
      lacksA || lacksB ? lacksA === lacksB : sameAt(row, row) || (byClockFace && a.spell(row) === b.spell(row));
    if (!isSame) rows.push(row);
  }
  return rows;
}

/** For each column that was written, the one that was read back: by its name, or else by its position. */
function matchColumns(written: readonly Field[], read: readonly Field[]): number[] {
  const byName = new Map(read.map(({ name }, at) => [name, at]));
  const named = written.map(({ name }) => byName.get(name) ?? -1);
  const areAllNamed = new Set([-1, ...named]).size === written.length + 1;
  return areAllNamed || written.length !== read.length ? named : [...written.keys()];
}

export async function compareRows(written: Table, read: Table, isGuessed: boolean, task: Task): Promise<RowsReport> {
  const places = matchColumns(written.fields, read.fields);
  const found = new Map<number, RowsReport['columns'][number]>();
  const [a, b] = [new RowCursor(written, task), new RowCursor(read, task)];
  let done = 0;
  try {
    for (;;) {
      const rows = Math.min(await a.ready(), await b.ready());
      if (rows === 0) break;
      const [own, other] = [a.take(rows), b.take(rows)];
      for (const [column, field] of written.fields.entries()) {
        const place = places[column];
        const x = cellsOf(written, field, own.vectors[column], false);
        const y =
          place < 0
            ? cellsOf(written, field, { ...x.vector, valid: new Uint8Array(rows) }, false)
            : cellsOf(read, read.fields[place], other.vectors[place], isGuessed);
        const different = findDifferentRows(
          x,
          y,
          field.type === 'TIMESTAMP' && (Boolean(field.zoneless) || isText(y.type)),
        );
        if (different.length === 0) continue;
        const [first] = different;
        if (!found.has(column))
          found.set(column, {
            name: field.name,
            count: 0,
            firstRow: done + first + 1,
            a: x.spell(first),
            b: y.spell(first),
          });
        found.get(column)!.count += different.length;
      }
      done += rows;
      task.progress({ unit: 'rows', done, total: written.rowEstimate && Math.max(done, written.rowEstimate) });
      await pace(task);
    }
    return {
      rowsOfA: done + (await a.countRest()),
      rowsOfB: done + (await b.countRest()),
      columns: [...found.values()],
    };
  } finally {
    await Promise.all([a.close(), b.close()]);
  }
}
