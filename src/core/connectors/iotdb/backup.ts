// Copies a whole server to a folder: a TsFile for the tree, one for each database of tables, and the schema.
import { writeSeries } from '../../export/write-series';
import type { ExportSummary, TargetRef } from '../../model/export';
import { withoutRepeats } from '../../model/task';
import type { Task } from '../../model/task';
import type { Draft } from '../../storage/draft';
import { openTsFileSink } from '../../tsfile/write/tsfile-sink';
import type { SinkDraft } from '../../tsfile/write/tsfile-sink';
import type { WriteBackup } from '../connector';
import { BACKUP_ENTRIES, encodeSchemaFile, fileOf, partsOf, SCHEMA_FILE } from './copy/backup-folder';
import type { Original } from './copy/definition';
import { openServerOriginal } from './copy/from-server';
import { addUp, sourceOfSeries } from './copy/parts';

async function writeFolder(original: Original, target: TargetRef, draft: Draft, task: Task): Promise<ExportSummary> {
  const sizes: Record<string, number> = {};
  const summaries: ExportSummary[] = [];
  for (const database of partsOf(original.definition)) {
    const [levels, before] = [fileOf(database), draft.bytes];
    // The folder is published, or thrown away, as a whole.
    const file: SinkDraft = {
      create: () => draft.create(levels),
      publish: async () => {},
      abort: async () => {},
      bytes: 0,
    };
    const options = { encoding: target.encoding, compressor: target.compressor };
    summaries.push(
      await writeSeries(
        sourceOfSeries(() => original.read(database)),
        {
          defaultName: 'backup',
          canStartOver: false,
          open: (tables) => openTsFileSink(file, { ...options, tables }, task),
        },
        task,
      ),
    );
    sizes[levels.join('/')] = draft.bytes - before;
  }
  await (await draft.create([SCHEMA_FILE])).write(encodeSchemaFile(original.definition, sizes));
  await draft.publish();
  return { ...addUp(summaries), files: summaries.length + 1, bytes: draft.bytes };
}

export const writeBackup: WriteBackup = async ({ origin, secrets }, target, beginDraft, outer) => {
  const task = { ...outer, notify: withoutRepeats((notice) => outer.notify(notice)) };
  const draft = await beginDraft(BACKUP_ENTRIES);
  try {
    const original = await openServerOriginal(origin!, true, secrets, task);
    return await writeFolder(original, target, draft, task).finally(() => original.close());
  } catch (error) {
    await draft.abort();
    throw error;
  }
};
