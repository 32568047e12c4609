// The choice to export all the databases of a server, or to restore all those of its backup.
import { parseAddress, splitQuery } from '../../core/model/address';
import { FOLDER_FORMAT } from '../../core/model/catalog';
import type { TargetFormat, TargetRef } from '../../core/model/export';
import { BACKED_UP_SERVERS, formatAt, isServer, kindNamed, serverAt } from '../../core/model/kinds';
import type { SourceInfo } from '../../core/model/protocol';
import type { SourceRef } from '../../core/model/selection';
import { useRequest } from '../engine/use-request';
import { targetOf, withoutExtension } from './target';

/** Whether the source is a server that can be copied, and its address names no database. */
export const isWholeServer = ({ locations: [location] }: SourceRef): boolean =>
  serverAt(location)?.backupFile !== undefined && /^\/*$/.test(splitQuery(parseAddress(location)!.path).path);

/** The formats to which all of the source can be copied. There are none unless it is a whole server or a backup. */
export function useFormatsForAll(ref: SourceRef, { kind }: SourceInfo): TargetFormat[] {
  const [location, ...others] = ref.locations;
  const mayBeBackup = kind === FOLDER_FORMAT && others.length === 0 && !formatAt(location);
  const { reply } = useRequest('listFolder', mayBeBackup ? { location, connection: ref.connection } : undefined);
  if (isWholeServer(ref)) return [FOLDER_FORMAT, kind as TargetFormat];
  const server = BACKED_UP_SERVERS.find(({ backupFile }) => reply?.some(({ name }) => name === backupFile));
  return server ? [server.kind as TargetFormat] : [];
}

/** A backup is a folder, and such a copy has none of the options that reshape data. */
export function targetForAll(format: TargetFormat, { location, connection }: TargetRef): TargetRef {
  const place = isServer(kindNamed(format)) ? location.trim() : withoutExtension(location.trim());
  return { location: place, connection, allDatabases: true, dryRun: targetOf(format, { location }).dryRun };
}
