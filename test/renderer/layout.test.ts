import { expect, it } from 'vitest';
import { withLayout } from '../../src/renderer/workspace-file/layout';

it("carries a layout to another file, without the first one's times and other sources", () => {
  const flowOf = (stem) => `root\0${stem}\0flow`;
  const layoutOf = (stem) => ({
    source: { locations: [`/runs/${stem}.csv`] },
    selection: { formulas: [{ name: 'twice', device: `root\0${stem}\0`, expression: `2 * root.${stem}.flow` }] },
    columns: { widths: { [`:root.${stem}.flow`]: 90 } },
    chartSetup: { lanes: [[flowOf(stem), 'copy']], added: [{ id: 'copy', series: flowOf(stem) }] },
    chartTools: { open: 'measure' },
  });
  const model = layoutOf('first');
  Object.assign(model.selection, { from: '1', to: '2' });
  Object.assign(model.chartTools, { cursors: { from: '1', to: '2' } });
  model.chartSetup.lanes.push(['theirs']);
  model.chartSetup.added.push({ id: 'theirs', series: flowOf('plant'), guest: 1 });
  const guests = [{ id: 1, source: { locations: ['iotdb://plant:6667'] }, selection: {} }];
  const expected = layoutOf('second');
  expect(withLayout(expected.source, { ...model, guests, zoom: { from: '1', to: '2' } }, true)).toEqual(expected);
});

it('renames the table of a file with tags, and no device that merely begins like a file', () => {
  const layoutOf = (stem, table) => ({
    source: { locations: [`${stem}.csv`] },
    selection: { table, formulas: [{ name: 'f', table, device: `${table}\0a\0`, expression: `plant + ${table}.b.x` }] },
    charted: [`${table}\0a\0x`, 'root\0plant\0pump\0flow'],
    sqlText: 'select "root.plant.pump.flow"',
  });
  const expected = layoutOf('copy', 'copy');
  expect(withLayout(expected.source, layoutOf('plant', 'plant'), true)).toEqual(expected);
});
