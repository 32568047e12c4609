// The columns that come out of stars, renamings and unions.
import { foldCase } from '../tokens';
import { commonKind } from './kinds';
import type { Kind } from './kinds';
import { findColumn, UNKNOWN_SHAPE } from './scope';
import type { Column, Relation, Shape } from './scope';
import type { Expression } from './tree';

export function expandStar(star: Expression, relations: Relation[], kindOf: (node: Expression) => Kind): Shape {
  const table = foldCase(star.relation_name!);
  const chosen = table ? relations.filter(({ name }) => name === table) : relations;
  const isFollowed = !star.columns && !star.expr && !star.rename_list?.length && !star.qualified_exclude_list?.length;
  if (!isFollowed || chosen.length === 0) return UNKNOWN_SHAPE;
  const excluded = new Set(star.exclude_list!.map(foldCase));
  const replaced = new Map(star.replace_list!.map(({ key, value }) => [foldCase(key), kindOf(value)]));
  const columns = chosen
    .flatMap((relation) => relation.columns)
    .filter(({ name, isMerged }) => (table || !isMerged) && !excluded.has(foldCase(name)))
    .map((column) => ({ ...column, isMerged: false, kind: replaced.get(foldCase(column.name)) ?? column.kind }));
  return { columns, isOpen: chosen.some(({ isOpen }) => isOpen) };
}

/** As in `t(a, b)`, which renames the first columns. */
export function renameColumns({ columns, isOpen }: Shape, names: string[] = []): Shape {
  if (names.length === 0) return { columns, isOpen };
  const renamed = names.map((name, at): Column => ({ name, kind: (!isOpen && columns[at]?.kind) || 'unknown' }));
  return { columns: isOpen ? renamed : [...renamed, ...columns.slice(names.length)], isOpen };
}

export function uniteShapes(left: Shape, right: Shape, isByName: boolean): Shape {
  const isOpen = left.isOpen || (isByName && right.isOpen);
  const columns = left.columns.map((column, at): Column => {
    if (left.isOpen || right.isOpen) return { ...column, kind: 'unknown' };
    const other = isByName ? findColumn(right.columns, column.name) : right.columns[at];
    return { ...column, kind: commonKind([column.kind, other?.kind ?? column.kind]) };
  });
  const added = isByName ? right.columns.filter(({ name }) => !findColumn(left.columns, name)) : [];
  return { columns: [...columns, ...added], isOpen };
}

/** Marks the columns of a join's right side that USING or NATURAL shows only once. */
export function mergeColumns(relation: Relation, isShared: (name: string) => boolean): Relation {
  const columns = relation.columns.map((column) => (isShared(column.name) ? { ...column, isMerged: true } : column));
  return { ...relation, columns };
}
