import path from 'node:path';

/** `hdfs` for hdfs://host/a; undefined for a local path. */
export const schemeOf = (location: string): string | undefined =>
  /^(?:jdbc:)?([a-z][a-z0-9+]+):\/\//i.exec(location)?.[1].toLowerCase();

export function childOf(folder: string, name: string): string {
  return schemeOf(folder) ? `${folder.replace(/\/+$/, '')}/${name}` : path.join(folder, name);
}

export function parentOf(location: string): string {
  if (!schemeOf(location)) return path.dirname(location);
  const [, root, rest] = /^([^/]*\/\/[^/]*)(.*)$/s.exec(location)!;
  return root + path.posix.dirname(rest || '/');
}

export const nameOf = (location: string): string => (schemeOf(location) ? path.posix : path).basename(location);

/** In lower case, without the dot; empty when there is none. */
export const extensionOf = (location: string): string => path.extname(nameOf(location)).slice(1).toLowerCase();

/** The path of an address, taken literally, as Hadoop does: a percent sign escapes nothing. */
export const pathOf = (location: string): string => path.posix.resolve('/', location.replace(/^[^/]*\/\/[^/]*/, ''));
