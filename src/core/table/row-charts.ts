// The charts of any table with a time column, drawn by scanning it. Rows of several devices make a line each.
import { rowsWithin } from '../model/device-rows';
import type { Charts, ChartSeriesRef } from '../model/chart';
import type { DeviceBatch } from '../model/series';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import { compareTimes, hull } from '../model/time';
import type { TimeRange } from '../model/time';
import { valueText } from '../model/value-text';
import { isNull } from '../model/vector';
import type { Batch, Vector, VectorOf } from '../model/vector';
import { takeTimes, takeVector } from '../model/vector-ops';
import { hasHeight, M4 } from './m4';
import { labelColumnsOf } from './roles';

/** More lines than this are not offered. */
const MAX_CHARTABLE = 2000;

interface Line extends ChartSeriesRef {
  column: number;
  /** The device's labels, as `groupRows` joins them. */
  key: string;
}

/** The rows of each device in a batch, by its labels. */
function groupRows(labels: readonly Vector[], length: number): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (let row = 0; row < length; row++) {
    const key = labels.length ? JSON.stringify(labels.map((vector) => valueText('STRING', vector, row))) : '[]';
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(row);
  }
  return groups;
}

function sortedPoints(time: VectorOf<'i64'>, values: Vector, rows: number[]): DeviceBatch {
  const present = rows.filter((row) => !isNull(time, row) && !isNull(values, row));
  const order = Int32Array.from(present.sort((a, b) => compareTimes(time.values[a], time.values[b])));
  return { times: takeTimes(time.values, order), vectors: [takeVector(values, order)] };
}

/** `labels` holds the label columns of the table's first rows: their devices are the ones offered. */
export function rowCharts(table: Table, labels: Batch): Charts {
  const timeColumn = table.fields.findIndex(({ role }) => role === 'time');
  const labelColumns = labelColumnsOf(table);
  const keys = [...groupRows(labels.vectors, labels.length).keys()].slice(0, MAX_CHARTABLE);
  const columns = [...table.fields.entries()].filter(([, { role }]) => timeColumn >= 0 && !role);
  columns.sort(([, a], [, b]) => Number(hasHeight(b.type)) - Number(hasHeight(a.type)));
  const lines = columns.slice(0, Math.ceil(MAX_CHARTABLE / keys.length)).flatMap(([column, { name, type }]) =>
    keys.map((key): Line => {
      const path = (JSON.parse(key) as (string | null)[]).map(String);
      return { id: path.length ? `${key}${name}` : name, label: [...path, name].join('.'), type, column, key };
    }),
  );
  const refOf = ({ id, label, type }: Line): ChartSeriesRef => ({ id, label, type });

  async function* pointsOf(wanted: Line[], task: Task): AsyncGenerator<DeviceBatch[]> {
    const request = { columns: [timeColumn, ...wanted.map(({ column }) => column), ...labelColumns], ordered: false };
    if (wanted.length === 0) return;
    for await (const { length, vectors } of table.scan(request, task)) {
      const groups = groupRows(vectors.slice(1 + wanted.length), length);
      yield wanted.map(({ key }, at) =>
        sortedPoints(vectors[0] as VectorOf<'i64'>, vectors[1 + at], groups.get(key) ?? []),
      );
    }
  }

  async function extentOf(wanted: Line[], task: Task): Promise<TimeRange | undefined> {
    let extent: TimeRange | undefined;
    for await (const parts of pointsOf(wanted, task))
      extent = hull([
        extent,
        ...parts.map(({ times }) => (times.length ? { from: times[0], to: times.at(-1)! } : undefined)),
      ]);
    return extent;
  }

  const find = (ids: string[]): Line[] => ids.flatMap((id) => lines.find((line) => line.id === id) ?? []);
  return {
    defaults: lines.map(refOf),
    devices: () =>
      keys.map((key) => {
        const own = lines.filter((line) => line.key === key);
        const series = own.map(({ id, column }) => ({ id, name: table.fields[column].name }));
        return { path: key, labels: JSON.parse(key) as (string | null)[], series };
      }),
    async draw(ids, asked, widthPx, task) {
      const wanted = find(ids);
      const range = asked ?? (await extentOf(wanted, task));
      const charts = wanted.map((line) => new M4(refOf(line), range ?? { from: 0n, to: 0n }, widthPx));
      for await (const parts of pointsOf(wanted, task))
        parts.forEach(({ times, vectors }, at) => charts[at].addPoints(times, vectors[0]));
      return { range, series: charts.map((chart) => chart.finish()) };
    },
    async *points(id, range, task) {
      const wanted = find([id]);
      for await (const [part] of pointsOf(wanted, task)) {
        const points = rowsWithin(part, range);
        if (points.times.length) yield { ...points, type: wanted[0].type };
      }
    },
  };
}
