import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Histogram } from '../../core/model/chart-tools';
import { seriesColor, useColors } from '../chart/colors';
import type { Trace } from '../chart/scene';
import { useNoticedRequest } from '../engine/use-noticed-request';
import { joinParts, nameWithUnit } from '../text/format';
import { t } from '../text/text';
import { Select } from '../ui/controls';
import { Diagram } from './Diagram';
import { Labelled, SeriesSelect } from './fields';
import { percentText } from './figures';
import { latestAbout, REQUEST_DELAY_MS, traceWithId } from './tool-props';
import type { ToolProps } from './tool-props';
import { ToolPanel } from './ToolPanel';

const BIN_CHOICES = [10, 20, 50, 100, 200, 500];
const USUAL_BINS = 100;
/** A bin that holds one point among millions is still to be seen. */
const LEAST_BAR_PX = 2;

const sumOf = (counts: number[]): number => counts.reduce((sum, count) => sum + count, 0);

function Bars({ histogram: { edges, counts }, trace }: { histogram: Histogram; trace: Trace }): ReactNode {
  const color = seriesColor(useColors(), trace.index);
  const [picked, setPicked] = useState<{ counts: number[]; index: number }>();
  const most = Math.max(...counts);
  const index = picked?.counts === counts ? picked.index : counts.indexOf(most);
  const bin = { from: String(edges[index]), to: String(edges[index + 1]) };
  return (
    <Diagram
      label={t('histogramHelp')}
      x={{ min: edges[0], max: edges.at(-1)!, title: nameWithUnit(trace.series.label, trace.series.valueUnit) }}
      y={{ min: 0, max: most, title: t('measurePoints'), isWhole: true }}
      readout={t('binReadout', { ...bin, n: counts[index], share: percentText(counts[index] / sumOf(counts)) })}
      picking={{
        count: counts.length,
        index,
        indexAt: (share) => Math.min(counts.length - 1, Math.floor(share * counts.length)),
        pick: (chosen) => setPicked({ counts, index: chosen }),
      }}
    >
      {({ widthPx, heightPx }) =>
        counts.map((count, at) => {
          const binPx = widthPx / counts.length;
          const barPx = count && Math.max(LEAST_BAR_PX, (heightPx * count) / most);
          return (
            <g key={at} transform={`translate(${at * binPx} 0)`}>
              {at === index && <rect className="picked" width={binPx} height={heightPx} />}
              <rect y={heightPx - barPx} width={binPx > 4 ? binPx - 1 : binPx} height={barPx} fill={color} />
            </g>
          );
        })
      }
    </Diagram>
  );
}

export function HistogramTool({ tab, scene: { range, clock }, traces, saved, save }: ToolProps): ReactNode {
  const trace = traceWithId(traces, saved.series) ?? traces[0];
  const bins = BIN_CHOICES.find((choice) => choice === saved.bins) ?? USUAL_BINS;
  const answer = useNoticedRequest('histogram', { lines: [trace.line], clock, range, bins }, REQUEST_DELAY_MS);
  const histogram = latestAbout([trace.line], answer);
  const { edges = [], counts = [], nonFinite = 0 } = histogram ?? {};
  const controls = (
    <>
      <SeriesSelect label={t('series')} traces={traces} chosen={trace} onChange={(series) => save({ series })} />
      <Labelled label={t('binsUpTo')}>
        <Select
          label={t('binsUpTo')}
          value={bins}
          options={BIN_CHOICES.map((count) => [count, String(count)] as const)}
          onChange={(count) => save({ bins: count })}
        />
      </Labelled>
    </>
  );
  return (
    <ToolPanel
      tab={tab}
      answer={answer}
      controls={controls}
      table={() => [
        [t('binFrom'), t('binBelow'), t('measurePoints')],
        ...counts.map((count, at) => [edges[at], edges[at + 1], count].map(String)),
      ]}
      note={joinParts(
        t('histogramNote', { n: sumOf(counts) }),
        nonFinite > 0 && t('notFiniteLeftOut', { n: nonFinite }),
      )}
    >
      {histogram &&
        (counts.length ? (
          <Bars histogram={histogram} trace={trace} />
        ) : (
          <p className="placeholder">{t('noFiniteValues')}</p>
        ))}
    </ToolPanel>
  );
}
