// Puts one device's rows in time order, with one row for each time.
import { isRising } from '../../kernels/decode';
import { takeRows } from '../../model/device-rows';
import type { DeviceRows } from '../../model/series';
import { stableOrder } from '../../model/time-order';
import { halvesOf } from '../../model/vector';
import type { Vector } from '../../model/vector';
import { takeTimes, takeVector } from '../../model/vector-ops';

export interface SortedRows {
  rows: DeviceRows;
  /** Values that a later one of the same series and time replaced. */
  duplicates: number;
}

/** Of each series' values at one time, the last wins. A null replaces nothing. */
export function sortRows(rows: DeviceRows): SortedRows {
  const words = halvesOf(rows.times);
  if (isRising(words)) return { rows, duplicates: 0 };
  const order = stableOrder(rows.times);
  const ranks = new Int32Array(order.length);
  for (let i = 1; i < order.length; i++) {
    const a = 2 * order[i - 1];
    const b = 2 * order[i];
    ranks[i] = ranks[i - 1] + Number(words[a] !== words[b] || words[a + 1] !== words[b + 1]);
  }
  const distinct = ranks[order.length - 1] + 1;
  if (distinct === order.length) return { rows: takeRows(rows, order), duplicates: 0 };

  const lastRows = (valid: Vector['valid']): { chosen: Int32Array; replaced: number } => {
    const chosen = new Int32Array(distinct).fill(-1);
    let replaced = 0;
    for (let i = 0; i < order.length; i++) {
      if (valid !== null && !valid[order[i]]) continue;
      if (chosen[ranks[i]] >= 0) replaced++;
      chosen[ranks[i]] = order[i];
    }
    return { chosen, replaced };
  };
  let duplicates = 0;
  const vectors = rows.vectors.map((vector) => {
    const { chosen, replaced } = lastRows(vector.valid);
    duplicates += replaced;
    return takeVector(vector, chosen);
  });
  return { rows: { ...rows, times: takeTimes(rows.times, lastRows(null).chosen), vectors }, duplicates };
}
