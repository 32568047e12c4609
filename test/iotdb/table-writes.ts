// Writing to tables that already have columns, categories and TTLs.
import path from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { Connection } from '../../src/core/connectors/iotdb/client/connection';
import { changeAll, convert, failure, folder, planOf, rowsOf, START, textFile } from './support';

const WEEK_MS = 7 * 86_400_000;

export function tableWrites(server) {
  const address = () => `${server.address}/yard`;
  const sql = (text) => rowsOf(address(), {}, text);
  let files = 0;
  const write = (table, text, deviceColumns, target = {}) =>
    convert(textFile(`${table}-${files++}.csv`, text), address(), { table, ...target }, {}, { deviceColumns });

  beforeAll(() =>
    changeAll(
      address(),
      'create database yard',
      'create table mixed (site string field, unit string tag, model string attribute, v float field)',
      'create table pumps (site string tag, unit string tag, model string attribute, v float field)',
      'create table gauges (site string tag, unit string tag, n int32 field, note string field)',
      'create table brief (site string tag, v double field) with (ttl=3600000)',
    ),
  );

  test('names every clash of category, and changes nothing', async () => {
    const text = `time,site,unit,model,v,more\n${START},a,1,x,1,1\n${START},b,1,x,2,1\n${START + 1},a,1,y,3,1\n`;
    const { message } = await failure(write('mixed', text, ['site', 'unit']));
    expect(message).toMatch(/^Nothing was written.*a FIELD there.*mixed\.site.*model of mixed\.1 \(x, then y\)/);
    expect([await sql('select * from mixed'), (await sql('describe mixed')).length]).toEqual([[], 5]);
    const twoModels = `time,site,unit,model,v\n${START},a,1,x,1\n${START},a,1,y,2\n`;
    expect((await failure(write('pumps', twoModels, ['site', 'unit', 'model']))).message).toContain('(x, then y)');
  });

  test('takes a steady attribute, names in another case, and tags in another order', async () => {
    const text = `time,UNIT,Site,Model,V\n${START},1,a,x,0.1\n${START + 1},1,a,,0.2\n${START},2,a,y,0.3\n`;
    expect(await write('Pumps', text, ['UNIT', 'Site'])).toMatchObject({ points: 3, series: 2 });
    await write('pumps', `time,unit,site,model,v\n${START + 2},1,a,,4\n${START + 2},2,a,y,5\n`, ['unit', 'site']);
    expect(await sql('select site, unit, model, v from pumps order by v')).toEqual([
      ['a', '1', 'x', '0.1'],
      ['a', '1', 'x', '0.2'],
      ['a', '2', 'y', '0.3'],
      ['a', '1', 'x', '4'],
      ['a', '2', 'y', '5'],
    ]);
  });

  test('tells devices apart by a field that is a tag there, and warns of a tag that we lack', async () => {
    const text = `time,site,unit,n\n${START},c,1,1\n${START},c,2,2\n`;
    expect((await failure(write('gauges', text, ['site'], { onRepeat: 'first' }))).message).toContain('A TAG there');
    expect(await write('gauges', text, ['site'])).toMatchObject({ points: 2, series: 2, duplicates: 0 });
    expect(await sql("select unit, n from gauges where site = 'c' order by n")).toEqual([
      ['1', '1'],
      ['2', '2'],
    ]);
    const { text: plan } = await planOf(textFile('gauges.csv', `time,n\n${START},1\n`), address());
    expect(plan).toContain('warning: The rows have no column for the tags gauges.site, gauges.unit');
  });

  test.each(['csv', 'tsv', 'jsonl', 'parquet', 'arrow', 'xlsx'])('retries refused rows from .%s', async (format) => {
    const [table, refused] = [`retry_${format}`, path.join(folder, `refused.${format}`)];
    await changeAll(address(), `create table ${table} (site string tag, unit string tag, n int32 field)`);
    const text = `time,site,unit,n\n${START},a,007,1\n${START + 1},a,007,2.5\n${START + 1},"b,c",,3.5\n`;
    const { points, notices } = await write(table, text, ['site', 'unit'], { refused });
    expect(points).toBe(1);
    expect(notices.at(-1)).toContain(`with --table ${table} --device-columns "site,unit" to try again`);
    expect(await sql(`select unit, n from ${table}`)).toEqual([['007', '1']]);
    await changeAll(address(), `drop table ${table}`);
    await convert(refused, address(), { table }, {}, { deviceColumns: ['site', 'unit'] });
    expect(await sql(`select time, site, unit, n from ${table} order by n`)).toEqual([
      [`${START + 1}`, 'a', '007', '2.5'],
      [`${START + 1}`, 'b,c', null, '3.5'],
    ]);
  });

  test('skips what is older than the TTL of a table, or of the database of a new one', async () => {
    const source = textFile('brief.csv', `time,site,v\n${START},a,1\n${Date.now()},a,2\n`);
    await changeAll(address(), 'create database fleeting with (ttl=3600000)');
    for (const target of [address(), `${server.address}/fleeting`]) {
      const options = { deviceColumns: ['site'] };
      expect((await planOf(source, target, {}, options)).text).toContain('1 point is older than the TTL');
      expect(await convert(source, target, {}, {}, options)).toMatchObject({ points: 1, unwritten: 1 });
      expect(await rowsOf(target, {}, 'select site, v from brief')).toEqual([['a', '2']]);
    }
  });

  test('sends many devices in one call, across time partitions', async () => {
    const rows = Array.from({ length: 1500 }, (_, at) => at).flatMap((device) =>
      [0, 1, 2].map((week) => [
        `${START + week * WEEK_MS - device}`,
        `s${String(device).padStart(4, '0')}`,
        'u',
        `${device * 3 + week}`,
        (device + week) % 3 ? `é${device}` : null,
      ]),
    );
    const calls = vi.spyOn(Connection.prototype, 'call');
    await write('crowd', `time,site,unit,n,note\n${rows.join('\n')}\n`, ['site', 'unit']);
    const inserts = calls.mock.calls.filter(([name]) => name === 'insertTablet').length;
    calls.mockRestore();
    expect(inserts).toBe(2);
    expect(await sql('select time, site, unit, n, note from crowd order by n')).toEqual(rows);
  });
}
