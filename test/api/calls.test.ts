// What each call of the library gives. Where the command line does the same work, it is the measure.
import { RecordBatch, Table, tableFromIPC } from 'apache-arrow';
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { tidescope } from '../support/cli';
import { fixture, scratchFolder } from '../support/files';
import { parseRows, readRows } from '../support/rows';
import { convert, open, rowsOf, withSource } from './support';

const SAMPLE = path.resolve('resources/plant.tsfile');
const tsfile = (name) => fixture(`tsfile/v4-2.4.0-${name}.tsfile`);
const folder = scratchFolder();
const inFolder = (name) => path.join(folder, name);

function file(name, content) {
  writeFileSync(inFolder(name), content);
  return inFolder(name);
}

async function batchesOf(iterable) {
  const batches = [];
  for await (const batch of iterable) batches.push(batch);
  return batches;
}

const contentOf = (table) => ({
  fields: table.schema.fields.map(({ name, type }) => `${name}: ${type}`),
  rows: table.toArray().map((row) => row.toArray()),
});
const query = (location, options = {}) => withSource(location, {}, (source) => rowsOf(source.query(options)));
const failing = (code, text = '') => ({ code, message: expect.stringContaining(text) });

const READINGS = file('readings.csv', 'time;"a,b";v\n2026-03-02 08:00:00;x;1,5\n2026-03-02 08:00:00;y;2,5\n');
const DAMAGED = file('damaged.tsfile', readFileSync(SAMPLE).fill(0xff, 20_000, 20_200));

describe('batches', () => {
  it('hold the rows that Apache’s reader gives', async () => {
    const rows = await query(tsfile('example'));
    const asExpected = (row) =>
      Object.fromEntries(
        Object.entries(row).flatMap(([name, value]) =>
          value === null ? [] : [[name, typeof value === 'bigint' ? Number(value) : value]],
        ),
      );
    const asFloats = (row) =>
      Object.fromEntries(
        Object.entries(row).map(([name, value]) => [name, typeof value === 'number' ? Math.fround(value) : value]),
      );
    expect(rows.map(asExpected)).toEqual(
      readRows(fixture('tsfile/v4-2.4.0-example.expected.jsonl.gz')).map(asExpected).map(asFloats),
    );
  });

  it.concurrent.for([
    ['query', tsfile('encodings'), {}, []],
    ['query', tsfile('extremes'), { partitions: 2 }, ['--partitions=2']],
    [
      'query',
      tsfile('tables'),
      { table: 'weather', timeFormat: 'datetime' },
      ['--table=weather', '--time-format=datetime'],
    ],
    [
      'query',
      fixture('datadir/v2-tree'),
      { showDeleted: true, unfold: ['a', 'b'] },
      ['--show-deleted', '--unfold=a,b'],
    ],
    ['query', READINGS, { form: 'rows', columnType: ['v=FLOAT'] }, ['--form=rows', '--column-type=v=FLOAT']],
    ['query', SAMPLE, { every: '6h', aggregate: ['min', 'weighted'] }, ['--every=6h', '--aggregate=min,weighted']],
    [
      'query',
      SAMPLE,
      { sql: "select 1.50 as d, current_date > date '2000-01-01' as b" },
      ['select 1.50 as d, true as b'],
    ],
    ['query', SAMPLE, { to: 0 }, ['--to=0']],
    ['summary', SAMPLE, { quality: true }, ['--quality']],
  ])('are those of --format arrow: %s %s %j', async ([command, location, options, words], { expect }) => {
    const batches = await withSource(location, {}, (source) => batchesOf(source[command](options)));
    const { bytes, code } = await tidescope([command, location, ...words, '--format=arrow']);
    expect([code, batches[0] instanceof RecordBatch]).toEqual([0, true]);
    expect(contentOf(new Table(batches))).toEqual(contentOf(tableFromIPC(bytes)));
  });

  it('belong to the caller, and each loop reads anew', () =>
    withSource(SAMPLE, { series: 'root.plant.turbine.*' }, async (source) => {
      const result = source.query();
      const before = await rowsOf(result);
      for (const batch of await batchesOf(result)) for (const { values } of batch.data.children) values.reverse();
      expect(before).toHaveLength(10_080);
      expect(await rowsOf(result)).toEqual(before);
    }));

  it('are read as they are taken, and a loop may be left', () =>
    withSource(SAMPLE, {}, async (source) => {
      let first;
      for await (first of source.query({ sql: 'select * from range(1000000000000)' })) break;
      expect(first.get(0).range).toBe(0n);
      expect(await rowsOf(source.query({ sql: 'select count(*) as n from tsfile_table' }))).toEqual([{ n: 10_080n }]);
    }));
});

