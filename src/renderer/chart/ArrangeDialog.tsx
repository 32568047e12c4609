import { useEffect, useRef, useState } from 'react';
import type { ReactNode } from 'react';
import { LINE_STYLES } from '../../core/model/chart-setup';
import { keyOf } from '../state/key';
import { t } from '../text/text';
import { Message, SelectField, TextField } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import { applyForm, axisFieldsOf, formOf } from './arrange-form';
import type { AxisFields, Draft, LineForm } from './arrange-form';
import { laneIdsOf, nameOfTrace, tracesOf } from './scene';
import type { Scene, Trace } from './scene';
import { withLanes } from './setup';
import type { LanePlace, Setup } from './setup';
import { STYLE_TEXTS } from './trace';

export type ArrangeField = 'side' | 'style' | 'min' | 'limits';

interface Props extends Closable<Setup> {
  scene: Scene;
  setup: Setup;
  /** The line to start with, and the field that has the focus. */
  first: string;
  field?: ArrangeField;
}

/** Each lane by the lines in it, and then each place for a new one. */
function placeOptions(lanes: string[][], traces: Trace[]): (readonly [string, string])[] {
  const namesIn = (ids: string[]): string =>
    traces
      .filter(({ id }) => ids.includes(id))
      .map(nameOfTrace)
      .join(', ');
  return [
    ...lanes.map((ids, lane) => [keyOf({ lane }), `${lane + 1}: ${namesIn(ids)}`] as const),
    [keyOf({ lane: 0, isNew: true }), t('newLaneOnTop')],
    ...lanes.map((_, at) => [keyOf({ lane: at + 1, isNew: true }), t('newLaneBelow', { n: at + 1 })] as const),
  ];
}

/** Several lines can be arranged in one go: choosing another keeps the changes to the last. */
export default function ArrangeDialog({ scene, setup, first, field, close }: Props): ReactNode {
  const traces = tracesOf(scene).sort((a, b) => a.index - b.index);
  const numeric = traces.filter(({ kind }) => kind === 'line').map(({ id }) => id);
  const [draft, setDraft] = useState<Draft>({ setup, lanes: laneIdsOf(scene), numeric });
  const [form, setForm] = useState(() => formOf(draft, first));
  const [problem, setProblem] = useState<string>();
  const axis = axisFieldsOf(draft, form);
  const change = (changes: Partial<LineForm>): void => setForm({ ...form, ...changes });
  const changeAxis = (changes: Partial<AxisFields>): void => change({ axis: { ...axis, ...changes } });
  const focused = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // The dialog's content is mounted, and its first field focused, only after this effect.
    const timer = setTimeout(() => focused.current?.querySelector<HTMLElement>('input, select')?.focus());
    return () => clearTimeout(timer);
  }, []);
  const slot = (name: ArrangeField, control: ReactNode): ReactNode => (
    <div ref={name === field ? focused : undefined}>{control}</div>
  );

  function settle(): Draft | undefined {
    const result = applyForm(draft, form);
    setProblem(typeof result === 'string' ? result : undefined);
    return typeof result === 'string' ? undefined : result;
  }
  function chooseLine(id: string): void {
    const next = settle();
    if (!next) return;
    setDraft(next);
    setForm(formOf(next, id));
  }
  function run(): void {
    const next = settle();
    if (next) close(keyOf(next.lanes) === keyOf(laneIdsOf(scene)) ? next.setup : withLanes(next.setup, next.lanes));
  }

  return (
    <Dialog title={t('arrangeTitle')} close={close} widthPx={500} action={{ label: t('apply'), run }}>
      <SelectField
        label={t('series')}
        value={form.id}
        options={traces.map((trace) => [trace.id, nameOfTrace(trace)])}
        onChange={chooseLine}
      />
      <SelectField
        label={t('lane')}
        value={keyOf(form.place)}
        options={placeOptions(draft.lanes, traces)}
        onChange={(key) => change({ place: JSON.parse(key) as LanePlace })}
      />
      {numeric.includes(form.id) && (
        <>
          <div className="fields">
            {slot(
              'side',
              <SelectField
                label={t('yAxis')}
                value={form.isOnRight}
                options={[
                  [false, t('leftAxis')],
                  [true, t('rightAxis')],
                ]}
                onChange={(isOnRight) => change({ isOnRight })}
              />,
            )}
            <SelectField
              label={t('axisScale')}
              value={axis.isLog}
              options={[
                [false, t('linearScale')],
                [true, t('logScale')],
              ]}
              onChange={(isLog) => changeAxis({ isLog })}
            />
            {slot(
              'min',
              <TextField
                label={t('axisFrom')}
                placeholder={t('automatic')}
                value={axis.min}
                onChange={(min) => changeAxis({ min })}
              />,
            )}
            <TextField
              label={t('axisTo')}
              placeholder={t('automatic')}
              value={axis.max}
              onChange={(max) => changeAxis({ max })}
            />
            {slot(
              'style',
              <SelectField
                label={t('drawAs')}
                value={form.style}
                options={LINE_STYLES.map((style) => [style, t(STYLE_TEXTS[style])])}
                onChange={(style) => change({ style })}
              />,
            )}
            {slot(
              'limits',
              <TextField
                label={t('limitLines')}
                hint={t('limitsHint')}
                value={form.limits}
                onChange={(limits) => change({ limits })}
              />,
            )}
          </div>
          <small>{t('axisIsShared')}</small>
        </>
      )}
      {problem && <Message level="error">{problem}</Message>}
    </Dialog>
  );
}
