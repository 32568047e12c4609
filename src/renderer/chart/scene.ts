// Where everything in a chart goes.
import type { ChartSeries } from '../../core/model/chart';
import { levelsOfId } from '../../core/model/picks';
import type { Clock, TimeRange } from '../../core/model/time';
import { joinParts, widthInLetters } from '../text/format';
import { clamp } from '../ui/pointer';
import { axisSetupOf, makeAxis } from './axis';
import type { Axis } from './axis';
import type { PlannedLine } from './lines';
import { shortenNames, shortName } from './names';
import type { NameParts } from './names';
import { notesOf } from './notes';
import type { Note } from './notes';
import { describeShift } from './shift-text';
import { kindOf, pointsOf } from './trace';
import type { Point, TraceKind } from './trace';

export const MARGIN = { left: 60, right: 14, bottom: 22 };
const LEGEND_PX = 19;
const MIN_LANE_PX = 22;
/** A lane that several lines share is no use if it is lower than this. */
const MIN_SHARED_LANE_PX = 44;
const GAP_PX = 5;
/** In a lane with more names than the first, or whose names would take more of the chart than the second, they stand in columns. */
const MAX_LEGEND_LINES = 6;
const MAX_LEGEND_SHARE = 0.25;
/** About the width of a letter in the legend, and that of an entry's swatch and buttons. */
const LETTER_PX = 6.4;
const ENTRY_PX = 62;

export interface DrawnLine extends PlannedLine {
  /** Its `id` is the line's, and its times are the chart's. The engine knows the series by `line`. */
  series: ChartSeries;
}

export interface Trace extends DrawnLine {
  kind: TraceKind;
  points: Point[];
  axis: Axis;
  /** The series' own name. Its `label` also has the source of a guest and any shift, and so tells it from a copy. */
  path: string;
  name: NameParts;
  /** What the legend must say for the line to be read rightly. */
  notes: Note[];
  legendTopPx: number;
  legendLeftPx: number;
  /** Set where its name shares a line with others, which leaves no room for its figures. */
  legendWidthPx?: number;
}

export interface Lane {
  topPx: number;
  heightPx: number;
  traces: Trace[];
  axes: Axis[];
}

export interface Scene {
  range: TimeRange;
  clock: Clock;
  lanes: Lane[];
  /** Without the gutter, so that the plot always ends `MARGIN.right` before it. */
  widthPx: number;
  /** Further room at the right, for the labels of a second axis. */
  gutterPx: number;
  heightPx: number;
}

interface Wanted extends Omit<Scene, 'lanes' | 'gutterPx'> {
  lines: DrawnLine[];
  /** As in `ChartSetup`. */
  lanes?: string[][];
  overlay: boolean;
}

type NamedLine = DrawnLine & Pick<Trace, 'kind' | 'path' | 'name'>;
type UnplacedTrace = Omit<Trace, 'legendTopPx' | 'legendLeftPx'>;

export const plotWidth = (widthPx: number): number => Math.max(1, widthPx - MARGIN.left - MARGIN.right);
export const ticksPerPx = ({ range, widthPx }: Scene): number => Number(range.to - range.from) / plotWidth(widthPx);
export const tracesOf = ({ lanes }: Scene): Trace[] => lanes.flatMap(({ traces }) => traces);
export const laneIdsOf = ({ lanes }: Scene): string[][] => lanes.map(({ traces }) => traces.map(({ id }) => id));

const withOriginAndShift = (name: string, { origin, line }: PlannedLine): string =>
  joinParts(origin, name, line.shift && describeShift(line.shift));

/** The short name that tells a line from every other on the chart. */
export const nameOfTrace = (trace: Trace): string => withOriginAndShift(shortName(trace.name), trace);

/** A line that the user has not placed joins the one it is compared with. Overlaid, numbers share the first lane of numbers. */
function groupIntoLanes(lines: NamedLine[], chosen: string[][], overlay: boolean): NamedLine[][] {
  const placeOf = ({ id }: NamedLine): number => chosen.findIndex((ids) => ids.includes(id));
  const lanes = chosen.map((_, at) => lines.filter((line) => placeOf(line) === at)).filter((lane) => lane.length > 0);
  for (const line of lines.filter((one) => placeOf(one) < 0)) {
    const laneWith = (fits: (other: NamedLine) => boolean): NamedLine[] | undefined =>
      lanes.find((lane) => lane.some(fits));
    const lane =
      laneWith(({ id }) => id === line.beside) ??
      laneWith(({ kind }) => overlay && kind === 'line' && line.kind === 'line');
    if (lane) lane.push(line);
    else lanes.push([line]);
  }
  return lanes;
}

