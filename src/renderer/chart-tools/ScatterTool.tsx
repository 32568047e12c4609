import { ArrowLeftRight } from 'lucide-react';
import { memo } from 'react';
import type { ReactNode } from 'react';
import { SCATTER_CELLS } from '../../core/model/chart-tools';
import type { Scatter } from '../../core/model/chart-tools';
import type { Clock } from '../../core/model/time';
import { seriesColor, useColors } from '../chart/colors';
import type { Trace } from '../chart/scene';
import { useNoticedRequest } from '../engine/use-noticed-request';
import { joinParts, nameWithUnit } from '../text/format';
import { t } from '../text/text';
import { formatTimeLength } from '../text/time-length';
import { Tool } from '../ui/controls';
import { Diagram } from './Diagram';
import type { Area } from './Diagram';
import { GapField, gapTicksOf, Labelled, SeriesSelect } from './fields';
import { latestAbout, REQUEST_DELAY_MS, traceWithId } from './tool-props';
import type { ToolProps } from './tool-props';
import { ToolPanel } from './ToolPanel';

/** From the cells with the fewest pairs to those with the most, on a logarithmic scale. */
const OPACITIES = [0.45, 0.58, 0.72, 0.86, 1];
const DOT_PX = 3;

const Dots = memo(function Dots({
  cells,
  color,
  widthPx,
  heightPx,
}: Area & Pick<Scatter, 'cells'> & { color: string }) {
  const { columns, rows } = SCATTER_CELLS;
  const most = cells.reduce((a, b) => Math.max(a, b));
  const paths = OPACITIES.map(() => '');
  cells.forEach((count, cell) => {
    if (count === 0) return;
    const level = Math.round((OPACITIES.length - 1) * (most > 1 ? Math.log(count) / Math.log(most) : 1));
    const [x, y] = [((cell % columns) + 0.5) / columns, (Math.floor(cell / columns) + 0.5) / rows];
    paths[level] += `M${(x * widthPx).toFixed(1)} ${((1 - y) * heightPx).toFixed(1)}h0`;
  });
  return paths.map((path, level) => (
    <path key={level} d={path} stroke={color} strokeWidth={DOT_PX} strokeLinecap="round" opacity={OPACITIES[level]} />
  ));
});

const noteOn = ({ held, longestHoldTicks, unmatched, nonFinite }: Scatter, { unit }: Clock): string =>
  joinParts(
    t('scatterNote'),
    held > 0 && t('pairsHeld', { n: held, length: formatTimeLength(longestHoldTicks, unit) }),
    unmatched > 0 && t('pairsUnmatched', { n: unmatched }),
    nonFinite > 0 && t('notFiniteLeftOut', { n: nonFinite }),
  );

const titleOf = ({ series }: Trace): string => nameWithUnit(series.label, series.valueUnit);

export function ScatterTool(props: ToolProps): ReactNode {
  const { tab, scene, traces, saved, save } = props;
  const { range, clock } = scene;
  const y = traceWithId(traces, saved.series) ?? traces[0];
  const x = traceWithId(traces, saved.against) ?? traces.find((trace) => trace !== y) ?? y;
  const color = seriesColor(useColors(), y.index);
  const lines = [x.line, y.line];
  const request = traces.length > 1 ? { lines, clock, range, gapTicks: gapTicksOf(props) } : undefined;
  const answer = useNoticedRequest('scatter', request, REQUEST_DELAY_MS);
  const scatter = request && latestAbout(lines, answer);
  const controls = (
    <>
      <Labelled label="Y">
        <SeriesSelect
          label="Y"
          traces={traces}
          chosen={y}
          onChange={(series) => save({ series, against: x.series.id })}
        />
      </Labelled>
      <Tool
        icon={ArrowLeftRight}
        label={t('swapAxes')}
        onClick={() => save({ series: x.series.id, against: y.series.id })}
      />
      <Labelled label="X">
        <SeriesSelect label="X" traces={traces} chosen={x} onChange={(against) => save({ against })} />
      </Labelled>
      <GapField {...props} />
    </>
  );
  return (
    <ToolPanel tab={tab} answer={answer} controls={controls} note={scatter && noteOn(scatter, clock)}>
      {!request && <p className="placeholder">{t('scatterNeedsTwo')}</p>}
      {scatter?.pairs === 0 && <p className="placeholder">{t('noPairs')}</p>}
      {scatter && scatter.pairs > 0 && (
        <Diagram
          label={t('scatterOf', { y: y.series.label, x: x.series.label })}
          x={{ ...scatter.x, title: titleOf(x) }}
          y={{ ...scatter.y, title: titleOf(y) }}
          readout={joinParts(
            t('pairCount', { n: scatter.pairs }),
            scatter.correlation !== undefined && t('correlation', { r: scatter.correlation.toFixed(4) }),
          )}
        >
          {(area) => <Dots {...area} cells={scatter.cells} color={color} />}
        </Diagram>
      )}
    </ToolPanel>
  );
}
