// Merging of sorted time columns, on 32-bit halves.
import { halvesOf } from './vector';

export function sameTimes(a: BigInt64Array, b: BigInt64Array): boolean {
  if (a.length !== b.length) return false;
  if (a.buffer === b.buffer && a.byteOffset === b.byteOffset) return true;
  const x = halvesOf(a);
  const y = halvesOf(b);
  for (let i = 0; i < x.length; i++) if (x[i] !== y[i]) return false;
  return true;
}

function uniteTwo(a: BigInt64Array, b: BigInt64Array): BigInt64Array {
  if (b.length === 0 || sameTimes(a, b)) return a;
  if (a.length === 0) return b;
  const result = new BigInt64Array(a.length + b.length);
  const x = halvesOf(a);
  const y = halvesOf(b);
  const out = halvesOf(result);
  let i = 0;
  let j = 0;
  let k = 0;
  for (; i < x.length && j < y.length; k += 2) {
    const order = x[i + 1] - y[j + 1] || (x[i] >>> 0) - (y[j] >>> 0);
    out[k] = order <= 0 ? x[i] : y[j];
    out[k + 1] = order <= 0 ? x[i + 1] : y[j + 1];
    if (order <= 0) i += 2;
    if (order >= 0) j += 2;
  }
  const rest = i < x.length ? x.subarray(i) : y.subarray(j);
  out.set(rest, k);
  return result.subarray(0, (k + rest.length) / 2);
}

/** Every time of these strictly rising columns, once, in order. May return one of its inputs. */
export function uniteTimes(columns: readonly BigInt64Array[]): BigInt64Array {
  const unitePart = (start: number, end: number): BigInt64Array => {
    if (end - start === 1) return columns[start];
    const middle = (start + end) >>> 1;
    return uniteTwo(unitePart(start, middle), unitePart(middle, end));
  };
  return columns.length ? unitePart(0, columns.length) : new BigInt64Array(0);
}

/** For each time of `wanted`, its row in `times`, or -1. Both must be sorted; `times` must not repeat. */
export function locateTimes(times: BigInt64Array, wanted: BigInt64Array): Int32Array {
  const rows = new Int32Array(wanted.length);
  const x = halvesOf(times);
  const y = halvesOf(wanted);
  for (let row = 0, i = 0; row < rows.length; row++) {
    const high = y[2 * row + 1];
    const low = y[2 * row] >>> 0;
    while (i < x.length && (x[i + 1] < high || (x[i + 1] === high && x[i] >>> 0 < low))) i += 2;
    rows[row] = i < x.length && x[i + 1] === high && x[i] >>> 0 === low ? i >> 1 : -1;
  }
  return rows;
}