/** Numbers share the left or the right axis. Booleans and text have no height to share, and each take the whole lane. */
function traceLane(lines: NamedLine[], range: TimeRange): UnplacedTrace[] {
  const isOnRight = ({ kind, setup }: NamedLine): boolean => kind === 'line' && Boolean(setup.isOnRight);
  const traces: UnplacedTrace[] = [];
  for (const first of lines) {
    if (traces.some(({ series }) => series === first.series)) continue;
    const members = lines.filter((line) => line.kind === first.kind && isOnRight(line) === isOnRight(first));
    const setup = first.kind === 'line' ? axisSetupOf(members.map((line) => line.setup)) : {};
    const points = members.map((line) =>
      pointsOf(line.series, range, { ...setup, holds: line.setup.style === 'step' }),
    );
    const limits = members.flatMap((line) => line.setup.limits ?? []).map((y) => ({ y }));
    const axis = makeAxis(first.kind, isOnRight(first), setup, limits.concat(...points));
    traces.push(...members.map((line, at) => ({ ...line, axis, points: points[at], notes: notesOf(line, axis) })));
  }
  return traces.sort((a, b) => a.index - b.index);
}

function legendColumns(traces: UnplacedTrace[], widthPx: number, heightPx: number): number {
  const fitsLines = traces.length <= clamp((heightPx * MAX_LEGEND_SHARE) / LEGEND_PX, 3, MAX_LEGEND_LINES);
  if (fitsLines) return 1;
  const widths = traces.map(({ name, origin, series, notes }) =>
    widthInLetters(
      [origin, shortName(name), series.valueUnit, ...notes.map(({ text }) => text)].filter(Boolean).join(' '),
    ),
  );
  const most = clamp(Math.floor(plotWidth(widthPx) / (ENTRY_PX + LETTER_PX * Math.max(...widths))), 2, traces.length);
  return Math.ceil(traces.length / Math.ceil(traces.length / most));
}

/** The scene is higher than was wanted if its lanes need that. */
export function layOut({ lines, lanes: chosen = [], overlay, ...frame }: Wanted): Scene {
  const names = shortenNames(
    lines.map(({ line, series: { label } }) => ({
      label,
      isPath: levelsOfId(line.series).length > 1 || /^root\.\S+$/.test(label),
    })),
  );
  const named = lines.map(({ series, ...line }, at) => ({
    ...line,
    series: { ...series, label: withOriginAndShift(series.label, line) },
    kind: kindOf(series),
    path: series.label,
    name: names[at],
  }));
  const groups = groupIntoLanes(named, chosen, overlay).map((group) => traceLane(group, frame.range));
  const gutterPx = groups.flat().some(({ axis }) => axis.isOnRight) ? MARGIN.left - MARGIN.right : 0;
  const widthPx = frame.widthPx - gutterPx;
  const sizes = groups.map((group) => {
    const columns = legendColumns(group, widthPx, frame.heightPx);
    const numbers = group.filter(({ kind }) => kind === 'line').length;
    const leastPx = numbers > 1 ? MIN_SHARED_LANE_PX : MIN_LANE_PX + numbers * 8;
    return { columns, legendPx: Math.ceil(group.length / columns) * LEGEND_PX, leastPx, hasNumbers: numbers > 0 };
  });
  const fixedPx = sizes.reduce((sum, { legendPx, leastPx }) => sum + legendPx + leastPx + GAP_PX, MARGIN.bottom);
  const sparePx = Math.max(0, frame.heightPx - fixedPx);
  // Lanes of numbers share the spare height. Where there are none, all the lanes do.
  const sharers = sizes.filter(({ hasNumbers }) => hasNumbers).length;
  let topPx = 0;
  const lanes = groups.map((group, index): Lane => {
    const { columns, legendPx, leastPx, hasNumbers } = sizes[index];
    const columnPx = plotWidth(widthPx) / columns;
    const traces = group.map((trace, at) => ({
      ...trace,
      legendTopPx: topPx + Math.floor(at / columns) * LEGEND_PX,
      legendLeftPx: MARGIN.left + (at % columns) * columnPx,
      legendWidthPx: columns > 1 ? columnPx : undefined,
    }));
    const share = hasNumbers || sharers === 0 ? 1 / (sharers || groups.length) : 0;
    const axes = [...new Set(traces.map(({ axis }) => axis))];
    const lane = { topPx: topPx + legendPx + GAP_PX / 2, heightPx: leastPx + sparePx * share, traces, axes };
    topPx = lane.topPx + lane.heightPx + GAP_PX / 2;
    return lane;
  });
  return { ...frame, lanes, widthPx, gutterPx, heightPx: fixedPx + sparePx };
}
