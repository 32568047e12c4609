// How the user has set up a tab's chart. It is all JSON, and is stored with the tab.
import type { Selection, SourceRef } from './selection';
import type { TimeShift } from './time-shift';

export const LINE_STYLES = ['line', 'step', 'points'] as const;
export type LineStyle = (typeof LINE_STYLES)[number];

/** An end that is absent follows the visible values. */
export interface AxisSetup {
  min?: number;
  max?: number;
  isLog?: boolean;
}

/** What belongs to a line, and goes with it from lane to lane. */
export interface LineSetup {
  style?: LineStyle;
  isOnRight?: boolean;
  /** An axis follows the first of its lines that has one. */
  axis?: AxisSetup;
  limits?: number[];
  /** Added to the shift of its whole source. */
  shift?: TimeShift;
}

/** A line beside the tab's charted series: a series of a guest, or a second copy of a charted one. */
export interface AddedLine {
  /** Unlike any series' id. */
  id: string;
  series: string;
  /** The id of a guest, and the table of its source that has the series. */
  guest?: number;
  table?: string;
  /** The line whose lane it shares until it is moved. */
  beside?: string;
}

/** A line's id is that of its series, unless it is an added line. */
export interface ChartSetup {
  /** The ids in each lane, from the top. Lines that are not listed are placed as `chartLayout` says. */
  lanes?: string[][];
  lines?: (LineSetup & { id: string })[];
  added?: AddedLine[];
  /** Of all the tab's own series. */
  shift?: TimeShift;
}

/** Another source that has series on a tab's chart, as its own tab read it when they were added. */
export interface Guest {
  id: number;
  source: SourceRef;
  selection: Selection;
  shift?: TimeShift;
}
