import { readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, makeTsFile, test, tidescope } from './support/app';
import { serveSlowFolder } from './support/slow-folder';

const FIRST_FILES_NOTICE = /Only the first 4 files are shown so far/;

/** Forty files, of which the first twenty hold one device and the rest another. Returns the name of the last. */
function makeArchive(folder) {
  const sql = `select range // 2 as time, 'root.a.d' || range % 2 as device_name, range // 2 as flow, 1 as level from range(8000)`;
  tidescope('convert', makeTsFile(folder, 'all', sql), `${folder}/archive/`, '--partitions', '40');
  return readdirSync(path.join(folder, 'archive')).sort().at(-1)!;
}

async function lookAtBothThemes(app, name, chinese) {
  for (const [theme, language] of [
    ['themeDark', 'languageChinese'],
    ['themeLight', 'languageEnglish'],
  ]) {
    await app.menu(theme);
    await app.menu(language);
    await expect(app.page.getByText(chinese)).toHaveCount(language === 'languageChinese' ? 1 : 0);
    await app.expectAccessible({ whileWaiting: true });
    await app.page.screenshot({ path: test.info().outputPath(`${name}-${theme}.png`) });
  }
}

test('shows the first files of a folder while the others open, and no total of them', async ({ app, folder }) => {
  const { page } = app;
  const last = makeArchive(folder);
  const server = await serveSlowFolder(folder);
  const status = page.getByRole('status', { name: 'Rows' });
  const legend = page.getByRole('list', { name: 'Charted series' });
  const reopen = async () => {
    await app.reset();
    const release = server.hold(last);
    await app.open(`${server.address}/archive`);
    await expect(app.cells(3).nth(1)).toHaveText('3');
    return release;
  };
  try {
    await test.step('the first files are shown as such', async () => {
      const release = await reopen();
      await expect(page.getByText(FIRST_FILES_NOTICE)).toBeVisible();
      await expect(page.getByText('Opened 32 of 40 files')).toBeVisible();
      await expect(status).toHaveText(/^At least \d{3} rows$/);
      await expect(app.grid).toHaveAttribute('aria-rowcount', '-1');
      await expect(legend.getByRole('listitem').first()).toHaveText('root.a.d0.flow');
      await expect(app.node('flow').first()).toHaveText(/^flowINT64\D*$/);
      await expect(page.locator('.source-card')).not.toContainText(/\d (files|series|devices)/);
      await expect(page.getByRole('textbox', { name: 'To', exact: true })).toHaveAttribute('placeholder', 'To');
      await expect(app.button('Export')).toBeDisabled();
      await lookAtBothThemes(app, 'first-files', /目前只显示前 4 个文件/);
      release();
    });

    await test.step('the place, the ticks and the typed SQL outlast the change to the whole', async () => {
      const release = await reopen();
      await app.tick('level');
      await expect(app.grid).toHaveAttribute('aria-colcount', '2');
      await app.typeSql('select count(*) from tsfile_table');
      await expect(status).toHaveText(/^At least \d{3} rows$/);
      await app.grid.evaluate((grid) => (grid.scrollTop = 200 * 24));
      await expect(app.cells(201).nth(1)).toHaveText('201');
      release();
      await app.expectRows(4000);
      await expect(page.getByText(FIRST_FILES_NOTICE)).toHaveCount(0);
      await expect(app.cells(201).nth(1)).toBeInViewport();
      await expect(app.grid).toHaveAttribute('aria-colcount', '4');
      await expect(app.node('level').first()).toHaveAttribute('aria-checked', 'false');
      await expect(app.node('d1')).toBeVisible();
      await expect(page.getByRole('textbox', { name: 'SQL' })).toHaveText('select count(*) from tsfile_table');
      await expect(legend.getByRole('listitem').first()).toContainText(/4,000.*max 3999/);
      await expect(app.node('flow').first()).toHaveText(/INT644(\.0)?K/i);
      await expect(page.locator('.source-card')).toContainText('40 files');
      await expect(app.button('Export')).toBeEnabled();
    });

    await test.step('a query waits for all the files', async () => {
      const release = await reopen();
      await app.sql('select count(*) from tsfile_table');
      await expect(page.getByRole('status').getByText('Running…')).toBeVisible();
      release();
      await expect(app.cells(0)).toHaveText(['4000']);
    });

    await test.step('the values to filter by are those of all the files', async () => {
      const release = await reopen();
      await app.header('root.a.d0.level').click();
      await app.choose(/^Filter by values/);
      await expect(app.dialog).toBeVisible();
      release();
      await expect(app.dialog.getByRole('option')).toHaveText([/^1\s*4,000$/]);
    });

    await test.step('a sort waits too, through Cancel and another try', async () => {
      const release = await reopen();
      await app.header('root.a.d0.flow').click();
      await app.choose('Sort descending');
      await expect(page.getByRole('status').getByText('Sorting…')).toBeVisible();
      await expect(app.grid).toHaveCount(0);
      await app.button('Cancel', page.locator('.status-bar')).click();
      await expect(page.getByRole('tree')).toHaveCount(0);
      await app.button('Try again').click();
      await expect(page.getByText(FIRST_FILES_NOTICE)).toBeVisible();
      release();
      await expect(app.cells(0).nth(1)).toHaveText('3999');
    });

    await test.step('a failure takes the first files away', async () => {
      const release = await reopen();
      rmSync(path.join(folder, 'archive', last));
      release();
      await expect(page.locator('.placeholder.failed')).toContainText(last);
      await expect(app.grid).toHaveCount(0);
    });
  } finally {
    server.close();
    await app.menu('themeSystem');
    await app.menu('languageSystem');
  }
});

test('starts thousands of series with one device ticked, says so, and keeps the ticks', async ({ launch, folder }) => {
  const sensors = Array.from({ length: 10 }, (_, at) => `range + ${at} as s${at}`);
  const sql = `select range % 5 as time, 'root.plant.d' || (2 + range // 5) as device_name, ${sensors} from range(1000)`;
  const first = await launch([makeTsFile(folder, 'fleet', sql)]);
  const notice = /only root\.plant\.d2 is ticked/;
  await expect(first.page.getByText(notice)).toBeVisible();
  await expect(first.grid).toHaveAttribute('aria-colcount', '11');
  await first.sql('select count(*) from tsfile_table');
  await expect(first.page.getByText(/^Not all series are ticked, and SQL reads only those/)).toBeVisible();
  await expect(first.cells(0)).toHaveText(['5']);
  await lookAtBothThemes(first, 'one-device', /目前只勾选了 root\.plant\.d2/);
  await first.button('Remove Query result, of the ticked series only').click();

  await expect(first.grid).toHaveAttribute('aria-colcount', '11');
  await first.button('Export').click();
  await expect(first.dialog).toContainText('The export covers the ticked series only.');
  await first.expectAccessible();
  await first.page.screenshot({ path: test.info().outputPath('export.png') });
  await first.page.keyboard.press('Escape');
  await first.button('Tick all series').click();
  await expect(first.grid).toHaveAttribute('aria-colcount', '2001');
  await expect(first.page.getByText(/is ticked|Not all series/)).toHaveCount(0);
  await first.electron.close();
  expect(readFileSync(path.join(first.profile, 'settings.json'), 'utf8')).not.toContain('fresh');

  const second = await launch();
  await expect(second.grid).toHaveAttribute('aria-colcount', '2001');
});
