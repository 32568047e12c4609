// One version of the data, and Follow.
import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, makeTsFile, test } from './support/app';
import type { App } from './support/app';

const START = Date.UTC(2026, 2, 2, 8);
const line = (row, start = START) =>
  `${new Date(start + row * 1000).toISOString()},${row},${(60 + 9 * Math.sin(row / 40)).toFixed(2)}\n`;
const lines = (from, to, start = START) =>
  Array.from({ length: to - from }, (_, at) => line(from + at, start)).join('');
const HEADER = 'time,serial,flow\n';

const followSwitch = ({ page }: App) => page.getByRole('switch', { name: 'Follow' }).filter({ visible: true });
const chartRange = ({ page }: App) => page.getByRole('region', { name: 'Chart' }).getByRole('status').first();

async function openLog(app: App, file, text) {
  writeFileSync(file, text);
  await app.open(file);
  await app.button('Open', app.dialog).click();
}

test('keeps the grid, SQL and export to the version that was opened, or says that it has changed', async ({
  app,
  folder,
}) => {
  const { page } = app;
  const [file, out] = ['pump.csv', 'out.csv'].map((name) => path.join(folder, name));
  await openLog(app, file, HEADER + lines(0, 20));
  await app.expectRows(20);

  appendFileSync(file, lines(20, 30));
  await expect(page.getByText('The source has newer data than this tab shows.')).toBeVisible();
  await app.sql('select count(*) from tsfile_table');
  await expect(app.cells(0)).toHaveText(['20']);
  await app.killEngine('jobs');
  await expect(page.getByText(/stopped/).first()).toBeVisible();
  await app.sql('select count(*) + 1 from tsfile_table');
  await expect(app.cells(0)).toHaveText(['21']);

  writeFileSync(file, HEADER + lines(100, 150));
  await expect(page.getByText(/has changed since it was opened. This tab still shows/)).toBeVisible();
  await expect(await app.startExport(out)).toContainText('has changed since it was opened');
  expect(existsSync(out)).toBe(false);
  await app.sql('select count(*) from tsfile_table');
  const failure = page.locator('.placeholder.failed');
  await expect(failure).toContainText('The source has changed');
  await expect(app.button('Reload', failure)).toBeVisible();
  await app.button('Follow', failure).click();
  await expect(app.cells(0)).toHaveText(['50']);
  await expect(page.locator('.notices .message')).toHaveCount(0);
});

test('refreshes the tabs that an export writes to, also a folder’s and a hidden one', async ({ app, folder }) => {
  const archive = path.join(folder, 'archive');
  mkdirSync(archive);
  const first = makeTsFile(archive, 'first', 'select range as time, range as flow from range(5)');
  await app.open(archive);
  await app.expectRows(5);
  await app.open(first);
  await app.expectRows(5);
  await app.open(makeTsFile(folder, 'more', 'select range + 100 as time, range as level from range(7)'));
  await app.expectRows(7);
  await app.exportTo(path.join(archive, 'second.tsfile'));
  await app.page.getByRole('tab', { name: 'archive' }).click();
  await app.expectRows(12);
  await expect(app.page.getByRole('tree')).toHaveText(/more|second/);

  await app.page.getByRole('tab', { name: 'more.tsfile' }).click();
  await app.startExport(first);
  await app.button('Replace', app.dialog).click();
  await app.page.getByRole('tab', { name: 'first.tsfile' }).click();
  await app.expectRows(7);
});

