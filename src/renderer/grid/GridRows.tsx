// The header and the rows that are in sight.
import type { Header } from '@tanstack/react-table';
import type { ReactNode } from 'react';
import type { Loss } from '../state/link';
import { currentLanguage, t } from '../text/text';
import { word } from '../text/word';
import { HEADER_ROW, isSelected } from './cells';
import { BodyCell, HeaderCell } from './GridCells';
import type { CellPlace } from './GridCells';
import { openMenu, pressCell } from './input';
import { lossAboveRow, lossesAtRow, lossOfCell } from './lost-cells';
import { indexesOf, ROW_PX } from './scroll';
import type { GridState } from './use-grid';
import { useHeaderDrag } from './use-header-drag';
import type { HeaderDrag } from './use-header-drag';
import { HEADER_PX } from './use-viewport';

interface Props {
  grid: GridState;
  newest(): GridState;
}

function placeOf({ layout, viewport, focus, cellId }: GridState, row: number, column: number): CellPlace {
  const { edges, shown } = layout;
  const isFixed = column < viewport.fixedColumns;
  const hasFocus = row === focus.row && column === focus.column;
  return {
    id: cellId({ row, column }),
    column,
    field: shown[column].field,
    leftPx: edges[column] - (isFixed ? 0 : viewport.leftPx),
    widthPx: edges[column + 1] - edges[column],
    className: `${isFixed ? 'pinned' : ''} ${hasFocus ? 'focus' : ''}`,
  };
}

/** The class that marks the dragged header, or the side of a header where it would land. */
function dragClass(drag: HeaderDrag | undefined, column: number): string {
  if (column === drag?.from) return 'dragged';
  if (column !== drag?.to) return '';
  return drag.to < drag.from ? 'drop-before' : 'drop-after';
}

function HeaderRow({ grid, newest }: Props): ReactNode {
  const [drag, pressHeader] = useHeaderDrag(newest);
  const headers = new Map<string, Header<never, unknown>>(
    grid.table.getFlatHeaders().map((header) => [header.column.id, header]),
  );
  return (
    <div role="row" aria-rowindex={1} className="grid-header" style={{ height: HEADER_PX }}>
      {grid.viewport.columnsInSight.map((column) => {
        const place = placeOf(grid, HEADER_ROW, column);
        const { id, field } = grid.layout.shown[column];
        return (
          <HeaderCell
            key={id}
            {...place}
            className={`${place.className} ${dragClass(drag, column)}`}
            header={headers.get(id)!}
            isFiltered={Boolean(grid.tab.filters?.some((filter) => filter.column === field.name))}
            onMenu={(event) => openMenu(grid, event, { row: HEADER_ROW, column })}
            onPress={(event) => pressHeader(event, column)}
          />
        );
      })}
    </div>
  );
}

function BodyRow({ grid, newest, row }: Props & { row: number }): ReactNode {
  const { viewport, layout } = grid;
  const losses = lossesAtRow(grid, row);
  const lossAbove = lossAboveRow(grid, row);
  const reasonOf = (loss: Loss | undefined): string | undefined => loss && word(loss.reason, grid.info.clock);
  return (
    <div
      role="row"
      aria-rowindex={row + 2}
      className={`grid-row ${row % 2 ? 'odd' : ''} ${losses.length ? 'beside-loss' : ''} ${lossAbove ? 'after-loss' : ''}`}
      title={lossAbove ? `${t('rowsMissingAbove')} ${reasonOf(lossAbove)}` : reasonOf(losses.at(0))}
      style={{ top: HEADER_PX + row * ROW_PX - viewport.topPx }}
      onPointerDown={(event) => pressCell(newest, event)}
      onContextMenu={(event) => openMenu(grid, event, viewport.positionOf(event))}
    >
      {viewport.columnsInSight.map((column) => (
        <BodyCell
          key={column}
          {...placeOf(grid, row, column)}
          cell={grid.cache.cell(row, layout.shown[column].fieldIndex)}
          clock={grid.clock}
          language={currentLanguage()}
          lossReason={reasonOf(lossOfCell(grid, losses, row, layout.shown[column].fieldIndex))}
          selected={isSelected(grid.cursor.range, { row, column })}
        />
      ))}
    </div>
  );
}

export function GridRows({ grid, newest }: Props): ReactNode {
  return (
    <div role="presentation" className="grid-viewport" style={grid.viewport.frame}>
      <HeaderRow grid={grid} newest={newest} />
      {indexesOf(grid.viewport.rows).map((row) => (
        <BodyRow key={row} grid={grid} newest={newest} row={row} />
      ))}
    </div>
  );
}
