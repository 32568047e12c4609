import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, SAMPLE, test, tidescope, tsfile } from './support/app';

/** Yet slow enough to write little. */
const ENDLESS = 'select range as time from range(100000000000) where hash(range) % 50 = 0';

test('exports a brushed range to TsFile and reopens it', async ({ app, folder }) => {
  await app.open(SAMPLE);
  await app.brush(0.52, 0.56);
  const range = app.page.getByRole('status', { name: 'Charted range' });
  await expect(range).toHaveText(/^2026-03-05/);
  const [from, to] = (await range.innerText()).split(' – ');
  const target = path.join(folder, 'spike.tsfile');
  const onlyRange = `Only the chart’s range: ${from} – ${to}`;
  const whole = await app.exportTo(path.join(folder, 'whole.tsfile'), { [onlyRange]: false });
  await expect(whole).toContainText('10,080 rows · 14 series');
  await expect(whole).not.toContainText(onlyRange);

  await app.button('Export').click();
  await expect(app.dialog.getByLabel(onlyRange)).toBeChecked();
  await expect(app.dialog.getByRole('alert')).toContainText('Rows outside the chart’s range are left out.');
  await app.fill({ Target: target, Compressor: 'ZSTD' });
  await app.button('Export', app.dialog).click();
  const card = app.page.getByRole('region', { name: 'Export to spike.tsfile' });
  await expect(card).toContainText('Exported');
  await expect(card).toContainText(onlyRange);

  const expected = tidescope('query', SAMPLE, '--from', from, '--to', to, '--format', 'jsonl');
  expect(expected).toContain('Pressure high');
  expect(tidescope('query', target, '--format', 'jsonl')).toBe(expected);
  await app.button('Open', card).click();
  await expect(app.page.getByRole('tab', { name: 'spike.tsfile', selected: true })).toBeVisible();
  await app.expectRows(expected.trimEnd().split('\n').length);
});

test('imports a CSV through the preview, which settles what is ambiguous', async ({ app, folder }) => {
  const file = path.join(folder, 'messung.csv');
  writeFileSync(
    file,
    Buffer.from('Kessel 3\r\nZeit;Wärme;Stück\r\n01/02/2024 08:00;1,5;7\r\n01/02/2024 09:00;2,25;8\r\n', 'latin1'),
  );
  await app.open(file);
  await expect(app.dialog.getByRole('alert')).toContainText('01/02/2024');
  await expect(app.button('Open', app.dialog)).toBeDisabled();
  await app.fill({ 'Date order': 'Day, month, year', Device: 'root.werk.kessel' });
  await expect(app.dialog.getByLabel('Separator')).toContainText('Semicolon (detected)');
  await expect(app.dialog.getByRole('row').nth(1).getByRole('cell')).toHaveText([/^2024-02-01 08:00/, '1.5', '7']);
  await app.dialog.getByLabel(/^Type of .*Stück/).selectOption('INT32');
  await app.expectAccessible();
  await app.button('Open', app.dialog).click();
  await app.expectRows(2);
  await expect(app.cells(1)).toHaveText(['2024-02-01 09:00:00.000', '2.25', '8']);
  await app.form('Wide');
  await expect(app.page.getByRole('treeitem', { name: /Stück/ })).toContainText('INT32');
  await expect(app.page.getByRole('columnheader', { name: /^root\.werk\.kessel\.`?Wärme/ })).toBeVisible();
});

test('asks before replacing a file, and writes CSV that is safe in a spreadsheet', async ({ app, folder }) => {
  const target = path.join(folder, 'kept.csv');
  writeFileSync(target, 'precious');
  await app.open(tsfile('v4-2.4.0-example'));
  await app.sql("select '=1+1' as formula");
  await app.expectRows(1);
  await app.startExport(target);
  await expect(app.dialog).toContainText('already exists');
  await app.button('Cancel', app.dialog).click();
  expect(readFileSync(target, 'utf8')).toBe('precious');
  const card = await app.startExport(target);
  await app.button('Replace', app.dialog).click();
  await expect(card).toContainText('Exported');
  expect(readFileSync(target, 'utf8')).toContain("'=1+1");
});

test('an export shows its rate, and leaves no file when it is cancelled or its engine dies', async ({
  app,
  folder,
}) => {
  await app.open(tsfile('v4-2.4.0-example'));
  await app.sql(ENDLESS);
  await expect(app.cells(0)).toHaveCount(1);

  const cancelled = await app.startExport(path.join(folder, 'cancelled.csv'));
  await expect(cancelled).toContainText(/rows · [\d,]+ rows\/s/);
  await app.button('Cancel', cancelled).click();
  await expect(cancelled).toContainText('Stopped exporting');
  expect(readdirSync(folder)).toEqual([]);

  const crashed = await app.startExport(path.join(folder, 'crashed.csv'));
  await expect(crashed).toContainText('rows');
  await app.killEngine('jobs');
  await expect(crashed.getByRole('alert')).toContainText('The engine stopped in mid-export');
  expect(existsSync(path.join(folder, 'crashed.csv'))).toBe(false);
  await app.sql('select 42');
  await expect(app.cells(0)).toHaveText(['42']);
});

test('closing the window in mid-export asks first, and leaves no file', async ({ launch, folder }) => {
  const app = await launch([tsfile('v4-2.4.0-example')]);
  await app.sql(ENDLESS);
  await expect(app.cells(0)).toHaveCount(1);
  await expect(await app.startExport(path.join(folder, 'unfinished.csv'))).toContainText('rows');
  await app.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await Promise.all([app.electron.waitForEvent('close'), app.button('Quit', app.dialog).dispatchEvent('click')]);
  expect(readdirSync(folder)).toEqual(['profile']);
});
