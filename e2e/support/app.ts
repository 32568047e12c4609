// The real app, driven as a user would. Import `test` and `expect` from here:
//
//   test('…', async ({ app }) => { await app.open(file); await app.expectRows(6); });
//
// `app` is one window shared by all tests, which starts each on the start page. `launch` gives a window of its own.
import AxeBuilder from '@axe-core/playwright';
import { _electron, test as base, expect } from '@playwright/test';
import type { ElectronApplication, Page } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

export { expect };

export const project = (...parts) => path.resolve(import.meta.dirname, '../..', ...parts);
export const tsfile = (name) => project('test/fixtures/tsfile', `${name}.tsfile`);
export const electronCommand = () => JSON.parse(process.env.TIDESCOPE_E2E_COMMAND!);

/** The output of the command line, which must succeed. */
export const tidescope = (...args) =>
  execFileSync(process.execPath, [project('dist/cli.js'), ...args], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    stdio: 'pipe',
    env: { ...process.env, TZ: 'UTC' },
  });

export const SAMPLE = project('resources/plant.tsfile');

/** Writes the rows of a query as a TsFile, and returns its path. */
export function makeTsFile(folder, name, sql) {
  const file = path.join(folder, `${name}.tsfile`);
  tidescope('convert', SAMPLE, file, '--sql', sql);
  return file;
}

export class App {
  /** Uncaught errors of the page; any of them fails the test. */
  faults: string[] = [];

  constructor(
    readonly electron: ElectronApplication,
    readonly page: Page,
    /** The folder of the settings. */
    readonly profile: string,
  ) {
    page.setDefaultTimeout(30_000);
    // Electron shows no prompt before unloading, so Playwright must not try to answer one.
    page.on('dialog', () => undefined);
    page.on('pageerror', (error) => this.faults.push(error.stack ?? error.message));
  }

  static async launch(profile, args: string[] = [], env = {}, command = electronCommand()) {
    const electron = await _electron.launch({
      executablePath: command.executable,
      args: [...command.args, `--user-data-dir=${profile}`, '--password-store=basic', ...args],
      env: { ...process.env, TZ: 'UTC', LANGUAGE: 'en_US', ...env },
      colorScheme: null,
      timeout: 120_000,
    });
    const app = new App(electron, await electron.firstWindow(), profile);
    await app.page.getByRole('banner').waitFor();
    return app;
  }

  /**
   * Runs a function in the main process, in a turn of its own. Playwright by itself may interrupt running code for it,
   * and then loses the result if garbage is collected before that code ends.
   */
  inMain(work, argument?) {
    return this.electron.evaluate(
      async (electron, [source, argument]) => {
        await new Promise((resolve) => setImmediate(resolve));
        return globalThis.eval(source)(electron, argument);
      },
      [String(work), argument],
    );
  }

  get grid() {
    return this.page.getByRole('grid');
  }

  /** The topmost dialog. */
  get dialog() {
    return this.page.getByRole('dialog').last();
  }

  get plot() {
    return this.page.getByRole('region', { name: 'Chart' }).getByRole('img');
  }

