// Signing and encryption after a DIGEST-MD5 login (RFC 2831, sections 2.3 and 2.4). A wrapped message is its body, a
// 16-bit type and a 32-bit serial number. The body is the message and its signature; if it is encrypted, padding lies
// between those two.
import { createCipheriv, createDecipheriv, createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { say } from '../../../model/messages/kerberos';
import { LinkFault } from '../faults';
import type { SecurityLayer } from './mechanism';

const SIGNATURE_BYTES = 10;
const TRAILER_BYTES = 6;
const MESSAGE_TYPE = 1;
const BLOCK_BYTES = 8;
const CIPHER = 'des-ede3-cbc';

const deriveKey = (secret: Buffer, purpose: string): Buffer =>
  createHash('md5').update(secret).update(`Digest ${purpose} key magic constant`).digest();

/** DES takes seven bits from each byte of its key, and ignores the lowest. */
function desKey(sevenBytes: Buffer): Buffer {
  const bits = BigInt(`0x${sevenBytes.toString('hex')}`);
  return Buffer.from(Array.from({ length: 8 }, (_, index) => Number((bits >> BigInt(49 - 7 * index)) & 0x7fn) << 1));
}

/** The key and the first vector of Triple DES, whose third key is its first again. */
function cipherKeys(secret: Buffer, direction: string): [Buffer, Buffer] {
  const key = deriveKey(secret, `H(A1) to ${direction} sealing`);
  const [first, second] = [desKey(key.subarray(0, 7)), desKey(key.subarray(7, 14))];
  return [Buffer.concat([first, second, first]), key.subarray(8)];
}

/** Gives the signature and the trailer of each message that goes in one direction, in turn. */
function signer(secret: Buffer, direction: string): (message: Uint8Array) => { signature: Buffer; trailer: Buffer } {
  const key = deriveKey(secret, `session key to ${direction} signing`);
  let serial = 0;
  return (message) => {
    const trailer = Buffer.alloc(TRAILER_BYTES);
    trailer.writeUInt16BE(MESSAGE_TYPE);
    trailer.writeUInt32BE(serial++, 2);
    const digest = createHmac('md5', key).update(trailer.subarray(2)).update(message).digest();
    return { signature: digest.subarray(0, SIGNATURE_BYTES), trailer };
  };
}

/** `secret` is what the RFC calls H(A1). */
export function digestLayer(secret: Buffer, encrypts: boolean, serverLimitBytes: number): SecurityLayer {
  const [outward, inward] = ['client-to-server', 'server-to-client'];
  const [signOurs, signTheirs] = [signer(secret, outward), signer(secret, inward)];
  const cipher = encrypts && createCipheriv(CIPHER, ...cipherKeys(secret, outward)).setAutoPadding(false);
  const decipher = encrypts && createDecipheriv(CIPHER, ...cipherKeys(secret, inward)).setAutoPadding(false);
  return {
    maxMessageBytes: serverLimitBytes - SIGNATURE_BYTES - TRAILER_BYTES - BLOCK_BYTES,
    wrap(message) {
      const { signature, trailer } = signOurs(message);
      if (!cipher) return Buffer.concat([message, signature, trailer]);
      const padding = BLOCK_BYTES - ((message.length + SIGNATURE_BYTES) % BLOCK_BYTES);
      const body = cipher.update(Buffer.concat([message, Buffer.alloc(padding, padding), signature]));
      return Buffer.concat([body, trailer]);
    },
    unwrap(wrapped) {
      const sent = wrapped.subarray(0, -TRAILER_BYTES);
      const body = decipher ? decipher.update(sent) : sent;
      const signatureStart = body.length - SIGNATURE_BYTES;
      const length = signatureStart - (decipher ? body[signatureStart - 1] : 0);
      if (!(length >= 0) || body.length !== sent.length) throw new LinkFault(say.altered());
      const message = body.subarray(0, length);
      const { signature, trailer } = signTheirs(message);
      const isSigned = timingSafeEqual(signature, body.subarray(signatureStart));
      if (!isSigned || !trailer.equals(wrapped.subarray(-TRAILER_BYTES))) throw new LinkFault(say.altered());
      return message;
    },
  };
}
