// The chart's tools, on series whose figures can be worked out by hand.
import { expect, makeTsFile, test } from './support/app';
import type { App } from './support/app';

/**
 * A row each second for 1,024 s. `ramp` counts them, and `wave` has the period 16 s and the amplitude 3. `pressure` is 1,
 * except in three stretches of 100, 20 and 70 s, in which it is the row's number.
 */
const ROWS = `select 1704067200000 + range * 1000 as time, 'root.p.d' as device_name,
  if(range between 100 and 199 or range between 400 and 419 or range between 700 and 769, range, 1)::int as pressure,
  range::double as ramp, 3 * sin(2 * pi() * range / 16) as wave from range(1024)`;

const toolNamed = (app: App, name: string) => app.page.getByRole('region', { name, exact: true });
const range = (app: App) => app.page.getByRole('status', { name: 'Charted range' });

async function openData(app: App, folder: string): Promise<void> {
  await app.open(makeTsFile(folder, 'run', ROWS));
  await expect(range(app)).toHaveText('2024-01-01 00:00:00 – 2024-01-01 00:17:03');
}

test('measures between two cursors, and finds events', async ({ app, folder }) => {
  const { keyboard, mouse } = app.page;
  await openData(app, folder);
  await app.command('measure');
  const measure = toolNamed(app, 'Measure');
  const box = (name: string) => measure.getByRole('textbox', { name, exact: true });
  await expect(box('A')).toBeFocused();
  for (const text of ['soon', '2024-01-01 00:01:00']) {
    await box('A').fill(text);
    await keyboard.press('Enter');
    await expect(measure.getByRole('alert')).toHaveCount(text === 'soon' ? 1 : 0);
  }
  await box('B').fill('2024-01-01 00:03:00');
  await keyboard.press('Enter');
  await expect(measure.getByLabel('Time between the cursors')).toHaveText('00:02:00.000');
  await expect(app.cells(1)).toHaveText(['root.p.d.ramp', '60', '180', '120', '1', '120', '120', '14400', '121', '']);
  await measure.getByRole('combobox', { name: 'Unit of time' }).selectOption('min');
  await measure.getByRole('combobox', { name: 'How the integral' }).selectOption('Steps');
  await expect(app.cells(1)).toHaveText(['root.p.d.ramp', '60', '180', '120', '60', '120', '119.5', '239', '121', '']);
  await app.expectAccessible();

  const cursor = (name: string) => app.page.getByRole('slider', { name: `Cursor ${name}` });
  await cursor('B').press('End');
  await expect(app.cells(1).nth(2)).toHaveText('1023');
  await cursor('A').hover();
  await mouse.down();
  await mouse.move((await cursor('B').boundingBox())!.x + 9, 300, { steps: 3 });
  await mouse.up();
  await expect(app.cells(1).nth(1)).toHaveText('1023');

  await app.command('find events');
  const events = toolNamed(app, 'Find events');
  await expect(events.getByLabel('Limit', { exact: true })).toBeFocused();
  await keyboard.press('Enter');
  await expect(events.getByRole('alert')).toContainText('A limit is a number');
  await keyboard.type('50');
  await keyboard.press('Tab');
  await keyboard.type('1 min\n');
  await expect(events).toContainText('2 events, 2 min 50 s in all');
  await expect(app.cells(0)).toHaveText(['2024-01-01 00:01:40', '1 min 40 s', '199', '2024-01-01 00:03:19', '']);
  await expect(app.page.locator('.event-band')).toHaveCount(2);
  await app.expectAccessible();
  await keyboard.press('F8');
  await expect(range(app)).toHaveText('2024-01-01 00:00:00 – 2024-01-01 00:05:00');
  await app.command('next event');
  await expect(range(app)).toHaveText('2024-01-01 00:10:30 – 2024-01-01 00:14:00');
  await app.button('Previous event').click();
  await expect(events.getByLabel('Current event')).toHaveText('1 of 2');
  await app.button('Copy as a table').click();
  await expect.poll(app.clipboard).toContain('\n2024-01-01 00:11:40\t70\t769\t');

  await keyboard.press('Escape');
  await expect(app.grid).toBeFocused();
  await app.expectRows(1024);
  await expect(app.page.locator('.event-band')).toHaveCount(0);
});

test('shows a histogram, a scatter and a spectrum of the visible range', async ({ app, folder }) => {
  await openData(app, folder);
  await app.button('Measure and analyse').click();
  await app.choose('Histogram');
  const histogram = toolNamed(app, 'Histogram');
  await expect(histogram.getByRole('status')).toHaveText('0 ≤ value < 10: 834 points (81.4%)');
  await histogram.getByRole('img').press('End');
  await expect(histogram.getByRole('status')).toHaveText('760 ≤ value < 770: 10 points (1%)');
  await app.expectAccessible();
  await app.plot.press('+');
  await expect(histogram).toContainText('512 points in the visible range');
  await app.plot.press('0');

  await app.command('scatter');
  const scatter = toolNamed(app, 'Scatter');
  await scatter.getByRole('combobox', { name: 'Y' }).selectOption({ label: 'root.p.d.ramp' });
  await expect(scatter.getByRole('status')).toHaveText('1,024 pairs · correlation 1.0000');
  await scatter.getByRole('combobox', { name: 'Y' }).selectOption({ label: 'root.p.d.wave' });
  await expect(scatter.getByRole('img', { name: 'root.p.d.wave against root.p.d.ramp' })).toBeVisible();
  await app.expectAccessible();

  await app.command('spectrum');
  const spectrum = toolNamed(app, 'Spectrum');
  await expect(spectrum.getByRole('status')).toHaveText('Peak: 3 at 0.0625 ± 0.00098 Hz (period about 16 s)');
  await expect(spectrum.getByRole('alert')).toHaveCount(0);
  await spectrum.getByRole('img').press('ArrowRight');
  await expect(spectrum.getByRole('status')).toContainText('1.5 at 0.0644531 ±');
  await app.expectAccessible();

  await app.sql('select time, "root.p.d.wave" as wave from tsfile_table where "root.p.d.ramp" % 100 <> 50');
  await expect(spectrum.getByRole('alert')).toContainText('uneven, so they were resampled every 1 s');
});
