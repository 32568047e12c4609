// Reads and writes workspace files. One may come from anybody, so only what a saved tab can hold is taken from it.
import { existsSync } from 'node:fs';
import { readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import * as v from 'valibot';
import type { OpenedWorkspace, Outcome, SavedTab, SavedWorkspace } from '../core/model/desktop';
import { messageOf, TidescopeError } from '../core/model/errors';
import { schemeOf } from '../core/model/kinds';
import { say } from '../core/model/messages/workspace';
import { optionalText } from '../core/model/schema';
import { storedSource } from '../core/model/version';
import { isWorkspaceFile, sourcesOfTab, withSources, WORKSPACE_EXTENSION } from '../core/model/workspace';
import { retryWhileInUse } from '../core/storage/windows';
import { redactSource, savedTabSchema } from './settings';
import { serversOf, withAbsolutePaths, withRelativePaths } from './workspace-paths';
import type { Home } from './workspace-paths';

const FORMAT = 'tidescope-workspace';
const VERSION = 1;
const MAX_MEGABYTES = 32;

const heading = v.object({ format: v.literal(FORMAT), version: v.number() });
const contents = v.object({
  version: v.literal(VERSION),
  tabs: v.pipe(v.array(savedTabSchema), v.nonEmpty()),
  activeTab: v.number(),
});
const connection = v.optional(v.object({ caFile: optionalText, keytab: optionalText }));

const homeOf = (file: string): Home => ({ folder: path.dirname(path.resolve(file)), path });

const knownPartsOf = (tab: SavedTab): SavedTab =>
  Object.fromEntries(Object.entries(tab).filter(([name]) => Object.hasOwn(savedTabSchema.entries, name))) as SavedTab;

/** Editors on Windows may save it as UTF-16. */
function decode(bytes: Buffer): string {
  const start = bytes.subarray(0, 2).toString('hex');
  const isBig = start === 'feff' || start === '007b';
  const isLittle = start === 'fffe' || start === '7b00';
  const encoding = (isBig && 'utf-16be') || (isLittle && 'utf-16le') || 'utf-8';
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

async function readJson(file: string): Promise<unknown> {
  const refuse = (error: unknown): never => {
    throw new TidescopeError('io', say.notRead({ file, reason: messageOf(error) }));
  };
  if (schemeOf(file)) throw new TidescopeError('usage', say.notLocal({ file }));
  if ((await stat(file).catch(refuse)).size > MAX_MEGABYTES * 1e6)
    throw new TidescopeError('limit', say.tooLarge({ file, megabytes: MAX_MEGABYTES }));
  const bytes = await readFile(file).catch(refuse);
  try {
    return JSON.parse(decode(bytes));
  } catch (error) {
    throw new TidescopeError('corrupt', say.notJson({ file, reason: messageOf(error) }));
  }
}

export async function readWorkspace(file: string): Promise<OpenedWorkspace> {
  const stored = await readJson(file);
  if (!v.is(heading, stored)) throw new TidescopeError('corrupt', say.otherFormat({ file }));
  const { version } = stored;
  if (version > VERSION) throw new TidescopeError('unsupported', say.newer({ file, version }));
  const [issue] = v.safeParse(contents, stored).issues ?? [];
  if (issue) throw new TidescopeError('corrupt', say.damaged({ file, place: v.getDotPath(issue) ?? 'tabs' }));
  const { tabs: given, activeTab } = stored as unknown as SavedWorkspace;
  if (!given.flatMap(sourcesOfTab).every((source) => v.is(connection, source.connection)))
    throw new TidescopeError('corrupt', say.damaged({ file, place: 'connection' }));
  const home = homeOf(file);
  const tabs = given.map((tab) =>
    withSources(knownPartsOf(tab), (source) => withAbsolutePaths(storedSource(source), home)),
  );
  // Even asking whether a file exists contacts its share, so only addresses are searched for passwords.
  const redacted = tabs.map((tab) => withSources(tab, (source) => redactSource(source, () => true)));
  const servers = redacted.map((tab) => sourcesOfTab(tab).flatMap((source) => serversOf(source, home)));
  return { tabs: redacted, activeTab, servers };
}

/** Returns the file's name. The extension is always ours, so that no choice of name can replace a source. */
export async function writeWorkspace(chosen: string, { tabs, activeTab }: SavedWorkspace): Promise<string> {
  const file = isWorkspaceFile(chosen) ? chosen : `${chosen}.${WORKSPACE_EXTENSION}`;
  // The system's dialog has asked about replacing only the name that was chosen.
  if (file !== chosen && existsSync(file)) throw new TidescopeError('exists', say.exists({ file }));
  const stored = tabs.map((tab) =>
    withSources(tab, (source) => withRelativePaths(redactSource(storedSource(source)), homeOf(file))),
  );
  const text = JSON.stringify({ format: FORMAT, version: VERSION, activeTab, tabs: stored }, null, 2);
  const draft = `${file}.${process.pid}.draft`;
  try {
    await writeFile(draft, `${text}\n`, { flush: true });
    await retryWhileInUse(() => rename(draft, file));
    return file;
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw new TidescopeError('io', say.notWritten({ file, reason: messageOf(error) }));
  }
}

export async function outcomeOf<Result>(work: Promise<Result>): Promise<Outcome<Result>> {
  try {
    return { result: await work };
  } catch (error) {
    if (error instanceof TidescopeError) return { problem: error.data };
    throw error;
  }
}
