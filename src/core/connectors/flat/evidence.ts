// A sample of a file's rows that has every row of the times that it has, so that it shows which columns tell apart the
// rows of one time.
import type { FileBatch } from '../../formats/flat-reader';
import { distinctRows } from '../../kernels/distinct';
import { bytesVector, fixedVector, halvesOf, isNull } from '../../model/vector';
import type { Batch, BytesVector, Vector, VectorOf } from '../../model/vector';
import { copyVectors, joinBatches, rowsWhere, takeBatch } from '../../model/vector-ops';

/** A file of up to this many rows is judged by all of them. */
const SAMPLED_ROWS = 100_000;
/** Where a few times have nearly all the rows, the sample ends here. */
const MAX_ROWS = 400_000;

/** Rows sorted into classes: `codes` has each row's class, and `firstRows` each class's first row. */
export interface Classes {
  codes: Int32Array;
  firstRows: number[];
}

function asBytes(vector: Vector): BytesVector {
  if (vector.kind === 'bytes') return vector;
  const { buffer, byteOffset, byteLength, BYTES_PER_ELEMENT: size } = vector.values;
  const offsets = new Int32Array(vector.length + 1).map((_, row) => row * size);
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  return bytesVector(bytes, offsets.subarray(0, -1), offsets.subarray(1), vector.valid);
}

export const sizeOf = ({ firstRows }: Classes): number => firstRows.length;

/** How many rows each class has. */
export function countRows(classes: Classes): Int32Array {
  const counts = new Int32Array(sizeOf(classes));
  for (const code of classes.codes) counts[code]++;
  return counts;
}

export class Evidence {
  readonly length: number;
  readonly times: BigInt64Array;
  readonly byTime: Classes;
  private readonly known = new Map<number, Classes>();

  /** The batch has the time, which is never null, and then `columns`. `files` has each row's file. */
  constructor(
    private readonly batch: Batch,
    readonly columns: readonly number[],
    readonly files: Int32Array,
  ) {
    this.length = batch.length;
    this.times = (batch.vectors[0] as VectorOf<'i64'>).values;
    this.byTime = this.classify(batch.vectors[0]);
  }

  vector(column: number): Vector {
    return this.batch.vectors[this.columns.indexOf(column) + 1];
  }

  /** Rows are in one class if they have the same value. */
  classify(...vectors: Vector[]): Classes {
    return distinctRows(vectors.map(asBytes), this.length);
  }

  byColumn(column: number): Classes {
    if (!this.known.has(column)) this.known.set(column, this.classify(this.vector(column)));
    return this.known.get(column)!;
  }

  /** Rows are in one class if they are so in each of the parts, which are classes or columns. */
  combine(...parts: (Classes | number)[]): Classes {
    const classes = parts.map((part) => (typeof part === 'number' ? this.byColumn(part) : part));
    return this.classify(...classes.map(({ codes }) => fixedVector('i32', codes)));
  }

  /** The evidence of some of the rows. */
  keep(rows: Int32Array): Evidence {
    const files = rows.map((row) => this.files[row]);
    return new Evidence(takeBatch(this.batch, rows), this.columns, files);
  }
}

/** Spreads times evenly over the 32-bit numbers, even where they are all multiples of a minute. */
function hashTime(low: number, high: number): number {
  let hash = Math.imul(low ^ Math.imul(high, 0x9e3779b1), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** The batches have the time and then `columns`. The rows of `wantedTimes` are taken in any case. */
export async function collectEvidence(
  batches: AsyncIterable<FileBatch>,
  columns: readonly number[],
  rowCount: number,
  wantedTimes: ReadonlySet<bigint>,
): Promise<Evidence> {
  const limit = (SAMPLED_ROWS / rowCount) * 2 ** 32;
  const wantedHalves = new Set([...wantedTimes].map((time) => Number(BigInt.asIntN(32, time))));
  const parts: Batch[] = [];
  let taken = 0;
  for await (const batch of batches) {
    const times = batch.vectors[0] as VectorOf<'i64'>;
    const halves = halvesOf(times.values);
    const isTaken = (row: number): boolean =>
      hashTime(halves[2 * row], halves[2 * row + 1]) < limit ||
      (wantedHalves.has(halves[2 * row]) && wantedTimes.has(times.values[row]));
    const rows = rowsWhere(new Uint8Array(batch.length).map((_, row) => Number(!isNull(times, row) && isTaken(row))));
    // A copy lets go of the rest of the batch's texts.
    const vectors = takeBatch(batch, rows).vectors.map((vector) => copyVectors(vector.kind, [vector]));
    parts.push({
      length: rows.length,
      vectors: [
        ...vectors,
        fixedVector(
          'i32',
          rows.map(() => batch.file),
        ),
      ],
    });
    taken += rows.length;
    if (taken > MAX_ROWS) break;
  }
  const { length, vectors } = joinBatches(parts);
  return new Evidence({ length, vectors: vectors.slice(0, -1) }, columns, (vectors.at(-1) as VectorOf<'i32'>).values);
}
