// Parquet files as rows.
import { copyBytes } from '../../storage/copy';
import { localStorage } from '../../storage/local';
import { nameOf } from '../../storage/locations';
import { scratchPath } from '../../storage/scratch';
import { firstBatch } from '../flat-reader';
import type { OpenReader } from '../flat-reader';
import { joinReaders } from '../join-readers';
import { readParquet } from './parquet';

export const openReader: OpenReader = (storage, locations, _ref, task) =>
  joinReaders(locations, async (location) => {
    const path = storage.remote ? scratchPath(`-${nameOf(location)}`) : location;
    if (storage.remote) {
      const copy = await localStorage.create(path);
      await copyBytes(await storage.open(location, task.signal), copy, task).finally(() => copy.abandon());
    }
    const { fields, rowCount, batches } = await readParquet(path, task);
    return {
      fields,
      rowEstimate: rowCount,
      sample: await firstBatch(fields, batches(task)),
      isColumnar: false,
      canSeek: false,
      async *batches({ columns }, own) {
        for await (const { length, vectors } of batches(own))
          yield { length, vectors: columns.map((column) => vectors[column]), file: 0, startRow: 0 };
      },
      close: async () => (storage.remote ? localStorage.remove(path) : undefined),
    };
  });
