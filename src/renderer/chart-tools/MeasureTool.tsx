import { LocateFixed } from 'lucide-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import type { RateUnit } from '../../core/model/chart-tools';
import { covers, maxTime, minTime, overlaps } from '../../core/model/time';
import type { TimeRange } from '../../core/model/time';
import { parseTime } from '../../core/model/time-text';
import { useNoticedRequest } from '../engine/use-noticed-request';
import { keyOf } from '../state/key';
import { storedRange, restoredRange } from '../state/stored-range';
import { formatShortTime } from '../text/format';
import { t } from '../text/text';
import { wordError } from '../text/word';
import { Select, Tool } from '../ui/controls';
import { FIRST_CELL, ListGrid } from '../ui/ListGrid';
import { cursorsInView } from './cursor-times';
import { CURSOR_NAMES, Cursors } from './Cursors';
import { GapField, gapTicksOf, Labelled, TypedField } from './fields';
import { copiedTable, listColumnsOf, widthsOf } from './figure-table';
import { exactLengthText } from './figures';
import { measureColumns, RATE_NAMES } from './measure-columns';
import { latestAbout, REQUEST_DELAY_MS } from './tool-props';
import type { ToolProps } from './tool-props';
import { ToolPanel } from './ToolPanel';

/** Stored cursors that lie outside all of the chart, such as those of another file's layout, are placed anew. */
function useCursors({
  saved,
  save,
  scene,
  whole,
}: ToolProps): [TimeRange, (cursors: TimeRange, isLast: boolean) => void] {
  const [unplaced, setUnplaced] = useState(() => cursorsInView(scene));
  const [dragged, setDragged] = useState<TimeRange>();
  const stored = saved.cursors && restoredRange(saved.cursors);
  const inView = overlaps(unplaced, whole) ? unplaced : cursorsInView(scene);
  if (keyOf(inView) !== keyOf(unplaced)) setUnplaced(inView);
  function move(cursors: TimeRange, isLast: boolean): void {
    setDragged(isLast ? undefined : cursors);
    if (isLast) save({ cursors: storedRange(cursors) });
  }
  return [dragged ?? (stored && overlaps(stored, whole) ? stored : unplaced), move];
}

export function MeasureTool(props: ToolProps): ReactNode {
  const { tab, scene, whole, traces, saved, save } = props;
  const { clock } = scene;
  const { rateUnit = 's', area = 'trapezoids' } = saved;
  const [cursors, move] = useCursors(props);
  const [cell, setCell] = useState(FIRST_CELL);
  const lines = traces.map(({ line }) => line);
  const request = { lines, clock, range: cursors, area, gapTicks: gapTicksOf(props) };
  const answer = useNoticedRequest('measure', request, REQUEST_DELAY_MS);
  const rows = latestAbout(lines, answer)?.map((measured, at) => ({ measured, trace: traces[at] })) ?? [];
  const columns = measureColumns((answer.latestAnswered ?? request).range, clock, rateUnit);

  /** A typed time takes the other cursor along rather than pass it. */
  function typeTime(end: keyof TimeRange, text: string): string | undefined {
    try {
      const time = parseTime(text, clock);
      const typed = { from: minTime(cursors.from, time), to: maxTime(cursors.to, time), [end]: time };
      if (!overlaps(typed, whole)) return t('cursorOutside');
      move(typed, true);
      return undefined;
    } catch (error) {
      return wordError(error);
    }
  }

  const controls = (
    <>
      {(['from', 'to'] as const).map((end) => (
        <TypedField
          key={end}
          label={CURSOR_NAMES[end]}
          isFirst={end === 'from' || undefined}
          value={formatShortTime(cursors[end], clock)}
          accept={(text) => typeTime(end, text)}
        />
      ))}
      <span className="row tight">
        <span className="muted">B − A</span>
        <output className="selectable" aria-label={t('timeBetweenCursors')}>
          {exactLengthText(cursors.to - cursors.from, clock)}
        </output>
      </span>
      {!covers(scene.range, cursors) && (
        <Tool icon={LocateFixed} label={t('cursorsIntoView')} onClick={() => move(cursorsInView(scene), true)} />
      )}
      <Labelled label={t('ratePer')}>
        <Select
          label={t('rateUnit')}
          value={rateUnit}
          options={Object.entries(RATE_NAMES).map(([unit, name]) => [unit as RateUnit, t(name)] as const)}
          onChange={(unit) => save({ rateUnit: unit })}
        />
      </Labelled>
      <Select
        label={t('areaRule')}
        value={area}
        options={
          [
            ['trapezoids', t('areaByTrapezoids')],
            ['steps', t('areaBySteps')],
          ] as const
        }
        onChange={(rule) => save({ area: rule })}
      />
      <GapField {...props} />
    </>
  );
  return (
    <>
      <Cursors scene={scene} cursors={cursors} move={move} />
      <ToolPanel
        tab={tab}
        answer={answer}
        controls={controls}
        table={() => copiedTable(columns, rows)}
        note={t(area === 'steps' ? 'measureNoteOfSteps' : 'measureNoteOfTrapezoids')}
      >
        {rows.length > 0 && (
          <ListGrid
            label={t('measurements')}
            items={rows}
            columns={listColumnsOf(columns, widthsOf(columns, rows))}
            cursor={cell}
            onCursor={setCell}
          />
        )}
      </ToolPanel>
    </>
  );
}
