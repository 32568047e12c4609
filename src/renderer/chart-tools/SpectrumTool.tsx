import { memo, useMemo, useState } from 'react';
import type { ReactNode } from 'react';
import { LONGEST_SEGMENT } from '../../core/model/chart-tools';
import type { Spectrum } from '../../core/model/chart-tools';
import { isResampled } from '../../core/model/resampling';
import { seriesColor, useColors } from '../chart/colors';
import { useNoticedRequest } from '../engine/use-noticed-request';
import { joinParts, nameWithUnit } from '../text/format';
import { formatCount, t } from '../text/text';
import { formatTimeLength } from '../text/time-length';
import { CheckField, Select } from '../ui/controls';
import { clamp } from '../ui/pointer';
import { shareOn, valueOn } from './axes';
import type { Axis } from './axes';
import { Diagram } from './Diagram';
import type { Area } from './Diagram';
import { Labelled, SeriesSelect } from './fields';
import { figureText, percentText } from './figures';
import { curveOf, highestOf, pathOf } from './spectrum-curve';
import type { Curve } from './spectrum-curve';
import { latestAbout, REQUEST_DELAY_MS, traceWithId } from './tool-props';
import type { ToolProps } from './tool-props';
import { ToolPanel } from './ToolPanel';

const SEGMENT_CHOICES = [64, 256, 1024, 4096, 16_384, 65_536, 262_144, LONGEST_SEGMENT];
/** A logarithmic axis reaches no further below the peak than this, since all that is left there is rounding. */
const LEAST_SHARE_OF_PEAK = 1e-10;
/** Whatever is slower than a segment leaks into this many of the lowest frequencies, so a peak there names no cycle. */
const BLURRED_FREQUENCIES = 2;
const SNAP_PX = 4;

const lengthText = (seconds: number): string => formatTimeLength(Math.round(seconds * 1e9), 'ns');
const limitHzOf = ({ stepSeconds }: Spectrum): string => figureText(0.5 / stepSeconds, 4);

const Line = memo(function Line({
  curve,
  x,
  y,
  color,
  widthPx,
  heightPx,
}: Area & { curve: Curve; x: Axis; y: Axis; color: string }) {
  return <path d={pathOf(curve, x, y, widthPx, heightPx)} fill="none" stroke={color} strokeLinejoin="round" />;
});

interface CurveProps {
  curve: Curve;
  title: string;
  color: string;
  isLogarithmic: boolean;
}

function CurveDiagram({ curve, title, color, isLogarithmic }: CurveProps): ReactNode {
  const { stepHz, heights } = curve;
  const [picked, setPicked] = useState<{ curve: Curve; index: number }>();
  const { x, y, peak } = useMemo(() => {
    const highest = highestOf(heights);
    const max = heights[highest];
    const least = Math.max(
      max * LEAST_SHARE_OF_PEAK,
      heights.reduce((a, b) => Math.min(a, b)),
    );
    return {
      peak: highest,
      x: { min: isLogarithmic ? stepHz : 0, max: stepHz * heights.length, title: t('frequencyInHz'), isLogarithmic },
      y: isLogarithmic && max > 0 ? { min: least, max, title, isLogarithmic } : { min: 0, max: max || 1, title },
    };
  }, [heights, stepHz, title, isLogarithmic]);
  const index = picked?.curve === curve ? picked.index : peak;
  const hertz = (index + 1) * stepHz;
  const indexOf = (share: number): number => clamp(Math.round(valueOn(x, share) / stepHz) - 1, 0, heights.length - 1);
  const reading = {
    hz: `${figureText(hertz, 6)} ± ${figureText(stepHz / 2, 2)}`,
    period: lengthText(1 / hertz),
    height: figureText(heights[index], 4),
  };
  const peakText = peak < BLURRED_FREQUENCIES ? t('peakTooSlow') : t('peakReadout', reading);
  return (
    <Diagram
      label={t('spectrumHelp')}
      x={x}
      y={y}
      readout={index === peak && heights[peak] > 0 ? peakText : t('frequencyReadout', reading)}
      picking={{
        count: heights.length,
        index,
        indexAt: (share, pixel) =>
          highestOf(heights, indexOf(share - SNAP_PX * pixel), indexOf(share + SNAP_PX * pixel)),
        pick: (chosen) => setPicked({ curve, index: chosen }),
      }}
    >
      {(area) => (
        <>
          <Line {...area} curve={curve} x={x} y={y} color={color} />
          <circle
            className="picked"
            r={4}
            cx={area.widthPx * shareOn(x, hertz)}
            cy={area.heightPx * (1 - shareOn(y, heights[index]))}
          />
        </>
      )}
    </Diagram>
  );
}

