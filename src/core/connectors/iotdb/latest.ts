// The last point of series, for the side bar.
import { tagNamesOf } from '../../model/device-rows';
import { pathKey, splitPath, unquoteLevel } from '../../model/paths';
import { levelsOfId, TREE_ID } from '../../model/picks';
import type { LatestValue } from '../../model/protocol';
import type { DeviceInfo } from '../../model/series';
import type { Task } from '../../model/task';
import { formatTime } from '../../model/time-text';
import type { DataType } from '../../model/types';
import { valueText } from '../../model/value-text';
import type { VectorOf } from '../../model/vector';
import { seriesWithoutCount, showSeries, tableSchema } from './client/catalog';
import type { ServerTable } from './client/catalog';
import { levelsOf, sqlPath } from './client/names';
import { tryListing } from './client/schema';
import { StatusError } from './client/status';
import { selectTerm } from './read';
import type { Holdings } from './select';
import { lastPoint } from './series-queries';
import { deviceAt } from './tree-series';

const MAX_CHARACTERS = 200;
/** `select last` spells values as Java does. For other types that is not how the grid has them. */
const SPELLED_PLAINLY = ['BOOLEAN', 'INT32', 'INT64', 'FLOAT', 'DOUBLE', 'TEXT', 'STRING'];

/** Asks for the last row of one series. A series that the user may not read has none. */
async function lastOfSeries(
  { server, clock }: Holdings,
  id: string,
  schema: ServerTable | undefined,
  info: DeviceInfo,
  task: Task,
): Promise<LatestValue[]> {
  const device = { index: 0, info, series: [0], everyRow: false };
  const rows = await lastPoint(server, schema, device, 0, task).catch((error: unknown) =>
    error instanceof StatusError && error.meaning === 'permission' ? undefined : Promise.reject(error),
  );
  if (!rows) return [];
  const [{ type }, [vector]] = [info.series[0], rows.vectors];
  const text =
    type === 'TIMESTAMP' ? formatTime((vector as VectorOf<'i64'>).values[0], clock) : valueText(type, vector, 0)!;
  return [{ id, time: rows.times[0], text }];
}

async function lastOfTreeSeries(holdings: Holdings, id: string, task: Task, known?: DataType): Promise<LatestValue[]> {
  const { server } = holdings;
  const levels = levelsOfId(id);
  let type = known;
  if (!type) for await (const series of showSeries(server, sqlPath(server, levels), task)) ({ type } = series);
  if (!type) return [];
  const series = [seriesWithoutCount({ name: levels.pop()!, type })];
  return lastOfSeries(holdings, id, undefined, { ...deviceAt(levels.join('.')), series }, task);
}

/** One query reads the server's cache of last points. Where it is refused, as by 1.0, each series is asked for alone. */
async function latestInTree(holdings: Holdings, ids: string[], task: Task): Promise<LatestValue[]> {
  const { server } = holdings;
  const terms = ids.map((id) => selectTerm(server, levelsOfId(id)));
  const rows = await tryListing(server, `select last ${terms.join(', ')} from root`, task);
  const found: LatestValue[] = [];
  if (!rows) for (const id of ids) found.push(...(await lastOfTreeSeries(holdings, id, task)));
  const idsByPath = new Map(ids.map((id) => [pathKey(levelsOfId(id)), id]));
  for (const { time, timeseries, value, datatype } of rows ?? []) {
    const id = idsByPath.get(pathKey(levelsOf(server, timeseries!)));
    if (id === undefined || value === null) continue;
    const text = datatype === 'FLOAT' || datatype === 'DOUBLE' ? String(Number(value)) : value;
    if (SPELLED_PLAINLY.includes(datatype ?? 'TEXT')) found.push({ id, time: BigInt(time!), text });
    else found.push(...(await lastOfTreeSeries(holdings, id, task, datatype as DataType)));
  }
  return found;
}

/** The reverse of how `tableDevicePath` spells a tag. */
const tagOfLevel = (level: string): string | null => (level === 'null' ? null : unquoteLevel(level));

async function latestInTables(holdings: Holdings, ids: string[], task: Task): Promise<LatestValue[]> {
  const schemas = new Map<string, ServerTable>();
  const found: LatestValue[] = [];
  for (const id of ids) {
    const [name, path, field] = levelsOfId(id);
    if (!schemas.has(name)) schemas.set(name, await tableSchema(holdings.server, name, task));
    const schema = schemas.get(name)!;
    const column = schema.columns.find((other) => other.name === field);
    if (!schema.hasTime || !column || schema.objects.includes(field)) continue;
    const tags = tagNamesOf(schema).length ? splitPath(path).map(tagOfLevel) : [];
    const info = { ...deviceAt(path), table: { name, tags }, series: [seriesWithoutCount(column)] };
    found.push(...(await lastOfSeries(holdings, id, schema, info, task)));
  }
  return found;
}

export async function latestValues(holdings: Holdings, ids: string[], task: Task): Promise<LatestValue[]> {
  const isInTree = (id: string): boolean => !holdings.server.usesTables && id.startsWith(TREE_ID);
  const [inTree, inTables] = [ids.filter(isInTree), ids.filter((id) => !isInTree(id))];
  const found = [
    ...(inTree.length ? await latestInTree(holdings, inTree, task) : []),
    ...(await latestInTables(holdings, inTables, task)),
  ];
  return found.map((latest) => ({ ...latest, text: latest.text.slice(0, MAX_CHARACTERS) }));
}
