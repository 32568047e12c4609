import { TidescopeError } from '../../model/errors';
import { MAX_PARTS } from '../../model/export';
import type { TargetRef } from '../../model/export';
import { say } from '../../model/messages/tsfile';
import { untilSettled } from '../../model/series-sink';
import { openTsFileSink, RowsOutOfOrder } from '../../tsfile/write/tsfile-sink';
import type { TsFileOptions } from '../../tsfile/write/tsfile-sink';
import { stemOf } from '../../storage/locations';
import { writeSeries } from '../../export/write-series';
import type { WriteToFiles } from '../connector';

/**
 * Rows are first assumed to be in time order within each device. If one is not, the export starts over and sorts them
 * on disk.
 */
export const writeTarget: WriteToFiles = (source, target: TargetRef & TsFileOptions, beginDraft, task) => {
  const { model, table, location, tsfileVersion, onRepeat, partitions = 1 } = target;
  if (partitions > MAX_PARTS) throw new TidescopeError('limit', say.tooManyParts({ limit: MAX_PARTS, partitions }));
  const shape = {
    model,
    table,
    defaultName: stemOf(location),
    treeOnly: tsfileVersion === 3,
    onRepeat,
    canStartOver: true,
  };
  let { unsorted } = target;
  return untilSettled(async () => {
    try {
      return await writeSeries(
        source,
        { ...shape, open: async (tables) => openTsFileSink(await beginDraft(), { ...target, tables, unsorted }, task) },
        task,
      );
    } catch (error) {
      if (error instanceof RowsOutOfOrder) unsorted = true;
      throw error;
    }
  });
};
