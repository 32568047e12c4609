// The layout of a backup, and a backup as the original of a copy.
import * as v from 'valibot';
import type { Origin } from '../../../export/input';
import { SERVERS } from '../../../model/catalog';
import { TidescopeError, toMessage } from '../../../model/errors';
import type { Message } from '../../../model/message';
import { copyMessages } from '../../../model/messages/copy';
import { assertValid, wholeNumber } from '../../../model/schema';
import type { Selection } from '../../../model/selection';
import type { Task } from '../../../model/task';
import { childOf } from '../../../storage/locations';
import { withStorage } from '../../../storage/open-storage';
import type { Storage } from '../../../storage/storage';
import { definitionEntries } from './definition';
import type { Definition, Original } from './definition';

export const SCHEMA_FILE = SERVERS.iotdb.backupFile;
const FORMAT = 'tidescope-iotdb-backup';
const VERSION = 1;
const [TREE_FILE, TABLES_FOLDER] = ['tree.tsfile', 'sequence'];
export const BACKUP_ENTRIES = [SCHEMA_FILE, TREE_FILE, TABLES_FOLDER];

const storedSchema = v.object({
  format: v.literal(FORMAT),
  version: v.literal(VERSION),
  /** The size of each file of values, by its path in the folder. */
  files: v.record(v.string(), wholeNumber),
  ...definitionEntries,
});
type Stored = v.InferOutput<typeof storedSchema>;

/**
 * Where the values of a database of tables are, or those of the tree. Tables lie as in a server's data directory, so
 * that tables of one name in two databases stay apart when the folder is opened as TsFiles.
 */
export function fileOf(database: string | undefined): string[] {
  if (database === undefined) return [TREE_FILE];
  const folder = database.replace(/[^\p{L}\p{N}_-]/gu, (char) => `%${char.codePointAt(0)!.toString(16)}`);
  return [TABLES_FOLDER, folder, '0', '0', 'tables.tsfile'];
}

/** The tree, and then each database of tables. */
export const partsOf = ({ tree, tableDatabases }: Definition): (string | undefined)[] => [
  ...(tree ? [undefined] : []),
  ...tableDatabases.map(({ name }) => name),
];

export function encodeSchemaFile(definition: Definition, files: Stored['files']): Uint8Array {
  const stored: Stored = { format: FORMAT, version: VERSION, files, ...definition };
  return Buffer.from(`${JSON.stringify(stored)}\n`);
}

function decodeSchemaFile(bytes: Uint8Array, location: string): Stored {
  const damaged = (reason: Message): TidescopeError =>
    new TidescopeError('corrupt', copyMessages.schemaDamaged({ location, reason }));
  let stored: unknown;
  try {
    stored = JSON.parse(new TextDecoder().decode(bytes));
  } catch (error) {
    throw damaged(toMessage(error));
  }
  if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) }), stored))
    throw new TidescopeError('unsupported', copyMessages.newerBackup({ location, version: stored.version }));
  try {
    assertValid(storedSchema, stored, copyMessages.itsContent());
    return stored;
  } catch (error) {
    throw damaged(toMessage(error));
  }
}

/** Fails unless every file of values is there, and as large as when it was written. */
async function readBackup(storage: Storage, folder: string, { signal }: Task): Promise<Stored> {
  const file = await storage.open(childOf(folder, SCHEMA_FILE), signal);
  const stored = decodeSchemaFile(await file.read(0, file.size, signal).finally(() => file.close()), file.location);
  for (const levels of partsOf(stored).map(fileOf)) {
    const location = levels.reduce(childOf, folder);
    const found = await storage.stat(location, signal);
    if (!found || found.sizeBytes !== stored.files[levels.join('/')])
      throw new TidescopeError('corrupt', copyMessages.fileChanged({ location }));
  }
  return stored;
}

export async function isBackup({ ref }: Origin, { signal }: Task): Promise<boolean> {
  const [folder, ...others] = ref.locations;
  if (others.length) return false;
  return withStorage({ location: folder, connection: ref.connection }, async (storage) => {
    const isFolder = (await storage.stat(folder, signal))?.isFolder;
    return Boolean(isFolder && (await storage.stat(childOf(folder, SCHEMA_FILE), signal)));
  });
}

/** Everything in the backup, within the selection's time range. */
export async function openBackup({ ref, selection, readSeries }: Origin, task: Task): Promise<Original> {
  const [folder] = ref.locations;
  const { connection, timeZone, shownZone } = ref;
  const definition = await withStorage({ location: folder, connection }, (storage) =>
    readBackup(storage, folder, task),
  );
  const range: Selection = { from: selection.from, to: selection.to };
  const options = { connection, timeZone, shownZone, timeUnit: definition.timeUnit };
  return {
    definition,
    isLive: false,
    isWhole: true,
    read: (database) => readSeries({ ...options, locations: [fileOf(database).reduce(childOf, folder)] }, range),
    close() {},
  };
}
