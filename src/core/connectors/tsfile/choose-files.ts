// Which TsFiles a task must open for its time range.
import type { Selection } from '../../model/selection';
import type { Catalog, DeviceInfo, TableSchema } from '../../model/series';
import { createTask } from '../../model/task';
import { hull, overlaps } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { VECTOR_KIND } from '../../model/types';
import { selectSeries } from '../../table/select';
import { buildCatalog } from '../../tsfile/dataset/catalog';
import type { TsFileStore } from './open-store';

const TYPED_NAME = new RegExp(`\\((${Object.keys(VECTOR_KIND).join('|')})\\)$`);

const deviceKey = ({ path, table }: DeviceInfo): string => `${table ? 'table' : 'tree'} ${path}`;

export interface FileChoice {
  selection: Selection;
  showDeleted: boolean | undefined;
  /** The names of the planned columns. */
  columns: string[];
  /** The tables that are read; undefined stands for the tree. */
  tables: (string | undefined)[];
}

/**
 * For a range: the files that overlap it, none if they hold nothing selected, or undefined if all must be opened.
 * Precedence and deletions go with each file, and a missing or narrower column is mended afterwards. But the other
 * files do matter where they split a name by type, add to a table's tags, or hold another database's table of its name.
 */
export function filesChooser(
  { catalog, opened }: TsFileStore,
  { selection, showDeleted, columns, tables }: FileChoice,
): (range: TimeRange) => string[] | undefined {
  const names = [...columns, ...catalog.devices.flatMap(({ series }) => series.map(({ name }) => name))];
  if (names.some((name) => TYPED_NAME.test(name))) return () => undefined;
  const extents = opened.map(({ devices }) =>
    hull(devices.flatMap(({ series }) => series.filter(({ count }) => count > 0))),
  );
  const known = new Set(catalog.devices.map(deviceKey));
  // Whether a row of nulls counts depends on whether all of the table's fields are selected.
  const picksFields = Boolean(selection.patterns?.length || selection.picks?.length);
  const shapeOf = (table: TableSchema | undefined): string =>
    JSON.stringify([
      table?.home,
      table?.columns.filter(({ category }) => picksFields || category === 'tag').map(({ name }) => name),
    ]);
  const find = ({ tables: all }: Catalog, name: string | undefined): TableSchema | undefined =>
    all.find((table) => table.name === name);
  const agrees = (own: Catalog): boolean =>
    own.devices.every((device) => known.has(deviceKey(device))) &&
    own.tables.every((table) => shapeOf(table) === shapeOf(find(catalog, table.name)));
  const holdsAny = (own: Catalog, name: string | undefined): boolean =>
    (name === undefined || find(own, name) !== undefined) && selectSeries(own, find(own, name), selection).length > 0;

  return (range) => {
    const files = opened.filter((_, at) => extents[at] && overlaps(extents[at], range));
    const own = buildCatalog(files, !showDeleted, createTask()).catalog;
    if (!agrees(own)) return undefined;
    return tables.some((name) => holdsAny(own, name)) ? files.map(({ location }) => location) : [];
  };
}
