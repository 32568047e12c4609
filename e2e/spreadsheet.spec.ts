// Lists of values, the figures of selected cells, a row in its context, and the waits for all of them.
import { expect, makeTsFile, test } from './support/app';

const chips = (app) => app.page.getByRole('list', { name: 'Query, filters and order' }).getByRole('listitem');
const figures = (app) => app.page.getByRole('status', { name: 'Selected cells' });
const legend = (app) => app.page.getByRole('list', { name: 'Charted series' }).locator('bdi');
const selectedRow = (app) => app.grid.getByRole('row').filter({ has: app.page.locator('[aria-selected=true]') });
const option = (app, name) => app.dialog.getByRole('option', { name, exact: true });

async function fromHeader(app, column, item) {
  await app.header(column).click();
  await app.choose(item);
}

/** Presses Cancel as soon as the wait shows a fraction, which is sooner than a test could from outside the page. */
async function cancelWithFraction(app, label, start) {
  const watch = await app.page.evaluateHandle(
    (name) => ({
      fraction: new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          const bar = document.querySelector<HTMLProgressElement>(`progress[aria-label^="${name}"][value]`);
          if (document.body.textContent.includes('Cancelled.')) return observer.disconnect();
          if (!bar) return;
          resolve(bar.position);
          bar.parentElement!.querySelector('button')!.click();
        });
        observer.observe(document.body, { subtree: true, childList: true, attributes: true });
      }),
    }),
    label,
  );
  await start();
  expect(await watch.evaluate(({ fraction }) => fraction)).toBeLessThan(1);
  await expect(app.page.getByText('Cancelled.')).toBeVisible();
}

test('filters by ticked and pasted values, which the chart follows, and adds up cells', async ({ app, folder }) => {
  const sql = `select 1704067200000 + range // 3 * 1000 as time, 'root.site.d' || range % 3 as device_name,
    (9007199254740993 + range)::bigint as big, if(range = 3, 'nan'::double, nullif(range, 6) / 4) as level,
    ['it''s', null, '<b>ok</b>', 'off'][range % 4 + 1] as note from range(1200)`;
  const { page } = app;
  await app.open(makeTsFile(folder, 'site', sql));
  await app.form('Narrow');
  await app.expectRows(1200);

  await app.cells(0).nth(2).click();
  await page.keyboard.press('Shift+ArrowDown');
  await expect(figures(app)).toHaveText(
    'count 2 sum 18014398509481987 mean 9007199254740993.5 min 9007199254740993 max 9007199254740994',
  );
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('Control+Space');
  await expect(figures(app)).toContainText(
    'count 1,198 (left out: 1 null · 1 NaN or infinite) sum 179847.75 mean ≈150.123330550918 min 0 max 299.75',
  );
  await fromHeader(app, 'time', 'Select the column');
  await expect(figures(app)).toHaveText('count 1,200 min 2024-01-01 00:00:00 max 2024-01-01 00:06:39');

  await app.cells(0).nth(4).click();
  await page.keyboard.press('f');
  await expect(app.dialog.getByRole('option')).toHaveText(['null 300', '<b>ok</b> 300', "it's 300", 'off 300']);
  await app.expectAccessible();
  await app.dialog.getByRole('listbox').focus();
  for (const key of ['End', 'Space', 'Enter']) await page.keyboard.press(key);
  await expect(chips(app)).toHaveText(['note is not off']);
  await app.expectRows(900);
  await fromHeader(app, 'note', 'Filter by values…');
  await expect(option(app, 'off 300')).toHaveAttribute('aria-selected', 'false');
  await app.button('None', app.dialog).click();
  for (const name of ['null 300', "it's 300"]) await option(app, name).click();
  await app.button('Apply').click();
  await expect(chips(app)).toHaveText(["note is null, it's"]);
  await app.expectRows(600);

  await fromHeader(app, 'device_name', 'Filter by values…');
  await app.fill({ 'Search values': 'D2' });
  await expect(app.dialog.getByRole('option')).toHaveText(['root.site.d2 200']);
  await app.button('Only these', app.dialog).click();
  await app.button('Apply').click();
  await app.expectRows(200);
  await expect(legend(app)).toHaveText(['root.site.d2.big', 'root.site.d2.level']);
  await expect(page.locator('.hint')).toHaveText(
    'Does not follow the filter on note · Follows the filter on device_name',
  );
  await app.menu('goBack');
  await app.menu('goBack');
  await app.menu('goBack');
  await app.expectRows(1200);

  await fromHeader(app, 'big', 'Filter by values…');
  await expect(app.dialog).toContainText('Only the 1,000 most frequent of 1,200 values are listed.');
  await app.fill({ 'Search values': '742192' });
  await expect(app.dialog.getByRole('option')).toHaveText(['9007199254742192 1']);
  await app.dialog.getByRole('radio', { name: 'Paste a list' }).click();
  await app.dialog.getByRole('textbox').fill('9007199254740995\n1); drop table x');
  await app.button('Apply').click();
  await expect(app.dialog.getByRole('alert')).toContainText('1); drop table x');
  await app.dialog.getByRole('textbox').fill('9007199254740995\r\n9007199254740997\t5\n');
  await app.button('Apply').click();
  await app.expectRows(2);
  await expect(app.cells(1).nth(2)).toHaveText('9007199254740997');
});

