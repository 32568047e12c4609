// One Kerberos login to one service, and the signing and encryption that follow it. GSSAPI calls this a context.
import { randomUUID } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { cancellation } from '../../../model/errors';
import { say } from '../../../model/messages/kerberos';
import { fileError } from '../../local';
import { Fault, LinkFault } from '../faults';
import { runWithStop, Turnstile, Watchdog } from '../patience';
import { loadGssapi } from './library';
import type { Gssapi, OutputBuffer } from './library';

const bufferOf = (value: Uint8Array): OutputBuffer => ({ length: value.length, value });
/** An object identifier, from the hexadecimal digits of its encoding. */
const oidOf = (digits: string): OutputBuffer => bufferOf(Buffer.from(digits, 'hex'));

const MECHANISMS = { kerberos: oidOf('2a864886f712010202'), spnego: oidOf('2b0601050502') };
const NAME_TYPES = { hostBased: oidOf('2a864886f71201020104'), principal: oidOf('2a864886f71201020201') };
const FLAGS = { mutual: 2, replay: 4, sequence: 8, confidentiality: 16, integrity: 32 };
const WANTED_FLAGS = Object.values(FLAGS).reduce((all, flag) => all | flag);
const STATUS = { complete: 0, continueNeeded: 1, noCredentials: 7 << 16, credentialsExpired: 11 << 16 };
/** Kerberos's own codes for a ticket that has expired, a cache that lacks it, and a cache that does not exist. */
const NO_TICKET_CODES = [-1765328352, -1765328243, -1765328189];
const STATUS_KINDS = { major: 1, minor: 2 };
const INITIATE_ONLY = 1;
const KEYTAB_FIRST_BYTE = 5;

/** A silent KDC holds a thread of Node's small pool, which files need too. So our calls to it go one at a time. */
const kdcCalls = new Turnstile(1);
/** Tickets got with a keytab are kept in memory under this name, and never in the user's own cache. */
const CACHE_PREFIX = `MEMORY:tidescope-${randomUUID()}`;

/** Without a `realm`, the system's Kerberos settings say which realm the host is in. */
export interface Service {
  name: string;
  host: string;
  realm?: string;
}

export interface ContextOptions {
  mechanism: keyof typeof MECHANISMS;
  service: Service;
  /** Without one, the user's existing ticket is used. */
  keytab: string | undefined;
  /** How long the KDC may take. */
  limitMs: number;
  signal: AbortSignal | undefined;
}

/** Names the cache for a keytab as it is now. The library would blame a bad file on that cache, so it is checked here. */
async function cacheNameFor(keytab: string): Promise<string> {
  const [bytes, { mtimeMs }] = await Promise.all([readFile(keytab), stat(keytab)]).catch((error) =>
    Promise.reject(fileError('read', keytab, error)),
  );
  if (bytes[0] !== KEYTAB_FIRST_BYTE) throw new Fault('permission', say.notKeytab({ keytab }));
  return `${CACHE_PREFIX}-${mtimeMs}-${keytab}`;
}

