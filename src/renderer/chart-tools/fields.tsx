// The controls that several tools have in their bars.
import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Trace } from '../chart/scene';
import { t } from '../text/text';
import { Select } from '../ui/controls';
import { readLength } from './figures';
import type { ToolProps } from './tool-props';

export const Labelled = ({ label, children }: { label: string; children: ReactNode }): ReactNode => (
  <label className="row tight">
    <span className="muted">{label}</span>
    {children}
  </label>
);

interface SeriesProps {
  label: string;
  traces: Trace[];
  chosen: Trace;
  onChange(id: string): void;
}

export function SeriesSelect({ label, traces, chosen, onChange }: SeriesProps): ReactNode {
  const options = traces.map(({ series }) => [series.id, series.label] as const);
  return <Select label={label} value={chosen.series.id} options={options} onChange={onChange} />;
}

interface TypedProps {
  label: string;
  value: string;
  placeholder?: string;
  title?: string;
  isFirst?: boolean;
  /** Takes the text, or returns why it cannot. */
  accept(text: string): string | undefined;
}

/** A box whose text counts from Enter, or from when it loses the focus. */
export function TypedField({ label, value, isFirst, accept, ...rest }: TypedProps): ReactNode {
  const [draft, setDraft] = useState<{ text: string; over: string; problem?: string }>();
  const typed = draft?.over === value ? draft : undefined;
  function finish(): void {
    const problem = typed && accept(typed.text);
    setDraft(problem ? { ...typed, problem } : undefined);
  }
  return (
    <>
      <Labelled label={label}>
        <input
          {...rest}
          value={typed?.text ?? value}
          aria-invalid={Boolean(typed?.problem)}
          data-first-field={isFirst}
          onChange={({ target }) => setDraft({ text: target.value, over: value })}
          onKeyDown={({ key }) => key === 'Enter' && finish()}
          onBlur={finish}
        />
      </Labelled>
      {typed?.problem && (
        <span className="problem" role="alert">
          {typed.problem}
        </span>
      )}
    </>
  );
}

export const gapTicksOf = ({ saved, scene }: ToolProps): number | undefined =>
  readLength(saved.gap ?? '', scene.clock.unit);

export function GapField({ saved, save, scene }: ToolProps): ReactNode {
  function accept(text: string): string | undefined {
    if (text.trim() && readLength(text, scene.clock.unit) === undefined) return t('notALength');
    save({ gap: text.trim() || undefined });
    return undefined;
  }
  return (
    <TypedField
      label={t('gapOver')}
      title={t('gapHelp')}
      placeholder={t('noGapLimit')}
      value={saved.gap ?? ''}
      accept={accept}
    />
  );
}
