// Recognises a SELECT whose answer follows from the figures of its table's stretches of time. That is so when it uses
// values only inside count, min, max, sum and avg, and the time only in bucket() and in comparisons with constants.
import type { Field } from '../../model/types';
import { expressionsIn, functionName } from '../dialect/tree';
import type { Expression, Query } from '../dialect/tree';
import { foldCase } from '../tokens';
import { isPlainFunction } from './plain-functions';

export interface AggregateCall {
  node: Expression;
  name: 'count' | 'min' | 'max' | 'sum' | 'avg';
  /** The time column stands for the rows themselves. */
  column: number;
}

/** A constant that the time is compared with. The outcome changes at the constant plus each of the `steps`. */
export interface TimeBound {
  constant: Expression;
  steps: bigint[];
}

export interface Aggregation {
  calls: AggregateCall[];
  bounds: TimeBound[];
  /** The constant widths of the calls of bucket(). */
  widths: Expression[];
  /** Whether a row counts even when all the aggregated columns are null in it. */
  needsEveryRow: boolean;
}

const TIME_COLUMN = 0;
const AGGREGATES = new Map<string, AggregateCall['name']>([
  ['count_star', 'count'],
  ['count', 'count'],
  ['min', 'min'],
  ['max', 'max'],
  ['sum', 'sum'],
  ['avg', 'avg'],
  ['mean', 'avg'],
]);
const TYPES_WITH_STATISTICS = ['BOOLEAN', 'INT32', 'INT64', 'FLOAT', 'DOUBLE', 'TIMESTAMP'];
/** The classes of node whose value depends on nothing but the nodes inside them. */
const PLAIN_CLASSES = ['CONSTANT', 'CAST', 'CASE', 'COMPARISON', 'BETWEEN', 'CONJUNCTION', 'OPERATOR', 'COLLATE'];
/** The parser takes these for columns. */
const CLOCK_WORDS = ['current_date', 'current_timestamp'];
/** For `time OPERATOR constant`. Any other comparison changes at both steps. */
const STEPS: Partial<Record<string, bigint>> = {
  COMPARE_GREATERTHANOREQUALTO: 0n,
  COMPARE_LESSTHAN: 0n,
  COMPARE_GREATERTHAN: 1n,
  COMPARE_LESSTHANOREQUALTO: 1n,
};

const isPlain = (node: Expression): boolean => PLAIN_CLASSES.includes(node.class) || isPlainFunction(node);

class AggregationReader {
  readonly found: Aggregation = { calls: [], bounds: [], widths: [], needsEveryRow: false };
  private readonly columns: Map<string, number>;
  private readonly aliases: Set<string>;

  constructor(
    private readonly query: Query,
    private readonly fields: readonly Field[],
  ) {
    this.columns = new Map(fields.map(({ name }, at) => [foldCase(name), at]));
    this.aliases = new Set(query.select_list!.map(({ alias }) => foldCase(alias)));
  }

  private columnOf({ column_names: names }: Expression): number | undefined {
    const { alias, table_name } = this.query.from_table!;
    const isOwn = names?.length === 1 || (names?.length === 2 && foldCase(names[0]) === foldCase(alias || table_name!));
    return isOwn ? this.columns.get(foldCase(names.at(-1)!)) : undefined;
  }

  private isTime(node: Expression): boolean {
    return this.columnOf(node) === TIME_COLUMN;
  }

  isAlias({ column_names: names }: Expression): boolean {
    return names?.length === 1 && this.aliases.has(foldCase(names[0]));
  }

  private isConstant(node: Expression): boolean {
    if (!node.column_names) return isPlain(node) && expressionsIn(node).every((inner) => this.isConstant(inner));
    const isClockWord = CLOCK_WORDS.includes(foldCase(node.column_names.join('.')));
    return isClockWord && this.columnOf(node) === undefined && !this.isAlias(node);
  }

  private readCall(node: Expression, name: AggregateCall['name']): boolean {
    const { children = [], schema, filter, order_bys, distinct, export_state } = node;
    if (schema || filter || order_bys?.orders.length || export_state || children.length > 1) return false;
    const countsRows = name === 'count' && (children.length === 0 || children[0].value?.is_null === false);
    const column = countsRows ? TIME_COLUMN : children[0] && this.columnOf(children[0]);
    if (column === undefined) return false;
    const { role, type } = this.fields[column];
    if (role === 'device' || role === 'tag') {
      // These do not care how often a label comes, so they stay as they are.
      this.found.needsEveryRow = true;
      return name === 'min' || name === 'max' || (name === 'count' && distinct === true);
    }
    const isAdded = name === 'sum' || name === 'avg';
    if (distinct || (role === 'time' && isAdded) || (name !== 'count' && !TYPES_WITH_STATISTICS.includes(type)))
      return false;
    this.found.calls.push({ node, name, column });
    return true;
  }

  private readBound(constant: Expression, step: bigint | undefined): boolean {
    this.found.bounds.push({ constant, steps: step === undefined ? [0n, 1n] : [step] });
    return this.isConstant(constant);
  }

  /** Whether the expression can be worked out from figures. */
  read(node: Expression): boolean {
    const { left, right, input, children = [] } = node;
    const name = node.class === 'FUNCTION' ? functionName(node) : '';
    if (AGGREGATES.has(name)) return this.readCall(node, AGGREGATES.get(name)!);
    if (node.column_names) {
      const column = this.columnOf(node);
      if (column === undefined) return this.isAlias(node) || this.isConstant(node);
      return column !== TIME_COLUMN && this.fields[column].role !== undefined;
    }
    if (name === 'bucket' && isPlain(node) && children.length === 2 && this.isTime(children[0])) {
      this.found.widths.push(children[1]);
      return this.isConstant(children[1]);
    }
    if (node.class === 'BETWEEN' && this.isTime(input!))
      return this.readBound(node.lower!, 0n) && this.readBound(node.upper!, 1n);
    if (node.class === 'COMPARISON') {
      const step = STEPS[node.type];
      if (this.isTime(left!)) return this.readBound(right!, step);
      if (this.isTime(right!)) return this.readBound(left!, step === undefined ? step : 1n - step);
    }
    // In a query that aggregates, a window runs over the groups.
    return (isPlain(node) || node.class === 'WINDOW') && expressionsIn(node).every((inner) => this.read(inner));
  }
}

/** `fields` are those of the table that the query reads. Undefined for anything that is not known to be safe. */
export function readAggregation(query: Query, fields: readonly Field[]): Aggregation | undefined {
  const { select_list, where_clause, group_expressions, having, qualify, modifiers, sample } = query;
  const reader = new AggregationReader(query, fields);
  // A bare name in ORDER BY means an alias even where a column has that name too.
  const modifying = expressionsIn(modifiers).filter((node) => !reader.isAlias(node));
  const all = [...expressionsIn([select_list, where_clause, group_expressions, having, qualify]), ...modifying];
  if (sample || !all.every((node) => reader.read(node))) return undefined;
  const { found } = reader;
  const hasGroups = group_expressions!.length > 0;
  if (!hasGroups && found.calls.length === 0 && !found.needsEveryRow) return undefined;
  const groupsByAll = query.aggregate_handling === 'FORCE_AGGREGATES';
  return { ...found, needsEveryRow: found.needsEveryRow || hasGroups || groupsByAll };
}
