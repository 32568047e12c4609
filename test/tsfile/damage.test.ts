import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { TidescopeError } from '../../src/core/model/errors';
import { ALL_TIME } from '../../src/core/model/time';
import { checkFiles } from '../../src/core/tsfile/check';
import { fileLayout } from '../../src/core/tsfile/inspect';
import { tidescope } from '../support/cli';
import { fixture, scratchFolder } from '../support/files';
import { nodesOf, open, openBytes, rowsOf, samplesIn, scanAll } from './store';

const scratch = scratchFolder();
const bytesOf = (name) => readFileSync(fixture('tsfile', `${name}.tsfile`));
const patched = (bytes, offset, ...values) =>
  Buffer.from(bytes).fill(Buffer.from(values), offset, offset + values.length);
const example = bytesOf('v4-2.4.0-example');
const encodings = bytesOf('v4-2.4.0-encodings');
const cellsOf = (rows) =>
  rows.flatMap(({ time, ...row }) =>
    Object.entries(row).flatMap(([name, value]) => (value === null ? [] : [`${time} ${name} ${value}`])),
  );

describe('a file that cannot be opened', () => {
  it.each([
    ['the file is empty', Buffer.alloc(0)],
    ['not a TsFile', Buffer.from('time,value\n1,2\n')],
    ['cut off inside its header', Buffer.from('TsFil')],
    ['IoTDB 0.8', Buffer.from('TsFilev0.8.0 and more')],
    ['unknown format version 5', patched(example, 6, 5)],
    ['it is encrypted', patched(example, 7, 6)],
    ['it is encrypted', patched(example, example.indexOf('encryptLevel') + 13, 0x32)],
    ['no complete chunk group', example.subarray(0, 50)],
    ['no complete chunk group', Buffer.concat([example.subarray(0, 7), Buffer.alloc(5000)])],
    ['the limit is 1048576', Buffer.concat([example.subarray(0, 9), Buffer.from([0xfe, 0xff, 0xff, 0x7f])])],
  ])('is named, with the cause: %s', (cause, bytes) =>
    expect(openBytes(bytes)).rejects.toThrow(new RegExp(`^Cannot open /data/a.tsfile: .*${cause}.*\\.$`)),
  );

  it('is named when it is missing', () =>
    expect(open(path.join(scratch, 'none.tsfile'))).rejects.toThrow(/none.tsfile: there is no such file/));

  it('does not keep the rest of its folder from opening', async () => {
    const opened = await openBytes(example, { 'b.tsfile': Buffer.alloc(0) });
    expect(await rowsOf(opened)).toHaveLength(6);
    expect(opened.losses()).toEqual(['Cannot open /data/b.tsfile: the file is empty.']);
    expect(await checkFiles(opened.store, opened.task)).toMatchObject({ files: 2, damagedFiles: 1 });
  });
});

it.each([
  [2, 99, 'the unknown compressor 99'],
  [2, 4, 'the compressor SDT'],
  [3, 99, 'the unknown encoding 99'],
  [3, 15, 'the encoding ALP'],
  [1, 99, 'the unknown data type 99'],
])('skips a series by name for the code at %i set to %i', async (field, code, cause) => {
  const opened = await openBytes(patched(example, example.indexOf('temperature') + 'temperature'.length + field, code));
  expect(cellsOf(await rowsOf(opened))).toHaveLength(9);
  expect(opened.losses()).toEqual([
    expect.stringMatching(`^/data/a.tsfile: root.ln.wf01.wt01.temperature was skipped, as it uses ${cause}`),
  ]);
});

describe.each([
  'v1-0.9.3-encodings',
  'v2-0.11.4-encodings',
  'v3-1.3.2-aligned',
  'v4-2.4.0-plain-time',
  'v3-0.13.4-encodings',
])('%s', (name) => {
  const bytes = bytesOf(name);

  it('gives all its rows without its tail', async () => {
    const opened = await openBytes(bytes.subarray(0, -3));
    expect(await rowsOf(opened)).toEqual(await rowsOf(await openBytes(bytes)));
    expect(opened.notices[0]).toMatchObject({ level: 'warning', kind: 'unsealed' });
    expect(opened.losses()).toEqual([]);
  });

  it("gives all its rows with a damaged footer, and names the footer's place", async () => {
    const opened = await openBytes(patched(bytes, bytes.length - 10, 0x7f));
    expect(await rowsOf(opened)).toEqual(await rowsOf(await openBytes(bytes)));
    expect(opened.notices[0].message).toContain(`the footer's size at byte ${bytes.length - 10} is damaged`);
    expect(await checkFiles(opened.store, opened.task)).toMatchObject({ damagedFiles: 1 });
  });

  it.each([0, 200_000])('keeps the groups before a cut, and takes no data from %i zeros after it', async (zeros) => {
    const whole = await openBytes(bytes);
    const groups = (await nodesOf(whole, 'chunk-group')).sort((a, b) => a.offsetBytes - b.offsetBytes);
    const last = groups.pop();
    const known = new Set(cellsOf(await rowsOf(whole)));
    for (const share of [0.01, 0.5, 0.97]) {
      const cut = bytes.subarray(0, last.offsetBytes + Math.floor(last.storedBytes * share));
      const opened = await openBytes(Buffer.concat([cut, Buffer.alloc(zeros)]));
      const cells = cellsOf(await rowsOf(opened));
      expect(cells.length).toBe(groups.reduce((sum, { count }) => sum + count, 0));
      expect(cells.filter((cell) => !known.has(cell))).toEqual([]);
      expect(opened.losses()).toEqual([expect.stringMatching(/unsealed.*read up to byte \d+.*bytes are lost/)]);
    }
  });
});

