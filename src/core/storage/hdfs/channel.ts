// Connections to the nodes of a cluster. None keeps the process alive unless somebody is waiting for it.
import net from 'node:net';
import { endpointText } from '../../model/address';
import { cancellation } from '../../model/errors';
import { say } from '../../model/messages/hdfs';
import type { Endpoint } from './cluster';
import { LinkFault, linkFault, timeoutFault } from './faults';
import { runWithStop, Turnstile, Watchdog } from './patience';

/** Hadoop's own limit for a reply. */
export const MAX_MESSAGE_BYTES = 128 << 20;
const CONNECT_LIMIT_MS = 10_000;
/** A DataNode hangs up on a connection that has been idle for 4 s. */
const IDLE_MS = 3000;

/** Every socket reads into this, which spares an allocation for each read. */
const readBuffer = Buffer.allocUnsafeSlow(256 << 10);

/** Signs or encrypts a stream of bytes. */
export interface Codec {
  encode(bytes: Uint8Array): Uint8Array[];
  /** Gives `deliver` whatever plain bytes are complete. `bytes` is valid only during the call. */
  decode(bytes: Uint8Array, deliver: (plain: Uint8Array) => void): void;
}

export class Channel {
  readonly server: string;
  /** Whether anything was ever sent. */
  used = false;
  private readonly socket: net.Socket;
  private buffer = Buffer.alloc(0);
  private start = 0;
  private end = 0;
  private failure: Error | undefined;
  private wake: (() => void) | undefined;
  private codec: Codec | undefined;
  private cleanUp: (() => void) | undefined;

  constructor(
    endpoint: Endpoint,
    private readonly limitMs: number,
  ) {
    this.server = endpointText(endpoint);
    const callback = (count: number): boolean => {
      this.receive(readBuffer.subarray(0, count));
      return true;
    };
    const { host, port } = endpoint;
    this.socket = net.connect({ host, port, noDelay: true, onread: { buffer: readBuffer, callback } }).unref();
    this.socket.on('connect', () => this.wake?.());
    this.socket.on('error', (error) => this.close(linkFault(this.server, error)));
    this.socket.on('end', () => this.close(new LinkFault(say.closed({ server: this.server }))));
  }

  get closed(): boolean {
    return this.failure !== undefined;
  }

  /** From now on, all bytes pass through `codec`. None may be waiting, as those would have come unprotected. */
  protect(codec: Codec): void {
    if (this.start !== this.end) throw this.protocolFault();
    this.codec = codec;
  }

  whenClosed(cleanUp: () => void): void {
    if (this.closed) cleanUp();
    else this.cleanUp = cleanUp;
  }

  private receive(bytes: Uint8Array): void {
    try {
      if (this.codec) this.codec.decode(bytes, (plain) => this.append(plain));
      else this.append(bytes);
    } catch (error) {
      this.close(error as Error);
    }
    this.wake?.();
  }

  private append(bytes: Uint8Array): void {
    const count = bytes.length;
    if (this.start === this.end || this.end + count > this.buffer.length) {
      const { buffer, start, end } = this;
      const needed = end - start + count;
      if (needed > buffer.length) this.buffer = Buffer.allocUnsafeSlow(2 * needed);
      this.end = buffer.copy(this.buffer, 0, start, end);
      this.start = 0;
    }
    this.buffer.set(bytes, this.end);
    this.end += count;
  }

  /** The caller must not change the parts afterwards. If sending fails, the next `need` throws the error. */
  send(...parts: Uint8Array[]): void {
    this.used = true;
    if (this.closed) return;
    const encoded = this.codec?.encode(Buffer.concat(parts)) ?? parts;
    this.socket.cork();
    for (const part of encoded) this.socket.write(part);
    this.socket.uncork();
  }

  /** Waits until `take` can give `length` bytes. */
  async need(length: number): Promise<void> {
    if (!(length >= 0 && length <= MAX_MESSAGE_BYTES)) throw this.protocolFault();
    while (this.end - this.start < length) {
      if (this.failure) throw this.failure;
      const limitMs = this.socket.connecting ? Math.min(this.limitMs, CONNECT_LIMIT_MS) : this.limitMs;
      // The socket does not keep the process alive, so the watchdog's timer does that during the wait.
      const watchdog = new Watchdog(limitMs, () => this.close(timeoutFault(this.server, limitMs)));
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
      watchdog.stop();
    }
  }

  /** The next bytes, as a view that is valid only until anything is awaited. */
  take(length: number): Buffer {
    this.start += length;
    return this.buffer.subarray(this.start - length, this.start);
  }

  /** Waits for the next bytes, and gives a copy that belongs to the caller. */
  async read(length: number): Promise<Buffer> {
    await this.need(length);
    return Buffer.from(this.take(length));
  }

  /** A message with its length before it, as a varint. */
  async readDelimited(): Promise<Buffer> {
    for (let length = 0, shift = 0; shift < 28; shift += 7) {
      await this.need(1);
      const [byte] = this.take(1);
      length |= (byte & 0x7f) << shift;
      if (byte < 0x80) return this.read(length);
    }
    throw this.protocolFault();
  }

  protocolFault(): LinkFault {
    return new LinkFault(say.notHdfs({ server: this.server }));
  }

  close(reason: Error = cancellation()): void {
    this.failure ??= reason;
    this.socket.destroy();
    this.cleanUp?.();
    this.cleanUp = undefined;
    this.wake?.();
  }
}

/**
 * Keeps connections for later requests. Each serves one request at a time, so that closing it cancels only that
 * request.
 */
export class ChannelPool {
  private readonly all = new Set<Channel>();
  private readonly idle = new Map<Channel, NodeJS.Timeout>();
  private readonly turnstile: Turnstile;
  private closed = false;

  constructor(
    width: number,
    private readonly limitMs: number,
  ) {
    this.turnstile = new Turnstile(width);
  }

  /** A connection that is not reused. Give it to `discard`. */
  open(endpoint: Endpoint, limitMs = this.limitMs): Channel {
    if (this.closed) throw cancellation();
    const channel = new Channel(endpoint, limitMs);
    this.all.add(channel);
    return channel;
  }

  discard(channel: Channel): void {
    clearTimeout(this.idle.get(channel));
    this.idle.delete(channel);
    this.all.delete(channel);
    channel.close();
  }

  /** `work` runs again on a new connection if a kept one turns out to be dead. */
  use<T>(endpoint: Endpoint, signal: AbortSignal | undefined, work: (channel: Channel) => Promise<T>): Promise<T> {
    return this.turnstile.run(signal, async () => {
      const server = endpointText(endpoint);
      const kept = [...this.idle.keys()].findLast((channel) => channel.server === server && !channel.closed);
      try {
        if (kept) return await this.lend(kept, signal, work);
      } catch (error) {
        if (!(error instanceof LinkFault) || error.timedOut) throw error;
      }
      return this.lend(this.open(endpoint), signal, work);
    });
  }

  private async lend<T>(
    channel: Channel,
    signal: AbortSignal | undefined,
    work: (channel: Channel) => Promise<T>,
  ): Promise<T> {
    clearTimeout(this.idle.get(channel));
    this.idle.delete(channel);
    try {
      const result = await runWithStop(
        signal,
        () => channel.close(),
        () => work(channel),
      );
      this.idle.set(channel, setTimeout(() => this.discard(channel), IDLE_MS).unref());
      return result;
    } catch (error) {
      this.discard(channel);
      throw error;
    }
  }

  /** Whatever is under way is cancelled. */
  close(): void {
    this.closed = true;
    for (const channel of this.all) this.discard(channel);
  }
}
