// Which of a table's partitions a filter can match, each as a condition that selects just that partition.
import type { Comparison, Constant, Partition, Predicate } from '../../../model/table';
import { allTexts } from './schema';
import type { Level } from './schema';
import { columnName, instantOf, literal, stepAt } from './script';
import type { Column } from './script';
import type { Session } from './session';
import { isTemporal, TYPES } from './types';

/** A query costs a round trip even for an empty partition, so beyond this many, neighbours are read together. */
const MAX_PIECES = 1024;

type Point = bigint | number | string;
/** The values from `start` up to `end`, excluded; just `start` without an end. */
type Stretch = { start: Point; end?: Point };

export type PieceKeys = NonNullable<Partition['keys']>[number];

export interface Piece {
  where: string[];
  keys: PieceKeys;
  /** The folders below the database's own in which DolphinDB keeps the piece's first partition. */
  folder: string;
}

interface Slot {
  /** The second argument of partition(). */
  key: string | undefined;
  folder: string;
  stretches: Stretch[];
}

function pointOf(code: number, value: Constant): Point {
  if (isTemporal(code)) return instantOf(code, value);
  return typeof value === 'boolean' ? Number(value) : value;
}

function slotsOf(level: Level): Slot[] {
  const { keyCode } = level;
  const exactly = (key: Constant): Stretch =>
    isTemporal(keyCode) ? stepAt(keyCode, instantOf(keyCode, key)) : { start: pointOf(keyCode, key) };
  const folderOf = (key: Constant): string =>
    isTemporal(keyCode) ? (literal(keyCode, key) ?? '').replace(/[.:]/g, '') : String(key);
  switch (level.scheme) {
    case 'VALUE':
      return level.keys
        .map((key) => ({ key: literal(keyCode, key), folder: folderOf(key), stretches: [exactly(key)] }))
        .sort((a, b) => (a.stretches[0].start < b.stretches[0].start ? -1 : 1));
    case 'RANGE':
      return level.bounds.slice(1).map((end, at) => ({
        key: String(at),
        folder: `${folderOf(level.bounds[at])}_${folderOf(end)}`,
        stretches: [{ start: pointOf(keyCode, level.bounds[at]), end: pointOf(keyCode, end) }],
      }));
    case 'LIST':
      return level.lists.map((list, at) => ({ key: String(at), folder: `List${at}`, stretches: list.map(exactly) }));
    case 'HASH':
      return Array.from({ length: level.buckets }, (_, at) => ({ key: String(at), folder: `Key${at}`, stretches: [] }));
  }
}

function mayHold({ start, end }: Stretch, operator: Comparison, value: Point): boolean {
  if (typeof start === 'string' || typeof value === 'string') {
    // The server's order of text is not documented, but every order agrees on ASCII.
    const isAscii = /^[ -~]*$/.test(`${start}${end ?? ''}${value}`);
    if (typeof start !== typeof value || !isAscii)
      return operator !== '=' || end !== undefined || typeof start !== typeof value || start === value;
  }
  const outcomes = {
    '<': start < value,
    '=': start <= value && (end === undefined ? value <= start : value < end),
    '>': (end ?? start) > value,
  };
  return Object.entries(outcomes).some(([sign, occurs]) => occurs && operator.includes(sign));
}

