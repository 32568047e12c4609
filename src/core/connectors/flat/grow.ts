// Opens a later version of flat files by reading only what has been appended to them.
import type { Task } from '../../model/task';
import { RowForms } from '../row-forms';
import type { EarlierSource, Source } from '../source';
import type { FlatFile, FlatFiles } from './files';
import type { OpenParts } from './open-parts';
import type { FlatPart } from './part';

export interface FlatSource extends Source {
  readonly parts: readonly FlatPart[];
  /** Set once every value has been counted. */
  counted(): RowForms | undefined;
}

const isFlatSource = (source: Source): source is FlatSource => 'parts' in source;

const areKept = (files: readonly FlatFile[], before: readonly FlatFile[], kept: ReadonlySet<string>): boolean =>
  files.length === before.length &&
  files.every(({ location }, at) => location === before[at].location && kept.has(location));

/** A task whose notices are dropped until it is adopted, since an attempt that is given up must have said nothing. */
function silentAttempt(task: Task): { task: Task; adopt(): void } {
  let isAdopted = false;
  return {
    task: { ...task, notify: (notice) => void (isAdopted && task.notify(notice)) },
    adopt() {
      isAdopted = true;
    },
  };
}

/**
 * Undefined if the files must be read from their start. That is also so after any failure: if the failure is real, the
 * ordinary reading reports it in its proper words.
 */
export async function continueParts(
  { storage, files }: FlatFiles,
  { source, kept, notices }: EarlierSource,
  task: Task,
): Promise<{ opened: OpenParts; forms: RowForms } | undefined> {
  const before = isFlatSource(source) && source.parts.length === 1 ? source.counted() : undefined;
  if (!before) return undefined;
  const [old] = (source as FlatSource).parts;
  if (!areKept(files, old.files, kept)) return undefined;
  const attempt = silentAttempt(task);
  const reader = await old.reader.grow?.(storage, attempt.task).catch(() => undefined);
  const continued = reader && (await old.continuedBy(reader, before.census, attempt.task).catch(() => undefined));
  if (!continued) return void (await reader?.close());
  attempt.adopt();
  for (const notice of notices) task.notify(notice);
  const close = (): Promise<void> => reader.close().finally(() => storage.close());
  const { part, census } = continued;
  return { opened: { parts: [part], first: part, close }, forms: new RowForms(census, before) };
}
