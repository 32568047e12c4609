// Errors and notices in the window: its own words and language, dates for times, and buttons that apply a remedy.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Double, PASSWORD } from '../test/dolphindb/double';
import { expect, makeTsFile, project, SAMPLE, test, tidescope, tsfile } from './support/app';

function write(folder, name, content) {
  writeFileSync(path.join(folder, name), content);
  return path.join(folder, name);
}

test('offers both readings of a doubtful date, and applies the one chosen', async ({ app, folder }, info) => {
  await app.open(write(folder, 'dates.csv', 'time,flow\n01/02/2024 08:00,1\n01/03/2024 08:00,2\n'));
  await expect(app.dialog.getByRole('alert')).toContainText(
    'could have the day or the month first; choose the date order.',
  );
  await expect(app.button('Read month first')).toBeVisible();
  await app.page.screenshot({ path: info.outputPath('dialog.png') });
  await app.button('Read day first').click();
  await expect(app.dialog.getByRole('alert')).toHaveCount(0);
  await app.button('Open', app.dialog).click();
  await expect(app.cells(1).first()).toContainText('2024-03-01 08:00');
});

test('lets a notice of a guessed encoding choose another', async ({ app, folder }, info) => {
  await app.open(write(folder, 'names.csv', Buffer.from('time,\xc1\xf7\xc1\xbf\n1,2\n', 'latin1')));
  await app.button('Open', app.dialog).click();
  await expect(app.header('流量')).toBeVisible();
  await app.button('Choose the encoding…').click();
  await app.page.screenshot({ path: info.outputPath('notice.png') });
  await app.choose('windows-1252');
  await expect(app.header('Á÷Á¿')).toBeVisible();
});

test('says in Chinese why a tab failed, and mends it with a button', async ({ launch, folder }, info) => {
  const file = write(folder, 'dates.jsonl', '{"time":"01/02/2024","flow":1}\n{"time":"01/03/2024","flow":2}\n');
  const app = await launch([file], { LANGUAGE: 'zh_CN' });
  await expect(app.page.getByRole('alert')).toHaveText(
    /^dates.jsonl 第 \d 行的 time 列："01\/0\d\/2024" 可能是日在前，也可能是月在前，请选择日期顺序。$/,
  );
  await app.page.screenshot({ path: info.outputPath('chinese.png') });
  await app.button('按月在前读取').click();
  await expect(app.cells(1).first()).toContainText('2024-01-03');
});

test("gives the times of lost points as dates on the tab's clock, in either language", async ({
  launch,
  folder,
}, info) => {
  const sql = 'select 1704067200000 + range * 1000 as time, hash(range) % 1000 / 7 as "root.d.s" from range(600)';
  const file = makeTsFile(folder, 'damaged', sql);
  writeFileSync(file, readFileSync(file).fill(0xff, 100, 400));
  const app = await launch([file], { TZ: 'Asia/Shanghai' });
  const notice = app.page.locator('.notices').getByRole('alert');
  await expect(notice).toContainText('its points from 2024-01-01 08:00:00 to 2024-01-01 08:09:59 were skipped.');
  await app.menu('languageChinese');
  await expect(notice).toContainText('已跳过其中从 2024-01-01 08:00:00 到 2024-01-01 08:09:59 的数据点。');
  await app.page.screenshot({ path: info.outputPath('loss.png') });
});

test('clears a time range that is backwards', async ({ app }) => {
  await app.open(tsfile('v4-2.4.0-example'));
  await app.expectRows(6);
  for (const [label, time] of Object.entries({ To: '1970-01-01', From: '1970-01-02' })) {
    await app.page.getByRole('textbox', { name: label, exact: true }).fill(time);
    await app.page.keyboard.press('Enter');
  }
  const alert = app.page.getByRole('alert').filter({ hasText: 'backwards' });
  await expect(alert).toContainText('1970-01-02 00:00:00 is after 1970-01-01 23:59:59.999.');
  await app.page.getByText('Clear the time range').click();
  await expect(alert).toHaveCount(0);
  await app.expectRows(6);
});

for (const [label, text] of [
  ['Use a decimal comma', '2.25'],
  ['Use a decimal point', '2250'],
])
  test(`settles a doubtful decimal mark with "${label}"`, async ({ app, folder }) => {
    await app.open(write(folder, 'marks.csv', 'time\tflow\n1\t1,500\n2\t2,250\n'));
    await app.button(label).click();
    await app.button('Open', app.dialog).click();
    await expect(app.cells(1).last()).toHaveText(text);
  });

test('opens the export form again for a target that was refused', async ({ app, folder }) => {
  const source = makeTsFile(folder, 'source', 'select 1 as time, 2 as "root.d.s"');
  await app.open(source);
  await app.expectRows(1);
  const card = await app.startExport(source);
  await expect(card).toContainText('it is the source; choose another name');
  await app.button('Change the export…', card).click();
  await expect(app.dialog.getByLabel('Target', { exact: true })).toHaveValue(source);
});

