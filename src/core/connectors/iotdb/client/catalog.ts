// What a server holds, asked for in parts.
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/iotdb';
import { compareNames, compareTags, isQuoted, splitPath, tableDevicePath } from '../../../model/paths';
import { isGroupId, isPicked, levelsOfId, ROOT_ID } from '../../../model/picks';
import type { Selection } from '../../../model/selection';
import type { Catalog, DeviceInfo, Measurement, SeriesInfo, TableSchema } from '../../../model/series';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import { VECTOR_KIND } from '../../../model/types';
import type { DataType } from '../../../model/types';
import { valueText } from '../../../model/value-text';
import { anyDepth, identifier, levelsOf, sqlLevel, sqlPath } from './names';
import type { Row, Server } from './server';
import { StatusError } from './status';

export interface ListedSeries extends Measurement {
  /** The levels of its device. */
  device: string[];
}

const byName = (a: Measurement, b: Measurement): number => compareNames(a.name, b.name);
const seriesWithoutCount = ({ name, type }: Measurement): SeriesInfo => ({
  name,
  type,
  count: 0,
  range: undefined,
  exact: false,
});

/** The rows of a listing. Servers before 1.0 fail on a path that matches nothing, which is taken as no rows. */
export async function* listRows(server: Server, sql: string, task: Task): AsyncGenerator<Row> {
  try {
    yield* server.rows(sql, task);
  } catch (error) {
    const isMissing = error instanceof StatusError && !server.isAtLeast(1) && /does not exist/.test(error.message);
    if (!isMissing) throw error;
  }
}

/** `pattern` is SQL. */
export async function* showSeries(server: Server, pattern: string, task: Task): AsyncGenerator<ListedSeries> {
  for await (const { timeseries, datatype } of listRows(server, `show timeseries ${pattern}`, task)) {
    const device = levelsOf(server, timeseries!);
    const message = say.seriesLeftOut({ type: String(datatype) });
    if (Object.hasOwn(VECTOR_KIND, datatype!)) yield { name: device.pop()!, type: datatype as DataType, device };
    else task.notify(createNotice('warning', 'types', message));
  }
}

/** The paths in the first column of a listing, each with the rest of its row. */
export async function showPaths(server: Server, sql: string, task: Task): Promise<{ levels: string[]; row: Row }[]> {
  const found = [];
  for await (const row of listRows(server, sql, task))
    found.push({ levels: levelsOf(server, Object.values(row)[0]!), row });
  return found;
}

/** A pattern in the server's SQL that matches everything that ours does, and perhaps more. */
export function serverPattern(server: Server, pattern: string): string {
  const levels = splitPath(pattern);
  const wild = levels.findIndex((level) => level.includes('*') && !isQuoted(level));
  if (levels[0] !== 'root' || levels.length < 2 || levels.includes('')) return `root.${anyDepth(server)}`;
  if (wild < 0) return sqlPath(server, levels);
  if (!server.isAtLeast(0, 13)) return `${sqlPath(server, levels.slice(0, wild))}.*`;
  const spell = (level: string): string => {
    if (isQuoted(level) || !level.includes('*')) return sqlLevel(server, level);
    return level === '**' ? level : '*';
  };
  return ['root', ...levels.slice(1).map(spell)].join('.');
}

/** Patterns that cover the selection; the caller narrows what they find. */
function patternsOf(server: Server, { patterns, picks }: Selection): string[] {
  if (patterns?.length) return patterns.map((pattern) => serverPattern(server, pattern));
  const ticked = isPicked(picks, ROOT_ID) ? [ROOT_ID] : picks!.filter(({ on }) => on).map(({ id }) => id);
  return ticked.map((id) =>
    isGroupId(id)
      ? `${sqlPath(server, levelsOfId(id))}.${anyDepth(server)}`
      : `${sqlPath(server, levelsOfId(id).slice(0, -1))}.*`,
  );
}

