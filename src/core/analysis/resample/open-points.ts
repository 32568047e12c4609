// Opens a selection of any source for resampling.
import type { SelectedTable, Source } from '../../connectors/source';
import { createSplitter } from '../../export/split-rows';
import { timedRows } from '../../export/timed-rows';
import { deviceKey, rowsWithin } from '../../model/device-rows';
import { TidescopeError } from '../../model/errors';
import { resampleMessages as say } from '../../model/messages/resample';
import { quoteLevel } from '../../model/paths';
import type { Selection } from '../../model/selection';
import type { Catalog, SeriesStore } from '../../model/series';
import type { Task } from '../../model/task';
import { hull, intersect, unite } from '../../model/time';
import type { Clock } from '../../model/time';
import { VECTOR_KIND } from '../../model/types';
import type { Field } from '../../model/types';
import { stemOf } from '../../storage/locations';
import type { PointSource } from '../../table/point-source';
import { compareDevices } from '../../table/rows/devices';
import { lastPoint, trueExtent } from '../../table/series-chart';
import { figuresOfSeries } from '../../table/series-figures';
import { spoolRows } from '../device-spool';
import type { DeviceSpool } from '../device-spool';
import { withProgress } from '../open-series';

/**
 * Statistics are used for a series with at least this many points in a bucket. With fewer, hardly a page lies within
 * one, and it is faster to read all the series of a device together.
 */
const POINTS_FOR_STATISTICS = 64;
/** For the same reason, a device is read whole if it has more series than this and they are short. */
const MANY_SERIES = 16;
const SHORT_SERIES_POINTS = 100_000;

function pointsOfStore(store: SeriesStore, clock: Clock, selection: Selection): PointSource {
  return {
    catalog: store.catalog,
    clock,
    selection,
    extent(devices, range, task) {
      const all = devices.flatMap(({ index, series }) => series.map((at) => ({ store, device: index, series: at })));
      return trueExtent(all, range, task);
    },
    points: ({ index, series }, range, task) =>
      store.scan({ device: index, series, wanted: series, ranges: [range] }, task),
    lastPoint: ({ index }, series, range, task) => lastPoint({ store, device: index, series }, range, task),
    async figures({ index, info, series: selected }, series, { range, stretchAt, stretchTicks, detail }, task) {
      const { type, count, range: own } = info.series[series];
      if (!own || (VECTOR_KIND[type] === 'bytes' && detail !== 'count')) return undefined;
      const buckets = Math.max(1, Number(own.to - own.from) / stretchTicks);
      if (count / buckets < POINTS_FOR_STATISTICS) return undefined;
      if (selected.length > MANY_SERIES && count < SHORT_SERIES_POINTS) return undefined;
      const stretches = figuresOfSeries({ store, device: index, series }, { ranges: [range], stretchAt }, detail, task);
      return (async function* () {
        for await (const { figures } of stretches) yield figures;
      })();
    },
  };
}

/** For rows that arrive once, with their devices mixed and in any order, and so have been put aside. */
function pointsOfSpool(spool: DeviceSpool, catalog: Catalog, clock: Clock, selection: Selection): PointSource {
  return {
    catalog,
    clock,
    selection,
    async extent(devices, range) {
      const frames = devices.flatMap(({ info }) => spool.devices.get(deviceKey(info))?.frames ?? []);
      return hull(unite(frames.map((frame) => intersect(frame.range, range))));
    },
    async *points({ info, series }, range, task) {
      const device = spool.devices.get(deviceKey(info));
      if (!device) return;
      const names = new Map(device.head.measurements.map(({ name }, at) => [name, at]));
      const positions = series.map((at) => names.get(info.series[at].name)!);
      for await (const rows of spool.read(device, positions, task)) yield rowsWithin(rows, range);
    },
    close: () => spool.close(),
  };
}

/** Times without a zone are cut on their own clock, and stay without one. */
async function pointsOfTable(table: SelectedTable, name: string, asked: Selection, task: Task): Promise<PointSource> {
  const time = table.fields.find(({ role }) => role === 'time');
  if (!time) throw new TidescopeError('usage', say.noTime());
  const clock = time.zoneless ? { unit: table.clock.unit, zone: 'UTC' } : table.clock;
  const timed = timedRows({ ...table, clock }, undefined, true, task);
  const options = { defaultDevice: `root.${quoteLevel(name)}`, tableName: timed.name ?? name, toTable: true };
  const splitter = createSplitter(timed, options, task);
  const spool = await spoolRows(withProgress({ ...timed, rows: splitter.split(timed.batches(task)) }, task));
  const devices = [...spool.devices.values()].map(({ head, counts, frames }) => {
    const range = hull(frames.map((frame) => frame.range));
    const series = head.measurements.map((each, at) => ({ ...each, count: counts[at], range, exact: false }));
    return { ...head.device, series, range };
  });
  const catalog = { tables: splitter.tables, devices: devices.sort(compareDevices) };
  const asInTable = (field: Field): Field => ({
    ...field,
    ...(field.role === 'time' && { name: timed.fields[0].name }),
    ...(field.type === 'TIMESTAMP' && time.zoneless && { unit: clock.unit, zoneless: true }),
  });
  return {
    ...pointsOfSpool(spool, catalog, clock, { form: 'narrow', from: asked.from, to: asked.to }),
    shownClock: table.clock,
    fieldsOf: ({ columns }) => columns.map(({ field }) => asInTable(field)),
  };
}

/** With `everyTable`, a selection that names no table means them all, as it does for a target of series. */
export async function openPoints(
  source: Source,
  selection: Selection,
  everyTable: boolean,
  task: Task,
): Promise<PointSource> {
  if (source.points) return source.points(selection, everyTable, task);
  if (source.store) return pointsOfStore(await source.store(task), source.info.clock, selection);
  // A weighted mean needs the last value before the range.
  const read = selection.aggregates?.includes('weighted') ? { ...selection, from: undefined } : selection;
  if (!source.series) return pointsOfTable(await source.select(read, task), stemOf(source.info.title), selection, task);
  const input = await source.series(read, task);
  return pointsOfSpool(await spoolRows(withProgress(input, task)), input.catalog!, input.clock, selection);
}
