// Shared by the tests of the Parquet and Arrow readers.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { pythonWith } from '../../scripts/cache.mjs';
import { openReader as openArrow } from '../../src/core/formats/arrow/reader';
import { openReader as openParquet } from '../../src/core/formats/parquet/reader';
import { createTask } from '../../src/core/model/task';
import { valueText } from '../../src/core/model/value-text';
import { localStorage } from '../../src/core/storage/local';

/** Fills a folder with the files of write_files.py. */
export function writeFiles(folder) {
  const script = path.join(import.meta.dirname, 'write_files.py');
  execFileSync(pythonWith('tsfile==2.5.0', 'pyarrow==21.0.0'), ['-B', script], { cwd: folder });
}

export function openFiles(files, { storage = localStorage, task = createTask() } = {}) {
  const openReader = files[0].endsWith('.parquet') ? openParquet : openArrow;
  return openReader(storage, files, {}, task);
}

/** Local files as a remote storage would give them, which counts the bytes read and the files left open. */
export function countingStorage() {
  const storage = { ...localStorage, remote: true, bytesRead: 0, openFiles: 0 };
  storage.open = async (location) => {
    const file = await localStorage.open(location);
    storage.openFiles++;
    function read(offset, length) {
      storage.bytesRead += length;
      return file.read(offset, length);
    }
    function close() {
      storage.openFiles--;
      return file.close();
    }
    return { location, size: file.size, read, close };
  };
  return storage;
}

export function textsOf(fields, batches) {
  return fields.map(({ type }, at) =>
    batches.flatMap(({ length, vectors }) => Array.from({ length }, (_, row) => valueText(type, vectors[at], row))),
  );
}

export async function collect(batches) {
  const all = [];
  for await (const batch of batches) all.push(batch);
  return all;
}

/** The batches that a request gives, and the values of each of its columns as text, by name. */
export async function read(reader, request = {}, task = createTask()) {
  const { columns = [...reader.fields.keys()] } = request;
  const batches = await collect(reader.batches({ ...request, columns }, task));
  const fields = columns.map((column) => reader.fields[column]);
  const texts = textsOf(fields, batches);
  return { batches, values: Object.fromEntries(fields.map(({ name }, at) => [name, texts[at]])) };
}

/** What both formats must give for the table `typed` of write_files.py: each column's field, and its first value. */
export const TYPED = {
  flag: [{ type: 'BOOLEAN' }, 'true'],
  i8: [{ type: 'INT32' }, '-128'],
  u16: [{ type: 'INT32' }, '65535'],
  u32: [{ type: 'INT64' }, '4294967295'],
  u64: [{ type: 'DECIMAL', scale: 0 }, '18446744073709551615'],
  half: [{ type: 'FLOAT' }, '-1.5'],
  single: [{ type: 'FLOAT' }, '0.1'],
  money: [{ type: 'DECIMAL', scale: 2 }, '-12.50'],
  wide: [{ type: 'STRING' }, `${'9'.repeat(50)}.25`],
  day: [{ type: 'DATE' }, '1969-12-31'],
  zoned_ns: [{ type: 'TIMESTAMP', unit: 'ns' }, '1700000000123456789'],
  zoned_ms: [{ type: 'TIMESTAMP', unit: 'ms' }, '-1'],
  local_ns: [{ type: 'TIMESTAMP', unit: 'ns', zoneless: true }, '1700000000123456789'],
  local_us: [{ type: 'TIMESTAMP', unit: 'us', zoneless: true }, '5'],
  local_s: [{ type: 'TIMESTAMP', unit: 'ms', zoneless: true }, '7000'],
  lag: [{ type: 'INT64', unit: 'us' }, '1500'],
  clock: [{ type: 'STRING' }, '08:00:00.000000001'],
  id: [{ type: 'STRING' }, '00000000-0000-0000-0000-0000000000ff'],
  label: [{ type: 'STRING' }, 'é'],
  large: [{ type: 'STRING' }, 'large'],
  bytes: [{ type: 'BLOB' }, '0x00ff'],
  nothing: [{ type: 'TEXT' }, null],
  list: [{ type: 'STRING' }, '[[9223372036854775807,null],[],null]'],
  group: [{ type: 'STRING' }, '{"a\\"":"NaN","at":"1970-01-01T00:00:00.001Z","lag":"3 ms"}'],
  map: [{ type: 'STRING' }, '{"1":"x","2":null}'],
};
