// The DataNodes' transfer protocol. A packet is a 32-bit length (of itself, the checksums and the data), a 16-bit
// length of its header, the header, the checksums and the data. An empty packet ends a block.
import type { Message } from '../../model/message';
import { say } from '../../model/messages/hdfs';
import type { Channel } from './channel';
import { Checksums } from './checksums';
import { Fault } from './faults';
import { decode, encodeWithLength, encode } from './messages';
import type { Checksum, DataNode, Int64, LocatedBlock, Messages } from './messages';

const VERSION = 28;
const OPERATIONS = { WriteBlock: 0x50, ReadBlock: 0x51, TransferBlock: 0x56 };
const SUCCESS = 0;
const CHECKSUM_OK = 6;
/** What a pipeline is set up for: a new block, the rest of a block, or only the end of a block that is whole. */
const STAGES = { create: 6, resume: 3, close: 5 };
const PREFIX_BYTES = 6;
const HEARTBEAT_SERIAL = -1;
/** A DataNode drops a writer that is silent for a minute. */
const HEARTBEAT_MS = 10_000;
const NOTHING = new Uint8Array(0);

/** One DataNode refused, or has a bad copy. */
export class ReplicaFault extends Fault {
  constructor(
    reason: Message,
    /** In a pipeline, the `ip:port` of the node to blame, if it is not the first. */
    readonly culprit = '',
  ) {
    super('io', reason);
  }
}

/** The node of a pipeline that a fault is due to. The first one reports the failures of those behind it. */
export function culpritOf(fault: Fault, nodes: DataNode[]): DataNode {
  const culprit = fault instanceof ReplicaFault && fault.culprit;
  return nodes.find(({ id }) => `${id.ip}:${id.dataPort}` === culprit) ?? nodes[0];
}

async function begin(
  channel: Channel,
  name: keyof typeof OPERATIONS,
  { block, token }: LocatedBlock,
  client: string,
  fields: object,
): Promise<Messages['BlockReply']> {
  const operation = { access: { block, token }, client };
  channel.send(Uint8Array.of(0, VERSION, OPERATIONS[name]), encodeWithLength(name, { operation, ...fields }));
  const reply = decode('BlockReply', await channel.readDelimited());
  if (reply.status === SUCCESS) return reply;
  const { firstBadNode, message, status } = reply;
  if (firstBadNode) throw new ReplicaFault(say.nodeFailed({ server: firstBadNode }), firstBadNode);
  if (message.includes('ReplicaNotFound')) throw new ReplicaFault(say.copyLost({ server: channel.server }));
  throw new ReplicaFault(
    say.nodeRefused({ server: channel.server, reason: message.split('\n')[0] || say.status({ status }) }),
  );
}

/** Fills `into` from `offset` in the block, and leaves the channel ready for another request. */
export async function readBlock(
  channel: Channel,
  located: LocatedBlock,
  client: string,
  offset: number,
  into: Uint8Array,
): Promise<void> {
  const { read } = await begin(channel, 'ReadBlock', located, client, { offset, length: into.length });
  if (!read?.checksum) throw channel.protocolFault();
  const checksums = Checksums.of(read.checksum);
  let done = 0;
  for (;;) {
    await channel.need(PREFIX_BYTES);
    const prefix = channel.take(PREFIX_BYTES);
    const [bodyBytes, headerBytes] = [prefix.readInt32BE(0) - 4, prefix.readUInt16BE(4)];
    await channel.need(headerBytes + bodyBytes);
    const packet = decode('Packet', channel.take(headerBytes));
    if (!(packet.size >= 0 && packet.size <= bodyBytes)) throw channel.protocolFault();
    const sums = channel.take(bodyBytes - packet.size);
    const data = channel.take(packet.size);
    if (packet.size === 0) break;
    if (!checksums.matches(data, sums)) throw new ReplicaFault(say.copyDamaged({ server: channel.server }));
    // Whole chunks are sent, so the data may start before the range and end after it.
    const skip = offset + done - Number(packet.offset);
    if (skip < 0 || done === into.length) throw channel.protocolFault();
    done += data.copy(into, done, Math.min(skip, data.length));
  }
  if (done < into.length) throw new ReplicaFault(say.copyShort({ server: channel.server }));
  channel.send(encodeWithLength('ReadEnd', { status: CHECKSUM_OK }));
}

