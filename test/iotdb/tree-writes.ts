// Writing to a tree that already has series, TTLs and users, on every server.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { TreeSchema } from '../../src/core/connectors/iotdb/client/schema';
import { tidescope } from '../support/cli';
import { change, changeAll, convert, failure, folder, passwords, planOf, rowsOf, START, textFile } from './support';

const HOUR_MS = 3_600_000;

export function treeWrites(server) {
  const isNew = server.version >= '2';
  const named = (name) => path.join(folder, `${server.version}-${name}`);
  const create = (series, type) => `create timeseries root.${series} with datatype=${type}, encoding=PLAIN`;
  const stored = (pattern) => rowsOf(server.address, { patterns: [`root.${pattern}`] });
  const seriesIn = async (device) => (await rowsOf(server.address, {}, `show timeseries root.${device}.*`)).length;
  async function addUser(name, grants) {
    await changeAll(server.address, `create user ${name} 'secret'`, ...grants);
    const address = server.address.replace('root', name);
    passwords.set(address, 'secret');
    return address;
  }

  beforeAll(() =>
    changeAll(
      server.address,
      'set storage group to root.mill',
      ...['fit', 'unfit'].flatMap((device) => [
        create(`mill.${device}.f(speed)`, 'FLOAT'),
        create(`mill.${device}.i`, 'INT32'),
      ]),
      create('mill.fit.d', 'DOUBLE'),
      create('mill.fit.t', 'TEXT'),
      create('mill.open.f', 'FLOAT'),
      'create timeseries root.mill.open.coarse with datatype=DOUBLE, encoding=RLE',
    ),
  );

  test('uses the server’s types and aliases, for a plain CSV and for our own export', async () => {
    const source = textFile('fit.csv', `time,speed,i,d,t\n${START},0.1,-7,3,42\n${START + 1},3.4028235e38,8,4,43\n`);
    const options = { device: 'root.mill.fit' };
    const { verdict, text } = await planOf(source, server.address, {}, options);
    expect(verdict).toBe('accepted');
    expect(text).toContain('speed (root.mill.fit.f)');
    expect(text).toContain('INT64 here and INT32 there');
    expect(await convert(source, server.address, {}, {}, options)).toMatchObject({ points: 8, notices: [] });
    const expected = [
      [`${START}`, '3', '0.1', '-7', '42'],
      [`${START + 1}`, '4', '3.4028235e+38', '8', '43'],
    ];
    expect(await stored('mill.fit.*')).toEqual(expected);
    await convert(server.address, named('own.csv'), {}, { patterns: ['root.mill.fit.*'] });
    expect(await convert(named('own.csv'), server.address)).toMatchObject({ points: 8, series: 4 });
    expect(await stored('mill.fit.*')).toEqual(expected);
  });

  test('refuses a name beside its alias, and warns of a name in another case', async () => {
    const source = textFile('twice.csv', `time,f,speed,I\n${START},1,2,3\n`);
    const { verdict, text } = await planOf(source, server.address, {}, { device: 'root.mill.fit' });
    expect(verdict).toBe('refused');
    expect(text).toMatch(/^error: Two columns would go to one series.*root\.mill\.fit\.f\./);
    expect(text).toMatch(/warning: .*only in case.*root\.mill\.fit\.I \(i\)/);
  });

  test('warns of an encoding that rounds', async () => {
    const source = textFile('coarse.csv', `time,root.mill.open.coarse\n${START},0.125\n`);
    expect((await planOf(source, server.address)).text).toMatch(/warning: .*RLE.*rounds.*root\.mill\.open\.coarse/);
  });

  test('refuses values that do not fit before it writes, or saves them for another try', async () => {
    const header = 'time,root.mill.unfit.f,root.mill.unfit.i,root.mill.unfit.more';
    const source = textFile('unfit.csv', `${header}\n${START},0.5,1,1\n${START + 1},0.123456789012,3000000000,2\n`);
    const refused = named('refused.csv');
    const dry = await tidescope(['convert', source, server.address, '--dry-run']);
    expect(dry).toMatchObject({ code: 1, stderr: 'tidescope: The write would be refused. Nothing was changed.\n' });
    expect(dry.stdout).toMatch(/refused: 1 DOUBLE value would lose digits .*0\.123456789012 in root\.mill\.unfit\.f/);
    expect((await failure(convert(source, server.address))).message).toMatch(
      /^Nothing was written.*lose digits.*--column-type.*3000000000.*--refused FILE/,
    );
    expect(await planOf(source, server.address, { refused })).toMatchObject({ verdict: 'accepted' });
    expect([await seriesIn('mill.unfit'), await stored('mill.unfit.*'), existsSync(refused)]).toEqual([2, [], false]);

    const partly = await tidescope(['convert', source, server.address, '--refused', refused]);
    expect(partly).toMatchObject({ code: 1, stderr: expect.stringContaining('Wrote 4 of 6 points') });
    expect(await stored('mill.unfit.*')).toEqual([
      [`${START}`, '0.5', '1', '1'],
      [`${START + 1}`, null, null, '2'],
    ]);
    expect(await failure(convert(source, server.address, { refused }))).toMatchObject({ code: 'exists' });
    // The stand-alone 1.0 cannot delete a series.
    if (server.version === '1.0.0') return;
    await changeAll(server.address, 'delete timeseries root.mill.unfit.f', 'delete timeseries root.mill.unfit.i');
    expect(await convert(refused, server.address)).toMatchObject({ points: 2, unwritten: 0 });
    expect((await stored('mill.unfit.*')).at(-1)).toEqual([`${START + 1}`, '0.123456789012', '3000000000', '2']);
  });

  test('skips and counts the points that are older than the TTL', async () => {
    await changeAll(server.address, 'set storage group to root.brief', `set ttl to root.brief ${10 * HOUR_MS}`);
    if (isNew) await change(server.address, `set ttl to root.brief.b ${HOUR_MS}`);
    const lines = [20, 5, 0].map((hours) => `${Date.now() - hours * HOUR_MS},${hours},${hours}\n`);
    const source = textFile('brief.csv', `time,root.brief.a.v,root.brief.b.v\n${lines.join('')}`);
    const skipped = isNew ? 3 : 2;
    const dry = await tidescope(['convert', source, server.address, '--dry-run']);
    expect(dry).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining(`${skipped} points are older`) });
    const { code, stderr } = await tidescope(['convert', source, server.address]);
    expect(code).toBe(1);
    expect(stderr).toMatch(new RegExp(`Skipped ${skipped} points .*\nWrote ${6 - skipped} of 6 points`));
    expect((await stored('brief.*.v')).map(([, ...values]) => values)).toEqual([
      ['5', isNew ? null : '5'],
      ['0', '0'],
    ]);
  });

  test('counts truly for a user with partial rights, who may not see the types', async () => {
    const grant = {
      '0.12.0': `grant user berta privileges 'INSERT_TIMESERIES' on root.mill.open`,
      '1.0.0': `grant user berta privileges insert_timeseries on root.mill.open.**`,
      '2.0.1-beta': `grant write_data on root.mill.open.** to user berta`,
    }[server.version];
    const address = await addUser('berta', [grant]);
    const source = textFile('rights.csv', `time,root.mill.open.f,root.mill.fit.i\n${START + 5},0.1,1\n`);
    const { message, code } = await failure(convert(source, address));
    expect(code).toBe('permission');
    // 1.0 tells a user neither the rights nor the schema, so only the write itself finds them out.
    if (server.version === '1.0.0') expect(message).toMatch(/Written: 1 point of 1 series\. Not written: 1 point/);
    else expect(message).toMatch(/^Nothing was written.*berta lacks the right \w+ for 1 series: root\.mill\.fit\.i/);
    // 0.12.0 takes tablets from no one but root.
    if (server.version === '0.12.0') return;
    const refused = named('rights.parquet');
    expect(await convert(source, address, { refused })).toMatchObject({ points: 1, unwritten: 1 });
    expect(await stored('mill.open.f')).toEqual([[`${START + 5}`, '0.1']]);
    expect(await convert(refused, server.address)).toMatchObject({ points: 1 });
    expect((await stored('mill.fit.i')).at(-1)).toEqual([`${START + 5}`, '1']);
  });

  // The older servers report no failure for such a tablet.
  if (isNew)
    test('counts what the server finds too old, when the plan did not', async () => {
      const ages = Array.from({ length: 20 }, (_, at) => `${Date.now() - (19.5 - at) * HOUR_MS},${at}\n`);
      const source = textFile('aging.csv', `time,root.brief.c.v\n${ages.join('')}`);
      const ttls = vi.spyOn(TreeSchema.prototype, 'ttlMsOf').mockReturnValue(undefined);
      const summary = await convert(source, server.address).finally(() => ttls.mockRestore());
      expect(summary).toMatchObject({ points: 10, unwritten: 10, notices: [expect.stringContaining('Skipped 10')] });
      expect(await stored('brief.c.v')).toHaveLength(10);
    });

  // 0.12 lets a series have the name of a device.
  if (server.version !== '0.12.0')
    test('counts the columns that the server stores of a tablet that it refuses', async () => {
      const source = textFile('inner.csv', `time,root.mill.fit,root.mill.fine\n${START},1,2\n`);
      const { message } = await failure(convert(source, server.address));
      expect(message).toMatch(/Written: 1 point of 1 series\. Not written: 1 point \(root\.mill from/);
      expect(await stored('mill.fine')).toEqual([[`${START}`, '2']]);
    });

  if (isNew)
    test('follows templates and alignment, and knows the rights to create', async () => {
      await changeAll(
        server.address,
        'create device template truck aligned (fuel FLOAT, gear INT32)',
        'set device template truck to root.mill.fleet',
        'create aligned timeseries root.mill.pair(a FLOAT)',
        'create role fitters',
        'grant write on root.mill.pair.** to role fitters',
        'grant write on root.other.** to role fitters',
      );
      const header = 'time,root.mill.fleet.t1.fuel,root.mill.fleet.t1.gear,root.mill.pair.a';
      const source = textFile('fleet.csv', `${header}\n${START},0.1,2,0.3\n`);
      expect((await planOf(source, server.address)).text).toContain('keeps the alignment that it has there');
      expect(await convert(source, server.address)).toMatchObject({ points: 3 });
      expect(await stored('mill.fleet.**')).toEqual([[`${START}`, '0.1', '2']]);
      const more = textFile('more.csv', `time,root.mill.fleet.t2.x,root.mill.pair.b,root.other.d.v\n${START},1,2,3\n`);
      expect((await planOf(more, server.address)).text).toContain('not in the template truck');
      const { text } = await planOf(more, await addUser('carla', ['grant role fitters to carla']));
      expect(text).toContain('WRITE_DATA for 1 series: root.mill.fleet.t2.x');
      expect(text).toContain('MANAGE_DATABASE for 1 series: root.other.d.v');
      expect(text).toContain('1 new INT64 series: root.mill.pair.b');
    });

  if (isNew)
    test('plans 20,000 series in a few lines, and writes and reads 6,000 over four connections', async () => {
      const fileOf = (devices, rows) => {
        const lines = Array.from({ length: rows * devices }, (_, at) => {
          return `${START + Math.floor(at / devices)},root.crowd.d${at % devices},${Array(10).fill(at + 0.5)}\n`;
        });
        return textFile(`crowd-${devices}.csv`, `Time,Device,${[...'abcdefghij']}\n${lines.join('')}`);
      };
      const { text } = await planOf(fileOf(2000, 1), server.address);
      expect(text.split('\n')).toHaveLength(3);
      expect(text).toMatch(/20,000 new DOUBLE series: .* and 19,997 more/);
      const source = fileOf(600, 4);
      expect(await convert(source, server.address, { partitions: 4 })).toMatchObject({ series: 6000 });
      // Four queries of 200 series each would need more memory than this server has, and fail with status 719.
      const selection = { patterns: ['root.crowd.**'], form: 'narrow', partitions: 4 };
      expect(await rowsOf(server.address, selection)).toEqual(await rowsOf(source, { form: 'narrow' }));
      await change(server.address, 'delete database root.crowd');
    });
}