test('follows a logger’s file, and keeps the user’s place unless they are at the end', async ({ app, folder }) => {
  const { page } = app;
  const file = path.join(folder, 'logger.csv');
  await openLog(app, file, HEADER + lines(0, 600));
  await app.expectRows(600);
  await app.menu('follow');
  await expect(followSwitch(app)).toBeChecked();

  // In the middle, with a zoom, a closed node and a selected cell.
  await app.brush(0.3, 0.5);
  await expect(app.cells(0)).toHaveCount(0);
  await app.node('logger').click();
  await app.grid.getByRole('gridcell').nth(7).click();
  const place = () =>
    app.grid.evaluate((grid) => [
      grid.scrollTop,
      grid.getAttribute('aria-activedescendant'),
      document.activeElement === grid,
    ]);
  const [before, zoom] = [await place(), await chartRange(app).innerText()];
  // Nothing in the grid may be replaced or redrawn with other text, and nothing may be dimmed.
  const flickers = await page.evaluateHandle(() => {
    const seen: string[] = [];
    const main = document.querySelector('main')!;
    new MutationObserver((changes) => {
      for (const { target, type } of changes)
        if (type !== 'attributes' && (target.parentElement?.closest('[role=grid]') ?? null) !== null) seen.push(type);
      if (main.querySelector('.stale, .placeholder, .notices .message')) seen.push('stale');
    }).observe(main, { subtree: true, childList: true, characterData: true, attributes: true });
    return seen;
  });
  appendFileSync(file, lines(600, 650) + line(650).slice(0, -3));
  await app.expectRows(650);
  await expect(page.getByText('Last line not finished yet')).toBeVisible();
  appendFileSync(file, line(650).slice(-3));
  await app.expectRows(651);
  expect(await flickers.jsonValue()).toEqual([]);
  expect(await place()).toEqual(before);
  await expect(chartRange(app)).toHaveText(zoom);
  await expect(app.node('logger')).toHaveAttribute('aria-expanded', 'false');

  // At the end, both the grid and the zoom move on.
  await page.keyboard.press('ControlOrMeta+End');
  await expect(chartRange(app)).toContainText('08:10:50');
  appendFileSync(file, lines(651, 700));
  await expect(app.cells(699).nth(1)).toHaveText('699');
  await expect(app.cells(699).nth(1)).toBeInViewport();
  await expect(chartRange(app)).toContainText('08:11:39');
  await expect(app.button('Use this range')).toBeVisible();
  await app.expectAccessible();
  await app.resize(1280, 900);
  appendFileSync(file, lines(700, 750));
  await expect(app.cells(749).nth(1)).toBeInViewport();
  await app.resize(1280, 720);

  // The log is rotated.
  renameSync(file, `${file}.1`);
  writeFileSync(file, HEADER + lines(700, 703));
  await app.expectRows(3);
  await expect(app.cells(0).nth(1)).toHaveText('700');

  const stored = () => readFileSync(path.join(app.profile, 'settings.json'), 'utf8');
  await expect.poll(() => JSON.parse(stored()).tabs[0]?.follow).toBe(true);
  const { tabs, recent } = JSON.parse(stored());
  expect(JSON.stringify([tabs, recent])).not.toContain('"version"');
});

test('moves a relative range with the data, and leaves a hidden tab alone', async ({ app, folder }) => {
  const { page } = app;
  const file = path.join(folder, 'recent.csv');
  const start = Date.now() - 600_000;
  await openLog(app, file, HEADER + lines(0, 590, start));
  await app.expectRows(590);
  const from = page.getByRole('textbox', { name: 'From' });
  await from.fill('now-5m');
  await from.press('Enter');
  const firstSerial = async () => Number(await app.cells(0).nth(1).innerText());
  await expect.poll(firstSerial).toBeGreaterThan(299);
  const first = await firstSerial();
  await followSwitch(app).check();
  let rows = 590;
  await expect(async () => {
    appendFileSync(file, line(rows++, start));
    expect(await firstSerial()).toBeGreaterThan(first + 1);
  }).toPass({ intervals: [500] });

  // The other tab's own notice shows that time has passed.
  const hiddenCard = page.locator('.workspace.covered .source-card');
  const other = path.join(folder, 'other.csv');
  await openLog(app, other, HEADER + lines(0, 6));
  await app.expectRows(6);
  const card = await hiddenCard.textContent();
  appendFileSync(file, lines(rows, rows + 3000, start));
  for (const row of [6, 7]) {
    appendFileSync(other, line(row));
    await expect(page.getByText('The source has newer data')).toBeVisible();
    await app.button('Reload', page.locator('.notices')).click();
    await app.expectRows(row + 1);
  }
  expect(await hiddenCard.textContent()).toBe(card);
  await page.getByRole('tab', { name: 'recent.csv' }).click();
  await expect(page.locator('.workspace:not(.covered) .source-card')).not.toHaveText(card!);
});

test('follows a TsFile until it is sealed', async ({ app, folder }) => {
  const sql = "select range as time, 'root.d' || (range // 100) as device_name, range as flow from range(500)";
  const whole = readFileSync(makeTsFile(folder, 'whole', sql));
  const cut = whole.indexOf('d3') + 12;
  const file = path.join(folder, 'live.tsfile');
  writeFileSync(file, whole.subarray(0, cut));
  await app.open(file);
  await app.expectRows(300);
  await followSwitch(app).check();
  const notices = app.page.locator('.notices .message');
  await expect(notices).toHaveText([/is still being written/]);
  appendFileSync(file, whole.subarray(cut));
  await app.expectRows(500);
  await expect(app.node('d4')).toBeVisible();
  await expect(notices).toHaveCount(0);
});
