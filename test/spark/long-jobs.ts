// Jobs that outlive their connection, and the server's time-outs. cluster.test.ts runs these on its server.
import { tableFromIPC } from 'apache-arrow';
import { expect, it, onTestFinished } from 'vitest';
import { createTask } from '../../src/core/model/task';
import { SparkSession } from '../../src/core/spark/client/session';
import { cuttingProxy } from './cutting-proxy';

export const SHORT_TIMEOUTS = [
  'session.manager.defaultSessionTimeout=20s',
  'session.manager.maintenanceInterval=500ms',
  'execute.manager.detachedTimeout=10s',
  'execute.manager.maintenanceInterval=500ms',
  'execute.reattachable.senderMaxStreamDuration=2s',
]
  .map((setting) => `-Dspark.connect.${setting}`)
  .join(' ');

/** About 40 MB in batches of 1 MB, which is four times what Spark keeps to send again. */
const ROWS = 400_000;
const MANY_ROWS = `select int(id), repeat('x', 92) from range(0, ${ROWS}, 1, 4)`;

const execute = (session, text) => session.execute({ relation: { sql: { text } } });
const firstColumn = (ipc) => [...tableFromIPC(new Uint8Array(ipc)).getChildAt(0)];

async function valuesOf(streams) {
  const batches = [];
  for await (const ipc of streams) batches.push(firstColumn(ipc));
  return batches.flat();
}

function expectEveryRowOnce(ids) {
  expect({ rows: ids.length, firstWrong: ids.findIndex((id, at) => id !== at) }).toEqual({
    rows: ROWS,
    firstWrong: -1,
  });
}

export function longJobTests(server, token) {
  async function connect(user = 'anna') {
    const proxy = await cuttingProxy(server().port);
    const notices = [];
    const task = createTask({ notify: ({ message }) => notices.push(message) });
    const session = await SparkSession.open(`${proxy.address}/;user_id=${user}`, {}, async () => token, task);
    onTestFinished(() => session.close().then(proxy.close));
    return { proxy, session, notices };
  }

  it('loses and repeats no row when the connection is cut again and again', async () => {
    const { proxy, session } = await connect();
    proxy.cutAfterBytes = 9_000_000;
    expectEveryRowOnce(await valuesOf(execute(session, MANY_ROWS)));
    expect(proxy.cuts).toBeGreaterThanOrEqual(4);
  });

  it.each([false, true])('runs a statement once if it is cut off (Spark has it: %s)', async (arrives) => {
    const { proxy, session } = await connect();
    proxy.cutAt = { text: 'only_once', arrives };
    // A second run would fail, because the view exists.
    await session.run({ relation: { sql: { text: 'create temporary view only_once as select 7' } } });
    expect(await valuesOf(execute(session, 'select * from only_once'))).toEqual([7]);
    expect(proxy.cuts).toBe(1);
  });

  it('keeps a silent job, a resting reader and an idle session past the time-outs, but not one out of reach', async () => {
    const [silent, resting, idle, lost] = await Promise.all([connect(), connect(), connect(), connect('lost')]);
    const sleep = "select 7 where reflect('java.lang.Thread', 'sleep', 21000L) = 'null'";
    const slept = valuesOf(execute(silent.session, sleep));
    const rows = execute(resting.session, MANY_ROWS);
    const first = firstColumn((await rows.next()).value);

    const lostRows = execute(lost.session, 'select id from range(100000)');
    await lostRows.next();
    lost.proxy.close();
    await expect(valuesOf(lostRows)).rejects.toThrow(/^Cannot reach Spark at /);
    expect(lost.notices[0]).toMatch(/broke; connecting again/);
    // Spark's closing of that session shows that the time-out has passed for the others too.
    await server().logged(/Found session .*lost.* that expired/);

    // Nearly all of the result comes only now, so it has not been read ahead.
    const before = resting.proxy.received;
    expectEveryRowOnce([...first, ...(await valuesOf(rows))]);
    expect(resting.proxy.received - before).toBeGreaterThan(35_000_000);
    expect(await slept).toEqual([7]);
    expect(await valuesOf(execute(idle.session, 'select 7'))).toEqual([7]);
  });
}
