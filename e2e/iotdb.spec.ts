import path from 'node:path';
import { startIotdb } from '../test/support/iotdb';
import { lacks } from '../test/support/requirements';
import { expect, SAMPLE, test, tidescope } from './support/app';

test.skip(lacks('java', 'maven', 'python'), 'IoTDB needs Java, Maven and Python.');

let server;
test.beforeAll(async () => {
  // The first run on a machine downloads the server.
  test.setTimeout(900_000);
  server = await startIotdb('2.0.1-beta');
});
test.afterAll(() => server?.stop());

test('fills, browses, queries, reshapes and exports a server', async ({ app, folder }) => {
  const { page } = app;
  await app.open(SAMPLE);
  await app.button('Export').click();
  await app.dialog.getByRole('radio', { name: 'IoTDB', exact: true }).click();
  await app.fill({ Target: server.address });
  await app.button('Export', app.dialog).click();
  await expect(page.getByRole('region', { name: /^Export to/ })).toContainText('Exported', { timeout: 60_000 });

  await app.fillConnection('IoTDB', { Port: server.port });
  await app.button('Test').click();
  await expect(app.dialog).toContainText('IoTDB 2.0.1-beta');
  await app.button('Connect').click();
  await expect(page.getByText('Tick series on the left')).toBeVisible();
  await page.getByRole('searchbox').fill('boiler.pressure');
  await app.tick('root.plant.boiler.pressure');
  await expect(page.getByText('1 match', { exact: true })).toBeVisible();
  await page.getByRole('searchbox').fill('');
  await expect(app.node('root.plant')).toBeVisible();
  await expect(app.header('root.plant.boiler.pressure')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Chart' })).toContainText('75.42');
  await app.command('range lastday');
  await expect(app.cells(0).first()).toHaveText('2026-03-08 00:00:00.000');
  await app.button('Back').click();
  await app.form('Narrow');
  await expect(app.cells(0).nth(1)).toHaveText('root.plant.boiler');

  const copy = path.join(folder, 'pressure.tsfile');
  await app.exportTo(copy);
  const rows = (file) => tidescope('query', file, '--series', 'root.plant.boiler.pressure', '--format', 'csv');
  expect(rows(copy)).toBe(rows(SAMPLE));

  await app.sql('select max_value(pressure) from root.plant.boiler');
  await expect(app.cells(0)).toHaveText(['75.42']);
  await app.sql('select pressure from root.plant.boiler limit 3 align by device');
  await app.expectRows(3);
  await expect(app.header('Device')).toBeVisible();
  await app.form('Wide');
  await expect(app.header('root.plant.boiler.pressure')).toBeVisible();

  const count = () =>
    tidescope('query', server.address, 'count timeseries root.plant.boiler.pressure', '--format', 'csv');
  await app.sql('delete timeseries root.plant.boiler.pressure');
  await expect(app.dialog).toContainText('Run a statement that changes data?');
  expect(count()).toMatch(/\n1\s*$/);
  await app.dialog.getByRole('button', { name: /^Run/ }).click();
  await expect(app.cells(0)).toHaveText(['Done']);
  expect(count()).toMatch(/\n0\s*$/);
  await app.button('Back').click();
  await expect(app.button('Forward')).toBeDisabled();
});
