// Text files as loggers write them: the import dialog, durations, units, and the choices that are kept.
import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, project, SAMPLE, test } from './support/app';

const layout = (name) => project('test/fixtures/layouts', name);
const stamp = (second) => new Date(Date.UTC(2024, 4, 1, 0, 0, second)).toISOString().slice(0, 19).replace('T', ' ');

function writeLines(folder, name, lines) {
  const file = path.join(folder, name);
  writeFileSync(file, `${lines.join('\n')}\n`);
  return file;
}

const previewRow = (app, row) =>
  app.dialog
    .getByRole('row')
    .nth(row + 1)
    .getByRole('cell');
const accept = (app) => app.button('Open', app.dialog).click();
const legend = (app) => app.page.getByRole('list', { name: 'Charted series' });

/** The texts of the chart as it is saved, since those of a canvas cannot be read. */
async function chartTexts(app, folder) {
  const file = path.join(folder, 'chart.svg');
  await app.answerFileDialog(file);
  await app.button('Save the chart').click();
  await app.choose('Save as SVG…');
  await expect(() => expect(readFileSync(file, 'utf8')).toContain('</svg>')).toPass();
  return [...readFileSync(file, 'utf8').matchAll(/>([^<]+)<\/text>/g)].map(([, text]) => text);
}

test('elapsed times are durations everywhere, also after a query', async ({ app, folder }) => {
  const rows = Array.from({ length: 9 }, (_, row) => `${(row * 0.25 - 0.5).toFixed(3)},${row}`);
  await app.open(writeLines(folder, 'scope.csv', ['time,volts', ...rows]));
  await expect(previewRow(app, 0)).toHaveText(['-00:00:00.500', '0']);
  await expect(app.dialog.getByLabel('Time zone')).toHaveCount(0);
  await accept(app);
  await expect(app.cells(0)).toHaveText(['-00:00:00.500', '0']);
  await expect(app.page.getByRole('button', { name: /^Time zone/ })).toHaveCount(0);
  await expect(app.page.getByRole('complementary', { name: 'Source' })).toContainText('times as durations');
  await expect(app.page.getByRole('treeitem', { name: /volts/ })).toHaveAttribute(
    'title',
    /-00:00:00.500 – 00:00:01.500/,
  );
  await expect(legend(app)).toContainText('volts');
  expect(await chartTexts(app, folder)).toEqual(expect.arrayContaining(['-00:00:00.5', '00:00:00.0', '00:00:01.5']));
  await app.plot.hover();
  await expect(app.page.getByRole('tooltip')).toContainText('00:00:00.500');

  const from = app.page.getByRole('textbox', { name: 'From' });
  await expect(from).toHaveAttribute('placeholder', '-00:00:00.500');
  await from.fill('soon');
  await from.press('Enter');
  await expect(app.page.getByRole('alert')).toContainText('a duration like');
  await from.fill('-0:00:00.25');
  await from.press('Enter');
  await app.expectRows(8);
  await expect(from).toHaveValue('-00:00:00.250');

  await app.sql('select time, volts * 2 as twice from tsfile_table where time <= 1000');
  await expect(app.cells(0)).toHaveText(['-00:00:00.250', '2']);
  await app.expectRows(6);
  await expect(app.page.getByRole('status', { name: 'Charted range' })).toHaveText('-00:00:00.250 – 00:00:01');
  await app.header('time').click();
  await app.choose('Filter…');
  await expect(app.dialog.getByLabel('Value')).toHaveAttribute('placeholder', '00:01:30.5');
  await app.enter('00:00:00.75');
  await app.expectRows(2);
  await expect(app.cells(0)).toHaveText(['00:00:00.750', '10']);
});

test('units show in the preview, in every form and on the chart', async ({ app, folder }) => {
  const rows = [0, 1, 2].map((row) => `${stamp(row)},${20.5 + row},${50 + row}`);
  await app.open(writeLines(folder, 'mast.csv', ['Time,air,wet', 'TS,°C,%', ...rows]));
  await expect(app.dialog.getByRole('columnheader').nth(1)).toContainText('air °C');
  await accept(app);
  await expect(app.header('air (°C)')).toContainText('air °C');
  await app.form('Narrow');
  await expect(app.header('device_name')).toBeVisible();
  await expect(app.header('wet (%)')).toBeVisible();
  await app.form('Wide');
  await expect(app.header('root.mast.air (°C)')).toBeVisible();
  await expect(legend(app)).toContainText(/air°C.*wet%/);
  expect(await chartTexts(app, folder)).toEqual(expect.arrayContaining(['°C', '%', 'root.mast.air (°C)']));
  await app.plot.hover();
  await expect(app.page.getByRole('tooltip')).toContainText('21.5 °C');
  await app.expectAccessible();
});