it('names the tags of an unsealed table as a sibling does, or else by number', async () => {
  const bytes = bytesOf('v4-2.4.0-tables');
  const tagsOf = ({ store }) => store.catalog.tables[0].columns.slice(0, 2).map(({ name }) => name);
  const alone = await openBytes(bytes.subarray(0, -3));
  expect(tagsOf(alone)).toEqual(['tag1', 'tag2']);
  expect(alone.notices.map(({ kind }) => kind)).toEqual(['unsealed', 'table']);
  expect(tagsOf(await openBytes(bytes.subarray(0, -3), { 'b.tsfile': bytes }))).toEqual(['site', 'device']);
});

it.each(['header', 'body'])('loses only the page whose %s is damaged', async (where) => {
  const whole = await openBytes(encodings);
  const known = new Set(cellsOf(await rowsOf(whole)));
  const chunks = (await nodesOf(whole, 'chunk')).filter(({ name }) =>
    /^(int32_plain|int64_ts_2diff|double_gorilla|float_rle)$/.test(name),
  );
  for (const chunk of chunks.slice(0, 8)) {
    const [page] = await nodesOf(whole, 'page', chunk.id);
    const offset = page.offsetBytes + (where === 'body' ? Math.floor(page.storedBytes * 0.9) : 0);
    const opened = await openBytes(patched(encodings, offset, ...Array(12).fill(0xa5)));
    const cells = cellsOf(await rowsOf(opened));
    expect([known.size - cells.length, cells.filter((cell) => !known.has(cell))], chunk.name).toEqual([page.count, []]);
    expect(opened.losses()).toEqual([expect.stringContaining(`${chunk.name} at byte ${page.offsetBytes}`)]);
  }
});

it('prints what it has, and exits 1 only if data was skipped', async () => {
  const run = async (verb, name, bytes) => {
    writeFileSync(path.join(scratch, name), bytes);
    const result = await tidescope([verb, path.join(scratch, name)]);
    expect(readFileSync(path.join(scratch, name))).toEqual(bytes);
    return result;
  };
  const cut = example.subarray(0, example.indexOf('hardware') + 20);
  const [unsealed, lost, checked] = await Promise.all([
    run('query', 'a.tsfile', example.subarray(0, -3)),
    run('query', 'b.tsfile', cut),
    run('check', 'c.tsfile', cut),
  ]);
  expect([unsealed.code, lost.code, checked.code]).toEqual([0, 1, 1]);
  expect(unsealed.stderr).toContain('unsealed');
  expect(lost.stdout).toContain('temperature');
  expect(lost.stderr).toContain('bytes are lost');
});

it('ends in rows or a typed error, in bounded memory, whatever is changed or cut', async () => {
  const files = samplesIn(fixture('tsfile')).map(({ file }) => readFileSync(file));
  const edits = fc.array(
    fc.tuple(
      fc.noBias(fc.nat()),
      fc.boolean(),
      fc.oneof(fc.constantFrom(0, 0x7f, 0x80, 0xff), fc.nat(255)),
      fc.constantFrom(1, 1, 4),
    ),
    { minLength: 1, maxLength: 6 },
  );
  const rssBefore = process.memoryUsage.rss();
  const property = fc.asyncProperty(
    fc.noBias(fc.nat(files.length - 1)),
    edits,
    fc.option(fc.noBias(fc.nat()), { freq: 2 }),
    async (index, changes, cut) => {
      const bytes = Buffer.from(files[index].subarray(0, cut === null ? undefined : 1 + (cut % files[index].length)));
      for (const [place, inIndex, value, length] of changes) {
        const offset = bytes.length - 1 - (place % Math.ceil(bytes.length / (inIndex ? 8 : 1)));
        bytes.fill(value, offset, Math.min(bytes.length, offset + length));
      }
      const opened = await openBytes(bytes).catch((error) => void expect(error).toBeInstanceOf(TidescopeError));
      for (const [device, { series }] of opened?.store.catalog.devices.entries() ?? []) {
        let previous = -Infinity;
        for await (const { times, vectors } of scanAll(opened, device)) {
          if (
            !times.every((time) => previous < (previous = time)) ||
            vectors.some(({ length }) => length !== times.length)
          )
            throw new Error('A malformed batch.');
        }
        const walk = { device, series: 0, range: ALL_TIME, statistics: true, decide: () => 'split' };
        if (series.length)
          for await (const span of opened.store.spans(walk, opened.task)) expect(span.from <= span.to).toBe(true);
      }
      if (opened) await fileLayout(opened.store, '/data/a.tsfile', opened.task);
      expect(process.memoryUsage.rss() - rssBefore).toBeLessThan(512 * 2 ** 20);
    },
  );
  await fc.assert(property, { numRuns: 400, endOnFailure: true });
});
