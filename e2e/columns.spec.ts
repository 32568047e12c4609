import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, makeTsFile, test } from './support/app';

const TIME = /^1970/;
const nameOf = (measurement) => (measurement === 'time' ? 'time' : `root.a.m.${measurement}`);

/** Three rows of the measurements a to d, whose first values are 10, 20, 30 and 40. */
function makeFile(folder) {
  const values = [...'abcd'].map((name, at) => `range + ${10 * (at + 1)} as ${name}`);
  return makeTsFile(folder, 'four', `select range as time, 'root.a.m' as device_name, ${values} from range(3)`);
}

async function chooseFor(app, measurement, item) {
  await app.header(nameOf(measurement)).click();
  await app.choose(item);
  await expect(app.grid).toBeFocused();
}

async function startDrag(app, locator, byPx) {
  const { x, y, width, height } = await locator.boundingBox();
  await app.page.mouse.move(x + width / 2, y + height / 2);
  await app.page.mouse.down();
  await app.page.mouse.move(x + width / 2 + byPx, y + height / 2, { steps: 4 });
}

const widthOf = async (app, measurement) => (await app.header(nameOf(measurement)).boundingBox()).width;
const focusedCell = async (app) => app.page.locator(`[id="${await app.grid.getAttribute('aria-activedescendant')}"]`);

test('moves, hides and pins columns with the pointer, and copies what is shown', async ({ app, folder }) => {
  await app.open(makeFile(folder));
  await expect(app.cells(0)).toHaveText([TIME, '10', '20', '30', '40']);
  await startDrag(app, app.header(nameOf('a')), 240);
  await expect(app.header(nameOf('c'))).toHaveClass(/drop-after/);
  await app.page.mouse.up();
  await expect(app.cells(0)).toHaveText([TIME, '20', '30', '10', '40']);
  await expect(app.page.getByRole('menu')).toHaveCount(0);

  await chooseFor(app, 'c', 'Hide column');
  await chooseFor(app, 'd', 'Pin column');
  await expect(app.cells(0)).toHaveText([TIME, '40', '20', '10']);
  await expect(app.grid).toHaveAttribute('aria-colcount', '4');
  await expect(app.header(nameOf('a'))).toHaveAttribute('aria-colindex', '4');

  await app.cells(0).nth(1).click();
  await app
    .cells(1)
    .nth(3)
    .click({ modifiers: ['Shift'] });
  await app.page.keyboard.press('ControlOrMeta+Shift+C');
  await expect.poll(app.clipboard).toBe('root.a.m.d\troot.a.m.b\troot.a.m.a\n40\t20\t10\n41\t21\t11');

  await app.button('Export').click();
  await expect(app.dialog).toContainText('hidden columns included');
  await app.button('Cancel', app.dialog).click();

  await chooseFor(app, 'a', 'Sort descending');
  await expect(app.cells(0)).toHaveText([TIME, '42', '22', '12']);
  await expect(app.header(nameOf('a'))).toHaveAttribute('aria-sort', 'descending');
  await app.cells(1).nth(1).click({ button: 'right' });
  await app.choose('Keep rows with this value');
  await app.expectRows(1);
  await expect(app.cells(0)).toHaveText([TIME, '41', '21', '11']);

  await app.button('1 hidden column').click();
  await app.choose('Show root.a.m.c');
  await expect(app.cells(0)).toHaveText([TIME, '41', '21', '31', '11']);
  await chooseFor(app, 'a', 'Reset columns');
  await expect(app.cells(0)).toHaveText([TIME, '11', '21', '31', '41']);
});

test('does the same from the keyboard, where the focus stays with its column', async ({ app, folder }) => {
  await app.open(makeFile(folder));
  await app.cells(0).nth(1).click();
  const steps = [
    ['Alt+ArrowLeft', [TIME, '10', '20', '30', '40'], '10'],
    ['Alt+ArrowRight', [TIME, '20', '10', '30', '40'], '10'],
    ['Alt+ArrowRight', [TIME, '20', '30', '10', '40'], '10'],
    ['p', [TIME, '10', '20', '30', '40'], '10'],
    ['Alt+ArrowLeft', ['10', TIME, '20', '30', '40'], '10'],
    ['p', [TIME, '20', '30', '10', '40'], '10'],
    ['h', [TIME, '20', '30', '40'], '40'],
    ['h', [TIME, '20', '30'], '30'],
    ['h', [TIME, '20'], '20'],
    ['h', [TIME], TIME],
    ['h', [TIME], TIME],
    ['Shift+H', [TIME, '20', '30', '10', '40'], TIME],
  ];
  for (const [key, cells, focused] of steps) {
    await app.page.keyboard.press(key);
    await expect(app.cells(0)).toHaveText(cells);
    await expect(await focusedCell(app)).toHaveText(focused);
  }
  const before = await widthOf(app, 'time');
  await app.page.keyboard.press('+');
  await expect.poll(() => widthOf(app, 'time')).toBe(before + 16);
});

