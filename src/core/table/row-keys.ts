// The rows that a step of a sweep makes, in each form.
import { gatherSlots } from '../kernels/gather';
import type { Form } from '../model/selection';
import { lowerBound } from '../model/time';
import { locateTimes, uniteTimes } from '../model/time-merge';
import type { Piece } from './sweep';

export interface RowKeys {
  times: BigInt64Array;
  /** In the narrow form: each row's device. */
  devices?: Int32Array;
}

export interface NarrowKeys extends RowKeys {
  devices: Int32Array;
  /** For each row, its place in the pieces laid end to end. */
  order: Int32Array;
}

/** Where each of `times` stands in `all`, which holds them; undefined when they are the same. */
function placesIn(all: BigInt64Array, times: BigInt64Array): Int32Array | undefined {
  if (times.length === all.length) return undefined;
  if (times.length * 64 > all.length) return locateTimes(all, times);
  return Int32Array.from(times as Iterable<bigint>, (time) => lowerBound(all, time));
}

/** Orders the pieces' rows by time, then device: a counting sort over the distinct times. */
export function narrowKeys(pieces: readonly Piece[]): NarrowKeys {
  const all = uniteTimes(pieces.map(({ times }) => times));
  const places = pieces.map(({ times }) => placesIn(all, times));
  const next = new Int32Array(all.length + 1);
  const complete = places.filter((place) => !place).length;
  for (const place of places) if (place) for (let i = 0; i < place.length; i++) next[place[i] + 1]++;
  for (let i = 0; i < all.length; i++) next[i + 1] += next[i] + complete;
  const order = new Int32Array(next[all.length]);
  const devices = new Int32Array(order.length);
  const timeRows = new Int32Array(order.length);
  for (let at = 0, base = 0; at < pieces.length; at++) {
    const { device } = pieces[at];
    const { length } = pieces[at].times;
    const place = places[at];
    for (let i = 0; i < length; i++) {
      const time = place ? place[i] : i;
      const row = next[time]++;
      order[row] = base + i;
      devices[row] = device;
      timeRows[row] = time;
    }
    base += length;
  }
  return { times: gatherSlots('i64', [all], timeRows), devices, order };
}

export const rowKeys = (form: Form, pieces: readonly Piece[]): RowKeys =>
  form === 'wide' ? { times: uniteTimes(pieces.map(({ times }) => times)) } : narrowKeys(pieces);

export const countRows = (form: Form, pieces: readonly Piece[]): number =>
  form === 'wide' ? rowKeys(form, pieces).times.length : pieces.reduce((sum, { times }) => sum + times.length, 0);
