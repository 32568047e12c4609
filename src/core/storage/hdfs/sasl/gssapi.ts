// The mechanism GSSAPI (RFC 4752): a Kerberos login, and then a signed agreement on the protection. The offer and the
// choice are each four bytes: a bit for each protection, and the size of the longest message that the sender takes.
import { say } from '../../../model/messages/hdfs';
import { Fault } from '../faults';
import type { SecurityContext } from '../kerberos/context';
import type { SaslMechanism, SecurityLayer } from './mechanism';
import { chooseProtection, PROTECTIONS } from './protection';
import type { AllowedProtections, Protection } from './protection';

const BITS: Record<Protection, number> = { authentication: 1, integrity: 2, privacy: 4 };
const LONGEST_MESSAGE_BYTES = 0xffffff;

export class Gssapi implements SaslMechanism {
  private hasBegun = false;
  private agreed: { protection: Protection; serverLimitBytes: number } | undefined;

  constructor(
    private readonly context: SecurityContext,
    private readonly protections: AllowedProtections,
  ) {}

  async respond(challenge: Uint8Array): Promise<Uint8Array> {
    if (this.context.isEstablished) return this.choose(this.context.unwrap(challenge, false));
    const token = this.hasBegun ? challenge : undefined;
    this.hasBegun = true;
    return this.context.step(token);
  }

  complete(): SecurityLayer | undefined {
    const { context, agreed } = this;
    if (!agreed) throw new Fault('server', say.badChallenge());
    if (agreed.protection === 'authentication') return undefined;
    const encrypts = agreed.protection === 'privacy';
    return {
      maxMessageBytes: context.wrapSizeLimit(agreed.serverLimitBytes, encrypts),
      wrap: (message) => context.wrap(message, encrypts),
      unwrap: (wrapped) => context.unwrap(wrapped, encrypts),
    };
  }

  dispose(): void {
    this.context.dispose();
  }

  private choose(offer: Buffer): Buffer {
    if (offer.length !== 4 || this.agreed) throw new Fault('server', say.badChallenge());
    const offered = PROTECTIONS.filter((protection) => offer[0] & BITS[protection]);
    const protection = chooseProtection(this.protections, offered);
    this.agreed = { protection, serverLimitBytes: offer.readUIntBE(1, 3) };
    const choice = Buffer.of(BITS[protection], 0, 0, 0);
    if (protection !== 'authentication') choice.writeUIntBE(LONGEST_MESSAGE_BYTES, 1, 3);
    return this.context.wrap(choice, false);
  }
}
