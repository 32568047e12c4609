// The rules that Windows has for files, and other systems do not.
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Message } from '../model/message';
import { say } from '../model/messages/files';

export const IS_WINDOWS = path.sep === '\\';

/** Windows cannot replace a file that is open, nor rename its folder. So a file is closed once it is left alone this long. */
export const IDLE_FILE_MS = 1000;

/** The waits between attempts. Together they outlast `IDLE_FILE_MS`, and a virus scanner's look at a new file. */
const RETRY_WAITS_MS = [20, 50, 130, 300, 500, 1000, 1000];

const FORBIDDEN_CHARACTER = /[<>:"|?*]/;
const DEVICE_NAME = /^(?:con|prn|aux|nul|(?:com|lpt)[1-9¹²³])(?= *(?:\.|$))/i;

/** What Windows keeps at the top of a drive. The recycle bin holds deleted files, and the rest cannot be looked at. */
const SYSTEM_ENTRY =
  /^(?:\$recycle\.bin|system volume information|(?:pagefile|hiberfil|swapfile)\.sys|dumpstack\.log\.tmp)$/i;

/** This holds on any system, since a removable drive may have been in a Windows machine. */
export const isSystemEntry = (name: string): boolean => SYSTEM_ENTRY.test(name);

/** Why Windows would refuse a new file at this absolute path, or store it where other programs cannot reach it. */
export function findNameProblem(location: string): Message | undefined {
  if (!IS_WINDOWS) return undefined;
  for (const name of location.slice(path.parse(location).root.length).split(path.sep)) {
    const [character] = FORBIDDEN_CHARACTER.exec(name) ?? [];
    if (character) return say.forbiddenCharacter({ character });
    const [device] = DEVICE_NAME.exec(name) ?? [];
    if (device) return say.deviceName({ name: device });
    if (/[. ]$/.test(name)) return say.forbiddenEnding();
  }
  return undefined;
}

/** Whether a rename may have failed because a file is open. Windows reports that as it does a lack of permission. */
export const mayBeInUse = (error: unknown): boolean =>
  IS_WINDOWS && ['EPERM', 'EACCES', 'EBUSY'].includes((error as NodeJS.ErrnoException).code ?? '');

/** Tries a rename again for a few seconds while a file may be open. */
export async function retryWhileInUse(rename: () => Promise<void>): Promise<void> {
  for (const waitMs of RETRY_WAITS_MS) {
    try {
      return await rename();
    } catch (error) {
      if (!mayBeInUse(error)) throw error;
      await sleep(waitMs);
    }
  }
  return rename();
}

/** The same for a caller that cannot wait for a promise, as when the app quits. It blocks the thread between attempts. */
export function retryWhileInUseSync(rename: () => void): void {
  for (const waitMs of RETRY_WAITS_MS) {
    try {
      return rename();
    } catch (error) {
      if (!mayBeInUse(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs);
    }
  }
  return rename();
}
