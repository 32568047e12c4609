import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, makeTsFile, project, SAMPLE, test, tidescope, tsfile } from './support/app';

const EXAMPLE = tsfile('v4-2.4.0-example');

test('opens a file, ticks series, switches form, goes to the end and exports what is shown', async ({
  app,
  folder,
}) => {
  await app.answerFileDialog(EXAMPLE);
  const openFiles = app.page.getByRole('button', { name: /Open files/ });
  await expect(openFiles).toContainText('TsFile, CSV, Parquet, Arrow, JSON Lines, JSON or Excel');
  await openFiles.click();
  await app.expectRows(6);
  await expect(app.cells(0)).toHaveText(['1970-01-01 00:00:00.001', 'true', '2.2', 'null', 'true']);
  await app.form('Narrow');
  await app.expectRows(8);
  await app.tick('status');
  await expect(app.node('wt01')).toHaveAttribute('aria-checked', 'mixed');
  await app.expectRows(7);
  await app.grid.press('Control+End');
  await expect(app.cells(6)).toHaveText(['1970-01-01 00:00:00.006', 'root.ln.wf02.wt02', 'ccc', 'null', 'null']);

  const target = path.join(folder, 'out.csv');
  await expect(await app.exportTo(target, { Dialect: 'Plain (RFC 4180)' })).toContainText('7 rows');
  expect(readFileSync(target, 'utf8').trimEnd().split(/\r?\n/)).toEqual([
    'time,device_name,hardware,status,temperature',
    '1970-01-01 00:00:00.001,root.ln.wf01.wt01,,,2.2',
    '1970-01-01 00:00:00.001,root.ln.wf02.wt02,,true,',
    '1970-01-01 00:00:00.002,root.ln.wf01.wt01,,,2.2',
    '1970-01-01 00:00:00.002,root.ln.wf02.wt02,aaa,false,',
    '1970-01-01 00:00:00.003,root.ln.wf01.wt01,,,2.1',
    '1970-01-01 00:00:00.004,root.ln.wf02.wt02,bbb,true,',
    '1970-01-01 00:00:00.006,root.ln.wf02.wt02,ccc,,',
  ]);
});

test('unfolds paths, adds all columns, and searches the tree', async ({ app }) => {
  await app.open(EXAMPLE);
  const unfold = async (names) => {
    await app.button('More forms').click();
    await app.choose('Unfold device paths…');
    await app.enter(names);
  };
  await unfold('site');
  await expect(app.page.getByRole('alert')).toContainText('3');
  await unfold('site, farm, turbine');
  await expect(app.cells(0).nth(3)).toHaveText('wt01');
  await expect(app.header('farm')).toBeVisible();
  await app.button('More forms').click();
  await app.choose('Every measurement for every device');
  await expect(app.grid).toHaveAttribute('aria-colcount', '7');

  await app.form('Narrow');
  await app.button('None').click();
  await expect(app.page.getByText('Tick series on the left')).toBeVisible();
  await app.page.getByRole('searchbox').fill('hardw');
  await expect(app.page.getByRole('treeitem')).toHaveText([/root\.ln\.wf02\.wt02\.hardware/]);
  await app.button('All').click();
  await app.expectRows(3);
});

test('keeps the place in time across Wide and Narrow, and honours a time range', async ({ app }) => {
  await app.page.getByRole('button', { name: /Open the sample/ }).click();
  await app.expectRows(10_080);
  await app.button('Go to time').click();
  await app.enter('2026-03-05 14:37');
  const top = app.grid.getByRole('gridcell').first();
  await expect(top).toHaveText('2026-03-05 14:37:00.000');
  await app.form('Narrow');
  await app.expectRows(41_028);
  await expect(top).toHaveText('2026-03-05 14:37:00.000');
  await app.form('Wide');
  await app.expectRows(10_080);
  await expect(top).toHaveText('2026-03-05 14:37:00.000');

  const from = app.page.getByRole('textbox', { name: 'From' });
  await from.fill('next week');
  await from.press('Enter');
  await expect(app.page.getByRole('alert')).toContainText('"next week" is not a time');
  await from.fill('2026-03-08 23:00');
  await from.press('Enter');
  await app.expectRows(60);
});

