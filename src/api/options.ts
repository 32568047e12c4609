// Reads the library's options, which are the command line's in camel case.
import { inspect } from 'node:util';
import type { Command, Option, Settings } from '../commands/option';
import { groupsOf } from '../commands/options';
import { checkValue, completeSettings, defaultSettings } from '../commands/settings';
import { LibraryError } from './errors';
import type { OpenOptions } from './types';

/** Of the commands, `convert` alone writes CSV here. */
const isOffered = (flag: string, command: Command): boolean =>
  flag !== 'spark-step' && (flag !== 'dialect' || command === 'convert');

const camelCase = (flag: string): string => flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

export const libraryOptionsOf = (command: Command): Map<string, Option> =>
  new Map(
    groupsOf(command)
      .flatMap(({ prints, options }) => (prints ? [] : Object.entries(options)))
      .filter(([flag]) => isOffered(flag, command))
      .map(([flag, option]) => [camelCase(flag), option]),
  );

const wrongValue = (name: string, wanted: string, value: unknown): LibraryError =>
  new LibraryError('usage', `The option ${name} takes ${wanted}, not ${inspect(value, { depth: 0 })}.`);

function timeText(name: string, value: unknown): string {
  if (typeof value === 'string' || typeof value === 'bigint' || Number.isSafeInteger(value)) return String(value);
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  throw wrongValue(name, 'text, a Date, a bigint or a whole number below 2^53', value);
}

function valueText(name: string, option: Option, value: unknown): string {
  if (name === 'from' || name === 'to') return checkValue(name, option, timeText(name, value));
  if (typeof value !== 'string' && typeof value !== 'number') throw wrongValue(name, 'text or a number', value);
  return checkValue(`The option ${name}`, option, String(value));
}

function applyOption(settings: Settings, name: string, option: Option, value: unknown): void {
  if (option.value === undefined) {
    if (typeof value !== 'boolean') throw wrongValue(name, 'true or false', value);
    if (value) option.apply(settings, '');
  } else if (Array.isArray(value) && (option.repeats || option.applyItems)) {
    // An empty list of series would select all of them.
    if (value.length === 0) throw wrongValue(name, 'at least one item', value);
    const items = value.map((item) => valueText(name, option, item));
    if (option.applyItems) option.applyItems(settings, items);
    else for (const item of items) option.apply(settings, item);
  } else option.apply(settings, valueText(name, option, value));
}

/** The options of a call: those that it gives, and of the others those that its source was opened with. */
export function mergeOptions<Options extends OpenOptions>(inherited: OpenOptions, given: Options | undefined): Options {
  if (given !== undefined && (typeof given !== 'object' || given === null || Array.isArray(given)))
    throw new LibraryError('usage', `The options must be an object, not ${inspect(given, { depth: 0 })}.`);
  const own = Object.entries(given ?? {}).filter(([, value]) => value !== undefined);
  const options = { ...inherited, ...Object.fromEntries(own) } as Options;
  const { signal, onProgress, onNotice } = options;
  if (signal !== undefined && !(signal instanceof AbortSignal)) throw wrongValue('signal', 'an AbortSignal', signal);
  for (const [name, listener] of Object.entries({ onProgress, onNotice }))
    if (listener !== undefined && typeof listener !== 'function') throw wrongValue(name, 'a function', listener);
  return options;
}

export function readSettings(command: Command, { signal, onProgress, onNotice, ...options }: OpenOptions): Settings {
  const known = libraryOptionsOf(command);
  const settings = defaultSettings();
  for (const [name, value] of Object.entries(options)) {
    const option = known.get(name);
    if (!option) {
      const meant = [...known.keys()].find((other) => other.toLowerCase() === camelCase(name).toLowerCase());
      throw new LibraryError('usage', `This call has no option ${name}${meant ? `; it is spelled ${meant}` : ''}.`);
    }
    applyOption(settings, name, option, value);
  }
  completeSettings(settings);
  return settings;
}

/** A wrong location is not repeated, since it may be a URL with a password. */
export function readLocations(given: unknown, role: 'source' | 'target'): string[] {
  const locations: unknown[] = Array.isArray(given) && role === 'source' ? given : [given];
  if (locations.length > 0 && locations.every((one): one is string => typeof one === 'string' && one !== ''))
    return locations;
  throw new LibraryError('usage', `The ${role} must be a path or an address, as text.`);
}
