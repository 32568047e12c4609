// The summary, comparisons and verified exports. The data is made by rules from which each expected figure follows.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, makeTsFile, SAMPLE, test, tidescope } from './support/app';
import type { App } from './support/app';

const START = Date.UTC(2024, 0, 1);
const VERIFY = 'Verify: read the target back and compare';

const selectedCell = (app: App) => app.grid.locator('.cell[aria-selected=true]');
const selectedTime = (app: App) => app.grid.locator('.grid-row:has([aria-selected=true]) .cell').first();

async function press(app: App, ...keys: string[]): Promise<void> {
  for (const key of keys) await app.page.keyboard.press(key);
}

test('sums up each series, flags the dead and the stuck, and leads to their places', async ({ app, folder }) => {
  // A point a minute, from 00:00 to 16:39.
  const sql = `select ${START} + range * 60000 as time,
    if(range < 400, range, null) as "root.d.dead",
    if(range between 100 and 399, null, range) as "root.d.gappy",
    if(range = 777, 5000, range % 2) as "root.d.spiky",
    if(range between 500 and 620, 500, range)::double as "root.e.stuck" from range(1000)`;
  const { page } = app;
  const summary = page.getByRole('region', { name: 'Summary', exact: true });
  const names = () => summary.locator('bdi');
  await app.open(makeTsFile(folder, 'sensors', sql));
  await app.expectRows(1000);
  await app.command('summary of each');
  await expect(summary).toContainText('4 series · All series · all times');
  const times = ['2024-01-01 00:00:00', '2024-01-01 06:39:00'];
  await expect(app.cells(0)).toHaveText([/dead.*ends 10 h early/, '', '400', '0', '399', '199.5', ...times, 'INT64']);
  await expect(summary.locator('.sparkline')).toHaveCount(4);

  // The maximum of the third series, by keyboard.
  await press(app, 'ArrowDown', 'ArrowDown', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'Enter');
  await expect(selectedCell(app)).toHaveText('5000');
  await expect(selectedTime(app)).toHaveText('2024-01-01 12:57:00.000');

  await app.command('summary with quality');
  await expect(app.cells(1)).toContainText(['root.d.gappy', '1 min', '1', '5 h 1 min', '700']);
  await expect(app.cells(3).first()).toHaveText(/stuck.*flat for 2 h$/);
  // 400 of 999 minutes reach into the 39th of 96 parts.
  await expect(app.cells(0).getByRole('img')).toHaveAccessibleName('Has data in 39 of 96 parts of the time');
  await app.expectAccessible();
  await app.button('2 flagged: go to the next').click();
  await expect(app.grid.getByRole('row', { selected: true })).toContainText('root.e.stuck');

  await app.header('Max').click();
  await press(app, 'Enter');
  const order = ['root.d.spiky', 'root.d.gappy', 'root.e.stuck', 'root.d.dead'];
  await expect(names()).toHaveText(order);
  const target = path.join(folder, 'summary.csv');
  await expect(await app.exportTo(target, { [VERIFY]: true })).toContainText('Verified, with no differences: 4 rows');
  expect(readFileSync(target, 'utf8').match(/^root[^,]+/gm)).toEqual(order);

  await summary.getByText('5 h 1 min').click();
  await expect(selectedCell(app)).toHaveText('99');
  await expect(page.getByRole('list', { name: 'Charted series' })).toContainText('gappy');

  await app.tick('spiky');
  await app.typeBound('From', '2024-01-01 10:00');
  await app.button('Summary').click();
  await expect(summary).toContainText('3 series · The ticked series only · from 2024-01-01 10:00:00');
  await expect(app.cells(2).first()).toHaveText(/dead.*no data/);
  await summary.getByRole('switch', { name: 'Include unticked series' }).click();
  await summary.getByRole('gridcell', { name: '5000' }).click();
  await expect(selectedCell(app)).toHaveText('5000');

  // Hourly means hide the spike.
  await app.button('Resample').click();
  await app.expectRows(7);
  await app.button('Summary').click();
  await expect(summary).toContainText('the stored points, not the resampled ones');
  await summary.getByRole('gridcell', { name: '5000' }).click();
  await expect(selectedCell(app)).toHaveText('5000');
});

