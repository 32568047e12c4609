// Rewrites the aggregations of a statement so that they read condensed tables. DuckDB still filters, groups and sorts.
import { DAY_US } from '../../model/buckets';
import { condensedFields, figureName } from '../../model/condensing';
import type { ColumnFigure, TimeCuts } from '../../model/condensing';
import { TICKS_PER_SECOND } from '../../model/time';
import { isFloat } from '../../model/types';
import type { Field } from '../../model/types';
import { parseQuery, printNames, printQuery } from '../dialect/parser';
import type { Evaluate } from '../dialect/parser';
import { originOfPrinted } from '../dialect/translate';
import type { Translation } from '../dialect/translate';
import { expressionsIn, isObject, makeCall, makeCast, makeCoalesce, makeColumn } from '../dialect/tree';
import { makeFunctionRef, makeInteger, replaceNode } from '../dialect/tree';
import type { Expression, Query, Statement } from '../dialect/tree';
import { printableConstant } from '../dialect/workarounds';
import type { SqlFunction, SqlJob } from '../job';
import { foldCase } from '../tokens';
import { MEAN_FUNCTION } from './integer-mean';
import { readAggregation } from './read-aggregation';
import type { AggregateCall, Aggregation } from './read-aggregation';
import { evaluateCuts, lengthOf } from './time-cuts';

/** Spares most other statements a second parse. */
const MAY_AGGREGATE = /\b(count|count_star|min|max|sum|avg|mean|group)\b/i;
/** This many buckets take no time that could be noticed, however few rows they have. */
const FEW_BUCKETS = 4096;
/** DuckDB is faster on its own where buckets have fewer rows than this. */
const MIN_ROWS_PER_BUCKET = 256;
/** The figures of one device are held in memory, at some 300 bytes for each bucket and column. */
const MAX_FIGURES = 1_000_000;
/** Finding the edges of a wider bucket would take long, since every day in it is checked for a change of the clocks. */
const MAX_WIDTH_US = 3660 * Number(DAY_US);

export interface Rewritten {
  translation: Translation;
  /** The condensed tables that the new text reads. */
  functions: SqlFunction[];
}

/** Every object in a tree, outermost first. */
const objectsIn = (holder: unknown): Record<string, unknown>[] =>
  isObject(holder) ? [holder, ...Object.values(holder).flatMap(objectsIn)] : [];

/** Each SELECT that reads nothing but one table that can be condensed, with that table's position. */
function findCandidates(statement: Statement, functions: readonly SqlFunction[]): { query: Query; source: number }[] {
  const queries = objectsIn(statement).filter((node) => 'cte_map' in node) as unknown as Query[];
  const cteNames = queries.flatMap(({ cte_map, cte_name }) => [cte_name ?? '', ...cte_map.map.map(({ key }) => key)]);
  const hidden = new Set(cteNames.map(foldCase));
  return queries.flatMap((query) => {
    const from = query.from_table;
    if (query.type !== 'SELECT_NODE' || from?.type !== 'BASE_TABLE') return [];
    const name = foldCase(from.table_name!);
    if (hidden.has(name) || from.schema_name || from.sample || from.at_clause || from.column_name_alias?.length)
      return [];
    const source = functions.findIndex(({ views }) => views.some((view) => foldCase(view) === name));
    return functions[source]?.coveredTicks === undefined ? [] : [{ query, source }];
  });
}

function isWorthCondensing({ widths }: TimeCuts, { calls }: Aggregation, table: SqlFunction, job: SqlJob): boolean {
  const lengths = widths.map(lengthOf);
  const rows = table.rowEstimate ?? 0;
  const coveredMicros = (table.coveredTicks! * 1e6) / Number(TICKS_PER_SECOND[job.clock.unit]);
  const buckets = Math.min(rows, coveredMicros / Math.min(...lengths));
  const columns = new Set(calls.map(({ column }) => column)).size;
  return (
    lengths.every((length) => length <= MAX_WIDTH_US) &&
    buckets <= Math.max(FEW_BUCKETS, rows / MIN_ROWS_PER_BUCKET) &&
    buckets * columns <= MAX_FIGURES
  );
}

