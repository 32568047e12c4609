// Counts the values that are hidden because another file has one for the same series and time.
import type { Overwrites } from '../model/inspection';
import type { Task } from '../model/task';
import { compareTimes, maxTime, minTime, unite } from '../model/time';
import type { TimeRange } from '../model/time';
import { pace } from '../storage/pace';
import { groupBy } from './dataset/catalog';
import type { TsFileStore } from './open';
import { chunksOf } from './scan/chunks';
import type { Chunk } from './scan/chunks';
import { touches, withoutNulls } from './scan/ranges';
import { Reading } from './scan/reading';
import { SeriesReader } from './scan/series-reader';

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
export async function countOverwrites({ devices, opened, session }: TsFileStore, task: Task): Promise<Overwrites> {
  const suspects = devices.flatMap(({ columns }) =>
    columns.filter(({ info, parts }) => parts.length > 1 && !info.exact),
  );
  const found = { values: 0, series: 0, isDataDirectory: opened.every(({ database }) => database !== undefined) };
  for (const [done, column] of suspects.entries()) {
    await pace(task);
    task.progress({ unit: 'tasks', done, total: suspects.length });
    const chunks = chunksOf(column, session);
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
