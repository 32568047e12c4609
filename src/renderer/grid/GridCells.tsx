import type { Header } from '@tanstack/react-table';
import { ArrowDown, ArrowUp, ChevronDown, ListFilter, Pin } from 'lucide-react';
import { memo } from 'react';
import type { MouseEvent, PointerEvent, ReactNode } from 'react';
import type { Clock } from '../../core/model/time';
import { isNumeric } from '../../core/model/types';
import type { Field } from '../../core/model/types';
import { nameWithUnit } from '../text/format';
import { t } from '../text/text';
import type { Language } from '../text/text';
import { cellText } from './cells';
import { headerLines } from './column-widths';
import type { Cell } from './row-cache';

/** No column is wide enough for more, and laying out megabytes of text would stall the grid. */
const MAX_SHOWN_CHARACTERS = 400;
/** Shorter text fits any column of its natural width, and needs no tooltip. */
const MAX_CHARACTERS_WITHOUT_TOOLTIP = 12;
const ARIA_SORT = { asc: 'ascending', desc: 'descending' } as const;

export interface CellPlace {
  id: string;
  field: Field;
  /** The position among the shown columns. */
  column: number;
  className: string;
  leftPx: number;
  widthPx: number;
}

interface HeaderProps extends CellPlace {
  header: Header<never, unknown>;
  isFiltered: boolean;
  onMenu(event: MouseEvent): void;
  onPress(event: PointerEvent): void;
}

export function HeaderCell(props: HeaderProps): ReactNode {
  const { id, field, column, className, leftPx, widthPx, header, isFiltered, onMenu, onPress } = props;
  const [above, name] = headerLines(field);
  const sorted = header.column.getIsSorted();
  return (
    <div
      id={id}
      style={{ left: leftPx, width: widthPx }}
      className={`header-cell ${className} ${isNumeric(field.type) ? 'number' : ''}`}
      role="columnheader"
      aria-label={nameWithUnit(field.name, field.valueUnit)}
      aria-colindex={column + 1}
      aria-sort={sorted ? ARIA_SORT[sorted] : undefined}
      title={`${nameWithUnit(field.name, field.valueUnit)}\n${field.type}`}
      onClick={onMenu}
      onContextMenu={onMenu}
      onPointerDown={onPress}
    >
      <span className="above">
        <bdi>{above}</bdi>
      </span>
      <span className="name">
        <span className="clip">
          {name}
          {field.valueUnit && <span className="value-unit"> {field.valueUnit}</span>}
        </span>
        {sorted === 'asc' && <ArrowUp />}
        {sorted === 'desc' && <ArrowDown />}
        {isFiltered && <ListFilter />}
        {header.column.getIsPinned() && <Pin className="pin" />}
        <ChevronDown className="more" />
      </span>
      <span
        className="resizer"
        onMouseDown={header.getResizeHandler()}
        onPointerDown={(event) => event.stopPropagation()}
        onClick={(event) => event.stopPropagation()}
      />
    </div>
  );
}

interface CellProps extends CellPlace {
  cell: Cell;
  clock: Clock | undefined;
  selected: boolean;
  /** Why the value could not be read, if it was lost to damage. */
  lossReason: string | undefined;
  /** Some cells hold words of ours, which change with it. */
  language: Language;
}

interface CellContent {
  /** The class of a cell that has no ordinary value. */
  state?: 'loading' | 'failed' | 'null' | 'empty';
  text?: string;
  tooltip?: string;
}

const lostContent = (reason: string): CellContent => ({ state: 'failed', text: t('lostCell'), tooltip: reason });

function contentOf(field: Field, cell: Cell, clock: Clock | undefined): CellContent {
  if (cell === 'loading') return { state: 'loading' };
  if (cell === 'failed') return { state: 'failed', text: t('unreadable') };
  const whole = cellText(field, cell.vector, cell.index, clock);
  if (whole === null) return { state: 'null', text: 'null' };
  if (whole === '') return { state: 'empty', tooltip: t('emptyText') };
  const text = whole.length > MAX_SHOWN_CHARACTERS ? `${whole.slice(0, MAX_SHOWN_CHARACTERS)}…` : whole;
  const mayBeCutOff = text.length > MAX_CHARACTERS_WITHOUT_TOOLTIP && field.type !== 'TIMESTAMP';
  return { text, tooltip: mayBeCutOff ? text : undefined };
}

const isSameCell = (a: Cell, b: Cell): boolean =>
  typeof a === 'object' && typeof b === 'object' ? a.vector === b.vector && a.index === b.index : a === b;

/** The grid renders again for every count, block of rows and change of its tab, and most leave its cells as they are. */
const hasSameProps = (a: CellProps, b: CellProps): boolean =>
  (Object.keys(a) as (keyof CellProps)[]).every((key) =>
    key === 'cell' ? isSameCell(a.cell, b.cell) : a[key] === b[key],
  );

export const BodyCell = memo(function BodyCell(props: CellProps): ReactNode {
  const { id, field, column, className, leftPx, widthPx, cell, clock, selected, lossReason } = props;
  const { state = '', text, tooltip } = lossReason ? lostContent(lossReason) : contentOf(field, cell, clock);
  return (
    <div
      id={id}
      style={{ left: leftPx, width: widthPx }}
      className={`cell ${className} ${state} ${isNumeric(field.type) ? 'number' : ''} ${field.type === 'TIMESTAMP' ? 'time' : ''}`}
      role="gridcell"
      aria-colindex={column + 1}
      aria-selected={selected}
      aria-busy={cell === 'loading' || undefined}
      title={tooltip}
    >
      {text}
    </div>
  );
}, hasSameProps);
