// The names that an expression can see, and what a column's name means among them.
import { outerName } from '../names';
import { foldCase } from '../tokens';
import { DATE_KEYWORDS, OTHER_KEYWORDS } from './kinds';
import type { Kind } from './kinds';

export interface Column {
  name: string;
  /** A second name for the column. It is looked up in the same way as the last levels of a path. */
  alias?: string;
  kind: Kind;
  /** It is computed from a short name, as in `avg(pressure) as pressure`, and does not hide that name's column. */
  isFromShortName?: boolean;
  /** JOIN USING shows it once, as the left table's. */
  isMerged?: boolean;
}

/** The columns of a table or of a query's result. */
export interface Shape {
  columns: Column[];
  /** Set when the table may have more columns than these, whose positions are then uncertain too. */
  isOpen: boolean;
}

export interface Relation extends Shape {
  /** The table's name or alias, after `foldCase`. */
  name: string;
}

export interface Scope {
  relations: Relation[];
  /** The names that the select list has given so far. */
  aliases: Column[];
  /** The tables and WITH queries, by their folded names. */
  tables: ReadonlyMap<string, Shape>;
  parent?: Scope;
}

export const UNKNOWN_SHAPE: Shape = { columns: [], isOpen: true };

export function findColumn(columns: readonly Column[], name: string): Column | undefined {
  const folded = foldCase(name);
  return columns.find((column) => column.name.length === name.length && foldCase(column.name) === folded);
}

function scopesFrom(scope: Scope | undefined): Scope[] {
  return scope ? [scope, ...scopesFrom(scope.parent)] : [];
}

/** The columns whose last levels, or whose alias, are this name. Between Temp and temp, the exact spelling decides. */
function columnsEndingIn(relations: readonly Relation[], name: string): Column[] {
  const endings = [`.${outerName(name)}`, `.\`${outerName(name)}\``];
  const endsIn = (spell: (text: string) => string): Column[] =>
    relations
      .flatMap(({ columns }) => columns)
      .filter(
        (column) =>
          spell(column.alias ?? '') === spell(name) ||
          endings.some((ending) => spell(outerName(column.name)).endsWith(spell(ending))),
      );
  const matches = [...new Map(endsIn(foldCase).map((column) => [column.name, column])).values()];
  const differOnlyInCase = new Set(matches.map((column) => foldCase(outerName(column.name)))).size === 1;
  const exact = matches.length > 1 && differOnlyInCase ? endsIn((text) => text) : [];
  return exact.length ? exact.slice(0, 1) : matches;
}

export interface Meaning {
  /** What the name stands for, if DuckDB finds it as it is typed. */
  column?: Column;
  /** Otherwise the columns that end in it, and the table's name that stood before it. */
  longer?: { columns: Column[]; qualifier: string[] };
}

function findInScope({ relations, aliases }: Scope, name: string): Column | undefined {
  return relations.map(({ columns }) => findColumn(columns, name)).find(Boolean) ?? findColumn(aliases, name);
}

function findLonger(scopes: Scope[], name: string, hider?: Scope): Meaning {
  if (scopes.some(({ relations }) => relations.some(({ isOpen }) => isOpen))) return {};
  for (const scope of scopes) {
    const columns = columnsEndingIn(scope.relations, name);
    const isOwnColumn = scope === hider && scope.relations.some((relation) => findColumn(relation.columns, name));
    if (columns.length && !isOwnColumn) return { longer: { columns, qualifier: [] } };
    if (scope === hider) break;
  }
  return {};
}

function resolveQualified(scopes: Scope[], [first, ...rest]: string[]): Meaning {
  const relation = scopes.flatMap(({ relations }) => relations).find(({ name }) => name === foldCase(first));
  if (!relation) {
    const isStruct = scopes.some((scope) => findInScope(scope, first));
    return isStruct ? {} : findLonger(scopes, [first, ...rest].join('.'));
  }
  const column = findColumn(relation.columns, rest[0]);
  if (column) return rest.length === 1 ? { column } : {};
  const columns = relation.isOpen ? [] : columnsEndingIn([relation], rest.join('.'));
  return columns.length ? { longer: { columns, qualifier: [first] } } : {};
}

/** A name is taken for the end of a longer one only where it is certain that DuckDB would find nothing else. */
export function resolveName(scope: Scope, path: string[]): Meaning {
  const scopes = scopesFrom(scope);
  if (path.length > 1) return resolveQualified(scopes, path);
  const [name] = path;
  const holder = scopes.find((candidate) => findInScope(candidate, name));
  if (holder) {
    const column = findInScope(holder, name)!;
    return { column, ...(column.isFromShortName && findLonger(scopes, name, holder)) };
  }
  const folded = foldCase(name);
  if (DATE_KEYWORDS.has(folded)) return { column: { name, kind: 'date' } };
  const isTable = scopes.some(({ relations }) => relations.some((relation) => relation.name === folded));
  // A table's name stands for its whole row.
  return isTable || OTHER_KEYWORDS.has(folded) ? {} : findLonger(scopes, name);
}
