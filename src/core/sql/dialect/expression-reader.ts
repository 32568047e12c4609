// Reads an expression from the inside out: resolves its names, and notes the changes that it needs.
import { say } from '../../model/messages/sql';
import { outerName } from '../names';
import { isUnnamedOffset } from '../session-zone';
import { foldCase } from '../tokens';
import { Refusal } from './changes';
import type { Changes } from './changes';
import { convertAgainstSubquery, convertComparison } from './comparisons';
import { convertForDateFunction } from './date-functions';
import { inferKind } from './kinds';
import type { Kind } from './kinds';
import { findColumn, resolveName } from './scope';
import type { Column, Meaning, Scope, Shape } from './scope';
import { expressionsIn } from './tree';
import type { Expression, Query } from './tree';
import { applyUnnamedOffset } from './unnamed-offset';
import { avoidFaults } from './workarounds';

const MAX_LISTED_COLUMNS = 4;

export class ExpressionReader {
  /** How often a short name, or a column computed from one, has been met. */
  shortNames = 0;
  /** The names that mean an alias, even if a column has the same name. */
  readonly aliasUses = new Set<Expression>();
  /** The terms of GROUP BY and ORDER BY, which may be an alias only as long as they stand alone. */
  readonly wholeTerms = new Set<Expression>();
  private readonly hasUnnamedOffset: boolean;

  /** A column of unknown kind is taken for a time if its folded name is among `timeNames`. */
  constructor(
    private readonly changes: Changes,
    private readonly timeNames: ReadonlySet<string>,
    private readonly readQuery: (query: Query, scope: Scope) => Shape,
  ) {
    this.hasUnnamedOffset = isUnnamedOffset(changes.clock.zone);
  }

  read(node: Expression, scope: Scope): Kind {
    const { changes } = this;
    if (node.class === 'LAMBDA') this.read(node.expr!, withParameters(node.lhs!, scope));
    else this.readAll(node, scope);
    if (node.class === 'COLUMN_REF') this.readName(node, scope);
    else if (node.class === 'SUBQUERY') this.readSubquery(node, scope);
    else {
      convertComparison(node, changes);
      convertForDateFunction(node, changes);
      if (changes.kindOf(node) === 'unknown') changes.setKind(node, inferKind(node, changes.kindOf));
    }
    if (this.hasUnnamedOffset && changes.kindOf(node) !== 'time') applyUnnamedOffset(node, changes);
    avoidFaults(node, changes);
    return changes.kindOf(node);
  }

  /** Reads the expressions inside a node or a list. */
  readAll(holder: unknown, scope: Scope): void {
    for (const node of expressionsIn(holder)) this.read(node, scope);
  }

  private readSubquery(node: Expression, scope: Scope): void {
    const { columns, isOpen } = this.readQuery(node.subquery!.node, scope);
    const kind = (!isOpen && columns[0]?.kind) || 'unknown';
    if (node.subquery_type === 'SCALAR') this.changes.setKind(node, kind);
    else if (node.subquery_type === 'ANY') convertAgainstSubquery(node, kind, this.changes);
  }

  private readName(node: Expression, scope: Scope): void {
    const path = node.column_names!;
    const { column, longer }: Meaning = this.aliasUses.has(node)
      ? { column: findColumn(scope.aliases, path[0]) }
      : resolveName(scope, path);
    if (longer || column?.isFromShortName) this.shortNames++;
    if (longer) {
      const { name, kind } = onlyColumn(longer.columns, node);
      this.changes.replace(node, kind, (old) => ({ ...old, column_names: [...longer.qualifier, name] }));
      return;
    }
    const kind = column?.kind ?? 'unknown';
    const isPresumed = kind === 'unknown' && this.timeNames.has(foldCase(path.at(-1)!));
    this.changes.setKind(node, isPresumed ? 'time' : kind);
    if (isPresumed && !this.wholeTerms.has(node)) this.changes.presumeTime(node);
  }
}

function onlyColumn(columns: Column[], node: Expression): Column {
  if (columns.length === 1) return columns[0];
  const examples = columns.slice(0, MAX_LISTED_COLUMNS).map(({ name }) => outerName(name));
  throw new Refusal(say.severalColumns({ name: node.column_names!.join('.'), count: columns.length, examples }), node);
}

/** The scope of a lambda's body. `head` is its parameter, or a row of them. */
function withParameters(head: Expression, parent: Scope): Scope {
  const aliases = [head, ...expressionsIn(head)].flatMap(({ column_names = [] }) =>
    column_names.map((name): Column => ({ name, kind: 'other' })),
  );
  return { relations: [], aliases, tables: parent.tables, parent };
}
