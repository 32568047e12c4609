// Rows as Arrow IPC: a stream for standard output and for a name that ends in .arrows, and otherwise a file.
import { scanAll } from '../../model/table';
import type { Batch } from '../../model/vector';
import { extensionOf } from '../../storage/locations';
import { arrowZone, withTimeUnits } from '../columnar/dated-times';
import { streamingWriter } from '../flat-writer';
import type { EncodeRows, WriteRows } from '../flat-writer';
import { arrowBytes } from './writer';

export const encodeRows: EncodeRows = async function* (table, { location, timeFormat }, task) {
  const isPrinted = location === undefined;
  const container = isPrinted || extensionOf(location) === 'arrows' ? 'stream' : 'file';
  const name = isPrinted ? undefined : table.name;
  const hasDates = timeFormat === 'datetime';
  const fields = hasDates ? withTimeUnits(table) : table.fields;
  const zone = hasDates ? arrowZone(table.clock.zone) : undefined;
  let unreported = 0;
  async function* batches(): AsyncGenerator<Batch> {
    for await (const batch of scanAll(table, task)) {
      unreported += batch.length;
      yield batch;
    }
  }
  for await (const bytes of arrowBytes(fields, table.clock, batches(), container, name, zone)) {
    const rows = unreported;
    unreported = 0;
    yield { rows, bytes };
  }
};

export const writeRows: WriteRows = streamingWriter(encodeRows);
