// A server as its users see it: sessions are opened as needed, and kept for a while.
import { endpointText, parseAddress, secretAddress, withDefaults } from '../../../model/address';
import { TidescopeError } from '../../../model/errors';
import type { Message } from '../../../model/message';
import { say } from '../../../model/messages/iotdb';
import type { SecretLookup } from '../../../model/secrets';
import type { ConnectionOptions } from '../../../model/selection';
import { throwIfCancelled, unlessCancelled } from '../../../model/task';
import type { Task } from '../../../model/task';
import { parseOffset } from '../../../model/time-zone';
import type { Field } from '../../../model/types';
import { valueText } from '../../../model/value-text';
import type { Batch } from '../../../model/vector';
import { isShortOfMemory, QUERY_WAITS_MS, withBackOff } from './back-off';
import { serverLabel } from './connection';
import { readAddressSettings } from './parameters';
import { discardRows, execute } from './result';
import type { Result } from './result';
import { openSession, release } from './session';
import type { Login, Session, Traits } from './session';
import { StatusError } from './status';

const DEFAULT_PASSWORD = 'root';
/** Below any time-out after which a server or a firewall drops an idle session. */
const IDLE_MS = 20_000;
const KILL_TIMEOUT_MS = 5000;
/** A running query is taken for ours only if the server's figure for its age is at most this much above ours. */
const AGE_TOLERANCE_S = 5;

/** Column names are in lower case, without spaces or underscores: versions spell them differently. */
export type Row = Record<string, string | null>;

export interface ServerOptions extends ConnectionOptions {
  zone: string;
  secrets: SecretLookup;
}

/** Java does not read every spelling of an offset that we do. */
function javaZone(zone: string): string {
  const seconds = parseOffset(zone);
  if (seconds === undefined) return zone;
  return (seconds < 0 ? '-' : '+') + new Date(Math.abs(seconds) * 1000).toISOString().slice(11, 16);
}

export class Server {
  /** `host:port` */
  readonly address: string;
  /** What messages call it. */
  readonly label: Message;
  readonly user: string;
  /** Whether its sessions speak the table model's SQL, as they do wherever there is a `database`. */
  readonly usesTables: boolean;
  readonly database: string | undefined;
  private readonly idle = new Map<Session, NodeJS.Timeout>();
  private lastRetry: Promise<unknown> = Promise.resolve();
  private closed = false;
  /** Set by `withOneSession`. */
  private single: 'unopened' | 'opened' | undefined;

  private constructor(
    private readonly login: Login,
    readonly traits: Traits,
    /** This and the other sides of the same server, which are closed together. */
    private readonly sides: Server[] = [],
  ) {
    this.address = endpointText(login);
    this.label = serverLabel(login);
    this.user = login.user;
    this.usesTables = login.usesTables;
    this.database = login.database;
    sides.push(this);
  }

  static async connect(location: string, { secrets, zone, ...options }: ServerOptions, task: Task): Promise<Server> {
    const address = withDefaults(parseAddress(location)!);
    const settings = readAddressSettings(location);
    const login = {
      ...options,
      ...settings,
      host: address.host,
      port: address.port,
      user: address.user!,
      password: (await secrets(secretAddress(address))) ?? DEFAULT_PASSWORD,
      tls: options.tls || settings.tls,
      compact: options.compact || settings.compact,
      zone: javaZone(settings.zone ?? zone),
    };
    const first = await openSession(login, task.signal);
    const server = new Server(login, first.traits);
    server.giveBack(first);
    return server;
  }

  private side(usesTables: boolean, database: string | undefined): Server {
    const known = this.sides.find((side) => side.usesTables === usesTables && side.database === database);
    const side = known ?? new Server({ ...this.login, usesTables, database }, this.traits, this.sides);
    side.closed = this.closed;
    return side;
  }

  /** The same server and user, in the tree model. */
  inTree(): Server {
    return this.side(false, undefined);
  }

  /** The same server and user, in the table model, and in a database if one is named. */
  inTables(database?: string): Server {
    return this.side(true, database);
  }

  /** Runs statements one after another on a session of their own, so that USE holds. It must be closed separately. */
  withOneSession(): Server {
    const server = new Server(this.login, this.traits);
    server.single = 'unopened';
    return server;
  }

  isAtLeast(major: number, minor = 0, patch = 0): boolean {
    return this.traits.release >= release(major, minor, patch);
  }

  async take(signal: AbortSignal): Promise<Session> {
    for (const [session, timer] of this.idle) {
      clearTimeout(timer);
      this.idle.delete(session);
      if (session.connection.isOpen) return session;
    }
    if (this.single === 'opened') throw new TidescopeError('io', say.connectionLost({ server: this.label }));
    this.single &&= 'opened';
    return openSession(this.login, signal, this.traits);
  }

