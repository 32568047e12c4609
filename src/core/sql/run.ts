// Runs one statement on DuckDB's thread, feeding it the tables it scans.
import { MessageChannel } from 'node:worker_threads';
import { frameBatch, groupBatches, packFrame } from '../model/frame';
import type { Frame } from '../model/frame';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import type { Batch } from '../model/vector';
import { scratchPath } from '../storage/scratch';
import { receiveStream, sendStream } from '../threads/stream';
import { Signal } from './job';
import type { NativeProgress, ResultHead, ResultItem, ScanOrder, SqlJob } from './job';
import { sqlWorkers } from './workers';

const FRAME_CELLS = 1 << 18;
const FRAMES_AHEAD = 8;

export interface Statement extends Pick<SqlJob, 'sql' | 'clock' | 'trusted' | 'prune'> {
  /** Statistics answer only for a table of at least this many points. Absent if they never do. */
  fewestPoints?: number;
  /** `names` are the views that show the table, and `columns` its fields' names inside DuckDB. */
  tables: { table: Table; names: string[]; columns: string[] }[];
}

export interface Running extends Pick<ResultHead, 'fields' | 'computedTimes'> {
  /** The tables that DuckDB reads from their files, so that their `scan` is not called. */
  nativeTables: Table[];
  /** Read once. Leave the loop, or cancel the task, to stop the statement. */
  batches: AsyncGenerator<Batch>;
}

function serveScans({ tables }: Statement, wake: () => void, task: Task): (order: ScanOrder) => void {
  let done = 0;
  let total: number | undefined = 0;
  return ({ function: index, condensing, request, port }) => {
    const { table } = tables[index];
    total =
      total === undefined || table.rowEstimate === undefined || request.predicate || condensing
        ? undefined
        : total + table.rowEstimate;
    async function* frames({ signal }: Task, spare: () => ArrayBuffer | undefined): AsyncGenerator<Frame> {
      const own = { ...task, signal };
      const rows = condensing ? table.condenser!.scan(condensing, request, own) : table.scan(request, own);
      for await (const batches of groupBatches(rows, FRAME_CELLS)) {
        const frame = packFrame(batches, spare());
        done += frame.length;
        // A condenser reports its own progress, which its few rows would not show.
        if (!condensing) task.progress({ unit: 'rows', done, total: total && Math.max(total, done) });
        yield frame;
      }
    }
    void sendStream(port, frames, { window: FRAMES_AHEAD, wake });
  };
}

function reportNative({ tables }: Statement, { fraction }: NativeProgress, task: Task): void {
  const total = tables.reduce((sum, { table }) => sum + (table.rowEstimate ?? 0), 0);
  task.progress(
    total ? { unit: 'rows', done: Math.round(fraction * total), total } : { unit: 'tasks', done: fraction, total: 1 },
  );
}

export async function runStatement(statement: Statement, task: Task): Promise<Running> {
  const signals = new Int32Array(new SharedArrayBuffer(8));
  const wake = (): void => {
    Atomics.add(signals, Signal.packets, 1);
    Atomics.notify(signals, Signal.packets);
  };
  const { port1: orders, port2: scans } = new MessageChannel();
  const serveScan = serveScans(statement, wake, task);
  orders.on('message', (message: ScanOrder | NativeProgress) =>
    'fraction' in message ? reportNative(statement, message, task) : serveScan(message),
  );
  const { tables, fewestPoints = Infinity, ...rest } = statement;
  const functions = tables.map(({ table, names, columns }, at) => ({
    name: `tidescope_scan_${at}`,
    views: names,
    fields: table.fields.map(({ alias, role, type, unit, zoneless, scale }, column) => ({
      name: columns[column],
      alias,
      role,
      type,
      unit,
      zoneless,
      scale,
    })),
    rowEstimate: table.rowEstimate,
    native: table.native,
    mayGainColumns: table.mayGainColumns,
    coveredTicks:
      table.condenser && table.condenser.pointEstimate() >= fewestPoints ? table.condenser.coveredTicks() : undefined,
  }));
  const port = sqlWorkers.start({ ...rest, functions, spillFolder: scratchPath('-sql'), scans, signals }, [scans]);
  port.on('close', () => {
    Atomics.store(signals, Signal.cancelled, 1);
    wake();
  });
  const items = receiveStream<ResultItem>(port, task);
  const { fields, computedTimes, nativeFunctions } = (await items.next()).value as ResultHead;
  async function* batches(): AsyncGenerator<Batch> {
    for await (const frame of items) yield frameBatch(frame as Frame);
  }
  return { fields, computedTimes, nativeTables: nativeFunctions.map((at) => tables[at].table), batches: batches() };
}
