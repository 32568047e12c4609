// Runs of one series' points, which can tell the figures of any stretch of their rows.
import { summarize } from '../kernels/encode';
import { firstWhere } from '../model/lists';
import { lowerBound } from '../model/time';
import type { FixedVector } from '../model/vector';
import { rowsWhere, sliceVector, takeVector } from '../model/vector-ops';

/** A chart's pixel then costs a look at each block within it, and a pass over about one block's points at its ends. */
const BLOCK_ROWS = 256;
const MAX_OFFSET = 2n ** 32n - 1n;
/** What the objects of a compact run take besides their numbers. */
const OVERHEAD_BYTES = 1024;

/** The count and sum of the finite values among some rows. The rows mean nothing if there are no such values. */
export interface RunFigures {
  count: number;
  sum: number;
  firstRow: number;
  lastRow: number;
  /** The earliest rows that hold the lowest and the highest value. */
  lowRow: number;
  highRow: number;
}

export interface Times {
  at(row: number): bigint;
  /** The first row at or after a time; the number of rows if there is none. */
  rowOf(time: bigint): number;
}

/** Points in the order of time, without nulls. */
export interface PointRun {
  readonly times: Times;
  readonly heights: FixedVector;
  /** For at least one row. The end is excluded. */
  figuresOf(start: number, end: number): RunFigures;
}

function figuresOfRows(heights: FixedVector, start: number, end: number): RunFigures {
  const part = sliceVector(heights, start, end) as FixedVector;
  const { sum, low, high } = summarize(part);
  if (Number.isFinite(sum))
    return { count: end - start, sum, firstRow: start, lastRow: end - 1, lowRow: start + low, highRow: start + high };
  const rows = rowsWhere(Uint8Array.from(part.values as Float64Array, (value) => Number(Number.isFinite(value))));
  if (rows.length === 0) return { count: 0, sum: 0, firstRow: start, lastRow: start, lowRow: start, highRow: start };
  const finite = summarize(takeVector(part, rows) as FixedVector);
  return {
    count: rows.length,
    sum: finite.sum,
    firstRow: start + rows[0],
    lastRow: start + rows[rows.length - 1],
    lowRow: start + rows[finite.low],
    highRow: start + rows[finite.high],
  };
}

const listedTimes = (times: BigInt64Array): Times => ({
  at: (row) => times[row],
  rowOf: (time) => lowerBound(times, time),
});

/** A run that borrows its arrays, and goes through all the rows that it is asked about. */
export const plainRun = (times: BigInt64Array, heights: FixedVector): PointRun => ({
  times: listedTimes(times),
  heights,
  figuresOf: (start, end) => figuresOfRows(heights, start, end),
});

function steadyTimes(first: bigint, step: bigint, length: number): Times {
  return {
    at: (row) => first + BigInt(row) * step,
    rowOf: (time) => (time <= first ? 0 : Math.min(length, Number((time - first + step - 1n) / step))),
  };
}

function offsetTimes(first: bigint, offsets: Uint32Array): Times {
  function rowOf(time: bigint): number {
    const offset = Number(time - first);
    return firstWhere(offsets.length, (row) => offsets[row] >= offset);
  }
  return { at: (row) => first + BigInt(offsets[row]), rowOf };
}

/** Strictly rising times in the least room: none if their step is steady, and half if they lie close together. */
function compactTimes(times: BigInt64Array): { times: Times; bytes: number } {
  const { length } = times;
  if (length < 2 || times[length - 1] - times[0] > MAX_OFFSET)
    return { times: listedTimes(times.slice()), bytes: times.byteLength };
  // Within 32 bits of the first time, the difference of the low halves is the whole difference.
  const halves = new Uint32Array(times.buffer, times.byteOffset, 2 * length);
  const offsetAt = (row: number): number => (halves[2 * row] - halves[0]) >>> 0;
  const step = offsetAt(1);
  let steadyRows = 2;
  while (steadyRows < length && offsetAt(steadyRows) === steadyRows * step) steadyRows++;
  if (steadyRows === length) return { times: steadyTimes(times[0], BigInt(step), length), bytes: 0 };
  const offsets = new Uint32Array(length);
  for (let row = 0; row < length; row++) offsets[row] = offsetAt(row);
  return { times: offsetTimes(times[0], offsets), bytes: offsets.byteLength };
}

/** A run that is made to be kept: it owns its arrays, and holds the figures of each block of its rows. */
export class CompactRun implements PointRun {
  readonly times: Times;
  readonly heights: FixedVector;
  readonly bytes: number;
  /** For each whole block, its sum. It is NaN for a block that has a value that is not finite. */
  private readonly sums: Float64Array;
  /** For each whole block, the rows of its lowest and its highest value. */
  private readonly extremes: Int32Array;

  constructor(times: BigInt64Array, heights: FixedVector) {
    const compact = compactTimes(times);
    this.times = compact.times;
    this.heights = { ...heights, values: heights.values.slice() } as FixedVector;
    this.sums = new Float64Array(Math.floor(times.length / BLOCK_ROWS));
    this.extremes = new Int32Array(2 * this.sums.length);
    for (let block = 0; block < this.sums.length; block++) {
      const { count, sum, lowRow, highRow } = figuresOfRows(heights, block * BLOCK_ROWS, (block + 1) * BLOCK_ROWS);
      this.sums[block] = count === BLOCK_ROWS ? sum : NaN;
      this.extremes[2 * block] = lowRow;
      this.extremes[2 * block + 1] = highRow;
    }
    this.bytes = OVERHEAD_BYTES + compact.bytes + heights.values.byteLength + 2 * this.sums.byteLength;
  }

  figuresOf(start: number, end: number): RunFigures {
    const { heights, sums, extremes } = this;
    const { values } = heights;
    const firstBlock = Math.ceil(start / BLOCK_ROWS);
    const endBlock = Math.floor(end / BLOCK_ROWS);
    if (endBlock - firstBlock < 2) return figuresOfRows(heights, start, end);
    const all = { count: 0, sum: 0, firstRow: start, lastRow: end - 1, lowRow: start, highRow: start };
    function add(count: number, sum: number, lowRow: number, highRow: number): void {
      all.count += count;
      all.sum += sum;
      if (values[lowRow] < values[all.lowRow]) all.lowRow = lowRow;
      if (values[highRow] > values[all.highRow]) all.highRow = highRow;
    }
    function addRows(from: number, to: number): void {
      if (from === to) return;
      const { count, sum, lowRow, highRow } = figuresOfRows(heights, from, to);
      add(count, sum, lowRow, highRow);
    }
    addRows(start, firstBlock * BLOCK_ROWS);
    for (let block = firstBlock; block < endBlock; block++)
      add(BLOCK_ROWS, sums[block], extremes[2 * block], extremes[2 * block + 1]);
    addRows(endBlock * BLOCK_ROWS, end);
    const isAllFinite = all.count === end - start && Number.isFinite(all.sum);
    return isAllFinite ? all : figuresOfRows(heights, start, end);
  }
}
