// Where the records of a block of CSV end, and its plain rows. No other kernel may run while a `PlainRows` is in use.
import { behind, INPUT, kernels, memoryUpTo, put } from './module';

/** As in assembly/csv.ts. */
const POWERS = 256;
/** Up to 10^22, the last that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const COLUMNS = POWERS + POWERS_OF_TEN.byteLength;
const COLUMN_BYTES = 4;
const MAY_BE_EMPTY = 1;
const IS_UNWANTED = 2;

/** The offset after the last line break that is outside quotes, or 0. The bytes begin with a record. */
export function endOfQuotedRecords(bytes: Uint8Array, separator: number, newline: number): number {
  put(bytes);
  return kernels.endOfQuotedRecords(bytes.length, separator, newline);
}

export interface PlainColumn {
  kind: number;
  decimalMark: number;
  mayBeEmpty: boolean;
  /** Otherwise its cells are checked, but their slots need not be filled. */
  isWanted: boolean;
}

export class PlainRows {
  readonly capacity: number;
  /**
   * For each column, 8 bytes for each of `capacity` rows; then, for each column, a byte for each row that says whether
   * it has a value. It is borrowed from the kernels' memory, and only the wanted columns begin as zeros.
   */
  readonly arena: Uint8Array;
  /** How many rows the last `read` took. */
  count = 0;
  private readonly memory: Uint8Array;
  private readonly plan: number;

  /** A line whose first byte is flagged in `oddStarts` is not plain. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly syntax: { separator: number; newline: number },
    private readonly columns: readonly PlainColumn[],
    oddStarts: Uint8Array,
  ) {
    put(bytes);
    this.capacity = Math.ceil(kernels.countByte(bytes.length, syntax.newline) / 8) * 8;
    const { capacity } = this;
    const arenaBytes = capacity * columns.length * 9;
    this.plan = behind(INPUT, bytes.length);
    const arenaStart = behind(this.plan, COLUMNS + columns.length * COLUMN_BYTES);
    this.memory = memoryUpTo(behind(arenaStart, arenaBytes));
    this.arena = this.memory.subarray(arenaStart, arenaStart + arenaBytes);
    this.memory.set(oddStarts, this.plan);
    new Float64Array(this.memory.buffer, this.plan + POWERS).set(POWERS_OF_TEN);
    columns.forEach(({ kind, decimalMark, mayBeEmpty, isWanted }, column) => {
      const flags = (mayBeEmpty ? MAY_BE_EMPTY : 0) | (isWanted ? 0 : IS_UNWANTED);
      this.memory.set([kind, decimalMark, flags, 0], this.plan + COLUMNS + column * COLUMN_BYTES);
      if (isWanted) this.arena.fill(0, 8 * column * capacity, 8 * (column + 1) * capacity);
    });
  }

  /** Reads the plain rows from the offset `from` into the arena, from `row` on. Returns the offset after them. */
  read(from: number, row: number): number {
    const { plan, arena, capacity, columns } = this;
    const { separator, newline } = this.syntax;
    const end = kernels.parseRows(
      this.bytes.length,
      from,
      plan,
      columns.length,
      separator,
      newline,
      arena.byteOffset,
      capacity,
      row,
    );
    this.count = kernels.csvRowsRead();
    return end;
  }

  /** Whether `read` has met an empty cell in a column. */
  hasMetEmptyCell(column: number): boolean {
    return this.memory[this.plan + COLUMNS + column * COLUMN_BYTES + 3] === 1;
  }

  /** An arena of the same layout that has only the wanted columns, and belongs to the caller. */
  copyWantedColumns(): ArrayBuffer {
    const { arena, capacity, columns } = this;
    const wanted = [...columns.keys()].filter((column) => columns[column].isWanted);
    const copy = Buffer.allocUnsafeSlow(capacity * wanted.length * 9);
    wanted.forEach((column, at) => {
      const flags = (8 * columns.length + column) * capacity;
      copy.set(arena.subarray(8 * column * capacity, 8 * (column + 1) * capacity), 8 * at * capacity);
      copy.set(arena.subarray(flags, flags + capacity), (8 * wanted.length + at) * capacity);
    });
    return copy.buffer;
  }
}
