// Condenses a selection of series: one row of figures for each device and stretch of time.
import { condensedFields, keyFields } from '../model/condensing';
import type { ColumnFigure, Condensing } from '../model/condensing';
import { fromTimedBatch } from '../model/device-rows';
import type { DeviceBatch } from '../model/series';
import type { Condenser, Predicate, ScanRequest } from '../model/table';
import type { Task } from '../model/task';
import { compareTimes, hull, intersect, intersectAll, subtract, unite } from '../model/time';
import type { Clock, TimeRange } from '../model/time';
import { VECTOR_KIND } from '../model/types';
import type { Field } from '../model/types';
import { vectorOf } from '../model/vector';
import type { Batch, Scalar } from '../model/vector';
import { pace } from '../storage/pace';
import type { Detail, Figures } from './figures';
import { estimatePoints, estimateRows } from './partitions';
import { Pruner } from './prune';
import { scanSeries } from './scan';
import type { SeriesView } from './scan';
import { figuresOfRows, figuresOfSeries, figuresOfTimes } from './series-figures';
import type { Grouping, StretchFigures } from './series-figures';
import { cutTime } from './stretches';
import type { StretchAt } from './stretches';

const TIME_COLUMN = 0;
const BATCH_ROWS = 2048;
const FEWEST_POINTS_IN_A_FILE = 256;

interface Row {
  /** The position of the device whose labels the row has. */
  device: number;
  stretch: TimeRange;
  time: bigint;
  /** By column of the layout. The time column has the figures of the rows. */
  figures: Map<number, Figures>;
}

/** The rows of one device, or in the wide form of all, by the start of their stretch. */
type Rows = Map<bigint, Row>;

const stretchesOf = (rows: Rows): TimeRange[] => Array.from(rows.values(), ({ stretch }) => stretch);
const inTimeOrder = (rows: Rows): Row[] => [...rows.values()].sort((a, b) => compareTimes(a.time, b.time));

/** For each column that has figures, the most that is needed of it. */
function detailsOf(figures: readonly ColumnFigure[]): Map<number, Detail> {
  const details = new Map<number, Detail>();
  for (const { column, name } of figures)
    if (name === 'sum') details.set(column, 'sum');
    else if (name === 'count') details.set(column, details.get(column) ?? 'count');
    else if (details.get(column) !== 'sum') details.set(column, 'extremes');
  return details;
}

function figureValue({ figures }: Row, { column, name }: ColumnFigure, { type }: Field): Scalar {
  const own = figures.get(column);
  if (!own) return null;
  if (name === 'count') return own.count;
  if (column === TIME_COLUMN) return name === 'min' ? own.from : own.to;
  return type === 'DECIMAL' ? String(own.values![name]) : own.values![name];
}

/** One scan of a condensed selection. */
class Condensation {
  private readonly details: Map<number, Detail>;
  /** For each selected device, its series that have figures. */
  private readonly cells: { column: number; series: number }[][];
  private readonly stretchAt: StretchAt;
  private readonly pruner: Pruner;
  private readonly totalRows: number | undefined;
  private pointsDone = 0;

  constructor(
    private readonly view: SeriesView,
    private readonly condensing: Condensing,
    clock: Clock,
    private readonly predicate: Predicate | undefined,
    private readonly task: Task,
  ) {
    const { layout, store } = view;
    this.details = detailsOf(condensing.figures);
    this.cells = layout.devices.map(() => []);
    for (const column of this.details.keys()) {
      const own = layout.columns[column];
      if (own.kind === 'values')
        for (const { device, series } of own.cells) this.cells[device].push({ column, series });
    }
    this.stretchAt = cutTime(condensing, clock);
    this.pruner = new Pruner(store, layout, task);
    this.totalRows = predicate ? undefined : estimateRows(view);
  }

  async *rows(): AsyncGenerator<Row[]> {
    const devices = [...this.view.layout.devices.keys()];
    if (this.view.layout.form === 'wide') yield await this.rowsOf(devices);
    else for (const device of devices) yield await this.rowsOf([device]);
  }