export class SecurityContext {
  /** Whether the server has proved who it is. */
  isEstablished = false;
  private readonly context: [unknown] = [null];
  private readonly credentials: [unknown] = [null];
  private readonly name: [unknown] = [null];
  private readonly disposal = new AbortController();
  private pending: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly gssapi: Gssapi,
    private readonly options: ContextOptions,
  ) {}

  /** Call `dispose`. */
  static async create(options: ContextOptions): Promise<SecurityContext> {
    return new SecurityContext(await loadGssapi(), options);
  }

  /** The next token for the server, given its latest. The first step is given none. */
  async step(token?: Uint8Array): Promise<Buffer> {
    const { limitMs, signal } = this.options;
    const work = kdcCalls.run(this.disposal.signal, () => this.advance(token));
    this.pending = work.catch(() => {});
    // The library's call cannot be stopped, but nobody has to wait for it.
    let giveUp: (reason: Error) => void = () => {};
    const outcome = new Promise<Buffer>((resolve, reject) => {
      giveUp = reject;
      work.then(resolve, reject);
    });
    outcome.catch(() => {});
    const silence = (): Fault => new Fault('unreachable', say.silentKdc({ seconds: limitMs / 1000 }));
    const watchdog = new Watchdog(limitMs, () => giveUp(silence()));
    return runWithStop(
      signal,
      () => giveUp(cancellation()),
      () => outcome,
    ).finally(() => watchdog.stop());
  }

  /** The longest message whose wrapping has at most `wrappedBytes`. */
  wrapSizeLimit(wrappedBytes: number, encrypt: boolean): number {
    const [minor, limit]: [number][] = [[0], [0]];
    this.check(this.gssapi.wrapSizeLimit(minor, this.context[0], Number(encrypt), 0, wrappedBytes, limit), minor);
    return limit[0];
  }

  wrap(message: Uint8Array, encrypt: boolean): Buffer {
    const [minor, encrypted]: [number][] = [[0], [0]];
    const output = {};
    const major = this.gssapi.wrap(minor, this.context[0], Number(encrypt), 0, bufferOf(message), encrypted, output);
    const wrapped = this.gssapi.takeBytes(output);
    this.check(major, minor);
    if (encrypt && !encrypted[0]) throw new Fault('unsupported', say.cipherNotOffered({ cipher: 'Kerberos' }));
    return wrapped;
  }

  /** Fails for a message that was changed, repeated or put out of order, or that lacks the encryption it must have. */
  unwrap(wrapped: Uint8Array, mustBeEncrypted: boolean): Buffer {
    const encrypted = [0];
    const output = {};
    const major = this.gssapi.unwrap([0], this.context[0], bufferOf(wrapped), output, encrypted, null);
    const message = this.gssapi.takeBytes(output);
    if (major !== STATUS.complete || (mustBeEncrypted && !encrypted[0])) throw new LinkFault(say.altered());
    return message;
  }

  /** Frees the library's memory, once a step that is still under way has ended. */
  dispose(): void {
    const { gssapi, context, credentials, name } = this;
    if (this.disposal.signal.aborted) return;
    this.disposal.abort();
    void this.pending.then(() => {
      if (context[0]) gssapi.deleteContext([0], context, null);
      if (credentials[0]) gssapi.releaseCredentials([0], credentials);
      if (name[0]) gssapi.releaseName([0], name);
    });
  }

  private async advance(token: Uint8Array | undefined): Promise<Buffer> {
    const { gssapi, context, credentials, name, options } = this;
    if (this.disposal.signal.aborted) throw cancellation();
    if (!name[0]) this.importName();
    if (options.keytab && !credentials[0]) await this.useKeytab(options.keytab);
    const [minor, flags]: [number][] = [[0], [0]];
    const output = {};
    const major = await gssapi.initContext(
      minor,
      ...[credentials[0], context, name[0], MECHANISMS[options.mechanism], WANTED_FLAGS, 0, null],
      ...[token ? bufferOf(token) : null, null, output, flags, null],
    );
    const next = gssapi.takeBytes(output);
    if (major !== STATUS.continueNeeded) this.check(major, minor);
    this.isEstablished = major === STATUS.complete && (flags[0] & FLAGS.mutual) !== 0;
    return next;
  }

  private importName(): void {
    const { name, host, realm } = this.options.service;
    const text = realm ? `${name}/${host}@${realm}` : `${name}@${host}`;
    const type = realm ? NAME_TYPES.principal : NAME_TYPES.hostBased;
    const minor: [number] = [0];
    this.check(this.gssapi.importName(minor, bufferOf(Buffer.from(text)), type, this.name), minor);
  }

  /** The library gets a ticket for the keytab's first principal, and a new one when that grows old. */
  private async useKeytab(keytab: string): Promise<void> {
    const acquire = this.gssapi.acquireCredentialsFrom;
    if (!acquire) throw new Fault('unsupported', say.keytabUnsupported());
    const elements = [
      { key: 'client_keytab', value: `FILE:${keytab}` },
      { key: 'ccache', value: await cacheNameFor(keytab) },
    ];
    const store = { count: elements.length, elements };
    const mechanisms = { count: 1, elements: MECHANISMS[this.options.mechanism] };
    const minor: [number] = [0];
    this.check(await acquire(minor, null, 0, mechanisms, INITIATE_ONLY, store, this.credentials, null, null), minor);
  }

  private check(major: number, [minor]: [number]): void {
    if (major === STATUS.complete) return;
    const { keytab, service: target } = this.options;
    const service = `${target.name}/${target.host}`;
    const reason = (minor && this.describe(minor, STATUS_KINDS.minor)) || this.describe(major, STATUS_KINDS.major);
    if (keytab) throw new Fault('permission', say.keytabFailed({ service, keytab, reason }));
    const lacksTicket =
      major === STATUS.noCredentials || major === STATUS.credentialsExpired || NO_TICKET_CODES.includes(minor | 0);
    throw new Fault('permission', lacksTicket ? say.noTicket() : say.loginFailed({ service, reason }));
  }

  private describe(status: number, kind: number): string {
    const output = {};
    this.gssapi.displayStatus([0], status, kind, null, [0], output);
    return this.gssapi.takeBytes(output).toString();
  }
}