test('one bad cell is named in the preview and the tab, and can be treated as empty', async ({ app, folder }) => {
  const rows = Array.from({ length: 6000 }, (_, row) => `${stamp(row)},${row === 5990 ? 'Bad Input' : row + 0.5}`);
  await app.open(writeLines(folder, 'flow.csv', ['Time,flow', ...rows]));
  await expect(app.dialog.getByRole('alert')).toContainText('"Bad Input" is unlike the other cells');
  await expect(app.button('Treat such cells as empty', app.dialog)).toBeVisible();
  await app.expectAccessible();
  await accept(app);
  await expect(app.header('flow')).toContainText('TEXT');
  await app.button('Treat such cells as empty').click();
  await expect(app.header('flow')).toContainText('DOUBLE');
  await expect(app.page.getByRole('alert')).toHaveText([/^1 cell of flow .* from line 5992: "Bad Input"/]);
  await expect(legend(app)).toContainText('5,999');

  await app.button('Import settings…').click();
  await expect(app.dialog.getByRole('alert')).toContainText('1 cell of flow');
  await app.fill({ 'Cells unlike their column': 'Make the column text' });
  await accept(app);
  await expect(app.header('flow')).toContainText('TEXT');
});

test('the preview shows the first rows at once, and then the types of the whole file', async ({ app, folder }) => {
  const rows = Array.from({ length: 400_000 }, (_, row) => `${1714521600000 + row},${row}`);
  await app.open(writeLines(folder, 'late.csv', ['Time,n', ...rows, '1714529000000,Bad Input', '1714529000001,1']));
  const checking = app.dialog.getByText('Checking the rest of the file…');
  await app.page.waitForFunction(() => {
    const dialog = document.querySelector('[role=dialog]');
    const isUsable = dialog.querySelector('.primary:enabled') && dialog.querySelector('th select')?.value === 'INT64';
    return isUsable && dialog.textContent.includes('Checking the rest');
  });
  await expect(checking).toBeHidden();
  await expect(app.dialog.getByLabel('Type of n')).toHaveValue('TEXT');
  await app.button('Treat such cells as empty', app.dialog).click();
  await expect(app.dialog.getByRole('alert')).toContainText('1 cell of n');
  await expect(app.dialog.getByLabel('Type of n')).toHaveValue('INT64');
});

test('seconds can be chosen for a flat file, and for nothing else', async ({ app }) => {
  const unit = app.page.getByRole('group', { name: 'Time' }).getByRole('combobox');
  await app.open(layout('epoch-seconds.csv'));
  await app.fill({ 'Time unit': 's' });
  await expect(previewRow(app, 0).first()).toHaveText(/^2024-01-01/);
  await accept(app);
  await expect(unit).toHaveValue('s');
  await unit.selectOption('ms');
  await expect(app.cells(0).first()).toHaveText(/^1970-01-20/);
  await unit.selectOption('s');
  await expect(app.cells(0).first()).toHaveText(/^2024-01-01/);

  await app.button('Import settings…').click();
  await app.fill({ 'Time unit': 'Automatic' });
  await accept(app);
  await app.button('Choose the time unit…').click();
  await app.choose('s');
  await expect(app.cells(0).first()).toHaveText(/^2024-01-01/);

  await app.open(SAMPLE);
  await expect(unit.getByRole('option')).toHaveText([/^ms/, 'µs', 'ns']);
});

