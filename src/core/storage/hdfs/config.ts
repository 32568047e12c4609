// The client settings in HADOOP_CONF_DIR.
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { TidescopeError, toMessage } from '../../model/errors';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/hdfs';
import { fileError } from '../local';

/** Undefined for a setting that is absent or empty. */
export type Settings = (name: string) => string | undefined;

const FILES = ['core-site.xml', 'hdfs-site.xml'];
/** Of includes, and of variables within variables. Hadoop allows as many substitutions. */
const MAX_DEPTH = 20;

/** The first byte of a byte-order mark. */
const ENCODING_OF_FIRST_BYTE: Partial<Record<number, string>> = { 0xff: 'utf-16le', 0xfe: 'utf-16be' };

type Property = Partial<Record<string, string>>;

async function readText(file: string): Promise<string> {
  const bytes = await readFile(file).catch((error: NodeJS.ErrnoException) =>
    error.code === 'ENOENT' ? Buffer.alloc(0) : Promise.reject(fileError('read', file, error)),
  );
  return new TextDecoder(ENCODING_OF_FIRST_BYTE[bytes[0]] ?? 'utf-8').decode(bytes);
}

/** In order. An include is a property with only `href`. */
async function parse(text: string): Promise<Property[]> {
  const parser = (await import('sax')).default.parser(true);
  const found: Property[] = [];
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
    content = '';
    if (name === 'property') {
      open = { ...attributes } as Property;
      found.push(open);
    } else if (/(^|:)include$/.test(name)) found.push({ href: attributes.href as string });
  };
  parser.onclosetag = (name) => {
    if (name === 'property') open = undefined;
    else if (open) open[name] = content.trim();
  };
  parser.write(text).close();
  return found;
}

async function load(file: string, properties: Map<string, Property>, depth = 0): Promise<void> {
  const refusal = (reason: Message): TidescopeError => new TidescopeError('corrupt', say.badSettings({ file, reason }));
  if (depth > MAX_DEPTH) throw refusal(say.includesItself());
  const text = await readText(file);
  for (const property of await parse(text).catch((error) => Promise.reject(refusal(toMessage(error))))) {
    const { name, href } = property;
    if (name && properties.get(name)?.final !== 'true') properties.set(name, property);
    if (!href) continue;
    const included = href.startsWith('file:') ? fileURLToPath(href) : path.resolve(path.dirname(file), href);
    await load(included, properties, depth + 1);
  }
}

export async function readSettings(): Promise<Settings> {
  const { HADOOP_CONF_DIR, HADOOP_HOME } = process.env;
  const folder = HADOOP_CONF_DIR || (HADOOP_HOME && path.join(HADOOP_HOME, 'etc', 'hadoop'));
  const properties = new Map<string, Property>();
  if (folder) for (const name of FILES) await load(path.join(folder, name), properties);
  const variable = (name: string): string | undefined => {
    const [, key, fallback] = /^env\.(\w+)(?::?-(.*))?$/.exec(name) ?? [];
    return key ? process.env[key] || fallback : properties.get(name)?.value;
  };
  return (name) => {
    let value = properties.get(name)?.value;
    for (let depth = 0; depth < MAX_DEPTH; depth++)
      value = value?.replace(/\$\{([^${}]+)\}/, (whole, inner: string) => variable(inner) ?? whole);
    return value || undefined;
  };
}
