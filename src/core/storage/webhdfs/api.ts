// The REST calls of WebHDFS. A NameNode answers itself, or redirects to a DataNode for a file's bytes.
import type { IncomingMessage } from 'node:http';
import { endpointText, secretAddress } from '../../model/address';
import type { Message } from '../../model/message';
import { general } from '../../model/messages/general';
import { say } from '../../model/messages/hdfs';
import { say as kerberos } from '../../model/messages/kerberos';
import type { Cluster, Endpoint } from '../hdfs/cluster';
import { Fault, LinkFault, RemoteFault } from '../hdfs/faults';
import { passwordFor } from '../passwords';
import type { Exchange, Http } from './http';

export interface Call {
  method: 'GET' | 'PUT' | 'DELETE';
  op: string;
  path: string;
  query?: Record<string, string | number | boolean>;
  signal?: AbortSignal;
}

export interface FileStatus {
  type: 'FILE' | 'DIRECTORY' | 'SYMLINK';
  pathSuffix: string;
  length: number;
  modificationTime: number;
  /** The mode, in octal digits. */
  permission: string;
  fileId?: number;
  encBit?: boolean;
}

/**
 * A NameNode picks a replica at random, even a dead one. With one of two alive, this many tries all miss it only once
 * in 16 million reads.
 */
const MAX_PICKS = 24;
const SHUN_MS = 10_000;

function parseJson<T>(text: string): T | undefined {
  try {
    return JSON.parse(text) as T;
  } catch {
    return undefined;
  }
}

const notWebHdfs = ({ url }: Exchange, what: Message): Fault =>
  new Fault('unreachable', say.notWebHdfs({ host: url.host, what }));

const asksFor = ({ statusCode, headers }: IncomingMessage, scheme: 'basic' | 'negotiate'): boolean =>
  statusCode === 401 && new RegExp(`(^|,)\\s*${scheme}\\b`, 'i').test(headers['www-authenticate'] ?? '');

const escapePath = (path: string): string => path.split('/').map(encodeURIComponent).join('/');

/** The path of the API on its server. People may give a gateway's path with or without the API's own ending. */
function apiRoot(gatewayPath: string): string {
  const levels = gatewayPath.trim().split('/').filter(Boolean);
  const prefix = levels.map((level) => `/${level}`).join('');
  return `${escapePath(prefix.replace(/\/webhdfs(\/v1)?$/, ''))}/webhdfs/v1`;
}

export class Api {
  /** The latest fault of each DataNode that could not be reached. */
  private readonly dead = new Map<string, { fault: LinkFault; at: number }>();
  /** Whether a server has asked for Kerberos. It would then refuse a request that names another user than the ticket. */
  private usesKerberos = false;

  constructor(
    private readonly cluster: Cluster,
    readonly http: Http,
    private readonly gatewayPath = '',
  ) {}

  private urlOf(nameNode: Endpoint, { op, path, query }: Call): URL {
    const pairs = Object.entries({ op, ...(!this.usesKerberos && { 'user.name': this.cluster.user }), ...query });
    const search = pairs.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join('&');
    const escaped = apiRoot(this.gatewayPath) + escapePath(path);
    return new URL(`${this.http.protocol}//${endpointText(nameNode)}${escaped}?${search}`);
  }

  /** Ends the request, and fails unless the answer is a success or a redirect, whose target it returns. */
  async check(exchange: Exchange): Promise<URL | undefined> {
    const { statusCode = 0, headers } = await exchange.response();
    if (statusCode < 300) return undefined;
    const text = await exchange.text();
    if (statusCode < 400 && headers.location) return new URL(headers.location, exchange.url);
    const { host, hostname, port } = exchange.url;
    if (text.includes('Hadoop IPC port'))
      throw this.cluster.wrongScheme({ host: hostname.replace(/[[\]]/g, ''), port: Number(port) }, 'hdfs');
    const remote = parseJson<{ RemoteException?: { exception?: string; message?: string } }>(text)?.RemoteException;
    if (remote) throw new RemoteFault(remote.exception ?? '', remote.message ?? '');
    const hadTicket = String(exchange.request.getHeader('Authorization')).startsWith('Negotiate');
    if (hadTicket && (statusCode === 401 || statusCode === 403))
      throw new Fault('permission', kerberos.ticketRefused({ server: host }));
    if (statusCode === 401) throw new Fault('unsupported', say.wantsLogin({ host }));
    if (statusCode === 403) throw new Fault('permission', say.deniedBy({ host }));
    // Knox answers 500 when it cannot reach the node behind it.
    if (statusCode >= 502 || (statusCode === 500 && this.gatewayPath))
      throw new LinkFault(say.gatewayFailed({ host, status: statusCode }));
    throw notWebHdfs(exchange, say.status({ status: statusCode }));
  }