test('lets the connection of a server that cannot be reached be corrected', async ({ app }) => {
  const [gone, running] = [await Double.start(), await Double.start()];
  const wrongPort = gone.port;
  await gone.stop();
  try {
    await app.open(`dolphindb://admin@127.0.0.1:${wrongPort}`);
    await expect(app.page.getByRole('alert')).toContainText('nothing listens there');
    await app.button('Edit the connection…').click();
    await app.fill({ Port: running.port, Password: PASSWORD });
    await app.button('Connect', app.dialog).click();
    await expect(app.page.getByRole('treeitem').first()).toBeVisible();
    await expect(app.page.getByRole('tab')).toContainText(`127.0.0.1:${running.port}`);
  } finally {
    await running.stop();
  }
});

for (const [label, text] of [
  ['Read as plain CSV', 'a\\,b'],
  ['Read as IoTDB’s CSV', 'a,b'],
])
  test(`settles a doubtful backslash with "${label}"`, async ({ app, folder }) => {
    await app.open(write(folder, 'notes.csv', 'Time,flow,note\n1,2,"a\\,b"\n'));
    await app.button(label, app.dialog).click();
    await expect(app.dialog.getByRole('alert')).toHaveCount(0);
    await app.button('Open', app.dialog).click();
    await expect(app.cells(0).last()).toHaveText(text);
  });

test('asks which zone an abbreviation means', async ({ app, folder }) => {
  await app.open(write(folder, 'zones.jsonl', '{"time":"2024-01-01 08:00:00 CST","flow":1}\n'));
  await expect(app.page.getByRole('alert')).toContainText('is the name of several zones');
  await app.button('Choose the time zone…').click();
  await app.enter('Asia/Shanghai');
  await expect(app.cells(0).first()).toContainText('2024-01-01 08:00:00');
  await app.sql('select time::varchar as raw from tsfile_table');
  await expect(app.cells(0)).toHaveText([String(Date.parse('2024-01-01T00:00Z'))]);
});

test('offers the tables when their name is not enough', async ({ app }) => {
  await app.open(project('test/fixtures/tsfile-cases/two-databases'));
  await app.button('Choose a table…').first().click();
  await app.choose('south.meter');
  await app.expectRows(2);
  await expect(app.cells(0)).toHaveText([/./, 'm1', '100']);
});

test('reloads a file that was replaced while it was open', async ({ app, folder }) => {
  const file = path.join(folder, 'meters.tsfile');
  const sql = 'select range as time, hash(range) / 7 as flow from range(100000)';
  tidescope('convert', SAMPLE, file, '--sql', sql, '--model', 'table');
  await app.open(file);
  // Queries run in a process of their own, which opens the file at the first one.
  await app.sql('select * from tsfile_table limit 2');
  await app.expectRows(2);
  copyFileSync(tsfile('v4-2.4.0-example'), file);
  await app.sql('select * from tsfile_table');
  const alert = app.page.getByRole('alert').filter({ hasText: 'has changed since it was opened' });
  await expect(alert.last()).toBeVisible();
  await app.button('Reload', app.page.locator('.placeholder.failed')).click();
  await app.expectRows(6);
});

test('goes back to the tree when the chosen table is gone', async ({ app, folder }) => {
  const file = path.join(folder, 'changing.tsfile');
  copyFileSync(tsfile('v4-2.4.0-tables'), file);
  await app.open(file);
  await app.page.getByRole('combobox', { name: 'Table', exact: true }).selectOption('weather');
  copyFileSync(tsfile('v4-2.4.0-example'), file);
  await app.button('Reload', app.page.locator('.source-card')).click();
  await expect(app.page.getByRole('alert').first()).toContainText('There is no table "weather"');
  await app.button('Tree model').first().click();
  await app.expectRows(6);
});

test('opens the import settings from a notice', async ({ app, folder }) => {
  await app.open(write(folder, 'bare.csv', '2024-01-01 08:00,1\n2024-01-01 09:00,2\n'));
  await app.button('Open', app.dialog).click();
  const notices = app.page.locator('.notices');
  await expect(notices).toContainText('has no header');
  await app.button('Import settings…', notices).click();
  await expect(app.dialog.getByLabel('Separator', { exact: true })).toBeVisible();
});

test('asks again for a password after its dialog was closed', async ({ app }) => {
  const double = await Double.start();
  try {
    await app.open(`dolphindb://admin@127.0.0.1:${double.port}`);
    await expect(app.dialog).toContainText('refused the login of admin');
    await app.page.keyboard.press('Escape');
    await expect(app.page.getByRole('dialog')).toHaveCount(0);
    await app.button('Enter the password…').click();
    await app.enter(PASSWORD);
    await expect(app.page.getByRole('treeitem').first()).toBeVisible();
  } finally {
    await double.stop();
  }
});
