// Hadoop's RPC with simple authentication or a SASL login. A frame is a 32-bit length and several delimited messages.
import { randomBytes } from 'node:crypto';
import { endpointText } from '../../model/address';
import { say } from '../../model/messages/hdfs';
import { ChannelPool } from './channel';
import type { Channel } from './channel';
import type { Cluster, Endpoint } from './cluster';
import { Fault, RemoteFault } from './faults';
import { decode, encodeWithLength, delimitedMessageReader } from './messages';
import type { Messages, Method, Reply } from './messages';
import { runWithStop } from './patience';
import { frame } from './sasl/frames';
import type { SaslLogin } from './sasl/mechanism';
import { readProtections, RPC_PROTECTION } from './sasl/protection';
import { askForOffers, logIn } from './sasl/rpc-login';
import type { SaslCarrier } from './sasl/rpc-login';
import { tokenLogin } from './sasl/token';

/** The magic, version 9, service class 0, no SASL. */
const GREETING = Buffer.from('hrpc\x09\x00\x00', 'latin1');
/** The same, but announcing SASL by the lowest byte of its call id. */
const SASL_GREETING = Buffer.from('hrpc\x09\x00\xdf', 'latin1');
const SASL_CALL_ID = -33;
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
    const { kerberos } = this.cluster;
    const callOnce = async (endpoint: Endpoint, retryCount: number): Promise<Reply<M>> => {
      const login = kerberos.isInUse ? kerberos.rpcLogin(endpoint.host, signal) : undefined;
      try {
        return await this.call(endpoint, { ...call, retryCount }, signal, login);
      } catch (error) {
        if (login || !(await this.wantsKerberos(endpoint, error, signal))) throw error;
        kerberos.isInUse = true;
        return callOnce(endpoint, retryCount);
      }
    };
    return this.cluster.onActive(callOnce, signal);
  }

  /** With block tokens on, the call gets a connection of its own, since a block's token is good for that block alone. */
  async dataNode<M extends Method>(
    endpoint: Endpoint,
    method: M,
    request: object,
    token: Uint8Array,
    signal?: AbortSignal,
  ): Promise<Reply<M>> {
    const call = { protocol: DATANODE_PROTOCOL, method, request, callId: this.calls++, retryCount: 0 };
    const login = tokenLogin(token, readProtections(this.cluster.settings, RPC_PROTECTION));
    if (!login) return this.call(endpoint, call, signal);
    const channel = this.pool.open(endpoint);
    const logInAndCall = async (): Promise<Reply<M>> => {
      await this.greet(channel, endpoint, call.protocol, login);
      return unlessRefused(await this.exchange(channel, endpoint, call));
    };
    return runWithStop(signal, () => channel.close(), logInAndCall).finally(() => this.pool.discard(channel));
  }

  close(): void {
    this.pool.close();
  }

  private async call<M extends Method>(
    endpoint: Endpoint,
    call: Call<M>,
    signal?: AbortSignal,
    login?: SaslLogin,
  ): Promise<Reply<M>> {
    const outcome = await this.pool.use(endpoint, signal, async (channel) => {
      if (!channel.used) await this.greet(channel, endpoint, call.protocol, login);
      return this.exchange(channel, endpoint, call);
    });
    return unlessRefused(outcome);
  }

  private async exchange<M extends Method>(
    channel: Channel,
    endpoint: Endpoint,
    { protocol, method, request, callId, retryCount }: Call<M>,
  ): Promise<Reply<M> | RemoteFault> {
    channel.send(
      frame(
        this.header(callId, retryCount),
        encodeWithLength('Method', { name: method, protocol, version: 1 }),
        encodeWithLength(method, request),
      ),
    );
    return outcomeOf(await this.readFrame(channel, endpoint), `${method}Reply`, callId, channel);
  }

  /** Opens a new connection. Without a `login`, the server takes our word for who we are. */
  private async greet(
    channel: Channel,
    endpoint: Endpoint,
    protocol: string,
    login: SaslLogin | undefined,
  ): Promise<void> {
    if (!login) return channel.send(GREETING, this.contextFrame({ user: { name: this.cluster.user }, protocol }));
    channel.send(SASL_GREETING);
    await logIn(channel, login, this.saslCarrier(channel, endpoint));
    // The login has told the server who we are, and it refuses a context that names another user.
    channel.send(this.contextFrame({ protocol }));
  }

  private saslCarrier(channel: Channel, endpoint: Endpoint): SaslCarrier {
    return {
      pack: (message) => Buffer.concat([this.header(SASL_CALL_ID), encodeWithLength('Sasl', message)]),
      unpack: (body) => unlessRefused(outcomeOf(body, 'Sasl', SASL_CALL_ID, channel)),
      readFrame: () => this.readFrame(channel, endpoint),
    };
  }

  /**
   * Whether a call without a login has failed for want of Kerberos. A NameNode says so, but hangs up at once, and its
   * words can be lost with the connection. So one that has hung up is asked which logins it offers.
   */
  private async wantsKerberos(endpoint: Endpoint, error: unknown, signal: AbortSignal | undefined): Promise<boolean> {
    if (error instanceof RemoteFault) return error.text.startsWith('SIMPLE authentication is not enabled');
    if ((error as Error).message !== say.closed({ server: endpointText(endpoint) }).text) return false;
    const channel = this.pool.open(endpoint);
    channel.send(SASL_GREETING);
    const ask = async (): Promise<boolean> =>
      (await askForOffers(channel, this.saslCarrier(channel, endpoint))).some(({ method }) => method === 'KERBEROS');
    return runWithStop(signal, () => channel.close(), ask)
      .catch((failure) => (failure instanceof Fault ? false : Promise.reject(failure)))
      .finally(() => this.pool.discard(channel));
  }

  private async readFrame(channel: Channel, endpoint: Endpoint): Promise<Buffer> {
    const length = await channel.read(4);
    if (length.toString('latin1') === 'HTTP') throw this.cluster.wrongScheme(endpoint, 'webhdfs');
    if (length.readUInt16BE() === TLS_ALERT) throw this.cluster.wrongScheme(endpoint, 'swebhdfs');
    return channel.read(length.readInt32BE());
  }

  private contextFrame(context: object): Buffer {
    return frame(this.header(CONTEXT_CALL_ID), encodeWithLength('Context', context));
  }

  private header(callId: number, retryCount = -1): Uint8Array {
    const { clientId } = this;
    return encodeWithLength('CallHeader', { kind: KIND_PROTOBUF, operation: 0, callId, clientId, retryCount });
  }
}

function unlessRefused<T>(outcome: T | RemoteFault): T {
  if (outcome instanceof RemoteFault) throw outcome;
  return outcome;
}

/** A refusal is returned, not thrown, as the connection is still good. */
function outcomeOf<Name extends keyof Messages>(
  bytes: Buffer,
  name: Name,
  callId: number,
  channel: Channel,
): Messages[Name] | RemoteFault {
  const next = delimitedMessageReader(bytes);
  try {
    const header = decode('ReplyHeader', next());
    if (header.status === FATAL) channel.close();
    if (header.status !== SUCCESS) return new RemoteFault(header.exception, header.message);
    // A call's id is signed, but comes back unsigned.
    if (header.callId === callId >>> 0) return decode(name, next());
  } catch {
    // The reply is not protobuf, which the error below reports.
  }
  throw channel.protocolFault();
}
