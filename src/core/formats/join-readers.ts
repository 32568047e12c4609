// Reads several files, each with a reader of its own, as one run of rows.
import { nameOf } from '../storage/locations';
import { ColumnsDiffer } from './flat-reader';
import type { FlatReader } from './flat-reader';

const describeColumns = ({ tableName, fields }: FlatReader): string => JSON.stringify([tableName, fields]);

export async function joinReaders(
  locations: readonly string[],
  open: (location: string) => Promise<FlatReader>,
): Promise<FlatReader> {
  const readers: FlatReader[] = [];
  const close = async (): Promise<void> => {
    for (const reader of readers) await reader.close();
  };
  try {
    for (const location of locations) {
      readers.push(await open(location));
      if (describeColumns(readers.at(-1)!) !== describeColumns(readers[0]))
        throw new ColumnsDiffer(nameOf(location), nameOf(locations[0]));
    }
  } catch (error) {
    await close();
    throw error;
  }
  return {
    ...readers[0],
    rowEstimate: readers.reduce((sum, { rowEstimate = 0 }) => sum + rowEstimate, 0) || undefined,
    async *batches({ columns }, task) {
      let startRow = 0;
      for (const [file, reader] of readers.entries())
        for await (const batch of reader.batches({ columns }, task)) {
          yield { ...batch, file, startRow };
          startRow += batch.length;
        }
    },
    close,
  };
}
