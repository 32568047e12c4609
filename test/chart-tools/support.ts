// The same points as several kinds of source, and as a table in a DuckDB of its own that gives the expected figures.
import { DuckDBInstance } from '@duckdb/node-api';
import path from 'node:path';
import type { Engine } from '../../src/core/engine/engine';
import { assertRequest } from '../../src/core/model/request-schemas';
import { createTask } from '../../src/core/model/task';
import { viewOf } from '../support/engine';
import { fixture } from '../support/files';

export const CLOCK = { unit: 'ms', zone: 'UTC' } as const;
const ANY_FILE = fixture('tsfile/v4-2.4.0-example.tsfile');

export async function openOracle() {
  const connection = await (await DuckDBInstance.create()).connect();
  return async (sql) => (await connection.runAndReadAll(sql)).getRowObjectsJS();
}

/** A column of a query's result, as a line of a chart. */
export const resultLine = (sql, series = 'v') => ({ view: viewOf(ANY_FILE, {}, sql), series });

/** A series of the device root.p.d in a file. */
export const fileLine = (file, name, selection = {}) => ({
  view: viewOf(file, selection, undefined, { timeUnit: 'ms' }),
  series: `root\0p\0d\0${name}`,
});

/** Writes the rows of a query, which become the series of root.p.d. */
export async function writeFile(engine: Engine, folder, name, sql) {
  const location = path.join(folder, name);
  const view = viewOf(ANY_FILE, {}, `select time, 'root.p.d' as device_name, * exclude (time) from (${sql})`);
  await engine.handle('export', { view, target: { location } }, createTask());
  return location;
}

/** Sends a request as the window would, through its schema. */
export function ask(engine: Engine, method, lines, [from, to], more = {}, task = createTask()) {
  const request = { lines: [lines].flat(), clock: CLOCK, range: { from: BigInt(from), to: BigInt(to) }, ...more };
  assertRequest(method, request);
  return engine.handle(method, request, task);
}
