// A page of an aligned value column opens with an i32 count of rows and a bitmap (high bit first) of those with a value.
import { say } from '../../model/messages/tsfile-damage';
import type { Cursor } from '../cursor';
import { checkLimit } from '../damage';
import { MAX_PAGE_POINTS } from '../limits';
import { allocateBytes, allocateWords } from '../memory';

export interface Presence {
  rows: number;
  /** How many rows have a value, and the first and last of them. */
  count: number;
  first: number;
  last: number;
  valid: Uint8Array | null;
}

function isFull(bitmap: Uint8Array, rows: number): boolean {
  for (let i = 0; i < rows >>> 3; i++) if (bitmap[i] !== 0xff) return false;
  return (rows & 7) === 0 || (bitmap[rows >>> 3] | (0xff >>> (rows & 7))) === 0xff;
}

export function readPresence(input: Cursor): Presence {
  const rows = checkLimit(input.i32() >>> 0, MAX_PAGE_POINTS, say.rows);
  const bitmap = input.borrow((rows + 7) >>> 3);
  if (isFull(bitmap, rows)) return { rows, count: rows, first: 0, last: rows - 1, valid: null };
  const valid = allocateBytes(rows);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const bit = (bitmap[row >>> 3] >>> (7 - (row & 7))) & 1;
    valid[row] = bit;
    count += bit;
  }
  return { rows, count, first: valid.indexOf(1), last: valid.lastIndexOf(1), valid };
}

/** For each row, the number of its value among those present, or -1. */
export function slotsOf(valid: Uint8Array): Int32Array {
  const slots = allocateWords(valid.length);
  for (let row = 0, slot = 0; row < valid.length; slot += valid[row++]) slots[row] = slot | (valid[row] - 1);
  return slots;
}
