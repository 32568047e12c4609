// A stream of bytes as wrapped messages, each with its 32-bit length before it.
import { say } from '../../../model/messages/hdfs';
import { MAX_MESSAGE_BYTES } from '../channel';
import type { Codec } from '../channel';
import { Fault, LinkFault } from '../faults';
import type { SecurityLayer } from './mechanism';

const LENGTH_BYTES = 4;

export function frame(...messages: Uint8Array[]): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(LENGTH_BYTES), ...messages]);
  bytes.writeInt32BE(bytes.length - LENGTH_BYTES);
  return bytes;
}

export function framedCodec(layer: SecurityLayer, server: string): Codec {
  const { maxMessageBytes } = layer;
  if (!(maxMessageBytes > 0)) throw new Fault('server', say.badChallenge());
  let pieces: Buffer[] = [];
  let heldBytes = 0;
  /** The length of the frame whose own length has been read, if there is one. */
  let frameBytes: number | undefined;
  function take(length: number): Buffer {
    const all = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
    pieces = [all.subarray(length)];
    heldBytes -= length;
    return all.subarray(0, length);
  }
  return {
    encode(bytes) {
      const frames: Buffer[] = [];
      for (let start = 0; start < bytes.length; start += maxMessageBytes)
        frames.push(frame(layer.wrap(bytes.subarray(start, start + maxMessageBytes))));
      return frames;
    },
    decode(bytes, deliver) {
      pieces.push(Buffer.from(bytes));
      heldBytes += bytes.length;
      while (heldBytes >= (frameBytes ?? LENGTH_BYTES)) {
        if (frameBytes === undefined) {
          frameBytes = take(LENGTH_BYTES).readUInt32BE();
          if (frameBytes > MAX_MESSAGE_BYTES) throw new LinkFault(say.notHdfs({ server }));
        } else {
          deliver(layer.unwrap(take(frameBytes)));
          frameBytes = undefined;
        }
      }
    },
  };
}
