import { CalendarDays, ChevronLeft, ChevronRight, Globe, X } from 'lucide-react';
import { useEffect, useLayoutEffect, useState } from 'react';
import type { ReactNode } from 'react';
import { kindNamed } from '../../core/model/kinds';
import type { SourceInfo, ViewInfo } from '../../core/model/protocol';
import type { Clock } from '../../core/model/time';
import type { RangeEnd } from '../../core/model/time-ranges';
import { parseTime } from '../../core/model/time-text';
import { localZoneOf } from '../../core/model/time-zone';
import { askShownZone } from '../sources/remedies';
import { chooseUnit, chosenUnit, unitChoices } from '../sources/time-unit';
import { keyOf } from '../state/key';
import { linkOf, setTimes } from '../state/link';
import type { TabTimes } from '../state/link';
import { clearRange, resolveRangeAgain, setRange, steppableRange, stepRange } from '../state/range';
import { updateSource } from '../state/store';
import type { Tab } from '../state/tab';
import { useAction } from '../state/use-action';
import { formatShortTime } from '../text/format';
import { t } from '../text/text';
import { wordError } from '../text/word';
import { Select, Tool } from '../ui/controls';
import { show } from '../ui/overlays';
import { changeReading } from './remedies';

export const chooseShownZone = (tab: Tab): Promise<void> =>
  askShownZone(tab.source, (changes) => updateSource(tab, changes));

interface BoundProps {
  tab: Tab;
  end: RangeEnd;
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
function formatBound({ selection }: Tab, end: RangeEnd, clock: Clock): string {
  return selection[end] === undefined ? '' : formatShortTime(parseTime(selection[end], clock), clock);
}

const boundText = (tab: Tab, end: RangeEnd, clock: Clock): string =>
  tab.relativeRange?.[end] ?? formatBound(tab, end, clock);

function Bound({ tab, end, clock, extent }: BoundProps): ReactNode {
  const [draft, setDraft] = useState<{ text: string; problem?: string }>();
  function commit(): void {
    if (!draft) return;
    // The answer may come from a server, after the user has typed something else.
    const settle = (next: typeof draft | undefined): void => setDraft((now) => (now === draft ? next : now));
    setRange(tab, { [end]: draft.text }).then(
      () => settle(undefined),
      (error) => settle({ ...draft, problem: wordError(error) }),
    );
  }
  return (
    <span className="bound">
      <input
        aria-label={t(end)}
        aria-invalid={draft?.problem !== undefined}
        title={tab.relativeRange?.[end] ? `${t(end)}: ${formatBound(tab, end, clock)}` : t(end)}
        placeholder={extent === undefined ? t(end) : formatExtent(extent, clock)}
        value={draft?.text ?? boundText(tab, end, clock)}
        onChange={({ target }) => setDraft({ text: target.value })}
        onBlur={commit}
        onKeyDown={({ key }) => (key === 'Enter' ? commit() : key === 'Escape' && setDraft(undefined))}
      />
      {draft?.problem && (
        <span className="bubble" role="alert">
          {draft.problem} {t(clock.isElapsed ? 'relativeDurationHint' : 'relativeTimeHint')}
        </span>
      )}
    </span>
  );
}

/** Tells the tab's link what its times are, and works out a relative range again when they or the data change. */
function useTabTimes(tab: Tab, source: SourceInfo, info: ViewInfo | undefined): TabTimes {
  const isZoneless = info?.fields.find(({ role }) => role === 'time')?.zoneless;
  const times = {
    clock: (info ?? source).clock,
    extent: source.range,
    wallZone: isZoneless ? localZoneOf(source.clock) : undefined,
    canAskExtent: source.remote && !kindNamed(source.kind).plainTables,
  };
  useLayoutEffect(() => setTimes(tab, times));
  const { id } = tab;
  const basisKey = keyOf([times, tab.source.revision]);
  // Until a plain table has been described, it is not known that its times have no zone.
  const isClockKnown = info !== undefined || !kindNamed(source.kind).plainTables;
  useEffect(() => {
    if (isClockKnown) void resolveRangeAgain(id);
  }, [id, basisKey, isClockKnown]);
  return times;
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
  const times = useTabTimes(tab, source, info);
  const { clock } = times;
  const { from, to } = tab.selection;
  const { unit, zone, isElapsed } = source.clock;
  const unitLabel = (name: string): string =>
    (source.unitGuessed && name === unit ? `${name}?` : name).replace('u', 'µ');
  function chooseRange(): void {
    const initial = { from: boundText(tab, 'from', clock), to: boundText(tab, 'to', clock) };
    void show(import('./RangeDialog'), { tab, times, initial });
  }
  useAction(linkOf(tab), 'chooseRange', chooseRange);
  const canStep = steppableRange(tab, times) !== undefined;
  return (
    <div className="row tight" role="group" aria-label={t('time')}>
      <div className="row joined">
        <Tool
          icon={ChevronLeft}
          label={t('earlierRange')}
          disabled={!canStep}
          onClick={() => void stepRange(tab, -1)}
        />
        <Tool
          icon={CalendarDays}
          label={t('chooseRange')}
          className={tab.relativeRange ? 'on' : ''}
          onClick={chooseRange}
        />
        <Tool icon={ChevronRight} label={t('laterRange')} disabled={!canStep} onClick={() => void stepRange(tab, 1)} />
      </div>
      <Bound tab={tab} end="from" clock={clock} extent={source.range?.from} />
      <span className="muted" aria-hidden>
        –
      </span>
      <Bound tab={tab} end="to" clock={clock} extent={source.range?.to} />
      {(from ?? to) !== undefined && <Tool icon={X} label={t('clearRange')} onClick={() => void clearRange(tab)} />}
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
          label={zone.split('/').at(-1)!.replaceAll('_', ' ')}
          spelled
          aria-label={`${t('timeZone')} ${zone}`}
          title={`${t('shownZone')}: ${zone}`}
          onClick={() => void chooseShownZone(tab)}
        />
      )}
    </div>
  );
}