/**
 * A catalog that has the series of a selection, and perhaps more. It has no counts, and does not say which devices are
 * aligned.
 */
export async function treeCatalog(server: Server, selection: Selection, task: Task): Promise<Catalog> {
  const found = new Map<string, Map<string, SeriesInfo>>();
  for (const pattern of new Set(patternsOf(server, selection)))
    for await (const series of showSeries(server, pattern, task)) {
      const path = series.device.join('.');
      (found.get(path) ?? found.set(path, new Map()).get(path)!).set(series.name, seriesWithoutCount(series));
    }
  const devices = [...found.keys()].sort(compareNames).map((path): DeviceInfo => {
    return { path, aligned: false, range: undefined, series: [...found.get(path)!.values()].sort(byName) };
  });
  return { tables: [], devices };
}

/** The paths of those of these devices that are aligned. It may include other aligned devices. */
export async function alignedDevices(server: Server, paths: string[], task: Task): Promise<Set<string>> {
  if (!server.isAtLeast(0, 13) || paths.length === 0) return new Set();
  const common = paths.map(splitPath).reduce((a, b) => {
    const differs = a.findIndex((level, at) => level !== b[at]);
    return differs < 0 ? a : a.slice(0, differs);
  });
  const prefix = sqlPath(server, common);
  const aligned = new Set<string>();
  for (const pattern of [...(common.length > 1 ? [prefix] : []), `${prefix}.**`])
    for (const { levels, row } of await showPaths(server, `show devices ${pattern}`, task))
      if (row.isaligned === 'true') aligned.add(levels.join('.'));
  return aligned;
}

export async function showTables(server: Server, task: Task): Promise<string[]> {
  try {
    return (await server.all('show tables', task)).map(({ tablename }) => tablename!).sort(compareNames);
  } catch (cause) {
    if (!(cause instanceof StatusError) || cause.meaning !== 'no-schema') throw cause;
    throw new TidescopeError('not-found', say.noDatabase({ server: server.label, database: server.database! }), {
      cause,
    });
  }
}

/** Every column but time, with the server's word for its category: TAG, ATTRIBUTE or FIELD. */
export async function describeTable(
  server: Server,
  name: string,
  task: Task,
): Promise<(Measurement & { category: string })[]> {
  return (await server.all(`describe ${identifier(name)}`, task))
    .filter(({ category }) => category !== 'TIME')
    .map((row) => ({ name: row.columnname!, type: row.datatype as DataType, category: row.category! }));
}

/** Attributes count as fields. */
export async function tableSchema(server: Server, name: string, task: Task): Promise<TableSchema> {
  const described = await describeTable(server, name, task);
  return {
    name,
    columns: described.map((column) => ({ ...column, category: column.category === 'TAG' ? 'tag' : 'field' })),
  };
}

export const namesOf = ({ columns }: TableSchema, category: 'tag' | 'field'): string[] =>
  columns.filter((column) => column.category === category).map(({ name }) => name);

export async function tableDevices(server: Server, schema: TableSchema, task: Task): Promise<DeviceInfo[]> {
  const { name, columns } = schema;
  const tagNames = namesOf(schema, 'tag');
  const all: (string | null)[][] = tagNames.length ? [] : [[]];
  if (tagNames.length) {
    const { fields, batches } = await server.run(`show devices from ${identifier(name)}`, task);
    const places = tagNames.map((tag) => fields.findIndex((field) => field.name === tag));
    for await (const { length, vectors } of batches)
      for (let row = 0; row < length; row++) all.push(places.map((at) => valueText('STRING', vectors[at], row)));
  }
  const series = columns.filter(({ category }) => category === 'field').map(seriesWithoutCount);
  return all.sort(compareTags).map((tags) => ({
    path: tableDevicePath(name, tags),
    aligned: true,
    table: { name, tags },
    range: undefined,
    series,
  }));
}
