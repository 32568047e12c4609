// Reads from DuckDB's plan which rows of a scan cannot matter to the step that consumes them.
import type { ScanRequest, TopRows } from '../model/table';
import type { Field } from '../model/types';
import type { PlanNode } from './plan-node';

export type ScanHints = Pick<ScanRequest, 'top' | 'needsOnlyValues'>;

/** Finding the bound of more top rows than this would cost much of what it saves. */
const MAX_TOP_ROWS = 100_000;
/** The aggregates that pass over a row in which their first argument is null. */
const IGNORES_NULLS =
  /^(count|sum|avg|mean|min|max|fsum|favg|median|mode|mad|corr|(stddev|var|quantile|bool_|covar_|approx_)\w*)$/;

/** The field that an expression merely passes on. `below` leads from the expression's input down to the scan. */
function fieldBehind(expression: PlanNode | undefined, below: PlanNode[], throughCasts: boolean): number | undefined {
  if (throughCasts && expression?.type === 'OPERATOR_CAST') return fieldBehind(expression.child, below, throughCasts);
  if (expression?.type !== 'BOUND_REF') return undefined;
  const [input, ...rest] = below;
  const at = Number(expression.index);
  if (input.type === 'LOGICAL_GET') return Number(input.column_indexes![at].index);
  if (input.type === 'LOGICAL_PROJECTION') return fieldBehind(input.expressions![at], rest, throughCasts);
  return fieldBehind({ ...expression, index: input.projection_map?.[at] ?? expression.index }, rest, throughCasts);
}

function topRowsOf({ orders, limit, offset }: PlanNode, below: PlanNode[]): TopRows | undefined {
  const [{ type, null_order, expression }] = orders!;
  const column = fieldBehind(expression, below, false);
  const count = Number(limit) + Number(offset ?? 0);
  if (column === undefined || null_order !== 'NULLS LAST' || !(count > 0 && count <= MAX_TOP_ROWS)) return undefined;
  return { column, descending: type === 'DESCENDING', count };
}

function ignoresEmptyRows({ groups, expressions }: PlanNode, below: PlanNode[], fields: readonly Field[]): boolean {
  const readsValues = ({ name = '', children = [] }: PlanNode): boolean => {
    const column = fieldBehind(children[0], below, true);
    return IGNORES_NULLS.test(name) && column !== undefined && !fields[column].role;
  };
  return !groups?.length && expressions!.length > 0 && expressions!.every(readsValues);
}

/** `path` leads from the root of the plan down to the scan. */
export function hintsOf(path: PlanNode[], fields: readonly Field[]): ScanHints {
  // Only a filter right above the scan is passed, because that is the one that the scan's predicate describes.
  let at = path.length - (path.at(-2)?.type === 'LOGICAL_FILTER' ? 3 : 2);
  while (path[at]?.type === 'LOGICAL_PROJECTION') at--;
  const below = path.slice(at + 1);
  if (path[at]?.type === 'LOGICAL_TOP_N') return { top: topRowsOf(path[at], below) };
  if (path[at]?.type === 'LOGICAL_AGGREGATE_AND_GROUP_BY' && ignoresEmptyRows(path[at], below, fields))
    return { needsOnlyValues: true };
  return {};
}
