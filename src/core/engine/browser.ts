// A table opened for the window: its description, its rows in any order, and its charts.
import type { Charts, ProbedPoint } from '../model/chart';
import { TidescopeError } from '../model/errors';
import type { ViewInfo } from '../model/protocol';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import { lowerBound } from '../model/time';
import type { TimeRange } from '../model/time';
import { clockOf, valueText } from '../model/value-text';
import { labelColumnsOf } from '../table/roles';
import type { RowAccess } from '../table/row-access';
import { rowCharts } from '../table/row-charts';
import type { SelectedTable } from '../connectors/source';
import { engineMessages } from '../model/messages/engine';
import { Spool } from './spool';

/** The devices of a result are taken from this many of its first rows. */
const SAMPLED_ROWS = 4096;
const REMOTE_CHART_CELLS = 50_000_000;

export interface Browser {
  info: ViewInfo;
  /** Can be scanned again and again. */
  table: Table;
  rows: RowAccess;
  charts: Charts;
  /** Whether a query behind it may still be at work. */
  running(): boolean;
  /** For rows that are spooled: the time of the last one so far. */
  latestFetched(): bigint | undefined;
  close(): Promise<void>;
}

/** The view's clock is that of its time column, which in a result need not be the source's. */
function describeView(table: SelectedTable, charts: Charts): ViewInfo {
  const timeColumn = table.fields.findIndex(({ role }) => role === 'time');
  const clock = timeColumn < 0 ? table.clock : clockOf(table.fields[timeColumn], table.clock);
  const fields = table.fields.map((field) =>
    field.type === 'TIMESTAMP' && clock.unit !== table.clock.unit
      ? { ...field, unit: field.unit ?? table.clock.unit }
      : field,
  );
  const { form, name, range, script } = table;
  return {
    fields,
    clock,
    form,
    table: name,
    timeColumn: timeColumn < 0 || table.isUnordered ? undefined : timeColumn,
    range,
    script,
    chartable: charts.defaults,
  };
}

/** Refuses to chart too many rows. A chart needs every row, and a server's table may be too large to fetch. */
function limitChartRows(charts: Charts, rows: RowAccess, columns: number): Charts {
  const limit = Math.ceil(REMOTE_CHART_CELLS / columns);
  return {
    ...charts,
    async draw(series, range, widthPx, task) {
      if ((await rows.count(limit, task)).exact) return charts.draw(series, range, widthPx, task);
      throw new TidescopeError('limit', engineMessages.chartTooLong({ limit }));
    },
  };
}

async function chartsOfRows(table: Table, rows: RowAccess, task: Task): Promise<Charts> {
  const labels = labelColumnsOf(table);
  return rowCharts(table, await rows.rows(0, labels.length ? SAMPLED_ROWS : 1, labels, task));
}

export async function openBrowser(selected: SelectedTable, remote: boolean, task: Task): Promise<Browser> {
  const spool = selected.windows ? undefined : new Spool(selected, remote);
  const rows = spool ?? selected.windows!();
  const table = spool?.table ?? selected;
  try {
    const own = selected.charts ?? (await chartsOfRows(table, rows, task));
    const charts = remote && !selected.charts ? limitChartRows(own, rows, table.fields.length) : own;
    return {
      info: describeView(selected, charts),
      table,
      rows,
      charts,
      running: () => spool?.complete === false,
      latestFetched: () => spool?.latest,
      close: () => rows.close(),
    };
  } catch (error) {
    await rows.close();
    throw error;
  }
}

export async function probe(
  charts: Charts,
  id: string,
  time: bigint,
  within: TimeRange,
  task: Task,
): Promise<ProbedPoint | undefined> {
  const distance = (other: bigint): bigint => (other < time ? time - other : other - time);
  let nearest: ProbedPoint | undefined;
  for await (const { times, vectors, type } of charts.points(id, within, task)) {
    const next = lowerBound(times, time);
    for (const row of [next - 1, next].filter((at) => at >= 0 && at < times.length))
      if (!nearest || distance(times[row]) < distance(nearest.time))
        nearest = { id, time: times[row], text: valueText(type, vectors[0], row)! };
  }
  return nearest;
}
