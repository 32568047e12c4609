// The buffers in the body of one record batch. Of one that is not compressed, only the bytes asked for are read.
import { CompressionType } from 'apache-arrow/fb/compression-type';
import { MetadataVersion } from 'apache-arrow/fb/metadata-version';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/columnar';
import type { Task } from '../../model/task';
import type { ReadableFile } from '../../storage/storage';
import { loadLz4, loadZstd } from '../../storage/codecs';
import { readWithin } from '../columnar/join-files';
import { Unsound } from '../columnar/unsound';
import type { BatchMessage } from './messages';
import type { ArrowField, Layout } from './schema';

/** A field's array in one record batch. */
export interface ArrayNode {
  field: ArrowField;
  /** Set where the array holds indexes into the field's dictionary. */
  isIndexes: boolean;
  length: number;
  nullCount: number;
  /** Positions among the body's buffers. Some layouts have no bitmap of nulls. */
  validity: number | undefined;
  buffers: number[];
  children: ArrayNode[];
}

/** How many buffers follow the bitmap of nulls. Views and dense unions have more. */
const BUFFER_COUNTS: Record<Layout['kind'], number> = {
  null: 0,
  'run-end': 0,
  struct: 0,
  'fixed-list': 0,
  bits: 1,
  numbers: 1,
  'fixed-bytes': 1,
  list: 1,
  map: 1,
  view: 1,
  union: 1,
  bytes: 2,
  'list-view': 2,
};
/** A compressed buffer begins with its full length, or with -1 if it was left as it is. */
const LENGTH_BYTES = 8;
const MAX_BUFFER_BYTES = 2 ** 31 - 1;

/** The arrays of `fields`, whose nodes and buffers a batch lists depth first. */
export function arraysOf({ header, version }: BatchMessage, fields: readonly ArrowField[]): ArrayNode[] {
  let nextNode = 0;
  let nextBuffer = 0;
  let nextView = 0;
  function takeBuffers(count: number): number[] {
    if (count < 0 || nextBuffer + count > header.buffersLength()) throw new Unsound(say.lacksBuffers());
    return Array.from({ length: count }, () => nextBuffer++);
  }
  function takeArray(field: ArrowField): ArrayNode {
    if (nextNode >= header.nodesLength()) throw new Unsound(say.lacksColumns());
    const node = header.nodes(nextNode++)!;
    const isIndexes = field.dictionary !== undefined;
    const layout: Layout = field.dictionary ? { kind: 'numbers', number: field.dictionary.index } : field.layout;
    const isOldUnion = layout.kind === 'union' && version < MetadataVersion.V5;
    const [validity] = takeBuffers(Number(isOldUnion || !['null', 'run-end', 'union'].includes(layout.kind)));
    let count = BUFFER_COUNTS[layout.kind];
    if (layout.kind === 'view') count += Number(header.variadicBufferCounts(nextView++));
    if (layout.kind === 'union' && layout.isDense) count++;
    const sizes = { length: Number(node.length()), nullCount: Number(node.nullCount()) };
    const buffers = takeBuffers(count);
    return { field, isIndexes, ...sizes, validity, buffers, children: isIndexes ? [] : field.children.map(takeArray) };
  }
  return fields.map(takeArray);
}

async function decompress(codec: CompressionType, stored: Uint8Array, rawBytes: number): Promise<Uint8Array> {
  if (codec === CompressionType.ZSTD) return (await loadZstd()).decompress(stored, { defaultHeapSize: rawBytes });
  if (codec !== CompressionType.LZ4_FRAME) throw new TidescopeError('unsupported', say.unknownCompression());
  const { decompressFrameSync } = await loadLz4();
  return decompressFrameSync(Buffer.from(stored.buffer, stored.byteOffset, stored.length));
}

export class Body {
  private readonly whole = new Map<number, Promise<Uint8Array>>();

  constructor(
    private readonly file: ReadableFile,
    private readonly message: BatchMessage,
    readonly isBigEndian: boolean,
    private readonly task: Task,
  ) {}

  private placeOf(buffer: number): { offset: number; length: number } {
    const place = this.message.header.buffers(buffer)!;
    const offset = Number(place.offset());
    const length = Number(place.length());
    if (offset < 0 || length < 0 || offset + length > this.message.bodyBytes) throw new Unsound(say.bufferOutside());
    return { offset: this.message.bodyOffset + offset, length };
  }

  private async load(buffer: number): Promise<Uint8Array> {
    const { offset, length } = this.placeOf(buffer);
    const stored = await readWithin(this.file, offset, length, this.task);
    const { codec } = this.message;
    if (codec === undefined || length === 0) return stored;
    const rawBytes = Number(new DataView(stored.buffer, stored.byteOffset, length).getBigInt64(0, true));
    if (rawBytes === -1) return stored.subarray(LENGTH_BYTES);
    if (rawBytes === 0) return new Uint8Array(0);
    if (rawBytes > MAX_BUFFER_BYTES) throw new TidescopeError('unsupported', say.bufferTooLarge());
    const raw = await decompress(codec, stored.subarray(LENGTH_BYTES), rawBytes);
    if (raw.length !== rawBytes) throw new Unsound(say.wrongBufferSize({ bytes: raw.length, declared: rawBytes }));
    return raw;
  }

  /** Bytes [start, end) of a buffer, which belong to the caller and are aligned for any typed array. */
  async read(buffer: number, start: number, end: number): Promise<Uint8Array> {
    if (start === end) return new Uint8Array(0);
    const checkRange = (length: number): void => {
      if (!(start >= 0 && start < end && end <= length)) throw new Unsound(say.bufferTooShort());
    };
    if (this.message.codec === undefined) {
      const { offset, length } = this.placeOf(buffer);
      checkRange(length);
      const bytes = await readWithin(this.file, offset + start, end - start, this.task);
      return bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
    }
    if (!this.whole.has(buffer)) this.whole.set(buffer, this.load(buffer));
    const raw = await this.whole.get(buffer)!;
    checkRange(raw.length);
    return new Uint8Array(raw.subarray(start, end));
  }
}