test('scrolls to the true last row where the scrollbar is scaled, and by the wheel row for row', async ({
  app,
  folder,
}) => {
  await app.open(
    makeTsFile(folder, 'long', "select range as time, 'root.a.d' as device_name, range as v from range(1000000)"),
  );
  await app.expectRows(1_000_000);
  await app.grid.hover();
  await app.page.mouse.wheel(0, 240);
  await expect(app.grid.getByRole('gridcell').nth(1)).toHaveText('10');
  await app.grid.evaluate((grid) => (grid.scrollTop = grid.scrollHeight));
  await expect(app.cells(999_999)).toHaveText(['1970-01-01 00:16:39.999', '999999']);
  await expect(app.cells(999_999).last()).toBeInViewport({ ratio: 0.95 });
});

test('scrolls across 20,000 columns with the time pinned', async ({ app, folder }) => {
  const fields = Array.from({ length: 500 }, (_, field) => `(range * 500 + ${field})::int as s${1000 + field}`);
  await app.open(
    makeTsFile(
      folder,
      'broad',
      `select 5 as time, 'root.a.d' || (10 + range) as device_name, ${fields} from range(40)`,
    ),
  );
  await app.button('Tick all series').click();
  await expect(app.grid).toHaveAttribute('aria-colcount', '20001');
  await app.grid.evaluate((grid) => (grid.scrollLeft = grid.scrollWidth));
  await expect(app.header('root.a.d49.s1499')).toBeInViewport({ ratio: 0.95 });
  await expect(app.cells(0).last()).toHaveText('19999');
  await expect(app.header('time')).toBeInViewport({ ratio: 0.95 });
  expect(await app.cells(0).count()).toBeLessThan(20);

  // A tick sends only the fields that have changed, and every column must still have its own values.
  await app.tick('s1001');
  await expect(app.grid).toHaveAttribute('aria-colcount', '20000');
  await expect(app.header('root.a.d49.s1499')).toBeInViewport();
  await expect(app.cells(0).last()).toHaveText('19999');
  await app.grid.evaluate((grid) => (grid.scrollLeft = 0));
  await expect(app.grid.getByRole('columnheader').nth(2)).toHaveAccessibleName('root.a.d10.s1002');
  await expect(app.cells(0).nth(2)).toHaveText('2');
  const legend = app.page.getByRole('list', { name: 'Charted series' }).getByRole('listitem');
  await expect(legend).toContainText(['s1000', 's1002', 's1003']);
});

test('shows markup as text, tells null from empty, resizes a column, and copies a range safely', async ({
  app,
  folder,
}) => {
  const markup = '<img src=x onerror=alert(1)>';
  const rows = `(1, '${markup}', 9007199254740993), (2, '', -1), (3, null, 3), (4, '=1+1', 4)`;
  await app.open(
    makeTsFile(
      folder,
      'texts',
      `select time, 'root.a.d' as device_name, a as "<b>a</b>", b from (values ${rows}) t(time, a, b)`,
    ),
  );
  await expect(app.cells(0)).toHaveText([/001$/, markup, '9007199254740993']);
  await expect(app.cells(1).nth(1)).toHaveText('');
  await expect(app.cells(2).nth(1)).toHaveText('null');
  await app.page.getByRole('button', { name: /^Chart .*<b>a/, pressed: false }).click();
  await expect(app.page.getByRole('list', { name: 'Charted series' })).toContainText('<b>a</b>');
  await app.plot.hover({ position: { x: 62, y: 40 } });
  await expect(app.page.getByRole('tooltip')).toContainText(markup);
  await expect(app.page.getByRole('tooltip')).toContainText('9007199254740993');
  await expect(app.page.locator('main').locator('img, b')).toHaveCount(0);

  await app.cells(1).nth(1).click();
  await app
    .cells(3)
    .nth(2)
    .click({ modifiers: ['Shift'] });
  await app.page.keyboard.press('ControlOrMeta+C');
  await expect.poll(app.clipboard).toBe(`""\t-1\n\t3\n'=1+1\t4`);

  const header = app.header('time');
  const { x, y, width } = await header.boundingBox();
  await app.page.mouse.move(x + width - 3, y + 20);
  await app.page.mouse.down();
  await app.page.mouse.move(x + width + 57, y + 20);
  await app.page.mouse.up();
  await expect(app.cells(0).first()).toHaveCSS('width', `${width + 60}px`);
});

