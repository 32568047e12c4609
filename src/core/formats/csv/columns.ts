// The columns of a CSV file before their cells are judged: which holds the time, and which have a declared type.
import type { SourceRef } from '../../model/selection';
import { deviceColumnByName, requireColumn, timeColumnsByName } from '../../table/roles';
import { TIME_OF_DAY } from './date-text';
import type { Layout } from './layout';
import type { Column } from './plan';
import { ANY_READING, DATE_READINGS, NUMBER_READINGS, READ, readingsOf } from './readings';

/** Whether most of a column's first cells pass. */
function mostly({ rows }: Layout, column: number, test: (cell: string) => unknown): boolean {
  const cells = rows
    .slice(0, 20)
    .map((row) => row[column]?.trim() ?? '')
    .filter(Boolean);
  return cells.filter(test).length * 2 > cells.length;
}

function findTime(layout: Layout, given: string | undefined): { column: number; joinsNext: boolean } {
  const { names } = layout;
  const holds = (column: number, readings: number): boolean =>
    mostly(layout, column, (cell) => readingsOf(cell, true) & readings);
  const isSplit = (column: number): boolean =>
    holds(column, READ.dateOnly) && mostly(layout, column + 1, (cell) => TIME_OF_DAY.test(cell));
  const named = given === undefined ? timeColumnsByName(names) : [requireColumn(names, given)];
  const isSure = (column: number): boolean => given !== undefined || /^time$/i.test(names[column]);
  const isEpoch = (column: number): boolean =>
    holds(column, READ.pointWhole | READ.seconds) && !/^(t|data|ora)$/i.test(names[column]);
  const fitting = named.find(
    (column) =>
      isSplit(column - 1) ||
      holds(column, DATE_READINGS) ||
      isEpoch(column) ||
      (isSure(column) && holds(column, NUMBER_READINGS)),
  );
  const findDateColumn = (): number =>
    names.findIndex(
      (_, column) =>
        !layout.types[column] &&
        holds(column, DATE_READINGS) &&
        (column === 0 || !holds(column, READ.dateOnly) || isSplit(column)),
    );
  const column = fitting ?? named.find(isSure) ?? findDateColumn();
  return isSplit(column - 1)
    ? { column: column - 1, joinsNext: true }
    : { column, joinsNext: column >= 0 && isSplit(column) };
}

export function initialColumns(layout: Layout, { timeColumn, deviceColumns, flat }: SourceRef): Column[] {
  const { names } = layout;
  const types = [...layout.types];
  // A device called 007 keeps its zeros.
  const labels = deviceColumns?.map((name) => requireColumn(names, name)) ?? [deviceColumnByName(names) ?? -1];
  const time = findTime(layout, timeColumn);
  for (const column of labels) if (column >= 0 && time.column >= 0) types[column] = 'STRING';
  for (const [name, type] of Object.entries(flat?.types ?? {}))
    types[requireColumn(names, name)] = type === 'DECIMAL' ? 'DOUBLE' : type;
  return names.flatMap((name, column): Column[] => {
    if (column === time.column) return [{ name, isTime: true, joinsNext: time.joinsNext, readings: ANY_READING }];
    return time.joinsNext && column === time.column + 1
      ? []
      : [{ name, isTime: false, declared: types[column], readings: ANY_READING }];
  });
}
