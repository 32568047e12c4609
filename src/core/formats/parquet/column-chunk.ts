// Reads one leaf of one row group, a page at a time.
import { crc32 } from 'node:zlib';
import type { ColumnChunk, Encoding, PageHeader } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/columnar';
import { general } from '../../model/messages/general';
import type { Task } from '../../model/task';
import type { Vector } from '../../model/vector';
import { concatVectors, sliceVector, takeVector } from '../../model/vector-ops';
import type { ReadableFile } from '../../storage/storage';
import { readWithin } from '../columnar/join-files';
import type { ReadRows } from '../columnar/join-files';
import { Unsound } from '../columnar/unsound';
import { loadCodec } from './codecs';
import type { Decompress } from './codecs';
import { decodeRuns, decodeValues, expectBytes, viewOf } from './encodings';
import type { Leaf } from './schema';

/** A slot for each value, null or empty list. Levels that can only be 0 are absent. */
export interface Page {
  values: Vector;
  definitions?: Uint8Array;
  repetitions?: Uint8Array;
}

/** Each read is twice as long as the last, so that a sample costs little and a scan takes few round trips. */
const FIRST_READ_BYTES = 16 << 10;
const MAX_READ_BYTES = 1 << 20;
const MAX_HEADER_BYTES = 16 << 20;
const MAX_PAGE_VALUES = 1 << 28;

const bitWidth = (maxLevel: number): number => 32 - Math.clz32(maxLevel);

function valueCountOf(header: PageHeader): number | undefined {
  if (header.type === 'DATA_PAGE') return header.data_page_header?.num_values;
  if (header.type === 'DATA_PAGE_V2') return header.data_page_header_v2?.num_values;
  return header.type === 'DICTIONARY_PAGE' ? header.dictionary_page_header?.num_values : undefined;
}

function countOf(levels: Uint8Array, level: number): number {
  let count = 0;
  for (let i = 0; i < levels.length; i++) if (levels[i] === level) count++;
  return count;
}

/** For each slot, the position of its value, or -1. `indexes` lead from the page's values to those of a dictionary. */
function spreadOverSlots(definitions: Uint8Array, level: number, indexes: Int32Array | undefined): Int32Array {
  const rows = new Int32Array(definitions.length).fill(-1);
  for (let slot = 0, next = 0; slot < rows.length; slot++) {
    if (definitions[slot] !== level) continue;
    rows[slot] = indexes ? indexes[next] : next;
    next++;
  }
  return rows;
}

export class ChunkReader {
  private offset: number;
  private readonly end: number;
  private slotsLeft: number;
  /** The bytes from `offset` on that have been read already. */
  private ahead: Uint8Array = new Uint8Array(0);
  private readBytes = FIRST_READ_BYTES;
  private dictionary: Vector | undefined;

  constructor(
    private readonly file: ReadableFile,
    private readonly chunk: ColumnChunk,
    private readonly leaf: Leaf,
    private readonly task: Task,
  ) {
    if (chunk.crypto_metadata) throw new TidescopeError('unsupported', general.isEncrypted());
    if (chunk.file_path) throw new TidescopeError('unsupported', say.inOtherFile({ file: chunk.file_path }));
    if (!chunk.meta_data || chunk.meta_data.type !== leaf.node.element.type) throw new Unsound(say.groupUnlikeSchema());
    const { dictionary_page_offset: dictionary, data_page_offset: data, ...sizes } = chunk.meta_data;
    this.offset = Number(dictionary && (dictionary < data || !data) ? dictionary : data);
    this.end = this.offset + Number(sizes.total_compressed_size);
    this.slotsLeft = Number(sizes.num_values);
  }

  /** Some early writers understate a chunk's size, so `end` limits only what is read in advance. */
  private async fill(length: number): Promise<void> {
    if (this.ahead.length >= length) return;
    const from = this.offset + this.ahead.length;
    const spare = Math.min(this.readBytes, Math.min(this.end, this.file.size) - from);
    const more = await readWithin(this.file, from, Math.max(length - this.ahead.length, spare), this.task);
    this.ahead = this.ahead.length > 0 ? Buffer.concat([this.ahead, more]) : more;
    this.readBytes = Math.min(MAX_READ_BYTES, this.readBytes * 2);
  }

  private advance(length: number): void {
    this.offset += length;
    this.ahead = this.ahead.subarray(length);
  }

  /** A header does not tell its length, so it is parsed from more and more bytes until it is whole. */
  private async readHeader(): Promise<PageHeader> {
    const most = Math.min(MAX_HEADER_BYTES, this.file.size - this.offset);
    for (let length = 1; ; length = Math.min(most, this.ahead.length * 4)) {
      await this.fill(length);
      const reader = { view: viewOf(this.ahead), offset: 0 };
      try {
        const header = parquetHeader(reader);
        this.advance(reader.offset);
        return header;
      } catch (cause) {
        if (this.ahead.length >= most) throw new Unsound(say.noPage({ offset: this.offset }), { cause });
      }
    }
  }

  private async readBody({ compressed_page_size: length, crc }: PageHeader): Promise<Uint8Array> {
    await this.fill(length);
    const body = this.ahead.subarray(0, length);
    if (crc !== undefined && crc32(body) !== crc >>> 0) throw new Unsound(say.pageChecksum({ offset: this.offset }));
    this.advance(length);
    return body;
  }

