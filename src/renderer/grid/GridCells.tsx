import { ArrowDown, ArrowUp, ChevronDown, ListFilter } from 'lucide-react';
import type { CSSProperties, MouseEvent, ReactNode } from 'react';
import type { Clock } from '../../core/model/time';
import { isNumeric } from '../../core/model/types';
import type { Field } from '../../core/model/types';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { cellText } from './cells';
import { headerLines } from './columns';
import type { Cell } from './row-cache';

/** No column is wide enough for more, and laying out megabytes of text would stall the grid. */
const MAX_SHOWN_CHARACTERS = 400;

interface Common {
  id: string;
  field: Field;
  column: number;
  className: string;
  style: CSSProperties;
}

interface HeaderProps extends Common {
  tab: Tab;
  onMenu(event: MouseEvent): void;
  onResize(event: MouseEvent): void;
}

export function HeaderCell({ field, column, className, tab, onMenu, onResize, ...rest }: HeaderProps): ReactNode {
  const [above, name] = headerLines(field);
  const sort = tab.sort?.column === field.name ? tab.sort : undefined;
  return (
    <div
      {...rest}
      className={`header-cell ${className} ${isNumeric(field.type) ? 'number' : ''}`}
      role="columnheader"
      aria-label={field.name}
      aria-colindex={column + 1}
      aria-sort={sort && (sort.descending ? 'descending' : 'ascending')}
      title={`${field.name}\n${field.type}`}
      onClick={onMenu}
    >
      <span className="above">
        <bdi>{above}</bdi>
      </span>
      <span className="name">
        <span className="clip">{name}</span>
        {sort && (sort.descending ? <ArrowDown /> : <ArrowUp />)}
        {tab.filters?.some((filter) => filter.column === field.name) && <ListFilter />}
        <ChevronDown className="more" />
      </span>
      <span className="resizer" onMouseDown={onResize} onClick={(event) => event.stopPropagation()} />
    </div>
  );
}

interface CellProps extends Common {
  cell: Cell;
  clock: Clock | undefined;
  selected: boolean;
}

export function BodyCell({ field, column, className, cell, clock, selected, ...rest }: CellProps): ReactNode {
  const text = typeof cell === 'object' ? cellText(field, cell.vector, cell.index, clock) : undefined;
  const state = typeof cell === 'string' ? cell : text === null ? 'null' : text === '' ? 'empty' : '';
  const shown = text && text.length > MAX_SHOWN_CHARACTERS ? `${text.slice(0, MAX_SHOWN_CHARACTERS)}…` : text;
  return (
    <div
      {...rest}
      className={`cell ${className} ${state} ${isNumeric(field.type) ? 'number' : ''}`}
      role="gridcell"
      aria-colindex={column + 1}
      aria-selected={selected}
      aria-busy={cell === 'loading' || undefined}
      title={
        state === 'empty'
          ? t('emptyText')
          : shown && shown.length > 12 && field.type !== 'TIMESTAMP'
            ? shown
            : undefined
      }
    >
      {state === 'null' ? 'null' : state === 'failed' ? t('unreadable') : shown}
    </div>
  );
}
