import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount, t } from '../text/text';
import { Tool } from '../ui/controls';
import { seriesColor, useColors } from './colors';
import { axisNote, MARGIN, tracesOf } from './scene';
import type { Scene } from './scene';
import { meanText } from './trace';

interface Props {
  scene: Scene;
  stale: boolean;
  /** False while the series are known only in part. */
  hasFigures: boolean;
  remove(id: string): void;
}

/** Each series' name and its figures over the visible range, above its lane. */
export function Legend({ scene, stale, hasFigures, remove }: Props): ReactNode {
  const colors = useColors();
  return (
    <ul className={`legend ${stale ? 'stale' : ''}`} aria-label={t('chartedSeries')} aria-busy={stale}>
      {tracesOf(scene).map((trace) => {
        const { index, legendTopPx, legendLeftPx, legendWidthPx } = trace;
        const { id, label, summary, valueUnit } = trace.series;
        const note = axisNote(scene, trace);
        const { count, nonFinite, min, max, mean } = summary;
        const all = [
          [t('count'), formatCount(count)],
          [t('notFinite'), nonFinite ? formatCount(nonFinite) : undefined],
          [t('minimum'), min],
          [t('maximum'), max],
          [t('mean'), meanText(summary), mean],
        ] as const;
        const figures = hasFigures ? all : [];
        const figureLines = figures.flatMap(([name, text]) => (text === undefined ? [] : `${name} ${text}`));
        return (
          <li key={id} style={{ top: legendTopPx, left: legendLeftPx, right: MARGIN.right, width: legendWidthPx }}>
            <span
              className={`swatch ${index < colors.series.length ? '' : 'dashed'}`}
              style={{ background: seriesColor(colors, index) }}
            />
            <span
              className={`clip ${legendWidthPx ? 'clip-start' : ''}`}
              title={legendWidthPx ? [label, ...figureLines].join('\n') : label}
            >
              <bdi>{label}</bdi>
            </span>
            {valueUnit && <span className="value-unit">{valueUnit}</span>}
            {note && <small>{note}</small>}
            <Tool icon={X} label={t('unchart', { name: label })} onClick={() => remove(id)} />
            <span className={legendWidthPx ? 'unseen' : 'figures'}>
              {figures.map(
                ([name, text, whole]) =>
                  text !== undefined && (
                    <span key={name} title={whole?.toString()}>
                      <span className="muted">{name}</span> {text}{' '}
                    </span>
                  ),
              )}
            </span>
          </li>
        );
      })}
    </ul>
  );
}
