import { Globe, X } from 'lucide-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import type { SourceInfo, ViewInfo } from '../../core/model/protocol';
import type { Clock } from '../../core/model/time';
import { parseTime } from '../../core/model/time-text';
import { askZone } from '../sources/remedies';
import { chooseUnit, chosenUnit, unitChoices } from '../sources/time-unit';
import { updateSelection } from '../state/store';
import type { Tab } from '../state/tab';
import { formatShortTime } from '../text/format';
import { t } from '../text/text';
import { wordError } from '../text/word';
import { Select, Tool } from '../ui/controls';
import { changeReading } from './remedies';

interface BoundProps {
  tab: Tab;
  end: 'from' | 'to';
  clock: Clock;
  /** The data's own end. */
  extent: bigint | undefined;
}

/** A date loses its fraction of a second, to fit the box. A duration keeps it, since it may be shorter than a second. */
function formatExtent(time: bigint, clock: Clock): string {
  const text = formatShortTime(time, clock);
  return clock.isElapsed ? text : text.replace(/\.\d+$/, '');
}

/** A bound is kept as the raw integer, so that another zone spells the same instant anew. */
function Bound({ tab, end, clock, extent }: BoundProps): ReactNode {
  const [draft, setDraft] = useState<{ text: string; problem?: string }>();
  const stored = tab.selection[end];
  function commit(): void {
    if (!draft) return;
    try {
      const time = draft.text.trim() ? String(parseTime(draft.text, clock, end === 'from' ? 'up' : 'down')) : undefined;
      updateSelection(tab, { [end]: time });
      setDraft(undefined);
    } catch (error) {
      setDraft({ ...draft, problem: wordError(error) });
    }
  }
  const text = draft?.text ?? (stored === undefined ? '' : formatShortTime(parseTime(stored, clock), clock));
  return (
    <span className="bound">
      <input
        aria-label={t(end)}
        aria-invalid={draft?.problem !== undefined}
        title={t(end)}
        placeholder={extent === undefined ? t(end) : formatExtent(extent, clock)}
        value={text}
        onChange={({ target }) => setDraft({ text: target.value })}
        onBlur={commit}
        onKeyDown={({ key }) => (key === 'Enter' ? commit() : key === 'Escape' && setDraft(undefined))}
      />
      {draft?.problem && (
        <span className="bubble" role="alert">
          {draft.problem}
        </span>
      )}
    </span>
  );
}

export function TimeControls({
  tab,
  source,
  info,
}: {
  tab: Tab;
  source: SourceInfo;
  info: ViewInfo | undefined;
}): ReactNode {
  const { clock } = info ?? source;
  const { from, to } = tab.selection;
  const { unit, zone, isElapsed } = source.clock;
  const unitLabel = (name: string): string =>
    (source.unitGuessed && name === unit ? `${name}?` : name).replace('u', 'µ');
  return (
    <div className="row tight" role="group" aria-label={t('time')}>
      <Bound tab={tab} end="from" clock={clock} extent={source.range?.from} />
      <span className="muted" aria-hidden>
        –
      </span>
      <Bound tab={tab} end="to" clock={clock} extent={source.range?.to} />
      {(from ?? to) !== undefined && (
        <Tool
          icon={X}
          label={t('clearRange')}
          onClick={() => updateSelection(tab, { from: undefined, to: undefined })}
        />
      )}
      <Select
        label={t(source.unitGuessed ? 'timeUnitGuessed' : 'timeUnit')}
        value={chosenUnit(tab.source) ?? unit}
        disabled={source.remote}
        options={unitChoices(Boolean(source.hasRows)).map((name) => [name, unitLabel(name)] as const)}
        onChange={(choice) => changeReading(tab, chooseUnit(tab.source, choice))}
      />
      {!isElapsed && (
        <Tool
          icon={Globe}
          label={zone}
          spelled
          aria-label={`${t('timeZone')} ${zone}`}
          title={t('timeZone')}
          onClick={() => void askZone(tab.source, (changes) => changeReading(tab, changes))}
        />
      )}
    </div>
  );
}
