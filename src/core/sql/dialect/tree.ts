// DuckDB's syntax tree as json_serialize_sql gives it: the parts that are read here, and new nodes in the same shape.
import { foldCase } from '../tokens';

/** A byte offset into the statement. Nodes that the parser made up have a very large one, which arrives as text. */
type Location = number | string;

export interface Expression {
  class: string;
  type: string;
  alias: string;
  query_location: Location;
  column_names?: string[];
  function_name?: string;
  schema?: string;
  is_operator?: boolean;
  distinct?: boolean;
  export_state?: boolean;
  filter?: Expression | null;
  order_bys?: { orders: unknown[] };
  children?: Expression[];
  child?: Expression | null;
  left?: Expression;
  right?: Expression;
  input?: Expression;
  lower?: Expression;
  upper?: Expression;
  lhs?: Expression;
  expr?: Expression | null;
  value?: { type: { id: string }; is_null: boolean; value?: string | number | boolean };
  cast_type?: { id: string };
  try_cast?: boolean;
  case_checks?: { then_expr: Expression }[];
  else_expr?: Expression;
  subquery?: { node: Query };
  subquery_type?: string;
  comparison_type?: string;
  orders?: { expression: Expression }[];
  start_expr?: Expression | null;
  end_expr?: Expression | null;
  relation_name?: string;
  columns?: boolean;
  exclude_list?: string[];
  qualified_exclude_list?: unknown[];
  replace_list?: { key: string; value: Expression }[];
  rename_list?: unknown[];
}

export interface TableRef {
  type: string;
  alias: string;
  column_name_alias?: string[];
  table_name?: string;
  schema_name?: string;
  sample?: object | null;
  at_clause?: object | null;
  left?: TableRef;
  right?: TableRef;
  condition?: Expression | null;
  join_type?: string;
  ref_type?: string;
  using_columns?: string[];
  subquery?: { node: Query };
  function?: Expression;
  with_ordinality?: string;
  values?: Expression[][];
  source?: TableRef;
  aggregates?: Expression[];
  pivots?: unknown[];
  query?: Query | null;
}

export interface Query {
  type: string;
  modifiers: unknown[];
  cte_map: { map: { key: string; value: { aliases: string[]; query: { node: Query } } }[] };
  select_list?: Expression[];
  from_table?: TableRef;
  where_clause?: Expression | null;
  group_expressions?: Expression[];
  aggregate_handling?: string;
  sample?: object | null;
  having?: Expression | null;
  qualify?: Expression | null;
  left?: Query;
  right?: Query;
  setop_type?: string;
  cte_name?: string;
  aliases?: string[];
}

export interface Statement {
  node: Query;
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** The outermost expressions inside a node or a list, leaving out those of its subquery. */
export function expressionsIn(holder: unknown): Expression[] {
  if (!isObject(holder)) return [];
  return Object.entries(holder).flatMap(([key, part]) => {
    if (key === 'subquery' || key === 'cast_type' || !isObject(part)) return [];
    return 'class' in part ? [part as unknown as Expression] : expressionsIn(part);
  });
}

/** Whether the expression, or one inside it, is of one of these classes. */
export const holdsClass = (node: Expression, ...classes: string[]): boolean =>
  classes.includes(node.class) || expressionsIn(node).some((inner) => holdsClass(inner, ...classes));

/** The folded name of a function, operator or window function; empty for any other node. */
export const functionName = (node: Expression): string => foldCase(node.function_name ?? '');

/** The content of a string literal. */
export function textOf({ value }: Expression): string | undefined {
  return value?.type.id === 'VARCHAR' && !value.is_null ? String(value.value) : undefined;
}

function makeNode(nodeClass: string, type: string, parts: object): Expression {
  return { class: nodeClass, type, alias: '', query_location: 0, ...parts };
}

export const makeText = (value: string): Expression =>
  makeNode('CONSTANT', 'VALUE_CONSTANT', {
    value: { type: { id: 'VARCHAR', type_info: null }, is_null: false, value },
  });

export const makeInteger = (value: number): Expression =>
  makeNode('CONSTANT', 'VALUE_CONSTANT', {
    value: { type: { id: 'INTEGER', type_info: null }, is_null: false, value },
  });

export const makeColumn = (name: string): Expression => makeNode('COLUMN_REF', 'COLUMN_REF', { column_names: [name] });

const makeNull = (): Expression =>
  makeNode('CONSTANT', 'VALUE_CONSTANT', { value: { type: { id: 'NULL', type_info: null }, is_null: true } });

export const makeCast = (child: Expression, id: string): Expression =>
  makeNode('CAST', 'OPERATOR_CAST', { child, cast_type: { id, type_info: null }, try_cast: false });

/** Without a `fallback` it has the child's value and type. */
export const makeCoalesce = (child: Expression, fallback = makeNull()): Expression =>
  makeNode('OPERATOR', 'OPERATOR_COALESCE', { children: [child, fallback] });

export const makeCall = (name: string, ...children: Expression[]): Expression =>
  makeNode('FUNCTION', 'FUNCTION', {
    function_name: name,
    schema: '',
    catalog: '',
    children,
    filter: null,
    order_bys: { type: 'ORDER_MODIFIER', orders: [] },
    distinct: false,
    is_operator: false,
    export_state: false,
  });

/** `name() as alias`, in a FROM clause. */
export const makeFunctionRef = (name: string, alias: string): TableRef => ({
  type: 'TABLE_FUNCTION',
  alias,
  sample: null,
  function: makeCall(name),
  column_name_alias: [],
  with_ordinality: 'WITHOUT_ORDINALITY',
});

/** Turns a node into what `build` makes of it. It keeps its place in the tree, its alias and its location. */
export function replaceNode(node: Expression, build: (old: Expression) => Expression): void {
  const { alias, query_location } = node;
  const made = build({ ...node, alias: '' });
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, made, { alias, query_location });
}
