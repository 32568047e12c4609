// The mechanism DIGEST-MD5 (RFC 2831).
import { createHash, randomBytes } from 'node:crypto';
import { say } from '../../../model/messages/hdfs';
import { say as kerberos } from '../../../model/messages/kerberos';
import { Fault } from '../faults';
import { digestLayer } from './digest-layer';
import type { SaslMechanism, SaslService, SecurityLayer } from './mechanism';
import { chooseProtection, PROTECTIONS } from './protection';
import type { AllowedProtections, Protection } from './protection';

const DIRECTIVE = /([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*))/g;
const QUALITIES: Record<Protection, string> = { authentication: 'auth', integrity: 'auth-int', privacy: 'auth-conf' };
/** The RFC's other ciphers are single DES and RC4, which are broken. */
const CIPHER = '3des';
const DEFAULT_LIMIT_BYTES = 65_536;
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
  /** What was chosen, once the challenge has been answered. */
  protection: Protection | undefined;
  private expectedProof: string | undefined;
  private layer: SecurityLayer | undefined;

  /** The user and the password must be ASCII, as those made from a token are. */
  constructor(
    private readonly user: string,
    private readonly password: string,
    private readonly service: SaslService,
    private readonly protections: AllowedProtections,
    private readonly clientNonce = randomBytes(24).toString('base64'),
  ) {}

  respond(challenge: Uint8Array): Uint8Array {
    const { user, password, service, clientNonce } = this;
    const directives = parseDirectives(challenge);
    const nonce = directives.get('nonce');
    if (!nonce || this.expectedProof) throw new Fault('server', say.badChallenge());
    const listed = (name: string, fallback = ''): string[] => (directives.get(name) ?? fallback).split(/\s*,\s*/);
    const offered = PROTECTIONS.filter((protection) => listed('qop', 'auth').includes(QUALITIES[protection]));
    this.protection = chooseProtection(this.protections, offered);
    const [signs, encrypts] = [this.protection !== 'authentication', this.protection === 'privacy'];
    if (encrypts && !listed('cipher').includes(CIPHER))
      throw new Fault('unsupported', kerberos.cipherNotOffered({ cipher: CIPHER }));
    const qop = QUALITIES[this.protection];
    const realm = directives.get('realm') ?? '';
    const uri = `${service.protocol}/${service.serverId}`;
    const secret = md5(md5(`${user}:${realm}:${password}`), `:${nonce}:${clientNonce}`);
    const suffix = signs ? `:${'0'.repeat(32)}` : '';
    const sign = (text: string): string =>
      md5Hex([secret.toString('hex'), nonce, NONCE_COUNT, clientNonce, qop, md5Hex(text + suffix)].join(':'));
    if (signs) this.layer = digestLayer(secret, encrypts, Number(directives.get('maxbuf') ?? DEFAULT_LIMIT_BYTES));
    this.expectedProof = sign(`:${uri}`);
    const answer = {
      username: quote(user),
      realm: quote(realm),
      nonce: quote(nonce),
      cnonce: quote(clientNonce),
      nc: NONCE_COUNT,
      qop,
      ...(encrypts && { cipher: CIPHER }),
      'digest-uri': quote(uri),
      response: sign(`AUTHENTICATE:${uri}`),
    };
    const pairs = Object.entries(answer).map(([name, value]) => `${name}=${value}`);
    return Buffer.from(pairs.join(','));
  }

  complete(proof: Uint8Array): SecurityLayer | undefined {
    if (!this.expectedProof || parseDirectives(proof).get('rspauth') !== this.expectedProof)
      throw new Fault('permission', say.unprovenServer());
    return this.layer;
  }
}
