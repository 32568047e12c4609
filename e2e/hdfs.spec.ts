import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { createGateway, GATEWAY_PATH } from '../test/support/gateway.mjs';
import { startHdfs } from '../test/support/hdfs.mjs';
import { lacks } from '../test/support/requirements';
import { expect, test, tidescope, tsfile } from './support/app';

test('saves a connection, browses to a file on HDFS, opens it and exports beside it', async ({ launch, folder }) => {
  test.skip(lacks('java', 'maven'));
  // The first run on a machine downloads Hadoop.
  test.setTimeout(900_000);
  const example = tsfile('v4-2.4.0-example');
  const cluster = await startHdfs();
  const gateway = createGateway(cluster.port + 1, { user: 'anna', password: 'sesame' });
  try {
    tidescope('convert', example, `${cluster.hdfs}/plant/line-4.tsfile`);
    const app = await launch();
    await app.fillConnection('HDFS', { Host: '127.0.0.1', Port: cluster.port, Name: 'Archive' });
    await app.button('Connect').click();
    await app.node(/^plant/).click();
    const entry = app.node(/^line-4\.tsfile/);
    await expect(entry).toContainText(/\d k?B\d{4}-\d\d-\d\d \d\d:\d\d$/);
    await entry.dblclick();
    await app.expectRows(6);

    await app.button('Export').click();
    await app.button('HDFS…').click();
    await app.fill({ Host: '127.0.0.1', Port: cluster.port });
    await app.button('Connect').click();
    await app.node(/^plant/).click();
    await app.fill({ Name: 'copy.tsfile' });
    await app.button('Choose').click();
    await app.button('Export', app.dialog).click();
    await expect(app.page.getByRole('region', { name: 'Export to copy.tsfile' })).toContainText('Exported');
    const copy = path.join(folder, 'copy.tsfile');
    await cluster.dfs('-get', '/plant/copy.tsfile', copy);
    expect(tidescope('query', copy)).toBe(tidescope('query', example));

    await app.menu('startPage');
    await expect(app.page.getByRole('region', { name: 'Saved connections' })).toContainText(`Archive${cluster.hdfs}`);

    await once(gateway.listen(0, '127.0.0.1'), 'listening');
    await app.fillConnection('WebHDFS', {
      Host: '127.0.0.1',
      Port: gateway.address().port,
      User: 'anna',
      Password: 'wrong',
      'Gateway path': GATEWAY_PATH,
    });
    await app.button('Test').click();
    await expect(app.dialog).toContainText('refused the login of anna');
    await app.fill({ Password: 'sesame' });
    await app.button('Connect').click();
    await app.node(/^plant/).click();
    await app.node(/^copy\.tsfile/).dblclick();
    await expect.poll(() => app.page.title()).toContain('copy.tsfile');
    await app.expectRows(6);
    const settings = () => readFileSync(path.join(folder, 'profile/settings.json'), 'utf8');
    await expect.poll(settings).toContain(GATEWAY_PATH);
    expect(settings() + (await app.page.title())).not.toContain('sesame');
  } finally {
    gateway.close();
    cluster.stop();
  }
});
