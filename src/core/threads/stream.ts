// A stream of buffers between threads. The sender runs a bounded way ahead, and stops when the port closes.
import { receiveMessageOnPort } from 'node:worker_threads';
import type { MessagePort } from 'node:worker_threads';
import { fromErrorRecord, toErrorRecord } from '../model/errors';
import type { ErrorRecord } from '../model/errors';
import { createTask, throwIfCancelled, unlessCancelled, withoutRepeats } from '../model/task';
import type { Notice, Task } from '../model/task';
import { explainClosing } from './pool';

/** Its buffer is moved to the receiver, not copied. */
export interface Parcel {
  buffer?: ArrayBuffer;
}

export type Packet<Item> = { item: Item } | { notice: Notice } | { error: ErrorRecord } | { end: true };

/** What the receiver sends for each item, with a buffer it has finished with. */
interface Receipt {
  spare?: ArrayBuffer;
}

export interface SendOptions {
  /** How many items may be unacknowledged. */
  window: number;
  /** Called after each packet, for a receiver that waits without an event loop. */
  wake?(): void;
}

/** Never fails: an error goes to the receiver. `produce` may fill the buffers that `spare` returns. */
export async function sendStream<Item extends Parcel>(
  port: MessagePort,
  produce: (task: Task, spare: () => ArrayBuffer | undefined) => AsyncIterable<Item>,
  { window, wake }: SendOptions,
): Promise<void> {
  const controller = new AbortController();
  const spares: ArrayBuffer[] = [];
  let pending = 0;
  let resume = (): void => {};
  const post = (packet: Packet<Item>, buffer?: ArrayBuffer): void => {
    port.postMessage(packet, buffer && [buffer]);
    wake?.();
  };
  const accept = ({ spare }: Receipt): void => {
    if (spare) spares.push(spare);
    pending--;
    resume();
  };
  port.on('message', accept);
  port.on('close', () => {
    controller.abort();
    resume();
  });
  const task = createTask({ signal: controller.signal, notify: withoutRepeats((notice) => post({ notice })) });
  try {
    for await (const item of produce(task, () => spares.pop())) {
      post({ item }, item.buffer);
      pending++;
      // A producer that never waits would not otherwise see its receipts until the window is full.
      for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
        accept(next.message as Receipt);
      while (pending >= window && !task.signal.aborted)
        await new Promise<void>((resolve) => {
          resume = resolve;
        });
      throwIfCancelled(task);
    }
    post({ end: true });
  } catch (error) {
    post({ error: toErrorRecord(error) });
  }
}

export function acknowledge(port: MessagePort, spare?: ArrayBuffer): void {
  port.postMessage({ spare } satisfies Receipt, spare && [spare]);
}

/** Takes a port's messages one at a time. */
export class Inbox<Mail> {
  private readonly messages: Mail[] = [];
  private closed = false;
  private resume = (): void => {};

  constructor(
    readonly port: MessagePort,
    private readonly task: Task,
  ) {
    const close = (): void => port.close();
    task.signal.addEventListener('abort', close);
    port.on('message', (message: Mail) => {
      this.messages.push(message);
      this.resume();
    });
    port.on('close', () => {
      task.signal.removeEventListener('abort', close);
      this.closed = true;
      this.resume();
    });
  }

  async next(): Promise<Mail> {
    for (;;) {
      throwIfCancelled(this.task);
      if (this.messages.length) return this.messages.shift()!;
      if (this.closed) throw await unlessCancelled(explainClosing(this.port), this.task);
      await new Promise<void>((resolve) => {
        this.resume = resolve;
      });
    }
  }
}

/** The items of `sendStream`. The port is closed at the end, which stops a sender that has more. */
export async function* receiveStream<Item>(port: MessagePort, task: Task): AsyncGenerator<Item> {
  const inbox = new Inbox<Packet<Item>>(port, task);
  try {
    for (let packet = await inbox.next(); !('end' in packet); packet = await inbox.next()) {
      if ('error' in packet) throw fromErrorRecord(packet.error);
      if ('notice' in packet) task.notify(packet.notice);
      else {
        acknowledge(port);
        yield packet.item;
      }
    }
  } finally {
    port.close();
  }
}