  /** The rows that these devices make together. */
  private async rowsOf(devices: number[]): Promise<Row[]> {
    const { view, predicate, stretchAt, task } = this;
    const { store, layout } = view;
    const whole = unite([view.range]);
    const grouping = { stretchAt, ranges: predicate ? await this.pruner.ranges(predicate, whole, devices[0]) : whole };
    const rows: Rows = new Map();
    const collect = async (found: AsyncIterable<StretchFigures>, column?: number): Promise<void> => {
      for await (const { stretch, figures } of found) {
        if (!rows.has(stretch.from))
          rows.set(stretch.from, { device: devices[0], stretch, time: figures.from, figures: new Map() });
        if (column !== undefined) rows.get(stretch.from)!.figures.set(column, figures);
      }
      await pace(task);
    };
    if (grouping.ranges.length === 0) return [];
    if (this.details.has(TIME_COLUMN)) await collect(this.countRows(devices, grouping), TIME_COLUMN);
    for (const device of devices)
      for (const { column, series } of this.cells[device]) {
        const stored = { store, device: layout.devices[device].index, series };
        await collect(figuresOfSeries(stored, grouping, this.details.get(column)!, this.taskOfWalk()), column);
      }
    if (this.condensing.keepsEveryStretch && !this.details.has(TIME_COLUMN)) {
      // Other series are looked at only where the figures have not already shown that there are rows.
      let unknown = subtract(grouping.ranges, stretchesOf(rows));
      for (const device of devices.map((at) => layout.devices[at])) {
        const known = rows.size;
        const ranges = device.info.range ? intersectAll(unknown, [device.info.range]) : [];
        await collect(figuresOfRows(store, device, { stretchAt, ranges }, this.taskOfWalk()));
        if (rows.size > known) unknown = subtract(unknown, stretchesOf(rows));
      }
    }
    return inTimeOrder(rows);
  }

  /** Statistics cannot tell which times several devices share, so those are decoded and merged. */
  private countRows(devices: number[], grouping: Grouping): AsyncIterable<StretchFigures> {
    const { view, predicate } = this;
    const task = this.taskOfWalk();
    if (devices.length === 1) return figuresOfRows(view.store, view.layout.devices[devices[0]], grouping, task);
    async function* times(): AsyncGenerator<DeviceBatch> {
      for await (const batch of scanSeries(view, { columns: [TIME_COLUMN], ordered: true, predicate }, task))
        yield fromTimedBatch(batch);
    }
    return figuresOfTimes(times(), grouping, task);
  }

  /** A task for one walk. The progress of all walks together is told as a share of the table's rows. */
  private taskOfWalk(): Task {
    const before = this.pointsDone;
    const progress: Task['progress'] = (step) => {
      this.pointsDone = before + step.done;
      const done = Math.round(this.pointsDone / Math.max(1, this.details.size));
      this.task.progress({ unit: 'rows', done, total: this.totalRows && Math.max(this.totalRows, done) });
    };
    return { ...this.task, progress };
  }
}

async function* scanCondensed(
  view: SeriesView,
  clock: Clock,
  condensing: Condensing,
  { columns, predicate }: ScanRequest,
  task: Task,
): AsyncGenerator<Batch> {
  const ownFields = view.layout.columns.map(({ field }) => field);
  const fields = condensedFields(ownFields, condensing.figures);
  const keyCount = keyFields(ownFields).length;
  function valueOf(row: Row, column: number): Scalar {
    if (column >= keyCount) return figureValue(row, condensing.figures[column - keyCount], fields[column]);
    const key = view.layout.columns[column];
    return key.kind === 'label' ? key.labels[row.device] : row.time;
  }
  const batchOf = (rows: Row[]): Batch => ({
    length: rows.length,
    vectors: columns.map((column) =>
      vectorOf(
        VECTOR_KIND[fields[column].type],
        rows.map((row) => valueOf(row, column)),
      ),
    ),
  });
  let waiting: Row[] = [];
  for await (const rows of new Condensation(view, condensing, clock, predicate, task).rows())
    for (const row of rows) {
      if (waiting.push(row) < BATCH_ROWS) continue;
      yield batchOf(waiting);
      waiting = [];
    }
  if (waiting.length > 0) yield batchOf(waiting);
}

function countCoveredTicks({ layout, range }: SeriesView): number {
  const own = layout.devices.map(({ info }) => info.range);
  const extents = layout.form === 'wide' ? [hull(own)] : own;
  return extents
    .flatMap((extent) => (extent ? unite([intersect(extent, range)]) : []))
    .reduce((sum, { from, to }) => sum + Number(to - from + 1n), 0);
}

/** Leaves out the series that have too few points in each file for their statistics to save any work. */
function withLongSeries({ store, range, layout }: SeriesView): SeriesView {
  const devices = layout.devices.map((device) => {
    const fewest = FEWEST_POINTS_IN_A_FILE * (store.filesOf?.(device.index) ?? 1);
    return { ...device, series: device.series.filter((at) => device.info.series[at].count >= fewest) };
  });
  return { store, range, layout: { ...layout, devices } };
}

export const condenserOf = (view: SeriesView, clock: Clock): Condenser => ({
  pointEstimate: () => estimatePoints(withLongSeries(view)),
  coveredTicks: () => countCoveredTicks(view),
  scan: (condensing, request, task) => scanCondensed(view, clock, condensing, request, task),
});
