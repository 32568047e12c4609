// The times at which a device has rows. Finding them can mean a page of each of its series, and ticking one series
// among thousands changes them for one device only, so they are kept from one selection to the next.
import { concatTimes } from '../model/device-rows';
import { ByteCache } from '../model/byte-cache';
import type { DeviceBatch, SeriesStore } from '../model/series';
import type { Task } from '../model/task';
import { ALL_TIME, lowerBound } from '../model/time';
import type { TimeRange } from '../model/time';
import { laneOf } from './scan';
import type { SeriesView } from './scan';
import type { Lane } from './sweep';

/** Series this short are a page or two: reading all of one costs no more than reading its start. */
const SHORT_SERIES = 16_384;
const CACHE_BYTES = 32 << 20;

const caches = new WeakMap<SeriesStore, ByteCache<string, BigInt64Array>>();

async function* rememberedTimes(
  view: SeriesView,
  device: number,
  range: TimeRange,
  task: Task,
): AsyncGenerator<DeviceBatch> {
  const { index, info, series } = view.layout.devices[device];
  const cache = caches.get(view.store) ?? caches.set(view.store, new ByteCache(CACHE_BYTES)).get(view.store)!;
  const key = `${index} ${series.length === info.series.length ? 'all' : series.join()}`;
  let all = cache.get(key);
  if (!all) {
    const parts: BigInt64Array[] = [];
    for (const { open } of laneOf(view, device, { ranges: [ALL_TIME], wanted: [] }, task))
      for await (const { times } of open()) parts.push(times);
    all = concatTimes(parts).slice();
    cache.set(key, all, all.byteLength + key.length);
  }
  const times = all.subarray(lowerBound(all, range.from), lowerBound(all, range.to + 1n));
  if (times.length) yield { times, vectors: [] };
}

/** A lane without values for each selected device that may have rows in the range. */
export function timeLanes(view: SeriesView, range: TimeRange, interactive: boolean, task: Task): Lane[] {
  return view.layout.devices.flatMap(({ info, series, everyRow }, device) => {
    const lanes = laneOf(view, device, { ranges: [range], wanted: [], interactive }, task);
    const isKept = !everyRow && series.length > 1 && series.every((at) => info.series[at].count <= SHORT_SERIES);
    return isKept ? lanes.map((lane) => ({ ...lane, open: () => rememberedTimes(view, device, range, task) })) : lanes;
  });
}
