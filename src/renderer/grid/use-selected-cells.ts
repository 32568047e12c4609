// Tells the status bar which cells are selected.
import { useEffect } from 'react';
import { touchesColumn } from '../damage/losses';
import { linkOf } from '../state/link';
import type { SelectedCells } from '../state/link';
import { isPreliminary } from '../state/tab';
import { spansOf } from './cells';
import type { CellRange } from './cells';
import type { GridState } from './use-grid';

type Selection = Pick<GridState, 'view' | 'rows' | 'exact' | 'losses' | 'clock'> & Pick<GridState['layout'], 'shown'>;

function selectedCells(
  range: CellRange,
  { view, rows, exact, losses, clock, shown }: Selection,
): SelectedCells | undefined {
  const spans = spansOf(range);
  const columns = shown.slice(spans.columns.start, spans.columns.end);
  const { start, end } = spans.rows;
  const reachesEnd = end === Infinity || (exact && end >= rows);
  // The first rows of a file are not its whole column.
  if ((end - start) * columns.length < 2 || (reachesEnd && isPreliminary(view))) return undefined;
  // A whole column has the same figures in any order, so they need not wait for a sort.
  const counted = reachesEnd && start === 0 ? { ...view, sort: undefined } : view;
  const fields = columns.map(({ field }) => field);
  return {
    request: {
      view: counted,
      columns: columns.map(({ fieldIndex }) => fieldIndex),
      start,
      end: reachesEnd ? undefined : end,
    },
    firstField: fields[0],
    clock,
    mayBeDamaged: losses.some((loss) => fields.some((field) => touchesColumn(loss, field))),
  };
}

export function useSelectedCells({
  tab,
  view,
  rows,
  exact,
  losses,
  clock,
  layout: { shown },
  cursor: { range },
}: GridState): void {
  const link = linkOf(tab);
  useEffect(() => {
    link.setState({ selected: range && selectedCells(range, { view, rows, exact, losses, clock, shown }) });
  }, [link, range, view, rows, exact, losses, clock, shown]);
  useEffect(() => () => link.setState({ selected: undefined }), [link]);
}
