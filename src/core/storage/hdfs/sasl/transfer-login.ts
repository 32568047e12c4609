// The SASL exchange with which a connection for blocks opens on a secured cluster. The block's token is the password.
import { createCipheriv, createDecipheriv } from 'node:crypto';
import { say as hdfs } from '../../../model/messages/hdfs';
import { say } from '../../../model/messages/kerberos';
import type { Channel, Codec } from '../channel';
import type { Settings } from '../config';
import { Fault } from '../faults';
import { decode, encodeWithLength } from '../messages';
import type { CipherKeys, Messages } from '../messages';
import { framedCodec } from './frames';
import type { SecurityLayer } from './mechanism';
import { chooseProtection, readProtections, TRANSFER_PROTECTION } from './protection';
import { tokenLogin } from './token';

const MAGIC = Buffer.from('deadbeef', 'hex');
/** Every DataNode goes by this name. */
const SERVICE = { protocol: 'hdfs', serverId: '0' };
const SUCCESS = 0;
const FIRST_UNPRIVILEGED_PORT = 1024;
const CIPHER_SETTING = 'dfs.encrypt.data.transfer.cipher.suites';
const AES = { name: 'AES/CTR/NoPadding', suite: 2 };

async function exchange(channel: Channel, message: object): Promise<Messages['TransferSasl']> {
  channel.send(encodeWithLength('TransferSasl', { status: SUCCESS, ...message }));
  const reply = decode('TransferSasl', await channel.readDelimited());
  if (reply.status === SUCCESS) return reply;
  throw new Fault('permission', hdfs.nodeRefused({ server: channel.server, reason: reply.message.split('\n')[0] }));
}

/** The keys come encrypted by the login's own layer. "In" and "out" are as the DataNode sees them. */
function aesCodec({ inKey, inVector, outKey, outVector }: CipherKeys, layer: SecurityLayer): Codec {
  const [ours, theirs] = [layer.unwrap(inKey), layer.unwrap(outKey)];
  const cipher = createCipheriv(`aes-${8 * ours.length}-ctr`, ours, inVector);
  const decipher = createDecipheriv(`aes-${8 * theirs.length}-ctr`, theirs, outVector);
  return { encode: (bytes) => [cipher.update(bytes)], decode: (bytes, deliver) => deliver(decipher.update(bytes)) };
}

/** Logs in to the DataNode at `port` if it takes a login, and protects the channel as the settings ask. */
export async function logInForBlocks(
  channel: Channel,
  port: number,
  token: Uint8Array,
  settings: Settings,
): Promise<void> {
  const protections = readProtections(settings, TRANSFER_PROTECTION);
  const isConfigured = Boolean(settings(TRANSFER_PROTECTION));
  const login = tokenLogin(token, protections);
  // A DataNode on a port that only root can open takes no login, and so offers no protection.
  const isExempt = !isConfigured && settings('ignore.secure.ports.for.testing') === 'true';
  if (!login || port < FIRST_UNPRIVILEGED_PORT || isExempt) {
    chooseProtection(protections, ['authentication']);
    return;
  }
  const cipher = settings(CIPHER_SETTING);
  const digest = await login.start(SERVICE);
  channel.send(MAGIC);
  const challenge = await exchange(channel, { payload: Buffer.alloc(0) });
  const payload = digest.respond(challenge.payload);
  const isPrivate = digest.protection === 'privacy';
  if (isPrivate && cipher && cipher !== AES.name)
    throw new Fault('unsupported', say.cipherUnsupported({ name: CIPHER_SETTING, cipher }));
  const asksForAes = isPrivate && (cipher || !isConfigured);
  const reply = await exchange(channel, { payload, ciphers: asksForAes ? [{ suite: AES.suite }] : [] });
  const layer = digest.complete(reply.payload);
  if (!layer) return;
  const keys = asksForAes ? reply.ciphers.find(({ suite }) => suite === AES.suite) : undefined;
  if (isPrivate && cipher && !keys) throw new Fault('unsupported', say.cipherNotOffered({ cipher }));
  channel.protect(keys ? aesCodec(keys, layer) : framedCodec(layer, channel.server));
}