  button = (name, within: Pick<Page, 'getByRole'> = this.page) => within.getByRole('button', { name, exact: true });
  node = (name) => this.page.getByRole('treeitem', { name, exact: true });
  header = (name) => this.grid.getByRole('columnheader', { name, exact: true });
  /** The cells on screen of a row, counted from 0. */
  cells = (row) => this.grid.locator(`[aria-rowindex="${row + 2}"]`).getByRole('gridcell');
  expectRows = (rows) => expect(this.grid).toHaveAttribute('aria-rowcount', String(rows + 1));
  tick = (name) => this.node(name).first().getByRole('checkbox').click();
  form = (name: 'Wide' | 'Narrow') => this.page.getByRole('radio', { name }).click();
  clipboard = () => this.inMain(({ clipboard }) => clipboard.readText());
  resize = (width, height) =>
    this.inMain(({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(...size), [width, height]);

  /** Clicks an item of the native menu; the ids are in src/renderer/app/commands.ts. */
  menu = (id) => this.inMain(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id);

  /** Runs the first command that the palette finds for the text. */
  async command(text) {
    await expect(this.page.getByRole('dialog')).toHaveCount(0);
    await this.menu('palette');
    await this.enter(text);
  }

  /** Types one end of the time range. */
  async typeBound(name: 'From' | 'To', text) {
    const box = this.page.getByRole('textbox', { name, exact: true });
    await box.fill(text);
    await box.press('Enter');
  }

  choose = (name) => this.page.getByRole('menu').getByText(name, { exact: true }).click();

  /** Stands in for the user at the system's own file dialogs. */
  async answerFileDialog(...paths) {
    await this.inMain(({ dialog }, filePaths) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: filePaths[0] });
    }, paths);
  }

  /** Types into the open dialog's focused field, and accepts. */
  async enter(text) {
    await this.dialog.locator('input:focus').fill(text);
    await this.page.keyboard.press('Enter');
  }

  /** Opens a path, glob or address, and waits for its tab or its preview. */
  async open(location) {
    await expect(this.page.getByRole('dialog')).toHaveCount(0);
    await this.menu('openLocation');
    await this.enter(location);
    const tab = this.page.locator('[role=tab][aria-selected=true]', {
      hasText: location.split(/[/\\@]/).findLast(Boolean),
    });
    await tab
      .or(this.page.getByRole('dialog', { name: /^Open (?!a location)/ }))
      .first()
      .waitFor();
  }

  /** Fills the open dialog's fields by their labels: text, an option's label, or true or false for a check box. */
  async fill(fields) {
    for (const [label, value] of Object.entries(fields)) {
      const field = this.dialog.getByLabel(label, { exact: true });
      if (typeof value === 'boolean') await field.setChecked(value);
      else if (await field.evaluate((element) => element.tagName === 'SELECT'))
        await field.selectOption({ label: String(value) });
      else await field.fill(String(value));
    }
  }

  /** Fills the connection form, as in `fillConnection('IoTDB', { Port: 6667 })`. Press Test or Connect next. */
  async fillConnection(kind, fields) {
    await this.menu('connectServer');
    await this.dialog.getByRole('radio', { name: kind, exact: true }).click();
    await this.fill(fields);
  }

  async typeSql(text) {
    const toggle = this.button('SQL');
    if ((await toggle.getAttribute('aria-pressed')) !== 'true') await toggle.click();
    await this.page.getByRole('textbox', { name: 'SQL' }).fill(text);
  }

  async sql(text) {
    await this.typeSql(text);
    await this.page.keyboard.press('ControlOrMeta+Enter');
  }

  /** Returns the job's card. */
  async startExport(target, fields = {}) {
    await this.button('Export').click();
    await this.fill({ Target: target, ...fields });
    await this.button('Export', this.dialog).click();
    return this.page.getByRole('region', { name: `Export to ${path.basename(target)}` }).last();
  }

  /** Waits for the summary, and returns its card. */
  async exportTo(target, fields = {}) {
    const card = await this.startExport(target, fields);
    await expect(card).toContainText('Exported', { timeout: 120_000 });
    return card;
  }

  /** Drags across the chart between two fractions of its width. */
  async brush(from, to) {
    const { x, y, width, height } = (await this.plot.boundingBox())!;
    await this.page.mouse.move(x + width * from, y + height / 2);
    await this.page.mouse.down();
    await this.page.mouse.move(x + width * to, y + height / 2, { steps: 3 });
    await this.page.mouse.up();
  }

  async killEngine(kind: 'browse' | 'jobs') {
    const find = () =>
      this.inMain(
        ({ app }, name) => app.getAppMetrics().find((process) => process.name === name)?.pid,
        `Tidescope ${kind}`,
      );
    await expect.poll(find).toBeDefined();
    process.kill((await find())!, 'SIGKILL');
  }

  /** It first waits until nothing is loading, unless the wait itself is to be checked. */
  async expectAccessible({ whileWaiting = false } = {}) {
    await expect(this.page.locator(whileWaiting ? '.stale' : '.stale, .late').filter({ visible: true })).toHaveCount(0);
    const { violations } = await new AxeBuilder({ page: this.page }).setLegacyMode().analyze();
    expect(
      violations.flatMap(({ id, nodes }) =>
        nodes.slice(0, 3).map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
      ),
    ).toEqual([]);
  }

  /** Back to a start page with no dialog, tab, message or remembered import choice. */
  async reset() {
    const { page } = this;
    await expect(async () => {
      await page.keyboard.press('Escape');
      expect(await page.locator('[role=dialog], [role=menu]').count()).toBe(0);
    }).toPass({ intervals: [50] });
    for (const closer of [page.locator('.tab-close'), page.locator('.corner .tool')])
      while (await closer.count()) await closer.first().dispatchEvent('click');
    await this.menu('forgetRecipes');
  }
}

const newFolder = () => mkdtempSync(path.join(tmpdir(), 'tidescope-e2e-'));
const remove = (folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });

export const test = base.extend<
  { app: App; folder: string; launch(args?: string[], env?: object): Promise<App> },
  { shared: App }
>({
  shared: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const app = await App.launch(newFolder());
      await app.resize(1280, 720);
      await use(app);
      await app.inMain(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0].webContents.on('will-prevent-unload', (event) => event.preventDefault()),
      );
      await app.electron.close();
      remove(app.profile);
    },
    { scope: 'worker', timeout: 180_000 },
  ],
  app: async ({ shared }, use, info) => {
    await use(shared);
    if (info.status !== info.expectedStatus) await shared.page.screenshot({ path: info.outputPath('failure.png') });
    else await shared.reset();
    expect(shared.faults.splice(0)).toEqual([]);
  },
  // eslint-disable-next-line no-empty-pattern -- as above
  folder: async ({}, use) => {
    const folder = newFolder();
    await use(folder);
    remove(folder);
  },
  /** Every launch within one test shares the settings in `folder`/profile. */
  launch: async ({ folder }, use) => {
    const apps: App[] = [];
    await use(async (args, env) => apps[apps.push(await App.launch(path.join(folder, 'profile'), args, env)) - 1]);
    for (const app of apps) await app.electron.close();
    expect(apps.flatMap(({ faults }) => faults)).toEqual([]);
  },
});
