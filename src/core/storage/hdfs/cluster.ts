// What RPC and WebHDFS both need to know of a cluster: the user's name, where the NameNodes are, and which of them is
// active.
import { setTimeout as pause } from 'node:timers/promises';
import { formatAddress, parseAddress, withDefaults } from '../../model/address';
import type { Address } from '../../model/address';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/hdfs';
import { nameOf, pathOf } from '../locations';
import type { Entry } from '../storage';
import { readSettings } from './config';
import type { Settings } from './config';
import { MAX_TIMER_MS, NO_FAILOVER, readFailoverPolicy } from './failover';
import type { FailoverPolicy } from './failover';
import { Fault, LinkFault, RemoteFault } from './faults';
import { Kerberos } from './kerberos/kerberos';
import { loginName } from './variables';

export interface Endpoint {
  host: string;
  port: number;
}

const DEFAULT_LIMIT_MS = 30_000;
const RETRY_PAUSE_MS = 250;
const CLEAN_UP_LIMIT_MS = 2000;
const ADDRESS_SETTINGS: Partial<Record<string, string>> = { hdfs: 'rpc', webhdfs: 'http', swebhdfs: 'https' };

function defaultUser(): string {
  const name = process.env.HADOOP_USER_NAME || loginName();
  if (name) return name;
  throw new TidescopeError('usage', say.noLoginName());
}

/** The NameNodes of the name service that the address names, or else the one at the address itself. */
function nameNodesOf(address: Address, settings: Settings): Endpoint[] {
  const prefix = `dfs.namenode.${ADDRESS_SETTINGS[address.scheme]}-address.${address.host}`;
  const ids = settings(`dfs.ha.namenodes.${address.host}`)?.match(/[^\s,]+/g);
  if (!ids && (address.port || !settings(prefix))) return [withDefaults(address)];
  return (ids?.map((id) => `${prefix}.${id}`) ?? [prefix]).map((name) => {
    const value = settings(name)?.replace(/^\w+:\/\//, '');
    if (value) return withDefaults(parseAddress(`${address.scheme}://${value}`)!);
    throw new TidescopeError('unreachable', say.noNameService({ host: address.host, name }));
  });
}

const isStandby = (error: unknown): boolean => error instanceof RemoteFault && error.code === 'unreachable';
const isBusy = (error: unknown): boolean =>
  error instanceof RemoteFault && /^(Retriable|NotReplicatedYet)/.test(error.exception);

export class Cluster {
  readonly user: string;
  /** How long a server may stay silent. */
  readonly limitMs: number;
  readonly kerberos: Kerberos;
  private readonly nameNodes: Endpoint[];
  private readonly failover: FailoverPolicy;
  private readonly closing = new AbortController();
  private active = 0;
  /** Whether the latest try found no active NameNode. */
  private isLost = false;

  private constructor(
    readonly address: Address,
    readonly settings: Settings,
    keytab: string | undefined,
  ) {
    this.user = address.user ?? defaultUser();
    const limitMs = Number(settings('dfs.client.socket-timeout'));
    this.limitMs = limitMs > 0 ? Math.min(limitMs, MAX_TIMER_MS) : DEFAULT_LIMIT_MS;
    this.kerberos = new Kerberos(settings, keytab, this.limitMs);
    this.nameNodes = nameNodesOf(address, settings);
    this.failover = this.nameNodes.length > 1 ? readFailoverPolicy(settings, address.scheme !== 'hdfs') : NO_FAILOVER;
  }

  static async at(location: string, keytab?: string): Promise<Cluster> {
    return new Cluster(parseAddress(location)!, await readSettings(), keytab);
  }

  canonical(location: string): string {
    return formatAddress({ ...this.address, path: pathOf(location) });
  }

  entry(location: string, isFolder: boolean, size: number, modifiedMs: number, fileId?: number): Entry {
    const name = nameOf(this.canonical(location));
    const identity = fileId ? String(fileId) : undefined;
    return { name, location: this.canonical(location), isFolder, sizeBytes: isFolder ? 0 : size, modifiedMs, identity };
  }

  /** For a port that speaks another protocol than the address says. */
  wrongScheme(endpoint: Endpoint, scheme: string): Fault {
    const protocol = { hdfs: say.rpc(), webhdfs: say.plainHttp() }[scheme] ?? 'TLS';
    const better = formatAddress({ ...this.address, ...endpoint, scheme, path: '' });
    return new Fault('unreachable', say.wrongScheme({ port: endpoint.port, protocol, better }));
  }

  /**
   * Runs `work` on the active NameNode, and tries again during a fail-over or while it is busy. `tries` counts from 0.
   */
  async onActive<T>(work: (nameNode: Endpoint, tries: number) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const { nameNodes, failover } = this;
    const maxFailovers = Math.max(failover.maxFailovers, nameNodes.length - 1);
    const deadline = Date.now() + this.limitMs;
    const first = this.active;
    const faults: Fault[] = [];
    let failovers = 0;
    let retries = 0;
    for (;;) {
      const index = (first + failovers) % nameNodes.length;
      try {
        const result = await work(nameNodes[index], failovers + retries);
        this.active = index;
        this.isLost = false;
        return result;
      } catch (error) {
        if (isBusy(error)) {
          if (retries >= failover.maxRetries && Date.now() > deadline) throw error;
          await this.wait(Math.max(RETRY_PAUSE_MS, failover.pauseMs(retries++)), signal);
          continue;
        }
        if (!(error instanceof LinkFault || isStandby(error))) throw error;
        faults[failovers % nameNodes.length] = error as Fault;
        if (faults.length === nameNodes.length) this.isLost = true;
        if (failovers >= maxFailovers) throw this.noneActive(faults);
        // Each NameNode is asked once before the first pause.
        if (faults.length === nameNodes.length) await this.wait(failover.pauseMs(failovers), signal);
        failovers++;
      }
    }
  }

  /**
   * The signal for a removal. An export that has given up on the NameNodes, or was cancelled while it waited for them,
   * must not wait all over again to remove its draft.
   */
  cleanUpSignal(): AbortSignal | undefined {
    return this.isLost && this.nameNodes.length > 1 ? AbortSignal.timeout(CLEAN_UP_LIMIT_MS) : undefined;
  }

  /** Ends every wait for a NameNode. */
  close(): void {
    this.closing.abort();
  }

  private wait(delayMs: number, signal: AbortSignal | undefined): Promise<void> {
    return pause(delayMs, undefined, { signal: AbortSignal.any([this.closing.signal, ...(signal ? [signal] : [])]) });
  }

  private noneActive(faults: Fault[]): Fault {
    const [first] = faults;
    if (faults.length > 1) {
      const reasons = faults.map((fault) => (isStandby(fault) ? say.oneOnStandby() : fault.reason));
      return new Fault('unreachable', say.noneActive({ host: this.address.host, reasons }));
    }
    if (this.address.port || !first.message.includes('no such host')) return first;
    return new Fault('unreachable', say.perhapsNameService({ cause: first.reason }));
  }
}
