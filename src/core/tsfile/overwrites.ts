// Counts the values that are hidden because another file has one for the same series and time.
import type { Overwrites } from '../model/inspection';
import { groupBy } from '../model/lists';
import type { Task } from '../model/task';
import { ALL_TIME, compareTimes, maxTime, minTime, unite } from '../model/time';
import type { TimeRange } from '../model/time';
import { pace } from '../storage/pace';
import type { TsFileStore } from './store';
import { chunksOf } from './scan/chunks';
import type { Chunk } from './scan/chunks';
import { touches, withoutNulls } from './scan/ranges';
import { Reading } from './scan/reading';
import { SeriesReader } from './scan/series-reader';
import { clustersOf } from './scan/stages';

/** The times that chunks of two or more files cover. */
function sharedRanges(groups: readonly Chunk[][]): TimeRange[] {
  const ranges = groups.flatMap((chunks) => unite(chunks.map(({ from, to }) => ({ from, to }))));
  const shared: TimeRange[] = [];
  let reach: bigint | undefined;
  for (const { from, to } of ranges.sort((a, b) => compareTimes(a.from, b.from))) {
    if (reach !== undefined && from <= reach) shared.push({ from, to: minTime(to, reach) });
    reach = maxTime(reach ?? to, to);
  }
  return unite(shared);
}

async function countValues(chunks: readonly Chunk[], ranges: TimeRange[], reading: Reading): Promise<number> {
  const reader = new SeriesReader(
    chunks.filter((chunk) => touches(ranges, chunk)),
    ranges,
    undefined,
    reading,
  );
  let count = 0;
  for (let points = await reader.next(); points; points = await reader.next()) {
    count += withoutNulls(points).times.length;
    await pace(reading.task);
  }
  return count;
}

/** Deleted values do not count. Only the times at which files overlap are read. */
export async function countOverwrites(
  { devices, opened, session, finder }: TsFileStore,
  task: Task,
): Promise<Overwrites> {
  const suspects = devices.flatMap((device) => {
    const columns = device.columns.filter(({ info }) => !info.exact);
    const clusters = columns.length > 0 ? [...clustersOf(finder.holdingsOf(device, ALL_TIME))] : [];
    const files = clusters.filter((cluster) => cluster.length > 1).flat();
    return files.length > 0 ? columns.map((column) => ({ device, column, files })) : [];
  });
  const found = { values: 0, series: 0, isDataDirectory: opened.every(({ database }) => database !== undefined) };
  for (const [done, { device, column, files }] of suspects.entries()) {
    await pace(task);
    task.progress({ unit: 'tasks', done, total: suspects.length });
    const [parts] = await finder.partsOf(device, [column], files, { keeps: true, task });
    const chunks = chunksOf(parts, [ALL_TIME]);
    const groups = [...groupBy(chunks, ({ part }) => part.file).values()];
    const ranges = sharedRanges(groups);
    if (ranges.length === 0) continue;
    const reading = new Reading(session, task, { width: groups.length });
    let hidden = -(await countValues(chunks, ranges, reading));
    for (const own of groups) hidden += await countValues(own, ranges, reading);
    found.values += hidden;
    if (hidden > 0) found.series++;
  }
  return found;
}
