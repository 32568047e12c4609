// A scene as an ECharts option. No label is rich text, so names and values stay text.
import { sharedValueUnit } from '../../core/model/types';
import { drawnHeightOf, fractionOn, logTicks } from './axis';
import type { Axis } from './axis';
import { seriesColor, seriesDashes } from './colors';
import type { Colors } from './colors';
import type { EChartsCoreOption } from './echarts';
import { fractionOf } from './range';
import { MARGIN, plotWidth } from './scene';
import type { Lane, Scene, Trace } from './scene';
import { timeTicks } from './ticks';
import { lonePoints } from './trace';
import type { Point } from './trace';

export const FONT = { fontFamily: 'Inter Variable, system-ui, sans-serif', fontSize: 10.5 };
const TICK_SPACING_PX = { ms: 110, us: 130, ns: 150 };
const VALUE_SPACING_PX = 26;
/** Half the width of a digit in a label. */
const HALF_DIGIT_PX = 3;
/** Stored points get a dot each once they are this far apart. */
const DOT_SPACING_PX = 8;

const plain = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 7, useGrouping: false });
const compact = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 6, notation: 'compact' });

const valueLabel = (value: number): string => (Math.abs(value) >= 1e5 ? compact : plain).format(value);

function logLabel(height: number): string {
  const value = Number((10 ** height).toPrecision(12));
  return value < 1e-3 || value >= 1e15 ? value.toExponential() : valueLabel(value);
}

/** The unit stands above the axis's labels. Lines in different units share an axis that has none. */
function axisName(traces: readonly Trace[], { isOnRight }: Axis, color: string): object {
  return {
    name: sharedValueUnit(traces.map(({ series }) => series)),
    nameGap: 6,
    nameMoveOverlap: false,
    nameTruncate: { maxWidth: MARGIN.left - 10 },
    nameTextStyle: { ...FONT, color, align: isOnRight ? 'left' : 'right', padding: [0, 8] },
  };
}

function valueAxis(axis: Axis, lane: Lane, colors: Colors): object {
  const { kind, low, high, setup } = axis;
  const traces = lane.traces.filter((trace) => trace.axis === axis);
  const numeric = lane.axes.filter((other) => other.kind === 'line');
  const ends = { min: low, max: high, position: axis.isOnRight ? 'right' : 'left' };
  // Between two axes, one that serves a single line has its colour.
  const color = numeric.length > 1 && traces.length === 1 ? seriesColor(colors, traces[0].index) : colors.muted;
  const axisLabel = { ...FONT, color, hideOverlap: true };
  const splitLine = { show: numeric.length < 2 || !axis.isOnRight, lineStyle: { color: colors.grid } };
  if (kind === 'markers' || (kind === 'steps' && numeric.length > 0)) return { ...ends, show: false };
  if (kind === 'steps')
    return {
      ...ends,
      interval: 1,
      splitLine,
      axisLabel: { ...axisLabel, formatter: (value: number) => String(value === 1) },
    };
  const splitNumber = Math.max(2, Math.round(lane.heightPx / VALUE_SPACING_PX));
  const common = { ...ends, ...axisName(traces, axis, color), scale: true, splitNumber };
  if (setup.isLog) {
    const customValues = logTicks(axis, splitNumber).map(Math.log10);
    const axisTick = { show: false, customValues };
    return { ...common, splitLine, axisTick, axisLabel: { ...axisLabel, customValues, formatter: logLabel } };
  }
  // Lanes are low, so a line takes all of its lane's height, and the ends of the axis go unlabelled unless they are fixed.
  const [showsMin, showsMax] = [setup.min !== undefined, setup.max !== undefined];
  return {
    ...common,
    splitLine: { ...splitLine, showMinLine: showsMin, showMaxLine: showsMax },
    axisLabel: { ...axisLabel, formatter: valueLabel, showMinLabel: showsMin, showMaxLabel: showsMax },
  };
}

/** The points as one array of x and y in turn, which ECharts takes in far faster than an array for each point. */
function flatData(points: readonly Point[], axis: Axis): object {
  const data = new Float64Array(2 * points.length);
  points.forEach(({ x, y }, at) => {
    data[2 * at] = x;
    data[2 * at + 1] = drawnHeightOf(y, axis);
  });
  return { dimensions: ['x', 'y'], data };
}

/** A dotted line across the lane for each limit that its axis reaches, with the value at its end. */
function limitLines({ setup, axis }: Trace, colors: Colors): object[] {
  const isOnAxis = (limit: number): boolean => fractionOn(limit, axis) >= 0 && fractionOn(limit, axis) <= 1;
  return (axis.kind === 'line' ? (setup.limits ?? []) : []).filter(isOnAxis).flatMap((limit) => {
    const [start, end] = [0, 1].map((x) => [x, drawnHeightOf(limit, axis)]);
    const label = {
      ...FONT,
      show: true,
      formatter: () => String(limit),
      position: axis.isOnRight ? 'left' : 'right',
      offset: [0, fractionOn(limit, axis) > 0.75 ? 8 : -7],
      color: colors.limit,
      textBorderColor: colors.background,
      textBorderWidth: 3,
    };
    const lineStyle = { width: 1, type: [4, 3], color: colors.limit };
    return [
      { type: 'line', showSymbol: false, clip: false, z: 4, lineStyle, data: [start, end] },
      {
        type: 'scatter',
        symbolSize: 0.01,
        clip: false,
        z: 4,
        itemStyle: { opacity: 1 },
        label,
        data: [axis.isOnRight ? end : start],
      },
    ];
  });
}