test('aligned columns and a missing header are put in words, and a header can be denied', async ({ app, folder }) => {
  await app.open(writeLines(folder, 'aligned.txt', ['1714521600000   1.5   7', '1714521601000  12.5   8']));
  await expect(app.dialog.getByLabel('Separator')).toContainText('Spaces (detected)');
  await expect(app.dialog.getByLabel('Header on line')).toHaveAttribute('placeholder', 'No header (detected)');
  await app.button('Cancel', app.dialog).click();
  await app.open(writeLines(folder, 'words.csv', ['a,b', 'c,d']));
  await app.fill({ 'Header on line': 0 });
  await expect(previewRow(app, 0)).toHaveText(['a', 'b']);
});

const PATTERN = "%Y-%j %Hh%M'";
const writeShift = (folder, name, day, header = 'stamp;load $') =>
  writeLines(folder, name, [header, `2024-${day} 10h00';1,5`, `2024-${day} 10h30';Bad`, `2024-${day} 11h00';3`]);

async function chooseForShift(app) {
  await expect(app.dialog.getByLabel('Time column')).toContainText('stamp');
  await app.fill({ 'Time pattern': PATTERN, 'Time column': 'stamp', 'Time zone': '-05:00' });
  await app.fill({ 'Cells unlike their column': 'Treat as empty' });
  await expect(previewRow(app, 1)).toHaveText([/ 10:30:00/, 'null']);
}

test('the choices serve the next file with that header, after a restart too, until dropped', async ({
  launch,
  folder,
}) => {
  const first = await launch();
  await first.open(writeShift(folder, 'monday.csv', 120));
  await chooseForShift(first);
  await accept(first);
  await first.expectRows(3);
  await first.open(writeShift(folder, 'other.csv', 121, 'stamp;speed'));
  await expect(previewRow(first, 0).first()).toHaveText("2024-121 10h00'");
  await first.electron.close();

  const app = await launch();
  const next = writeShift(folder, 'tuesday.csv', 121);
  await app.open(next);
  await expect(app.dialog).toContainText('The choices for monday.csv are used again');
  await expect(previewRow(app, 0)).toHaveText(['2024-04-30 10:00:00.000', '1.5']);
  await app.button('Drop these choices').click();
  await expect(previewRow(app, 0).first()).toHaveText("2024-121 10h00'");
  await app.button('Cancel', app.dialog).click();
  await app.open(next);
  await expect(previewRow(app, 0).first()).toHaveText("2024-121 10h00'");
  await expect(app.dialog).not.toContainText('used again');
});

test('the copied command prints the rows of the tab', async ({ app, folder }) => {
  await app.open(writeShift(folder, "Ann's $shift & more.csv", 120));
  await chooseForShift(app);
  await app.dialog.getByLabel('Type of load $').selectOption('FLOAT');
  await app.button('Copy as a command').click();
  await expect(app.dialog).toContainText('Copied');
  const command = await app.clipboard();
  await accept(app);
  await app.expectRows(3);
  await expect(app.cells(2)).toHaveText(['2024-04-29 11:00:00.000', '3']);
  const shown = await Promise.all([0, 1, 2].map((row) => app.cells(row).allTextContents()));

  const [shell, ...args] =
    process.platform === 'win32'
      ? ['pwsh', '-Command', `function tidescope { & $env:NODE $env:CLI @args }; ${command}`]
      : ['sh', '-c', `tidescope() { "$NODE" "$CLI" "$@"; }; ${command}`];
  const env = { ...process.env, NODE: process.execPath, CLI: project('dist/cli.js') };
  const printed = execFileSync(shell, args, { env, encoding: 'utf8', stdio: 'pipe' });
  const rows = [...printed.matchAll(/(2024\S+ \S+)[ |]*([\d.]*)/g)].map(([, time, load]) => [time, load || 'null']);
  expect(rows).toEqual(shown);
});

test('a choice made in the tab of a workbook serves the next workbook', async ({ app, folder }) => {
  await app.open(layout('workbook.xlsx'));
  await accept(app);
  await app.button('Import settings…').click();
  await app.fill({ 'Time zone': 'Asia/Tokyo' });
  await accept(app);
  await expect(app.button('Time zone Asia/Tokyo')).toBeVisible();
  const next = path.join(folder, 'next.xlsx');
  copyFileSync(layout('workbook.xlsx'), next);
  await app.open(next);
  await expect(app.dialog).toContainText('The choices for workbook.xlsx are used again');
  await expect(app.dialog.getByLabel('Time zone')).toHaveValue('Asia/Tokyo');
});
