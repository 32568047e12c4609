// Hands a table to the caller as Arrow record batches, at the pace at which they are taken.
import type { RecordBatch } from 'apache-arrow';
import { recordBatches } from '../core/formats/arrow/target';
import type { TargetRef } from '../core/model/export';
import type { Table } from '../core/model/table';
import { unlessCancelled } from '../core/model/task';
import type { Call } from './call';

type Send = (table: Table) => Promise<void>;

/**
 * The engine lends a table only for the length of a callback. So `produce` runs beside the caller's loop, and is given a
 * function that passes a table on. It ends when the call is stopped, even if the loop never asks for another batch.
 */
export async function* handOver(
  call: Call,
  target: Partial<TargetRef>,
  produce: (send: Send) => Promise<void>,
): AsyncGenerator<RecordBatch> {
  let outlet!: TransformStreamDefaultController<RecordBatch>;
  const { readable, writable } = new TransformStream<RecordBatch, RecordBatch>({
    start(controller) {
      outlet = controller;
    },
  });
  const writer = writable.getWriter();
  const send: Send = async (table) => {
    for await (const batch of recordBatches(table, target, call.task)) {
      call.requireNothingSkipped();
      await unlessCancelled(writer.write(batch), call.task);
    }
  };
  const ended = produce(send).then(
    () => outlet.terminate(),
    (error: unknown) => outlet.error(error),
  );
  try {
    yield* readable;
  } finally {
    call.stop();
    await ended;
  }
}
