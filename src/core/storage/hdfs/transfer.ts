// The DataNodes' transfer protocol. A packet is a 32-bit length (of itself, the checksums and the data), a 16-bit
// length of its header, the header, the checksums and the data. An empty packet ends a block.
import type { Message } from '../../model/message';
import { say } from '../../model/messages/hdfs';
import type { Channel } from './channel';
import { Checksums } from './checksums';
import { Fault } from './faults';
import { decode, encodeWithLength, encode } from './messages';
import type { Checksum, LocatedBlock, Messages } from './messages';

const VERSION = 28;
const OPERATIONS = { WriteBlock: 0x50, ReadBlock: 0x51 };
const SUCCESS = 0;
const CHECKSUM_OK = 6;
const STAGE_CREATE = 6;
const PREFIX_BYTES = 6;
const HEARTBEAT_SERIAL = -1;
/** A DataNode drops a writer that is silent for a minute. */
const HEARTBEAT_MS = 10_000;
/** As many as Hadoop's client sends ahead of the acknowledgements. */
const PACKETS_AHEAD = 80;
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

/** A new block on its way through a pipeline of DataNodes. */
export class BlockWriter {
  size = 0;
  private sent = 0;
  private acknowledged = 0;
  private readonly heartbeat = setInterval(() => this.send(NOTHING, HEARTBEAT_SERIAL, 0), HEARTBEAT_MS).unref();

  private constructor(
    readonly channel: Channel,
    readonly located: LocatedBlock,
    private readonly checksums: Checksums,
  ) {}

  /** `channel` leads to the block's first node. */
  static async open(channel: Channel, located: LocatedBlock, client: string, checksum: Checksum): Promise<BlockWriter> {
    const { nodes, storageTypes, storageIds } = located;
    await begin(channel, 'WriteBlock', located, client, {
      stage: STAGE_CREATE,
      pipelineSize: nodes.length,
      minBytes: 0,
      maxBytes: 0,
      generation: 0,
      checksum,
      storageType: storageTypes[0],
      storageId: storageIds[0],
      downstream: nodes.slice(1),
      downstreamTypes: storageTypes.slice(1),
      downstreamIds: storageIds.slice(1),
    });
    return new BlockWriter(channel, located, Checksums.of(checksum));
  }

  /**
   * Sends one packet. The caller must not change `data` afterwards. Every packet but the last must hold whole chunks.
   */
  async write(data: Uint8Array): Promise<void> {
    this.send(data, this.sent++, this.size);
    this.size += data.length;
    await this.settle(PACKETS_AHEAD);
  }

  /** Resolves once every node has the whole block. */
  async finish(): Promise<void> {
    await this.settle(0);
    this.stop();
    this.send(NOTHING, this.sent++, this.size, true);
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
  private async settle(open: number): Promise<void> {
    while (this.sent - this.acknowledged > open) {
      const { serial, statuses } = decode('Ack', await this.channel.readDelimited());
      const failed = this.located.nodes[statuses.findIndex((status) => status !== SUCCESS)]?.id;
      if (failed) throw new ReplicaFault(say.failedInBlock({ ip: failed.ip, port: failed.dataPort }));
      if (Number(serial) === HEARTBEAT_SERIAL) continue;
      if (Number(serial) !== this.acknowledged++) throw this.channel.protocolFault();
    }
  }
}
