import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test, tidescope } from './support/app';

const expression = (app) => app.dialog.getByRole('textbox', { name: /^(Expression|表达式)$/ });
const expectColumn = (app, column, texts) =>
  Promise.all(texts.map((text, row) => expect(app.cells(row).nth(column)).toHaveText(text)));

test('adds, uses, renames and removes a formula', async ({ app, folder }, info) => {
  const { page } = app;
  const [rows, file, target] = ['rows.csv', 'pump.tsfile', 'out.csv'].map((name) => path.join(folder, name));
  const times = [0, 1, 2, 4].map((second) => 1_700_000_000_000 + second * 1000);
  const values = ['1,10', ',20', '3,', '5,'].map((cells, row) => `${times[row]},${cells}`);
  writeFileSync(rows, ['Time,root.p.pump.flow,root.p.pump.speed', ...values].join('\n'));
  tidescope('convert', rows, file);
  await app.open(file);
  await app.expectRows(4);

  await app.command('New formula');
  await app.fill({ Name: 'work' });
  await expect(app.dialog).toContainText('matched by the last known value');
  await expression(app).pressSequentially('flow * sped');
  await expect(app.dialog.getByRole('alert')).toContainText('There is no series sped in root.p.pump');
  await expect(app.button('Add', app.dialog)).toBeDisabled();
  await page.keyboard.press('Backspace');
  await page.keyboard.press('Control+Space');
  await expect(page.getByRole('option', { name: /^speed/ })).toBeVisible();
  const leftOf = async (element) => (await element.boundingBox())?.x;
  const editorLeft = await leftOf(expression(app));
  await expect.poll(() => leftOf(page.getByRole('listbox'))).toBeLessThan(editorLeft + 100);
  await page.screenshot({ path: info.outputPath('completion.png') });
  // Escape closes the list and not the dialog.
  await page.keyboard.press('Escape');
  await expect(page.getByRole('listbox')).toHaveCount(0);
  await page.keyboard.press('Control+Space');
  await page.getByRole('option', { name: /^speed/ }).click();
  await expect(expression(app)).toHaveText('flow * speed');
  await expect(app.dialog).toContainText('Gives INT64 values');
  await app.expectAccessible();
  await page.keyboard.press('Enter');
  await expect(app.header('root.p.pump.work')).toBeVisible();
  await expectColumn(app, 3, ['10', '20', '60', '100']);
  await expect(app.node('work')).toHaveAttribute('aria-checked', 'true');
  await expect(page.getByRole('region', { name: 'Chart' })).toContainText('work');

  await app.node('work').click({ button: 'right' });
  await app.choose('New formula…');
  await app.fill({ Name: 'area' });
  await app.button('Running integral', app.dialog).click();
  await expect(expression(app)).toHaveText('integral(work)');
  await app.button('Add', app.dialog).click();
  await expect(app.header('root.p.pump.area')).toBeVisible();
  await expectColumn(app, 1, ['0', '15', '55', '215']);

  await app.node('work').click();
  await page.keyboard.press('Enter');
  await app.fill({ Name: 'output' });
  await page.keyboard.press('Enter');
  await expect(app.node('area')).toContainText('= integral(output)');
  await expect(app.button('Chart output')).toHaveAttribute('aria-pressed', 'true');
  await app.form('Narrow');
  await expect(app.header('output')).toBeVisible();
  await app.exportTo(target);
  expect(readFileSync(target, 'utf8').trim().split('\n').at(-1)).toBe('2023-11-14 22:13:24.000,root.p.pump,215,5,100,');
  await app.sql('select sum(output) from tsfile_table');
  await expectColumn(app, 0, ['190']);
  await app.menu('goBack');

  // The formula that used it says what it lacks, and the rest of the tab goes on working.
  await app.node('output').click();
  await page.keyboard.press('Delete');
  await expect(page.getByRole('alert')).toContainText(/The formula area is left out.*no series output/);
  await expect(app.node('area').getByRole('img')).toHaveAccessibleName(/no series output/);
  await expect(app.header('area')).toHaveCount(0);
  await app.expectRows(4);
  await app.expectAccessible();
  await page.screenshot({ path: info.outputPath('missing.png') });
  await app.menu('goBack');
  await expect(app.header('area')).toBeVisible();
  await app.tick('area');
  await expect(app.header('area')).toHaveCount(0);
});

test('keeps the formula of a flat file across a restart, and speaks Chinese', async ({ launch, folder }, info) => {
  const file = path.join(folder, 'meter.parquet');
  const rows = path.join(folder, 'meter.csv');
  writeFileSync(rows, 'time,count\n2026-01-01 00:00:00,5\n2026-01-01 00:01:00,9\n2026-01-01 00:02:00,2\n');
  tidescope('convert', rows, file, '--form', 'rows');
  const first = await launch([file]);
  await first.expectRows(3);
  await first.button('New formula…').click();
  await expression(first).fill('increase(count)');
  await first.button('Add', first.dialog).click();
  await expect(first.cells(2).nth(2)).toHaveText('2');
  // The other side of a comparison computes it too, although its device is named after its own file.
  const other = path.join(folder, 'other.csv');
  writeFileSync(other, readFileSync(rows, 'utf8').replace(',2\n', ',3\n'));
  await first.menu('compareWith');
  await first.fill({ 'Path, pattern or address': other });
  await first.button('Compare', first.dialog).click();
  await expect(first.page.getByText('2 series differ. Compared: 2 series · 5 points')).toBeVisible();
  await first.menu('themeDark');
  await first.menu('languageChinese');
  await expect(first.button('新建公式…')).toBeVisible();
  await first.electron.close();

  const app = await launch();
  await expect(app.cells(1).nth(2)).toHaveText('4');
  await app.node('formula_1').click();
  await app.page.keyboard.press('Enter');
  await expect(app.dialog).toContainText('最近已知值');
  await expression(app).fill('avg(count)');
  await expect(app.dialog.getByRole('alert')).toContainText('聚合函数');
  await app.expectAccessible();
  await app.page.screenshot({ path: info.outputPath('dark-chinese.png') });
});
