// Any source as devices that can be read one at a time, in time order.
import { headOfDevice } from '../export/series-rows';
import type { DeviceBatch, DeviceHead, DeviceIdentity, Measurement } from '../model/series';
import type { NamedSeries } from '../model/summary';
import type { Task } from '../model/task';
import { hull, intersect, unite } from '../model/time';
import type { Clock, TimeRange } from '../model/time';
import { selectedRange, selectEverywhere } from '../table/select';
import { spoolRows } from './device-spool';
import { withProgress } from './open-series';
import type { ArrivingRows, OpenSeries, StoredSelection } from './open-series';

export interface SetDevice extends DeviceHead {
  /**
   * The rows of some of its measurements, given by their positions, in time order. Rows from a flat file may repeat a
   * time, and those of one time are then in one batch.
   */
  read(positions: readonly number[], task: Task): AsyncIterable<DeviceBatch>;
}

/** A series that is known to have no points is left out. */
export interface SeriesSet {
  clock: Clock;
  devices: SetDevice[];
  /** Covers the times of all points. */
  range: TimeRange | undefined;
  /** For progress. */
  pointEstimate: number;
  close(): Promise<void>;
}

export const emptySet = (clock: Clock): SeriesSet => ({
  clock,
  devices: [],
  range: undefined,
  pointEstimate: 0,
  close: async () => {},
});

export const nameSeries = ({ path, table }: DeviceIdentity, { name, type }: Measurement): NamedSeries => ({
  device: path,
  measurement: name,
  table: table?.name,
  type,
});

function setOfStore({ store, selection, clock }: StoredSelection, task: Task): SeriesSet {
  const selected = selectedRange(selection, clock);
  const ranges = unite([selected]);
  const set = emptySet(clock);
  for (const { table, devices } of selectEverywhere(store.catalog, selection, task))
    for (const device of devices) {
      const { index, info } = device;
      const series = device.series.filter((at) => info.series[at].count > 0);
      if (series.length === 0) continue;
      const read: SetDevice['read'] = (positions, own) => {
        const wanted = positions.map((at) => series[at]);
        return store.scan({ device: index, series: wanted, wanted, ranges }, own);
      };
      set.devices.push({ ...headOfDevice({ ...device, series }, table), read });
      set.range = hull([set.range, intersect(info.range!, selected)]);
      set.pointEstimate += series.reduce((sum, at) => sum + info.series[at].count, 0);
    }
  return set;
}

/** Rows that arrive once and with their devices mixed are put aside, in a temporary file if they are many. */
async function setOfRows(arriving: ArrivingRows, task: Task): Promise<SeriesSet> {
  const spool = await spoolRows(withProgress(arriving, task));
  const set = { ...emptySet(arriving.clock), close: () => spool.close() };
  for (const device of spool.devices.values()) {
    const filled = [...device.counts.keys()].filter((at) => device.counts[at] > 0);
    if (filled.length === 0) continue;
    set.devices.push({
      ...device.head,
      measurements: filled.map((at) => device.head.measurements[at]),
      read: (positions, own) =>
        spool.read(
          device,
          positions.map((at) => filled[at]),
          own,
        ),
    });
    set.range = hull([set.range, hull(device.frames.map(({ range }) => range))]);
    set.pointEstimate += device.counts.reduce((sum, count) => sum + count, 0);
  }
  return set;
}

/** The caller closes the set. */
export const openSet = async (open: OpenSeries, task: Task): Promise<SeriesSet> =>
  'store' in open ? setOfStore(open, task) : setOfRows(open, task);
