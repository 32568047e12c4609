// Turns the paths, folders and globs that people give into files.
import path from 'node:path';
import { TidescopeError } from '../model/errors';
import { say } from '../model/messages/files';
import { general } from '../model/messages/general';
import { compareNames } from '../model/paths';
import { createNotice, throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import { childOf, isDesktopLitter, nameOf, parentOf } from './locations';
import { foldSpelling, isSameFile } from './spellings';
import type { Entry, Storage } from './storage';
import { IS_WINDOWS } from './windows';

/** Far deeper than any data directory. */
const MAX_DEPTH = 64;

export interface FoundFile extends Entry {
  /** Named itself or matched by a glob, as opposed to found inside a folder. */
  named: boolean;
}

const isGlob = (text: string): boolean => /[*?[{]/.test(text);

/** A folder's entries and those of the folders below. A folder that links lead to twice is walked once. */
async function walk(
  storage: Storage,
  folder: string,
  task: Task,
  seen = new Set<string>(),
  depth = 0,
): Promise<Entry[]> {
  throwIfCancelled(task);
  if (depth > MAX_DEPTH) throw new TidescopeError('limit', say.tooDeep({ folder, limit: MAX_DEPTH }));
  const identity = await storage.canonical(folder);
  if (seen.has(identity)) return [];
  seen.add(identity);
  const found: Entry[][] = [];
  for (const entry of await storage.list(folder, task.signal)) {
    // Hidden entries are skipped: they are drafts of exports and checksums.
    // Hadoop and Spark keep the unfinished and repeated output of tasks in _temporary.
    if (entry.name.startsWith('.') || entry.name === '_temporary' || isDesktopLitter(entry.name)) continue;
    found.push([entry]);
    if (!entry.isFolder) continue;
    try {
      found.push(await walk(storage, entry.location, task, seen, depth + 1));
    } catch (error) {
      if (!(error instanceof TidescopeError) || error.code !== 'permission') throw error;
      task.notify(createNotice(entry.name === 'lost+found' ? 'info' : 'loss', 'damaged', error.data));
    }
  }
  return found.flat();
}

/** On Windows, case does not count. A Mac may store an accent as a character of its own, which is not how it is typed. */
async function nameMatcher(pattern: string, storage: Storage): Promise<(name: string) => boolean> {
  const { default: picomatch } = await import('picomatch');
  const onWindows = IS_WINDOWS && !storage.remote;
  const options = { nonegate: true, noextglob: true, posix: true, windows: onWindows, nocase: onWindows };
  const matches = picomatch(pattern.normalize(), options);
  return (name) => matches(name.normalize()) && !isDesktopLitter(name);
}

async function expand(storage: Storage, location: string, task: Task): Promise<Entry[]> {
  const literal = await storage.stat(location, task.signal);
  if (literal) return [literal];
  if (!isGlob(location) || parentOf(location) === location) return [];
  const name = nameOf(location);
  const matches = await nameMatcher(name, storage);
  const found: Entry[][] = [];
  for (const folder of await expand(storage, parentOf(location), task)) {
    if (!folder.isFolder) continue;
    if (name === '**')
      found.push(
        [folder],
        (await walk(storage, folder.location, task)).filter((entry) => entry.isFolder),
      );
    else if (!isGlob(name)) found.push(await expand(storage, childOf(folder.location, name), task));
    else found.push((await storage.list(folder.location, task.signal)).filter((entry) => matches(entry.name)));
  }
  return found.flat();
}

/** Every file that the locations name or hold, once, ordered by location. A location that names nothing is an error. */
export async function findFiles(storage: Storage, locations: readonly string[], task: Task): Promise<FoundFile[]> {
  const files = new Map<string, FoundFile>();
  const firstSpellings = new Map<string, string>();
  const localKeyOf = (location: string): string => {
    const whole = path.resolve(location);
    const first = firstSpellings.get(foldSpelling(whole));
    if (first === undefined) firstSpellings.set(foldSpelling(whole), whole);
    return first !== undefined && isSameFile(first, whole) ? first : whole;
  };
  const add = (entry: Entry, named: boolean): void => {
    const key = storage.remote ? entry.location : localKeyOf(entry.location);
    if (!entry.isFolder && !files.get(key)?.named) files.set(key, { ...entry, named });
  };
  const seen = new Set<string>();
  for (const location of locations) {
    const entries = await expand(storage, location, task);
    if (entries.length === 0) {
      const reason = isGlob(location) ? say.nothingMatches() : general.noSuchFile();
      throw new TidescopeError('not-found', general.cannotOpen({ location, reason }));
    }
    for (const entry of entries) {
      add(entry, true);
      if (entry.isFolder) for (const inner of await walk(storage, entry.location, task, seen)) add(inner, false);
    }
  }
  return [...files.values()].sort((a, b) => compareNames(a.location, b.location));
}
