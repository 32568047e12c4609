import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createTask } from '../../src/core/model/task';
import { convert } from '../export/support';
import { testEngine, viewOf } from '../support/engine';
import { scratchFiles } from './support';

const { file, folder, target } = scratchFiles();
const engine = testEngine();
const linesIn = (unit) => ['Time,air,wet', `TS,${unit},%`, '2024-05-01 10:00:00,1.5,50', '2024-05-01 11:00:00,2.5,60'];

async function unitsOf(view) {
  const { fields } = await engine.handle('describe', { view }, createTask());
  return fields.filter(({ name }) => /air|wet/.test(name)).map(({ valueUnit }) => valueUnit);
}

it.each(['rows', 'narrow', 'wide'])('keeps units in the form %s, sorted or not', async (form) => {
  const view = viewOf(file(linesIn('°C')), { form });
  const sort = { column: form === 'rows' ? 'Time' : 'time', descending: true };
  expect([await unitsOf(view), await unitsOf({ ...view, sort })]).toEqual(Array(2).fill(['°C', '%']));
});

it('gives no unit to a column that joins different ones', async () => {
  const both = folder({ 'a.csv': linesIn('°C'), 'b.csv': linesIn('°F') });
  expect(await unitsOf(viewOf(both, { form: 'narrow' }))).toEqual([undefined, '%']);
});

it('gives no unit to what a query has computed under the old name', async () => {
  const view = viewOf(
    file(linesIn('°C')),
    { form: 'rows' },
    'select (air * 1.8 + 32)::double as air from tsfile_table',
  );
  expect(await unitsOf(view)).toEqual([undefined]);
});

it.each(['arrow', 'parquet', 'tsfile', 'csv'])('writes the same %s file with and without units', async (extension) => {
  const written = [];
  for (const lines of [linesIn('°C'), linesIn('°C').toSpliced(1, 1)]) {
    const location = target(`out.${extension}`);
    await convert(file(lines), location, {}, { selection: { form: 'wide' } });
    written.push(readFileSync(location));
  }
  expect(written[0]).toEqual(written[1]);
});