test('a missing, empty or foreign file gets one sentence that names it', async ({ app, folder }) => {
  writeFileSync(path.join(folder, 'empty.tsfile'), '');
  writeFileSync(path.join(folder, 'foreign.tsfile'), 'This is a letter, not a TsFile.');
  for (const name of ['missing.tsfile', 'empty.tsfile', 'foreign.tsfile']) {
    await app.open(path.join(folder, name));
    await expect(app.page.getByRole('alert')).toContainText(name);
    await expect(app.page.getByRole('alert')).not.toContainText(/\n|Unexpected/);
    await expect(app.grid).toHaveCount(0);
  }
});

test('dropped files, and a glob, are one table', async ({ app, folder }) => {
  const files = [EXAMPLE, SAMPLE].map((file, index) => {
    copyFileSync(file, path.join(folder, `${index}.tsfile`));
    return path.join(folder, `${index}.tsfile`);
  });
  const session = await app.page.context().newCDPSession(app.page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 600,
      y: 600,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  await app.expectRows(10_086);
  await app.open(path.join(folder, '*.tsfile'));
  await expect(app.page.getByRole('tab', { name: '*.tsfile', selected: true })).toBeVisible();
  await app.expectRows(10_086);
});

test('says that deletions were applied, and shows the deleted points on request', async ({ app }) => {
  const directory = project('test/fixtures/datadir/v2-tree');
  await app.answerFileDialog(directory);
  await app.menu('openFolder');
  await app.expectRows(24);
  await expect(app.page.getByText('Deletions are applied')).toBeVisible();
  const withDeleted = tidescope('query', directory, '--show-deleted', '--format', 'jsonl').trimEnd().split('\n').length;
  expect(withDeleted).toBeGreaterThan(24);
  await app.page.getByRole('switch', { name: 'Show deleted points' }).click();
  await app.expectRows(withDeleted);
});

test('asks which of two databases’ tables is meant', async ({ app }) => {
  await app.open(project('test/fixtures/tsfile-cases/two-databases'));
  await expect(app.page.getByText('Several databases have a table').first()).toBeVisible();
  await app.page.getByRole('combobox', { name: 'Table', exact: true }).selectOption('south.meter');
  await app.expectRows(2);
  await expect(app.cells(0)).toHaveText([/./, 'm1', '100']);
});

test('chooses among tables, and inspects a file down to its pages', async ({ app }) => {
  await app.open(tsfile('v4-2.4.0-tables'));
  const tables = app.page.getByRole('combobox', { name: 'Table' });
  await expect(tables).toHaveValue('meters');
  await expect(app.page.getByRole('radio', { name: 'Narrow' })).toBeChecked();
  await tables.selectOption('weather');
  const weather = tidescope('query', tsfile('v4-2.4.0-tables'), '--table', 'weather', '--format', 'jsonl');
  await app.expectRows(weather.trimEnd().split('\n').length);

  await app.open(SAMPLE);
  await app.button('Inspector').click();
  const inspector = app.page.getByRole('region', { name: 'Inspector' });
  await expect(inspector.getByRole('img')).toHaveAccessibleName(/Index \d/);
  await inspector.getByRole('treeitem', { name: /^pressure FLOAT .*GZIP.*9,780/ }).click();
  await expect(inspector.getByRole('status')).toContainText('max 75.42');
  await expect(inspector.getByRole('treeitem', { name: /^Page/ }).first()).toBeVisible();
});

test('says so when the engine is killed, and restores the tab', async ({ app }) => {
  await app.open(SAMPLE);
  await app.tick('pump_1');
  await expect(app.grid).toHaveAttribute('aria-colcount', '12');
  await app.killEngine('browse');
  await expect(app.page.getByRole('alert')).toHaveText([/It was restarted and your tabs were restored/]);
  await app.expectRows(10_080);
  await app.grid.press('Control+ArrowDown');
  await expect(app.cells(10_079).first()).toHaveText('2026-03-08 23:59:00.000');
  await expect(app.grid).toHaveAttribute('aria-colcount', '12');
  await expect(app.plot).toBeVisible();
});
