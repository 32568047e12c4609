import { expect, SAMPLE, test, tsfile } from './support/app';

test('runs, mistypes and cancels a query, and browsing stays live meanwhile', async ({ app }) => {
  const { page } = app;
  await app.open(SAMPLE);
  await app.sql('select count(*), max(`root.plant.boiler.pressure`) from tsfile_table');
  await expect(app.cells(0)).toHaveText(['10080', '75.42']);
  await expect(page.getByRole('status', { name: 'Rows' })).toHaveText(/^1 row · 2 columns · [\d.]+ m?s$/);

  await app.sql('select time, presure from tsfile_table');
  await expect(page.getByRole('alert')).toContainText('presure');
  await expect(page.locator('.cm-lintRange-error')).toHaveText('presure');
  await expect(app.grid).toHaveCount(0);

  await app.sql('select sum(hash(a.range, b.range) % 7) from range(1000000) a, range(1000000) b');
  await expect(app.button('Stop')).toBeVisible();
  await app.open(tsfile('v4-2.4.0-example'));
  await app.expectRows(6);
  await page.getByRole('tab', { name: 'plant.tsfile' }).click();
  await app.button('Stop').click();
  await expect(page.getByRole('alert')).toHaveText('Cancelled.');

  await app.button('History').click();
  await page.getByRole('menuitem', { name: /^select count\(\*\), max/ }).click();
  await expect(page.getByRole('textbox', { name: 'SQL' })).toContainText('select count');
  await app.button('Run').click();
  await expect(app.cells(0)).toHaveText(['10080', '75.42']);
  await app.button('Remove Query result').click();
  await app.expectRows(10_080);
});

test('completes names, joins another tab, and reshapes and charts a result', async ({ app }) => {
  const { page } = app;
  await app.open(SAMPLE);
  await app.expectRows(10_080);
  await app.open(tsfile('v4-2.4.0-example'));
  await app.expectRows(6);
  await app.typeSql('select ');
  await page.keyboard.type('hardw');
  await page.getByRole('option', { name: /hardware/ }).click();
  await expect(page.getByRole('textbox', { name: 'SQL' })).toHaveText('select `root.ln.wf02.wt02.hardware`');

  await app.sql('select count(*) from tsfile_table, plant');
  await expect(app.cells(0)).toHaveText([String(6 * 10_080)]);

  await app.sql('select count(hardware) from v4_2_4_0_example');
  await expect(app.cells(0)).toHaveText(['3']);

  await app.sql('select * from tsfile_table where time <= 2');
  await app.expectRows(2);
  await expect(page.getByRole('list', { name: 'Charted series' })).toContainText('count 2 min 2.2 max 2.2');
  await app.form('Narrow');
  await app.expectRows(4);
});

test('sorts and filters from a header', async ({ app }) => {
  await app.open(SAMPLE);
  const header = app.header('root.plant.boiler.pressure');
  await header.click();
  await app.choose('Sort descending');
  await expect(header).toHaveAttribute('aria-sort', 'descending');
  await expect(app.cells(0).nth(2)).toHaveText('75.42');
  await header.click();
  await app.choose('Filter…');
  await app.enter('70');
  await app.expectRows(1);
  await expect(app.cells(0).first()).toHaveText('2026-03-05 14:37:00.000');
  await app.button('Remove root.plant.boiler.pressure ≥ 70').click();
  await app.expectRows(10_080);
});
