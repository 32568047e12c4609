// Connections to a cluster for one piece of work. Any node answers any query; one that holds the data does so sooner.
import { endpointText } from '../../../model/address';
import { TidescopeError } from '../../../model/errors';
import type { Task } from '../../../model/task';
import { meansSelf, ownHosts } from './hosts';
import { tableTexts } from './schema';
import { serverSaid, Session } from './session';
import type { Login, Node } from './session';

/**
 * The host names that a cluster has for its nodes often cannot be reached from outside it, so the wait for one is
 * short.
 */
const DATA_NODE_TIMEOUT_MS = 2000;

/** The errors on which the vendor's clients turn to another node. */
const NODE_UNAVAILABLE = /<(DataNode|Controller)Not(Avail|Ready)>|<NotLeader>|<ChunkInTransaction>|DFS is not enabled/;

interface Lease {
  session: Session;
  /** Gives the session back, once its reply has been read to the end. */
  release(): void;
}

const hasErrorCode = (error: unknown, ...codes: string[]): boolean =>
  error instanceof TidescopeError && codes.includes(error.code);

export class Cluster {
  private readonly idle = new Map<string, Session[]>();
  private readonly all: Session[] = [];
  private readonly unavailable = new Set<string>();
  /** The nodes that hold each partition, by its folder. */
  private readonly holders = new Map<string, Node[]>();
  private turn = 0;
  private closed = false;

  constructor(
    readonly entry: Node,
    private readonly login: Login,
    private readonly task: Task,
  ) {}

  private async connect(node: Node, timeoutMs?: number): Promise<Lease> {
    const idle = this.idle.get(endpointText(node)) ?? this.idle.set(endpointText(node), []).get(endpointText(node))!;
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
      const nodes = new Map(names.map((name, at) => [name, { host: hosts[at] ?? '', port: Number(ports[at]) }]));
      // The localhost of a remote cluster is not ours, and whatever listens here must not be sent the password.
      const isLocalCluster = meansSelf(this.entry.host) || ownHosts().has(this.entry.host);
      for (const [name, { host }] of nodes) if (!isLocalCluster && meansSelf(host)) nodes.delete(name);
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

  /** The nodes that hold a folder: this machine first if it does, and otherwise each in turn. */
  private nearestHolders(folder: string): Node[] {
    const holders = this.holders.get(folder) ?? [];
    const own = ownHosts();
    const first = this.turn++ % Math.max(1, holders.length);
    return [...holders.slice(first), ...holders.slice(0, first)].sort(
      (a, b) => Number(own.has(b.host)) - Number(own.has(a.host)),
    );
  }

  /**
   * Begins a query on a node that holds a folder. If that node is unavailable, the next replica is asked, and last of
   * all the entry node. So `begin` may run more than once, and must hand on no rows.
   */
  async startOnNearest<Result>(
    folder: string,
    begin: (session: Session) => Promise<Result>,
  ): Promise<{ result: Result; release(): void }> {
    for (const node of this.nearestHolders(folder)) {
      if (this.unavailable.has(endpointText(node))) continue;
      let lease: Lease | undefined;
      try {
        lease = await this.connect(node, DATA_NODE_TIMEOUT_MS);
        return { result: await begin(lease.session), release: lease.release };
      } catch (error) {
        lease?.session.close();
        const isRefusal = lease ? serverSaid(error, NODE_UNAVAILABLE) : hasErrorCode(error, 'server');
        if (this.closed || !(isRefusal || hasErrorCode(error, 'unreachable', 'io', 'corrupt'))) throw error;
        this.unavailable.add(endpointText(node));
      }
    }
    const { session, release } = await this.connect(this.entry);
    return { result: await begin(session), release };
  }

  close(): void {
    this.closed = true;
    for (const session of this.all) session.close();
  }
}
