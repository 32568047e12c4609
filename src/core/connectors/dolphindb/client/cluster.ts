// Connections to a cluster for one piece of work. Any node answers any query; one that holds the data does so sooner.
import { hostname, networkInterfaces } from 'node:os';
import { TidescopeError } from '../../../model/errors';
import type { Task } from '../../../model/task';
import { tableTexts } from './schema';
import { nodeName, Session } from './session';
import type { Login, Node } from './session';

/**
 * The host names that a cluster has for its nodes often cannot be reached from outside it, so the wait for one is
 * short.
 */
const DATA_NODE_TIMEOUT_MS = 2000;

const hasErrorCode = (error: unknown, ...codes: string[]): boolean =>
  error instanceof TidescopeError && codes.includes(error.code);

export class Cluster {
  private readonly idle = new Map<string, Session[]>();
  private readonly all: Session[] = [];
  private readonly unreachable = new Set<string>();
  /** The nodes that hold each partition, by its folder. */
  private readonly holders = new Map<string, Node[]>();
  private turn = 0;
  private closed = false;

  constructor(
    readonly entry: Node,
    private readonly login: Login,
    private readonly task: Task,
  ) {}

  private async connect(node: Node, timeoutMs?: number): Promise<{ session: Session; release(): void }> {
    const idle = this.idle.get(nodeName(node)) ?? this.idle.set(nodeName(node), []).get(nodeName(node))!;
    let session = idle.pop();
    if (!session) {
      session = await Session.open(node, this.login, this.task, timeoutMs);
      this.all.push(session);
    }
    if (this.closed) session.close();
    return { session, release: () => idle.push(session) };
  }

  async use<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    const { session, release } = await this.connect(this.entry);
    const result = await work(session);
    release();
    return result;
  }

  /** Asks the controller where a database's partitions are. Only administrators may; others read through the entry node. */
  async locate(database: string): Promise<void> {
    const ask = (call: string, ...columns: string[]): Promise<(string | null)[][]> =>
      this.use(async (session) =>
        tableTexts(
          await session.run(`select ${columns.join(', ')} from rpc(getControllerAlias(), ${call})`),
          ...columns,
        ),
      );
    try {
      const [names, hosts, ports] = await ask('getClusterPerf', 'name', 'host', 'port');
      if (names.length < 2) return;
      const nodes = new Map(names.map((name, at) => [name, { host: hosts[at]!, port: Number(ports[at]) }]));
      const [files, replicas] = await ask('getClusterChunksStatus', 'file', 'replicas');
      files.forEach((file, at) => {
        if (!file?.startsWith(`/${database}/`)) return;
        const found = (replicas[at] ?? '').split(',').flatMap((replica) => nodes.get(replica.split(':')[0]) ?? []);
        // Newer servers give each table a folder of its own inside the partition's.
        const folder = file.slice(database.length + 1);
        for (const key of [folder, folder.slice(0, folder.lastIndexOf('/'))]) this.holders.set(key, found);
      });
    } catch (error) {
      if (!hasErrorCode(error, 'server', 'unsupported')) throw error;
    }
  }

  /** A session on a node that holds a folder: this machine if it does, else each in turn, else the entry node. */
  async connectToNearest(folder: string): Promise<{ session: Session; release(): void }> {
    const holders = this.holders.get(folder) ?? [];
    const own = new Set([
      hostname(),
      ...Object.values(networkInterfaces()).flatMap((links) => links?.map(({ address }) => address) ?? []),
    ]);
    const first = this.turn++ % Math.max(1, holders.length);
    const candidates = [...holders.slice(first), ...holders.slice(0, first)].sort(
      (a, b) => Number(own.has(b.host)) - Number(own.has(a.host)),
    );
    for (const node of candidates) {
      if (this.unreachable.has(nodeName(node))) continue;
      try {
        return await this.connect(node, DATA_NODE_TIMEOUT_MS);
      } catch (error) {
        if (!hasErrorCode(error, 'unreachable', 'io', 'corrupt')) throw error;
        this.unreachable.add(nodeName(node));
      }
    }
    return this.connect(this.entry);
  }

  close(): void {
    this.closed = true;
    for (const session of this.all) session.close();
  }
}
