// The format of a file whose name does not tell, judged by its first bytes.
import { isBinary } from '../../formats/text/encoding';
import { readStart } from '../../formats/text/gzip';
import { TEXT_FORMAT } from '../../model/catalog';
import { TidescopeError } from '../../model/errors';
import { ALL_FORMATS, formatAt, formatNamed, serverAt } from '../../model/kinds';
import type { Format } from '../../model/kinds';
import { say } from '../../model/messages/containers';
import type { SourceRef } from '../../model/selection';
import { createTask } from '../../model/task';
import type { Task } from '../../model/task';
import { findFiles } from '../../storage/find-files';
import { nameOf } from '../../storage/locations';
import { withStorage } from '../../storage/open-storage';
import type { Storage } from '../../storage/storage';

export interface Content {
  /** Absent for bytes that are neither text nor of a known format. */
  format?: Format;
  /** The first bytes, one to a character. */
  start: string;
}

export async function readContent(storage: Storage, location: string, task: Task): Promise<Content> {
  const file = await storage.open(location, task.signal);
  const { start: bytes, isPacked } = await readStart(file, task).finally(() => file.close());
  const start = bytes.toString('latin1');
  // Without its mark and its zeros, JSON begins the same way in UTF-8 and UTF-16.
  const text = start.replace(/^(?:\xEF\xBB\xBF|\xFF\xFE|\xFE\xFF)/, '').replaceAll('\0', '');
  const format = ALL_FORMATS.find(({ signature, isText }) => signature?.test(isText ? text : start));
  if (format && isPacked && !format.isText)
    throw new TidescopeError('unsupported', say.packedBinary({ name: nameOf(location), format: format.name }));
  return { start, format: format ?? (isBinary(bytes) ? undefined : formatNamed(TEXT_FORMAT)) };
}

/** The format of the files that a source names, by their names or else by their content. A folder has none. */
export async function identifyFormat({ locations, connection }: SourceRef, task: Task): Promise<Format | undefined> {
  const [location] = locations;
  const named = locations.map(formatAt).find(Boolean);
  if (named || serverAt(location, 'database')) return named;
  return withStorage({ location, connection }, async (storage) => {
    if ((await storage.stat(location, task.signal))?.isFolder) return undefined;
    // Whoever opens the files will tell of folders that cannot be read.
    const found = await findFiles(storage, locations, createTask({ signal: task.signal }));
    const ofSeries = found.map(({ name }) => formatAt(name)).find((format) => format?.storesSeries);
    const matched = found.filter((file) => file.named);
    const first = matched.find(({ sizeBytes }) => sizeBytes > 0) ?? matched[0];
    if (ofSeries || !first) return ofSeries;
    return formatAt(first.name) ?? (await readContent(storage, first.location, task)).format;
  });
}