  /**
   * Takes up the password for a NameNode or gateway that has asked for one. This is never done for the target of a
   * redirect. It fails if there is no password, or if the refused request had that one already.
   */
  private async logIn(nameNode: Endpoint, refused: Exchange): Promise<void> {
    const { address, user } = this.cluster;
    const server = endpointText(nameNode);
    await refused.text();
    const password = await passwordFor(secretAddress(address));
    if (password === undefined) throw new Fault('login', say.wantsPassword({ server, user }));
    const login = `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
    if (login === refused.request.getHeader('Authorization'))
      throw new Fault('login', say.wrongPassword({ server, user }));
    this.http.logins.set(refused.url.origin, login);
  }

  /**
   * Repeats a refused request with a Kerberos ticket. The cookie that comes back spares later requests the login, until
   * it expires and the server asks again. This is never done for the target of a redirect.
   */
  private async repeatWithTicket(nameNode: Endpoint, call: Call, refused: Exchange): Promise<Exchange> {
    const { origin } = refused.url;
    await refused.text();
    this.usesKerberos = true;
    const login = await this.cluster.kerberos.httpLogin(nameNode.host, call.signal);
    this.http.cookies.delete(origin);
    const exchange = this.http.start(call.method, this.urlOf(nameNode, call), call.signal, login);
    const cookies = (await exchange.response()).headers['set-cookie']?.map((cookie) => cookie.split(';')[0]);
    if (cookies) this.http.cookies.set(origin, cookies.join('; '));
    return exchange;
  }

  /** Hands the active NameNode's answer to `use`. */
  private ask<T>(call: Call, use: (exchange: Exchange, redirect: URL | undefined) => Promise<T>): Promise<T> {
    const once = async (nameNode: Endpoint, mayRepeat: boolean): Promise<T> => {
      let exchange = this.http.start(call.method, this.urlOf(nameNode, call), call.signal);
      try {
        const answer = await exchange.response();
        if (!asksFor(answer, 'basic')) {
          if (asksFor(answer, 'negotiate')) exchange = await this.repeatWithTicket(nameNode, call, exchange);
          return await use(exchange, await this.check(exchange));
        }
        await this.logIn(nameNode, exchange);
      } catch (error) {
        const stale = exchange.request.reusedSocket && error instanceof LinkFault && !error.timedOut;
        if (stale && mayRepeat) return once(nameNode, false);
        throw error;
      }
      return once(nameNode, mayRepeat);
    };
    return this.cluster.onActive((nameNode) => once(nameNode, true), call.signal);
  }

  /** The member `key` of the answer. */
  json<T>(call: Call, key: string): Promise<T> {
    return this.ask(call, async (exchange, redirect) => {
      if (redirect) throw notWebHdfs(exchange, say.aRedirect({ origin: redirect.origin }));
      const value = parseJson<Record<string, T>>(await exchange.text())?.[key];
      if (value === undefined) throw notWebHdfs(exchange, say.answerWithout({ key }));
      return value;
    });
  }

  text(call: Call): Promise<string> {
    return this.ask(call, (exchange) => exchange.text());
  }

  status(path: string, signal?: AbortSignal): Promise<FileStatus> {
    return this.json({ method: 'GET', op: 'GETFILESTATUS', path, signal }, 'FileStatus');
  }

  /**
   * Hands `use` a request to a DataNode, and another for as long as they cannot be reached. A gateway may serve a
   * file's bytes without a redirect.
   */
  async atDataNode<T>(call: Call, use: (exchange: Exchange) => Promise<T>): Promise<T> {
    const faults = new Map<string, Message>();
    for (let picks = 0, last: URL | undefined; picks < MAX_PICKS; picks++) {
      // A NameNode always prefers a DataNode on our own host, unless told not to. It fails if that leaves none.
      const query: Call['query'] = picks === 1 ? { ...call.query, excludedatanodes: last!.hostname } : call.query;
      const outcome: URL | { result: T } = await this.ask<URL | { result: T }>(
        { ...call, query },
        async (exchange, redirect) => {
          if (redirect || call.method === 'GET') return redirect ?? { result: await use(exchange) };
          throw notWebHdfs(exchange, say.noRedirect());
        },
      ).catch((error) => (picks === 1 && error instanceof RemoteFault ? last! : Promise.reject(error)));
      if (!(outcome instanceof URL)) return outcome.result;
      last = outcome;
      const { host } = outcome;
      const known = this.dead.get(host);
      if (known && Date.now() - known.at < SHUN_MS) {
        faults.set(host, known.fault.reason);
        continue;
      }
      // Behind a gateway, every DataNode has the gateway's address, so one that fails tells nothing of the next.
      if (faults.has(host) && !this.gatewayPath) continue;
      try {
        return await use(this.http.start(call.method, outcome, call.signal));
      } catch (fault) {
        if (!(fault instanceof LinkFault)) throw fault;
        if (fault.timedOut) this.dead.set(host, { fault, at: Date.now() });
        faults.set(host, fault.reason);
      }
    }
    const reasons = general.clauses({ parts: [...faults.values()] });
    throw new Fault('io', (call.method === 'GET' ? say.offeredReplicasBad : say.noDataNodeTakes)({ reasons }));
  }
}
