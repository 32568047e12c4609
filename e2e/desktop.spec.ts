import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { Double, PASSWORD } from '../test/dolphindb/double';
import { expect, project, SAMPLE, test, tsfile } from './support/app';

const EXAMPLE = tsfile('v4-2.4.0-example');

test('the page is sandboxed, runs no injected script and cannot navigate', async ({ launch }) => {
  const app = await launch();
  const { page } = app;
  const preferences = await app.inMain(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  const seen = await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement('script'), { text: 'window.injected = true' }));
    return [
      typeof window.require,
      typeof window.process,
      window.injected,
      window.open('about:blank'),
      Object.keys(window.desktop),
    ];
  });
  expect(seen).toEqual(['undefined', 'undefined', undefined, null, ['call', 'listen', 'pathOf']]);
  const prevented = await app.inMain(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    void webContents.executeJavaScript('location.href = "elsewhere.html"');
    return new Promise((resolve) => webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)));
  });
  expect(prevented).toBe(true);
});

test('every main screen passes axe', async ({ app, folder }) => {
  const { page } = app;
  const inBothThemes = async () => {
    for (const [id, scheme] of [
      ['themeDark', 'dark'],
      ['themeLight', 'light'],
    ]) {
      await app.menu(id);
      await page.waitForFunction((scheme) => matchMedia(`(prefers-color-scheme: ${scheme})`).matches, scheme);
      await app.expectAccessible();
    }
  };
  const inDialog = async (command) => {
    await app.menu(command);
    await expect(app.dialog).toBeVisible();
    await app.expectAccessible();
    await page.keyboard.press('Escape');
    await expect(app.dialog).toHaveCount(0);
  };
  await inBothThemes();
  await inDialog('connectServer');
  await inDialog('palette');
  await app.open(EXAMPLE);
  await app.sql('select * from tsfile_table where time < 4');
  await app.expectRows(3);
  await expect(app.plot).toBeVisible();
  await inBothThemes();
  await inDialog('exportEllipsis');
  await app.button('Inspector').click();
  await expect(page.getByText('Chunk group', { exact: true }).first()).toBeVisible();
  await app.expectAccessible();
  await app.open(path.join(folder, 'missing.tsfile'));
  await expect(page.getByRole('alert')).toBeVisible();
  await app.expectAccessible();
});

test('a whole job by keyboard: open, choose series, reshape, sort and export', async ({ app, folder }) => {
  const { page } = app;
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const answer = async (shortcut, text) => {
    await press(shortcut);
    await expect(app.dialog.locator('input:focus')).toBeVisible();
    await press('ControlOrMeta+A');
    await page.keyboard.insertText(text);
    await press('Enter');
    await expect(app.dialog).toHaveCount(0);
  };
  await answer('ControlOrMeta+L', EXAMPLE);
  await expect(app.node('hardware')).toBeVisible();
  await press('ControlOrMeta+F', 'Tab', 'Tab', 'Tab', 'Tab', 'End', 'ArrowLeft', 'Space');
  await expect(app.node('wt02')).toHaveAttribute('aria-checked', 'false');
  await answer('ControlOrMeta+K', 'narrow');
  await expect(app.header('device_name')).toBeVisible();
  await app.expectRows(4);
  await press('ControlOrMeta+D', 'ArrowUp', 'Enter');
  await expect(page.getByRole('menu')).toBeFocused();
  await press('ArrowDown');
  await expect(page.getByRole('menuitemcheckbox', { name: 'Sort ascending' })).toBeFocused();
  await press('ArrowDown');
  await expect(page.getByRole('menuitemcheckbox', { name: 'Sort descending' })).toBeFocused();
  await press('Enter');
  await expect(app.cells(0).first()).toHaveText(/005$/);
  await expect(app.grid).toBeFocused();
  const target = path.join(folder, 'keys.jsonl');
  await answer('ControlOrMeta+E', target);
  await expect(page.getByText('Exported keys.jsonl')).toBeVisible();
  expect(
    readFileSync(target, 'utf8')
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line).time),
  ).toEqual([5, 3, 2, 1].map((ms) => `1970-01-01 00:00:00.00${ms}`));
});

