// HTTP requests that have a time limit, can be cancelled, and fail with the cluster's faults.
import type { Agent, ClientRequest, IncomingMessage } from 'node:http';
import type * as Transport from 'node:http';
import { cancellation } from '../../model/errors';
import { say } from '../../model/messages/hdfs';
import { Fault, LinkFault, linkFault, timeoutFault } from '../hdfs/faults';
import { runWithStop, Watchdog } from '../hdfs/patience';
import { readCaFile } from '../local';

/** Far above a page of a listing, and enough for a whole folder from a server that cannot page. */
const MAX_TEXT_BYTES = 400 << 20;
/** Under the 10 s after which a NameNode hangs up on an idle connection. */
const IDLE_MS = 4000;
/** The time limit holds for each piece of an upload. */
const PIECE_BYTES = 256 << 10;
/** A cluster that guards against cross-site requests requires the first header, and HttpFS requires the second. */
const HEADERS = { 'X-XSRF-HEADER': 'tidescope', 'Content-Type': 'application/octet-stream' };

/** One request and its answer. One thing at a time may be waited for. */
export class Exchange {
  private answer: IncomingMessage | undefined;
  private failure: Error | undefined;
  private wake = (): void => {};

  constructor(
    readonly request: ClientRequest,
    readonly url: URL,
    private readonly limitMs: number,
    private readonly signal: AbortSignal | undefined,
  ) {
    const fail = (error: Error): void => this.stop(this.faultOf(error));
    request.on('error', fail).on('response', (response) => {
      this.answer = response.on('error', fail);
      this.wake();
    });
  }

  private faultOf(error: NodeJS.ErrnoException): Error {
    const { host, protocol } = this.url;
    const code = error.code ?? '';
    if (/CERT|SIGNATURE/.test(code)) return new Fault('unreachable', say.untrusted({ host, reason: error.message }));
    if (protocol === 'https:' && (code === 'EPROTO' || code.startsWith('ERR_SSL')))
      return new LinkFault(say.notTls({ host }));
    if (code.startsWith('HPE_')) return new LinkFault(say.notHttp({ host }));
    return linkFault(host, error);
  }

  stop(reason: Error = cancellation()): void {
    this.failure ??= reason;
    this.request.destroy();
    this.wake();
  }

  /**
   * Waits until `done` holds. The time limit starts again at each call of `wake`, which shows that the server is
   * responding.
   */
  private async until(done: () => unknown): Promise<void> {
    const { limitMs } = this;
    while (!done()) {
      if (this.failure) throw this.failure;
      const watchdog = new Watchdog(limitMs, () => this.stop(timeoutFault(this.url.host, limitMs)));
      const wait = (): Promise<void> =>
        new Promise((resolve) => {
          this.wake = resolve;
        });
      await runWithStop(this.signal, () => this.stop(), wait).finally(() => watchdog.stop());
    }
  }

  /** Resolves once the bytes have left, or with false if the server has answered without waiting for them. */
  async write(bytes: Uint8Array): Promise<boolean> {
    for (let start = 0; start < bytes.length && !this.answer; start += PIECE_BYTES) {
      let left = false;
      this.request.write(bytes.subarray(start, start + PIECE_BYTES), (error) => {
        left = !error;
        this.wake();
      });
      await this.until(() => left || this.answer);
    }
    return !this.answer;
  }

  /** Ends the request. */
  async response(): Promise<IncomingMessage> {
    if (!this.request.writableEnded) this.request.end();
    await this.until(() => this.answer);
    return this.answer!;
  }

  /** Ends the request, gives the server a moment to answer, even after a cancellation, and hangs up. */
  async drain(limitMs: number): Promise<void> {
    if (this.request.headersSent && !this.answer && !this.failure) {
      const timer = setTimeout(() => this.stop(), limitMs);
      await new Promise((resolve) => this.request.once('response', resolve).once('close', resolve).end());
      clearTimeout(timer);
    }
    this.stop();
  }

  /** Gives `take` each piece of the answer's body. If it throws, the exchange stops. */
  async receive(take: (piece: Buffer) => void): Promise<void> {
    const answer = await this.response();
    answer.on('end', () => this.wake());
    answer.on('data', (piece: Buffer) => {
      try {
        if (!this.failure) take(piece);
        this.wake();
      } catch (error) {
        this.stop(error as Error);
      }
    });
    await this.until(() => answer.readableEnded && !this.failure);
  }

  async text(): Promise<string> {
    const pieces: Buffer[] = [];
    let size = 0;
    await this.receive((piece) => {
      size += piece.length;
      if (size > MAX_TEXT_BYTES) throw new Fault('limit', say.answerTooLong({ limit: MAX_TEXT_BYTES >> 20 }));
      pieces.push(piece);
    });
    return Buffer.concat(pieces).toString();
  }
}

export class Http {
  private readonly open = new Set<Exchange>();
  /** The Authorization header for each origin that has one. No other origin is sent it, wherever a redirect leads. */
  readonly logins = new Map<string, string>();
  /** The cookie with which each origin has answered a Kerberos login. It, too, is sent to no other. */
  readonly cookies = new Map<string, string>();
  private closed = false;

  private constructor(
    readonly protocol: 'http:' | 'https:',
    private readonly transport: Pick<typeof Transport, 'request'>,
    private readonly agent: Agent,
    private readonly limitMs: number,
  ) {}

  static async create(secure: boolean, caFile: string | undefined, limitMs: number): Promise<Http> {
    const transport = await (secure ? import('node:https') : import('node:http'));
    const ca = await readCaFile(caFile);
    const agent = new transport.Agent({ keepAlive: true, timeout: IDLE_MS, ca });
    return new Http(secure ? 'https:' : 'http:', transport, agent, limitMs);
  }

  /** `login` is an Authorization header for this request alone. */
  start(method: string, url: URL, signal?: AbortSignal, login = this.logins.get(url.origin)): Exchange {
    if (this.closed) throw cancellation();
    if (url.protocol !== this.protocol)
      throw new Fault('server', say.protocolChanged({ from: this.protocol, to: url.protocol, host: url.host }));
    const cookie = this.cookies.get(url.origin);
    const headers = { ...HEADERS, ...(login && { Authorization: login }), ...(cookie && { Cookie: cookie }) };
    const request = this.transport.request(url, { method, agent: this.agent, headers });
    const exchange = new Exchange(request, url, this.limitMs, signal);
    this.open.add(exchange);
    request.on('close', () => this.open.delete(exchange));
    return exchange;
  }

  /** Whatever is under way is cancelled. */
  close(): void {
    this.closed = true;
    for (const exchange of this.open) exchange.stop();
    this.agent.destroy();
  }
}
