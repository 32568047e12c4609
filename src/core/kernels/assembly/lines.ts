// Rows as lines of text. The rows are a frame at INPUT. See src/core/kernels/lines.ts, which lays out the plan.
import { UNWRITTEN, writeDouble, writeFloat, writeInteger } from './numbers';

// As in src/core/kernels/lines.ts.
const BOOLEAN: u32 = 0;
const INT32: u32 = 1;
const INT64: u32 = 2;
const FLOAT: u32 = 3;
const DOUBLE: u32 = 4;
const TEXT: u32 = 5;
const LINE_END: u32 = 7;
const IS_PLAIN: u8 = 1;
const IS_LETTER: u8 = 2;
const BEGINS_KEYWORD: u8 = 4;

/** The addresses are those of a vector's arrays; `valid` is 0 if it has no nulls. */
@unmanaged
class Column {
  cell: u32;
  /** The text that comes before each cell. */
  before: usize;
  beforeSize: usize;
  /** The byte that goes round a plain text, or 0. */
  quote: u32;
  values: usize;
  valid: usize;
  ends: usize;
  pool: usize;
}

@unmanaged
class Plan {
  /** The next cell, and where its text goes. */
  row: usize;
  column: usize;
  out: usize;
  /** Texts may be written up to here. Behind it there is room for everything else. */
  textLimit: usize;
  rows: usize;
  /** The columns, of which the last is the end of the line. */
  columns: usize;
  width: usize;
  /** Flags for each byte. */
  byteFlags: usize;
  longestKeyword: usize;
  /** Up to four bytes. */
  nullText: u32;
  nullSize: usize;
}

function writeBoolean(out: usize, flag: u8): usize {
  store<u32>(out, select(0x65757274, 0x736c6166, flag)); // "true", "fals"
  store<u8>(out + 4, 0x65); // "e"
  return out + 5 - usize(flag !== 0);
}

/** Writes a text that needs no escapes and cannot be taken for another type. */
function writePlainText(out: usize, plan: Plan, column: Column, row: usize): usize {
  const start = column.pool + load<u32>(column.values + 4 * row);
  const end = column.pool + load<u32>(column.ends + 4 * row);
  if (end <= start || out + end - start > plan.textLimit) return UNWRITTEN;
  const flags = plan.byteFlags;
  const opening = load<u8>(flags + load<u8>(start));
  const last = load<u8>(end - 1);
  if (!(opening & IS_LETTER) || last === 0x20) return UNWRITTEN;
  if (opening & BEGINS_KEYWORD && end - start <= plan.longestKeyword && load<u8>(flags + last) & IS_LETTER)
    return UNWRITTEN;
  const quoteSize = usize(column.quote !== 0);
  store<u8>(out, column.quote);
  let to = out + quoteSize;
  for (let at = start; at < end; at++) {
    if (!(load<u8>(flags + load<u8>(at)) & IS_PLAIN)) return UNWRITTEN;
    store<u8>(to++, load<u8>(at));
  }
  store<u8>(to, column.quote);
  return to + quoteSize;
}

function writeCell(out: usize, plan: Plan, column: Column, row: usize): usize {
  if (column.valid && !load<u8>(column.valid + row)) {
    store<u32>(out, plan.nullText);
    return out + plan.nullSize;
  }
  const cell = column.cell;
  const values = column.values;
  if (cell === INT64) return writeInteger(out, load<i64>(values + 8 * row));
  if (cell === DOUBLE) return writeDouble(out, load<f64>(values + 8 * row));
  if (cell === INT32) return writeInteger(out, load<i32>(values + 4 * row));
  if (cell === FLOAT) return writeFloat(out, load<f32>(values + 4 * row));
  if (cell === BOOLEAN) return writeBoolean(out, load<u8>(values + row));
  if (cell === TEXT) return writePlainText(out, plan, column, row);
  return cell === LINE_END ? out : UNWRITTEN;
}

/** Writes from the plan's next cell on. Returns false if it stops at a cell that the host must spell. */
export function writeLines(planAt: usize): bool {
  const plan = changetype<Plan>(planAt);
  let out = plan.out;
  let index = plan.column;
  for (let row = plan.row; row < plan.rows; row++, index = 0)
    for (; index < plan.width; index++) {
      const column = changetype<Column>(plan.columns + index * offsetof<Column>());
      store<u64>(out, load<u64>(column.before));
      for (let at: usize = 8; at < column.beforeSize; at += 8) store<u64>(out + at, load<u64>(column.before + at));
      const start = out + column.beforeSize;
      out = writeCell(start, plan, column, row);
      if (out !== UNWRITTEN) continue;
      plan.row = row;
      plan.column = index;
      plan.out = start;
      return false;
    }
  plan.out = out;
  return true;
}
