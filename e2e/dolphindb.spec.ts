import path from 'node:path';
import { Double, PASSWORD } from '../test/dolphindb/double';
import { expect, test, tidescope } from './support/app';

test('connects to DolphinDB, browses a table, shows its script and exports it to TsFile', async ({ app, folder }) => {
  const double = await Double.start();
  try {
    await app.fillConnection('DolphinDB', { Host: '127.0.0.1', Port: double.port, Password: PASSWORD });
    await expect(app.dialog).toContainText('not yet been run against a real DolphinDB server');
    await app.button('Connect', app.dialog).click();
    await app.page.getByRole('searchbox').fill('range');
    await app.tick('tidescope/range/t');
    await app.expectRows(120);
    await expect(app.cells(1)).toHaveText(['2012-12-12 00:48:00.000', 'B', '1', '0.25']);

    const target = path.join(folder, 'range.tsfile');
    await app.exportTo(target);
    const sql = 'select count(*) as n, count(distinct site) as sites, max(flow) as top from t';
    expect(JSON.parse(tidescope('query', target, sql, '--format', 'jsonl'))).toEqual({ n: 120, sites: 4, top: 29.5 });

    await app.button('Summary').click();
    await expect(app.page.getByText('All the selected points will be fetched')).toBeVisible();
    await app.button('Fetch and summarize').click();
    const flow = app.grid.getByRole('row').filter({ hasText: /\.flow/ });
    await expect(flow).toHaveCount(4);
    await flow.getByRole('gridcell', { name: '29.5', exact: true }).click();
    await expect(app.grid.locator('.cell[aria-selected=true]')).toHaveText('29.5');

    await app.sql('select max(flow) from tsfile_table where unit < 5');
    await expect(app.cells(0)).toHaveText(['23.5']);
    await app.page.getByRole('button', { name: /script/i }).click();
    await expect(app.dialog).toContainText('where partition(unit, 0), unit < 5');
  } finally {
    await double.stop();
  }
});
