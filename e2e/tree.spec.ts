import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, makeTsFile, test, tidescope } from './support/app';

const legend = (app) => app.page.getByRole('list', { name: 'Charted series' }).getByRole('listitem');
const labels = (app) => app.page.getByRole('treeitem').evaluateAll((nodes) => nodes.map((node) => node.ariaLabel));

test('charts one sensor of every device among 20,000 series', async ({ app, folder }) => {
  const { page } = app;
  const sensors = Array.from({ length: 8 }, (_, at) => `range // 3 + ${at} as s${at ? at + 8 : 1}`);
  const sql = `select range % 3 as time, 'root.line' || (range // 3750) || '.d' || (range // 3) as device_name, ${sensors} from range(7500)`;
  await app.open(makeTsFile(folder, 'fleet', sql));
  await expect(app.grid).toHaveAttribute('aria-colcount', '9');
  await app.button('Tick all series').click();
  await expect(app.grid).toHaveAttribute('aria-colcount', '20001');
  await expect.poll(async () => (await labels(app)).slice(2, 6)).toEqual(['d0', 's1', 's9', 's10']);

  await app.node('s1').first().click({ button: 'right' });
  await app.choose('Find it in every device');
  await expect(page.getByText('2,500 matches')).toBeVisible();
  await app.button('Only these').click();
  await expect(app.grid).toHaveAttribute('aria-colcount', '2501');
  await app.button('Chart these').click();
  await expect(legend(app)).toHaveCount(16);
  await expect(legend(app).nth(10)).toContainText(/d10\.s1.*max 10\b/);
  await expect(app.plot).toBeInViewport({ ratio: 0.99 });
  await app.command('chart next matches');
  await expect(page.getByText('17–32 of 2,500 charted, 16 at a time')).toBeVisible();
  await expect(legend(app).first()).toContainText('d16.s1');
  await app.expectAccessible();
  await app.button('Back').click();
  await expect(page.getByText('1–16 of 2,500 charted')).toBeVisible();

  await page.getByRole('searchbox').fill('line1');
  await expect(page.getByText('10,000 matches')).toBeVisible();
  await app.button('Only these').click();
  await expect(app.grid).toHaveAttribute('aria-colcount', '10001');
  await page.getByRole('searchbox').fill('');
  await expect(app.node('line0')).toHaveAttribute('aria-checked', 'false');
  await app.node('line0').click();
  await expect(app.node('line1')).toHaveAttribute('aria-checked', 'true');
});

test('gives each tag a level, in natural order, while the command line keeps its own', async ({ app, folder }) => {
  const csv = path.join(folder, 'meters.csv');
  const rows = ['s10,m2', 's2,m10', 's2,m2', 's2.5,m1'].map((tags, at) => `1000,${tags},${at}\n`);
  writeFileSync(csv, `time,site,meter,kwh\n${rows.join('')}`);
  await app.open(csv);
  await app.button('Open', app.dialog).click();
  await expect
    .poll(() => labels(app))
    .toEqual(['meters', 's2', 'm2', 'kwh', 'm10', 'kwh', '`s2.5`', 'm1', 'kwh', 's10', 'm2', 'kwh']);
  await expect(app.node('s2')).toContainText('site');
  await app.tick('s2');
  await app.expectRows(2);
  await expect(app.node('m10')).toHaveAttribute('aria-checked', 'false');
  await app.tick('m10');
  await app.expectRows(3);
  await expect(app.node('s2')).toHaveAttribute('aria-checked', 'mixed');
  expect(tidescope('info', csv).match(/s\d+\.m\d+/g)).toEqual(['s10.m2', 's2.m10', 's2.m2']);
});