/** The slots of one level in which the predicate may be true. */
async function findMatchingSlots(
  predicate: Predicate,
  level: Level,
  slots: Slot[],
  columns: readonly Column[],
  session: Session,
): Promise<Slot[]> {
  if (predicate.kind === 'and') {
    for (const term of predicate.terms) slots = await findMatchingSlots(term, level, slots, columns, session);
    return slots;
  }
  if (predicate.kind === 'or') {
    const found = new Set<Slot>();
    for (const term of predicate.terms)
      for (const slot of await findMatchingSlots(term, level, slots, columns, session)) found.add(slot);
    return slots.filter((slot) => found.has(slot));
  }
  const { code, name } = level.column;
  if (predicate.kind !== 'compare' || columns[predicate.column].name !== name || level.derived) return slots;
  const { operator, value } = predicate;
  if (level.scheme === 'HASH') {
    const text = operator === '=' && code === level.keyCode ? literal(code, value) : undefined;
    const [bucket] = text === undefined ? [] : allTexts(await session.run(`hashBucket(${text}, ${level.buckets})`));
    return /^\d+$/.test(bucket ?? '') ? slots.filter(({ key }) => key === bucket) : slots;
  }
  const comparable =
    isTemporal(code) === isTemporal(level.keyCode) && !TYPES[code]?.timeOfDay === !TYPES[level.keyCode]?.timeOfDay;
  const point = pointOf(code, value);
  return comparable
    ? slots.filter(({ stretches }) => stretches.some((stretch) => mayHold(stretch, operator, point)))
    : slots;
}

function piecesOf(level: Level, slots: Slot[], most: number): Piece[] {
  if (slots.some(({ key }) => key === undefined)) return [{ where: [], keys: [null], folder: slots[0].folder }];
  const size = Math.ceil(slots.length / most);
  return Array.from({ length: Math.ceil(slots.length / size) || 0 }, (_, at) => {
    const keys = slots.slice(at * size, (at + 1) * size).map(({ key }) => key!);
    return {
      where: [`partition(${columnName(level.column.name)}, ${keys.length > 1 ? `[${keys.join(', ')}]` : keys[0]})`],
      // A level that is not divided needs no list, which keeps a plan small.
      keys: [size === slots.length ? null : keys],
      folder: slots[at * size].folder,
    };
  });
}

const WHOLE_TABLE: Piece = { where: [], keys: [], folder: '' };

/** Divides each piece further, by the pieces of the next level. */
function subdivide(pieces: Piece[], inner: Piece[]): Piece[] {
  return pieces.flatMap((outer) =>
    inner.map(({ where, keys, folder }) => ({
      where: [...outer.where, ...where],
      keys: [...outer.keys, ...keys],
      folder: `${outer.folder}/${folder}`,
    })),
  );
}

/** Disjoint pieces that together hold every row for which the predicate may be true. */
export async function planPieces(
  levels: readonly Level[],
  predicate: Predicate,
  columns: readonly Column[],
  session: Session,
): Promise<Piece[]> {
  let pieces = [WHOLE_TABLE];
  for (const level of levels) {
    const own = piecesOf(
      level,
      await findMatchingSlots(predicate, level, slotsOf(level), columns, session),
      Math.floor(MAX_PIECES / Math.max(1, pieces.length)),
    );
    pieces = subdivide(pieces, own);
  }
  return pieces;
}

/**
 * The pieces that were planned earlier, perhaps on another machine. Undefined if the table no longer has all of their
 * partitions. The keys only choose among those that the server lists, so no text of a plan enters a script.
 */
export async function findPlannedPieces(
  levels: readonly Level[],
  planned: readonly PieceKeys[],
  predicate: Predicate,
  columns: readonly Column[],
  session: Session,
): Promise<Piece[] | undefined> {
  if (planned.some((keys) => keys.length !== levels.length)) return undefined;
  const pieces = planned.map(() => [WHOLE_TABLE]);
  for (const [depth, level] of levels.entries()) {
    const all = slotsOf(level);
    const matching = await findMatchingSlots(predicate, level, all, columns, session);
    const byKey = new Map(all.map((slot) => [slot.key, slot]));
    for (const [at, keys] of planned.entries()) {
      const slots = keys[depth]?.map((key) => byKey.get(key)) ?? matching;
      if (!slots.every((slot) => slot !== undefined)) return undefined;
      pieces[at] = subdivide(pieces[at], piecesOf(level, slots, 1));
    }
  }
  return pieces.flat();
}
