import { afterAll } from 'vitest';
import { Engine } from '../../src/core/engine/engine';
import { scanAll } from '../../src/core/model/table';
import { createTask } from '../../src/core/model/task';
import { valueText } from '../../src/core/model/value-text';
import { setPasswordSource } from '../../src/core/storage/passwords';

/** An engine that is closed after the test file. Call it at the top level. */
export function testEngine(secrets = async () => undefined) {
  setPasswordSource(secrets);
  const engine = new Engine({ secrets });
  afterAll(() => engine.close());
  return engine;
}

export const viewOf = (location, selection = {}, sql = undefined, source = {}) => ({
  source: { locations: [location].flat(), timeZone: 'UTC', ...source },
  selection,
  sql: sql && { text: sql },
});

/** Each row as an array of exact texts and nulls. */
export const batchTexts = (fields, { length, vectors }) =>
  Array.from({ length }, (_, row) => vectors.map((vector, at) => valueText(fields[at].type, vector, row)));

export async function tableTexts(table, task = createTask()) {
  const parts = [];
  for await (const batch of scanAll(table, task)) parts.push(batchTexts(table.fields, batch));
  return parts.flat();
}

export const viewTexts = (engine, view, task = createTask()) =>
  engine.withTable(view, task, (table) => tableTexts(table, task));
