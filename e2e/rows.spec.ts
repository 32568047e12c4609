// Flat files in the window: their rows stay rows.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, SAMPLE, test, tidescope } from './support/app';

const LINES = ['10:00:01,3', '10:00:00,1', '10:00:00,95', '10:00:02,', '10:00:00,2'].map(
  (line) => `2024-05-01 ${line}`,
);

async function openRepeats(app, folder) {
  const file = path.join(folder, 'pump.csv');
  writeFileSync(file, ['Zeit,amps', ...LINES, ''].join('\n'));
  await app.open(file);
  await app.button('Open', app.dialog).click();
  await app.expectRows(5);
}

test('a CSV with repeated times shows every row, charts every point and exports them all', async ({ app, folder }) => {
  await openRepeats(app, folder);
  const amps = app.page.locator('[role=gridcell][aria-colindex="2"]');
  await expect(app.page.getByRole('radio', { name: 'As saved' })).toBeChecked();
  await expect(app.page.getByRole('columnheader')).toHaveText([/Zeit$/, /amps$/]);
  await expect(amps).toHaveText(['3', '1', '95', 'null', '2']);
  await expect(app.page.getByRole('list', { name: 'Charted series' })).toContainText(/amps.* 4 .* 1 .* 95 .* 25\.25/);
  await app.expectAccessible();

  const target = path.join(folder, 'copy.csv');
  await expect(await app.exportTo(target)).toContainText('5 rows');
  const cells = readFileSync(target, 'utf8').trim().split('\r\n');
  expect(cells.map((line) => line.split(',')[1])).toEqual(['amps', '3', '1', '95', '', '2']);

  await app.form('Wide');
  await expect(amps).toHaveText(['1', '95', '2', '3', 'null']);
});

test('an export to series says how many values would be replaced, and asks before it writes', async ({
  app,
  folder,
}) => {
  await openRepeats(app, folder);
  const target = path.join(folder, 'pump.tsfile');
  await app.startExport(target);
  await expect(app.dialog).toContainText('2 values would be replaced, as in root.pump.amps at 2024-05-01 10:00');
  await app.expectAccessible();
  await app.button('Cancel', app.dialog).click();
  expect(existsSync(target)).toBe(false);

  const card = await app.startExport(target);
  await app.dialog.getByRole('radio', { name: /^Keep them all/ }).check();
  await app.button('Export', app.dialog).click();
  await expect(card).toContainText('4 points');
  const sum = tidescope('query', target, 'select sum(amps) from tsfile_table', '--form', 'narrow', '--format', 'csv');
  expect(sum).toMatch(/\n101\n$/);
});

test('a large file shows its first rows while the rest is read behind them', async ({ app, folder }) => {
  const file = path.join(folder, 'large.csv');
  // Dates that are spelled with the day first are slow to read.
  const stamp = "strftime(make_timestamp(range * 1000000), '%d.%m.%Y %H:%M:%S')";
  tidescope('convert', SAMPLE, file, '--sql', `select ${stamp} as stamp, range as n from range(600000)`);
  await app.open(file);
  await app.button('Open', app.dialog).click();
  const progress = app.page.getByRole('progressbar', { name: 'Reading the file…' });
  await expect(app.cells(1)).toHaveText(['1970-01-01 00:00:01.000', '1']);
  await expect(progress).toBeVisible();
  await expect(app.page.getByRole('status', { name: 'Rows' })).toContainText('At least');
  await app.expectRows(600_000);
  await expect(progress).toBeHidden();
  await app.cells(1).first().click();
  await app.page.keyboard.press('Control+End');
  await expect(app.page.getByRole('gridcell', { name: '599999' })).toBeVisible();
});
