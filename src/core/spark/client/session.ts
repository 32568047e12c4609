// One session of a Spark Connect server. It lasts until it is closed, or its task is cancelled.
import { Client, credentials, Metadata } from '@grpc/grpc-js';
import type { ServiceError } from '@grpc/grpc-js';
import { randomUUID } from 'node:crypto';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/spark';
import { throwIfCancelled, unlessCancelled } from '../../model/task';
import type { Task } from '../../model/task';
import { parseSparkAddress } from './address';
import type { SparkAddress } from './address';
import { sparkError } from './faults';
import { INTERRUPT_ALL, methodOf } from './messages';
import type { Column, Options, Plan, Relation, Replies } from './messages';

/** A server that has just started takes some seconds over its first session. */
const FIRST_ANSWER_MS = 60_000;
const FAREWELL_MS = 10_000;
const CHANNEL = {
  'grpc.max_receive_message_length': -1,
  'grpc.enable_http_proxy': 0,
  // Finds a server that vanished during a long job. gRPC's servers hang up on pings less than five minutes apart.
  'grpc.keepalive_time_ms': 360_000,
};

export class SparkSession {
  private readonly client: Client;
  private readonly headers = new Metadata();
  private readonly identity: { session: string; user: { id: string } };
  private readonly tls: boolean;
  private readonly calls = new Set<{ cancel(): void }>();
  private closing: Promise<void> | undefined;
  private reached = false;

  private constructor(
    private readonly address: SparkAddress,
    token: string | undefined,
    private readonly task: Task,
  ) {
    const headers = { ...address.headers, ...(token && { authorization: `Bearer ${token}` }) };
    for (const [name, value] of Object.entries(headers)) {
      if (/[^ -~]/.test(value)) throw new TidescopeError('usage', say.notAscii());
      this.headers.set(name, value);
    }
    // As with Spark's own clients, a token never crosses a network in the clear.
    this.tls = address.tls || (Boolean(token) && !address.isLoopback);
    const security = this.tls ? credentials.createSsl() : credentials.createInsecure();
    this.client = new Client(`dns:${address.server}`, security, CHANNEL);
    this.identity = { session: randomUUID(), user: { id: address.user ?? 'tidescope' } };
    task.signal.addEventListener('abort', this.closeOnAbort);
  }

  static async open(
    location: string,
    settings: Options,
    secrets: (address: string) => Promise<string | undefined>,
    task: Task,
  ): Promise<SparkSession> {
    const address = parseSparkAddress(location);
    const token = address.token ?? (await secrets(address.secret));
    throwIfCancelled(task);
    const session = new SparkSession(address, token?.trim(), task);
    const set = { settings: Object.entries(settings).map(([key, value]) => ({ key, value })) };
    try {
      await session.awaitReply(session.call('Config', { operation: { set } }, FIRST_ANSWER_MS));
    } catch (error) {
      await session.close();
      throw error;
    }
    session.reached = true;
    return session;
  }

  /** The columns that a relation would have; no job is run. */
  async columns(relation: Relation): Promise<Column[]> {
    const { schema } = await this.awaitReply(this.call('AnalyzePlan', { schema: { plan: { relation } } }));
    return schema.type.struct.columns;
  }

  /** The result as Arrow IPC streams, of which a query has at least one. `sql` is the user's text, for errors. */
  async *execute(plan: Plan, sql?: string): AsyncGenerator<Uint8Array> {
    throwIfCancelled(this.task);
    const call = this.client.makeServerStreamRequest(
      ...methodOf('ExecutePlan'),
      { ...this.identity, plan },
      this.headers,
    );
    const cancel = (): void => call.cancel();
    call.on('error', () => {});
    this.task.signal.addEventListener('abort', cancel);
    try {
      for await (const { rows, progress } of call as AsyncIterable<Replies['ExecutePlan']>) {
        if (rows) yield rows.ipc;
        const sum = (key: 'tasks' | 'tasksDone'): number => progress!.stages.reduce((n, stage) => n + stage[key], 0);
        if (progress?.stages.length) this.task.progress({ unit: 'tasks', done: sum('tasksDone'), total: sum('tasks') });
      }
    } catch (error) {
      throw await this.failure(error as ServiceError, sql);
    } finally {
      this.task.signal.removeEventListener('abort', cancel);
      cancel();
    }
  }

  async run(plan: Plan, sql?: string): Promise<void> {
    for (const rows = this.execute(plan, sql); !(await rows.next()).done;);
  }

  /** Stops the session's jobs and frees its views. Never fails: a server that is gone has nothing left to free. */
  readonly close = (): Promise<void> => {
    this.closing ??= this.release();
    return this.closing;
  };

  private readonly closeOnAbort = (): void => void this.close();

  private async release(): Promise<void> {
    this.task.signal.removeEventListener('abort', this.closeOnAbort);
    if (this.reached)
      await this.call('Interrupt', { scope: INTERRUPT_ALL }, FAREWELL_MS)
        .then(() => this.call('ReleaseSession', {}, FAREWELL_MS))
        .catch(() => {});
    for (const call of this.calls) call.cancel();
    this.client.close();
  }

  private call<Name extends keyof Replies>(name: Name, request: object, patienceMs = Infinity): Promise<Replies[Name]> {
    return new Promise((resolve, reject) => {
      const call = this.client.makeUnaryRequest(
        ...methodOf(name),
        { ...this.identity, ...request },
        this.headers,
        { deadline: Date.now() + patienceMs },
        (error, reply) => {
          this.calls.delete(call);
          if (error) reject(error);
          else resolve(reply!);
        },
      );
      this.calls.add(call);
    });
  }

  private awaitReply<Reply>(reply: Promise<Reply>): Promise<Reply> {
    return unlessCancelled(reply, this.task).catch(async (error: ServiceError) =>
      Promise.reject(await this.failure(error)),
    );
  }

  /** A status holds only the start of the message. The server keeps the rest, and the causes, under an id. */
  private async failure({ code, details, message, metadata }: ServiceError, sql?: string): Promise<TidescopeError> {
    throwIfCancelled(this.task);
    const id = /errorId..([\da-f-]{36})/s.exec(metadata?.get('grpc-status-details-bin')[0]?.toString('latin1') ?? '');
    const whole = id && (await this.call('FetchErrorDetails', { id: id[1] }, FAREWELL_MS).catch(() => undefined));
    const text = whole?.causes.map((cause) => cause.message).join('\n\n') || (details ?? message);
    return sparkError({ code, text, server: this.address.server, tls: this.tls }, sql);
  }
}
