// One connection to one node. It runs one script at a time.
import { once } from 'node:events';
import net from 'node:net';
import tls from 'node:tls';
import { endpointText } from '../../../model/address';
import { cancellation, TidescopeError, toMessage } from '../../../model/errors';
import type { Message } from '../../../model/message';
import { say } from '../../../model/messages/dolphindb';
import { general } from '../../../model/messages/general';
import type { ConnectionOptions } from '../../../model/selection';
import { throwIfCancelled } from '../../../model/task';
import type { Task } from '../../../model/task';
import { readCaFile } from '../../../storage/local';
import { FORM, ObjectReader } from './objects';
import type { DdbObject } from './objects';
import { TYPE } from './types';
import { Wire } from './wire';

const LOGIN_TIMEOUT_MS = 10_000;
/** The rows in each block of a result. The server accepts no fewer than 8,192. */
export const BLOCK_ROWS = 16_384;
/**
 * The options in a request's header. In order: no flags, the job can be cancelled, the usual priority, the usual
 * parallelism, no job id, and the rows in a block.
 */
const requestOptions = (blockRows: number): string => `0_1_4_2${blockRows ? `__${blockRows}` : ''}`;

const WRONG_PASSWORD = /user ?name or password is incorrect/i;

export interface Node {
  host: string;
  port: number;
}

export interface Login extends ConnectionOptions {
  user: string;
  password: string;
}

/** Whether an error is the server's own, in words that match the pattern. */
export const serverSaid = (error: unknown, pattern: RegExp): boolean =>
  error instanceof TidescopeError && error.code === 'server' && pattern.test(error.message);

const stringObject = (text: string): Buffer =>
  Buffer.concat([Buffer.of(TYPE.STRING, FORM.scalar), Buffer.from(`${text}\0`)]);

export class Session {
  private id = '0';
  private readonly wire: Wire;
  private readonly cancel = (): void => void this.socket.destroy(cancellation());

  private constructor(
    private readonly socket: net.Socket,
    node: Node,
    private readonly task: Task,
  ) {
    this.wire = new Wire(socket, endpointText(node));
    // An error of the socket is ignored here, because the next read throws it.
    socket
      .on('error', () => {})
      .setNoDelay()
      .setKeepAlive(true, 30_000);
    task.signal.addEventListener('abort', this.cancel);
  }

  /** The session ends when the task is cancelled. */
  static async open(node: Node, login: Login, task: Task, timeoutMs = LOGIN_TIMEOUT_MS): Promise<Session> {
    const ca = await readCaFile(login.caFile);
    throwIfCancelled(task);
    const socket = login.tls ? tls.connect({ ...node, ca }) : net.connect(node);
    const session = new Session(socket, node, task);
    const unreachableError = (reason: Message): TidescopeError =>
      new TidescopeError(
        'unreachable',
        general.cannotReach({ server: say.server({ address: endpointText(node) }), reason }),
      );
    const timer = setTimeout(
      () => socket.destroy(unreachableError(general.noAnswer({ seconds: timeoutMs / 1000 }))),
      timeoutMs,
    );
    try {
      await once(socket, login.tls ? 'secureConnect' : 'connect').catch((error: NodeJS.ErrnoException) => {
        throw error instanceof TidescopeError
          ? error
          : unreachableError(error.code === 'ECONNREFUSED' ? general.nothingListens() : toMessage(error));
      });
      await session.logIn(login);
      return session;
    } catch (error) {
      session.close();
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  /** The password travels as an argument, so no script and no error text holds it. */
  private async logIn({ user, password }: Login): Promise<void> {
    if (`${user}${password}`.includes('\0')) throw new TidescopeError('usage', say.nulInLogin());
    await this.send('connect\n');
    try {
      const objects = await this.send('function\nlogin\n3\n1', 0, [
        stringObject(user),
        stringObject(password),
        Buffer.of(TYPE.BOOL, FORM.scalar, 0),
      ]);
      if (objects) await new ObjectReader(this.wire).read();
    } catch (cause) {
      // Another password would not help with a locked account or a node that is starting, so those keep their words.
      if (!serverSaid(cause, WRONG_PASSWORD)) throw cause;
      throw new TidescopeError(
        'login',
        general.loginRefused({ server: say.server({ address: this.wire.server }), user }),
        { cause },
      );
    }
  }

  /** Returns how many objects follow. */
  private async send(command: string, blockRows = 0, objects: Buffer[] = []): Promise<number> {
    const head = `API ${this.id} ${Buffer.byteLength(command)} / ${requestOptions(blockRows)}\n`;
    this.socket.write(Buffer.concat([Buffer.from(head + command), ...objects]));
    const [, id, count, isLittleEndian] = /^(-?\d+) (\d+) ([01])$/.exec(await this.wire.line()) ?? [];
    if (id === undefined) throw this.wire.fault(say.otherProtocol());
    if (isLittleEndian === '0') throw new TidescopeError('unsupported', say.bigEndian({ server: this.wire.server }));
    this.id = id;
    const status = await this.wire.line();
    if (status !== 'OK') throw new TidescopeError('server', say.serverSays({ server: this.wire.server, status }));
    return Number(count);
  }

  async run(script: string): Promise<DdbObject> {
    if (!(await this.send(`script\n${script}`))) throw this.wire.fault(say.noResult());
    return new ObjectReader(this.wire).read();
  }

  /** Resolves when the server has begun to answer. A long table comes as a tuple of blocks, a short one as itself. */
  async select(script: string): Promise<AsyncIterable<Extract<DdbObject, { kind: 'table' }>>> {
    const { wire } = this;
    if (!(await this.send(`script\n${script}`, BLOCK_ROWS))) throw wire.fault(say.noResult());
    return (async function* () {
      const reader = new ObjectReader(wire);
      const header = await reader.header();
      const inBlocks = header.code === TYPE.ANY && header.form === FORM.vector;
      for (let left = inBlocks ? (await reader.count()) * (await reader.count()) : 1; left > 0; left--) {
        const block = await (inBlocks ? reader.read() : reader.body(header));
        if (block.kind !== 'table') throw wire.fault(say.notTable());
        yield block;
      }
    })();
  }

  close(): void {
    this.task.signal.removeEventListener('abort', this.cancel);
    this.socket.destroy();
  }
}
