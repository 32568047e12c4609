// Finds a row of a sorted, filtered or computed view among the rows of the plain one.
import type { Charts } from '../model/chart';
import type { FoundRow, WantedRow } from '../model/grid';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import { compareTimes, hull } from '../model/time';
import type { TimeRange } from '../model/time';
import { valueText } from '../model/value-text';
import { isNull } from '../model/vector';
import type { VectorOf } from '../model/vector';
import { extentOfTimes } from './frame-store';
import { pace } from '../storage/pace';
import { asMeasurement, labelColumnsOf } from './roles';
import type { RowAccess } from './row-access';

const WINDOW_ROWS = 4096;
/** The chart shows about this many times on each side of the row. */
const TIMES_AROUND = 100;
const MAX_ROWS_AROUND = 100_000;

export interface SearchedRows {
  table: Table;
  rows: RowAccess;
  charts: Charts;
  /** Whether the rows are in the order of their times. */
  isOrdered: boolean;
}

/** A row at or after the wanted time. */
interface Candidate {
  row: number;
  time: bigint;
  likeness: number;
}

const isBetter = (a: Candidate, b: Candidate): boolean => (compareTimes(b.time, a.time) || a.likeness - b.likeness) > 0;

/** The best candidate, and how many rows were seen at the wanted time. */
async function search(
  { table, rows, isOrdered }: SearchedRows,
  timeColumn: number,
  wanted: WantedRow,
  task: Task,
): Promise<{ best?: Candidate; rowsAtTime: number }> {
  const known = wanted.cells.flatMap(({ column: name, value }) => {
    const column = table.fields.findIndex((field) => field.name === name);
    const { role, type } = table.fields[column] ?? {};
    // The device counts for more than all the values together, since a query may have changed those.
    return column < 0 || role === 'time' ? [] : [{ column, type, value, weight: role ? wanted.cells.length : 1 }];
  });
  const perfect = known.reduce((sum, { weight }) => sum + weight, 0);
  const columns = [timeColumn, ...known.map(({ column }) => column)];
  let best: Candidate | undefined;
  let rowsAtTime = 0;
  for (let start = isOrdered ? await rows.locate(wanted.time, task) : 0; ; start += WINDOW_ROWS) {
    const { length, vectors } = await rows.rows(start, WINDOW_ROWS, columns, task);
    const times = vectors[0] as VectorOf<'i64'>;
    for (let at = 0; at < length; at++) {
      const time = times.values[at];
      if (isNull(times, at) || time < wanted.time || (best && time > best.time)) continue;
      if (time === wanted.time) rowsAtTime++;
      const alike = known.filter(({ type, value }, slot) => valueText(type, vectors[slot + 1], at) === value);
      const candidate = { row: start + at, time, likeness: alike.reduce((sum, { weight }) => sum + weight, 0) };
      if (!best || isBetter(candidate, best)) best = candidate;
    }
    const isSettled = isOrdered
      ? best && times.values[length - 1] > best.time
      : best?.time === wanted.time && best.likeness === perfect;
    if (length < WINDOW_ROWS || isSettled) return { best, rowsAtTime };
    task.progress({ unit: 'rows', done: start + length, total: table.rowEstimate });
    await pace(task);
  }
}

async function timesAround(
  rows: RowAccess,
  timeColumn: number,
  row: number,
  reach: number,
  task: Task,
): Promise<TimeRange | undefined> {
  const { vectors } = await rows.rows(Math.max(0, row - reach), Math.min(row, reach) + reach + 1, [timeColumn], task);
  return hull([extentOfTimes(vectors[0] as VectorOf<'i64'>)]);
}

function seriesOfCell({ table, charts }: SearchedRows, { cells, column }: WantedRow): string | undefined {
  const field = table.fields.find(({ name }) => name === column);
  if (!field || field.role) return undefined;
  const labels = labelColumnsOf(table).map((at) => cells.find((cell) => cell.column === table.fields[at].name)?.value);
  const names = [field.series?.measurement, column, asMeasurement(column)];
  return charts
    .devices?.()
    .filter((device) =>
      field.series ? device.path === field.series.device : labels.every((label, at) => label === device.labels[at]),
    )
    .flatMap(({ path, series }) =>
      series.filter(({ name }) => names.includes(name) || [column, `root.${column}`].includes(`${path}.${name}`)),
    )
    .at(0)?.id;
}

/** Turns a device's path into the cells that name it, and its measurement into a column. */
function withDeviceCells({ table, charts }: SearchedRows, wanted: WantedRow): WantedRow {
  const { device, column } = wanted;
  if (device === undefined) return wanted;
  const labels = charts.devices?.().find(({ path }) => path === device)?.labels ?? [];
  const labelColumns = labelColumnsOf(table);
  const cells = labels.map((value, at) => ({ column: table.fields[labelColumns[at]].name, value }));
  const wide = table.fields.find(
    ({ series }) => series?.device === device && (!column || series.measurement === column),
  );
  // A flat file as it was saved names its columns by paths, or in words that a measurement has to quote.
  const path = `${device}.${column}`;
  const saved = table.fields.find(
    ({ name, role }) => !role && ([name, `root.${name}`].includes(path) || asMeasurement(name) === column),
  );
  const name = (wide ?? saved)?.name ?? column;
  return { ...wanted, cells: [...cells, ...wanted.cells.map(({ value }) => ({ column: name, value }))], column: name };
}

export async function findRow(searched: SearchedRows, asked: WantedRow, task: Task): Promise<FoundRow> {
  const wanted = withDeviceCells(searched, asked);
  const { table, rows } = searched;
  const timeColumn = table.fields.findIndex(({ role }) => role === 'time');
  if (timeColumn < 0) return { row: 0, hasTime: false };
  const { best, rowsAtTime } = await search(searched, timeColumn, wanted, task);
  if (!best) return { row: Math.max(0, (await rows.count(undefined, task)).rows - 1), hasTime: false };
  const reach = Math.min(MAX_ROWS_AROUND, TIMES_AROUND * Math.max(1, rowsAtTime));
  return {
    row: best.row,
    column: wanted.column,
    hasTime: best.time === wanted.time,
    around: await timesAround(rows, timeColumn, best.row, reach, task),
    series: seriesOfCell(searched, wanted),
  };
}
