// Which TsFiles a task must open for its time range.
import { deviceKey } from '../../model/device-rows';
import type { Selection } from '../../model/selection';
import type { Catalog, TableSchema } from '../../model/series';
import type { Task } from '../../model/task';
import { overlaps } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { withoutTypeName } from '../../model/types';
import { selectSeries } from '../../table/select';
import type { TsFileStore } from '../../tsfile/store';

export interface FileChoice {
  selection: Selection;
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
  store: TsFileStore,
  { selection, columns, tables }: FileChoice,
  task: Task,
): (range: TimeRange) => Promise<string[] | undefined> {
  const { catalog, opened } = store;
  const names = [...columns, ...catalog.devices.flatMap(({ series }) => series.map(({ name }) => name))];
  if (names.some((name) => withoutTypeName(name) !== name)) return async () => undefined;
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

  return async (range) => {
    const files = opened.filter(({ extent }) => extent && overlaps(extent, range));
    const own = await store.catalogOf(files, task);
    if (!agrees(own)) return undefined;
    return tables.some((name) => holdsAny(own, name)) ? files.map(({ location }) => location) : [];
  };
}
