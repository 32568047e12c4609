// The mechanism DIGEST-MD5 (RFC 2831), for authentication alone: what follows the login is neither signed nor encrypted.
import { createHash, randomBytes } from 'node:crypto';
import { say } from '../../../model/messages/hdfs';
import { Fault } from '../faults';
import type { SaslMechanism, SaslService } from './mechanism';

const DIRECTIVE = /([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*))/g;
const PROTECTION = 'auth';
/** A server's nonce is used only once. */
const NONCE_COUNT = '00000001';

const md5 = (...parts: (string | Uint8Array)[]): Buffer =>
  parts.reduce((hash, part) => hash.update(part), createHash('md5')).digest();
const md5Hex = (...parts: (string | Uint8Array)[]): string => md5(...parts).toString('hex');
const quote = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

function parseDirectives(bytes: Uint8Array): Map<string, string> {
  const directives = new Map<string, string>();
  for (const [, name, quoted, bare] of Buffer.from(bytes).toString().matchAll(DIRECTIVE))
    directives.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare);
  return directives;
}

export class DigestMd5 implements SaslMechanism {
  private expectedProof: string | undefined;

  /** The user and the password must be ASCII, as those made from a token are. */
  constructor(
    private readonly user: string,
    private readonly password: string,
    private readonly service: SaslService,
    private readonly clientNonce = randomBytes(24).toString('base64'),
  ) {}

  respond(challenge: Uint8Array): Uint8Array {
    const { user, password, service, clientNonce } = this;
    const directives = parseDirectives(challenge);
    const nonce = directives.get('nonce');
    if (!nonce || this.expectedProof) throw new Fault('server', say.badChallenge());
    const protections = (directives.get('qop') ?? PROTECTION).split(/\s*,\s*/);
    if (!protections.includes(PROTECTION)) throw new Fault('unsupported', say.protectedCalls());
    const realm = directives.get('realm') ?? '';
    const uri = `${service.protocol}/${service.serverId}`;
    const key = md5Hex(md5(`${user}:${realm}:${password}`), `:${nonce}:${clientNonce}`);
    const sign = (text: string): string =>
      md5Hex([key, nonce, NONCE_COUNT, clientNonce, PROTECTION, md5Hex(text)].join(':'));
    this.expectedProof = sign(`:${uri}`);
    const answer = {
      username: quote(user),
      realm: quote(realm),
      nonce: quote(nonce),
      cnonce: quote(clientNonce),
      nc: NONCE_COUNT,
      qop: PROTECTION,
      'digest-uri': quote(uri),
      response: sign(`AUTHENTICATE:${uri}`),
    };
    const pairs = Object.entries(answer).map(([name, value]) => `${name}=${value}`);
    return Buffer.from(pairs.join(','));
  }

  complete(proof: Uint8Array): void {
    if (!this.expectedProof || parseDirectives(proof).get('rspauth') !== this.expectedProof)
      throw new Fault('permission', say.unprovenServer());
  }
}
