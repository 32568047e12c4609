// A login with one of Hadoop's tokens, such as the one that a NameNode gives out with each block.
import { decode } from '../messages';
import { DigestMd5 } from './digest-md5';
import type { SaslLogin } from './mechanism';
import type { AllowedProtections } from './protection';

const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

/** Undefined for the empty token that a cluster without block tokens gives. */
export function tokenLogin(token: Uint8Array, protections: AllowedProtections): SaslLogin<DigestMd5> | undefined {
  const { identifier, password } = decode('Token', token);
  if (identifier.length === 0) return undefined;
  return {
    method: 'TOKEN',
    mechanism: 'DIGEST-MD5',
    start: (service) => new DigestMd5(base64(identifier), base64(password), service, protections),
  };
}
