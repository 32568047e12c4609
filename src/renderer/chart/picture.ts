// The chart as a file, with its legend and range drawn in.
import { GraphicComponent } from 'echarts/components';
import { use as install } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { formatRange, joinParts, nameWithUnit } from '../text/format';
import { seriesColor } from './colors';
import type { Colors } from './colors';
import { init } from './echarts';
import type { EChartsCoreOption } from './echarts';
import { chartOption, FONT } from './option';
import { axisNote, MARGIN, tracesOf } from './scene';
import type { Scene } from './scene';

install([GraphicComponent, SVGRenderer]);

const CAPTION_PX = 20;

function pictureOption(scene: Scene, colors: Colors): EChartsCoreOption {
  const text = (x: number, y: number, words: string, fill: string, width?: number): object => ({
    type: 'text',
    x,
    y,
    style: { ...FONT, text: words, fill, width, overflow: 'truncate' },
  });
  const legend = tracesOf(scene).flatMap((trace) => [
    {
      type: 'rect',
      shape: { x: trace.legendLeftPx, y: trace.legendTopPx + 9, width: 12, height: 3 },
      style: { fill: seriesColor(colors, trace.index) },
    },
    text(
      trace.legendLeftPx + 18,
      trace.legendTopPx + 5,
      joinParts(nameWithUnit(trace.series.label, trace.series.valueUnit), axisNote(scene, trace)),
      colors.text,
      trace.legendWidthPx && trace.legendWidthPx - 24,
    ),
  ]);
  const caption = text(
    MARGIN.left,
    scene.heightPx + 3,
    joinParts(formatRange(scene.range, scene.clock), !scene.clock.isElapsed && scene.clock.zone),
    colors.muted,
  );
  return { ...chartOption(scene, colors), backgroundColor: colors.background, graphic: [...legend, caption] };
}

export async function drawPicture(scene: Scene, colors: Colors, format: 'png' | 'svg'): Promise<Uint8Array> {
  const size = { width: scene.widthPx, height: scene.heightPx + CAPTION_PX };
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
