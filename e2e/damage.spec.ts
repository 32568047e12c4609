// Damage shows in the grid, the chart and the inspector, and Check leads to it.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, makeTsFile, SAMPLE, test, tidescope } from './support/app';

const START = 1704067200000;

test('marks unreadable cells and lost rows, and leads from a check to them', async ({ app, folder }) => {
  // The series `bad` fills the start of the file, and has a value in every other row.
  const sql = `select ${START} + range * 1000 as time,
    if(range >= 10 and range % 2 = 0, hash(range) % 1000 / 7, null) as "root.d.bad", range as "root.e.good" from range(600)`;
  const file = makeTsFile(folder, 'damaged', sql);
  const { page } = app;
  const report = page.getByRole('region', { name: 'Report of the check' });
  await app.open(file);
  await app.expectRows(600);
  await app.button('Check for damage').click();
  await expect(report).toHaveText('No damage found. Read: 1 file · 2 pages · 895 points');
  await app.menu('closeTab');

  writeFileSync(file, readFileSync(file).fill(0xff, 100, 400));
  await app.open(file);
  await app.menu('checkSource');
  await expect(report).toContainText('Damage found in 1 place.');
  await expect(report).toContainText('from 2024-01-01 00:00:10 to 2024-01-01 00:09:58 were skipped');
  await app.button('Show in the file').click();
  await expect(page.getByRole('tree', { name: 'Devices, chunks and pages' }).getByRole('treeitem')).toHaveText([
    /^root\.d · Damaged/,
    /^Chunk group · Damaged/,
    /^bad · Damaged/,
    /^Page · Damaged/,
  ]);
  await expect(page.getByRole('treeitem', { name: /^Page/ })).toHaveAttribute('title', /were skipped/);
  await app.expectAccessible();

  await app.button('Show the rows').click();
  const lost = app.cells(10).nth(1);
  await expect(lost).toHaveAttribute('aria-selected', 'true');
  await expect(lost).toHaveText('unreadable');
  await expect(lost).toHaveAttribute('title', /root\.d\.bad.*were skipped/);
  await expect(app.cells(9)).toHaveText([/00:00:09/, 'null', '9']);
  await expect(page.locator('.lost-band')).toContainText('root.d.bad could not be read: 2024-01-01 00:00:10');
  await app.expectAccessible();
  await page.keyboard.press('Enter');
  await app.choose('Show what is damaged');
  await expect(app.dialog).toContainText('were skipped');
  await page.keyboard.press('Escape');

  await app.header('root.e.good').click();
  await app.choose('Sort descending');
  await expect(app.cells(0)).toHaveText([/00:09:59/, 'null', '599']);
  await expect(app.cells(1)).toHaveText([/00:09:58/, 'unreadable', '598']);
  await app.menu('goBack');

  const stretches = app.button('1 unreadable stretch: values or whole rows are missing');
  await app.tick('bad');
  await expect(app.header('root.d.bad')).toHaveCount(0);
  await expect(stretches).toHaveCount(0);
  await app.tick('bad');
  await app.tick('good');
  await app.expectRows(0);
  await expect(stretches).toBeVisible();
});

test('tells a lost value from another device’s null in a table, whose tags the chart follows', async ({
  app,
  folder,
}) => {
  const file = path.join(folder, 'table.tsfile');
  const sql = `select ${START} + range // 2 * 1000 as time, 'd' || range % 2 as device_name,
    if(range = 1, null, hash(range) % 1000 / 7) as a, range as b from range(1200)`;
  tidescope('convert', SAMPLE, file, '--sql', sql, '--model', 'table');
  writeFileSync(file, readFileSync(file).fill(0xff, 300, 600));
  await app.open(file);
  await expect(app.cells(0)).toHaveText([/00:00:00/, 'd0', 'unreadable', '0']);
  await expect(app.cells(1)).toHaveText([/00:00:00/, 'd1', 'null', '1']);
  await expect(app.page.locator('.lost-band')).toHaveCount(1);
  await app.cells(1).nth(1).click({ button: 'right' });
  await app.choose('Keep rows with this value');
  await expect(app.page.getByRole('list', { name: 'Charted series' }).locator('bdi')).toHaveText([/d1\.a$/, /d1\.b$/]);
  await expect(app.page.locator('.lost-band')).toHaveCount(0);
});

test('draws a line where rows are lost between others', async ({ app, folder }) => {
  const save = (name, rows) =>
    makeTsFile(
      folder,
      name,
      `select ${START} + range * 1000 as time, hash(range) % 1000 / 7 as "root.d.s" from range(${rows})`,
    );
  const middle = save('b', '3, 600');
  save('a', '3');
  save('c', '600, 603');
  writeFileSync(middle, readFileSync(middle).fill(0xff, 100, 400));
  await app.open(folder);
  await app.expectRows(6);
  await expect(app.grid.locator('.after-loss')).toHaveAttribute('aria-rowindex', '5');
  await expect(app.grid.locator('.after-loss')).toHaveAttribute('title', /^Rows are missing above this one/);
});

test('says how many values files overwrite, and calmly for a data directory', async ({ app, folder }) => {
  for (const [kind, version, rows] of [
    ['sequence', 1, '100'],
    ['unsequence', 2, '70, 120'],
  ]) {
    const partition = path.join(folder, 'data', `${kind}/root.d/0/0`);
    mkdirSync(partition, { recursive: true });
    const sql = `select ${START} + range as time, ${version} as "root.d.s" from range(${rows})`;
    const file = makeTsFile(partition, `${version}-${version}-0-0`, sql);
    writeFileSync(path.join(folder, `${version}.tsfile`), readFileSync(file));
  }
  await app.open(path.join(folder, '*.tsfile'));
  await expect(app.page.getByRole('alert')).toContainText('These files overlap: 30 values in 1 series are overwritten');
  await app.open(path.join(folder, 'data'));
  await expect(
    app.page.getByRole('status').filter({ hasText: '30 values in 1 series were written again' }),
  ).toBeVisible();
});
