// A socket read as a sequence of exact pieces. Unread bytes stay with the sender, which bounds our memory.
import type { Socket } from 'node:net';
import { TidescopeError, toMessage } from '../../../model/errors';
import type { Message } from '../../../model/message';
import { say } from '../../../model/messages/dolphindb';

/** Far above a block of rows, or DolphinDB's largest BLOB of 64 MB. */
const MAX_PIECE_BYTES = 1 << 30;
const MAX_LINE_BYTES = 1 << 20;

export class Wire {
  private buffer: Buffer = Buffer.alloc(0);
  private readonly chunks: AsyncIterator<Buffer>;

  constructor(
    socket: Socket,
    /** `host:port`, for messages. */
    readonly server: string,
  ) {
    this.chunks = socket[Symbol.asyncIterator]();
  }

  fault(what: Message): TidescopeError {
    return new TidescopeError('corrupt', say.notDolphinDb({ server: this.server, what }));
  }

  private async nextChunk(): Promise<Buffer> {
    const lost = (reason: Message): TidescopeError =>
      new TidescopeError('io', say.connectionLost({ server: this.server, reason }));
    const next = await this.chunks
      .next()
      .catch((error) => Promise.reject(error instanceof TidescopeError ? error : lost(toMessage(error))));
    if (next.done) throw lost(say.serverClosed());
    return next.value;
  }

  /** A borrowed view. */
  async take(length: number): Promise<Buffer> {
    if (!(length >= 0 && length <= MAX_PIECE_BYTES)) throw this.fault(say.badLength({ length }));
    const parts = [this.buffer];
    for (let size = this.buffer.length; size < length; size += parts.at(-1)!.length) parts.push(await this.nextChunk());
    const all = parts.length > 1 ? Buffer.concat(parts) : this.buffer;
    this.buffer = all.subarray(length);
    return all.subarray(0, length);
  }

  async int32(): Promise<number> {
    return (await this.take(4)).readInt32LE();
  }

  /** `count` pieces that each end in `terminator`: their bytes, and the offset just past each. */
  async takeTerminated(
    count: number,
    terminator: number,
    limitBytes = MAX_PIECE_BYTES,
  ): Promise<{ bytes: Buffer; ends: number[] }> {
    const ends: number[] = [];
    const parts = [this.buffer];
    for (let base = 0; ; parts.push(await this.nextChunk())) {
      const part = parts.at(-1)!;
      for (let at = 0; at < part.length && ends.length < count; at++)
        if (part[at] === terminator) ends.push(base + at + 1);
      if (ends.length === count) break;
      base += part.length;
      if (base > limitBytes) throw this.fault(say.endlessText());
    }
    this.buffer = parts.length > 1 ? Buffer.concat(parts) : this.buffer;
    return { bytes: await this.take(ends.at(-1) ?? 0), ends };
  }

  async line(): Promise<string> {
    return (await this.takeTerminated(1, 0x0a, MAX_LINE_BYTES)).bytes.toString().slice(0, -1);
  }
}
