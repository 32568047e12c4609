import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildWorkbook } from '../test/containers/build-workbook';
import { expect, test, tidescope } from './support/app';

const row = (...cells) =>
  `<row>${cells.map((cell) => `<c t="${typeof cell === 'number' ? 'n' : 'str'}"><v>${cell}</v></c>`).join('')}</row>`;

test('chooses a sheet in the preview', async ({ app, folder }) => {
  const file = path.join(folder, 'plant.xlsx');
  const sheets = {
    Pumps: row('Time', 'Flow') + row('2024-05-01 10:00', 1.5),
    Boiler: row('Boiler house') + row('Time', 'Pressure') + row('2024-05-01 10:00', 5.5) + row('2024-05-01 11:00', 6),
  };
  writeFileSync(file, await buildWorkbook(sheets));
  await app.open(file);
  await expect(app.dialog.getByLabel('Sheet')).toContainText('Pumps (detected)');
  await app.fill({ Sheet: 'Boiler' });
  await expect(app.dialog.getByRole('row').nth(1).getByRole('cell')).toHaveText([/^2024-05-01 10:00/, '5.5']);
  await app.expectAccessible();
  await app.button('Open', app.dialog).click();
  await app.expectRows(2);
});

test('previews a file by its content, exports dates, and remembers another choice', async ({ launch, folder }) => {
  const file = path.join(folder, 'logger.dat');
  writeFileSync(file, gzipSync('time;v\n2024-05-01 10:00:00;1,5\n'));
  const first = await launch();
  await first.open(file);
  await expect(first.dialog.getByLabel('Separator')).toContainText('Semicolon (detected)');
  await first.button('Open', first.dialog).click();
  await first.expectRows(1);
  await first.exportTo(path.join(folder, 'dates.csv'));
  expect(readFileSync(path.join(folder, 'dates.csv'), 'utf8')).toContain('2024-05-01 10:00:00.000,1.5');
  await first.exportTo(path.join(folder, 'raw.xlsx'), { Times: 'Integers, as stored' });
  expect(tidescope('query', path.join(folder, 'raw.xlsx'), '--format', 'csv')).toMatch(/^\d{13},1\.5$/m);
  await first.electron.close();

  const second = await launch();
  await second.expectRows(1);
  await second.button('Export').click();
  await expect(second.dialog.getByLabel('Times').locator('option:checked')).toHaveText('Integers, as stored');
});
