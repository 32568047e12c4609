// A table as CSV or JSON Lines. Spelling numbers costs more than decoding them, so long outputs use every core.
import { availableParallelism } from 'node:os';
import { createRowFormatter } from './row-format';
import type { RowFormatOptions } from './row-format';
import { fromErrorRecord } from '../../model/errors';
import type { ErrorRecord } from '../../model/errors';
import { groupBatches, packFrame } from '../../model/frame';
import { scanAll } from '../../model/table';
import type { Table } from '../../model/table';
import type { Task } from '../../model/task';
import { WorkerPool } from '../../threads/pool';
import { Inbox } from '../../threads/stream';
import { extensionOf } from '../../storage/locations';
import type { EncodedRows } from '../flat-writer';
import { gzipRows } from './gzip';
import { watchRepeatedHour } from './time-spelling';

/** Half of what a scan puts in a batch, so that a batch makes a frame by itself. */
const FRAME_CELLS = 1 << 17;
/** The first frames are formatted here, so that a short output starts no thread. */
const FRAMES_INLINE = 2;
/** So are frames this large, as those of thousands of series are. Several of them under way would take too much memory. */
const LARGE_FRAME_BYTES = 6 << 20;
const FRAMES_PER_THREAD = 3;
const MAX_THREADS = 6;

export type FormatJob = Parameters<typeof createRowFormatter>;

/** The answer to a frame, with that frame's buffer. */
export type FormatReply = (EncodedRows & { spare: ArrayBuffer }) | { error: ErrorRecord };

const workers = new WorkerPool<FormatJob>('format-worker.js');

/** The header, and then the rows in order. */
async function* encodePlainText(
  table: Table,
  format: 'csv' | 'jsonl',
  options: RowFormatOptions,
  task: Task,
): AsyncGenerator<EncodedRows> {
  const job: FormatJob = [format, table.fields, table.clock, options];
  const formatter = createRowFormatter(...job);
  yield { rows: 0, bytes: formatter.header() };
  const threadCount = Math.min(availableParallelism(), MAX_THREADS);
  const threads: Inbox<FormatReply>[] = [];
  const owed: Inbox<FormatReply>[] = [];
  const spares: ArrayBuffer[] = [];
  const collect = async (): Promise<EncodedRows> => {
    const reply = await owed.shift()!.next();
    if ('error' in reply) throw fromErrorRecord(reply.error);
    spares.push(reply.spare);
    return reply;
  };
  try {
    let frames = 0;
    const scanned = scanAll(table, task);
    const rows = options.timeFormat === 'datetime' ? watchRepeatedHour(scanned, table, task) : scanned;
    for await (const batches of groupBatches(rows, FRAME_CELLS)) {
      const frame = packFrame(batches, spares.pop());
      if (frames++ < FRAMES_INLINE || (frame.columns.at(-1)?.end ?? 0) > LARGE_FRAME_BYTES) {
        while (owed.length) yield collect();
        yield { rows: frame.length, bytes: formatter.format(frame) };
        spares.push(frame.buffer);
        continue;
      }
      threads[frames % threadCount] ??= new Inbox(workers.start(job), task);
      const thread = threads[frames % threadCount];
      thread.port.postMessage(frame, [frame.buffer]);
      owed.push(thread);
      if (owed.length >= threadCount * FRAMES_PER_THREAD) yield collect();
    }
    while (owed.length) yield collect();
  } finally {
    threads.forEach(({ port }) => port.close());
  }
}

/** The text is packed if its location ends in .gz. */
export function encodeText(
  table: Table,
  format: 'csv' | 'jsonl',
  { location = '', ...options }: RowFormatOptions & { location?: string },
  task: Task,
): AsyncIterable<EncodedRows> {
  const text = encodePlainText(table, format, options, task);
  return extensionOf(location) === 'gz' ? gzipRows(text) : text;
}
