import path from 'node:path';
import { startHdfs } from '../test/support/hdfs.mjs';
import { lacks } from '../test/support/requirements';
import { expect, test, tidescope, tsfile } from './support/app';

test('says to run kinit, and then opens and exports a file on a secured HDFS', async ({ launch, folder }) => {
  test.skip(lacks('java', 'maven', 'apt'));
  // The first run on a machine downloads Hadoop and Kerberos.
  test.setTimeout(900_000);
  const example = tsfile('v4-2.4.0-example');
  const cluster = await startHdfs({ kerberos: true });
  try {
    const { secured } = cluster;
    await Promise.all([cluster.dfs('-put', example, '/line-4.tsfile'), cluster.dfs('-chmod', '777', '/')]);
    const tickets = path.join(folder, 'tickets');
    const app = await launch([], { ...secured.env, KRB5CCNAME: `FILE:${tickets}` });
    await app.fillConnection('HDFS', { Host: 'localhost', Port: cluster.port });
    await app.button('Test').click();
    await expect(app.dialog).toContainText('run kinit');

    await secured.kinit('-c', tickets);
    await app.button('Connect').click();
    await app.node(/^line-4\.tsfile/).dblclick();
    await app.expectRows(6);
    await app.exportTo(`${secured.hdfs}/copy.tsfile`);
    const copy = path.join(folder, 'copy.tsfile');
    await cluster.dfs('-get', '/copy.tsfile', copy);
    expect(tidescope('query', copy)).toBe(tidescope('query', example));
  } finally {
    cluster.stop();
  }
});
