// One socket to a server, carrying one Thrift call at a time.
import net from 'node:net';
import type Protocol from 'thrift/lib/nodejs/lib/thrift/binary_protocol.js';
import Transport from 'thrift/lib/nodejs/lib/thrift/framed_transport.js';
import { endpointText } from '../../../model/address';
import { cancellation, messageOf, TidescopeError } from '../../../model/errors';
import type { Message } from '../../../model/message';
import { general } from '../../../model/messages/general';
import { say } from '../../../model/messages/iotdb';
import type { ConnectionOptions } from '../../../model/selection';
import { readCaFile } from '../../../storage/local';
import { readValue, writeValue } from './codec';
import { CALLS } from './idl';
import type { Arguments, CallName, Reply, Shape } from './idl';

/** The largest frame that IoTDB's own clients take. */
const MAX_FRAME_BYTES = 512 << 20;
const KEEP_ALIVE_MS = 30_000;
const [CALL, EXCEPTION] = [1, 3];
const FAULT = { fields: { message: [1, 'string'] } } as const;

export interface Endpoint extends ConnectionOptions {
  host: string;
  port: number;
  /** How long the server may be silent during a call. By default there is no limit. */
  timeoutMs?: number;
}

/** What messages call the server. */
export const serverLabel = (endpoint: Endpoint): Message => say.server({ address: endpointText(endpoint) });

export const unreachableError = (endpoint: Endpoint, reason: Message | string): TidescopeError =>
  new TidescopeError('unreachable', general.cannotReach({ server: serverLabel(endpoint), reason }));

/** The server threw instead of answering, as it does for a call that it lacks. The connection stays usable. */
export class RemoteFault extends TidescopeError {}

interface Pending {
  reply: Shape;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

async function openSocket({ host, port, tls, caFile }: Endpoint): Promise<net.Socket> {
  if (!tls) return net.connect({ host, port });
  const ca = await readCaFile(caFile);
  return (await import('node:tls')).connect({ host, port, ca, servername: net.isIP(host) ? undefined : host });
}

export class Connection {
  private pending: Pending | undefined;
  private failure: Error | undefined;
  /** Whether the socket was ever open. */
  connected = false;

  private constructor(
    private readonly socket: net.Socket,
    private readonly endpoint: Endpoint,
    private readonly protocol: typeof Protocol,
    private readonly framed: boolean,
  ) {
    const receive = framed
      ? Transport.receiver((frame) => this.answer(frame), 0, MAX_FRAME_BYTES)
      : this.receiveUnframed();
    socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MS);
    socket.on(endpoint.tls ? 'secureConnect' : 'connect', () => {
      this.connected = true;
    });
    socket.on('timeout', () => {
      const silence = say.timedOut({ server: serverLabel(endpoint), ms: endpoint.timeoutMs! });
      if (this.pending) this.close(new TidescopeError('unreachable', silence));
    });
    socket.on('error', (error) => this.close(this.explainBreak(error)));
    socket.on('close', () => this.close(this.explainBreak()));
    socket.on('data', (data) => {
      try {
        receive(data);
      } catch (cause) {
        this.close(new TidescopeError('io', say.unreadableReply({ server: serverLabel(endpoint) }), { cause }));
      }
    });
  }

  /** A failure to connect is reported by the first call. Only 0.10 is not `framed`. */
  static async open(endpoint: Endpoint, framed: boolean): Promise<Connection> {
    const { default: protocol } = await (endpoint.compact
      ? import('thrift/lib/nodejs/lib/thrift/compact_protocol.js')
      : import('thrift/lib/nodejs/lib/thrift/binary_protocol.js'));
    return new Connection(await openSocket(endpoint), endpoint, protocol, framed);
  }

  get isOpen(): boolean {
    return this.failure === undefined;
  }

  get isBusy(): boolean {
    return this.pending !== undefined;
  }

  private explainBreak(cause?: NodeJS.ErrnoException): TidescopeError {
    if (this.connected)
      return new TidescopeError('io', say.connectionLost({ server: serverLabel(this.endpoint) }), { cause });
    const reasons: Record<string, Message> = {
      ECONNREFUSED: general.nothingListens(),
      ENOTFOUND: say.noSuchHost(),
      ECONNRESET: say.hungUpOnTls(),
    };
    return unreachableError(this.endpoint, reasons[cause?.code ?? 'ECONNRESET'] ?? messageOf(cause).trim());
  }

  /** Without frames, a message is known to be whole only when it can be read to its end. */
  private receiveUnframed(): (data: Buffer) => void {
    let held = Buffer.alloc(0);
    return (data) => {
      held = Buffer.concat([held, data]);
      try {
        this.answer(new Transport(held));
        held = Buffer.alloc(0);
      } catch (error) {
        if ((error as Error).name !== 'InputBufferUnderrunError') throw error;
      }
    };
  }

  private answer(message: Transport): void {
    const { reply, resolve, reject } = this.pending!;
    const input = new this.protocol(message);
    if (input.readMessageBegin().mtype === EXCEPTION) {
      const fault = readValue(input, FAULT) as { message?: string };
      reject(
        new RemoteFault('server', say.threw({ server: serverLabel(this.endpoint), reason: String(fault.message) })),
      );
    } else resolve((readValue(input, { fields: { value: [0, reply] } }) as { value: unknown }).value);
    this.pending = undefined;
  }

  call<Name extends CallName>(name: Name, args: Arguments<Name>): Promise<Reply<Name>> {
    if (this.failure) return Promise.reject(this.failure);
    const parts: Buffer[] = [Buffer.alloc(this.framed ? 4 : 0)];
    const out = new this.protocol({ write: (part: Buffer) => parts.push(part), setCurrSeqId() {} });
    out.writeMessageBegin(name.split(':')[0], CALL, 0);
    writeValue(out, CALLS[name].args, args);
    const message = Buffer.concat(parts);
    if (this.framed) message.writeInt32BE(message.length - 4);
    this.socket.setTimeout(this.endpoint.timeoutMs ?? 0).write(message);
    return new Promise((resolve, reject) => {
      this.pending = { reply: CALLS[name].reply, resolve, reject };
    });
  }

  /** Closes the socket. The server then ends the session, and any query that waits to be fetched. */
  close(reason: Error = cancellation()): void {
    this.failure ??= reason;
    this.pending?.reject(this.failure);
    this.pending = undefined;
    this.socket.destroy();
  }
}
