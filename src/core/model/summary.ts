// What a summary says of each series.
import { idOfDevice, seriesId } from './picks';
import type { Clock, TimeRange } from './time';
import type { DataType } from './types';

/** A series by the names that its source gives it. */
export interface NamedSeries {
  device: string;
  measurement: string;
  table?: string;
  type: DataType;
}

export const pathOfSeries = ({ device, measurement }: NamedSeries): string => `${device}.${measurement}`;

/** Its id in the schema tree and in charts. */
export const idOfSeries = ({ device, table, measurement }: NamedSeries): string =>
  seriesId(idOfDevice(device, table), measurement);

/** The strip of a series has this many cells, which share the report's range evenly (`splitRange`). */
export const STRIP_CELLS = 96;

export interface Extreme {
  /** As the grid spells it, but a BOOLEAN is 0 or 1. */
  text: string;
  /** Holds its first occurrence. Where statistics have given it, this is more than one time; ask `findValue`. */
  within: TimeRange;
}

export interface Quality {
  /** The median spacing of its distinct times, in ticks. Absent if it has fewer than two. */
  step?: number;
  /** How many spacings are above three steps. */
  gaps: number;
  /** From the point before the first of the longest gaps to the point after it. */
  longestGap?: TimeRange;
  /** From the first to the last point of the longest run of equal values. */
  longestFlat?: TimeRange;
  /** 1 for each cell in which it has a point. */
  strip: Uint8Array;
}

/** The ticks between the points at the two ends of a gap or of a flat run. */
export const lengthOf = (range: TimeRange | undefined): bigint | undefined => range && range.to - range.from;

/** Only numbers and booleans have extremes and a mean. As in SQL, NaN is above every number and makes the mean NaN. */
export interface SeriesSummary extends NamedSeries {
  count: number;
  range?: TimeRange;
  min?: Extreme;
  max?: Extreme;
  mean?: number;
  quality?: Quality;
}

export interface SummaryReport {
  clock: Clock;
  /** Covers the points of all the series. */
  range?: TimeRange;
  series: SeriesSummary[];
}
