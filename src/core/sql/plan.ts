// Reads DuckDB's optimised plan for what each scan may leave out. DuckDB still applies every filter itself.
import { dateFromDays, MAX_DAYS } from '../model/dates';
import type { Comparison, Constant, Predicate } from '../model/table';
import { floorDivide } from '../model/time';
import type { Field } from '../model/types';
import { hintsOf } from './plan-hints';
import type { ScanHints } from './plan-hints';
import type { PlanNode } from './plan-node';

export interface ScanPlan {
  predicate?: Predicate;
  ordered: boolean;
  /** The fields that are read. To count rows, DuckDB reads the first. */
  columns: number[];
  /** Absent for a table that is used more than once. */
  hints?: ScanHints;
}

const UNKNOWN: Predicate = { kind: 'unknown' };
const OPERATORS: Record<string, Comparison> = {
  COMPARE_EQUAL: '=',
  COMPARE_NOTEQUAL: '<>',
  COMPARE_LESSTHAN: '<',
  COMPARE_LESSTHANOREQUALTO: '<=',
  COMPARE_GREATERTHAN: '>',
  COMPARE_GREATERTHANOREQUALTO: '>=',
};
const MIRRORED: Record<Comparison, Comparison> = { '=': '=', '<>': '<>', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };
const TICK_NS: Partial<Record<string, bigint>> = {
  DATE: 86_400_000_000_000n,
  TIMESTAMP_MS: 1_000_000n,
  TIMESTAMP: 1000n,
  TIMESTAMP_NS: 1n,
};
/** Aggregates whose answer does not depend on the order of rows, unlike first, last or list. */
const ORDERLESS =
  /^(count|sum|avg|mean|min|max|fsum|favg|stddev|var|median|quantile|bool_|bit_|corr|covar|regr_|approx_count)/;
const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?(?:\d[\d.eE+-]*|Infinity|NaN)/g;

/** The plan holds 64-bit integers and NaN as bare words, which JSON.parse would round or refuse. */
const parsePlan = (json: string): { plans?: PlanNode[] } =>
  JSON.parse(json.replace(JSON_TOKEN, (token) => (token[0] === '"' ? token : `"${token}"`))) as { plans?: PlanNode[] };

function constantOf({ value }: PlanNode, column: PlanNode, field: Field): Constant | undefined {
  if (!value || value.is_null || value.type.id !== column.return_type?.id) return undefined;
  const text = value.value as string;
  switch (field.type) {
    case 'BOOLEAN':
      return value.value === true;
    case 'INT32':
    case 'DOUBLE':
      return Number(text);
    case 'FLOAT':
      return Math.fround(Number(text));
    case 'INT64':
    case 'TIMESTAMP':
      return BigInt(text);
    case 'DATE':
      // DuckDB also has dates such as 'infinity'.
      return Math.abs(Number(text)) < MAX_DAYS ? dateFromDays(Number(text)) : undefined;
    case 'TEXT':
    case 'STRING':
      return text;
    default:
      return undefined;
  }
}

/** A column of dates or timestamps that is cast to a finer type, compared with a constant of that type. */
function temporalBound(cast: PlanNode, operator: Comparison, { value }: PlanNode): [Comparison, PlanNode] | undefined {
  const { id } = cast.child!.return_type ?? { id: '' };
  const [coarse, fine] = [TICK_NS[id], TICK_NS[cast.return_type!.id]];
  if (!coarse || !fine || coarse < fine || value?.type.id !== cast.return_type!.id || value.is_null) return undefined;
  const instant = BigInt(value.value as string) * fine;
  const ticks = floorDivide(instant, coarse);
  const isCut = ticks * coarse !== instant;
  if (isCut && operator === '<>') return undefined;
  const constant = { type: 'VALUE_CONSTANT', value: { type: { id }, is_null: false, value: String(ticks) } };
  return [isCut && operator === '<' ? '<=' : operator, constant];
}

