import { mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { createTask } from '../../src/core/model/task';
import { tableTexts, testEngine, viewOf } from '../support/engine';
import { scratchFolder } from '../support/files';
import { startIotdb } from '../support/iotdb';

export const passwords = new Map();
export const engine = testEngine(async (address) => passwords.get(address));
export const folder = scratchFolder();

/** A server for the tests of the enclosing suite. */
export function suiteServer(version, options = {}) {
  const server = { version } as Awaited<ReturnType<typeof startIotdb>>;
  beforeAll(async () => void Object.assign(server, await startIotdb(version, options)));
  afterAll(() => server.stop?.());
  return server;
}

/** Each file has a folder of its own, because the shared engine refuses a file that is rewritten while it is open. */
export function textFile(name, text) {
  const file = path.join(mkdtempSync(path.join(folder, 'text-')), name);
  writeFileSync(file, text);
  return file;
}

function listening() {
  const notices = [];
  return { notices, task: createTask({ notify: ({ message }) => notices.push(message) }) };
}

export function read(location, selection = {}, sql = undefined, source = {}) {
  const { notices, task } = listening();
  const view = { ...viewOf(location, selection, undefined, source), sql: sql?.text ? sql : sql && { text: sql } };
  return engine.withTable(view, task, async (table) => ({
    names: table.fields.map(({ name }) => name),
    types: table.fields.map(({ type }) => type),
    rows: await tableTexts(table, task),
    script: table.script,
    notices,
  }));
}

export const rowsOf = async (...args: Parameters<typeof read>) => (await read(...args)).rows;

let runs = 0;
export const change = (location, text) => read(location, {}, { text, confirmed: true, run: runs++ });

export async function changeAll(location, ...statements) {
  for (const statement of statements) await change(location, statement);
}

/** The verdict of a dry run, and its lines as one text. */
export async function planOf(from, location, target = {}, source = {}) {
  const { plan } = await convert(from, location, { ...target, dryRun: true }, {}, source);
  return { verdict: plan.verdict, text: plan.lines.map(({ level, data }) => `${level}: ${data.text}`).join('\n') };
}

export async function convert(from, location, target = {}, selection = {}, source = {}) {
  const { notices, task } = listening();
  const view = viewOf(from, selection, undefined, source);
  return { ...(await engine.handle('export', { view, target: { location, ...target } }, task)), notices };
}

export const children = (location, parent, request = {}) =>
  engine.handle(
    'children',
    { source: viewOf(location).source, parent, offset: 0, limit: 100, ...request },
    createTask(),
  );

export const failure = (work) =>
  work.then(
    () => undefined,
    ({ code, message }) => ({ code, message }),
  );

export const START = 1_700_000_000_000;
export const PLANT_ROWS = 6000;

/** Three devices with six types and nulls. `d3` has rows only late, and `d1` only early. */
export function plantFile(database) {
  const lines = Array.from({ length: PLANT_ROWS }, (_, row) =>
    ['d1', 'd2', 'd3']
      .filter((device) => (device === 'd1' ? row < 4000 : device === 'd2' || row >= 5000))
      .map((device) => {
        const cells = [
          -1 - ((row * 37) % 101) / 8,
          row % 7 ? row : '',
          row % 3 === 0,
          `é${row}`,
          `9007199254740${993 - (row % 900)}`.padEnd(16, '1'),
          (row % 64) / 4,
        ];
        return `${START + row * 1000},root.${database}.${device},${cells}\n`;
      })
      .join(''),
  );
  return textFile(
    `${database}.csv`,
    `Time,Device,s(DOUBLE),n(INT32),b(BOOLEAN),t(TEXT),big(INT64),f(FLOAT)\n${lines.join('')}`,
  );
}
