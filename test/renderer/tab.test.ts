import { describe, expect, it } from 'vitest';
import { WRITABLE_FORMATS } from '../../src/core/model/kinds';
import { vectorOf } from '../../src/core/model/vector';
import { formatOf, locationFor, targetOf } from '../../src/renderer/export/target';
import { tsvLines } from '../../src/renderer/grid/cells';
import { markChangingRun, steppedTab, travelledTab } from '../../src/renderer/state/steps';
import { changedTab, joinsOf, narrowToZoom, savedTab, sqlNames } from '../../src/renderer/state/tab';

const tabOf = (id, location, more = {}) => ({ id, source: { locations: [location] }, selection: {}, ...more });

describe('a tab', () => {
  const confirmed = tabOf(0, 'iotdb://host', { sql: { text: 'delete from root.**', confirmed: true } });

  it('keeps an agreement to change data for one view only, and never stores it', () => {
    expect(changedTab(confirmed, { sqlText: 'typing' }).sql.confirmed).toBe(true);
    expect(changedTab(confirmed, { selection: { from: '1' } }).sql.confirmed).toBeUndefined();
    expect(savedTab(confirmed)).not.toHaveProperty('sql');
  });

  it.each(["CREATE USER a 'pw'", "alter user a set password 'pw'", "login('a', 'pw')"])(
    'does not store %s',
    (sqlText) => {
      expect(JSON.stringify(savedTab(tabOf(0, 'a', { sqlText })))).not.toContain('pw');
    },
  );

  it('never goes back or forward to a statement that changes data', () => {
    const sql = { text: 'delete from root.**', run: 1 };
    let tab = steppedTab(steppedTab(tabOf(0, 'iotdb://host'), { selection: { form: 'narrow' } }), { sql });
    tab = changedTab(tab, markChangingRun(tab));
    tab = changedTab(tab, { sql: { ...sql, confirmed: true } });
    tab = steppedTab(tab, { sql: { text: 'show databases', run: 2 } });
    const seen = ['back', 'back', 'back', 'forward', 'forward', 'forward'].map((direction) => {
      tab = travelledTab(tab, direction);
      return tab.sql?.text ?? tab.selection.form;
    });
    expect(seen).toEqual(['narrow', undefined, undefined, 'narrow', 'show databases', 'show databases']);
  });

  it('stores the filters of its data and of its result apart, and returns each to its own', () => {
    const [own, results] = ['v', 'n'].map((column) => [{ column, operator: 'not-null' }]);
    const sql = { text: 'select 1 as n', run: 1 };
    const saved = savedTab(changedTab(changedTab(tabOf(0, 'a', { filters: own }), { sql }), { filters: results }));
    expect(saved.filters).toEqual(own);
    expect(changedTab(saved, { sql }).filters).toEqual(results);
    expect(changedTab(saved, { sql: { text: 'select 2' } }).filters).toBeUndefined();
  });

  it('has a distinct name in SQL, and is joined only when named', () => {
    const tabs = ['/a/plant.tsfile', 'C:\\b\\Plant.csv', '/2024-01.tsfile', '/工厂 一.csv', '/tsfile_table.csv'].map(
      (file, id) => tabOf(id, file),
    );
    expect([...sqlNames(tabs).values()]).toEqual(['plant', 'Plant_2', 't_2024_01', '工厂_一', 'tsfile_table_2']);
    expect(joinsOf('select * from plant join "plant_2" on 1', tabs[0], tabs).map(({ name }) => name)).toEqual([
      'Plant_2',
    ]);
  });

  it('narrows a selection by its bounds, and a result by filters', () => {
    const fields = [{ name: 'hour', role: 'time' }];
    const range = { from: 5n, to: 9007199254740993n };
    expect(narrowToZoom(tabOf(0, 'a', { selection: { from: '7' } }), fields, range)).toEqual({
      selection: { from: '7', to: '9007199254740993' },
    });
    expect(narrowToZoom(confirmed, fields, range)).toEqual({
      filters: [
        { column: 'hour', operator: '>=', value: '5' },
        { column: 'hour', operator: '<=', value: '9007199254740993' },
      ],
    });
  });
});

it('copies tabs, quotes and line breaks inside one cell', () => {
  const batch = { length: 3, vectors: [vectorOf('bytes', ['a\tb', 'say "x"\ny', '@cmd'])] };
  expect(tsvLines([{ name: 'a', type: 'TEXT' }], batch, undefined)).toEqual(['"a\tb"', '"say ""x""\ny"', "'@cmd"]);
});

it('gives a target its extension and only the options of its format', () => {
  const draft = { location: '/out/a', dialect: 'excel', compressor: 'LZ4', partitions: 4 };
  expect(targetOf('csv', draft)).toEqual({ location: '/out/a.csv', dialect: 'excel' });
  expect(targetOf('tsfile', { ...draft, location: '/out/a.tsfile' })).toEqual({
    location: '/out/a',
    compressor: 'LZ4',
    partitions: 4,
    onRepeat: 'fail',
  });
});

it.each(WRITABLE_FORMATS.flatMap(({ kind, extensions }) => extensions.map((extension) => [extension, kind])))(
  'exports a.%s as %s, under that name',
  (extension, kind) => {
    const location = `/out/a.${extension}`;
    expect(formatOf(location)).toBe(kind);
    expect(targetOf(kind, { location }).location).toBe(location);
    expect(locationFor(location, 'parquet')).toBe('/out/a.parquet');
  },
);
