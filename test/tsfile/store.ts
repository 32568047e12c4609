// Reads a store into the rows that the oracle gives, without the layers above it.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { createTask, withoutRepeats } from '../../src/core/model/task';
import { ALL_TIME } from '../../src/core/model/time';
import { valueText } from '../../src/core/model/value-text';
import { localStorage } from '../../src/core/storage/local';
import { layoutNodes } from '../../src/core/tsfile/inspect';
import { openTsFiles } from '../../src/core/tsfile/open';
import { readRows, settled } from '../support/rows';

export async function open(locations, { storage = localStorage, progress = () => {}, ...options } = {}) {
  const notices = [];
  const task = createTask({ progress, notify: withoutRepeats((notice) => notices.push(notice)) });
  const store = await openTsFiles(storage, [locations].flat(), options, task);
  return {
    store,
    task,
    notices,
    losses: () => notices.filter(({ level }) => level === 'loss').map(({ message }) => message),
  };
}

const integer = (value) => (Number.isSafeInteger(Number(value)) ? Number(value) : BigInt(value));

function cell(type, vector, row) {
  const text = valueText(type, vector, row);
  if (text === null || vector.kind === 'bytes' || type === 'DATE') return text;
  if (vector.kind === 'bool') return text === 'true';
  if (vector.kind === 'i64') return integer(text);
  return Number.isFinite(Number(text)) ? vector.values[row] : text;
}

export function scanAll({ store, task }, device, request = {}) {
  const { series, table } = store.catalog.devices[device];
  const all = [...series.keys()];
  return store.scan({ device, series: all, wanted: all, everyRow: !!table, ranges: [ALL_TIME], ...request }, task);
}

/** The tree model's wide rows, or a table's. */
export async function rowsOf(opened, table = undefined, request = {}) {
  const { devices, tables } = opened.store.catalog;
  const columns = tables.find(({ name }) => name === table)?.columns;
  const tags = columns?.filter(({ category }) => category === 'tag');
  const chosen = [...devices.entries()].filter(([, device]) => device.table?.name === table);
  const names =
    columns?.map(({ name }) => name) ??
    chosen.flatMap(([, { path, series }]) => series.map(({ name }) => `${path}.${name}`));
  const blank = Object.fromEntries(names.map((name) => [name, null]));
  const rows = new Map();
  for (const [index, device] of chosen) {
    let previous = -Infinity;
    for await (const { times, vectors } of scanAll(opened, index, request))
      for (const [i, time] of times.entries()) {
        if (time <= previous) throw new Error(`Time ${time} follows ${previous}.`);
        previous = time;
        const key = table ? `${index} ${time}` : time;
        if (!rows.has(key)) rows.set(key, { time: integer(time), ...blank });
        const row = rows.get(key);
        tags?.forEach(({ name }, tag) => (row[name] = device.table.tags[tag]));
        device.series.forEach(
          ({ name, type }, s) => (row[table ? name : `${device.path}.${name}`] = cell(type, vectors[s], i)),
        );
      }
  }
  return [...rows.values()].sort((a, b) => (a.time < b.time ? -1 : a.time > b.time ? 1 : 0));
}

/** Two equally short spellings of one FLOAT. */
const isTie = (a, b) =>
  Math.fround(a) === Math.fround(b) &&
  String(a).length === String(b).length &&
  [a, b].every((x) => Number(x.toPrecision(9)) === x);

/** A FLOAT may be exact on one side and in its shortest form on the other, and a huge one may be spelt as an integer. */
function sameCell(want, got) {
  const kinds = [typeof want, typeof got];
  if (!kinds.includes('number') || !kinds.every((kind) => kind === 'number' || kind === 'bigint')) return want === got;
  return Number(want) === Number(got) || Math.fround(Number(want)) === got || isTie(Number(want), Number(got));
}

export function expectRows(actual, expected, label = '') {
  const [got, want] = [settled(actual), settled(expected)];
  expect(got.length, label).toBe(want.length);
  expect(Object.keys(got[0] ?? {}).sort(), label).toEqual(Object.keys(want[0] ?? {}).sort());
  for (const [i, row] of want.entries())
    for (const name in row)
      if (!sameCell(row[name], got[i][name])) expect(got[i][name], `${label} ${name} at ${row.time}`).toBe(row[name]);
}

/** Each file of expected rows in a folder, with its TsFile or data directory and its table. */
export function samplesIn(folder) {
  const names = readdirSync(folder);
  return names.flatMap((name) => {
    const [, stem] = /^(.*)\.expected\.jsonl/.exec(name) ?? [];
    if (!stem) return [];
    const source = [stem, `${stem}.tsfile`].find((other) => names.includes(other));
    const table = source ? (stem === 'v2-table' ? 'readings' : undefined) : path.extname(stem).slice(1);
    const file = path.join(folder, source ?? `${path.parse(stem).name}.tsfile`);
    return [{ name: stem, file, table, expected: () => readRows(path.join(folder, name)) }];
  });
}

/** A folder /data of files in memory. It claims to be remote, so that the code for networks runs too. */
export function memoryStorage(files) {
  const entry = (name) => ({
    name,
    location: `/data/${name}`,
    isFolder: false,
    sizeBytes: files[name].length,
    modifiedMs: 0,
  });
  return {
    remote: true,
    canonical: async (location) => location,
    stat: async (location) => (location === '/data' ? { name: 'data', location, isFolder: true } : undefined),
    list: async () => Object.keys(files).map(entry),
    async open(location) {
      const bytes = files[path.basename(location)];
      async function read(offset, length) {
        if (!(offset >= 0 && length >= 0 && offset + length <= bytes.length))
          throw new Error(`Bad read: ${offset}, ${length}`);
        return Uint8Array.prototype.slice.call(bytes, offset, offset + length);
      }
      return { location, size: bytes.length, read, close: async () => {} };
    },
  };
}

export const openBytes = (bytes, others = {}) =>
  open('/data', { storage: memoryStorage({ 'a.tsfile': bytes, ...others }) });

/** Every node of one kind in the inspector's tree. */
export async function nodesOf({ store, task }, kind, parent = undefined) {
  const { items } = await layoutNodes(store, store.files[0].location, parent, 0, Infinity, task);
  if (items[0]?.kind === kind) return items;
  return (await Promise.all(items.map(({ id }) => nodesOf({ store, task }, kind, id)))).flat();
}
