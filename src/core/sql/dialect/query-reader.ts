// Walks a query's clauses, each in the scope that DuckDB gives it.
import { foldCase } from '../tokens';
import type { Changes } from './changes';
import { cutsDate, dependsOnZone, readsClock } from './date-functions';
import { ExpressionReader } from './expression-reader';
import { commonKind } from './kinds';
import { findColumn, UNKNOWN_SHAPE } from './scope';
import type { Column, Relation, Scope, Shape } from './scope';
import { expandStar, mergeColumns, renameColumns, uniteShapes } from './shapes';
import { expressionsIn, functionName, holdsClass } from './tree';
import type { Expression, Query, TableRef } from './tree';

const innerScope = (parent: Scope, relations: Relation[]): Scope => ({
  relations,
  aliases: [],
  tables: parent.tables,
  parent,
});

const withTable = (scope: Scope, name: string, shape: Shape): Scope => ({
  ...scope,
  tables: new Map([...scope.tables, [foldCase(name), shape]]),
});

/** The names in an expression that are surely not inside an aggregate. */
function namesOutsideAggregates(node: Expression): Expression[] {
  if (node.class === 'COLUMN_REF') return [node];
  const isScalar = !node.function_name || node.is_operator || readsClock(node) || dependsOnZone(node) || cutsDate(node);
  return isScalar ? expressionsIn(node).flatMap(namesOutsideAggregates) : [];
}

export class QueryReader {
  /** The items of select lists that a change makes times of, such as `date_trunc('day', time)`. */
  readonly computedTimes: Expression[] = [];
  private readonly expressions: ExpressionReader;

  constructor(
    private readonly changes: Changes,
    timeNames: ReadonlySet<string>,
  ) {
    this.expressions = new ExpressionReader(changes, timeNames, (query, scope) => this.read(query, scope));
  }

  read(query: Query, outer: Scope): Shape {
    let scope = outer;
    for (const { key, value } of query.cte_map.map)
      scope = withTable(scope, key, renameColumns(this.read(value.query.node, scope), value.aliases));
    if (query.type === 'SELECT_NODE') return this.readSelect(query, scope);
    if (!query.left || !query.right) return UNKNOWN_SHAPE;
    const left = renameColumns(this.read(query.left, scope), query.aliases);
    const right = this.read(query.right, query.cte_name ? withTable(scope, query.cte_name, left) : scope);
    const shape = uniteShapes(left, right, query.setop_type === 'UNION_BY_NAME');
    for (const term of expressionsIn(query.modifiers)) this.expressions.wholeTerms.add(term);
    this.expressions.readAll(query.modifiers, innerScope(scope, [{ ...shape, name: '', isOpen: true }]));
    return shape;
  }

  private readSelect(query: Query, outer: Scope): Shape {
    const { expressions } = this;
    const scope = innerScope(outer, this.readFrom(query.from_table!, outer, []));
    const items = query.select_list!.map((item) => this.readItem(item, scope));
    for (const term of expressionsIn([query.group_expressions, query.modifiers])) expressions.wholeTerms.add(term);
    expressions.readAll([query.where_clause, query.group_expressions], scope);
    // A name means an alias rather than a column when it is a whole term of ORDER BY. In HAVING it does too, unless the
    // query groups by the column of that name.
    const grouped = query.group_expressions!.map(({ column_names }) => foldCase(column_names?.[0] ?? ''));
    const inHaving = query.having ? namesOutsideAggregates(query.having) : [];
    const ungrouped = inHaving.filter(({ column_names }) => !grouped.includes(foldCase(column_names![0])));
    for (const node of [...expressionsIn(query.modifiers), ...ungrouped])
      if (node.column_names?.length === 1 && findColumn(scope.aliases, node.column_names[0]))
        expressions.aliasUses.add(node);
    expressions.readAll([query.having, query.qualify, query.modifiers], scope);
    return { columns: items.flatMap(({ columns }) => columns), isOpen: items.some(({ isOpen }) => isOpen) };
  }

  private readItem(item: Expression, scope: Scope): Shape {
    const { changes, expressions } = this;
    const [changesBefore, shortNamesBefore] = [changes.count, expressions.shortNames];
    const kind = expressions.read(item, scope);
    if (item.class === 'STAR') return expandStar(item, scope.relations, changes.kindOf);
    if (holdsClass(item, 'STAR')) return UNKNOWN_SHAPE;
    const isChanged = changes.count > changesBefore;
    if (isChanged && !item.alias) changes.renamedItems.push(item);
    if (isChanged && kind === 'time') this.computedTimes.push(item);
    const name = item.alias || (item.column_names?.at(-1) ?? '');
    const column: Column = { name, kind, isFromShortName: expressions.shortNames > shortNamesBefore };
    if (item.alias) scope.aliases.push(column);
    // A struct is unnested into a column for each of its fields.
    return { columns: [column], isOpen: functionName(item) === 'unnest' };
  }

  /** `before` are the tables to the left, which a lateral subquery or a table function may use. */
  private readFrom(from: TableRef, outer: Scope, before: Relation[]): Relation[] {
    if (from.type === 'EMPTY') return [];
    if (from.type === 'JOIN') return this.readJoin(from, outer, before);
    const shape = this.readTable(from, innerScope(outer, before));
    const name = from.alias || (from.table_name ?? from.function?.function_name ?? '');
    return [{ ...renameColumns(shape, from.column_name_alias), name: foldCase(name) }];
  }

  private readJoin(join: TableRef, outer: Scope, before: Relation[]): Relation[] {
    const left = this.readFrom(join.left!, outer, before);
    const right = this.readFrom(join.right!, outer, [...before, ...left]);
    this.expressions.readAll([join.condition], innerScope(outer, [...left, ...right]));
    if (join.join_type === 'SEMI' || join.join_type === 'ANTI') return left;
    const shared =
      join.ref_type === 'NATURAL'
        ? left.flatMap(({ columns }) => columns.map(({ name }) => name))
        : join.using_columns!;
    const folded = new Set(shared.map(foldCase));
    return [...left, ...right.map((relation) => mergeColumns(relation, (name) => folded.has(foldCase(name))))];
  }

  private readTable(from: TableRef, scope: Scope): Shape {
    switch (from.type) {
      case 'BASE_TABLE':
        return scope.tables.get(foldCase(from.table_name!)) ?? UNKNOWN_SHAPE;
      case 'SUBQUERY':
        return this.read(from.subquery!.node, scope);
      case 'TABLE_FUNCTION':
        return this.readTableFunction(from, scope);
      case 'EXPRESSION_LIST': {
        const rows = from.values!.map((row) => row.map((value) => this.expressions.read(value, scope)));
        const columns = rows[0].map((_, at) => ({ name: `col${at}`, kind: commonKind(rows.map((row) => row[at])) }));
        return { columns, isOpen: false };
      }
      case 'PIVOT':
        this.expressions.readAll(
          [from.aggregates, from.pivots],
          innerScope(scope, this.readFrom(from.source!, scope, [])),
        );
        return UNKNOWN_SHAPE;
      default:
        if (from.query) this.read(from.query, scope);
        return UNKNOWN_SHAPE;
    }
  }

  private readTableFunction(from: TableRef, scope: Scope): Shape {
    const call = from.function!;
    const name = functionName(call);
    const [kind = 'unknown'] = (call.children ?? []).map((argument) => this.expressions.read(argument, scope));
    const isSeries = (name === 'range' || name === 'generate_series') && from.with_ordinality !== 'WITH_ORDINALITY';
    return isSeries ? { columns: [{ name, kind }], isOpen: false } : UNKNOWN_SHAPE;
  }
}
