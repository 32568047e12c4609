// SASL (RFC 4422) as Hadoop uses it. A mechanism knows nothing of the protocol that carries its messages.

/** Signs, and perhaps encrypts, the messages that follow a login. They must be unwrapped in the order they were sent. */
export interface SecurityLayer {
  /** The longest message that may be given to `wrap`. */
  maxMessageBytes: number;
  wrap(message: Uint8Array): Uint8Array;
  /** Fails unless the message is as the server sent it. */
  unwrap(wrapped: Uint8Array): Uint8Array;
}

/** The client's side of one login. */
export interface SaslMechanism {
  /** The answer to a challenge of the server. */
  respond(challenge: Uint8Array): Uint8Array | Promise<Uint8Array>;
  /**
   * Takes what came with the server's word of success, and fails unless the server has proved who it is. There is no
   * layer if only authentication was agreed.
   */
  complete(proof: Uint8Array): SecurityLayer | undefined;
  dispose?(): void;
}

/** The name by which a server calls itself in a login. */
export interface SaslService {
  protocol: string;
  serverId: string;
}

/** One way to log in, by the names under which a server offers it. */
export interface SaslLogin<Mechanism extends SaslMechanism = SaslMechanism> {
  method: string;
  mechanism: string;
  /** What to fail with if the server does not offer this login. */
  notOffered?: Error;
  start(service: SaslService): Mechanism | Promise<Mechanism>;
}
