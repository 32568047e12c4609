// What resampling needs of a source: its series, their points, and their figures where those cost less than the points.
import type { Selection } from '../model/selection';
import type { Catalog, DeviceBatch, DeviceHead, TableSchema } from '../model/series';
import type { Task } from '../model/task';
import type { Clock, TimeRange } from '../model/time';
import type { Field } from '../model/types';
import type { Detail, Figures } from './figures';
import type { Layout } from './layout';
import type { SelectedDevice } from './select';
import type { StretchAt } from './stretches';

export interface FigureRequest {
  range: TimeRange;
  /** No figures may span two stretches. */
  stretchAt: StretchAt;
  /** About how long a stretch is. */
  stretchTicks: number;
  detail: Detail;
}

/** In time order. A batch has one vector. */
export type FiguresOrPoints = AsyncIterable<Figures | DeviceBatch>;

export interface PointSource {
  catalog: Catalog;
  /** The clock by which buckets are cut. */
  clock: Clock;
  /** The clock of the result, where that is another. */
  shownClock?: Clock;
  /** What to select from the catalog. */
  selection: Selection;
  /** Covers the points that the devices' selected series have within a range. */
  extent(devices: readonly SelectedDevice[], range: TimeRange, task: Task): Promise<TimeRange | undefined>;
  /** In time order, with a vector for each of the device's selected series. Times may repeat. */
  points(device: SelectedDevice, range: TimeRange, task: Task): AsyncIterable<DeviceBatch>;
  /** Undefined where the series' points should be read instead. */
  figures?(
    device: SelectedDevice,
    at: number,
    request: FigureRequest,
    task: Task,
  ): Promise<FiguresOrPoints | undefined>;
  /** A series' last point within a range. Without this, it is found by reading the range. */
  lastPoint?(device: SelectedDevice, at: number, range: TimeRange, task: Task): Promise<DeviceBatch | undefined>;
  /** For a source that names or types a layout's columns in its own way. */
  fieldsOf?(layout: Layout): Field[];
  /** For a source whose devices and tables go to a target of series under other names than they have in the catalog. */
  exportedHead?(head: DeviceHead): DeviceHead;
  exportedSchema?(schema: TableSchema): TableSchema;
  /** It may be called more than once. */
  close?(): Promise<void>;
}