test('keeps the arrangement through another form, another selection and a restart', async ({ launch, folder }) => {
  const first = await launch([makeFile(folder)]);
  await chooseFor(first, 'b', 'Move left');
  await chooseFor(first, 'c', 'Hide column');
  await chooseFor(first, 'd', 'Pin column');
  await chooseFor(first, 'time', 'Unpin column');
  const widthPx = (await widthOf(first, 'a')) + 60;
  await startDrag(first, first.header(nameOf('a')).locator('.resizer'), 60);
  await first.page.mouse.up();
  await expect.poll(() => widthOf(first, 'a')).toBe(widthPx);

  await first.form('Narrow');
  await expect(first.cells(0)).toHaveText([TIME, 'root.a.m', '10', '20', '30', '40']);
  await first.form('Wide');
  await first.tick('d');
  await expect(first.cells(0)).toHaveText([TIME, '20', '10']);
  await first.tick('d');
  await expect(first.cells(0)).toHaveText(['40', TIME, '20', '10']);
  await first.electron.close();

  const second = await launch();
  await expect(second.cells(0)).toHaveText(['40', TIME, '20', '10']);
  expect(await widthOf(second, 'a')).toBe(widthPx);
  for (const [theme, language, hidden] of [
    ['themeLight', 'languageEnglish', '1 hidden column'],
    ['themeDark', 'languageChinese', '已隐藏 1 列'],
  ]) {
    await second.menu(theme);
    await second.menu(language);
    await expect(second.button(hidden)).toBeVisible();
    await second.expectAccessible();
  }
});

test('a pinned column stays in sight, and a dragged header scrolls the grid', async ({ app, folder }) => {
  const values = Array.from({ length: 30 }, (_, at) => `${at} as s${10 + at}`);
  await app.open(makeTsFile(folder, 'thirty', `select 5 as time, 'root.a.m' as device_name, ${values}`));
  await chooseFor(app, 's11', 'Pin column');
  await startDrag(app, app.header(nameOf('s10')), 640);
  await expect(app.header(nameOf('s39'))).toHaveClass(/drop-after/);
  await app.page.mouse.up();
  await expect(app.header(nameOf('s10'))).toHaveAttribute('aria-colindex', '31');
  await expect(app.cells(0).last()).toHaveText('0');
  await expect(app.header(nameOf('s11'))).toBeInViewport({ ratio: 0.95 });
  await app.cells(0).nth(1).click();
  await expect(await focusedCell(app)).toHaveText('1');
});

test('keeps its place and focus when the whole of a file replaces its first rows', async ({ app, folder }) => {
  const file = path.join(folder, 'long.csv');
  const lines = Array.from({ length: 200_000 }, (_, row) => `${1_700_000_000_000 + row},${row},${-row}`);
  writeFileSync(file, ['time,up,down', ...lines].join('\n'));
  // The request to read the whole file is held back until the grid has been moved.
  await app.page.evaluate(() => {
    const { postMessage } = MessagePort.prototype;
    MessagePort.prototype.postMessage = function (message) {
      if (!message?.request?.whole) return postMessage.call(this, message);
      MessagePort.prototype.postMessage = postMessage;
      window.readWholeFile = () => postMessage.call(this, message);
    };
  });
  await app.open(file);
  await app.button('Open', app.dialog).click();
  await app.cells(1).nth(1).click();
  await app.page.keyboard.press('Alt+ArrowRight');
  await app.grid.evaluate((grid) => (grid.scrollTop = 24 * 300 + 7));
  await app.cells(302).nth(2).click();
  await expect(await focusedCell(app)).toHaveText('302');
  await expect(app.grid).toHaveAttribute('aria-rowcount', '-1');

  await app.page.evaluate(() => window.readWholeFile());
  await app.expectRows(lines.length);
  await expect(app.cells(302)).toHaveText([/302$/, '-302', '302']);
  await expect(await focusedCell(app)).toHaveText('302');
  await expect(app.grid).toBeFocused();
  expect(await app.grid.evaluate((grid) => grid.scrollTop)).toBe(24 * 300 + 7);
});
