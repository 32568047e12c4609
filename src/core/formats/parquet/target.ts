// Rows as Parquet.
import { copyBytes } from '../../storage/copy';
import { localStorage } from '../../storage/local';
import { scratchPath } from '../../storage/scratch';
import type { WriteRows } from '../flat-writer';
import { copyToParquet, copyWithDates } from './copy';

/** DuckDB writes only to a local path, so a remote target is copied from a temporary file. */
export const writeRows: WriteRows = async (table, { timeFormat }, draft, task) => {
  const file = await draft.create();
  const path = draft.isRemote ? scratchPath('.parquet') : draft.location;
  try {
    const rows = await draft.withTargetName(
      (timeFormat === 'datetime' ? copyWithDates : copyToParquet)(table, path, task),
    );
    if (draft.isRemote) await copyBytes(await localStorage.open(path), file, task);
    else draft.bytes = (await localStorage.stat(path))!.sizeBytes;
    return rows;
  } finally {
    if (draft.isRemote) await localStorage.remove(path);
  }
};
