// Finds the messages of an Arrow IPC file or stream, without reading their bodies.
import { CompressionType } from 'apache-arrow/fb/compression-type';
import { DictionaryBatch } from 'apache-arrow/fb/dictionary-batch';
import { Footer } from 'apache-arrow/fb/footer';
import type { Message } from 'apache-arrow/fb/message';
import { MessageHeader } from 'apache-arrow/fb/message-header';
import type { MetadataVersion } from 'apache-arrow/fb/metadata-version';
import { RecordBatch } from 'apache-arrow/fb/record-batch';
import { ByteBuffer } from 'flatbuffers';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/columnar';
import { throwIfCancelled } from '../../model/task';
import type { Task } from '../../model/task';
import type { ReadableFile } from '../../storage/storage';
import { readWithin } from '../columnar/join-files';
import { Unsound } from '../columnar/unsound';
import { listOf, metadataOf, parseMessage, parsePrefix, parseSchema, schemaOfMessage } from './schema';
import type { ArrowSchema } from './schema';

/** A record batch, or some entries of a dictionary. */
export interface BatchMessage {
  header: RecordBatch;
  version: MetadataVersion;
  bodyOffset: number;
  bodyBytes: number;
  codec: CompressionType | undefined;
  dictionary?: { id: bigint; isDelta: boolean };
}

export interface Container {
  schema: ArrowSchema;
  /** Known for a file, but not for a stream. */
  batchCount?: number;
  /** Each dictionary comes before the record batches that use it. */
  messages(task: Task): AsyncIterable<BatchMessage>;
}

/** At both ends of a file; a stream has none. */
const FILE_MAGIC = 'ARROW1';
const FEATHER_1_MAGIC = 'FEA1';
/** The footer's length and the magic. */
const TRAILER_BYTES = 10;
const MAX_PREFIX_BYTES = 8;
/** Most messages' metadata fits in this, and so takes one read. */
const USUAL_METADATA_BYTES = 1024;

/** Undefined at the mark that ends a stream. */
async function readMessage(
  file: ReadableFile,
  offset: number,
  task: Task,
): Promise<{ message: Message; bodyOffset: number; end: number } | undefined> {
  throwIfCancelled(task);
  if (offset + 4 > file.size) throw new Unsound(say.endMissing());
  const head = await readWithin(file, offset, Math.min(USUAL_METADATA_BYTES, file.size - offset), task);
  const { prefixBytes, metadataBytes } = parsePrefix(head);
  if (metadataBytes === 0) return undefined;
  const length = prefixBytes + metadataBytes;
  const bytes = metadataBytes > 0 && length <= head.length ? head : await readWithin(file, offset, length, task);
  const message = parseMessage(bytes.subarray(prefixBytes, length));
  const end = offset + length + Number(message.bodyLength());
  if (metadataBytes < 0 || end < offset + length || end > file.size) throw new Unsound(say.pointsBeyondEnd());
  return { message, bodyOffset: offset + length, end };
}

function codecOf(message: Message, header: RecordBatch): CompressionType | undefined {
  // Arrow 0.17 named the codec in the message's metadata.
  const name = metadataOf(message).get('ARROW:experimental_compression');
  if (name === undefined) return header.compression()?.codec();
  return /zstd/i.test(name) ? CompressionType.ZSTD : CompressionType.LZ4_FRAME;
}

function batchOf(message: Message, bodyOffset: number): BatchMessage {
  const toBatchMessage = (header: RecordBatch): BatchMessage => ({
    header,
    version: message.version(),
    bodyOffset,
    bodyBytes: Number(message.bodyLength()),
    codec: codecOf(message, header),
  });
  if (message.headerType() === MessageHeader.RecordBatch)
    return toBatchMessage(message.header(new RecordBatch()) as RecordBatch);
  if (message.headerType() !== MessageHeader.DictionaryBatch) throw new Unsound(say.messageWithoutRows());
  const batch = message.header(new DictionaryBatch()) as DictionaryBatch;
  return { ...toBatchMessage(batch.data()!), dictionary: { id: batch.id(), isDelta: batch.isDelta() } };
}

async function openFile(file: ReadableFile, task: Task): Promise<Container> {
  const trailer = Buffer.from(await readWithin(file, file.size - TRAILER_BYTES, TRAILER_BYTES, task));
  if (trailer.toString('latin1', 4) !== FILE_MAGIC) throw new Unsound(say.endMissing());
  const length = trailer.readInt32LE();
  const bytes = await readWithin(file, file.size - TRAILER_BYTES - length, length, task);
  const footer = Footer.getRootAsFooter(new ByteBuffer(bytes));
  const schema = footer.schema();
  if (!schema) throw new Unsound(say.footerDamaged());
  const blocks = [
    ...listOf(footer, footer.dictionariesLength(), (at) => footer.dictionaries(at)),
    ...listOf(footer, footer.recordBatchesLength(), (at) => footer.recordBatches(at)),
  ];
  const known: BatchMessage[] = [];
  async function* messages(own: Task): AsyncGenerator<BatchMessage> {
    for (const [at, block] of blocks.entries()) {
      if (!known[at]) {
        const found = await readMessage(file, Number(block.offset()), own);
        if (!found) throw new Unsound(say.footerWithoutBatch());
        known[at] = batchOf(found.message, found.bodyOffset);
      }
      yield known[at];
    }
  }
  return { schema: parseSchema(schema), batchCount: footer.recordBatchesLength(), messages };
}

/** A stream without its closing mark is refused: it cannot be told from one that was cut between two batches. */
async function openStream(file: ReadableFile, head: Buffer, task: Task): Promise<Container> {
  const { prefixBytes, metadataBytes } = parsePrefix(head);
  const isPlausible = prefixBytes === MAX_PREFIX_BYTES || (metadataBytes > 0 && metadataBytes < file.size);
  if (!isPlausible) throw new Unsound(say.wrongStart());
  const tail = await readWithin(file, file.size - prefixBytes, prefixBytes, task);
  const mark = Buffer.from('ffffffff00000000', 'hex').subarray(-prefixBytes);
  const first = mark.equals(tail) ? await readMessage(file, 0, task) : undefined;
  if (!first) throw new Unsound(say.endMissing());
  const known: { batch: BatchMessage; end: number }[] = [];
  async function* messages(own: Task): AsyncGenerator<BatchMessage> {
    for (let at = 0; ; at++) {
      if (!known[at]) {
        const offset = (known[at - 1] ?? first).end;
        const found = await readMessage(file, offset, own);
        if (!found && offset + prefixBytes < file.size) throw new Unsound(say.bytesAfterStream());
        if (!found) return;
        known[at] = { batch: batchOf(found.message, found.bodyOffset), end: found.end };
      }
      yield known[at].batch;
    }
  }
  return { schema: schemaOfMessage(first.message), messages };
}

export async function openContainer(file: ReadableFile, task: Task): Promise<Container> {
  if (file.size < TRAILER_BYTES) throw new Unsound(file.size === 0 ? say.empty() : say.wrongStart());
  const head = Buffer.from(await readWithin(file, 0, MAX_PREFIX_BYTES, task));
  const magic = head.toString('latin1');
  if (magic.startsWith(FEATHER_1_MAGIC)) throw new TidescopeError('unsupported', say.featherOne());
  return magic.startsWith(FILE_MAGIC) ? openFile(file, task) : openStream(file, head, task);
}
