// A scene as an ECharts option. No label is rich text, so names and values stay text.
import { sharedValueUnit } from '../../core/model/types';
import { seriesColor } from './colors';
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
/** Half the width of a digit in a label. */
const HALF_DIGIT_PX = 3;
/** Stored points get a dot each once they are this far apart. */
const DOT_SPACING_PX = 8;

const plain = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 7, useGrouping: false });
const compact = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 6, notation: 'compact' });

const valueLabel = (value: number): string => (Math.abs(value) >= 1e5 ? compact : plain).format(value);

/** The unit stands above the axis's labels. Lines in different units share an axis that has none. */
function axisName(traces: readonly Trace[], colors: Colors): object {
  return {
    name: sharedValueUnit(traces.map(({ series }) => series)),
    nameGap: 6,
    nameMoveOverlap: false,
    nameTruncate: { maxWidth: MARGIN.left - 10 },
    nameTextStyle: { ...FONT, color: colors.muted, align: 'right', padding: [0, 8, 0, 0] },
  };
}

function valueAxis({ traces, heightPx, scale }: Lane, colors: Colors): object {
  const [{ kind }] = traces;
  const axisLabel = { ...FONT, color: colors.muted, hideOverlap: true };
  const splitLine = { lineStyle: { color: colors.grid } };
  if (kind === 'markers') return { show: false, min: -1, max: 1 };
  if (kind === 'steps')
    return {
      min: 0,
      max: 1,
      interval: 1,
      splitLine,
      axisLabel: { ...axisLabel, formatter: (value: number) => String(value === 1) },
    };
  // Lanes are low, so a line takes all of its lane's height, and the ends of the axis go unlabelled.
  return {
    ...axisName(traces, colors),
    scale: true,
    ...(scale.varies && { min: 'dataMin', max: 'dataMax' }),
    splitNumber: Math.max(2, Math.round(heightPx / 26)),
    splitLine: { ...splitLine, showMinLine: false, showMaxLine: false },
    axisLabel: { ...axisLabel, formatter: valueLabel, showMinLabel: false, showMaxLabel: false },
  };
}

export const plotPoint = ({ x, y }: Point, { scale }: Lane): [number, number] => [
  x,
  (y - scale.base) / 10 ** scale.exponent,
];

/** The points as one array of x and y in turn, which ECharts takes in far faster than an array for each point. */
function flatData(points: readonly Point[], { scale }: Lane): object {
  const data = new Float64Array(2 * points.length);
  const divisor = 10 ** scale.exponent;
  points.forEach(({ x, y }, at) => {
    data[2 * at] = x;
    data[2 * at + 1] = (y - scale.base) / divisor;
  });
  return { dimensions: ['x', 'y'], data };
}

function seriesOf(trace: Trace, lane: Lane, scene: Scene, colors: Colors): object[] {
  const { kind, points, index } = trace;
  const color = seriesColor(colors, index);
  const axis = scene.lanes.indexOf(lane);
  const common = { xAxisIndex: axis, yAxisIndex: axis, color, silent: true, clip: false, progressive: 0 };
  const data = (chosen: Point[]): number[][] => chosen.map((point) => plotPoint(point, lane));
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
        ...common,
        type: 'scatter',
        symbol: 'diamond',
        symbolSize: 8,
        data: data(points),
        label,
        labelLayout: { hideOverlap: true },
      },
    ];
  }
  const dots = trace.series.raw && sparse ? points.filter(({ time }) => time !== undefined) : lonePoints(points);
  // A line of one pixel is drawn many times faster than a wider one, and a dense line looks the same.
  const stroke =
    points.length > plotWidth(scene.widthPx) / 2 ? { width: 1, join: 'bevel' } : { width: 1.25, join: 'round' };
  const lineStyle = { ...stroke, type: index < colors.series.length ? 'solid' : 'dashed' };
  const steps = kind === 'steps' && { step: 'end', areaStyle: { opacity: 0.14 } };
  return [
    { ...common, ...steps, type: 'line', showSymbol: false, lineStyle, ...flatData(points, lane) },
    { ...common, type: 'scatter', symbolSize: 4.5, itemStyle: { opacity: 1 }, data: data(dots) },
  ];
}

export function chartOption(scene: Scene, colors: Colors): EChartsCoreOption {
  const { lanes, range, clock } = scene;
  const ticks = timeTicks(range, clock, plotWidth(scene.widthPx) / TICK_SPACING_PX[clock.unit]);
  const customValues = ticks.map(({ time }) => fractionOf(time, range));
  const formatter = (x: number): string =>
    ticks[customValues.findIndex((value) => Math.abs(value - x) < 1e-6)]?.label ?? '';
  const { left, right } = MARGIN;
  // A label that is cut off at the edge would read as another time.
  const roomPx = (1 - (customValues.at(-1) ?? 0)) * plotWidth(scene.widthPx) + right;
  const lastLabelFits = (ticks.at(-1)?.label.length ?? 0) * HALF_DIGIT_PX <= roomPx;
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
        alignMaxLabel: lastLabelFits ? undefined : 'right',
      },
    })),
    yAxis: lanes.map((lane, gridIndex) => ({
      gridIndex,
      axisLine: { show: false },
      axisTick: { show: false },
      ...valueAxis(lane, colors),
    })),
    series: lanes.flatMap((lane) => lane.traces.flatMap((trace) => seriesOf(trace, lane, scene, colors))),
  };
}
