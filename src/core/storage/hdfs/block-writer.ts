// Writes one block. If a DataNode fails meanwhile, the block goes on through the others under a new generation stamp,
// by which the NameNode knows the failed node's copy to be stale. Hadoop calls this pipeline recovery.
import { say } from '../../model/messages/hdfs';
import type { Channel } from './channel';
import type { Cluster } from './cluster';
import type { DataNodes } from './datanodes';
import { Fault } from './faults';
import type { Block, Checksum, DataNode, Int64, LocatedBlock } from './messages';
import { runWithStop } from './patience';
import { mayLackReplacement, needsReplacement } from './replacement';
import type { Rpc } from './rpc';
import { copyBlock, culpritOf, NEW_BLOCK, Pipeline } from './transfer';
import type { PipelineStart } from './transfer';

/** As many as Hadoop's client sends ahead of the acknowledgements. */
const PACKETS_AHEAD = 80;
const MAX_REPLACEMENT_TRIES = 3;

export interface Client {
  cluster: Cluster;
  rpc: Rpc;
  dataNodes: DataNodes;
}

export interface NewFile {
  /** What each call about the file must repeat. */
  lease: { path: string; client: string; fileId: Int64 };
  blockSize: number;
  replication: number;
  checksum: Checksum;
  /** The nodes that have failed while this file was written. They are given none of its later blocks. */
  excluded: DataNode[];
  signal: AbortSignal | undefined;
}

function withoutNode(located: LocatedBlock, node: DataNode): LocatedBlock {
  const isKept = (_: unknown, index: number): boolean => located.nodes[index] !== node;
  return {
    ...located,
    nodes: located.nodes.filter(isKept),
    storageTypes: located.storageTypes.filter(isKept),
    storageIds: located.storageIds.filter(isKept),
  };
}

export class BlockWriter {
  size = 0;
  private pipeline: Pipeline | undefined;
  /** The packets that not every node has confirmed, which a new pipeline must be sent again. */
  private readonly unconfirmed: { data: Uint8Array; offset: number }[] = [];
  private readonly faults: Fault[] = [];

  constructor(
    private readonly client: Client,
    private readonly file: NewFile,
    private located: LocatedBlock,
  ) {}

  /** The block as the NameNode must be told of it once it is finished. */
  get block(): Block {
    return { ...this.located.block, size: this.size };
  }

  /** Fails with a `Fault` if one of the nodes does not take the block. */
  begin(): Promise<void> {
    return this.connect(NEW_BLOCK);
  }

  /**
   * Sends one packet. The caller must not change `data` afterwards. Every packet but the last must hold whole chunks.
   */
  async write(data: Uint8Array): Promise<void> {
    this.unconfirmed.push({ data, offset: this.size });
    this.pipeline!.write(data, this.size);
    this.size += data.length;
    await this.settle(PACKETS_AHEAD);
  }

  /** Resolves once every node that is left has the whole block. */
  async finish(): Promise<void> {
    await this.settle(0);
    await this.pipeline!.finish(this.size).catch((error) => this.recover(error, 'close'));
  }

  /** Whatever is under way is cancelled. */
  hangUp(): void {
    this.pipeline?.stop();
    if (this.pipeline) this.client.dataNodes.pool.discard(this.pipeline.channel);
  }

  /** Waits until at most `open` packets are unconfirmed. */
  private async settle(open: number): Promise<void> {
    while (this.unconfirmed.length > open) {
      const pipeline = this.pipeline!;
      const before = pipeline.acknowledged;
      await pipeline
        .settle(open)
        .finally(() => this.unconfirmed.splice(0, pipeline.acknowledged - before))
        .catch((error) => this.recover(error, 'resume'));
    }
  }

  /** Runs `work` on a new connection to `node`, which stays open only if `work` succeeds. */
  private async withNewChannel<T>(node: DataNode, work: (channel: Channel) => Promise<T>): Promise<T> {
    const { dataNodes } = this.client;
    const channel = dataNodes.openForWriting(node, this.located.nodes.length);
    try {
      return await runWithStop(
        this.file.signal,
        () => channel.close(),
        () => dataNodes.logIn(channel, node, this.located.token).then(() => work(channel)),
      );
    } catch (error) {
      dataNodes.pool.discard(channel);
      throw error;
    }
  }

  private async connect(start: PipelineStart): Promise<void> {
    const { located, client, file } = this;
    this.pipeline = await this.withNewChannel(located.nodes[0], (channel) =>
      Pipeline.open(channel, located, client.rpc.client, file.checksum, start),
    );
  }

  /** Sets up a pipeline without the node that caused `error`. With the stage `close`, that also ends the block. */
  private async recover(error: unknown, stage: 'resume' | 'close'): Promise<void> {
    const { rpc } = this.client;
    const { lease, signal } = this.file;
    this.hangUp();
    await this.dropCulprit(error);
    const confirmedBytes = this.unconfirmed[0]?.offset ?? this.size;
    const block = { ...this.located.block, size: confirmedBytes };
    const { located: renewed } = await rpc.nameNode('updateBlockForPipeline', { ...lease, block }, signal);
    const { generation } = renewed.block;
    this.located = { ...this.located, token: renewed.token };
    try {
      await this.connect({ stage, minBytes: confirmedBytes, maxBytes: this.size, generation });
    } catch (next) {
      return this.recover(next, stage);
    }
    const newBlock = { ...block, generation };
    this.located = { ...this.located, block: newBlock };
    const { nodes, storageIds } = this.located;
    const update = { ...lease, oldBlock: block, newBlock, nodes: nodes.map(({ id }) => id), storageIds };
    await rpc.nameNode('updatePipeline', update, signal);
    for (const { data, offset } of this.unconfirmed) this.pipeline!.write(data, offset);
  }

  /** Takes the node that caused `error` out of the pipeline, and adds another if the settings ask for that. */
  private async dropCulprit(error: unknown): Promise<void> {
    if (!(error instanceof Fault)) throw error;
    const { cluster, dataNodes } = this.client;
    const culprit = culpritOf(error, this.located.nodes);
    this.faults.push(error);
    this.file.excluded.push(culprit);
    this.located = withoutNode(this.located, culprit);
    const nodesLeft = this.located.nodes.length;
    if (nodesLeft === 0) throw new Fault('io', say.noDataNodeTakes({ reasons: dataNodes.explainFaults(this.faults) }));
    if (!needsReplacement(cluster.settings, this.file.replication, nodesLeft) || (await this.addNode())) return;
    if (!mayLackReplacement(cluster.settings, nodesLeft))
      throw new Fault('io', say.noReplacement({ reason: error.reason }));
  }

  /** Has the block so far copied to one more node. Resolves with false if the cluster has none that takes it. */
  private async addNode(): Promise<boolean> {
    const { rpc, dataNodes } = this.client;
    const { lease, signal } = this.file;
    const { block, nodes, storageIds } = this.located;
    const excluded = [...this.file.excluded];
    for (let tries = 0; tries < MAX_REPLACEMENT_TRIES; tries++) {
      const request = { ...lease, block, nodes, storageIds, excluded, count: 1 };
      const { located } = await rpc.nameNode('getAdditionalDatanode', request, signal);
      const added = located.nodes.findIndex(({ id }) => nodes.every((old) => old.id.uuid !== id.uuid));
      if (added < 0) return false;
      try {
        await this.withNewChannel(nodes[tries % nodes.length], async (channel) => {
          await copyBlock(channel, located, rpc.client, added);
          dataNodes.pool.discard(channel);
        });
        this.located = { ...located, block };
        return true;
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        excluded.push(located.nodes[added]);
      }
    }
    return false;
  }
}
