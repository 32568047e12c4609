// What a cluster in use does to a read: partitions come and go, nodes fail, and the server sets limits.
import { afterAll, afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { meansSelf } from '../../src/core/connectors/dolphindb/client/hosts';
import { Session } from '../../src/core/connectors/dolphindb/client/session';
import { general } from '../../src/core/model/messages/general';
import { assertValid } from '../../src/core/model/schema';
import { createTask } from '../../src/core/model/task';
import { planJob } from '../../src/core/spark/plan';
import { restoreNanoseconds } from '../../src/core/spark/query';
import { narrowToTask, withRows } from '../../src/core/spark/rows';
import { sparkTaskSchema } from '../../src/core/spark/task-schema';
import { tableTexts, testEngine, viewOf, viewTexts } from '../support/engine';
import { Double, PASSWORD } from './double';
import { TABLES } from './tables';

const doubles = [await Double.start(), await Double.start(), await Double.start()];
const [entry, first, second] = doubles;
afterAll(() => Promise.all(doubles.map((double) => double.stop())));
afterEach(() => vi.restoreAllMocks());

const secrets = async () => PASSWORD;
const engine = testEngine(secrets);
const addressOf = (table, host = '127.0.0.1') => `dolphindb://admin@${host}:${entry.port}/tidescope/${table}`;
const SITES = addressOf('sites/t');
let sites, notices, task;

beforeEach(() => {
  const healthy = { fault: undefined, loginFault: undefined, onScript: undefined, cluster: { nodes: {}, chunks: {} } };
  for (const double of doubles) Object.assign(double, healthy, { reads: [] });
  sites = TABLES['dfs://tidescope/sites/t'] = {
    columns: { site: 'SYMBOL' },
    rows: [{ site: 'B' }, { site: 'C' }, { site: 'D' }],
    levels: [{ column: 'site', scheme: 'VALUE', type: 'SYMBOL', keys: ['B', 'C', 'D'] }],
  };
  notices = [];
  task = createTask({ notify: ({ level, message }) => notices.push(`${level}: ${message}`) });
});

const readSites = async (location = SITES) => (await viewTexts(engine, viewOf(location), task)).flat();
const dropRowsOnRead = (script) => {
  if (script.startsWith('select site')) sites.rows = sites.rows.filter(({ site }) => !script.includes(`"${site}"`));
};

describe('the tasks of a Spark job', () => {
  const plan = (location, selection) => planJob(engine, { locations: [location] }, { selection }, secrets, task);
  async function readParts(location, { task: job, parts }) {
    const rows = [];
    for (const part of JSON.parse(JSON.stringify(parts))) {
      assertValid(sparkTaskSchema, { part }, general.verbatim({ text: 'The task' }));
      const read = (table) => tableTexts(narrowToTask(table, { part }), task);
      rows.push(...(await withRows(engine, { locations: [location] }, job, task, read)));
    }
    return rows;
  }

  it('read the planned partitions, though the table has gained one', async () => {
    const planned = await plan(SITES);
    sites.levels[0].keys.push('A');
    sites.rows.push({ site: 'A' });
    expect([await readParts(SITES, planned), notices]).toEqual([[['B'], ['C'], ['D']], []]);
  });

  it.each(['value/t', 'range/t', 'list/t', 'hash/t', 'compo/t', 'types/all'])('add up to %s', async (name) => {
    const location = addressOf(name);
    const planned = await plan(location, { partitions: 5 });
    const whole = await viewTexts(engine, viewOf(location));
    expect(await readParts(location, planned)).toEqual(whole);
    const releasedParts = planned.parts.map(({ devices }) => ({ devices }));
    expect(await readParts(location, { ...planned, parts: releasedParts })).toEqual(whole);
  });

  it('carry nanoseconds as integers only where the app says that the query does not compute with them', async () => {
    const source = { locations: [addressOf('types/all')] };
    const { fields, note } = await planJob(engine, source, { computed: ['nanotime_val'] }, secrets, task);
    const carried = fields.find(({ name }) => name === 'nanotimestamp_val');
    expect(carried).toEqual({ name: 'nanotimestamp_val', type: 'INT64' });
    expect(restoreNanoseconds(carried, note.integerTimes)).toMatchObject({
      type: 'TIMESTAMP',
      unit: 'ns',
      zoneless: true,
    });
    expect(note.notices).toMatchObject([{ message: expect.stringContaining('nanotime_val loses') }]);
    expect((await plan(addressOf('types/all'))).fields.filter(({ unit }) => unit === 'ns')).toHaveLength(2);
  });

  it('fail if a planned partition is gone', async () => {
    const planned = await plan(SITES);
    sites.levels[0].keys.shift();
    await expect(readParts(SITES, planned)).rejects.toThrow('no longer has the partitions of t');
  });

  it('report rows that they counted and did not get', async () => {
    const planned = await plan(SITES, { partitions: 1 });
    entry.onScript = dropRowsOnRead;
    await readParts(SITES, planned);
    expect(notices).toEqual([expect.stringMatching(/^loss: .*counted 3 rows in t, but its partitions gave 0/)]);
  });

  it('are planned with a report of rows that lie in no listed partition', async () => {
    sites.rows.push({ site: 'A' });
    await plan(SITES);
    expect(notices).toEqual([expect.stringMatching(/^loss: .*counted 4 rows in t, but its partitions gave 3/)]);
  });
});

it('counts by piece when the server refuses a query over so many partitions', async () => {
  const refuseWhole = (script) => {
    if (script.includes('count(*)') && !script.includes('partition('))
      throw new Error('The number of partitions [70000] relevant to the query is too large.');
  };
  entry.onScript = refuseWhole;
  expect([await readSites(), notices]).toEqual([['B', 'C', 'D'], []]);
  entry.onScript = (script) => [refuseWhole, dropRowsOnRead].forEach((hook) => hook(script));
  await readSites();
  expect(notices).toEqual([expect.stringMatching(/^loss: .*counted 3 rows/)]);
});

describe('other nodes', () => {
  beforeEach(() => {
    const chunks = Object.fromEntries([...'BCD'].map((site) => [`/tidescope/sites/${site}/i`, 'first:2:0,second:2:0']));
    entry.cluster = { nodes: { first: first.port, second: second.port }, chunks };
  });

  it('are known to mean the machine that dials them, however they spell it', () => {
    const own = ['localhost', 'LOCALHOST.', 'localhost.localdomain', 'db.localhost', 'ip6-localhost', '', '127.8.0.1'];
    own.push('127.1', '0', '0.0.0.0', '::', '::1', '[::1]', '0:0:0:0:0:0:0:1', '::ffff:127.0.0.1');
    const others = ['node1', 'localhost.example', '127.example', '192.0.2.1', '2001:db8::1', 'no host'];
    expect([...own, ...others].filter(meansSelf)).toEqual(own);
  });

  it.each([
    ['db.example', 0],
    ['localhost', 3],
  ])('that call themselves localhost, entered at %s, serve %i pieces', async (host, pieces) => {
    // Every name leads to the doubles, so that the entry node can have a remote one.
    const open = Session.open.bind(Session);
    const dialled = vi.spyOn(Session, 'open');
    dialled.mockImplementation(({ port }, ...rest) => open({ host: '127.0.0.1', port }, ...rest));
    entry.cluster.host = 'localhost';
    expect(await readSites(addressOf('sites/t', host))).toEqual(['B', 'C', 'D']);
    expect(first.reads.length + second.reads.length).toBe(pieces);
    expect(new Set(dialled.mock.calls.map(([node]) => node.host))).toEqual(new Set([host]));
  });

  it.each([
    { fault: '<DataNodeNotAvail>first' },
    { fault: 5 },
    { loginFault: '<DataNodeNotReady>The node is starting.' },
  ])('stand in for one that fails with %j', async (failure) => {
    Object.assign(first, failure);
    expect([await readSites(), second.reads.length, entry.reads.length]).toEqual([['B', 'C', 'D'], 3, 0]);
    Object.assign(second, failure);
    expect([await readSites(), entry.reads.length, notices]).toEqual([['B', 'C', 'D'], 3, []]);
  });

  it('are not asked to repeat a script that is at fault', async () => {
    first.fault = 'Out of memory';
    await expect(readSites()).rejects.toThrow('Out of memory');
  });
});

it('asks for no other password when a login fails for another reason', async () => {
  entry.loginFault = '<ControllerNotReady>The controller is starting.';
  await expect(readSites()).rejects.toMatchObject({
    code: 'server',
    message: expect.stringContaining(entry.loginFault),
  });
});

it('warns of sensitive columns, and of no others', async () => {
  sites.columns.owner = 'STRING';
  sites.sensitive = ['owner'];
  await readSites();
  expect(notices).toEqual([expect.stringMatching(/^warning: Marked as sensitive: owner\. /)]);
});
