// The SASL exchange with which an RPC connection opens.
import { say } from '../../../model/messages/hdfs';
import { Fault } from '../faults';
import type { SaslMessage } from '../messages';
import type { SaslLogin } from './mechanism';

const STATES = { success: 0, negotiate: 1, initiate: 2, challenge: 3, response: 4 };

/** `exchange` sends one message, and resolves with the server's answer. */
export async function logIn(login: SaslLogin, exchange: (message: object) => Promise<SaslMessage>): Promise<void> {
  const { offers } = await exchange({ state: STATES.negotiate });
  const offer = offers.find(({ method, mechanism }) => method === login.method && mechanism === login.mechanism);
  if (!offer) throw new Fault('unsupported', say.loginNotOffered({ mechanism: login.mechanism }));
  const { method, mechanism, protocol, serverId, challenge } = offer;
  const client = login.start({ protocol, serverId });
  let reply = await exchange({
    state: STATES.initiate,
    token: client.respond(challenge),
    offers: [{ method, mechanism, protocol, serverId }],
  });
  while (reply.state === STATES.challenge)
    reply = await exchange({ state: STATES.response, token: client.respond(reply.token) });
  if (reply.state !== STATES.success) throw new Fault('server', say.badChallenge());
  client.complete(reply.token);
}
