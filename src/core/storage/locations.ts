import path from 'node:path';
import { schemeOf } from '../model/kinds';
import { stemOfName } from '../model/paths';
import { IS_WINDOWS } from './windows';

/** For use where the working folder may be another: on a cluster, or later in a program that changes it. */
export const absoluteLocation = (location: string): string => (schemeOf(location) ? location : path.resolve(location));

export function childOf(folder: string, name: string): string {
  if (schemeOf(folder)) return `${folder.replace(/\/+$/, '')}/${name}`;
  // A drive alone, as in C:*.csv, means its working folder. `join` would make it the top of the drive.
  return IS_WINDOWS && /^[a-z]:$/i.test(folder) ? folder + name : path.join(folder, name);
}

export function parentOf(location: string): string {
  if (!schemeOf(location)) return path.dirname(location);
  const [, root, rest] = /^([^/]*\/\/[^/]*)(.*)$/s.exec(location)!;
  return root + path.posix.dirname(rest || '/');
}

export const nameOf = (location: string): string => (schemeOf(location) ? path.posix : path).basename(location);

/** In lower case, without the dot; empty when there is none. */
export const extensionOf = (location: string): string => path.extname(nameOf(location)).slice(1).toLowerCase();

/** Whether a target's name asks for a folder: it ends in a slash, or has no extension with a letter in it. */
export const looksLikeFolder = (location: string): boolean =>
  !/[a-z]/.test(extensionOf(location)) || /[/\\]$/.test(location);

/** What Finder and Explorer leave in a folder, and the mark that Office puts beside a workbook that is open. */
export const isDesktopLitter = (name: string): boolean =>
  /^(?:\.DS_Store|\._.*|Thumbs\.db|desktop\.ini|~\$.*\.xls\w?)$/is.test(name);

/** The path of an address, taken literally, as Hadoop does: a percent sign escapes nothing. */
export const pathOf = (location: string): string => path.posix.resolve('/', location.replace(/^[^/]*\/\/[^/]*/, ''));

export const stemOf = (location: string): string => stemOfName(nameOf(location));
