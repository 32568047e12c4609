// The steps of docs/tutorial.md in the window. `npm run screenshot` runs this too, and then keeps its pictures.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, project, test, tidescope } from './support/app';

const TUTORIAL = readFileSync(project('docs/tutorial.md'), 'utf8');
const WINDOW = { x: 0, y: 0, width: 1280, height: 680 };
const BESIDE_TREE = { x: 289, y: 36, width: 991, height: 620 };
const SPIKE = Date.UTC(2026, 2, 5, 14, 37);

/** A label, figure or query, which the tutorial must give too. */
function quoted(text: string): string {
  expect(TUTORIAL.includes(text), `The tutorial does not say "${text}"`).toBe(true);
  return text;
}

test('follows the tutorial', async ({ launch, folder }, info) => {
  const app = await launch([], { TZ: 'Asia/Tokyo', HOME: folder });
  const { page } = app;
  const click = (label: string) => app.button(quoted(label)).click();
  const status = page.locator('.status-bar');
  const legend = page.getByRole('list', { name: 'Charted series' });
  const chartedRange = page.getByLabel('Charted range');
  const selectedRow = app.grid.locator('.grid-row:has([aria-selected=true])').getByRole('gridcell');

  async function takePicture(name: string, clip: typeof WINDOW): Promise<void> {
    await expect(page.locator('.stale, .late').filter({ visible: true })).toHaveCount(0);
    const file = quoted(`tutorial/${name}.png`);
    await page.screenshot({
      path: info.config.metadata.keepsPictures ? project('docs', file) : info.outputPath(file),
      clip,
      animations: 'disabled',
    });
  }

  async function placeOfSpike(): Promise<[x: number, y: number]> {
    const [from, to] = (await chartedRange.innerText()).split(' – ').map((time) => Date.parse(`${time}Z`));
    // A lane's legend is as wide as the lane, and stands just above it.
    const { x, y, width, height } = (await legend.getByRole('listitem').filter({ hasText: 'pressure' }).boundingBox())!;
    return [x + (width * (SPIKE - from)) / (to - from), y + height + 4];
  }

  await app.resize(WINDOW.width, WINDOW.height);
  await app.menu('themeLight');

  await test.step(quoted('1. Open the sample'), async () => {
    await page.getByRole('button', { name: quoted('Open the sample plant') }).click();
    await app.button('Time zone Asia/Tokyo').click();
    await app.enter(quoted('UTC'));
    await expect(chartedRange).toHaveText('2026-03-02 00:00:00 – 2026-03-08 23:59:00');
    await expect(page.getByText(`${quoted('5 devices')} · ${quoted('14 series')}`)).toBeVisible();
    await expect(status).toContainText(quoted('10,080 rows'));
    await expect(legend).toContainText(`max ${quoted('75.42')}`);
    await takePicture('open', { ...WINDOW, height: 478 });
  });

  await test.step(quoted('2. Find the spike'), async () => {
    await app.button('Chart warning').click();
    await expect(legend).toContainText('warning');
    const plot = (await app.plot.boundingBox())!;
    const middle = ((await placeOfSpike())[0] - plot.x) / plot.width;
    await app.brush(middle - 0.015, middle + 0.015);
    await expect(chartedRange).toHaveText(/^2026-03-05 .* – 2026-03-05 /);
    await expect(app.grid.getByRole('gridcell', { name: /^2026-03-05/ }).first()).toBeVisible();
    const [x, y] = await placeOfSpike();
    await page.mouse.click(x, y);
    await expect(selectedRow).toContainText([`2026-03-05 ${quoted('14:37')}`, '75.42', quoted('Pressure high')]);
    await page.mouse.move(x + 1, y);
    await expect(page.getByRole('tooltip')).toContainText('Pressure high');
    await takePicture('spike', { ...BESIDE_TREE, height: 488 });
    await page.mouse.dblclick(x, y);
    await expect(chartedRange).toHaveText(/^2026-03-02 .* – 2026-03-08 /);
  });

  await test.step(quoted('3. Find the outage'), async () => {
    await click('Summary');
    await page.getByRole('switch', { name: quoted('Quality') }).click();
    const gaps = page.getByRole('gridcell', { name: quoted('5 h 1 min') });
    await expect(gaps).toHaveCount(3);
    await expect(page.locator('.sparkline')).toHaveCount(14);
    await takePicture('summary', { ...BESIDE_TREE, height: 264 });
    await gaps.first().click();
    await expect(selectedRow.first()).toContainText(`2026-03-03 ${quoted('19:59')}`);
  });

  await test.step(quoted('4. Ask in SQL'), async () => {
    await app.form('Narrow');
    await expect(app.header('flow')).toHaveCount(1);
    await app.sql(quoted('select device_name, max(flow) from tsfile_table group by 1 order by 1'));
    await expect(app.cells(1)).toHaveText(['root.plant.pump_1', quoted('191')]);
    await expect(app.cells(2)).toHaveText(['root.plant.pump_2', quoted('179.6')]);
    await takePicture('sql', { ...BESIDE_TREE, height: 316 });
    await expect(page.getByText(quoted('Query result'), { exact: true })).toBeVisible();
    await app.button('Remove Query result').click();
    await app.form('Wide');
    await app.expectRows(10_080);
  });

  await test.step(quoted('5. Export hourly means'), async () => {
    await app.node('pressure').hover();
    await app.button('Show only pressure').click();
    await app.tick('power');
    await click('Resample');
    await expect(status).toContainText(quoted('168 rows'));
    await click('Export to Excel…');
    const workbook = await app.dialog.getByLabel('Target', { exact: true }).inputValue();
    expect(path.dirname(workbook)).toBe(folder);
    // The chart is still zoomed in on the gap, and that must cost no rows.
    await expect(app.dialog.getByLabel(/^Only the chart’s range: 2026-03-03/)).not.toBeChecked();
    await expect(app.dialog.getByRole('alert')).toHaveCount(0);
    await app.button('Export', app.dialog).click();
    await expect(page.getByRole('region', { name: /^Export to / })).toContainText('Exported');
    const lines = tidescope('query', workbook, '--format', 'csv').trimEnd().split('\n');
    expect([lines[0], lines.length]).toEqual(['time,root.plant.boiler.pressure,root.plant.turbine.power', 169]);
  });
});
