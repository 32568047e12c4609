// A text file as blocks of whole records, parsed here or in worker threads.
import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/csv';
import type { Task } from '../../model/task';
import { WorkerPool } from '../../threads/pool';
import { Inbox } from '../../threads/stream';
import { MAX_RECORD_BYTES } from '../text/limits';
import type { BlockJob } from './csv-worker';
import { parseBlock } from './parse-block';
import type { ParsedBlock } from './parsed-block';
import type { BlockPlan } from './plan';
import { endOfRecords } from './syntax';
import type { Syntax } from './syntax';

/** More would outrun the one thread that takes their rows. */
const MAX_WORKERS = 3;
/** Enough to keep the workers busy while that thread encodes a buffer of rows. */
const AHEAD_BYTES = 32 << 20;

const pool = new WorkerPool<null>('csv-worker.js');

/** A new buffer has this much room to spare, so that it can be used again for a block with a longer first record. */
const SLACK_BYTES = 4 << 10;

/** In a buffer of their own, which can be moved to a thread. That is `spare` if it is large enough. */
function joinBytes(parts: Uint8Array[], spare?: ArrayBuffer): Buffer {
  const size = parts.reduce((sum, { length }) => sum + length, 0);
  const buffer = spare && spare.byteLength >= size ? spare : Buffer.allocUnsafeSlow(size + SLACK_BYTES).buffer;
  const bytes = Buffer.from(buffer, 0, size);
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Leaves out the first `skipBytes`. Each block ends with a line break. The caller may put used blocks in `spares`. */
export async function* recordBlocks(
  pieces: AsyncIterable<Uint8Array>,
  skipBytes: number,
  syntax: Syntax,
  name: string,
  spares: ArrayBuffer[] = [],
): AsyncGenerator<Uint8Array> {
  let rest: Uint8Array = new Uint8Array(0);
  const waiting: Uint8Array[] = [];
  let waitingBytes = 0;
  function* cutRecords(): Generator<Uint8Array> {
    const bytes = joinBytes([rest, ...waiting.splice(0)], spares.pop());
    waitingBytes = 0;
    const end = endOfRecords(bytes, syntax);
    rest = end ? new Uint8Array(bytes.subarray(end)) : bytes;
    if (rest.length > MAX_RECORD_BYTES)
      throw new TidescopeError('limit', say.rowTooLong({ name, limit: MAX_RECORD_BYTES >> 20 }));
    if (end) yield bytes.subarray(0, end);
  }
  let skip = skipBytes;
  for await (const piece of pieces) {
    waiting.push(piece.subarray(skip));
    waitingBytes += waiting.at(-1)!.length;
    skip = Math.max(0, skip - piece.length);
    // A long record is searched again only once its text has doubled, or has passed the limit.
    if (waitingBytes >= rest.length || rest.length + waitingBytes > MAX_RECORD_BYTES) yield* cutRecords();
  }
  if (waitingBytes > 0) yield* cutRecords();
  // DOS ends a text with Control-Z.
  if (rest.length && !(rest.length === 1 && rest[0] === 0x1a)) yield joinBytes([rest, Uint8Array.of(syntax.newline)]);
}

export interface PlannedBlock {
  block: ParsedBlock;
  plan: BlockPlan;
}

export async function* parseHere(
  blocks: AsyncIterable<Uint8Array>,
  currentPlan: () => BlockPlan,
): AsyncGenerator<PlannedBlock> {
  for await (const bytes of blocks) {
    const plan = currentPlan();
    yield { block: parseBlock(bytes, plan), plan };
    await nextTurn();
  }
}

/** Blocks come back in order. Those sent ahead keep the plan that they were sent with. */
export async function* parseInWorkers(
  blocks: AsyncIterable<Uint8Array>,
  currentPlan: () => BlockPlan,
  task: Task,
): AsyncGenerator<PlannedBlock> {
  const workers = Array.from({ length: Math.min(MAX_WORKERS, availableParallelism()) }, () => ({
    inbox: new Inbox<ParsedBlock>(pool.start(null), task),
    plan: undefined as BlockPlan | undefined,
  }));
  const pending: { inbox: Inbox<ParsedBlock>; plan: BlockPlan; size: number }[] = [];
  let [sent, aheadBytes] = [0, 0];
  const oldest = async (): Promise<PlannedBlock> => {
    const { inbox, plan, size } = pending.shift()!;
    aheadBytes -= size;
    return { block: await inbox.next(), plan };
  };
  try {
    for await (const bytes of blocks) {
      const worker = workers[sent++ % workers.length];
      const plan = currentPlan();
      pending.push({ inbox: worker.inbox, plan, size: bytes.length });
      aheadBytes += bytes.length;
      worker.inbox.port.postMessage({ bytes, plan: plan === worker.plan ? undefined : plan } satisfies BlockJob, [
        bytes.buffer as ArrayBuffer,
      ]);
      worker.plan = plan;
      while (aheadBytes > AHEAD_BYTES) yield await oldest();
    }
    while (pending.length) yield await oldest();
  } finally {
    for (const { inbox } of workers) inbox.port.close();
  }
}
