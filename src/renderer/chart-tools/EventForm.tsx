// The condition of a search for events. It counts from when it is submitted.
import { useState } from 'react';
import type { FormEvent, ReactNode } from 'react';
import { COMPARISONS, hasTwoLimits, isLimit } from '../../core/model/chart-tools';
import type { EventSearch } from '../../core/model/chart-tools';
import { storedRange } from '../state/stored-range';
import { t } from '../text/text';
import { CheckField, Select } from '../ui/controls';
import { Labelled, SeriesSelect } from './fields';
import { readLength } from './figures';
import { traceWithId } from './tool-props';
import type { ToolProps } from './tool-props';

const COMPARISON_NAMES = {
  '>': 'isAbove',
  '>=': 'isAtLeast',
  '<': 'isBelow',
  '<=': 'isAtMost',
  '=': 'isEqualTo',
  '<>': 'isOtherThan',
  between: 'isBetween',
  outside: 'isOutside',
} as const;

/** A boolean is only ever asked whether it is true or false. */
const asBoolean = ({ comparison, limit }: EventSearch): Partial<EventSearch> => ({
  comparison: '=',
  limit: comparison === '=' && limit === '0' ? '0' : '1',
});

export function EventForm({ traces, saved, save, scene }: ToolProps): ReactNode {
  const [draft, setDraft] = useState<EventSearch>(
    saved.search ?? { series: saved.series ?? '', comparison: '>', limit: '' },
  );
  const [isInView, setInView] = useState(draft.within !== undefined);
  const [wasTried, setTried] = useState(false);
  const trace = traceWithId(traces, draft.series) ?? traces[0];
  const isBoolean = trace.series.type === 'BOOLEAN';
  const search = { ...draft, series: trace.series.id, ...(isBoolean && asBoolean(draft)) };
  const { comparison, limit, otherLimit = '', leastLength = '' } = search;
  const change = (changes: Partial<EventSearch>): void => setDraft({ ...draft, ...changes });
  const problems = {
    limit: !isLimit(limit) && t('notALimit'),
    otherLimit: hasTwoLimits(comparison) && !isLimit(otherLimit) && t('notALimit'),
    leastLength:
      leastLength.trim() !== '' && readLength(leastLength, scene.clock.unit) === undefined && t('notALength'),
  };
  const problem = Object.values(problems).find(Boolean);

  function submit(event: FormEvent): void {
    event.preventDefault();
    setTried(Boolean(problem));
    if (!problem) save({ search: { ...search, within: isInView ? storedRange(scene.range) : undefined } });
  }

  const box = (name: keyof typeof problems, label: string, placeholder?: string): ReactNode => (
    <input
      aria-label={label}
      aria-invalid={wasTried && Boolean(problems[name])}
      data-first-field={name === 'limit' || undefined}
      placeholder={placeholder}
      value={search[name] ?? ''}
      onChange={({ target }) => change({ [name]: target.value })}
    />
  );
  return (
    <form onSubmit={submit}>
      <SeriesSelect label={t('series')} traces={traces} chosen={trace} onChange={(series) => change({ series })} />
      {isBoolean ? (
        <Select
          label={t('condition')}
          value={limit}
          options={[
            ['1', t('isTrue')],
            ['0', t('isFalse')],
          ]}
          onChange={(truth) => change({ comparison: '=', limit: truth })}
        />
      ) : (
        <>
          <Select
            label={t('condition')}
            value={comparison}
            options={COMPARISONS.map((each) => [each, t(COMPARISON_NAMES[each])] as const)}
            onChange={(chosen) => change({ comparison: chosen })}
          />
          {box('limit', t('eventLimit'), t('eventLimit'))}
          {hasTwoLimits(comparison) && box('otherLimit', t('otherEventLimit'), t('otherEventLimit'))}
        </>
      )}
      <Labelled label={t('forAtLeast')}>{box('leastLength', t('forAtLeast'), '0 s')}</Labelled>
      <CheckField label={t('onlyVisibleRange')} checked={isInView} onChange={setInView} />
      <button className="button primary">{t('findButton')}</button>
      {wasTried && problem && (
        <span className="problem" role="alert">
          {problem}
        </span>
      )}
    </form>
  );
}
