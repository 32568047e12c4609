// The columns of a CSV file before their cells are judged: which hold the time, and which have a declared type.
import type { SourceRef } from '../../model/selection';
import { isNumeric } from '../../model/types';
import { deviceColumnByName, requireColumn } from '../../table/roles';
import { CellTally } from './cell-tally';
import type { Layout } from './layout/layout';
import type { Column } from './plan';
import { ANY_READING, NUMBER_READINGS } from './readings';
import { cellsOf } from './times/time-sample';

function findCellUnit(layout: Layout, column: number): string {
  const tally = new CellTally();
  for (const cell of cellsOf(layout, column)) tally.add(cell);
  return tally.usualUnit;
}

/** There is one for each cell of a row. The first of `timeColumns` stands for them all. */
export function initialColumns(layout: Layout, timeColumns: readonly number[], ref: SourceRef): Column[] {
  const { names } = layout;
  const types = [...layout.types];
  // A device called 007 keeps its zeros.
  const labels = ref.deviceColumns?.map((name) => requireColumn(names, name)) ?? [deviceColumnByName(names) ?? -1];
  for (const column of labels) if (column >= 0 && timeColumns.length) types[column] = 'STRING';
  for (const [name, type] of Object.entries(ref.flat?.types ?? {}))
    types[requireColumn(names, name)] = type === 'DECIMAL' ? 'DOUBLE' : type;
  return names.map((name, column): Column => {
    const plain = { name, isTime: false, readings: ANY_READING };
    if (column === timeColumns[0]) return { ...plain, isTime: true };
    if (timeColumns.includes(column)) return { ...plain, isPartOfTime: true };
    const declared = types[column];
    if (!declared || !isNumeric(declared)) return { ...plain, declared };
    // A bad first cell must not hide which decimal mark the others have.
    const family = ref.flat?.badCells && NUMBER_READINGS;
    return { ...plain, declared, family, cellUnit: findCellUnit(layout, column) };
  });
}
