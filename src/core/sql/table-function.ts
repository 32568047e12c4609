// A table of the engine's thread as a table function of DuckDB, read as it is decoded and never stored.
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import type { MessagePort } from 'node:worker_threads';
import type { Connection, DataChunk } from '@duckdb/node-bindings';
import { cancellation, fromErrorRecord } from '../model/errors';
import { frameBatch } from '../model/frame';
import type { Frame } from '../model/frame';
import type { Batch } from '../model/vector';
import { sliceVector } from '../model/vector-ops';
import { acknowledge } from '../threads/stream';
import type { Packet } from '../threads/stream';
import { CHUNK_ROWS, duckdb } from './duckdb';
import { Signal } from './job';
import type { ScanOrder, SqlFunction, SqlJob } from './job';
import type { ScanPlan } from './plan';
import { logicalTypeOf, writeVector } from './vectors-in';

interface Scan {
  columns: number[];
  port?: MessagePort;
  frame?: Frame;
  batch?: Batch;
  row: number;
  ended?: boolean;
}

export class TableFunctions {
  /** Set before the query runs. A function without a plan is scanned whole and in order. */
  plans = new Map<string, ScanPlan>();
  /** Why a scan failed. DuckDB keeps only the error's text, and loses even that once the result has begun to stream. */
  failure: Error | undefined;
  private readonly ports: MessagePort[] = [];

  constructor(private readonly job: SqlJob) {}

  register(connection: Connection, tables: readonly SqlFunction[] = this.job.functions): void {
    tables.forEach((table) => {
      const { name, fields, rowEstimate } = table;
      const types = fields.map(logicalTypeOf);
      const made = duckdb.create_table_function();
      duckdb.table_function_set_name(made, name);
      duckdb.table_function_supports_projection_pushdown(made, true);
      duckdb.table_function_set_bind(made, (info) => {
        fields.forEach((field, at) => duckdb.bind_add_result_column(info, field.name, types[at]));
        if (rowEstimate !== undefined) duckdb.bind_set_cardinality(info, Math.round(rowEstimate), false);
      });
      duckdb.table_function_set_init(made, (info) => {
        const columns = Array.from({ length: duckdb.init_get_column_count(info) }, (_, at) =>
          duckdb.init_get_column_index(info, at),
        );
        duckdb.init_set_init_data(info, { columns, row: 0 } satisfies Scan);
      });
      duckdb.table_function_set_function(made, (info, chunk) => {
        try {
          this.fill(table, duckdb.function_get_init_data(info) as Scan, chunk);
        } catch (error) {
          this.failure ??= error as Error;
          duckdb.function_set_error(info, 'A scan failed.');
        }
      });
      duckdb.register_table_function(connection, made);
    });
  }

  private start(table: SqlFunction, { columns }: Scan): MessagePort {
    const { port1, port2 } = new MessageChannel();
    const { ordered = true, predicate, hints } = this.plans.get(table.name) ?? {};
    const request = { columns, ordered, ...(this.job.prune && { predicate, ...hints }) };
    const { source = this.job.functions.indexOf(table), condensing } = table.condensed ?? {};
    this.job.scans.postMessage({ function: source, condensing, request, port: port2 } satisfies ScanOrder, [port2]);
    this.ports.push(port1);
    return port1;
  }

  /** Blocks this thread: DuckDB takes an empty chunk for the end, so the callback cannot return without rows. */
  private nextFrame(port: MessagePort): Frame | undefined {
    const { signals } = this.job;
    for (;;) {
      const seen = Atomics.load(signals, Signal.packets);
      if (Atomics.load(signals, Signal.cancelled)) throw cancellation();
      const packet = receiveMessageOnPort(port)?.message as Packet<Frame> | undefined;
      if (!packet) Atomics.wait(signals, Signal.packets, seen);
      else if ('error' in packet) throw fromErrorRecord(packet.error);
      else if (!('notice' in packet)) return 'item' in packet ? packet.item : undefined;
    }
  }

  private fill(table: SqlFunction, scan: Scan, chunk: DataChunk): void {
    if (!scan.ended && scan.row === (scan.frame?.length ?? 0)) {
      scan.port ??= this.start(table, scan);
      if (scan.frame) acknowledge(scan.port, scan.frame.buffer);
      scan.frame = this.nextFrame(scan.port);
      Object.assign(scan, { batch: scan.frame && frameBatch(scan.frame), row: 0, ended: !scan.frame });
    }
    if (!scan.batch) return duckdb.data_chunk_set_size(chunk, 0);
    const { fields } = table;
    const end = Math.min(scan.row + CHUNK_ROWS, scan.batch.length);
    duckdb.data_chunk_set_size(chunk, end - scan.row);
    scan.batch.vectors.forEach((vector, at) =>
      writeVector(
        duckdb.data_chunk_get_vector(chunk, at),
        fields[scan.columns[at]],
        sliceVector(vector, scan.row, end),
      ),
    );
    scan.row = end;
  }

  /** Makes every later call of a scan fail at once. */
  stop(): void {
    Atomics.store(this.job.signals, Signal.cancelled, 1);
  }

  /** Stops the scans that the query did not finish. */
  close(): void {
    for (const port of this.ports) port.close();
    this.job.scans.close();
  }
}
