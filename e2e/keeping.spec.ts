// Filters, sort and zoom outlast whatever else is changed, and Back and Forward go over the changes.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, SAMPLE, test, tsfile } from './support/app';

const PRESSURE = 'root.plant.boiler.pressure';
const chips = (app) => app.page.getByRole('list', { name: 'Query, filters and order' }).getByRole('listitem');
const chartRange = (app) => app.page.getByRole('status', { name: 'Charted range' });
const WHOLE_WEEK = '2026-03-02 00:00:00 – 2026-03-08 23:59:00';

async function filter(app, column, value) {
  await app.header(column).click();
  await app.choose('Filter…');
  await app.enter(value);
}

async function sortDown(app, column) {
  await app.header(column).click();
  await app.choose('Sort descending');
  await expect(app.header(column)).toHaveAttribute('aria-sort', 'descending');
}

test('filters, sort and zoom outlast SQL, another form, unticking and a restart', async ({ launch, folder }) => {
  let app = await launch([SAMPLE]);
  await app.expectRows(10_080);
  await sortDown(app, PRESSURE);
  await filter(app, PRESSURE, '70');
  await app.expectRows(1);
  await app.brush(0.3, 0.6);
  await expect(chartRange(app)).not.toHaveText(WHOLE_WEEK);
  const zoomed = (await chartRange(app).textContent())!;

  await app.sql('select range as n from range((select count(*) from tsfile_table))');
  await expect(app.page.getByRole('region', { name: 'SQL box' })).toContainText('do not apply to the query');
  await app.expectRows(10_080);
  await filter(app, 'n', '10000');
  await app.expectRows(80);
  await app.sql('select range as n from range(10005)');
  await app.expectRows(5);
  await app.sql('select 1 as m');
  await expect(app.cells(0)).toHaveText(['1']);
  await expect(chips(app).last()).toHaveText('n ≥ 10000set aside: not in this result');
  await app.button('Remove Query result').click();
  await expect(app.cells(0).nth(2)).toHaveText('75.42');
  await expect(chartRange(app)).toHaveText(zoomed);

  await app.form('Narrow');
  await app.expectRows(41_028);
  await expect(chips(app)).toHaveText([/≥ 70set aside: not in this form/, /^Sorted.*set aside/]);
  await app.form('Wide');
  await app.expectRows(1);

  await filter(app, 'time', '2026-03-08 23:58');
  await app.expectRows(0);
  await app.tick('boiler');
  await app.expectRows(2);
  await expect(chips(app)).toHaveText([/not ticked$/, 'time ≥ 2026-03-08 23:58:00', /not ticked$/]);
  await app.expectAccessible();
  const target = path.join(folder, 'shown.csv');
  await app.exportTo(target, { [`Only the chart’s range: ${zoomed}`]: false });
  expect(readFileSync(target, 'utf8').match(/^2026.{12}/gm)).toEqual(['2026-03-08 23:58', '2026-03-08 23:59']);
  await app.button('Remove time ≥ 2026-03-08 23:58:00').click();
  await app.tick('boiler');
  await app.expectRows(1);

  await app.sql('select 1 as m');
  await expect(app.header('m')).toBeVisible();
  await app.electron.close();
  app = await launch();
  await app.expectRows(1);
  await expect(app.header(PRESSURE)).toHaveAttribute('aria-sort', 'descending');
  await expect(chartRange(app)).toHaveText(zoomed);
});

test('filters outlast another table and import settings', async ({ app, folder }) => {
  const file = path.join(folder, 'flows.csv');
  writeFileSync(file, 'time,flow\n1000,low\n2000,7\n3000,9\n');
  await app.open(file);
  await app.button('Open', app.dialog).click();
  await app.header('flow').click();
  await app.choose('Filter…');
  await app.fill({ Condition: '=', Value: 'low' });
  await app.button('Apply').click();
  await app.expectRows(1);
  await sortDown(app, 'flow');
  const importAs = async (choice) => {
    await app.button('Import settings…').click();
    await app.fill(choice);
    await app.button('Open', app.dialog).click();
  };
  await importAs({ 'Cells unlike their column': 'Treat as empty' });
  await expect(chips(app).first()).toContainText('set aside: the column is INT');
  await expect(app.cells(0).last()).toHaveText('9');
  await importAs({ 'Cells unlike their column': 'Make the column text' });
  await app.expectRows(1);

  await app.open(tsfile('v4-2.4.0-tables'));
  const tables = app.page.getByRole('combobox', { name: 'Table' });
  await expect(tables).toHaveValue('meters');
  const column = (await app.grid.getByRole('columnheader').nth(1).getAttribute('aria-label'))!;
  await sortDown(app, column);
  await tables.selectOption('weather');
  await expect(chips(app)).toHaveText([/set aside/]);
  await tables.selectOption('meters');
  await expect(app.header(column)).toHaveAttribute('aria-sort', 'descending');
});

test('Back and Forward go over view changes, with a gesture as one step', async ({ app }) => {
  const { page } = app;
  await app.open(SAMPLE);
  await expect(chartRange(app)).toHaveText(WHOLE_WEEK);
  await expect(app.button('Back')).toBeDisabled();
  await app.form('Narrow');
  await app.expectRows(41_028);
  await app.plot.hover();
  // Sent from within the page, so that a slow machine puts no pause between the turns.
  await app.plot.evaluate((plot) => {
    for (let turn = 0; turn < 4; turn++)
      plot.dispatchEvent(new WheelEvent('wheel', { deltaY: -100, clientX: 700, bubbles: true }));
  });
  await expect(chartRange(app)).not.toHaveText(WHOLE_WEEK);
  const wheeled = (await chartRange(app).textContent())!;
  await page.keyboard.down('Shift');
  await app.brush(0.6, 0.4);
  await page.keyboard.up('Shift');
  await expect(chartRange(app)).not.toHaveText(wheeled);
  const panned = (await chartRange(app).textContent())!;

  await app.button('Back').click();
  await expect(chartRange(app)).toHaveText(wheeled);
  await page.keyboard.press('Alt+ArrowLeft');
  await expect(chartRange(app)).toHaveText(WHOLE_WEEK);
  await app.grid.press('ControlOrMeta+[');
  await app.expectRows(10_080);
  await expect(app.button('Back')).toBeDisabled();

  const session = await page.context().newCDPSession(page);
  for (const type of ['mousePressed', 'mouseReleased'] as const)
    await session.send('Input.dispatchMouseEvent', { type, x: 700, y: 18, button: 'forward', clickCount: 1 });
  await app.expectRows(41_028);
  await app.menu('goForward');
  await app.command('goForward');
  await expect(chartRange(app)).toHaveText(panned);
  await expect(app.button('Forward')).toBeDisabled();
});
