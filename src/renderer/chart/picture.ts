// The chart as a picture, with its legend and range drawn in.
import { GraphicComponent } from 'echarts/components';
import { use as install } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { formatRange, joinParts, nameWithUnit } from '../text/format';
import { seriesColor, seriesDashes, SWATCH_PX } from './colors';
import type { Colors } from './colors';
import { init } from './echarts';
import type { EChartsCoreOption } from './echarts';
import { shortName } from './names';
import { figuresOf } from './notes';
import { chartOption, FONT } from './option';
import { MARGIN, plotWidth, tracesOf } from './scene';
import type { Scene, Trace } from './scene';
import { hasDots } from './trace';

install([GraphicComponent, SVGRenderer]);

const CAPTION_PX = 20;
const SPACE_PX = 8;

const ruler = document.createElement('canvas').getContext('2d')!;
ruler.font = `${FONT.fontSize}px ${FONT.fontFamily}`;
const widthOf = (words: string): number => Math.ceil(ruler.measureText(words).width);

const text = (x: number, y: number, words: string, fill: string): object => ({
  type: 'text',
  x,
  y,
  style: { ...FONT, text: words, fill },
});

/** A name loses its start, since its end matters most. */
function fitName(name: string, roomPx: number): string {
  if (widthOf(name) <= roomPx) return name;
  const letters = [...name];
  while (letters.length > 1 && widthOf(`…${letters.join('')}`) > roomPx) letters.shift();
  return `…${letters.join('')}`;
}

function swatch(trace: Trace, colors: Colors): object {
  const [x, y] = [trace.legendLeftPx, trace.legendTopPx + 10];
  const color = seriesColor(colors, trace.index);
  if (hasDots(trace)) return { type: 'circle', shape: { cx: x + SWATCH_PX / 2, cy: y, r: 3 }, style: { fill: color } };
  const style = { stroke: color, lineWidth: 2.5, lineDash: seriesDashes(colors, trace.index) };
  return { type: 'line', shape: { x1: x, y1: y, x2: x + SWATCH_PX, y2: y }, style };
}

/** Where there is too little room, the figures give way first and then the name. The notes are always whole. */
function legendEntry(trace: Trace, scene: Scene, colors: Colors): object[] {
  const { series, origin, legendWidthPx } = trace;
  const [x, y] = [trace.legendLeftPx + SWATCH_PX + 6, trace.legendTopPx + 5];
  const endPx = trace.legendLeftPx + (legendWidthPx ?? plotWidth(scene.widthPx));
  const notes = joinParts(...trace.notes.map((note) => note.text));
  const whole = joinParts(origin, nameWithUnit(legendWidthPx ? shortName(trace.name) : trace.path, series.valueUnit));
  const name = fitName(whole, endPx - x - widthOf(notes) - 2 * SPACE_PX);
  const notesPx = x + widthOf(name) + SPACE_PX;
  const figures = joinParts(...figuresOf(series).map((figure) => `${figure.name} ${figure.text}`));
  const figuresPx = endPx - widthOf(figures);
  const hasFigures = !legendWidthPx && figuresPx >= notesPx + widthOf(notes) + SPACE_PX;
  return [
    swatch(trace, colors),
    text(x, y, name, colors.text),
    ...(notes ? [text(notesPx, y, notes, colors.muted)] : []),
    ...(hasFigures ? [text(figuresPx, y, figures, colors.muted)] : []),
  ];
}

function pictureOption(scene: Scene, colors: Colors): EChartsCoreOption {
  const { range, clock } = scene;
  const traces = tracesOf(scene);
  const shared = traces.find(({ legendWidthPx, name }) => legendWidthPx && name.start + name.middle)?.name;
  const caption = joinParts(
    formatRange(range, clock),
    !clock.isElapsed && clock.zone,
    shared && `${shared.start}${shared.middle && '*.'}${shared.middle}*`,
  );
  const graphic = [
    ...traces.flatMap((trace) => legendEntry(trace, scene, colors)),
    text(MARGIN.left, scene.heightPx + 3, caption, colors.muted),
  ];
  return { ...chartOption(scene, colors), backgroundColor: colors.background, graphic };
}

export async function drawPicture(scene: Scene, colors: Colors, format: 'png' | 'svg'): Promise<Uint8Array> {
  const size = { width: scene.widthPx + scene.gutterPx, height: scene.heightPx + CAPTION_PX };
  const canvas = document.createElement('canvas');
  const chart =
    format === 'svg'
      ? init(null, null, { ...size, renderer: 'svg', ssr: true })
      : init(canvas, null, { ...size, devicePixelRatio: 2 });
  try {
    chart.setOption(pictureOption(scene, colors));
    if (format === 'svg') return new TextEncoder().encode(chart.renderToSVGString());
    const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
    return new Uint8Array(await blob!.arrayBuffer());
  } finally {
    chart.dispose();
  }
}
