// The plain rows of one block of CSV. No other kernel may run while a `PlainRows` is in use.
import { behind, INPUT, kernels, put } from './module';

/** As in assembly/csv.ts. */
const POWERS = 256;
const COLUMNS = POWERS + 16 * 8;
const COLUMN_BYTES = 4;
const MAY_BE_EMPTY = 1;
const IS_UNWANTED = 2;

export interface PlainColumn {
  kind: number;
  decimalMark: number;
  mayBeEmpty: boolean;
  /** The size of a slot; 0 for text, which has a slot of 4 bytes for its start and one for its end. */
  slotBytes: number;
  /** Otherwise its cells are checked, but their values are not handed over. */
  isWanted: boolean;
}

/**
 * An arena has, for each column, 8 bytes for each of `capacity` rows; then, for each column, a byte for each row that
 * says whether it has a value.
 */
export class PlainRows {
  readonly capacity: number;
  readonly arenaBytes: number;
  /** How many rows the last `read` took. */
  count = 0;
  private readonly memory: Uint8Array;
  private readonly plan: number;
  private readonly arena: number;

  /** A line whose first byte is flagged in `oddStarts` is not plain. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly syntax: { separator: number; newline: number },
    private readonly columns: readonly PlainColumn[],
    oddStarts: Uint8Array,
  ) {
    put(bytes);
    this.capacity = Math.ceil(kernels.countByte(bytes.length, syntax.newline) / 8) * 8;
    this.arenaBytes = this.capacity * columns.length * 9;
    this.plan = behind(INPUT, bytes.length);
    this.arena = behind(this.plan, COLUMNS + columns.length * COLUMN_BYTES);
    this.memory = put(bytes.subarray(0, 0), behind(this.arena, this.arenaBytes));
    this.memory.set(oddStarts, this.plan);
    new Float64Array(this.memory.buffer, this.plan + POWERS, 16).set(
      Array.from({ length: 16 }, (_, power) => Number(`1e${power}`)),
    );
    columns.forEach(({ kind, decimalMark, mayBeEmpty, isWanted }, column) => {
      const flags = (mayBeEmpty ? MAY_BE_EMPTY : 0) | (isWanted ? 0 : IS_UNWANTED);
      this.memory.set([kind, decimalMark, flags, 0], this.plan + COLUMNS + column * COLUMN_BYTES);
    });
  }

  /** Reads the plain rows from the offset `from` into `target`, from `row` on. Returns the offset after them. */
  read(from: number, target: Uint8Array, row: number, hasNulls: Uint8Array): number {
    const { memory, plan, arena, capacity, columns } = this;
    const { separator, newline } = this.syntax;
    const end = kernels.parseRows(
      this.bytes.length,
      from,
      plan,
      columns.length,
      separator,
      newline,
      arena,
      capacity,
      row,
    );
    const count = kernels.csvRowsRead();
    this.count = count;
    if (count === 0) return end;
    const copy = (base: number, size: number): void =>
      target.set(memory.subarray(arena + base + row * size, arena + base + (row + count) * size), base + row * size);
    columns.forEach(({ slotBytes, isWanted }, column) => {
      if (!isWanted) return;
      copy(8 * column * capacity, slotBytes || 4);
      if (slotBytes === 0) copy((8 * column + 4) * capacity, 4);
      copy((8 * columns.length + column) * capacity, 1);
      hasNulls[column] |= memory[plan + COLUMNS + column * COLUMN_BYTES + 3];
    });
    return end;
  }
}
