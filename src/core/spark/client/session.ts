// One session of a Spark Connect server. It lasts until it is closed, or its task is cancelled.
import { Client, credentials, Metadata } from '@grpc/grpc-js';
import type { ServiceError } from '@grpc/grpc-js';
import { randomUUID } from 'node:crypto';
import { cancellation, TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/spark';
import type { SecretLookup } from '../../model/secrets';
import { createNotice, throwIfCancelled, unlessCancelled } from '../../model/task';
import type { Task } from '../../model/task';
import { parseSparkAddress } from './address';
import type { SparkAddress } from './address';
import { Execution } from './execution';
import type { ExecutionLink } from './execution';
import { sparkError } from './faults';
import { LIMIT_KEYS, limitsOf } from './limits';
import { INTERRUPT_ALL, methodOf } from './messages';
import type { Column, Options, Plan, Relation, Replies } from './messages';
import { openReplyStream } from './reply-stream';

/** A server that has just started takes some seconds over its first session. */
const FIRST_ANSWER_MS = 60_000;
const FAREWELL_MS = 10_000;
const CHANNEL = {
  'grpc.max_receive_message_length': -1,
  'grpc.enable_http_proxy': 0,
  // Finds a server that vanished during a long job. gRPC's servers hang up on pings less than five minutes apart.
  'grpc.keepalive_time_ms': 360_000,
  // Left alone, gRPC waits up to two minutes between attempts to connect again.
  'grpc.max_reconnect_backoff_ms': 5000,
};

export class SparkSession {
  private readonly client: Client;
  private readonly headers = new Metadata();
  /** By `serverSession`, a server that has restarted refuses to go on as if it were the same. */
  private readonly identity: { session: string; user: { id: string }; serverSession?: string };
  private readonly tls: boolean;
  private readonly calls = new Set<{ cancel(): void }>();
  private readonly executions = new Set<Execution>();
  private readonly link: ExecutionLink = {
    limits: limitsOf([]),
    openStream: (method, request) => {
      if (this.closing) throw cancellation();
      return openReplyStream(this.client, method, { ...this.identity, ...request }, this.headers);
    },
    onBroken: () =>
      this.task.notify(createNotice('info', 'general', say.reconnecting({ server: this.address.server }))),
  };
  private heartbeat: NodeJS.Timeout | undefined;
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

  static async open(location: string, settings: Options, secrets: SecretLookup, task: Task): Promise<SparkSession> {
    const address = parseSparkAddress(location);
    const token = address.token ?? (await secrets(address.secret));
    throwIfCancelled(task);
    const session = new SparkSession(address, token?.trim(), task);
    const set = { settings: Object.entries(settings).map(([key, value]) => ({ key, value })) };
    try {
      await session.awaitReply(session.call('Config', { operation: { set } }, FIRST_ANSWER_MS));
      session.reached = true;
      await session.startHeartbeat();
    } catch (error) {
      await session.close();
      throw error;
    }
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
    const execution = new Execution(plan, this.link, this.task);
    this.executions.add(execution);
    try {
      for (let reply = await execution.next(); reply; reply = await execution.next()) {
        const { rows, progress } = reply;
        if (rows) yield rows.ipc;
        const sum = (key: 'tasks' | 'tasksDone'): number => progress!.stages.reduce((n, stage) => n + stage[key], 0);
        if (progress?.stages.length) this.task.progress({ unit: 'tasks', done: sum('tasksDone'), total: sum('tasks') });
      }
    } catch (error) {
      throw error instanceof TidescopeError ? error : await this.failure(error as ServiceError, sql);
    } finally {
      this.executions.delete(execution);
      execution.detach();
      // Spark drops older replies by itself, and keeps the last 10 MB until this call.
      this.tell('ReleaseExecute', { operation: execution.operation, all: {} });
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

  /** Spark closes a session that has made no new call for an hour, even in the middle of a job. */
  private async startHeartbeat(): Promise<void> {
    const askLimits = { operation: { get: { keys: LIMIT_KEYS } } };
    const { settings, serverSession } = await this.awaitReply(this.call('Config', askLimits, FIRST_ANSWER_MS));
    throwIfCancelled(this.task);
    this.identity.serverSession = serverSession || undefined;
    this.link.limits = limitsOf(settings);
    this.heartbeat = setInterval(() => {
      this.tell('Config', askLimits);
      for (const execution of this.executions) execution.keepAttached();
    }, this.link.limits.heartbeatMs).unref();
  }

  /** Makes a call whose answer, or failure, does not matter. */
  private tell(name: keyof Replies, request: object): void {
    if (!this.closing) this.call(name, request, FAREWELL_MS).catch(() => {});
  }

  private async release(): Promise<void> {
    clearInterval(this.heartbeat);
    for (const execution of this.executions) execution.detach();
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
