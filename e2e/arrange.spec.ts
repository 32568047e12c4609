import { existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, makeTsFile, test } from './support/app';
import type { App } from './support/app';

const entries = (app: App) => app.page.getByRole('list', { name: 'Charted series' }).getByRole('listitem');
const range = (app: App) => app.page.getByRole('status', { name: 'Charted range' });
const readIfThere = (file: string): string => (existsSync(file) ? readFileSync(file, 'utf8') : '');

/** Points at a fraction of the way along the time axis, in the first lane. */
async function pointAt(app: App, fraction: number): Promise<void> {
  const { width } = (await app.plot.boundingBox())!;
  await app.plot.hover({ position: { x: 60 + (width - 74) * fraction, y: 70 } });
}

async function savedSvg(app: App, folder: string): Promise<string> {
  const file = path.join(folder, 'chart.svg');
  rmSync(file, { force: true });
  await app.answerFileDialog(file);
  await app.command('svg picture');
  await expect.poll(() => readIfThere(file)).toContain('</svg>');
  return readIfThere(file);
}

test('puts flow beside speed on two axes, by dragging and from the keyboard', async ({ app, folder }) => {
  const { page } = app;
  const columns = '10 + range % 50 as flow, range % 7 - 1 as leak, range % 20 < 9 as running, 1400 + range as speed';
  await app.open(
    makeTsFile(
      folder,
      'pump',
      `select range * 1000 as time, 'root.site.pump' as device_name, ${columns} from range(200)`,
    ),
  );
  await app.node('flow').click({ button: 'right' });
  await app.choose('Chart only this');
  await expect(entries(app)).toHaveCount(1);

  async function drag(from, zone: string): Promise<void> {
    await from.hover();
    await page.mouse.down();
    await app.plot.hover({ force: true });
    const target = page.locator('.drop-zone', { hasText: zone }).first();
    await target.hover();
    await target.hover();
    await page.mouse.up();
  }
  await drag(app.node('speed'), 'Right axis');
  await expect(entries(app)).toContainText(['flow', /speedright axis.*max 1599/]);
  await drag(app.node('running'), 'This lane');
  await expect(entries(app)).toHaveCount(3);
  await drag(app.node('leak'), 'New lane');
  await expect(entries(app)).toContainText(['leak', 'flow', 'speed', 'running']);
  await drag(entries(app).last().locator('bdi'), 'New lane');
  await expect(entries(app)).toContainText(['running', 'leak', 'flow', 'speed']);
  await app.button('Back').click();
  await expect(entries(app)).toContainText(['leak', 'flow', 'speed', 'running']);

  await app.command('limit lines');
  await expect(app.dialog.getByLabel('Limit lines')).toBeFocused();
  await app.fill({ 'Limit lines': '47.25', 'Lower end': '0', 'Upper end': '50', 'Draw as': 'Step' });
  await app.fill({ Series: 'leak', Lane: 'A new lane below lane 2', Scale: 'Logarithmic', 'Lower end': '0' });
  await page.keyboard.press('Enter');
  await expect(app.dialog.getByRole('alert')).toContainText('must be above zero');
  await app.expectAccessible();
  await app.enter('');
  await expect(entries(app)).toContainText([
    /flowvalues beyond the axis are cut offlimit 47.25/,
    'speed',
    'running',
    /leaklogarithmic: values ≤ 0 are hidden/,
  ]);
  await app.button('Options of root.site.pump.leak').press('Enter');
  await app.choose('Points');
  await app.expectAccessible();

  const svg = await savedSvg(app, folder);
  for (const words of ['root.site.pump.speed', 'right axis', '>1500<', '>47.25<', 'values ≤ 0 are hidden', 'max 1599'])
    expect(svg).toContain(words);
  await app.command('copy chart picture');
  await expect(page.getByText('Copied the chart as a picture.')).toBeVisible();
  const copiedWidth = await app.inMain(async ({ clipboard, nativeImage }) => {
    if (clipboard.readImage) return clipboard.readImage().getSize().width;
    const png = await (await clipboard.read())[0].getType('image/png');
    return nativeImage.createFromBuffer(Buffer.from(await png.arrayBuffer())).getSize().width;
  });
  expect(copiedWidth).toBe(2 * (await app.plot.boundingBox())!.width);
});

test('shows today against yesterday, across a change of the clocks', async ({ app, folder }) => {
  // The values count the minutes from midnight on 28 March in Berlin, whose next day has 23 hours.
  const sql = `select ${Date.parse('2026-03-28T00:00+01:00')} + range * 60000 as time, 'root.a.d' as device_name, range as minute from range(47 * 60)`;
  await app.open(makeTsFile(folder, 'days', sql));
  await app.button('Time zone UTC').click();
  await app.enter('Europe/Berlin');
  await app.command('range lastday');
  await expect(range(app)).toHaveText('2026-03-29 00:00:00 – 2026-03-29 23:59:00');
  await app.command('day before');
  await expect(entries(app)).toContainText(['count 1,380 min 1440 max 2819', 'shifted +1 dcount 1,440 min 0 max 1439']);
  await pointAt(app, 0.6);
  const readout = app.page.getByRole('tooltip');
  await expect(readout).toHaveText(/^2026-03-29 (14:\d\d):00.000.*recorded 2026-03-28 \1:00.000/);
  await app.page.keyboard.down('Alt');
  await app.brush(0.3, 0.4);
  await app.page.keyboard.up('Alt');
  await expect(entries(app).filter({ hasText: /shifted (\+1 d )?\+2 h \d+ min/ })).toHaveCount(1);
  await app.menu('languageChinese');
  await expect(app.page.locator('.legend')).not.toContainText('shifted');
  await app.menu('languageEnglish');
  await app.command('reset arrangement');
  await expect(entries(app)).toHaveCount(1);
});

