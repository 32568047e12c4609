import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, makeTsFile, SAMPLE, test, tsfile } from './support/app';

const legend = (app) => app.page.getByRole('list', { name: 'Charted series' });
const range = (app) => app.page.getByRole('status', { name: 'Charted range' });

/** The share of the plot's pixel columns that hold the colour of the first series. */
const inkedShare = (app) =>
  app.plot.locator('canvas').evaluate((canvas) => {
    const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const columns = new Set();
    for (let at = 0; at < data.length; at += 4)
      if (data[at + 3] > 100 && data[at + 2] > data[at] + 100) columns.add((at / 4) % width);
    return columns.size / width;
  });

test('zooms by drag, wheel and keys, and the chart and the grid follow each other', async ({ app }) => {
  await app.open(SAMPLE);
  const whole = '2026-03-02 00:00:00 – 2026-03-08 23:59:00';
  await expect(range(app)).toHaveText(whole);
  await expect(legend(app)).toContainText('count 9,780 min 60.66 max 75.42');

  await app.brush(0.52, 0.56);
  await expect(range(app)).toHaveText(/^2026-03-05 .* – 2026-03-05 /);
  await expect(legend(app)).toContainText(/pressurecount \d{3} min [\d.]+ max 75.42/);
  await expect(app.grid.getByRole('gridcell').first()).toHaveText(/^2026-03-05/);

  await app.grid.press('Control+ArrowDown');
  await expect(range(app)).toHaveText(/^2026-03-08 .* – 2026-03-08 23:59:00$/);
  await app.button('Reset zoom').click();
  await expect(range(app)).toHaveText(whole);

  await app.plot.hover();
  await app.page.mouse.wheel(0, -480);
  await expect(range(app)).toHaveText(/^2026-03-04 .* – 2026-03-06 /);
  await app.plot.press('ArrowRight');
  await app.plot.press('ArrowRight');
  await expect(range(app)).toHaveText(/^2026-03-05 /);
  await app.plot.press('0');
  await expect(range(app)).toHaveText(whole);
});

test('pointing at a spike that was drawn from statistics reads that very point', async ({ app, folder }) => {
  // Two far ends squeeze many whole pages into each pixel in the middle.
  const time = 'case range when 0 then 0 when 199999 then 100000000 else 50000000 + range end as time';
  const value = '(case range when 123456 then 5000 else range % 2 end)::int as v';
  await app.open(makeTsFile(folder, 'spike', `select ${time}, 'root.a.d' as device_name, ${value} from range(200000)`));
  await expect(legend(app)).toContainText('count 200,000 min 0 max 5000');
  const { x, width } = await legend(app).getByRole('listitem').boundingBox();
  const position = { x: x - (await app.plot.boundingBox()).x + width / 2 + 3, y: 25 };
  await app.plot.hover({ position });
  await expect(app.page.getByRole('tooltip')).toHaveText('1970-01-01 13:55:23.456root.a.d.v5000');
  await app.plot.click({ position });
  await expect(app.cells(123_456)).toHaveText(['1970-01-01 13:55:23.456', '5000']);
});

test('saves the chart as PNG and SVG', async ({ app, folder }) => {
  await app.open(SAMPLE);
  await expect(legend(app)).toContainText('steam_flow');
  await app.page.getByRole('radio', { name: 'Overlay' }).click();
  const save = async (format) => {
    const file = path.join(folder, `chart.${format.toLowerCase()}`);
    await app.answerFileDialog(file);
    await app.button('Save the chart').click();
    await app.choose(`Save as ${format}…`);
    return () => (existsSync(file) ? readFileSync(file, 'latin1') : '');
  };
  await expect.poll(await save('PNG')).toMatch(/^\x89PNG[^]{10000,}IEND/);
  await expect.poll(await save('SVG')).toMatch(/^<svg[^]*root\.plant\.boiler\.pressure[^]*<\/svg>$/);
});

test('charts a lone BOOLEAN series with nanosecond times', async ({ app, folder }) => {
  const sql =
    "select 1700000000000000001 + range as time, 'root.a.d' as device_name, range % 4 = 0 as open from range(20)";
  await app.open(makeTsFile(folder, 'valve', sql));
  await expect(range(app)).toHaveText('2023-11-14 22:13:20.000000001 – 2023-11-14 22:13:20.000000020');
  await expect(legend(app)).toContainText('count 20 min false max true mean 0.25');
  await expect.poll(() => inkedShare(app)).toBeGreaterThan(0.85);
  await app.plot.hover({ position: { x: 61, y: 40 } });
  await expect(app.page.getByRole('tooltip')).toHaveText('2023-11-14 22:13:20.000000001root.a.d.opentrue');
});

test('draws a series that holds NaN, infinities and the largest numbers', async ({ app }) => {
  await app.open(tsfile('v4-2.4.0-extremes'));
  await expect(legend(app)).toContainText('not finite 3 min -1.7976931348623157e+308');
  await expect.poll(() => inkedShare(app)).toBeGreaterThan(0);
});

test('one zone governs the grid, the chart and the filters', async ({ app, folder }) => {
  const sql = "select 1787759999000 + range * 1000 as time, 'root.a.d' as device_name, range as v from range(-1, 3)";
  await app.open(makeTsFile(folder, 'zone', sql));
  const from = app.page.getByRole('textbox', { name: 'From' });
  await from.fill('1787759999000');
  await from.press('Enter');
  await app.button('Time zone UTC').click();
  await app.enter('+08:00');
  await expect(from).toHaveValue('2026-08-26 23:59:59');
  await expect(app.cells(0)).toHaveText(['2026-08-26 23:59:59.000', '0']);
  await expect(range(app)).toHaveText('2026-08-26 23:59:59 – 2026-08-27 00:00:01');
  await app.plot.hover({ position: { x: 61, y: 40 } });
  await expect(app.page.getByRole('tooltip')).toContainText('2026-08-26 23:59:59.000');

  await app.header('time').click();
  await app.choose('Filter…');
  await app.fill({ Condition: '=', Value: '2026-08-26 23:59:59' });
  await app.button('Apply').click();
  await app.expectRows(1);
  await app.header('time').click();
  await app.choose('Show times as integers');
  await expect(app.cells(0)).toHaveText(['1787759999000', '0']);
});