  giveBack(session: Session): void {
    if (this.closed) return session.connection.close();
    const expire = (): void => {
      this.idle.delete(session);
      session.connection.close();
    };
    this.idle.set(session, setTimeout(expire, IDLE_MS));
  }

  /**
   * Starts a statement. Its session is freed when the rows end, their loop is left, or the task is cancelled.
   * One that may change data or the state of its session, such as USE, must not `share` it, and is never repeated.
   */
  async run(sql: string, task: Task, share = true): Promise<Result> {
    const start = (): Promise<Result> => this.start(sql, task, share);
    try {
      return await start();
    } catch (error) {
      if (!share || !isShortOfMemory(error)) throw error;
      // The statements that found no memory try again one at a time, or they would only take it from each other.
      const retry = this.lastRetry.then(() => withBackOff(this.label, task, start, QUERY_WAITS_MS));
      this.lastRetry = retry.catch(() => {});
      return unlessCancelled(retry, task);
    }
  }

  private async start(sql: string, task: Task, share: boolean): Promise<Result> {
    throwIfCancelled(task);
    const session = await this.take(task.signal);
    const started = performance.now();
    const stop = (): void => {
      task.signal.removeEventListener('abort', stop);
      const { connection } = session;
      // A thread that is inside a call does not notice that its socket has closed.
      if (connection.isBusy && task.signal.aborted) void this.kill(sql, started);
      connection.close();
    };
    const finish = (): void => {
      task.signal.removeEventListener('abort', stop);
      if (share || this.single) this.giveBack(session);
      else stop();
    };
    task.signal.addEventListener('abort', stop);
    if (task.signal.aborted) stop();
    const { fields, batches } = await execute(session, sql).catch((error) => {
      if (this.single && error instanceof StatusError) finish();
      else stop();
      throw error;
    });
    async function* rows(): AsyncGenerator<Batch> {
      let end = stop;
      try {
        for await (const batch of batches) {
          throwIfCancelled(task);
          yield batch;
        }
        end = finish;
      } finally {
        end();
      }
    }
    return { fields, batches: rows() };
  }

  /** Runs one of our own statements, and gives each row as texts. */
  async *rows(sql: string, task: Task): AsyncGenerator<Row> {
    yield* textRows(await this.run(sql, task));
  }

  async all(sql: string, task: Task): Promise<Row[]> {
    const rows: Row[] = [];
    for await (const row of this.rows(sql, task)) rows.push(row);
    return rows;
  }

  /** Runs a statement to its end, and gives only its columns. */
  async drain(sql: string, task: Task): Promise<Field[]> {
    const { fields, batches } = await this.run(sql, task);
    await discardRows(batches);
    return fields;
  }

  /** Replies do not carry the id that KILL takes, so a query is known by its text and age, if no other has both. */
  private async kill(sql: string, started: number): Promise<void> {
    const isOld = !this.isAtLeast(1);
    let session: Session | undefined;
    const timer = setTimeout(() => session?.connection.close(), KILL_TIMEOUT_MS);
    try {
      // A session of the tree model is used, because it lists the queries of both models.
      session = await openSession(
        { ...this.login, usesTables: false, database: undefined },
        AbortSignal.timeout(KILL_TIMEOUT_MS),
        this.traits,
      );
      const ids: string[] = [];
      for await (const row of textRows(await execute(session, isOld ? 'show query processlist' : 'show queries'))) {
        const tooOld = Number(row.elapsedtime ?? 0) > (performance.now() - started) / 1000 + AGE_TOLERANCE_S;
        if (row.statement === sql && !tooOld && /^\w+$/.test(row.queryid!)) ids.push(row.queryid!);
      }
      if (ids.length === 1) await execute(session, `kill query ${isOld ? ids[0] : `'${ids[0]}'`}`);
    } catch {
      // Some versions and users cannot kill; the query then ends with the call that it is in.
    } finally {
      clearTimeout(timer);
      session?.connection.close();
    }
  }

  close(): void {
    for (const side of this.sides) {
      side.closed = true;
      for (const [session, timer] of side.idle) {
        clearTimeout(timer);
        session.connection.close();
      }
      side.idle.clear();
    }
  }
}

async function* textRows({ fields, batches }: Result): AsyncGenerator<Row> {
  const keys = fields.map(({ name }) => name.toLowerCase().replace(/[ _]/g, ''));
  for await (const { length, vectors } of batches)
    for (let row = 0; row < length; row++)
      yield Object.fromEntries(keys.map((key, at) => [key, valueText(fields[at].type, vectors[at], row)]));
}
