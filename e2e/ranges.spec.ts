import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Double, PASSWORD } from '../test/dolphindb/double';
import { expect, makeTsFile, SAMPLE, test, tidescope } from './support/app';

const bound = (app, name) => app.page.getByRole('textbox', { name, exact: true });

async function expectBounds(app, from, to) {
  await expect(bound(app, 'From')).toHaveValue(from);
  await expect(bound(app, 'To')).toHaveValue(to);
}

async function openCsv(app, file, text, choices = {}) {
  writeFileSync(file, text);
  await app.open(file);
  await app.fill(choices);
  await app.button('Open', app.dialog).click();
}

test('takes a whole day, a preset or days of the calendar, and steps over a change of the clocks', async ({ app }) => {
  const { page } = app;
  await app.open(SAMPLE);
  await app.typeBound('From', '2026-03-03');
  await app.typeBound('To', '2026-03-03');
  await app.expectRows(1440);
  await expectBounds(app, '2026-03-03 00:00:00', '2026-03-03 23:59:59.999');
  const printed = tidescope('query', SAMPLE, '--from', '2026-03-03', '--to', '2026-03-03', '--format', 'jsonl');
  expect(printed.trimEnd().split('\n')).toHaveLength(1);

  await app.button('Choose a time range…').click();
  await app.expectAccessible();
  await app.button('The data’s last day').click();
  await expect(app.cells(0).first()).toHaveText('2026-03-08 00:00:00.000');
  await expectBounds(app, 'lastday', 'lastday');

  await page.keyboard.press('ControlOrMeta+Shift+G');
  await app.button('2026-03-08').press('ArrowLeft');
  for (const key of ['Enter', 'ArrowLeft', 'ArrowLeft', 'Enter']) await page.keyboard.press(key);
  await expect(app.dialog.getByRole('button', { pressed: true, name: /^2026/ })).toHaveText(['5', '6', '7']);
  await app.button('Apply').click();
  await app.expectRows(3 * 1440);

  // The clocks of New York go forward on 2026-03-08, so that the day ends at 04:00 in UTC.
  await app.button('Time zone UTC').click();
  await app.enter('America/New_York');
  await expect(app.button('Time zone America/New_York')).toBeVisible();
  await app.typeBound('From', '2026-03-07');
  await app.typeBound('To', '2026-03-07');
  await app.expectRows(1440);
  await app.button('Step the range forward').click();
  await expectBounds(app, '2026-03-08 00:00:00', '2026-03-08 23:59:59.999');
  await page.keyboard.press('Alt+PageDown');
  await expectBounds(app, '2026-03-09 00:00:00', '2026-03-09 23:59:59.999');
  await app.command('range data last hour');
  await app.expectRows(61);
  await page.keyboard.press('Alt+PageUp');
  await expectBounds(app, '2026-03-08 17:59:00', '2026-03-08 18:59:00');
});

test('a relative range stays relative through Reload and a restart', async ({ launch, folder }) => {
  const hourly = `select ${Date.now()} - 1800000 - range * 3600000 as time, 'root.a.d' as device_name, range as v from range(10)`;
  let app = await launch([makeTsFile(folder, 'recent', hourly)]);
  await app.typeBound('From', 'now-6h');
  await app.expectRows(6);
  const meaning = (await bound(app, 'From').getAttribute('title'))!;
  await app.menu('reload');
  await expect(bound(app, 'From')).not.toHaveAttribute('title', meaning);
  await app.electron.close();

  // The stored times are made to look as if the window had been closed long ago.
  const file = path.join(app.profile, 'settings.json');
  const settings = JSON.parse(readFileSync(file, 'utf8'));
  expect(settings.tabs[0]).toMatchObject({
    relativeRange: { from: 'now-6h' },
    selection: { from: expect.stringMatching(/^\d+$/) },
  });
  settings.tabs[0].selection.from = '0';
  writeFileSync(file, JSON.stringify(settings));
  app = await launch();
  await app.expectRows(6);
  await expectBounds(app, 'now-6h', '');
  await app.command('range last hour');
  await app.expectRows(1);
});

test('the toolbar’s zone moves no instant of a CSV, and its import zone does', async ({ app, folder }) => {
  const text = 'time,v\n2024-05-01 08:00:00,1\n2024-05-01 09:00:00,2\n';
  await openCsv(app, path.join(folder, 'local.csv'), text, { 'Time zone': 'Asia/Shanghai' });
  await app.header('time').click();
  await app.choose('Filter…');
  await app.enter('2024-05-01 09:00');
  await app.expectRows(1);
  await app.button('Time zone Asia/Shanghai').click();
  await app.enter('UTC');
  await expect(app.cells(0)).toHaveText(['2024-05-01 01:00:00.000', '2']);
  await app.expectRows(1);
  const target = path.join(folder, 'out.csv');
  await app.exportTo(target, { Dialect: 'Plain (RFC 4180)' });
  expect(readFileSync(target, 'utf8').trim().split(/\r?\n/)).toEqual(['time,v', '2024-05-01 01:00:00.000,2']);

  await app.button('Import settings…').click();
  await expect(app.dialog.getByRole('cell', { name: '2024-05-01 08:00:00.000' })).toBeVisible();
  await app.fill({ 'Time zone': '+02:00' });
  await app.button('Open', app.dialog).click();
  await expect(app.cells(0)).toHaveText(['2024-05-01 06:00:00.000', '1']);
});

test('durations have presets of their own', async ({ app, folder }) => {
  const rows = Array.from({ length: 9 }, (_, row) => `${(row * 0.25 - 0.5).toFixed(3)},${row}\n`);
  await openCsv(app, path.join(folder, 'scope.csv'), `time,volts\n${rows.join('')}`);
  await app.expectRows(9);
  await app.button('Choose a time range…').click();
  await expect(app.button('Today')).toHaveCount(0);
  await app.button('Last 1 s').click();
  await app.expectRows(5);
  await app.button('Step the range back').click();
  await expectBounds(app, '-00:00:00.500', '00:00:00.500');
});

test('times without a zone stay as stored, and their own zone says when now is', async ({ app }) => {
  const double = await Double.start();
  try {
    await app.fillConnection('DolphinDB', { Host: '127.0.0.1', Port: double.port, Password: PASSWORD });
    await app.button('Connect', app.dialog).click();
    await app.page.getByRole('searchbox').fill('range');
    await app.button('Only these').click();
    await app.expectRows(120);
    await app.button('Time and device columns').click();
    await app.fill({ 'Zone in which the times were written': '+08:00' });
    await app.button('Apply').click();
    await app.button('Time zone +08:00').click();
    await app.enter('-05:00');
    await expect(app.button('Time zone -05:00')).toBeVisible();
    await app.typeBound('To', '2012-12-12');
    await app.expectRows(30);
    await expect(app.cells(1).first()).toHaveText('2012-12-12 00:48:00.000');
    await app.typeBound('To', 'now');
    await app.expectRows(120);
    const wall = (await bound(app, 'To').getAttribute('title'))!.replace('To: ', '');
    expect(Math.round((Date.parse(`${wall}Z`) - Date.now()) / 3_600_000)).toBe(8);
  } finally {
    await double.stop();
  }
});
