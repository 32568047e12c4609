import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount, t } from '../text/text';
import { Tool } from '../ui/controls';
import { seriesColor, useColors } from './colors';
import { MARGIN } from './scene';
import type { Trace } from './scene';

const MEAN_DIGITS = 7;

/** Each series' name and its figures over the visible range, above its lane. */
export function Legend({
  traces,
  stale,
  remove,
}: {
  traces: Trace[];
  stale: boolean;
  remove(id: string): void;
}): ReactNode {
  const colors = useColors();
  return (
    <ul className={`legend ${stale ? 'stale' : ''}`} aria-label={t('chartedSeries')} aria-busy={stale}>
      {traces.map(({ series: { id, label, summary }, index, legendTopPx }) => {
        const { count, nonFinite, min, max, mean } = summary;
        const figures = [
          [t('count'), formatCount(count)],
          [t('notFinite'), nonFinite ? formatCount(nonFinite) : undefined],
          [t('minimum'), min],
          [t('maximum'), max],
          [t('mean'), mean === undefined ? undefined : String(Number(mean.toPrecision(MEAN_DIGITS))), mean],
        ] as const;
        return (
          <li key={id} style={{ top: legendTopPx, left: MARGIN.left, right: MARGIN.right }}>
            <span className="swatch" style={{ background: seriesColor(colors, index) }} />
            <span className="clip" title={label}>
              {label}
            </span>
            <Tool icon={X} label={t('unchart', { name: label })} onClick={() => remove(id)} />
            <span className="figures">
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
