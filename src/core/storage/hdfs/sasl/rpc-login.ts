// The SASL exchange with which an RPC connection opens.
import { say } from '../../../model/messages/hdfs';
import type { Channel } from '../channel';
import { Fault } from '../faults';
import type { SaslMessage } from '../messages';
import { frame, framedCodec } from './frames';
import type { SaslLogin } from './mechanism';

const STATES = { success: 0, negotiate: 1, initiate: 2, challenge: 3, response: 4, wrap: 5 };

/** How RPC carries the messages of SASL. */
export interface SaslCarrier {
  /** The body of the frame for one message. */
  pack(message: object): Uint8Array;
  /** The message in the body of a frame. It fails if that is a refusal. */
  unpack(body: Buffer): SaslMessage;
  readFrame(): Promise<Buffer>;
}

async function exchange(channel: Channel, carrier: SaslCarrier, message: object): Promise<SaslMessage> {
  channel.send(frame(carrier.pack(message)));
  return carrier.unpack(await carrier.readFrame());
}

/** The ways to log in that the server accepts. */
export async function askForOffers(channel: Channel, carrier: SaslCarrier): Promise<SaslMessage['offers']> {
  return (await exchange(channel, carrier, { state: STATES.negotiate })).offers;
}

/** Afterwards, the channel signs or encrypts all that passes, if that was agreed. */
export async function logIn(channel: Channel, login: SaslLogin, carrier: SaslCarrier): Promise<void> {
  const offers = await askForOffers(channel, carrier);
  const offer = offers.find(({ method, mechanism }) => method === login.method && mechanism === login.mechanism);
  if (!offer) throw login.notOffered ?? new Fault('unsupported', say.loginNotOffered({ mechanism: login.mechanism }));
  const { method, mechanism, protocol, serverId, challenge } = offer;
  const client = await login.start({ protocol, serverId });
  channel.whenClosed(() => client.dispose?.());
  let reply = await exchange(channel, carrier, {
    state: STATES.initiate,
    token: await client.respond(challenge),
    offers: [{ method, mechanism, protocol, serverId }],
  });
  while (reply.state === STATES.challenge)
    reply = await exchange(channel, carrier, { state: STATES.response, token: await client.respond(reply.token) });
  if (reply.state !== STATES.success) throw new Fault('server', say.badChallenge());
  const layer = client.complete(reply.token);
  if (!layer) return;
  const wrap = (bytes: Uint8Array): Uint8Array => carrier.pack({ state: STATES.wrap, token: layer.wrap(bytes) });
  const unwrap = (body: Uint8Array): Uint8Array => layer.unwrap(carrier.unpack(Buffer.from(body)).token);
  channel.protect(framedCodec({ maxMessageBytes: layer.maxMessageBytes, wrap, unwrap }, channel.server));
}