it.each([[SAMPLE], [tsfile('extremes')], [tsfile('tables')], [READINGS]])(
  'info of %s is what info --json prints',
  async (location) => {
    const { stdout } = await tidescope(['info', location, '--json', '--time-zone=+08:00']);
    expect(await withSource(location, { timeZone: '+08:00' }, (source) => source.info())).toStrictEqual(
      parseRows(stdout)[0],
    );
  },
);

it('diff gives the series that differ from the other source as it is now', () =>
  withSource(file('a.csv', 'time,root.x.d.v\n1,1.0\n2,2.0\n'), {}, async (source) => {
    const other = file('b.csv', 'time,root.x.d.v\n1,1.0\n2,2.5\n');
    expect(await rowsOf(source.diff(other))).toEqual([
      { series: 'root.x.d.v', only_in_a: 0n, only_in_b: 0n, different: 1n, first_time: 2n },
    ]);
    expect(await rowsOf(source.diff(other, { tolerance: 0.5 }))).toEqual([]);
    file('b.csv', 'time,root.x.d.v\n1,1.0\n2,2.00\n');
    expect(await rowsOf(source.diff(other))).toEqual([]);
  }));

describe('options', () => {
  it('of open hold until a call gives others', () =>
    withSource(
      SAMPLE,
      { series: 'root.plant.weather.*', timeZone: '+08:00', to: '2026-03-02 08:00' },
      async (source) => {
        const [inherited] = await rowsOf(source.query({ to: undefined }));
        expect(Object.keys(inherited)).toEqual(['time', 'root.plant.weather.temperature']);
        expect(
          await rowsOf(source.query({ series: ['root.plant.turbine.speed'], to: new Date('2026-03-02T00:01Z') })),
        ).toHaveLength(2);
        expect(await source.info()).toMatchObject({ devices: 5, series: [{ count: 1 }] });
      },
    ));

  it('take a name with a comma in a list', async () => {
    expect(await query(READINGS, { deviceColumns: ['a,b'], form: 'narrow' })).toHaveLength(2);
    await expect(query(READINGS, { deviceColumns: 'a,b' })).rejects.toMatchObject(failing('usage'));
  });

  it.each([
    [{ timezone: 'UTC' }, 'no option timezone; it is spelled timeZone'],
    [{ force: true }, 'no option force'],
    [{ form: 'tall' }, 'form takes one of wide, narrow, rows'],
    [{ allColumns: 'no' }, 'true or false'],
    [{ series: [] }, 'at least one item'],
    [{ table: null }, 'text or a number'],
    [{ from: 2 ** 60 }, 'below 2^53'],
    [{ to: new Date(NaN) }, 'Invalid Date'],
    [{ fill: 'null' }, 'needs an interval'],
    [{ signal: true }, 'an AbortSignal'],
    [{ onNotice: 'log' }, 'a function'],
    ['select 1', 'must be an object'],
  ])('are refused: %j', (options, text) =>
    expect(query(SAMPLE, options)).rejects.toMatchObject(failing('usage', text)),
  );
});

describe('a source', () => {
  it('reads a file as it was when opened, and refuses one that was rewritten', async () => {
    const log = file('log.csv', 'time,v\n1,1\n');
    await withSource(log, {}, async (source) => {
      appendFileSync(log, '2,2\n');
      expect([await rowsOf(source.query({ form: 'narrow' })), await query(log)].map(({ length }) => length)).toEqual([
        1, 2,
      ]);
      writeFileSync(log, 'time,v\n7,7\n');
      await expect(rowsOf(source.query({ form: 'rows' }))).rejects.toMatchObject(failing('changed', 'log.csv'));
    });
  });

  it('is several files, shows only its methods, and takes no call once closed', async () => {
    const source = await open([file('one.csv', 'time,root.x.d.v\n1,1\n'), file('two.csv', 'time,root.x.d.v\n2,2\n')]);
    expect(await rowsOf(source.query())).toHaveLength(2);
    expect(Object.keys(source)).toEqual(['info', 'query', 'summary', 'diff', 'close']);
    await Promise.all([source.close(), source.close()]);
    await expect(source.info()).rejects.toMatchObject(failing('usage', 'closed'));
    await expect(rowsOf(source.query())).rejects.toMatchObject(failing('usage', 'closed'));
  });
});

