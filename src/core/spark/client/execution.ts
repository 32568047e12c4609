// One run of a plan, which outlives the calls that carry its replies. Spark ends each stream after two minutes, and a
// network may end it at any time. The next stream begins after the last reply that was taken, so none is lost or
// repeated.
import { status } from '@grpc/grpc-js';
import type { ServiceError } from '@grpc/grpc-js';
import { randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { throwIfCancelled, unlessCancelled } from '../../model/task';
import type { Task } from '../../model/task';
import type { Limits } from './limits';
import type { ExecutionReply, Plan } from './messages';
import type { ReplyStream, StreamMethod } from './reply-stream';

const RETRY_MS = 250;

export interface ExecutionLink {
  limits: Limits;
  /** Fails if the session has been closed. */
  openStream(method: StreamMethod, request: object): ReplyStream;
  onBroken(): void;
}

/** Whether only the stream has failed, and not the execution. */
function isBrokenStream({ code, details }: ServiceError): boolean {
  if (code === status.UNAVAILABLE || code === status.CANCELLED) return true;
  return code === status.INTERNAL && /^(Received RST_STREAM|\[INVALID_CURSOR\.DISCONNECTED\])/.test(details);
}

export class Execution {
  readonly operation = randomUUID();
  private stream: ReplyStream;
  private lastReply: string | undefined;
  /** When the reader took its last reply; undefined while it waits for one. */
  private idleSince: number | undefined;
  private brokenSince: number | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly link: ExecutionLink,
    private readonly task: Task,
  ) {
    this.stream = this.start();
  }

  /** Undefined when the result is complete. */
  async next(): Promise<ExecutionReply | undefined> {
    this.idleSince = undefined;
    for (;;) {
      let reply: ExecutionReply | undefined;
      try {
        reply = await unlessCancelled(this.stream.next(), this.task);
      } catch (error) {
        await this.recover(error as ServiceError);
        continue;
      }
      this.brokenSince = undefined;
      if (reply?.complete || (!reply && !this.link.limits.reattachable)) return undefined;
      if (reply) {
        this.lastReply = reply.id;
        this.idleSince = performance.now();
        return reply;
      }
      this.reattach();
    }
  }

  /**
   * Spark drops an execution that has had no stream for five minutes. A reader that rests, as the grid does until it is
   * scrolled, would not see that its stream has ended, so it is given a new one.
   */
  keepAttached(): void {
    const { reattachable, heartbeatMs } = this.link.limits;
    const isResting = this.idleSince !== undefined && performance.now() - this.idleSince >= heartbeatMs;
    if (reattachable && isResting) this.reattach();
  }

  detach(): void {
    this.stream.cancel();
  }

  private start(): ReplyStream {
    const options = [{ reattach: { reattachable: this.link.limits.reattachable } }];
    return this.link.openStream('ExecutePlan', { operation: this.operation, plan: this.plan, options });
  }

  private reattach(): void {
    this.detach();
    this.stream = this.link.openStream('ReattachExecute', { operation: this.operation, after: this.lastReply });
  }

  /** Opens another stream, or throws the error if that cannot help. */
  private async recover(error: ServiceError): Promise<void> {
    throwIfCancelled(this.task);
    const { reattachable, outageMs } = this.link.limits;
    const neverArrived =
      this.brokenSince !== undefined &&
      this.lastReply === undefined &&
      error.message.includes('[INVALID_HANDLE.OPERATION_NOT_FOUND]');
    if (!reattachable || !(neverArrived || isBrokenStream(error))) throw error;
    // One break that is mended at once is not worth a word.
    if (this.brokenSince !== undefined && !neverArrived) this.link.onBroken();
    this.brokenSince ??= performance.now();
    if (performance.now() - this.brokenSince > outageMs) throw error;
    await unlessCancelled(pause(RETRY_MS), this.task);
    // Spark refuses a second plan with the same operation's id, so this cannot run one twice.
    if (neverArrived) this.stream = this.start();
    else this.reattach();
  }
}
