// Matches series whose times differ: there is a row for every time of any of them, with the last known value of each.
import type { DeviceBatch } from '../../model/series';
import type { Task } from '../../model/task';
import { MIN_TIME } from '../../model/time';
import { locateTimes, uniteTimes } from '../../model/time-merge';
import { VECTOR_KIND } from '../../model/types';
import type { DataType } from '../../model/types';
import { nullVector } from '../../model/vector';
import type { Vector } from '../../model/vector';
import { concatVectors, sliceVector, takeVector } from '../../model/vector-ops';
import { sweep } from '../../table/sweep';

const STEP_ROWS = 1 << 15;

/** Points in strictly rising time. No batch is empty, and each has one vector, without nulls. */
export type Points = AsyncIterable<DeviceBatch>;

/** A series that an expression reads. It can be read more than once. */
export interface Operand {
  type: DataType;
  read(task: Task): Points;
}

/** `before` holds one value: the last before these points, or null. */
function valuesAt(times: BigInt64Array, points: DeviceBatch | undefined, before: Vector): Vector {
  if (!points) return takeVector(before, new Int32Array(times.length), false);
  if (points.times.length === times.length) return points.vectors[0];
  const rows = locateTimes(points.times, times);
  for (let row = 0, latest = 0; row < rows.length; row++) {
    if (rows[row] >= 0) latest = rows[row] + 1;
    rows[row] = latest;
  }
  return takeVector(concatVectors(before.kind, [before, points.vectors[0]]), rows, false);
}

/** A series is null before its first point. */
export async function* withLastKnown(operands: readonly Operand[], task: Task): AsyncGenerator<DeviceBatch> {
  const lanes = operands.map((operand, device) => ({ device, from: MIN_TIME, open: () => operand.read(task) }));
  let latest = operands.map(({ type }) => nullVector(VECTOR_KIND[type], 1));
  for await (const pieces of sweep(lanes, STEP_ROWS, STEP_ROWS, task)) {
    const times = uniteTimes(pieces.map((piece) => piece.times));
    const byOperand = new Map(pieces.map((piece) => [piece.device, piece]));
    const vectors = latest.map((before, at) => valuesAt(times, byOperand.get(at), before));
    latest = vectors.map((vector) => sliceVector(vector, times.length - 1, times.length));
    yield { times, vectors };
  }
}