test('finds the highest values of a long file and looks around one, with Cancel for each wait', async ({
  app,
  folder,
}) => {
  // The values 1000 to 1059 are planted in the rows 7, 30018, 60029 and so on.
  const sql = `select 1704067200000 + range // 6 * 1000 as time, 'root.site.d' || range % 6 as device_name,
    if(range % 30011 = 7, 1000 + range // 30011, range % 997)::int as level from range(1800000)`;
  const { page } = app;
  await app.open(makeTsFile(folder, 'long', sql));
  await app.form('Narrow');
  await app.expectRows(1_800_000);
  await cancelWithFraction(app, 'Sorting', () => fromHeader(app, 'level', 'Sort descending'));
  await app.button('Try again').click();
  await expect(app.cells(0).nth(2)).toHaveText('1059');

  await app.cells(0).nth(2).click();
  for (let step = 0; step < 39; step++) await page.keyboard.press('ArrowDown');
  const peak = ['2024-01-02 03:47:17.000', 'root.site.d5', '1020'];
  await expect(selectedRow(app).getByRole('gridcell')).toHaveText(peak);
  const topRow = app.grid.getByRole('row').nth(1);
  const top = await topRow.getAttribute('aria-rowindex');
  await page.keyboard.press('c');
  await expect(selectedRow(app)).toHaveAttribute('aria-rowindex', String(20 * 30011 + 7 + 2));
  await expect(selectedRow(app).getByRole('gridcell')).toHaveText(peak);
  await expect(chips(app)).toHaveCount(0);
  await expect(legend(app)).toHaveText(['root.site.d5.level']);
  await expect(page.getByRole('status', { name: 'Charted range' })).toHaveText(
    '2024-01-02 03:45:37 – 2024-01-02 03:48:57',
  );
  await expect(page.getByRole('list', { name: 'Charted series' })).toContainText('max 1020');
  await expect(page.locator('.time-mark')).toBeVisible();
  await app.expectAccessible();

  await page.keyboard.press('ControlOrMeta+[');
  await expect(selectedRow(app)).toHaveAttribute('aria-rowindex', '41');
  await expect(selectedRow(app).getByRole('gridcell')).toHaveText(peak);
  await expect(topRow).toHaveAttribute('aria-rowindex', top!);
  await app.button('Remove Sorted by level').click();

  await fromHeader(app, 'level', 'Select the column');
  await expect(figures(app)).toContainText('count 1,800,000 sum 896311365 mean ≈497.950758 min 0 max 1059');
  await cancelWithFraction(app, 'Filtering', () => fromHeader(app, 'level', 'Hide rows where it is null'));
  await app.button('Back to the data').click();

  await app.sql('select time, device_name, level * 2 as twice from tsfile_table where level = 1020');
  await app.expectRows(1);
  await app.cells(0).nth(2).click({ button: 'right' });
  await app.choose('Show in context');
  await expect(selectedRow(app).getByRole('gridcell')).toHaveText(peak);
});
