// A column's values as a list of ticks, which is one stop for the Tab key.
import { Square, SquareCheck } from 'lucide-react';
import { useId, useState } from 'react';
import type { KeyboardEvent, ReactNode } from 'react';
import type { ValueCount } from '../../core/model/grid';
import { formatCount, t } from '../text/text';
import { clamp } from '../ui/pointer';

const PAGE_ROWS = 10;

export interface ListedValue extends ValueCount {
  text: string;
}

interface Props {
  values: ListedValue[];
  isTicked(value: string | null): boolean;
  toggle(value: string | null): void;
}

export function ValueList({ values, isTicked, toggle }: Props): ReactNode {
  const id = useId();
  const [chosen, setChosen] = useState(0);
  const active = Math.min(chosen, values.length - 1);

  function onKeyDown(event: KeyboardEvent): void {
    const steps = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: PAGE_ROWS,
      PageUp: -PAGE_ROWS,
      Home: -Infinity,
      End: Infinity,
    };
    if (event.key in steps) {
      const next = clamp(active + steps[event.key as keyof typeof steps], 0, values.length - 1);
      setChosen(next);
      document.getElementById(`${id}-${next}`)?.scrollIntoView({ block: 'nearest' });
    } else if (event.key === ' ') toggle(values[active].value);
    else if (event.key === 'Enter') event.currentTarget.closest('form')?.requestSubmit();
    else return;
    event.preventDefault();
  }

  return (
    <div
      className="value-list"
      role="listbox"
      tabIndex={0}
      aria-label={t('values')}
      aria-multiselectable
      aria-activedescendant={`${id}-${active}`}
      onKeyDown={onKeyDown}
    >
      {values.map(({ value, text, count }, at) => (
        <div
          key={at}
          id={`${id}-${at}`}
          className={`row ${at === active ? 'active' : ''}`}
          role="option"
          aria-selected={isTicked(value)}
          onPointerDown={() => setChosen(at)}
          onClick={() => toggle(value)}
        >
          {isTicked(value) ? <SquareCheck /> : <Square />}
          <span className={`clip grow ${value === null ? 'null' : ''}`} title={text}>
            {text}
          </span>{' '}
          <span className="figure">{formatCount(count)}</span>
        </div>
      ))}
    </div>
  );
}
