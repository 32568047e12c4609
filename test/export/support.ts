import { Engine } from '../../src/core/engine/engine';
import { runExport } from '../../src/core/export/run-export';
import { createRowFormatter } from '../../src/core/formats/text/row-format';
import { packFrame } from '../../src/core/model/frame';
import { scanAll } from '../../src/core/model/table';
import { createTask } from '../../src/core/model/task';
import { VECTOR_KIND } from '../../src/core/model/types';
import { vectorOf } from '../../src/core/model/vector';
import { parseRows } from '../support/rows';

export const CLOCK = { unit: 'ms', zone: 'UTC' };
export const TIME = { name: 'time', type: 'TIMESTAMP', role: 'time' };

async function withEngine(work) {
  const engine = new Engine({ secrets: async () => undefined });
  const notices = [];
  try {
    const result = await work(engine, createTask({ notify: ({ message }) => notices.push(message) }));
    return { ...result, notices: [...new Set(notices)].join('\n') };
  } finally {
    await engine.close();
  }
}

const viewOf = (location, { selection = {}, sql, ...source }) => ({
  source: { locations: [location].flat(), timeZone: 'UTC', ...source },
  selection,
  sql: sql && { text: sql },
});

/** A source's fields, its rows as `query --format jsonl` prints them, and the notices. */
export const read = (location, options = {}) =>
  withEngine((engine, task) =>
    engine.withTable(viewOf(location, options), task, async (table) => {
      const formatter = createRowFormatter('jsonl', table.fields, table.clock);
      const parts = [];
      for await (const batch of scanAll(table, task)) parts.push(formatter.format(packFrame([batch])));
      const types = Object.fromEntries(table.fields.map(({ name, type }) => [name, type]));
      return { types, clock: table.clock, rows: parseRows(Buffer.concat(parts).toString()) };
    }),
  );

export const convert = (from, location, target = {}, options = {}) =>
  withEngine((engine, task) =>
    engine.handle('export', { view: viewOf(from, options), target: { location, ...target } }, task),
  );

export const preview = (location, { isWhole, ...options } = {}) =>
  withEngine((engine, task) => engine.handle('preview', { ...viewOf(location, options), isWhole }, task));

export const batchOf = (fields, rows) => ({
  length: rows.length,
  vectors: fields.map(({ type }, column) =>
    vectorOf(
      VECTOR_KIND[type],
      rows.map((row) => row[column]),
    ),
  ),
});

/** A table of plain rows that counts its scans. */
export function tableOf(fields, rows, { batchRows = 1000, name = undefined } = {}) {
  return {
    name,
    fields,
    clock: CLOCK,
    scans: 0,
    async *scan() {
      this.scans++;
      for (let start = 0; start < rows.length; start += batchRows)
        yield batchOf(fields, rows.slice(start, start + batchRows));
    },
  };
}

export function exportTable(table, target, task = createTask()) {
  return runExport({ table: async () => table, sourceFiles: [], secrets: async () => undefined }, target, task);
}

/** Plain rows as `read` returns them. */
export const printed = (fields, rows) =>
  parseRows(
    Buffer.from(createRowFormatter('jsonl', fields, CLOCK).format(packFrame([batchOf(fields, rows)]))).toString(),
  );
