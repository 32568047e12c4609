// What the Parquet and Arrow readers have in common, on files that pyarrow wrote.
import fc from 'fast-check';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { ColumnsDiffer } from '../../src/core/formats/flat-reader';
import { createTask } from '../../src/core/model/task';
import { scratchFolder } from '../support/files';
import { lacks } from '../support/requirements';
import { countingStorage, openFiles, read, textsOf, TYPED, writeFiles } from './support';

const folder = scratchFolder();
const numbersFrom = (start, end) => Array.from({ length: end - start }, (_, at) => String(start + at));
const itemsOf = (n) => `[${numbersFrom(Number(n), Number(n) + (n % 3))}]`;

describe.skipIf(lacks('python'))('files that pyarrow wrote', () => {
  beforeAll(() => writeFiles(folder));

  describe.each(['parquet', 'arrow', 'arrows'])('as .%s', (extension) => {
    const fileOf = (stem) => path.join(folder, `${stem}.${extension}`);
    const open = (stems, options?) => openFiles([stems].flat().map(fileOf), options);

    it('have every type as it was meant', async () => {
      const notices = [];
      const reader = await open('typed', { task: createTask({ notify: ({ message }) => notices.push(message) }) });
      expect(reader.fields).toEqual(Object.entries(TYPED).map(([name, [field]]) => ({ name, ...field })));
      const { values } = await read(reader);
      for (const [name, [, text]] of Object.entries(TYPED))
        expect([values[name][0]?.replace(/\+00$/, '') ?? null, values[name][1]], name).toEqual([text, null]);
      expect(notices).toContain('The column lag is a duration in microseconds.');
    });

    it('take a duration named time for the time, in its unit', async () => {
      const reader = await open('elapsed');
      expect(reader.fields[0]).toEqual({ name: 'time', type: 'TIMESTAMP', unit: 'ms', zoneless: true });
      expect((await read(reader)).values.time).toEqual(['0', '2000']);
    });

    it('keep columns of one name apart', async () => {
      expect((await read(await open('names'))).values).toEqual({ temp: ['1'], temp_1: ['2'], Temp: ['3'] });
    });

    it('tell the levels of a pandas index', async () => {
      expect((await open('levels')).keyColumns).toEqual([1, 2]);
      expect((await open('time-index')).fields[1].role).toBe('time');
      expect((await open('row-index')).keyColumns).toBeUndefined();
    });

    it('open by reading little, with the first rows as the sample', async () => {
      const storage = countingStorage();
      const { fields, sample } = await open('long', { storage });
      expect(textsOf(fields, [sample])[0]).toEqual(numbersFrom(0, 4096));
      expect(storage.bytesRead).toBeLessThan(statSync(fileOf('long')).size / 10);
    });

    it('read only the columns and rows that are asked for', async () => {
      const storage = countingStorage();
      const reader = await open('long', { storage });
      const { size } = statSync(fileOf('long'));
      async function costOf(request) {
        storage.bytesRead = 0;
        const { batches } = await read(reader, request);
        return [batches.reduce((sum, { length }) => sum + length, 0), storage.bytesRead / size];
      }
      expect(await costOf({ columns: [] })).toEqual([200_000, expect.closeTo(0, 2)]);
      expect((await costOf({ columns: [0] }))[1]).toBeLessThan(0.35);
      expect(await costOf({ startRow: 199_000 })).toEqual([1000, expect.toSatisfy((share) => share < 0.11)]);
    });

    it('give any stretch of rows with its true numbers, in batches of bounded size', async () => {
      const reader = await open(['one-group', 'empty', 'long']);
      const stretch = fc.tuple(fc.integer({ min: 0, max: 399_999 }), fc.integer({ min: 1, max: 30_000 }));
      const property = fc.asyncProperty(stretch, async ([startRow, count]) => {
        const endRow = Math.min(400_000, startRow + count);
        const { batches, values } = await read(reader, { columns: [3, 0], startRow, endRow });
        const numbers = numbersFrom(startRow, endRow).map((row) => String(row % 200_000));
        expect(values.n.join()).toBe(numbers.join());
        expect(values.items.join()).toBe(numbers.map(itemsOf).join());
        for (const { file, startRow, vectors } of batches)
          expect(BigInt(startRow - file * 100_000)).toBe(vectors[1].values[0]);
      });
      await fc.assert(property, { numRuns: 4, examples: [[[199_990, 20]]] });
      const { batches } = await read(reader, { columns: [0] });
      expect(Math.max(...batches.map(({ length }) => length))).toBe(65_536);
    });

    it('join small row groups, and files that differ only in metadata and nullability', async () => {
      const { batches } = await read(await open(['short', 'required']));
      expect(batches.map(({ file, startRow, length }) => [file, startRow, length])).toEqual([
        [0, 0, 3000],
        [1, 3000, 3000],
      ]);
    });

    it('are not joined if their columns differ, and are closed', async () => {
      const storage = countingStorage();
      await expect(open(['short', 'typed', 'short'], { storage })).rejects.toBeInstanceOf(ColumnsDiffer);
      expect(storage.openFiles).toBe(0);
    });

    it('may have columns and no rows', async () => {
      const reader = await open('empty');
      expect([reader.fields.length, reader.sample.length, (await read(reader)).batches]).toEqual([4, 0, []]);
    });

    it('are refused by name when cut short', async () => {
      const bytes = readFileSync(fileOf('tiny'));
      for (const length of [0, 5, 100, bytes.length - 8, bytes.length - 1]) {
        writeFileSync(fileOf('cut'), bytes.subarray(0, length));
        const message = expect.stringContaining(`cut.${extension} is not a sound`);
        await expect(open('cut')).rejects.toMatchObject({ code: 'corrupt', message });
      }
    });

    it('with any byte changed are read, or refused by name', async () => {
      const bytes = readFileSync(fileOf('tiny'));
      const change = fc.tuple(fc.nat(bytes.length - 1), fc.nat(255));
      const property = fc.asyncProperty(change, async ([at, byte]) => {
        writeFileSync(fileOf('changed'), bytes.with(at, byte));
        const error = await open('changed').then(
          (reader) => reader.close(),
          (cause) => cause,
        );
        if (error) expect(`${error.code} ${error.message}`).toMatch(/^(corrupt|unsupported) .*changed\./);
      });
      await fc.assert(property, { numRuns: 200 });
    });
  });
});