  /** Undefined after the last page. One of at most `skip` slots is not decoded, and only their number is returned. */
  async nextPage(skip = 0): Promise<Page | number | undefined> {
    const decompress = await loadCodec(this.chunk.meta_data!.codec);
    while (this.slotsLeft > 0) {
      const header = await this.readHeader();
      const count = valueCountOf(header) ?? -1;
      if (!(header.compressed_page_size >= 0 && header.uncompressed_page_size >= 0 && count >= 0))
        throw new Unsound(say.pageHeaderDamaged({ offset: this.offset }));
      if (count > MAX_PAGE_VALUES) throw new TidescopeError('unsupported', say.pageTooLong({ limit: MAX_PAGE_VALUES }));
      if (header.type === 'DICTIONARY_PAGE') {
        const bytes = decompress(await this.readBody(header), header.uncompressed_page_size);
        this.dictionary = this.leaf.type.convert(decodeValues(bytes, count, 'PLAIN', this.leaf.node.element));
        continue;
      }
      this.slotsLeft -= count;
      if (this.slotsLeft < 0) throw new Unsound(say.tooManyValues());
      if (count <= skip) {
        this.advance(header.compressed_page_size);
        return count;
      }
      const body = await this.readBody(header);
      return header.type === 'DATA_PAGE'
        ? this.decodeV1(header, body, decompress)
        : this.decodeV2(header, body, decompress);
    }
    return undefined;
  }

  /** Levels and values are compressed together, and each list of levels begins with its length. */
  private decodeV1(header: PageHeader, body: Uint8Array, decompress: Decompress): Page {
    const { num_values: count, encoding, ...encodings } = header.data_page_header!;
    let rest = decompress(body, header.uncompressed_page_size);
    function takeLevels(maxLevel: number, levelEncoding: Encoding): Uint8Array | undefined {
      if (maxLevel === 0) return undefined;
      if (levelEncoding !== 'RLE')
        throw new TidescopeError('unsupported', say.unreadNullEncoding({ encoding: levelEncoding }));
      expectBytes(rest, 4);
      const end = 4 + viewOf(rest).getUint32(0, true);
      const levels = decodeRuns(rest.subarray(4, end), bitWidth(maxLevel), new Uint8Array(count));
      rest = rest.subarray(end);
      return levels;
    }
    const repetitions = takeLevels(this.leaf.node.repetition, encodings.repetition_level_encoding);
    const definitions = takeLevels(this.leaf.node.definition, encodings.definition_level_encoding);
    return { repetitions, definitions, values: this.decodeSlots(rest, count, encoding, definitions) };
  }

  /** The levels come first and are never compressed. */
  private decodeV2(header: PageHeader, body: Uint8Array, decompress: Decompress): Page {
    const { num_values: count, encoding, is_compressed: isCompressed, ...lengths } = header.data_page_header_v2!;
    const middle = lengths.repetition_levels_byte_length;
    const end = middle + lengths.definition_levels_byte_length;
    const levelsOf = (bytes: Uint8Array, maxLevel: number): Uint8Array | undefined =>
      maxLevel === 0 ? undefined : decodeRuns(bytes, bitWidth(maxLevel), new Uint8Array(count));
    const repetitions = levelsOf(body.subarray(0, middle), this.leaf.node.repetition);
    const definitions = levelsOf(body.subarray(middle, end), this.leaf.node.definition);
    const stored = new Uint8Array(body.buffer, body.byteOffset, body.length).subarray(end);
    const rawBytes = header.uncompressed_page_size - end;
    // Arrow before version 3 marked compressed pages as not compressed.
    const bytes = isCompressed || stored.length !== rawBytes ? decompress(stored, rawBytes) : stored;
    return { repetitions, definitions, values: this.decodeSlots(bytes, count, encoding, definitions) };
  }

  private decodeSlots(bytes: Uint8Array, slots: number, encoding: Encoding, definitions?: Uint8Array): Vector {
    const { node, type } = this.leaf;
    const count = definitions ? countOf(definitions, node.definition) : slots;
    if (count === 0 || !encoding?.endsWith('_DICTIONARY')) {
      const values = type.convert(decodeValues(bytes, count, encoding, node.element));
      return count === slots
        ? values
        : takeVector(values, spreadOverSlots(definitions!, node.definition, undefined), true);
    }
    const { dictionary } = this;
    if (!dictionary) throw new Unsound(say.noDictionary());
    expectBytes(bytes, 1);
    const indexes = decodeRuns(bytes.subarray(1), bytes[0], new Int32Array(count));
    for (let i = 0; i < count; i++)
      if (indexes[i] >>> 0 >= dictionary.length) throw new Unsound(say.pageBeyondDictionary());
    const rows = count === slots ? indexes : spreadOverSlots(definitions!, node.definition, indexes);
    return takeVector(dictionary, rows, count < slots);
  }
}

/** A column that is not nested has one slot for each row. */
export function readFlatColumn(chunk: ChunkReader): ReadRows {
  let page: Vector | undefined;
  let pageEnd = 0;
  return async (start, end) => {
    const parts: Vector[] = [];
    for (let row = start; row < end;) {
      if (page && row < pageEnd) {
        const pageStart = pageEnd - page.length;
        const stop = Math.min(end, pageEnd);
        parts.push(sliceVector(page, row - pageStart, stop - pageStart));
        row = stop;
        continue;
      }
      const next = await chunk.nextPage(row - pageEnd);
      if (next === undefined) throw new Unsound(say.tooFewValues());
      page = typeof next === 'number' ? undefined : next.values;
      pageEnd += typeof next === 'number' ? next : next.values.length;
    }
    return concatVectors(parts[0].kind, parts);
  };
}