test('compares a table with a file, and leads from a difference to both', async ({ app, folder }) => {
  const table = path.join(folder, 'before.tsfile');
  const sql = `select ${START} + range // 2 * 1000 as time, 'd' || range % 2 as device_name, range::double as flow from range(200)`;
  tidescope('convert', SAMPLE, table, '--sql', sql, '--model', 'table');
  // Row 41 has another value, row 100 is missing, and d0 has one more point.
  const lines = Array.from({ length: 201 }, (_, n) => `${START + (n >> 1) * 1000},d${n % 2},${n === 41 ? 41.25 : n}`);
  const file = path.join(folder, 'after.csv');
  writeFileSync(file, ['time,device_name,flow', ...lines.toSpliced(100, 1), ''].join('\n'));
  const { page } = app;
  const result = page.getByRole('region', { name: 'Comparison' });
  const list = (name: string | RegExp) => result.getByRole('grid', { name }).getByRole('gridcell');
  async function compare(fields: object): Promise<void> {
    await app.command('compare with');
    await app.fill(fields);
    await app.button('Compare', app.dialog).click();
  }
  await app.open(table);
  await app.expectRows(200);
  await compare({ 'Path, pattern or address': file, Tolerance: '-1' });
  await expect(app.dialog).toContainText('A tolerance is a number that is not negative');
  await app.expectAccessible();
  await app.fill({ Tolerance: '' });
  await press(app, 'Enter');
  await expect(result).toContainText('2 series differ. Compared: 2 series · 201 points');
  await expect(list('Series that differ')).toHaveText([
    ...[/d0\.flow$/, '1', '1', '0', '', '2024-01-01 00:00:50'],
    ...[/d1\.flow$/, '0', '0', '1', '', '2024-01-01 00:00:20'],
  ]);
  await expect(list(/^Differences in/)).toHaveText([/00:00:50/, '100', 'no point', /00:01:40/, 'no point', '200']);
  await app.expectAccessible();

  await press(app, 'ArrowDown', 'Enter');
  await expect(result.getByRole('grid', { name: /d1\.flow$/ })).toBeFocused();
  await press(app, 'Enter');
  await expect(selectedCell(app)).toHaveText('41');
  await app.button('Comparison').click();
  await result.getByText('41.25').click();
  await expect(page.getByRole('tab', { selected: true })).toHaveText('after.csv');
  await expect(selectedCell(app)).toHaveText('41.25');

  await page.getByRole('tab', { name: 'before.tsfile' }).click();
  await app.tick('d0');
  await compare({ 'Other source': 'after.csv', Tolerance: '0.25' });
  await expect(result).toContainText('No differences. Compared: 1 series · 100 points');
  await expect(result).toContainText('The ticked series only · all times · tolerance 0.25');
  await expect(result).toContainText('Series that only after.csv has are left out.');

  const retyped = path.join(folder, 'retyped.tsfile');
  tidescope('convert', SAMPLE, retyped, '--sql', sql.replace('::double', '::bigint'), '--model', 'table');
  await compare({ 'Other source': 'A file or folder…', 'Path, pattern or address': retyped });
  await expect(list('Series that differ')).toHaveText([/d1\.flow$/, '0', '0', '0', 'DOUBLE, INT64', '']);
  await expect(result).toContainText('is DOUBLE in the first source and INT64 in the second.');
  await expect(result).toContainText('Only the types differ.');
});

test('finds an extreme among repeats, and says that a verified export has moved one', async ({ app, folder }) => {
  const file = path.join(folder, 'repeats.csv');
  writeFileSync(file, `time,root.tank.level\n${START},1\n${START + 1000},2\n${START + 1000},9\n${START + 2000},3\n`);
  await app.open(file);
  await app.button('Open', app.dialog).click();
  await app.button('Summary').click();
  await expect(app.grid.locator('.sparkline')).toHaveCount(1);
  await app.grid.getByRole('gridcell', { name: '9', exact: true }).click();
  await expect(selectedCell(app)).toHaveText('9');

  const card = await app.startExport(path.join(folder, 'lossy.tsfile'), { [VERIFY]: true });
  await app.page
    .getByRole('dialog', { name: /repeat/i })
    .locator('.primary')
    .click();
  await expect(card.getByRole('status').first()).toHaveText('lossy.tsfile differs from its source');
  await expect(card).toContainText('1 missing, 1 added, 0 changed, first at 2024-01-01 00:00:01');
  await app.expectAccessible();
});