/** Has the node behind `channel` copy what it has of an unfinished block to the node at `index` of `located`. */
export async function copyBlock(channel: Channel, located: LocatedBlock, client: string, index: number): Promise<void> {
  const { nodes, storageTypes, storageIds } = located;
  await begin(channel, 'TransferBlock', located, client, {
    targets: [nodes[index]],
    storageTypes: [storageTypes[index]],
    storageIds: [storageIds[index]],
  });
}

export interface PipelineStart {
  stage: keyof typeof STAGES;
  /** Each node must have between these many bytes of the block already. */
  minBytes: number;
  maxBytes: number;
  /** The new generation stamp of a block that is being recovered. */
  generation: Int64;
}

export const NEW_BLOCK: PipelineStart = { stage: 'create', minBytes: 0, maxBytes: 0, generation: 0 };

/** One connection to a chain of DataNodes, each of which stores a block's packets and passes them on. */
export class Pipeline {
  /** Counts the packets that every node has confirmed. */
  acknowledged = 0;
  private sent = 0;
  private readonly heartbeat = setInterval(() => this.send(NOTHING, HEARTBEAT_SERIAL, 0), HEARTBEAT_MS).unref();

  private constructor(
    readonly channel: Channel,
    private readonly located: LocatedBlock,
    private readonly checksums: Checksums,
  ) {}

  /** `channel` leads to the block's first node. */
  static async open(
    channel: Channel,
    located: LocatedBlock,
    client: string,
    checksum: Checksum,
    start: PipelineStart,
  ): Promise<Pipeline> {
    const { nodes, storageTypes, storageIds } = located;
    await begin(channel, 'WriteBlock', located, client, {
      ...start,
      stage: STAGES[start.stage],
      pipelineSize: nodes.length,
      checksum,
      storageType: storageTypes[0],
      storageId: storageIds[0],
      downstream: nodes.slice(1),
      downstreamTypes: storageTypes.slice(1),
      downstreamIds: storageIds.slice(1),
    });
    return new Pipeline(channel, located, Checksums.of(checksum));
  }

  /**
   * Sends one packet. The caller must not change `data` afterwards. Every packet but the last must hold whole chunks.
   */
  write(data: Uint8Array, offset: number): void {
    this.send(data, this.sent++, offset);
  }

  /** Ends a block of `size` bytes, all of them confirmed. Resolves once every node has closed it. */
  async finish(size: number): Promise<void> {
    this.stop();
    this.send(NOTHING, this.sent++, size, true);
    await this.settle(0);
  }

  stop(): void {
    clearInterval(this.heartbeat);
  }

  private send(data: Uint8Array, serial: number, offset: number, last = false): void {
    const header = encode('Packet', { offset, serial, last, size: data.length });
    const sums = this.checksums.compute(data);
    const prefix = Buffer.allocUnsafe(PREFIX_BYTES);
    prefix.writeInt32BE(4 + sums.length + data.length);
    prefix.writeUInt16BE(header.length, 4);
    this.channel.send(prefix, header, sums, data);
  }

  /** Waits until at most `open` packets lack their acknowledgement. */
  async settle(open: number): Promise<void> {
    while (this.sent - this.acknowledged > open) {
      const { serial, statuses } = decode('Ack', await this.channel.readDelimited());
      const failed = this.located.nodes[statuses.findIndex((status) => status !== SUCCESS)]?.id;
      if (failed)
        throw new ReplicaFault(
          say.failedInBlock({ ip: failed.ip, port: failed.dataPort }),
          `${failed.ip}:${failed.dataPort}`,
        );
      if (Number(serial) === HEARTBEAT_SERIAL) continue;
      if (Number(serial) !== this.acknowledged) throw this.channel.protocolFault();
      this.acknowledged++;
    }
  }
}
