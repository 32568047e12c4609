// Publishes the files of a Spark job. Every attempt of a task writes its own file in a hidden folder beside the target;
// Spark names one attempt of each task, and only those files are moved into place. This runs on the cluster's driver.
import { TidescopeError } from '../model/errors';
import { MAX_PARTS } from '../model/export';
import type { TargetRef } from '../model/export';
import { flatKindOf, folderFormat } from '../model/kinds';
import { say } from '../model/messages/spark';
import type { Task } from '../model/task';
import { resolveAliases } from '../storage/aliases';
import { Draft, hiddenSibling, partName } from '../storage/draft';
import { childOf, nameOf, parentOf } from '../storage/locations';
import { withStorage } from '../storage/open-storage';
import type { Storage } from '../storage/storage';
import type { SparkTask } from './contract';
import { filesAtRisk } from './guard';

const STAGING_SUFFIX = 'spark';
/** A file of this name lies in the hidden folder for as long as the job runs. */
const OPEN_MARK = '_OPEN';

const [PART_EXTENSION] = folderFormat.extensions;
const PART_NAME = new RegExp(`^part-(\\d+)\\.${PART_EXTENSION}$`);

/** Undefined when the parts join a folder that exists. Fails if the target cannot be written. */
async function draftOf(storage: Storage, target: TargetRef, job: SparkTask, task: Task): Promise<Draft | undefined> {
  const existing = await storage.stat(target.location, task.signal);
  if (job.mode === 'append' && existing?.isFolder) return undefined;
  const source = { locations: job.sources ?? [], connection: job.sourceConnection ?? target.connection };
  const files = await filesAtRisk([source], target, task);
  const sources = await resolveAliases(files, storage, target.location, source.connection);
  return Draft.begin(storage, target.location, {
    force: job.mode === 'overwrite',
    sources,
    partExtension: PART_EXTENSION,
  });
}

/** Makes the hidden folder, and returns it. */
export function beginWrite(target: TargetRef, job: SparkTask, task: Task): Promise<string> {
  if (flatKindOf(target.location)) throw new TidescopeError('usage', say.notTsFiles({ name: nameOf(target.location) }));
  return withStorage(target, async (storage) => {
    await draftOf(storage, target, job, task);
    const staging = hiddenSibling(await storage.canonical(target.location), STAGING_SUFFIX);
    // The parts are as private on their way as in the folder that they will join or replace.
    if (await storage.stat(target.location, task.signal)) {
      await storage.createPrivateFolder(staging);
      await storage.copyPermissions(target.location, staging);
    }
    await (await storage.create(childOf(staging, OPEN_MARK), task.signal)).close();
    return staging;
  });
}

/**
 * Runs one attempt of a task, on a worker. If the job has ended meanwhile, it removes the hidden folder that its write
 * made again.
 */
export function whileOpen<Result>(target: TargetRef, job: SparkTask, write: () => Promise<Result>): Promise<Result> {
  const { staging } = job;
  if (!staging) return write();
  return withStorage(target, async (storage) => {
    const isOpen = async (): Promise<boolean> => (await storage.stat(childOf(staging, OPEN_MARK))) !== undefined;
    if (!(await isOpen())) throw new TidescopeError('io', say.workerCannotSee({ folder: parentOf(staging) }));
    try {
      return await write();
    } finally {
      if (!(await isOpen())) await abortWrite(target, job);
    }
  });
}

/** Moves the parts into a folder. If one fails, those already moved are removed. */
async function moveParts(storage: Storage, parts: string[], folder: string, first: number): Promise<void> {
  const moved: string[] = [];
  try {
    for (const part of parts) {
      if (!(await storage.stat(part))) throw new TidescopeError('io', say.driverCannotSee({ part }));
      const place = childOf(folder, partName(first + moved.length, PART_EXTENSION));
      await storage.rename(part, place, false);
      moved.push(place);
    }
  } catch (error) {
    for (const place of moved) await storage.remove(place);
    throw error;
  }
}

/** Appended parts get later names than the folder has, so that their values win. */
async function append(storage: Storage, parts: string[], folder: string): Promise<void> {
  const numbers = (await storage.list(folder)).map(({ name }) => Number(PART_NAME.exec(name)?.[1] ?? -1));
  await moveParts(storage, parts, folder, numbers.reduce((a, b) => Math.max(a, b), -1) + 1);
}

/**
 * The parts to publish. A Python data source cannot tell Spark how many tasks are to write, so if another number of
 * files is asked for, the tasks' files are converted once more, inside the hidden folder.
 */
export async function regroupParts(
  target: TargetRef,
  { staging, parts = [] }: SparkTask,
  convert: (source: string, folder: string) => Promise<unknown>,
): Promise<string[]> {
  const { partitions = parts.length } = target;
  if (partitions === parts.length || partitions > MAX_PARTS || parts.length === 0) return parts;
  const [gathered, regrouped] = [childOf(staging!, 'gathered'), childOf(staging!, 'regrouped')];
  return withStorage(target, async (storage) => {
    await storage.createPrivateFolder(gathered);
    // Under their final names, the same part wins a repeated time as would in the published folder.
    await moveParts(storage, parts, gathered, 0);
    await convert(gathered, `${regrouped}/`);
    const names = (await storage.list(regrouped)).map(({ name }) => name).filter((name) => PART_NAME.test(name));
    return names.sort().map((name) => childOf(regrouped, name));
  });
}

export async function commitWrite(target: TargetRef, job: SparkTask, task: Task): Promise<void> {
  await withStorage(target, async (storage) => {
    const draft = await draftOf(storage, target, job, task);
    if (!draft) return append(storage, job.parts!, target.location);
    try {
      await draft.prepareFolder();
      // Hadoop's mark of a finished job.
      await (await storage.create(childOf(draft.location, '_SUCCESS'))).close();
      await moveParts(storage, job.parts!, draft.location, 0);
      await draft.publish();
    } catch (error) {
      await draft.abort();
      throw error;
    }
  });
  await abortWrite(target, job);
}

export function abortWrite(target: TargetRef, { staging }: SparkTask): Promise<void> {
  if (!staging || !new RegExp(`^\\..*\\.${STAGING_SUFFIX}$`, 's').test(nameOf(staging)))
    throw new TidescopeError('usage', say.notStaging({ folder: String(staging) }));
  return withStorage(target, (storage) => storage.remove(staging));
}