/** An aggregate over figures that has the value and the type of the call over rows. */
function mergingCall(
  name: AggregateCall['name'],
  field: Field,
  figure: (of: ColumnFigure['name']) => Expression,
): Expression {
  if (name === 'min' || name === 'max') return makeCall(name, figure(name));
  const count = (): Expression => makeCast(makeCoalesce(makeCall('sum', figure('count')), makeInteger(0)), 'BIGINT');
  if (name === 'count') return count();
  const sum = makeCast(makeCall('sum', figure('sum')), isFloat(field.type) ? 'DOUBLE' : 'HUGEINT');
  if (name === 'sum') return sum;
  return isFloat(field.type)
    ? { ...makeCall('/', sum, count()), is_operator: true }
    : makeCall(MEAN_FUNCTION, sum, count());
}

/** Returns the figures that the new calls read, in the order of their columns. */
function replaceCalls(calls: readonly AggregateCall[], fields: readonly Field[]): ColumnFigure[] {
  const figures: ColumnFigure[] = [];
  const positions = new Map<string, number>();
  for (const { node, name, column } of calls) {
    const figure = (of: ColumnFigure['name']): Expression => {
      const key = `${of} ${column}`;
      if (!positions.has(key)) positions.set(key, figures.push({ column, name: of }) - 1);
      return makeColumn(figureName(positions.get(key)!));
    };
    replaceNode(node, () => mergingCall(name, fields[column], figure));
  }
  return figures;
}

/** DuckDB names a column after its expression, so each item that is about to change gets that name as its alias. */
async function keepNames(query: Query, { calls }: Aggregation, evaluate: Evaluate): Promise<void> {
  const replaced = new Set(calls.map(({ node }) => node));
  const changes = (node: Expression): boolean => replaced.has(node) || expressionsIn(node).some(changes);
  const items = query.select_list!.filter((item) => !item.alias && changes(item));
  for (const [at, name] of (await printNames(items, evaluate)).entries()) items[at].alias = name;
}

/** Undefined if statistics can answer no part of the statement. Call it in the transaction that will run the statement. */
export async function rewriteForStatistics(
  translation: Translation,
  job: SqlJob,
  evaluate: Evaluate,
): Promise<Rewritten | undefined> {
  const { sql } = translation;
  if (!MAY_AGGREGATE.test(sql) || job.functions.every(({ coveredTicks }) => coveredTicks === undefined))
    return undefined;
  const statement = await parseQuery(sql, evaluate);
  if (!statement) return undefined;
  const functions: SqlFunction[] = [];
  for (const { query, source } of findCandidates(statement, job.functions)) {
    const table = job.functions[source];
    const aggregation = readAggregation(query, table.fields);
    const cuts = aggregation && (await evaluateCuts(aggregation, evaluate));
    if (!cuts || !isWorthCondensing(cuts, aggregation, table, job)) continue;
    await keepNames(query, aggregation, evaluate);
    const figures = replaceCalls(aggregation.calls, table.fields);
    const name = `tidescope_condensed_${functions.length}`;
    query.from_table = makeFunctionRef(name, query.from_table!.alias || query.from_table!.table_name!);
    const condensing = { ...cuts, figures, keepsEveryStretch: aggregation.needsEveryRow };
    const fields = condensedFields(table.fields, figures);
    functions.push({ name, views: [], fields, condensed: { source, condensing } });
  }
  if (functions.length === 0) return undefined;
  for (const node of objectsIn(statement) as unknown as Expression[]) {
    const printable = node.class === 'CONSTANT' && printableConstant(node);
    if (printable) replaceNode(node, () => printable);
  }
  const printed = await printQuery(statement, evaluate);
  if (!printed) return undefined;
  const originInSql = originOfPrinted(printed, sql);
  const origin = (offset: number): number | undefined => {
    const inSql = originInSql(offset);
    return inSql === undefined ? undefined : translation.origin(inSql);
  };
  return { translation: { ...translation, sql: printed.sql, origin }, functions };
}