function seriesOf(trace: Trace, scene: Scene, colors: Colors): object[] {
  const { kind, points, index, axis, setup } = trace;
  const data = (chosen: Point[]): number[][] => chosen.map(({ x, y }) => [x, drawnHeightOf(y, axis)]);
  const sparse = points.length * DOT_SPACING_PX < plotWidth(scene.widthPx);
  if (kind === 'markers') {
    const formatter = ({ dataIndex }: { dataIndex: number }): string => points[dataIndex].text?.split('\n')[0] ?? '';
    const label = {
      ...FONT,
      show: sparse,
      position: 'right',
      distance: 2,
      color: colors.text,
      width: 140,
      overflow: 'truncate',
      formatter,
    };
    return [
      {
        type: 'scatter',
        symbol: 'diamond',
        symbolSize: 8,
        data: data(points),
        label,
        // The text is raised so that the next markers do not stand in it.
        labelLayout: { hideOverlap: true, dy: -10 },
      },
    ];
  }
  const stored = (): Point[] => points.filter(({ time, y }) => time !== undefined && !Number.isNaN(y));
  const dots = { type: 'scatter', symbolSize: 4.5, itemStyle: { opacity: 1 } };
  if (kind === 'line' && setup.style === 'points')
    return [{ ...dots, ...(!sparse && { symbolSize: 3, large: true }), data: data(stored()) }];
  // A line of one pixel is drawn many times faster than a wider one, and a dense line looks the same.
  const stroke =
    points.length > plotWidth(scene.widthPx) / 2 ? { width: 1, join: 'bevel' } : { width: 1.25, join: 'round' };
  const lineStyle = { ...stroke, type: seriesDashes(colors, index) ?? 'solid' };
  const step = (kind === 'steps' || setup.style === 'step') && 'end';
  const area = kind === 'steps' && { areaStyle: { opacity: 0.14 } };
  return [
    { ...area, step, type: 'line', showSymbol: false, lineStyle, ...flatData(points, axis) },
    { ...dots, data: data(trace.series.raw && sparse ? stored() : lonePoints(points)) },
  ];
}

/** The labels of the time axis, each at a fraction of the range. A last one that would be cut off ends at its tick. */
export function timeLabels({ range, clock, widthPx }: Scene): { x: number; label: string; endsAtTick: boolean }[] {
  return timeTicks(range, clock, plotWidth(widthPx) / TICK_SPACING_PX[clock.unit]).map(({ time, label }) => {
    const x = fractionOf(time, range);
    return { x, label, endsAtTick: label.length * HALF_DIGIT_PX > (1 - x) * plotWidth(widthPx) + MARGIN.right };
  });
}

export function chartOption(scene: Scene, colors: Colors): EChartsCoreOption {
  const { lanes } = scene;
  const ticks = timeLabels(scene);
  const customValues = ticks.map(({ x }) => x);
  const formatter = (value: number): string => ticks.find(({ x }) => Math.abs(value - x) < 1e-6)?.label ?? '';
  const [left, right] = [MARGIN.left, MARGIN.right + scene.gutterPx];
  const axes = lanes.flatMap((lane) => lane.axes);
  function drawTrace(trace: Trace, xAxisIndex: number): object[] {
    const { min, max } = trace.axis.setup;
    const color = seriesColor(colors, trace.index);
    const clip = (min ?? max) !== undefined;
    const common = { xAxisIndex, yAxisIndex: axes.indexOf(trace.axis), color, silent: true, clip, progressive: 0 };
    return [...seriesOf(trace, scene, colors), ...limitLines(trace, colors)].map((series) => ({
      ...common,
      ...series,
    }));
  }
  return {
    animation: false,
    grid: lanes.map(({ topPx, heightPx }) => ({ left, right, top: topPx, height: heightPx, outerBoundsMode: 'none' })),
    xAxis: lanes.map((_, gridIndex) => ({
      gridIndex,
      min: 0,
      max: 1,
      axisLine: { show: gridIndex === lanes.length - 1, onZero: false, lineStyle: { color: colors.axis } },
      axisTick: { show: gridIndex === lanes.length - 1, customValues, length: 3 },
      splitLine: { lineStyle: { color: colors.grid } },
      axisLabel: {
        ...FONT,
        show: gridIndex === lanes.length - 1,
        color: colors.muted,
        customValues,
        formatter,
        hideOverlap: true,
        alignMaxLabel: ticks.at(-1)?.endsAtTick ? 'right' : undefined,
      },
    })),
    yAxis: lanes.flatMap((lane, gridIndex) =>
      lane.axes.map((axis) => ({
        gridIndex,
        axisLine: { show: false },
        axisTick: { show: false },
        ...valueAxis(axis, lane, colors),
      })),
    ),
    series: lanes.flatMap((lane, gridIndex) => lane.traces.flatMap((trace) => drawTrace(trace, gridIndex))),
  };
}
