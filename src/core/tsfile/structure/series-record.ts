// A series' record in the index of formats v2 to v4. Opening an archive reads millions of these.
import { timeValue } from '../../model/message';
import { say } from '../../model/messages/tsfile-damage';
import type { StoredType } from '../codes';
import type { Cursor } from '../cursor';
import { asDamage, Damage } from '../damage';
import type { ChunkEntry, SeriesEntry } from './contents';
import { Extent } from './contents';
import { roleOf, typeOfCode } from './headers';
import type { ColumnRole } from './headers';
import { readStatistics, skipValueStatistics } from './statistics';

/** Format v2 repeats the name before each offset, and the type after it. */
function readChunkOffset(list: Cursor, version: number): number {
  if (version >= 3) return list.size64();
  list.skip(list.i32());
  const offset = list.size64();
  list.skip(2);
  return offset;
}

/** Its list of chunks is checked at once, but turned into objects only when it is asked for. */
export class SeriesRecord implements SeriesEntry {
  count = 0;
  from = 0n;
  to = -1n;
  rising = true;

  constructor(
    readonly name: string,
    readonly type: StoredType,
    readonly role: ColumnRole,
    /** The bytes that hold its list of chunks. */
    private readonly bytes: Cursor,
    private readonly version: number,
    /** When the series has one chunk, its statistics are the series' own, at this offset. Otherwise this is -1. */
    readonly sharedStatistics: number,
    readonly listStart: number,
    readonly listEnd: number,
  ) {}

  withRole(role: ColumnRole): SeriesRecord {
    return Object.assign(Object.create(SeriesRecord.prototype) as SeriesRecord, this, { role });
  }

  chunks(): ChunkEntry[] {
    const chunks: ChunkEntry[] = [];
    for (const list = this.bytes.range(this.listStart, this.listEnd); list.remaining > 0;) {
      const offset = readChunkOffset(list, this.version);
      const source = this.sharedStatistics < 0 ? list : this.bytes.range(this.sharedStatistics);
      const { count, from, to, values } = readStatistics(source, this.type, this.version);
      chunks.push({ offset, count, from, to, values });
    }
    return chunks;
  }
}

/** Reads times, and gives the same bigint again for the same bytes, since making one costs more than a record does. */
class RepeatedTime {
  private high = 0;
  private low = 0;
  private time = 0n;

  read(input: Cursor): bigint {
    const at = input.skip(8);
    const high = input.view.getInt32(at);
    const low = input.view.getInt32(at + 4);
    if (high !== this.high || low !== this.low) {
      this.high = high;
      this.low = low;
      this.time = input.view.getBigInt64(at);
    }
    return this.time;
  }
}

/** Reads the records of one file. A device mostly has the names and times of the one before, which are used again. */
export class RecordReader {
  private readonly names: string[] = [];
  private readonly starts = new RepeatedTime();
  private readonly ends = new RepeatedTime();
  /** The statistics that were passed last. */
  private count = 0;
  private from = 0n;
  private to = 0n;

  constructor(private readonly version: number) {}

  /** Reads records up to the end of `input`. `lists` must hold their lists of chunks. */
  readAll(input: Cursor, lists: Cursor): SeriesRecord[] {
    return this.each(input, (position) => this.measure(this.readHead(input, lists, position), lists));
  }

  /** Format v2 keeps the lists of chunks apart from the records. This is where those of `input` lie. */
  findLists(input: Cursor): { start: number; end: number } {
    const records = this.each(input, (position) => this.readHead(input, input, position));
    return {
      start: records.reduce((least, { listStart }) => Math.min(least, listStart), input.offset),
      end: records.reduce((most, { listEnd }) => Math.max(most, listEnd), input.offset),
    };
  }

  private each(input: Cursor, read: (position: number) => SeriesRecord): SeriesRecord[] {
    const records: SeriesRecord[] = [];
    let { offset } = input;
    try {
      for (; input.remaining > 0; offset = input.offset) records.push(read(records.length));
    } catch (error) {
      throw asDamage(error).at(say.seriesMetadata(), offset);
    }
    return records;
  }

  private readHead(input: Cursor, lists: Cursor, position: number): SeriesRecord {
    const { version } = this;
    const modern = version >= 3;
    const flags = modern ? input.u8() : 1;
    const role = roleOf(flags);
    const name = input.name(modern ? input.svar() : input.i32(), this.names[position]);
    this.names[position] = name;
    const stated = typeOfCode(modern ? input.u8() : input.i16());
    const type = role === 'time' ? 'VECTOR' : stated;
    const apart = modern ? 0 : input.size64();
    const size = modern ? input.uvar() : input.i32();
    const hasOneChunk = (flags & 0x3f) === 0;
    const sharedStatistics = hasOneChunk ? input.offset : -1;
    this.passStatistics(input, type);
    const listStart = modern ? input.base + input.skip(size) : apart;
    if (hasOneChunk && size !== 8) throw new Damage(say.wrongOffsetSize({ size }));
    return new SeriesRecord(name, type, role, lists, version, sharedStatistics, listStart, listStart + size);
  }

  /** Gives the record whose head was read last its count and times. */
  private measure(record: SeriesRecord, lists: Cursor): SeriesRecord {
    if (record.sharedStatistics < 0) {
      const extent = new Extent();
      for (const list = lists.range(record.listStart, record.listEnd); list.remaining > 0;) {
        readChunkOffset(list, this.version);
        this.passStatistics(list, record.type);
        extent.add(this.count, this.from, this.to);
      }
      return Object.assign(record, extent);
    }
    if (this.count > 0) {
      record.count = this.count;
      record.from = this.from;
      record.to = this.to;
    }
    return record;
  }

  private passStatistics(input: Cursor, type: StoredType): void {
    const count = this.version >= 3 ? input.uvar() : input.size64();
    const from = this.starts.read(input);
    const to = this.ends.read(input);
    if (count < 0 || (count > 0 && from > to))
      throw new Damage(say.impossibleRange({ count, from: timeValue(from), to: timeValue(to) }));
    this.count = count;
    this.from = from;
    this.to = to;
    skipValueStatistics(input, type, this.version);
  }
}
