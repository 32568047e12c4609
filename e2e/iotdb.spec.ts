import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { startIotdb } from '../test/support/iotdb';
import { lacks } from '../test/support/requirements';
import { expect, SAMPLE, test, tidescope } from './support/app';

test.skip(lacks('java', 'maven', 'python'), 'IoTDB needs Java, Maven and Python.');

const QUICK_COMPACTION = 'inner_compaction_candidate_file_num=3 compaction_schedule_interval_in_ms=1000';

let server;
test.beforeAll(async () => {
  // The first run on a machine downloads the server.
  test.setTimeout(900_000);
  server = await startIotdb('2.0.1-beta', { properties: QUICK_COMPACTION });
});
test.afterAll(() => server?.stop());

test('fills, browses, queries, reshapes and exports a server', async ({ app, folder }) => {
  const { page } = app;
  await app.open(SAMPLE);
  await app.button('Export').click();
  await app.dialog.getByRole('radio', { name: 'IoTDB', exact: true }).click();
  await app.fill({ Target: server.address, 'Verify: read the target back and compare': true });
  await app.button('Export', app.dialog).click();
  await expect(app.dialog).toContainText('New database: root.plant.');
  await app.button('Write', app.dialog).click();
  await expect(page.getByRole('region', { name: /^Export to/ })).toContainText('Verified, with no differences', {
    timeout: 60_000,
  });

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
  await app.button('Summary').click();
  await app.button('Fetch and summarize').click();
  await expect(app.cells(0).nth(4)).toHaveText('75.42');
  await expect(app.grid.locator('.sparkline')).toHaveCount(1);
  await app.button('Compare with…').click();
  await expect(app.dialog).toContainText('All the selected points will be fetched');
  await app.button('Compare', app.dialog).click();
  // A week of minutes, less an outage of five hours.
  await expect(page.getByText('No differences. Compared: 1 series · 9,780 points')).toBeVisible();
  await app.button('Back to the data').click();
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

const namesBelow = (folder) => readdirSync(folder, { recursive: true }).map(String);
const onServer = (statement) => tidescope('query', server.address, statement);
const insert = (time) => onServer(`insert into root.live.pump(time, flow) values (${time}, ${time})`);

test('refreshes a tab after its own statement, without running that again, and follows the server', async ({ app }) => {
  const { page } = app;
  insert(1);
  await app.open(server.address);
  await app.tick('root.live');
  await app.expectRows(1);

  // Had this run twice, it would have added two rows.
  await app.sql('insert into root.live.pump(flow, level) values (5, 6)');
  await app.dialog.getByRole('button', { name: /^Run/ }).click();
  await expect(app.cells(0)).toHaveText(['Done']);
  await expect(app.node('level')).toBeVisible();
  await page.getByRole('switch', { name: 'Follow' }).check();
  onServer('insert into root.live.pump(time, speed) values (2, 2)');
  await expect(app.node('speed')).toBeVisible();
  await expect(app.cells(0)).toHaveText(['Done']);
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await page
    .getByRole('button', { name: /Query result/ })
    .last()
    .click();
  await app.expectRows(3);

  onServer('insert into root.live.pump(flow) values (7)');
  await app.expectRows(4);
});

test('follows a data directory through flushes, deletions and a compaction', async ({ app }) => {
  onServer('create database root.dir');
  const write = (time) => onServer(`insert into root.dir.pump(time, flow) values (${time}, ${time})`);
  write(1);
  onServer('flush');
  const data = path.join(
    server.folder,
    namesBelow(server.folder).find((name) => name.endsWith('/sequence/root.dir'))!,
  );
  const files = () => namesBelow(data).filter((name) => name.endsWith('.tsfile'));
  const [firstFile] = files();
  await app.open(data);
  await app.expectRows(1);
  await app.page.getByRole('switch', { name: 'Follow' }).check();
  write(2);
  onServer('flush');
  await app.expectRows(2);
  write(3);
  onServer('flush');
  onServer('delete from root.dir.pump.flow where time <= 1');
  await expect(app.cells(1).nth(1)).toHaveText('3');
  await app.expectRows(2);

  await expect.poll(() => files().includes(firstFile), { timeout: 60_000 }).toBe(false);
  write(4);
  onServer('flush');
  await app.expectRows(3);
  await expect(app.page.getByRole('alert')).toHaveCount(0);
});

test('shows the plan of a write, and saves the rows that are refused', async ({ app, folder }) => {
  onServer('create timeseries root.mill.d0.v with datatype=FLOAT');
  const [source, refused] = ['mill.parquet', 'refused.csv'].map((name) => path.join(folder, name));
  const lines = Array.from({ length: 300 }, (_, at) => `1700000000000,root.mill.d${at},0.123456789012\n`);
  writeFileSync(path.join(folder, 'mill.csv'), `Time,Device,v\n${lines.join('')}`);
  tidescope('convert', path.join(folder, 'mill.csv'), source, '--form', 'narrow');
  await app.open(source);
  const plan = app.page.getByRole('dialog', { name: 'This cannot be written as it is' });
  const askForPlan = async () => {
    await app.button('Export').click();
    await app.dialog.getByRole('radio', { name: 'IoTDB', exact: true }).click();
    await app.fill({ Target: server.address });
    await app.button('Export', app.dialog).click();
    await expect(plan).toContainText('1 DOUBLE value would lose digits in the type FLOAT');
  };
  await askForPlan();
  await expect(plan).toContainText(/299 new DOUBLE series: .* and 296 more/);
  await expect(app.button('Write', plan)).toBeDisabled();
  await app.button('Cancel', plan).click();
  expect(onServer('count timeseries root.mill.**')).toMatch(/\s1\s*$/);

  await askForPlan();
  await app.fill({ 'Save refused rows to': refused });
  await app.button('Write', plan).click();
  const card = app.page.getByRole('region', { name: /^Export to/ });
  await expect(card).toContainText('Saved 1 refused row', { timeout: 60_000 });
  await expect(card).toContainText('299 points');
  expect(readFileSync(refused, 'utf8')).toContain('root.mill.d0,0.123456789012');
});

test('shows both models with aliases and latest values, and backs them up and restores them', async ({
  app,
  folder,
}) => {
  const { page } = app;
  onServer(`delete database root.**;
    create timeseries root.site.kiln.t1(firebox) with datatype=DOUBLE tags('unit'='°C', 'zone'='north');
    insert into root.site.kiln(time, t1, fan) values (1, 800, true), (2, 812.5, false)`);
  onServer(`use information_schema; create database depot; use depot; create table tank (site tag, level double field);
    insert into tank(time, site, level) values (1, 'east', 0.25), (2, 'east', 0.75)`);
  await app.open(server.address);
  await expect(app.node('t1')).toContainText(/firebox · zone=north.*812\.5 °C/);
  await expect(app.node('level').first()).toContainText('0.75');

  await app.button('Export').click();
  await expect(app.dialog.getByRole('checkbox', { name: /^All databases/ })).toBeChecked();
  const backup = path.join(folder, 'backup');
  await app.fill({ Target: backup });
  await app.button('Export', app.dialog).click();
  await expect(page.getByRole('region', { name: /^Export to/ })).toContainText('6 points');

  await app.tick('information_schema');
  await expect(app.header('column_name')).toBeVisible();
  await app.tick('tank');
  await expect(app.cells(1).last()).toHaveText('0.75');
  await app.sql('select max(level) from tank');
  await expect(app.cells(0)).toHaveText(['0.75']);
  await expect(page.getByText('The text runs on the server, in the table model.')).toBeVisible();
  await page
    .getByRole('button', { name: /Query result/ })
    .last()
    .click();
  await page.getByRole('searchbox').fill('firebox');
  await app.tick('root.site.kiln.t1');
  await expect(app.header('root.site.kiln.t1')).toBeVisible();

  onServer('delete database root.site');
  onServer('use depot; drop database depot');
  await app.open(backup);
  await app.button('Export').click();
  await app.dialog.getByRole('checkbox', { name: /^All databases/ }).check();
  await app.fill({ Target: server.address });
  await app.button('Export', app.dialog).click();
  await expect(app.dialog).toContainText('The schema is copied too: 2 databases');
  await app.button('Write', app.dialog).click();
  await expect(page.getByRole('region', { name: /^Export to/ }).last()).toContainText('Exported');
  expect(onServer('show timeseries root.site.**')).toContain('firebox');
  expect(onServer('use depot; select level from tank')).toContain('0.75');
});

test('runs comments and several statements in the SQL box, and takes no typing error for a write', async ({ app }) => {
  const { page } = app;
  await app.open(server.address);
  await app.sql('selct v from root.box.d');
  await expect(page.getByText(/Syntax error: .* starts with selct/).first()).toBeVisible();
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await expect(page.getByText('The text runs on the server, in the tree model.')).toBeVisible();

  await app.sql('/* one; point */ insert into root.box.d(v) values (12); select from; flush');
  await expect(app.dialog).toContainText('Run a statement that changes data?');
  expect(onServer('count timeseries root.box.**')).toMatch(/\s0\s*$/);
  await app.dialog.getByRole('button', { name: /^Run/ }).click();
  await expect(page.getByText(/Statement 2 of 3, on line 1, failed.*Statement 1 ran/).first()).toBeVisible();
  // The tab is refreshed, and yet neither that nor trying again adds a second point.
  await expect(app.node('root.box')).toBeVisible();
  await app.button('Try again').click();
  await expect(page.getByText(/Statement 2 of 3/).first()).toBeVisible();

  await app.sql('show version; select sum(v) from root.box.d -- all points');
  await expect(app.cells(0)).toHaveText(['12']);
  await expect(page.getByText('Ran 2 statements')).toBeVisible();
});
