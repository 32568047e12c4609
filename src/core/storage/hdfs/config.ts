// The client settings in HADOOP_CONF_DIR.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { TidescopeError, toMessage } from '../../model/errors';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/hdfs';
import { fileError } from '../local';
import { expandSetting } from './variables';

/** Undefined for a setting that is absent, or was written without a value. */
export type Settings = (name: string) => string | undefined;

export const UMASK_SETTING = 'fs.permissions.umask-mode';
/** Hadoop still accepts this older name. */
const OLD_UMASK_SETTING = 'dfs.umaskmode';

const FILES = ['core-site.xml', 'hdfs-site.xml'];
/** Includes that are nested deeper than this are taken for a loop. */
const MAX_DEPTH = 20;

/** The first byte of a byte-order mark. */
const ENCODING_OF_FIRST_BYTE: Partial<Record<number, string>> = { 0xff: 'utf-16le', 0xfe: 'utf-16be' };

type Property = Partial<Record<string, string>>;

/** The `fallback` counts only if there is no file at `href`. */
interface Include {
  href: string;
  fallback?: Item[];
}

type Item = { property: Property } | Include;

async function readText(file: string): Promise<string> {
  const bytes = await readFile(file).catch((error: NodeJS.ErrnoException) =>
    error.code === 'ENOENT' ? Buffer.alloc(0) : Promise.reject(fileError('read', file, error)),
  );
  return new TextDecoder(ENCODING_OF_FIRST_BYTE[bytes[0]] ?? 'utf-8').decode(bytes);
}

const withoutPrefix = (tag: string): string => tag.replace(/^.*:/, '');

/** The properties and includes of a file, in order. */
async function parse(text: string): Promise<Item[]> {
  const parser = (await import('sax')).default.parser(true);
  /** The file's own items, and then those of each fallback that is open. */
  const lists: Item[][] = [[]];
  let content = '';
  let open: Property | undefined;
  parser.onerror = (error) => {
    const reason = error.message.split('\n')[0].replace(/\.$/, '').toLowerCase();
    throw new TidescopeError('corrupt', say.badXml({ reason, line: parser.line + 1 }));
  };
  parser.ontext = (piece) => {
    content += piece;
  };
  parser.oncdata = parser.ontext;
  parser.onopentag = ({ name, attributes }) => {
    const tag = withoutPrefix(name);
    const items = lists.at(-1)!;
    content = '';
    if (tag === 'property') {
      open = { ...attributes } as Property;
      items.push({ property: open });
    } else if (tag === 'include' && attributes.href) items.push({ href: attributes.href as string });
    else if (tag === 'fallback') {
      const include = items.at(-1);
      const fallback: Item[] = [];
      if (include && 'href' in include) include.fallback = fallback;
      lists.push(fallback);
    }
  };
  parser.onclosetag = (name) => {
    const tag = withoutPrefix(name);
    if (tag === 'property') open = undefined;
    else if (tag === 'fallback') lists.pop();
    else if (open && content) open[tag] = tag === 'value' ? content : content.trim();
  };
  parser.write(text).close();
  return lists[0];
}

/** A later value replaces an earlier one, unless that is final. A property without a value changes no value. */
function define(properties: Map<string, Property>, { name, value, final }: Property): void {
  if (!name) return;
  const key = name === OLD_UMASK_SETTING ? UMASK_SETTING : name;
  const earlier = properties.get(key);
  if (earlier?.final !== 'true') properties.set(key, { value: value ?? earlier?.value, final });
}

/** Hadoop looks for an included file in the folder of the settings. Failing that, we look beside the including file. */
function findIncluded(href: string, folder: string, from: string): string | undefined {
  const target = href.startsWith('file:') ? fileURLToPath(href) : href;
  return [folder, path.dirname(from)].map((base) => path.resolve(base, target)).find((file) => existsSync(file));
}

interface Loaded {
  properties: Map<string, Property>;
  /** The first include that could not be followed. */
  gap?: TidescopeError;
}

async function load(folder: string, file: string, loaded: Loaded, depth = 0): Promise<void> {
  const refusal = (reason: Message): TidescopeError => new TidescopeError('corrupt', say.badSettings({ file, reason }));
  async function apply(items: Item[]): Promise<void> {
    for (const item of items) {
      if ('property' in item) {
        define(loaded.properties, item.property);
        continue;
      }
      const included = findIncluded(item.href, folder, file);
      if (included) await load(folder, included, loaded, depth + 1);
      else if (item.fallback) await apply(item.fallback);
      else loaded.gap ??= refusal(say.includeMissing({ href: item.href }));
    }
  }
  if (depth > MAX_DEPTH) throw refusal(say.includesItself());
  const text = await readText(file);
  await apply(await parse(text).catch((error) => Promise.reject(refusal(toMessage(error)))));
}

export async function readSettings(): Promise<Settings> {
  const { HADOOP_CONF_DIR, HADOOP_HOME } = process.env;
  const folder = HADOOP_CONF_DIR || (HADOOP_HOME && path.join(HADOOP_HOME, 'etc', 'hadoop'));
  const loaded: Loaded = { properties: new Map() };
  if (folder) for (const name of FILES) await load(folder, path.join(folder, name), loaded);
  return (name) => {
    // Reading does no harm without the missing file, but a new file could get wider permissions than it should.
    if (name === UMASK_SETTING && loaded.gap) throw loaded.gap;
    return expandSetting(name, (key) => loaded.properties.get(key)?.value)?.trim();
  };
}
