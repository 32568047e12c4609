import { homedir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { schemeOf } from '../core/model/kinds';

/** On Windows a URL may name a share. One that names no path here stays as it is, and is refused when it is opened. */
function pathOfUrl(url: string): string {
  try {
    return fileURLToPath(url);
  } catch {
    return url;
  }
}

/** A location that means the same from any working folder. */
export function resolveLocation(location: string, workingFolder: string): string {
  if (schemeOf(location) === 'file') return pathOfUrl(location);
  if (schemeOf(location)) return location;
  return path.resolve(workingFolder, location.replace(/^~(?=$|[/\\])/, homedir));
}

/** The sources among a process's arguments: all after `--`, and before it whatever is not a switch or the app. */
export function locationsOf(argv: string[], workingFolder: string, appFolder: string): string[] {
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length;
  const resolve = (location: string): string => resolveLocation(location, workingFolder);
  const bare = argv.slice(1, end).filter((arg) => !arg.startsWith('-') && resolve(arg) !== appFolder);
  return [...bare, ...argv.slice(end + 1)].map(resolve);
}
