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
  name = '';
  type: StoredType = 'VECTOR';
  role: ColumnRole = 'own';
  count = 0;
  from = 0n;
  to = -1n;
  rising = true;
  /** When the series has one chunk, its statistics are the series' own, at this offset. Otherwise this is -1. */
  sharedStatistics = -1;
  listStart = 0;
  listEnd = 0;

  /** `bytes` hold its list of chunks. */
  constructor(
    private readonly bytes: Cursor,
    private readonly version: number,
  ) {}

  copy(role = this.role): SeriesRecord {
    const copy = new SeriesRecord(this.bytes, this.version);
    copy.name = this.name;
    copy.type = this.type;
    copy.role = role;
    copy.count = this.count;
    copy.from = this.from;
    copy.to = this.to;
    copy.rising = this.rising;
    copy.sharedStatistics = this.sharedStatistics;
    copy.listStart = this.listStart;
    copy.listEnd = this.listEnd;
    return copy;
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

const impossibleRange = (count: number, from: bigint, to: bigint): Damage =>
  new Damage(say.impossibleRange({ count, from: timeValue(from), to: timeValue(to) }));

/** The name that was last read at each position in a list of records. Most lists repeat the one before. */
const recentNames: string[] = [];

/** Is given one object again and again, filled with each record in turn. To keep a record, copy it. */
type Visitor = (record: SeriesRecord) => void;

/** Reads the records of one file. */
export class RecordReader {
  private readonly starts = new RepeatedTime();
  private readonly ends = new RepeatedTime();

  constructor(private readonly version: number) {}

  /** Visits the records up to the end of `input`. Without `lists`, which holds their lists of chunks, those are not read. */
  visit(input: Cursor, lists: Cursor | undefined, visitor: Visitor): void {
    const record = new SeriesRecord(lists ?? input, this.version);
    for (let position = 0; input.remaining > 0; position++) {
      const { offset } = input;
      try {
        this.readRecord(input, record, position);
        if (lists && record.sharedStatistics < 0) this.readList(lists, record);
      } catch (error) {
        throw asDamage(error).at(say.seriesMetadata(), offset);
      }
      visitor(record);
    }
  }

  readAll(input: Cursor, lists: Cursor): SeriesRecord[] {
    const records: SeriesRecord[] = [];
    this.visit(input, lists, (record) => records.push(record.copy()));
    return records;
  }

  /** Format v2 keeps the lists of chunks apart from the records. This is where those of `input` lie. */
  findLists(input: Cursor): { start: number; end: number } {
    const span = { start: input.offset, end: input.offset };
    this.visit(input, undefined, ({ listStart, listEnd }) => {
      span.start = Math.min(span.start, listStart);
      span.end = Math.max(span.end, listEnd);
    });
    return span;
  }

  private readRecord(input: Cursor, record: SeriesRecord, position: number): void {
    const modern = this.version >= 3;
    const flags = modern ? input.u8() : 1;
    record.role = roleOf(flags);
    record.name = input.name(modern ? input.svar() : input.i32(), recentNames[position]);
    recentNames[position] = record.name;
    const type = typeOfCode(modern ? input.u8() : input.i16());
    record.type = record.role === 'time' ? 'VECTOR' : type;
    const apart = modern ? 0 : input.size64();
    const size = modern ? input.uvar() : input.i32();
    const hasOneChunk = (flags & 0x3f) === 0;
    record.sharedStatistics = hasOneChunk ? input.offset : -1;
    record.rising = true;
    this.readFigures(input, record);
    record.listStart = modern ? input.base + input.skip(size) : apart;
    record.listEnd = record.listStart + size;
    if (hasOneChunk && size !== 8) throw new Damage(say.wrongOffsetSize({ size }));
  }

  private readList(lists: Cursor, record: SeriesRecord): void {
    const extent = new Extent();
    for (const list = lists.range(record.listStart, record.listEnd); list.remaining > 0;) {
      readChunkOffset(list, this.version);
      this.readFigures(list, record);
      extent.add(record.count, record.from, record.to);
    }
    ({ count: record.count, from: record.from, to: record.to, rising: record.rising } = extent);
  }

  /** Takes the count and the times from statistics, and moves past the rest. */
  private readFigures(input: Cursor, record: SeriesRecord): void {
    const count = this.version >= 3 ? input.uvar() : input.size64();
    const from = this.starts.read(input);
    const to = this.ends.read(input);
    if (count < 0 || (count > 0 && from > to)) throw impossibleRange(count, from, to);
    record.count = count;
    record.from = count > 0 ? from : 0n;
    record.to = count > 0 ? to : -1n;
    skipValueStatistics(input, record.type, this.version);
  }
}
