// `npm run screenshot` makes the README's picture. tutorial.spec.ts makes those of the tutorial.
import { expect, project, SAMPLE, test } from './support/app';

test('the sample plant, with the crosshair on its spike', async ({ launch }) => {
  const app = await launch(['--force-device-scale-factor=1.25', SAMPLE]);
  await app.resize(1360, 820);
  await app.menu('themeLight');
  await app.expectRows(10_080);
  await app.button('Chart warning').click();
  await app.typeSql(
    "select bucket(time, '1 hour') as time, max(`root.plant.boiler.pressure`) as peak\nfrom tsfile_table group by 1 order by 1",
  );
  await expect(app.page.getByRole('list', { name: 'Charted series' })).toContainText('warning');
  const spike = (3 * 1440 + 14 * 60 + 37) / 10_079;
  // The lanes are narrower for a moment while the chart makes room for the query.
  await expect(async () => {
    const lane = (await app.page.getByRole('listitem').filter({ hasText: 'pressure' }).boundingBox())!;
    await app.page.mouse.click(lane.x + lane.width * spike, lane.y + lane.height + 4);
    await app.page.mouse.move(lane.x + lane.width * spike + 1, lane.y + lane.height + 4);
    await expect(app.grid.getByRole('gridcell', { name: 'Pressure high' })).toBeVisible({ timeout: 2000 });
  }).toPass();
  await expect(app.page.getByRole('tooltip')).toContainText('Pressure high');
  await app.page.screenshot({ path: project('docs/screenshot.png') });
});
