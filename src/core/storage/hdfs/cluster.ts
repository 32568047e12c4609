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
import { Fault, LinkFault, RemoteFault } from './faults';
import { loginName } from './variables';

export interface Endpoint {
  host: string;
  port: number;
}

const DEFAULT_LIMIT_MS = 30_000;
/** The longest that a timer can wait. */
const MAX_LIMIT_MS = 2 ** 31 - 1;
const RETRY_PAUSE_MS = 250;
const ADDRESS_SETTINGS: Partial<Record<string, string>> = { hdfs: 'rpc', webhdfs: 'http', swebhdfs: 'https' };

export const endpointText = ({ host, port }: Endpoint): string => `${host.includes(':') ? `[${host}]` : host}:${port}`;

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
  private readonly nameNodes: Endpoint[];
  private active = 0;

  private constructor(
    readonly address: Address,
    readonly settings: Settings,
  ) {
    this.user = address.user ?? defaultUser();
    const limitMs = Number(settings('dfs.client.socket-timeout'));
    this.limitMs = limitMs > 0 ? Math.min(limitMs, MAX_LIMIT_MS) : DEFAULT_LIMIT_MS;
    this.nameNodes = nameNodesOf(address, settings);
  }

  static async at(location: string): Promise<Cluster> {
    return new Cluster(parseAddress(location)!, await readSettings());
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
    const { nameNodes } = this;
    const deadline = Date.now() + this.limitMs;
    for (let tries = 0; ; await pause(RETRY_PAUSE_MS, undefined, { signal })) {
      const faults: Fault[] = [];
      for (const first = this.active; faults.length < nameNodes.length;) {
        const index = (first + faults.length) % nameNodes.length;
        try {
          const result = await work(nameNodes[index], tries++);
          this.active = index;
          return result;
        } catch (error) {
          if (!(error instanceof LinkFault || isStandby(error) || isBusy(error))) throw error;
          faults.push(error as Fault);
        }
      }
      const mayPass = faults.some(isBusy) || (nameNodes.length > 1 && faults.some(isStandby));
      if (!mayPass || Date.now() > deadline) throw faults.find(isBusy) ?? this.noneActive(faults);
    }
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
