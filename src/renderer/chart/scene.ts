// Where everything in a chart goes.
import type { ChartLine, ChartSeries } from '../../core/model/chart';
import type { Clock, TimeRange } from '../../core/model/time';
import { t } from '../text/text';
import { clamp } from '../ui/pointer';
import { kindOf, pointsOf, scaleOf, scaleText } from './trace';
import type { Point, Scale, TraceKind } from './trace';

export const MARGIN = { left: 60, right: 14, bottom: 22 };
const LEGEND_PX = 19;
const MIN_LANE_PX = 22;
const GAP_PX = 5;
/** With a line each, more overlaid series than this would leave the plot no room. Their names then stand in columns. */
const MAX_LEGEND_LINES = 6;
const MIN_LEGEND_COLUMN_PX = 130;
const MAX_LEGEND_COLUMNS = 4;

export interface Trace {
  /** Its `id` is unique on the chart, and its times are the chart's. The engine knows the series by `line`. */
  series: ChartSeries;
  line: ChartLine;
  /** Its place among the charted series, which picks its colour. */
  index: number;
  kind: TraceKind;
  points: Point[];
  legendTopPx: number;
  legendLeftPx: number;
  /** Set where its name shares a line with others, which leaves no room for its figures. */
  legendWidthPx?: number;
}

export interface Lane {
  topPx: number;
  heightPx: number;
  traces: Trace[];
  scale: Scale;
}

export interface Scene {
  range: TimeRange;
  clock: Clock;
  lanes: Lane[];
  widthPx: number;
  heightPx: number;
}

interface Wanted extends Omit<Scene, 'lanes'> {
  series: Pick<Trace, 'series' | 'line' | 'index'>[];
  overlay: boolean;
}

function legendColumns(lane: unknown[], widthPx: number): number {
  if (lane.length <= MAX_LEGEND_LINES) return 1;
  return clamp(Math.floor(plotWidth(widthPx) / MIN_LEGEND_COLUMN_PX), 1, MAX_LEGEND_COLUMNS);
}

/** Overlaid, lines share a lane; booleans and text have no height to share, and keep their own. */
export function layOut({ series, overlay, ...frame }: Wanted): Scene {
  const traces = series.map((one): Trace => ({
    ...one,
    kind: kindOf(one.series),
    points: pointsOf(one.series, frame.range),
    legendTopPx: 0,
    legendLeftPx: MARGIN.left,
  }));
  const shared = traces.filter(({ kind }) => overlay && kind === 'line');
  const groups = [shared, ...traces.filter((trace) => !shared.includes(trace)).map((trace) => [trace])].filter(
    (group) => group.length,
  );
  const lines = groups.filter(([{ kind }]) => kind === 'line').length;
  const legendPx = (group: Trace[]): number =>
    Math.ceil(group.length / legendColumns(group, frame.widthPx)) * LEGEND_PX;
  const fixedPx = groups.reduce((sum, group) => sum + legendPx(group) + MIN_LANE_PX + GAP_PX, MARGIN.bottom);
  const sparePx = Math.max(frame.heightPx - fixedPx, shared.length ? 60 : lines * 8);
  let topPx = 0;
  const lanes = groups.map((group) => {
    const columns = legendColumns(group, frame.widthPx);
    const columnPx = plotWidth(frame.widthPx) / columns;
    group.forEach((trace, at) => {
      trace.legendTopPx = topPx + Math.floor(at / columns) * LEGEND_PX;
      trace.legendLeftPx += (at % columns) * columnPx;
      if (columns > 1) trace.legendWidthPx = columnPx;
    });
    // Lanes of lines share the spare height. Where there are none, all the lanes do.
    const takesShare = lines === 0 || group[0].kind === 'line';
    const share = takesShare ? 1 / (lines || groups.length) : 0;
    const lane = {
      topPx: topPx + legendPx(group) + GAP_PX / 2,
      heightPx: MIN_LANE_PX + sparePx * share,
      traces: group,
      scale: scaleOf(group.flatMap(({ points }) => points)),
    };
    topPx = lane.topPx + lane.heightPx + GAP_PX / 2;
    return lane;
  });
  return { ...frame, lanes, heightPx: fixedPx + sparePx };
}

export const plotWidth = (widthPx: number): number => Math.max(1, widthPx - MARGIN.left - MARGIN.right);
export const tracesOf = ({ lanes }: Scene): Trace[] => lanes.flatMap(({ traces }) => traces);

/** What a trace's legend must say of its lane's axis. */
export function axisNote({ lanes }: Scene, trace: Trace): string {
  const text = scaleText(lanes.find(({ traces }) => traces.includes(trace))!.scale);
  return text && t('axis') + text;
}
