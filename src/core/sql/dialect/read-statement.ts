// Finds the changes that a parsed statement needs.
import { TidescopeError } from '../../model/errors';
import type { Edit } from '../edits';
import type { SqlJob } from '../job';
import { foldCase, tokenize } from '../tokens';
import { Changes, Refusal } from './changes';
import { editOfLiteral, stringNodeOf } from './date-literals';
import { kindOfField } from './kinds';
import { QueryReader } from './query-reader';
import type { Shape } from './scope';
import type { Expression, Statement } from './tree';

/**
 * What to make of a column that is called time, but whose type cannot be told from the syntax: take it for a time,
 * let DuckDB try whether it is a number, or leave it alone.
 */
export type Presumption = 'time' | 'trial' | 'none';

/** Converts an offset in UTF-8 bytes, as DuckDB's tree has them, to an index in a JavaScript string. */
export const offsetOfByte = (text: string, byte: number): number =>
  Buffer.from(text).subarray(0, byte).toString().length;

/** For the byte offset of each token, its place in the list. */
function indexByByte(text: string, starts: number[]): Map<number, number> {
  const places = new Map<number, number>();
  let byte = 0;
  starts.forEach((start, at) => {
    byte += Buffer.byteLength(text.slice(starts[at - 1] ?? 0, start));
    places.set(byte, at);
  });
  return places;
}

export interface Reading {
  changes: Changes;
  /** The items of select lists that a change makes times of. */
  computedTimes: Expression[];
  /** The first fault that was found. Reading ended there. */
  fault?: TidescopeError;
}

export function readStatement(
  sql: string,
  { node }: Statement,
  { clock, functions }: Pick<SqlJob, 'clock' | 'functions'>,
  presumption: Presumption,
): Reading {
  const shapes = new Map<string, Shape>();
  const timeNames = new Set(['time']);
  for (const { views, fields, mayGainColumns = false } of functions) {
    const columns = fields.map((field) => ({ name: field.name, alias: field.alias, kind: kindOfField(field, clock) }));
    for (const view of views) shapes.set(foldCase(view), { columns, isOpen: mayGainColumns });
    for (const { name, kind } of columns) if (kind === 'time') timeNames.add(foldCase(name));
  }
  const tokens = tokenize(sql);
  const starts = tokens.map(({ start }) => start);
  const places = indexByByte(sql, starts);
  const editOf = (literal: Expression, text: string): Edit | undefined =>
    editOfLiteral(literal, tokens, places.get(Number(stringNodeOf(literal).query_location)) ?? -1, text);
  const changes = new Changes(clock, presumption === 'trial' ? undefined : editOf);
  const reader = new QueryReader(changes, presumption === 'none' ? new Set() : timeNames);
  try {
    reader.read(node, { relations: [], aliases: [], tables: shapes });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const start = offsetOfByte(sql, Number(error.node.query_location));
    const fault = new TidescopeError('sql', error.data, { position: { start, end: start + 1 } });
    return { changes, computedTimes: [], fault };
  }
  return { changes, computedTimes: reader.computedTimes };
}