function predicateOf(node: PlanNode, get: PlanNode, fields: readonly Field[]): Predicate {
  const columnOf = (ref: PlanNode | undefined): number | undefined =>
    ref?.type === 'BOUND_REF' ? Number(get.column_indexes![Number(ref.index)].index) : undefined;
  const compare = (ref: PlanNode, operator: Comparison, constant: PlanNode): Predicate => {
    const bound = ref.type === 'OPERATOR_CAST' && temporalBound(ref, operator, constant);
    if (bound) return compare(ref.child!, ...bound);
    const column = columnOf(ref);
    const value = column === undefined ? undefined : constantOf(constant, ref, fields[column]);
    return value === undefined ? UNKNOWN : { kind: 'compare', column: column!, operator, value };
  };
  const { type, children = [], left, right, input } = node;
  const subject = columnOf(children[0]);
  if (type in OPERATORS)
    return left!.value ? compare(right!, MIRRORED[OPERATORS[type]], left!) : compare(left!, OPERATORS[type], right!);
  switch (type) {
    case 'CONJUNCTION_AND':
    case 'CONJUNCTION_OR':
      return {
        kind: type === 'CONJUNCTION_AND' ? 'and' : 'or',
        terms: children.map((child) => predicateOf(child, get, fields)),
      };
    case 'COMPARE_BETWEEN': {
      const low = compare(input!, node.lower_inclusive ? '>=' : '>', node.lower!);
      return { kind: 'and', terms: [low, compare(input!, node.upper_inclusive ? '<=' : '<', node.upper!)] };
    }
    case 'COMPARE_IN':
      return { kind: 'or', terms: children.slice(1).map((item) => compare(children[0], '=', item)) };
    case 'OPERATOR_IS_NULL':
    case 'OPERATOR_IS_NOT_NULL':
      return subject === undefined
        ? UNKNOWN
        : { kind: type === 'OPERATOR_IS_NULL' ? 'null' : 'not-null', column: subject };
    case 'BOUND_REF':
      return { kind: 'compare', column: columnOf(node)!, operator: '=', value: true };
    default:
      return UNKNOWN;
  }
}

function needsOrder(node: PlanNode, above: boolean): boolean {
  if (node.type === 'LOGICAL_FILTER' || node.type === 'LOGICAL_PROJECTION') return above;
  if (node.type === 'LOGICAL_ORDER_BY' || node.type === 'LOGICAL_TOP_N') return false;
  return (
    node.type !== 'LOGICAL_AGGREGATE_AND_GROUP_BY' || !node.expressions!.every(({ name }) => ORDERLESS.test(name ?? ''))
  );
}

/** The names of all the table functions that a plan calls. Undefined when DuckDB could not give its plan. */
export function functionsCalled(json: string): string[] | undefined {
  const namesIn = (node: PlanNode): string[] => [
    ...(node.type === 'LOGICAL_GET' ? [node.name ?? ''] : []),
    ...(node.children ?? []).flatMap(namesIn),
  ];
  return parsePlan(json).plans?.flatMap(namesIn);
}

/**
 * A plan for each table function, by its name. A scan cannot tell which of a table's uses it serves, so the plan suits
 * them all. Empty when DuckDB could not give its plan.
 */
export function planScans(json: string, tables: ReadonlyMap<string, readonly Field[]>): Map<string, ScanPlan> {
  const plans = new Map<string, ScanPlan>();
  const visit = (node: PlanNode, above: PlanNode[], ordered: boolean): void => {
    const [parent, path] = [above.at(-1), [...above, node]];
    for (const child of node.children ?? []) visit(child, path, needsOrder(node, ordered));
    const fields = node.type === 'LOGICAL_GET' && tables.get(node.name!);
    if (!fields) return;
    const filters = parent?.type === 'LOGICAL_FILTER' ? parent.expressions! : [];
    const own: Predicate | undefined = filters.length
      ? { kind: 'and', terms: filters.map((filter) => predicateOf(filter, node, fields)) }
      : undefined;
    const other = plans.get(node.name!);
    const predicate: Predicate | undefined = other
      ? other.predicate && own && { kind: 'or', terms: [other.predicate, own] }
      : own;
    const columns = [...(other?.columns ?? []), ...(node.column_indexes ?? []).map(({ index }) => Number(index))];
    const hints = other ? undefined : hintsOf(path, fields);
    plans.set(node.name!, { predicate, ordered: ordered || Boolean(other?.ordered), columns, hints });
  };
  for (const root of parsePlan(json).plans ?? []) visit(root, [], true);
  return plans;
}