const noteOn = (spectrum: Spectrum): string =>
  joinParts(
    t('spectrumNote', { n: spectrum.segments, length: spectrum.segmentLength, step: lengthText(spectrum.stepSeconds) }),
    t('spectrumLimit', { hz: limitHzOf(spectrum) }),
    spectrum.gaps > 0 && t('spectrumGaps', { n: spectrum.gaps }),
    spectrum.skipped > 0 && t('spectrumSkipped', { n: spectrum.skipped }),
  );

function warningOn(spectrum: Spectrum, isOfResampled: boolean): string {
  const { stepSeconds, crowded, unusedShare } = spectrum;
  const hz = limitHzOf(spectrum);
  const sentences = [
    spectrum.isResampled && t('spectrumResampled', { step: lengthText(stepSeconds) }),
    crowded > 0 && t('spectrumCrowded', { n: crowded, hz }),
    isOfResampled && t('spectrumOfResampled', { hz }),
    unusedShare > 0 && t('spectrumUnused', { share: percentText(unusedShare) }),
  ];
  return sentences.filter(Boolean).join(' ');
}

export function SpectrumTool({ tab, scene: { range, clock }, traces, saved, save }: ToolProps): ReactNode {
  const { spectrumScale = 'amplitude', isLogarithmic = true } = saved;
  const trace = traceWithId(traces, saved.series) ?? traces[0];
  const color = seriesColor(useColors(), trace.index);
  const segmentLength = SEGMENT_CHOICES.find((choice) => choice === saved.segmentLength);
  const answer = useNoticedRequest('spectrum', { lines: [trace.line], clock, range, segmentLength }, REQUEST_DELAY_MS);
  const spectrum = latestAbout([trace.line], answer);
  const curve = useMemo(() => spectrum && curveOf(spectrum, spectrumScale), [spectrum, spectrumScale]);
  const { valueUnit } = trace.series;
  const title =
    spectrumScale === 'density'
      ? nameWithUnit(t('powerDensity'), `${valueUnit ?? t('valueUnit')}²/Hz`)
      : nameWithUnit(t('amplitude'), valueUnit);
  const controls = (
    <>
      <SeriesSelect label={t('series')} traces={traces} chosen={trace} onChange={(series) => save({ series })} />
      <Select
        label={t('spectrumScale')}
        value={spectrumScale}
        options={
          [
            ['amplitude', t('amplitude')],
            ['density', t('powerDensity')],
          ] as const
        }
        onChange={(scale) => save({ spectrumScale: scale })}
      />
      <Labelled label={t('segmentLength')}>
        <Select<number | undefined>
          label={t('segmentLength')}
          value={segmentLength}
          options={[
            [undefined, t('automatic')],
            ...SEGMENT_CHOICES.map((count) => [count, formatCount(count)] as const),
          ]}
          onChange={(count) => save({ segmentLength: count })}
        />
      </Labelled>
      <CheckField
        label={t('logarithmicAxes')}
        checked={isLogarithmic}
        onChange={(isOn) => save({ isLogarithmic: isOn })}
      />
    </>
  );
  return (
    <ToolPanel
      tab={tab}
      answer={answer}
      controls={controls}
      table={() => [
        [t('frequencyInHz'), title],
        ...Array.from(curve!.heights, (height, at) => [figureText((at + 1) * curve!.stepHz, 12), String(height)]),
      ]}
      note={spectrum && noteOn(spectrum)}
      warnings={[spectrum && warningOn(spectrum, isResampled(trace.line.view.selection))]}
    >
      {curve &&
        (curve.heights.every(Number.isFinite) ? (
          <CurveDiagram curve={curve} title={title} color={color} isLogarithmic={isLogarithmic} />
        ) : (
          <p className="placeholder">{t('spectrumOverflows')}</p>
        ))}
    </ToolPanel>
  );
}
