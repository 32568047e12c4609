// The DataNodes of a cluster: how to reach them, and which of them have failed us.
import type { Message } from '../../model/message';
import { general } from '../../model/messages/general';
import { say } from '../../model/messages/hdfs';
import { ChannelPool } from './channel';
import type { Channel } from './channel';
import type { Cluster, Endpoint } from './cluster';
import { MAX_TIMER_MS } from './failover';
import { LinkFault, reasonOf } from './faults';
import type { DataNode } from './messages';
import { logInForBlocks } from './sasl/transfer-login';

const PARALLEL_READS = 16;
/** About as long as a NameNode takes to notice a dead DataNode by itself. */
const SHUN_MS = 10 * 60_000;
/** By default, a DataNode waits this long for the next in its pipeline, and a little more for each node behind it. */
const NODE_PATIENCE_MS = 60_000;
const PATIENCE_PER_NODE_MS = 5000;

export class DataNodes {
  readonly pool: ChannelPool;
  private readonly byName: boolean;
  private readonly writeLimitMs: number;
  private readonly failedAt = new Map<string, number>();

  constructor(
    private readonly cluster: Cluster,
    byName = false,
  ) {
    this.pool = new ChannelPool(PARALLEL_READS, cluster.limitMs);
    this.writeLimitMs = Math.max(cluster.limitMs, NODE_PATIENCE_MS);
    this.byName = byName || cluster.settings('dfs.client.use.datanode.hostname')?.toLowerCase() === 'true';
  }

  endpoint({ id }: DataNode, port: 'dataPort' | 'rpcPort' = 'dataPort'): Endpoint {
    return { host: this.byName ? id.hostName : id.ip, port: id[port] };
  }

  /**
   * A connection to the first node of a pipeline, to be given to `pool.discard`. It waits longer than that node waits
   * for the others. Otherwise a silent node further on would get the first one blamed.
   */
  openForWriting(node: DataNode, pipelineSize: number): Channel {
    const limitMs = this.writeLimitMs + pipelineSize * PATIENCE_PER_NODE_MS;
    return this.pool.open(this.endpoint(node), Math.min(limitMs, MAX_TIMER_MS));
  }

  /** On a secured cluster, a new connection to `node` must log in with the token of a block before it is used. */
  async logIn(channel: Channel, node: DataNode, token: Uint8Array): Promise<void> {
    const { kerberos, settings } = this.cluster;
    if (kerberos.isInUse && !channel.used) await logInForBlocks(channel, node.id.dataPort, token, settings);
  }

  /** In the NameNode's order, the nearest first, but with those that were unreachable lately at the end. */
  inOrder(nodes: DataNode[]): DataNode[] {
    const penaltyOf = ({ id }: DataNode): number => Number(Date.now() - (this.failedAt.get(id.uuid) ?? 0) < SHUN_MS);
    return nodes.toSorted((a, b) => penaltyOf(a) - penaltyOf(b));
  }

  noteFailure({ id }: DataNode, error: unknown): void {
    if (error instanceof LinkFault) this.failedAt.set(id.uuid, Date.now());
  }

  /** The faults of several nodes as one clause. */
  explainFaults(faults: Error[]): Message {
    const unreached = !this.byName && faults.every((fault) => fault instanceof LinkFault);
    if (faults.length === 0) return say.noLiveCopy();
    const reasons = faults.map(reasonOf);
    return general.clauses({ parts: unreached ? [...reasons, say.tryHostNames()] : reasons });
  }
}
