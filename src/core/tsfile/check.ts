// Decodes everything that the files store, deleted and overwritten points too.
import type { CheckReport } from '../model/inspection';
import { general } from '../model/messages/general';
import { say } from '../model/messages/tsfile-damage';
import { createNotice } from '../model/task';
import type { Task } from '../model/task';
import { pace } from '../storage/pace';
import { asDamage, Damage } from './damage';
import { shownName } from './dataset/catalog';
import type { StoredDevice } from './dataset/inventory';
import type { OpenFile } from './dataset/open-file';
import { findTimeColumn, NO_DELETIONS } from './dataset/parts';
import type { Part } from './dataset/parts';
import { treePath } from './device-id';
import type { TsFileStore } from './store';
import { ChunkReader } from './scan/chunk-reader';
import { chunksOfPart } from './scan/chunks';
import type { Chunk } from './scan/chunks';
import type { Page } from './scan/directory';
import { Reading } from './scan/reading';
import { Extent } from './structure/contents';
import type { DeviceEntry } from './structure/contents';

/** Whether the index says of a chunk what its pages say. Counts were compared as the pages were listed. */
function agreesWithPages({ entry }: Chunk, pages: Page[]): boolean {
  const extent = new Extent();
  for (const { count, from, to } of pages) extent.add(count, from, to);
  if (!extent.rising || extent.from !== entry.from || extent.to !== entry.to) return false;
  const { values } = entry;
  if (!values || !Number.isFinite(Number(values.sum))) return true;
  const all = pages.map((page) => page.values!);
  const bounds =
    values.min === undefined ||
    (all.every(({ min, max }) => min! >= values.min! && max! <= values.max!) &&
      all.some(({ min }) => min === values.min) &&
      all.some(({ max }) => max === values.max));
  return bounds && all[0].first === values.first && all.at(-1)!.last === values.last;
}

/** One check of some files. */
interface Check {
  store: TsFileStore;
  report: CheckReport;
  /** Reports that this many more bytes have been read, and now and then lets other requests run. */
  advance(bytes: number): Promise<void>;
  /** A part of the device at a place in its file, with the names that are shown. */
  shownPart(part: Part, place: number): Part | undefined;
}

async function checkChunk(chunk: Chunk, reading: Reading, { report, advance }: Check): Promise<void> {
  const damagedBefore = report.damagedPages;
  report.chunks++;
  try {
    const reader = await ChunkReader.open(chunk, reading);
    for (let index = 0; ; index++) {
      const page = await reader.page(index);
      if (!page) break;
      await advance(page.end - page.offset);
      report.pages++;
      if (!(await reader.points(page, true))) report.damagedPages++;
      else if (chunk.part.entry.role !== 'time') report.points += page.count;
    }
    if (report.damagedPages > damagedBefore || agreesWithPages(chunk, reader.directory.pages)) return;
    const { data } = new Damage(say.disagreesWithIndex()).at(say.chunk(), chunk.entry.offset);
    const { location } = chunk.part.file;
    reading.task.notify(createNotice('loss', 'damaged', general.aboutFile({ location, remark: data })));
  } catch (error) {
    report.damagedPages++;
    reading.reportLoss(chunk, asDamage(error), 'chunk', chunk.entry.offset, chunk);
  }
}

function partsOf(file: OpenFile, { segments, listSeries }: DeviceEntry): Part[] {
  const series = listSeries();
  const device = treePath(segments);
  const timeColumn = findTimeColumn(series);
  return series.map((entry) => {
    const time = entry.role === 'value' ? timeColumn : undefined;
    return { file, device, name: entry.name, entry, time, deletions: NO_DELETIONS };
  });
}

/** Whether the file is sound. */
async function checkFile(check: Check, file: OpenFile, task: Task): Promise<boolean> {
  const { session } = check.store;
  let sound = true;
  const notify: Task['notify'] = (notice) => {
    if (notice.level === 'loss') sound = false;
    task.notify(notice);
  };
  for (const notice of file.notices) if (notice.level === 'loss') notify(notice);
  if (file.sealed && file.problem && !file.incomplete)
    notify(createNotice('loss', 'damaged', say.othersCannotOpen({ location: file.location, problem: file.problem })));
  for (const device of await check.store.devicesOf(file)) {
    const chunks = partsOf(file, device).flatMap((part) => chunksOfPart(part));
    const shownPart = (part: Part): Part | undefined => check.shownPart(part, device.place);
    const reading = new Reading(session, { ...task, notify }, { thorough: true, width: 1, shownPart });
    reading.plan(chunks);
    for (const chunk of chunks.sort((a, b) => a.entry.offset - b.entry.offset)) await checkChunk(chunk, reading, check);
  }
  return sound;
}

function trackBytes(files: readonly OpenFile[], task: Task): Check['advance'] {
  const total = files.reduce((sum, { dataEnd }) => sum + dataEnd, 0);
  let done = 0;
  return async (bytes) => {
    done = Math.min(total, done + bytes);
    task.progress({ unit: 'bytes', done, total });
    await pace(task);
  };
}

/** The catalog is gone through only once there is damage to name. */
function findShownParts({ devices }: TsFileStore): Check['shownPart'] {
  const search = (file: OpenFile, place: number): { path: string; stored: StoredDevice } | undefined => {
    for (const { info, stored: all } of devices)
      for (const stored of all)
        if (stored.serials.some((serial, at) => serial === file.serial && stored.places[at] === place))
          return { path: info.path, stored };
    return undefined;
  };
  let last: { file: OpenFile; place: number; found: ReturnType<typeof search> } | undefined;
  return (part, place) => {
    const { file, entry } = part;
    if (last?.file !== file || last.place !== place) last = { file, place, found: search(file, place) };
    return last.found && { ...part, device: last.found.path, name: shownName(last.found.stored, entry.name) };
  };
}

export async function checkFiles(store: TsFileStore, task: Task): Promise<CheckReport> {
  const { files, opened } = store;
  const report = {
    files: files.length,
    chunks: 0,
    pages: 0,
    points: 0,
    damagedFiles: files.length - opened.length,
    damagedPages: 0,
  };
  const check = { store, report, advance: trackBytes(opened, task), shownPart: findShownParts(store) };
  for (const file of opened) if (!(await checkFile(check, file, task))) report.damagedFiles++;
  return report;
}
