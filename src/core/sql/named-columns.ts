// DuckDB takes a second to bind a table of 20,000 columns. A simple query is shown only those that it may be naming.
import { mapTests } from '../model/predicates';
import type { Table } from '../model/table';
import type { Field } from '../model/types';
import { foldCase, isName, isOneOf } from './tokens';
import type { Token } from './tokens';

/** Binding fewer columns than this takes no time that could be noticed. */
const MANY_COLUMNS = 500;
const CLAUSES_AFTER_FROM = ['where', 'group', 'having', 'order', 'limit'];

/** Whether the star at this place is that of `count(*)` or a multiplication, and so stands for no columns. */
function isHarmlessStar(tokens: readonly Token[], at: number): boolean {
  const next = tokens.at(at + 1);
  const countsRows = isOneOf(tokens[at - 2], 'count') && isOneOf(tokens[at - 1], '(') && isOneOf(next, ')');
  return countsRows || next?.kind === 'number' || next?.kind === 'name' || isOneOf(next, '(');
}

/** Whether the statement is one SELECT from one table, which can reach a column only by its name. */
function reachesColumnsByName(tokens: readonly Token[], tableNames: readonly string[]): boolean {
  const tables = new Set(tableNames.map(foldCase));
  const placesOf = (test: (token: Token) => boolean): number[] =>
    tokens.flatMap((token, at) => (test(token) ? at : []));
  const [from, ...otherFroms] = placesOf((token) => isOneOf(token, 'from'));
  // A table's name also stands for its whole row, so it may come only once.
  const [table, ...otherTables] = placesOf((token) => isName(token) && tables.has(foldCase(token.value)));
  return (
    isOneOf(tokens[0], 'select') &&
    table === from + 1 &&
    otherFroms.length + otherTables.length === 0 &&
    (table === tokens.length - 1 || isOneOf(tokens[table + 1], ...CLAUSES_AFTER_FROM)) &&
    !tokens.some((token) => token.value === '#' || foldCase(token.value) === 'columns') &&
    placesOf((token) => isOneOf(token, '*')).every((at) => isHarmlessStar(tokens, at))
  );
}

/** A column can be named by its whole path or by any of its last levels, with or without their backquotes. */
function mayBeNamed({ name }: Field, typed: ReadonlySet<string>): boolean {
  const path = foldCase(name);
  let start = 0;
  do {
    const ending = path.slice(start);
    if (typed.has(ending) || (ending[0] === '`' && typed.has(ending.slice(1, -1)))) return true;
    start = path.indexOf('.', start) + 1;
  } while (start > 0);
  return false;
}

/** A table of series without the columns of values that the statement cannot mean. Any other table stays as it is. */
export function keepNamedColumns(table: Table, tokens: readonly Token[], tableNames: readonly string[]): Table {
  const { name, fields, clock, rowEstimate, condenser } = table;
  if (!condenser || fields.length < MANY_COLUMNS || !reachesColumnsByName(tokens, tableNames)) return table;
  const typed = new Set(tokens.filter(isName).map(({ value }) => foldCase(value)));
  const kept = fields.flatMap((field, at) => (field.role || mayBeNamed(field, typed) ? at : []));
  const inWholeTable = <Use extends { column: number }>(use: Use): Use => ({ ...use, column: kept[use.column] });
  return {
    name,
    fields: kept.map((at) => fields[at]),
    clock,
    rowEstimate,
    scan: ({ columns, predicate, top, ...rest }, task) =>
      table.scan(
        {
          ...rest,
          columns: columns.map((column) => kept[column]),
          predicate: predicate && mapTests(predicate, inWholeTable),
          top: top && inWholeTable(top),
        },
        task,
      ),
    condenser: {
      ...condenser,
      scan: (condensing, request, task) =>
        condenser.scan({ ...condensing, figures: condensing.figures.map(inWholeTable) }, request, task),
    },
  };
}
