// The login against a real DataNode is in cluster.test.ts, where a file is read while it is being written.
import { expect, it } from 'vitest';
import { encode } from '../../src/core/storage/hdfs/messages';
import { DigestMd5 } from '../../src/core/storage/hdfs/sasl/digest-md5';
import { readProtections, RPC_PROTECTION } from '../../src/core/storage/hdfs/sasl/protection';
import { tokenLogin } from '../../src/core/storage/hdfs/sasl/token';

// The values are those of the IMAP example in section 4 of RFC 2831.
const SERVER = 'elwood.innosoft.com';
const allowing = (value) => readProtections(() => value, RPC_PROTECTION);
const client = (protection = 'authentication') =>
  new DigestMd5('chris', 'secret', { protocol: 'imap', serverId: SERVER }, allowing(protection), 'OA6MHXh6VqTrRk');
const challenge = (qop) => Buffer.from(`realm="${SERVER}",nonce="OA6MG9tEQGm2hh",qop="${qop}",algorithm=md5-sess`);

it('answers a challenge as the RFC does, and accepts only the right proof from the server', () => {
  const digest = client();
  expect(() => digest.complete(Buffer.alloc(0))).toThrow('could not prove');
  expect(digest.respond(challenge('auth-conf,auth')).toString()).toContain('response=d388dad90d4bbd760a152321f2143af7');
  expect(() => digest.complete(Buffer.from(`rspauth=${'0'.repeat(32)}`))).toThrow('could not prove');
  expect(() => digest.complete(Buffer.from('rspauth=ea40f60335c427b5527b84dbabcdfffd'))).not.toThrow();
});

it('refuses a server that offers no protection that the settings allow, a weak cipher, or no nonce', () => {
  expect(() => client().respond(challenge('auth-int,auth-conf'))).toThrow('hadoop.rpc.protection');
  expect(() => client('privacy').respond(challenge('auth,auth-int'))).toThrow('allows only "privacy"');
  expect(() => client('privacy').respond(Buffer.from('nonce="a",qop="auth-conf",cipher="rc4,des"'))).toThrow('3des');
  expect(() => client('privacy,secrecy')).toThrow('not a list of');
  expect(() => client().respond(Buffer.from('realm="a"'))).toThrow('steps of a SASL login');
});

it('does not log in with the empty token of a cluster that has none', () => {
  expect(
    tokenLogin(encode('Token', { identifier: Buffer.alloc(0), password: Buffer.alloc(0) }), allowing()),
  ).toBeUndefined();
});
