import { EllipsisVertical, X } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import { t } from '../text/text';
import { Tool } from '../ui/controls';
import { showMenu } from '../ui/overlays';
import type { MenuItem } from '../ui/overlays';
import { dragAttributes } from './dragged';
import { figuresOf } from './notes';
import { MARGIN, tracesOf } from './scene';
import type { Scene, Trace } from './scene';
import { Swatch, TraceName } from './TraceName';

interface Props {
  scene: Scene;
  stale: boolean;
  /** False while the series are known only in part. */
  hasFigures: boolean;
  remove(trace: Trace): void;
  menuFor(trace: Trace): MenuItem[];
}

function Entry({ trace, scene, hasFigures, remove, menuFor }: Props & { trace: Trace }): ReactNode {
  const { id, series, origin, notes, legendTopPx, legendLeftPx, legendWidthPx } = trace;
  const figures = hasFigures ? figuresOf(series) : [];
  const name = series.label;
  const tooltip = [name, ...(legendWidthPx ? figures.map((figure) => `${figure.name} ${figure.text}`) : [])];
  function openMenu(event: MouseEvent): void {
    event.stopPropagation();
    showMenu(event, menuFor(trace));
  }
  return (
    <li
      style={{ top: legendTopPx, left: legendLeftPx, right: MARGIN.right + scene.gutterPx, width: legendWidthPx }}
      onContextMenu={openMenu}
    >
      <span className="legend-name" title={tooltip.join('\n')} {...dragAttributes({ id })}>
        <Swatch trace={trace} />
        {origin && <span className="clip origin">{origin}</span>}
        <span className="clip clip-start">
          <TraceName trace={trace} />
        </span>
      </span>
      {series.valueUnit && <span className="value-unit">{series.valueUnit}</span>}
      {notes.map(({ text, isWarning }) => (
        <small key={text} className={isWarning ? 'caution' : ''}>
          {text}
        </small>
      ))}
      <span className="row joined">
        <Tool icon={EllipsisVertical} label={t('lineMenu', { name })} aria-haspopup="menu" onClick={openMenu} />
        <Tool icon={X} label={t('unchart', { name })} onClick={() => remove(trace)} />
      </span>
      <span className={legendWidthPx ? 'unseen' : 'figures'}>
        {figures.map((figure) => (
          <span key={figure.name} title={figure.exact?.toString()}>
            <span className="muted">{figure.name}</span> {figure.text}{' '}
          </span>
        ))}
      </span>
    </li>
  );
}

/** Each line's name and its figures over the visible range, above its lane. */
export function Legend(props: Props): ReactNode {
  const { scene, stale } = props;
  return (
    <ul className={`legend ${stale ? 'stale' : ''}`} aria-label={t('chartedSeries')} aria-busy={stale}>
      {tracesOf(scene).map((trace) => (
        <Entry key={`${trace.id} ${trace.path}`} trace={trace} {...props} />
      ))}
    </ul>
  );
}
