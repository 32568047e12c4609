// Counts the values that are hidden because another file has one for the same series and time.
import type { Overwrites } from '../model/inspection';
import { throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import { compareTimes, maxTime, minTime, unite } from '../model/time';
import type { TimeRange } from '../model/time';
import type { OpenFile } from './dataset/open-file';
import type { TsFileStore } from './open';
import { chunksOf } from './scan/chunks';
import type { Chunk } from './scan/chunks';
import { touches, withoutNulls } from './scan/ranges';
import { Reading } from './scan/reading';
import { SeriesReader } from './scan/series-reader';

function groupByFile(chunks: readonly Chunk[]): Chunk[][] {
  const groups = new Map<OpenFile, Chunk[]>();
  for (const chunk of chunks) {
    if (!groups.has(chunk.part.file)) groups.set(chunk.part.file, []);
    groups.get(chunk.part.file)!.push(chunk);
  }
  return [...groups.values()];
}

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
    // Local reads never wait, so without this the grid's requests and a cancellation could not arrive.
    await new Promise(setImmediate);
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
    await new Promise(setImmediate);
    throwIfCancelled(task);
    task.progress({ unit: 'tasks', done, total: suspects.length });
    const chunks = chunksOf(column, session);
    const groups = groupByFile(chunks);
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
