// What parsing a block gives: plain data that can be moved between threads.
import type { ErrorCode } from '../../model/errors';
import type { Message } from '../../model/message';
import { VECTOR_KIND } from '../../model/types';
import { bytesVector, fixedVector } from '../../model/vector';
import type { Batch, Vector, VectorKind } from '../../model/vector';
import type { BlockPlan } from './plan';

const MAX_SHOWN_CHARS = 60;
export const MAX_QUOTED_BAD_CELLS = 3;

/** A cell as a message quotes it. */
export const quoteCell = (text: string): string =>
  JSON.stringify(text.length > MAX_SHOWN_CHARS ? `${text.slice(0, MAX_SHOWN_CHARS)}…` : text);

/** A place in a block. Lines count from 0 at its start. */
export interface Place {
  line: number;
  column?: number;
}

/** A cell worth a remark, as it is spelled. */
export interface Remark extends Place {
  text: string;
}

export type RemarkKind = 'short-row' | 'skipped-time' | 'leap-second' | 'rounded';

/** The cells of a column that were read as null because they do not fit it. */
export interface BadCells {
  count: number;
  /** The first different ones, and the line of the first. */
  texts: string[];
  line: number;
}

export interface ParsedBlock {
  rows: number;
  lines: number;
  capacity: number;
  /** Eight bytes for each row of each wanted column (a text is a start and an end), then one for whether it has a value. */
  arena: ArrayBuffer;
  /** The block itself, which texts point into. */
  bytes: Uint8Array;
  hasNulls: Uint8Array;
  /** Each column's readings, less those that a cell has ruled out. If any was, the values are not whole. */
  readings: Int32Array;
  /** The cells that made a column text, or first left a doubt about it. */
  culprits: Remark[];
  /** The first line that gives cause for each kind of remark. */
  remarks: Map<RemarkKind, Remark>;
  badCells: Map<number, BadCells>;
  /** Whether the time column has times with an offset, and times without one. */
  hasFixedTimes: boolean;
  hasLocalTimes: boolean;
  /** See `PlacedBatch`. It has room for `capacity` rows. */
  padding?: Uint8Array;
  /** Why parsing stopped. */
  fault?: Place & { reason: Message; code: ErrorCode };
}

/** `offset` is where the column's values are in the arena. */
function vectorAt(
  { arena, bytes, capacity, rows }: ParsedBlock,
  kind: VectorKind,
  offset: number,
  valid: Uint8Array | null,
): Vector {
  if (kind === 'bool') return fixedVector(kind, new Uint8Array(arena, offset, rows), valid);
  if (kind === 'i32') return fixedVector(kind, new Int32Array(arena, offset, rows), valid);
  if (kind === 'i64') return fixedVector(kind, new BigInt64Array(arena, offset, rows), valid);
  if (kind === 'f32') return fixedVector(kind, new Float32Array(arena, offset, rows), valid);
  if (kind === 'f64') return fixedVector(kind, new Float64Array(arena, offset, rows), valid);
  return bytesVector(
    bytes,
    new Int32Array(arena, offset, rows),
    new Int32Array(arena, offset + capacity * 4, rows),
    valid,
  );
}

/** The vectors of some of the plan's wanted columns, which `columns` gives by their place in a row of the file. */
export function batchOf(block: ParsedBlock, plan: BlockPlan, columns: readonly number[]): Batch {
  const { arena, capacity, rows, hasNulls } = block;
  const wanted = [...plan.columns.keys()].filter((column) => plan.wanted?.[column] ?? true);
  const places = new Map(wanted.map((column, place) => [column, place]));
  const vectors = columns.map((column) => {
    const place = places.get(column)!;
    const valid = hasNulls[column] ? new Uint8Array(arena, (wanted.length * 8 + place) * capacity, rows) : null;
    return vectorAt(block, VECTOR_KIND[plan.columns[column].type], place * capacity * 8, valid);
  });
  return { length: rows, vectors };
}

/** Whether the vectors of a block that was parsed by this plan may point into its bytes. */
export const pointsIntoBytes = ({ columns, wanted }: BlockPlan): boolean =>
  columns.some(({ type }, column) => VECTOR_KIND[type] === 'bytes' && (wanted?.[column] ?? true));