test('aligns two files of one test run, and keeps them in a workspace', async ({ app, folder }) => {
  const run = (name: string, time: string, scale: number): string =>
    makeTsFile(
      folder,
      name,
      `select ${time} as time, 'root.rig.d' as device_name, round(${scale} * sin(range / 30), 2) as torque from range(601)`,
    );
  const second = run('second', `${Date.parse('2026-03-05T10:00Z')}000000 + range * 1000000000`, 12);
  const first = run('first', `${Date.parse('2026-03-02T08:00Z')} + range * 1000`, 10);
  await app.open(second);
  await app.button('Time zone UTC').click();
  await app.enter('Asia/Tokyo');
  await app.open(first);
  await expect(range(app)).toHaveText('2026-03-02 08:00:00 – 2026-03-02 08:10:00');
  await app.command('another tab');
  await expect(app.dialog.getByRole('checkbox', { name: 'root.rig.d.torque' })).toBeChecked();
  await app.expectAccessible();
  await app.button('Add 1 to the chart').click();
  await expect(range(app)).toHaveText('2026-03-02 08:00:00 – 2026-03-05 10:10:00');
  await app.command('starts meet');
  await expect(range(app)).toHaveText('2026-03-02 08:00:00 – 2026-03-02 08:10:00');
  await expect(entries(app).last()).toContainText(/second\.tsfile.*shifted −3 d 2 hcount 601 min -12/);
  await pointAt(app, 0.45);
  await expect(app.page.getByRole('tooltip')).toHaveText(
    /^2026-03-02 08:(04:\d\d).*recorded 2026-03-05 19:\1\.0{9} Asia\/Tokyo/,
  );

  await app.command('shift by dragging');
  await app.brush(0.3, 0.4);
  await expect(range(app)).toHaveText(/ – 2026-03-02 08:11:0\d/);
  await app.button('Back').click();
  await expect(range(app)).toHaveText(/08:10:00$/);
  await app.plot.press('Shift+ArrowRight');
  await expect(range(app)).toHaveText(/08:10:01$/);
  await app.plot.press('Enter');
  await app.command('shift in time');
  await expect(app.dialog.getByLabel('Later by')).toHaveValue('-73h 59m 59s');
  await app.enter('5');
  await expect(app.dialog.getByRole('alert')).toContainText('Give each number a unit');
  await app.expectAccessible();
  await app.enter('-3d 2h +30s');
  await expect(range(app)).toHaveText(/08:10:30$/);
  expect(await savedSvg(app, folder)).toMatch(/second\.tsfile · root\.rig\.d\.torque[^]*shifted −3 d −1 h 59 min 30 s/);

  await app.page.getByRole('tab', { name: 'second.tsfile' }).press('Delete');
  const workspace = path.join(folder, 'runs.tidescope');
  await app.answerFileDialog(workspace);
  await app.command('save workspace');
  await expect.poll(() => readIfThere(workspace)).toContain('"./second.tsfile"');
  await app.menu('closeTab');
  await expect(app.page.getByRole('tab')).toHaveCount(0);
  await app.command('open workspace');
  await expect(range(app)).toHaveText(/08:10:30$/);
  rmSync(second);
  await app.menu('reload');
  await expect(app.page.getByRole('alert')).toContainText('Not drawn from second.tsfile');
  await expect(entries(app)).toHaveCount(1);
  await app.button('Take off the chart').click();
  await expect(app.page.getByRole('alert')).toHaveCount(0);
});

test('stays legible with 14 series', async ({ app, folder }) => {
  const { page } = app;
  const device = "'root.site.hall.pump_' || (range % 14) || '.motor'";
  const sql = `select (range // 14) * 60000 as time, ${device} as device_name, round(range % 14 * 2 + sin(range / 300), 2) as heat from range(14 * 300)`;
  await app.open(makeTsFile(folder, 'fleet', sql));
  await page.getByRole('searchbox').fill('heat');
  await app.button('Chart these').click();
  await expect(entries(app)).toHaveCount(14);
  const [plot, last] = [(await app.plot.boundingBox())!, (await entries(app).last().boundingBox())!];
  expect(last.y + last.height - plot.y).toBeLessThan(plot.height / 4);
  expect((await entries(app).last().locator('bdi').boundingBox())!.width).toBeLessThan(110);
  await expect(entries(app).locator('[stroke-dasharray]')).toHaveCount(6);

  await page.getByRole('radio', { name: 'Lanes' }).click();
  await expect(entries(app).last()).not.toBeInViewport();
  await expect(page.locator('.time-axis').getByText('02:00')).toBeInViewport({ ratio: 1 });
  await app.expectAccessible();
});
