// SASL (RFC 4422) as Hadoop uses it. A mechanism knows nothing of the protocol that carries its messages.

/** The client's side of one login. */
export interface SaslMechanism {
  /** The answer to a challenge of the server. */
  respond(challenge: Uint8Array): Uint8Array;
  /** Takes what came with the server's word of success, and fails unless that proves who the server is. */
  complete(proof: Uint8Array): void;
}

/** The name by which a server calls itself in a login. */
export interface SaslService {
  protocol: string;
  serverId: string;
}

/** One way to log in, by the names under which a server offers it. */
export interface SaslLogin {
  method: string;
  mechanism: string;
  start(service: SaslService): SaslMechanism;
}
