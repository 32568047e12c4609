import type { ErrorRecord } from './errors';
import type { View } from './selection';
import type { DeviceBatch, Span } from './series';
import type { Task } from './task';
import type { Clock, TimeRange } from './time';
import type { TimeShift } from './time-shift';
import type { DataType } from './types';

/** Something that can be charted: a series of the schema tree, or a column of a result. */
export interface ChartSeriesRef {
  id: string;
  label: string;
  type: DataType;
  /** As in `Field`. */
  valueUnit?: string;
}

/** All that the engine needs to know of one line of a chart. A request lists them as `lines`, for `sourcesOf` to find. */
export interface ChartLine {
  view: View;
  /** The id of a series in the view's charts. */
  series: string;
  shift?: TimeShift;
}

/** The answer about such a line has this `id`, since one series may be on a chart twice. */
export interface NamedLine extends ChartLine {
  id: string;
}

/** What a chart shows: series of one view as they are, and other lines. */
export interface ChartContents {
  view: View;
  series: string[];
  lines?: NamedLine[];
  /** That of all the times in the request and in its answer. Without it, each line keeps its own. */
  clock?: Clock;
}

export interface ChartSeries extends ChartSeriesRef {
  /**
   * At most four points for each pixel: its first, lowest, highest and last. A NaN value breaks the line: it marks a
   * gap, or a value that is not finite. The nearest point beyond each end of the range is included, so lines reach
   * the edges. Text has the value 0.
   */
  times: BigInt64Array;
  values: Float64Array;
  /** For text and other types without a height: what each point says. One marker for each pixel at most. */
  texts?: string[];
  /** Whether every point in the range is here. */
  raw: boolean;
  /** Over the range. Extremes are exact text, and they and the mean leave out values that are not finite. */
  summary: { count: number; nonFinite: number; min?: string; max?: string; mean?: number };
}

export interface ChartData {
  /** As asked, or else the extent of the series; absent when they have no points. */
  range: TimeRange | undefined;
  series: ChartSeries[];
  /** The `lines` that could not be drawn. */
  failures?: { id: string; error: ErrorRecord }[];
}

/** The stored point nearest to a time, for the crosshair. */
export interface ProbedPoint {
  id: string;
  time: bigint;
  text: string;
  /** For a line that is shifted or has another source: the time that its source has for the point. */
  recorded?: { time: bigint; clock: Clock };
}

/** A device of a table, with the series of it that can be charted. */
export interface ChartDevice {
  path: string;
  /** What its rows hold in the table's device or tag columns, in their order. */
  labels: (string | null)[];
  series: { id: string; name: string }[];
}

/** Reads a series in time order. A span within the range comes in place of its points if its statistics suffice. */
export type ReadSeries = (
  range: TimeRange,
  task: Task,
  suffices?: (span: Span) => boolean,
) => AsyncIterable<Span | DeviceBatch>;

export interface Charts {
  /** For a series that is stored in time order, and can be read again and again at little cost. */
  storedReader?(series: string): ReadSeries | undefined;
  /** Absent where the devices are not known. */
  devices?(): ChartDevice[];
  /** What `ViewInfo.chartable` lists. */
  defaults: ChartSeriesRef[];
  /** Ids that name nothing in the table are left out. */
  draw(series: string[], range: TimeRange | undefined, widthPx: number, task: Task): Promise<ChartData>;
  /** One series' points within a short range, without nulls. */
  points(series: string, range: TimeRange, task: Task): AsyncIterable<DeviceBatch & { type: DataType }>;
}