test('a second start hands over its file, and the window, tabs and selections survive a restart', async ({
  launch,
}) => {
  const first = await launch([SAMPLE]);
  await first.expectRows(10_080);
  await promisify(execFile)(
    process.execPath,
    [project('dist/cli.js'), 'open', path.basename(EXAMPLE), `--user-data-dir=${first.profile}`],
    { cwd: path.dirname(EXAMPLE) },
  );
  await first.expectRows(6);
  await first.form('Narrow');
  await first.tick('wf02');
  await first.expectRows(4);
  await first.typeSql('select 1');
  await first.menu('languageChinese');
  await expect(first.page.getByRole('radio', { name: '窄表' })).toBeChecked();
  await first.resize(1100, 700);
  await first.page.waitForFunction(() => innerWidth === 1100);
  await first.electron.close();

  const second = await launch();
  await expect(second.page.getByRole('tab')).toHaveText(['plant.tsfile', path.basename(EXAMPLE)]);
  await second.expectRows(4);
  await expect(second.page.getByRole('radio', { name: '窄表' })).toBeChecked();
  await expect(second.page.getByRole('textbox', { name: 'SQL' })).toHaveText('select 1');
  expect(await second.page.evaluate(() => innerWidth)).toBe(1100);
  await second.menu('startPage');
  await second.page
    .getByRole('region', { name: '最近打开' })
    .getByRole('button', { name: /^plant\.tsfile/ })
    .click();
  await second.expectRows(10_080);
});

test('follows the system’s language, menus too, and sets damaged settings aside', async ({ launch, folder }) => {
  const profile = path.join(folder, 'profile');
  mkdirSync(profile);
  writeFileSync(path.join(profile, 'settings.json'), '{"version": 1, "tabs": [{"sou');
  const app = await launch([], { LANGUAGE: 'zh_CN' });
  const { page } = app;
  await expect(page.getByRole('alert')).toContainText('无法读取设置');
  await expect
    .poll(() => app.inMain(({ Menu }) => Menu.getApplicationMenu()?.items.map(({ label }) => label)))
    .toContain('文件');
  const aside = readdirSync(profile).find((name) => name.startsWith('settings.json.damaged'));
  expect(readFileSync(path.join(profile, aside), 'utf8')).toBe('{"version": 1, "tabs": [{"sou');
});

test('saves a connection, asks again for a wrong password, and lets none reach the disk', async ({ launch }) => {
  const server = await Double.start();
  const { port } = server;
  const app = await launch();
  await app.fillConnection('DolphinDB', { Port: port, Password: 'sesame-one', Name: 'Line 4' });
  await expect(app.dialog).toContainText('has not yet been run against a real DolphinDB server');
  await expect(app.dialog).toContainText('This system has no key store');
  await app.button('Test').click();
  await expect(app.dialog).toContainText('refused the login');
  await app.button('Connect').click();
  await expect(app.dialog).toContainText('Log in to');
  await app.enter(PASSWORD);
  await expect(app.page.getByText('Tick series on the left')).toBeVisible();
  await app.open(`dolphindb://anna:sesame-two@127.0.0.1:${port}`);
  await expect(app.dialog).toContainText('Log in to dolphindb://anna@');
  await app.button('Cancel').click();
  await app.open(EXAMPLE);
  await app.sql("create user anna 'sesame-three'");
  await expect(app.page.getByRole('alert')).toBeVisible();
  await app.menu('startPage');
  await expect(app.page.getByRole('region', { name: 'Saved connections' })).toContainText(
    `Line 4dolphindb://admin@127.0.0.1:${port}`,
  );
  expect(await app.page.content()).not.toMatch(/sesame-(one|two)/);
  await app.electron.close();
  await server.stop();

  const files = readdirSync(app.profile, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const stored = files.map(({ parentPath, name }) => readFileSync(path.join(parentPath, name), 'latin1')).join('');
  expect(stored.includes(`dolphindb://anna@127.0.0.1:${port}`)).toBe(true);
  expect(['sesame', PASSWORD, JSON.stringify(PASSWORD)].filter((secret) => stored.includes(secret))).toEqual([]);
});
