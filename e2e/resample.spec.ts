import { readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { peers } from '../test/containers/support';
import { lacks } from '../test/support/requirements';
import { parseRows } from '../test/support/rows';
import { expect, SAMPLE, test, tidescope } from './support/app';

const SERIES = ['root.plant.boiler.pressure', 'root.plant.turbine.power'];

test('gets hourly means of two series into a workbook in five clicks', async ({ launch, folder }, info) => {
  test.skip(lacks('python'), 'Reading the workbook needs Python.');
  const app = await launch([], { HOME: folder });
  const { page } = app;
  await app.open(SAMPLE);
  await app.expectRows(10_080);
  // Every press of a key or a button counts, from here until the workbook is written.
  await page.evaluate(() => {
    document.body.dataset.actions = '0';
    for (const type of ['pointerdown', 'keydown'])
      addEventListener(
        type,
        () => (document.body.dataset.actions = String(Number(document.body.dataset.actions) + 1)),
        true,
      );
  });
  await app.node('pressure').hover();
  await page.screenshot({ path: info.outputPath('unused.png') });
  await app.button('Show only pressure').click();
  await app.tick('power');
  await app.button('Resample').click();
  await app.expectRows(168);
  await app.button('Export to Excel…').click();
  await expect(app.dialog).toContainText('Resampled to 1 hour: Mean of numbers');
  await app.button('Export', app.dialog).click();
  const card = page.getByRole('region', { name: /^Export to .*\.xlsx$/ });
  await expect(card).toContainText('Exported');
  await expect(card).toContainText('Resampled to 1 hour');
  await expect(page.locator('body')).toHaveAttribute('data-actions', '5');

  const workbook = readdirSync(folder).find((name) => name.endsWith('.xlsx'))!;
  const [header, ...cells] = peers('read_cells', path.join(folder, workbook));
  const means = SERIES.map((name) => `avg("${name}")`);
  const sql = `select bucket(time, '1 hour'), ${means} from tsfile_table group by 1 order by 1`;
  const expected = parseRows(tidescope('query', SAMPLE, sql, '--format', 'jsonl')).map(Object.values);
  expect(header).toEqual(['time', ...SERIES].map((name) => `s ${name}`));
  // Each cell comes as its type and its value: d for a date, n for a number.
  const numberIn = (cell) => (/^n -?\d/.test(cell) ? Number(cell.slice(2)) : null);
  expect(cells.map(([time, ...values]) => [time, ...values.map(numberIn)])).toEqual(
    expected.map(([time, ...values]) => [
      `d ${new Date(time).toISOString().slice(0, 19).replace('T', ' ')}`,
      ...values.map((value) => (value === null ? null : expect.closeTo(value, 9))),
    ]),
  );
  await page.screenshot({ path: info.outputPath('light.png') });
});

test('changes the interval, aggregates and fill from the keyboard, and goes back', async ({ app, folder }, info) => {
  const { page } = app;
  const file = path.join(folder, 'tank.csv');
  writeFileSync(file, 'time,level\n2026-03-02 08:00,1\n2026-03-02 08:10,3\n2026-03-02 09:00,7\n');
  await app.open(file);
  await app.button('Open', app.dialog).click();
  await app.expectRows(3);

  await app.command('Resample: interval');
  await app.enter('30 minutes');
  await expect(app.dialog.getByRole('alert')).toContainText('is not an interval');
  await app.enter('30m');
  await app.expectRows(2);
  await expect(page.getByRole('radio', { name: 'Wide' })).toBeChecked();
  await expect(app.cells(0)).toHaveText([/08:00/, /^2(\.0)?$/]);
  await expect(page.getByRole('list', { name: 'Charted series' })).toContainText('mean(root.tank.level)');

  for (const [command, item] of [
    ['aggregates', 'Maximum'],
    ['aggregates', 'Count'],
    ['fill', 'Gaps filled linearly'],
  ]) {
    await app.command(`Resample: ${command}`);
    await page.getByRole('menuitemcheckbox', { name: item, exact: true }).press('Enter');
    await expect(page.locator('.status-bar')).toContainText(item);
  }
  await app.expectRows(3);
  await expect(app.cells(1)).toHaveText([/08:30/, '5', '0']);
  await expect(app.header('max(root.tank.level)')).toBeVisible();
  await app.expectAccessible();

  await app.menu('themeDark');
  await app.menu('languageChinese');
  await expect(page.locator('.status-bar')).toContainText('已按 30 分钟重采样：最大值、点数');
  await app.expectAccessible();
  await page.screenshot({ path: info.outputPath('dark.png') });
  await app.menu('languageSystem');
  await app.menu('themeSystem');

  await app.menu('goBack');
  await app.expectRows(2);
  await page.keyboard.press('ControlOrMeta+4');
  await expect(page.getByRole('group', { name: 'Resampling' })).toHaveCount(0);
  await app.expectRows(3);
});
