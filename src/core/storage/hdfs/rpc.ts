// Hadoop's RPC with simple authentication. A frame is a 32-bit length and several delimited messages.
import { randomBytes } from 'node:crypto';
import { ChannelPool } from './channel';
import type { Channel } from './channel';
import type { Cluster, Endpoint } from './cluster';
import { RemoteFault } from './faults';
import { decode, encodeWithLength, delimitedMessageReader } from './messages';
import type { Method, Reply } from './messages';

/** The magic, version 9, service class 0, no SASL. */
const GREETING = Buffer.from('hrpc\x09\x00\x00', 'latin1');
const CONTEXT_CALL_ID = -3;
const KIND_PROTOBUF = 2;
const SUCCESS = 0;
const FATAL = 2;
const TLS_ALERT = 0x1503;
const PARALLEL_CALLS = 4;
const NAMENODE_PROTOCOL = 'org.apache.hadoop.hdfs.protocol.ClientProtocol';
const DATANODE_PROTOCOL = 'org.apache.hadoop.hdfs.protocol.ClientDatanodeProtocol';

interface Call<M extends Method> {
  protocol: string;
  method: M;
  request: object;
  /** The same for every try, so that a NameNode that has done the work does not do it twice. */
  callId: number;
  retryCount: number;
}

function frame(...messages: Uint8Array[]): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), ...messages]);
  bytes.writeInt32BE(bytes.length - 4);
  return bytes;
}

export class Rpc {
  private readonly clientId = randomBytes(16);
  /** The name under which the NameNode records our leases on the files that we write. */
  readonly client = `Tidescope_${this.clientId.toString('hex')}`;
  private readonly pool: ChannelPool;
  private calls = 0;

  constructor(private readonly cluster: Cluster) {
    this.pool = new ChannelPool(PARALLEL_CALLS, cluster.limitMs);
  }

  nameNode<M extends Method>(method: M, request: object, signal?: AbortSignal): Promise<Reply<M>> {
    const call = { protocol: NAMENODE_PROTOCOL, method, request, callId: this.calls++ };
    return this.cluster.onActive(
      (endpoint, retryCount) => this.call(endpoint, { ...call, retryCount }, signal),
      signal,
    );
  }

  dataNode<M extends Method>(endpoint: Endpoint, method: M, request: object, signal?: AbortSignal): Promise<Reply<M>> {
    return this.call(
      endpoint,
      { protocol: DATANODE_PROTOCOL, method, request, callId: this.calls++, retryCount: 0 },
      signal,
    );
  }

  close(): void {
    this.pool.close();
  }

  private async call<M extends Method>(endpoint: Endpoint, call: Call<M>, signal?: AbortSignal): Promise<Reply<M>> {
    const outcome = await this.pool.use(endpoint, signal, async (channel) => {
      this.send(channel, call);
      const length = await channel.read(4);
      if (length.toString('latin1') === 'HTTP') throw this.cluster.wrongScheme(endpoint, 'webhdfs');
      if (length.readUInt16BE() === TLS_ALERT) throw this.cluster.wrongScheme(endpoint, 'swebhdfs');
      return outcomeOf(await channel.read(length.readInt32BE()), call, channel);
    });
    if (outcome instanceof RemoteFault) throw outcome;
    return outcome;
  }

  private send(channel: Channel, { protocol, method, request, callId, retryCount }: Call<Method>): void {
    const header = (callId: number, retryCount: number): Uint8Array =>
      encodeWithLength('CallHeader', {
        kind: KIND_PROTOBUF,
        operation: 0,
        callId,
        clientId: this.clientId,
        retryCount,
      });
    const context = { user: { name: this.cluster.user }, protocol };
    channel.send(
      ...(channel.used ? [] : [GREETING, frame(header(CONTEXT_CALL_ID, -1), encodeWithLength('Context', context))]),
      frame(
        header(callId, retryCount),
        encodeWithLength('Method', { name: method, protocol, version: 1 }),
        encodeWithLength(method, request),
      ),
    );
  }
}

/** A refusal is returned, not thrown, as the connection is still good. */
function outcomeOf<M extends Method>(
  bytes: Buffer,
  { method, callId }: Call<M>,
  channel: Channel,
): Reply<M> | RemoteFault {
  const next = delimitedMessageReader(bytes);
  try {
    const header = decode('ReplyHeader', next());
    if (header.status === FATAL) channel.close();
    if (header.status !== SUCCESS) return new RemoteFault(header.exception, header.message);
    if (header.callId === callId) return decode(`${method}Reply`, next());
  } catch {
    // The reply is not protobuf, which the error below reports.
  }
  throw channel.protocolFault();
}
