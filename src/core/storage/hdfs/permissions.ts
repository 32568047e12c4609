// The permissions that a new file asks for.
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/hdfs';
import { PRIVATE_FILE_MODE } from '../storage';
import { UMASK_SETTING } from './config';
import type { Settings } from './config';

/** The NameNode uses `unmasked` in a folder that has a default ACL, which takes the place of the umask. */
export interface FileModes {
  masked: number;
  unmasked: number;
}

const DEFAULT_UMASK = '022';
const ORDINARY_FILE_MODE = 0o666;
const BITS = { r: 4, w: 2, x: 1 };

/**
 * The permissions that a umask lets through, or undefined if it cannot be read. The symbolic form names them itself.
 * Unlike chmod, Hadoop starts each clause from no permissions, so a minus grants none and the last clause wins.
 */
function allowedBy(umask: string): number | undefined {
  if (/^0*[0-7]{3}$/.test(umask)) return 0o777 & ~parseInt(umask, 8);
  const allowed = { u: 0, g: 0, o: 0 };
  for (const clause of umask.replace(/[,\s]+$/, '').split(/\s*,[,\s]*/)) {
    const match = /^([ugoa]*)([+=-]+)([rwx]*)$/.exec(clause);
    if (!match) return undefined;
    const [, who, operator, letters] = match;
    const bits = [...letters].reduce((sum, letter) => sum | BITS[letter as keyof typeof BITS], 0);
    for (const party of who.replaceAll('a', '') || 'ugo')
      allowed[party as keyof typeof allowed] = operator.endsWith('-') ? 0 : bits;
  }
  return (allowed.u << 6) | (allowed.g << 3) | allowed.o;
}

export function newFileModes(settings: Settings, isPrivate = false): FileModes {
  const umask = settings(UMASK_SETTING) ?? DEFAULT_UMASK;
  const allowed = allowedBy(umask);
  if (allowed === undefined) throw new TidescopeError('corrupt', say.badUmask({ name: UMASK_SETTING, value: umask }));
  if (isPrivate) return { masked: PRIVATE_FILE_MODE, unmasked: PRIVATE_FILE_MODE };
  return { masked: ORDINARY_FILE_MODE & allowed, unmasked: ORDINARY_FILE_MODE };
}
