// Searches a column's values and ticks them.
import { useState } from 'react';
import type { ReactNode } from 'react';
import { MAX_LISTED_VALUES } from '../../core/model/grid';
import type { ColumnValues } from '../../core/model/grid';
import { compareNaturally } from '../../core/model/paths';
import type { View } from '../../core/model/selection';
import type { Clock } from '../../core/model/time';
import { isText } from '../../core/model/types';
import type { Field } from '../../core/model/types';
import { useRequest } from '../engine/use-request';
import { t } from '../text/text';
import { TextField } from '../ui/controls';
import { Failure, Waiting } from '../ui/panels';
import { filterValueText } from './operators';
import { ValueList } from './ValueList';
import type { ListedValue } from './ValueList';

const TYPING_PAUSE_MS = 300;

/** Either the values that are kept, or those that are left out. */
export interface Ticks {
  keepsListed: boolean;
  listed: ReadonlySet<string | null>;
}

interface Props {
  view: View;
  field: Field;
  clock: Clock;
  ticks: Ticks;
  onChange(ticks: Ticks): void;
}

function withTicks({ keepsListed, listed }: Ticks, values: (string | null)[], on: boolean): Ticks {
  const next = new Set(listed);
  for (const value of values)
    if (on === keepsListed) next.add(value);
    else next.delete(value);
  return { keepsListed, listed: next };
}

const isCut = (found: ColumnValues | undefined): boolean => found !== undefined && found.distinct > found.values.length;

function matchesOf({ values }: ColumnValues, search: string, field: Field, clock: Clock): ListedValue[] {
  const matches = values
    .map((entry) => ({ ...entry, text: filterValueText(entry.value, field, clock) }))
    .filter(({ text }) => text.toLowerCase().includes(search.toLowerCase()));
  if (!isText(field.type)) return matches;
  return matches.sort(
    (a, b) => Number(b.value === null) - Number(a.value === null) || compareNaturally(a.text, b.text),
  );
}

export function ValueChooser({ view, field, clock, ticks, onChange }: Props): ReactNode {
  const [search, setSearch] = useState('');
  const column = field.name;
  const all = useRequest('columnValues', { view, column });
  // The engine knows times and bytes by other text than is shown, so those are searched only among the listed ones.
  const asksEngine = search !== '' && isCut(all.reply) && field.type !== 'TIMESTAMP' && field.type !== 'BLOB';
  const filters = [...(view.filters ?? []), { column, operator: 'contains', value: search } as const];
  const searched = useRequest('columnValues', asksEngine ? { view: { ...view, filters }, column } : undefined, {
    delayMs: TYPING_PAUSE_MS,
  });
  const answer = asksEngine ? searched : all;
  const matches = answer.reply ? matchesOf(answer.reply, search, field, clock) : [];
  const values = matches.map(({ value }) => value);
  const isTicked = (value: string | null): boolean => ticks.listed.has(value) === ticks.keepsListed;
  const tickAll = (on: boolean): void =>
    onChange(search ? withTicks(ticks, values, on) : { keepsListed: !on, listed: new Set() });
  const button = (label: string, run: () => void): ReactNode => (
    <button type="button" className="link" disabled={!answer.reply} onClick={run}>
      {label}
    </button>
  );
  return (
    <>
      <TextField label={t('searchValues')} value={search} onChange={setSearch} autoFocus>
        {button(t('tickAll'), () => tickAll(true))}
        {button(t('tickNone'), () => tickAll(false))}
        {search && button(t('onlyThese'), () => onChange({ keepsListed: true, listed: new Set(values) }))}
      </TextField>
      <div className="listing">
        {answer.loading && <Waiting label={t('counting')} progress={answer.progress} cancel={answer.cancel} />}
        {answer.error && <Failure error={answer.error} retry={answer.retry} />}
        {answer.reply && matches.length === 0 && <p className="placeholder">{t('noMatches')}</p>}
        {matches.length > 0 && (
          <ValueList
            values={matches}
            isTicked={isTicked}
            toggle={(value) => onChange(withTicks(ticks, [value], !isTicked(value)))}
          />
        )}
      </div>
      <small role="status">
        {isCut(answer.reply)
          ? t('valuesCut', { limit: MAX_LISTED_VALUES, n: answer.reply!.distinct })
          : answer.reply && t('valueCount', { n: matches.length })}
      </small>
    </>
  );
}
