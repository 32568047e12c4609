// The paths in a workspace file, which are relative to it so that a folder can be moved whole.
import type { PlatformPath } from 'node:path';
import { schemeOf } from '../core/model/kinds';
import type { SourceRef } from '../core/model/selection';

/** The folder of a workspace file, with the rules of its system. */
export interface Home {
  folder: string;
  path: PlatformPath;
}

const localFilesOf = ({ locations, connection }: SourceRef): string[] =>
  [...locations, connection?.caFile, connection?.keytab].filter((file) => file && !schemeOf(file)) as string[];

function withPaths(source: SourceRef, change: (file: string) => string): SourceRef {
  const changeLocal = (file: string): string => (schemeOf(file) ? file : change(file));
  const { caFile, keytab } = source.connection ?? {};
  const files = { ...(caFile && { caFile: changeLocal(caFile) }), ...(keytab && { keytab: changeLocal(keytab) }) };
  return {
    ...source,
    locations: source.locations.map(changeLocal),
    ...(source.connection && { connection: { ...source.connection, ...files } }),
  };
}

/** Uses forward slashes, which every system reads. A path on another drive stays absolute. */
export const withRelativePaths = (source: SourceRef, { folder, path }: Home): SourceRef =>
  withPaths(source, (file) => {
    const relative = path.relative(folder, file);
    if (path.isAbsolute(relative) || path.parse(file).root.toLowerCase() !== path.parse(folder).root.toLowerCase())
      return file;
    const levels = relative.split(path.sep);
    return (levels[0] === '..' ? levels : ['.', ...levels]).join('/');
  });

export const withAbsolutePaths = (source: SourceRef, { folder, path }: Home): SourceRef =>
  withPaths(source, (file) => path.resolve(folder, file));

/** Addresses, and on Windows the shares other than the workspace's own. The paths must be absolute. */
export function serversOf(source: SourceRef, { folder, path }: Home): string[] {
  const rootOf = (file: string): string => path.parse(file).root.toLowerCase();
  const shares = localFilesOf(source).filter((file) => file.startsWith('\\\\') && rootOf(file) !== rootOf(folder));
  return [...source.locations.filter(schemeOf), ...shares];
}
