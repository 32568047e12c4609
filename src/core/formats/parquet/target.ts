// Rows as Parquet.
import { copyBytes } from '../../storage/copy';
import { localStorage } from '../../storage/local';
import { scratchPath } from '../../storage/scratch';
import type { WriteRows } from '../flat-writer';
import { copyToParquet, copyWithDates } from './copy';

/** DuckDB writes only to a local path, so a remote target is copied from a temporary file. */
export const writeRows: WriteRows = async (table, { timeFormat }, draft, task) => {
  const copy = (path: string): Promise<number> =>
    (timeFormat === 'datetime' ? copyWithDates : copyToParquet)(table, path, task);
  if (!draft.isRemote) return draft.writeByPath(copy);
  const file = await draft.create();
  const path = scratchPath('.parquet');
  try {
    const rows = await copy(path);
    await copyBytes(await localStorage.open(path), file, task);
    return rows;
  } finally {
    await localStorage.remove(path);
  }
};