describe('errors', () => {
  it.each([
    ['not-found', () => open(inFolder('none.tsfile'))],
    ['usage', () => open(SAMPLE, { timeZone: 'Mars/Olympus' })],
    ['usage', () => open(undefined)],
    ['usage', () => convert(SAMPLE, ['a.csv'])],
    ['sql', () => query(SAMPLE, { sql: 'select presure from tsfile_table' })],
    ['exists', () => convert(SAMPLE, READINGS)],
    ['repeats', () => convert(file('twice.csv', 'time,v\n1,1\n1,2\n'), inFolder('twice.tsfile'), { onRepeat: 'fail' })],
    ['cancelled', () => open(SAMPLE, { signal: AbortSignal.abort() })],
  ])('carry the code %s', async (code, call) => {
    const error = await call().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(Error);
    expect({ ...error }).toEqual({ code, name: code === 'cancelled' ? 'AbortError' : 'TidescopeError' });
  });

  it('never repeat a password', async () => {
    for (const location of ['iotbd://root:sesame@host', new URL('iotdb://root:sesame@host')])
      await expect(open(location)).rejects.toThrow(/^(?!.*sesame)/);
  });

  it('come before any batch or count that lacks data, unless someone listens', () =>
    withSource(DAMAGED, {}, async (source) => {
      for (const sql of [undefined, 'select count(columns(*)) from tsfile_table'])
        await expect(source.query({ sql })[Symbol.asyncIterator]().next()).rejects.toMatchObject(
          failing('skipped', 'damaged.tsfile'),
        );
      const notices = [];
      expect(await rowsOf(source.query({ onNotice: (notice) => notices.push(notice) }))).toHaveLength(10_080);
      expect(notices).toEqual([{ level: 'loss', message: expect.stringContaining('damaged.tsfile') }]);
    }));

  it('of a listener stop the call, and are passed on as they are', async () => {
    const mine = new RangeError('mine');
    const refuse = () => {
      throw mine;
    };
    await expect(query(DAMAGED, { onNotice: refuse })).rejects.toBe(mine);
    await expect(convert(DAMAGED, inFolder('strict.csv'), { onNotice: refuse })).rejects.toBe(mine);
    expect(existsSync(inFolder('strict.csv'))).toBe(false);
  });

  it('end a query that is cancelled, and leave the source usable', () =>
    withSource(SAMPLE, {}, async (source) => {
      const controller = new AbortController();
      const endless = { sql: 'select * from range(1000000000000)', signal: controller.signal };
      await expect(rowsOf(source.query({ ...endless, onProgress: () => controller.abort() }))).rejects.toMatchObject(
        failing('cancelled'),
      );
      expect((await source.info()).series).toHaveLength(14);
    }));
});

describe('convert', () => {
  it('writes the bytes that the command line does, and reports them', async () => {
    const progress = [];
    const options = { compressor: 'ZSTD', model: 'table', table: 'plant', onProgress: (step) => progress.push(step) };
    const result = await convert(SAMPLE, inFolder('ours.tsfile'), options);
    await tidescope([
      'convert',
      SAMPLE,
      inFolder('theirs.tsfile'),
      '--compressor=ZSTD',
      '--model=table',
      '--table=plant',
    ]);
    const bytes = readFileSync(inFolder('theirs.tsfile'));
    expect(readFileSync(inFolder('ours.tsfile')).equals(bytes)).toBe(true);
    expect(result).toEqual({ rows: 10_080, points: 121_072, series: 14, files: 1, bytes: bytes.length });
    expect(progress[0]).toMatchObject({ unit: 'rows', done: expect.any(Number) });
  });

  it('leaves no file when it is cancelled', async () => {
    const controller = new AbortController();
    mkdirSync(inFolder('cancelled'));
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(convert(SAMPLE, inFolder('cancelled/a.tsfile'), options)).rejects.toMatchObject(failing('cancelled'));
    expect(readdirSync(inFolder('cancelled'))).toEqual([]);
  });

  it('fails after writing the rest of a damaged file, unless someone listens', async () => {
    await expect(convert(DAMAGED, inFolder('rest.csv'))).rejects.toMatchObject(
      failing('skipped', 'The rest was written'),
    );
    expect(await query(inFolder('rest.csv'))).toHaveLength(10_080);
    expect(await convert(DAMAGED, inFolder('rest.csv'), { force: true, onNotice() {} })).toMatchObject({
      rows: 10_080,
    });
  });

  it('fails if the target does not verify', async () => {
    const codes = file('codes.jsonl', '{"time":1,"note":"a"}\n{"time":1,"note":"b"}\n');
    await expect(convert(codes, inFolder('codes.tsfile'), { verify: true })).rejects.toMatchObject(
      failing('different', 'note'),
    );
  });
});
