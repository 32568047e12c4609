// `summary`, `diff` and `convert --verify` with the server of new-server.test.ts.
import { expect, test } from 'vitest';
import { tidescope } from '../support/cli';
import { fixture } from '../support/files';
import { parseRows } from '../support/rows';
import { change, convert, START, textFile } from './support';

export function comparing(server) {
  const rowsOf = (device) => `${START},${device},1.5,007\n${START + 1},${device},2.5,\n`;
  const file = () =>
    textFile('pumps.csv', `time,device,flow,code\n${rowsOf('root.compared.a')}${rowsOf('root.compared.`b-1`')}`);

  test('verifies a write to the tree beside points that were there, and finds a later change', async () => {
    await change(server.address, `insert into root.compared.a(time, flow) values (${START - 5}, 9.5)`);
    await change(server.address, 'create timeseries root.compared.a.other with datatype=INT32');
    await change(server.address, `insert into root.compared.a(time, other) values (${START}, 1)`);
    const source = file();
    expect((await convert(source, server.address, { verify: true })).verification).toMatchObject({
      points: 6,
      differences: [],
    });
    await change(server.address, `insert into root.compared.a(time, flow) values (${START + 1}, 3.5)`);
    const { code, stdout } = await tidescope([
      'diff',
      source,
      server.address,
      '--series',
      'root.compared.*.flow',
      '--format',
      'jsonl',
    ]);
    expect([code, parseRows(stdout)]).toEqual([
      3,
      [{ series: 'root.compared.a.flow', only_in_a: 0, only_in_b: 1, different: 1, first_time: START - 5 }],
    ]);
  });

  test('sums up a series that has no points too', async () => {
    await change(server.address, 'create timeseries root.summed.dead.s with datatype=INT32');
    await change(server.address, 'insert into root.summed.live(time, s) values (1, 1.5), (2, 2.5)');
    const { stdout } = await tidescope([
      'summary',
      server.address,
      '--series',
      'root.summed.**',
      '--quality',
      '--format',
      'jsonl',
    ]);
    expect(parseRows(stdout)).toMatchObject([
      { series: 'root.summed.dead.s', count: 0 },
      { series: 'root.summed.live.s', count: 2, mean: 2, step: 1 },
    ]);
  });

  test('verifies writes to tables, from a tree and from a table', async () => {
    const address = `${server.address}/compared`;
    for (const [source, target, points] of [
      [file(), { table: 'Pumps' }, 6],
      [fixture('datadir', 'v2-table'), {}, 155],
    ])
      expect((await convert(source, address, { ...target, verify: true })).verification).toMatchObject({
        points,
        differences: [],
      });
    expect(await tidescope(['diff', address, fixture('datadir', 'v2-table'), '--table', 'readings'])).toMatchObject({
      code: 0,
    });
  });
}
