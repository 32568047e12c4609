// The index of formats v2 to v4: a tree of nodes over devices, and below each device one over its series.
import { timeValue } from '../../model/message';
import { say } from '../../model/messages/tsfile-damage';
import { INDEX_NODE } from '../codes';
import type { StoredType } from '../codes';
import type { Cursor } from '../cursor';
import { asDamage, checkLimit, Damage, parseStructure } from '../damage';
import type { Segments } from '../device-id';
import { MAX_INDEX_DEPTH } from '../limits';
import { Extent } from './contents';
import type { ChunkEntry, DeviceEntry, SeriesEntry } from './contents';
import { readDeviceId, roleOf, typeOfCode } from './headers';
import type { ColumnRole } from './headers';
import { readStatistics, skipValueStatistics } from './statistics';

export interface IndexNode {
  children: { key: Segments; offset: number }[];
  end: number;
  kind: number;
}

export function readIndexNode(input: Cursor, version: number, of: 'devices' | 'series'): IndexNode {
  const keyVersion = of === 'devices' ? version : Math.min(version, 3);
  const count = version >= 3 ? input.uvar() : input.i32();
  const children = input.list(count, () => ({ key: readDeviceId(input, keyVersion), offset: input.size64() }));
  const node = { children, end: input.size64(), kind: input.u8() };
  if (node.kind > INDEX_NODE.leafMeasurement) throw new Damage(say.unknownNode({ kind: node.kind }));
  return node;
}

/** A series' record. Its list of chunks is checked at once, but turned into objects only when it is asked for. */
class IndexedSeries extends Extent implements SeriesEntry {
  readonly name: string;
  readonly type: StoredType;
  role: ColumnRole;
  /** Set when the series has one chunk, whose statistics are then the series' own, at this offset. */
  private readonly sharedStatistics: number | undefined;
  private readonly listStart: number;
  private readonly listEnd: number;

  constructor(
    input: Cursor,
    private readonly index: Cursor,
    private readonly version: number,
  ) {
    super();
    const modern = version >= 3;
    const flags = modern ? input.u8() : 1;
    this.role = roleOf(flags);
    this.name = modern ? input.vstr() : input.istr();
    const type = typeOfCode(modern ? input.u8() : input.i16());
    this.type = this.role === 'time' ? 'VECTOR' : type;
    const apart = modern ? 0 : input.size64();
    const size = modern ? input.uvar() : input.i32();
    this.sharedStatistics = flags & 0x3f ? undefined : input.offset;
    this.passStatistics(input, this.sharedStatistics !== undefined);
    this.listStart = modern ? input.base + input.skip(size) : apart;
    this.listEnd = this.listStart + size;
    if (this.sharedStatistics !== undefined) {
      if (size !== 8) throw new Damage(say.wrongOffsetSize({ size }));
    } else
      for (const list = index.range(this.listStart, this.listEnd); list.remaining > 0;) {
        this.readOffset(list);
        this.passStatistics(list, true);
      }
  }

  private passStatistics(input: Cursor, add: boolean): void {
    const count = this.version >= 3 ? input.uvar() : input.size64();
    const from = input.i64();
    const to = input.i64();
    if (count < 0 || (count > 0 && from > to))
      throw new Damage(say.impossibleRange({ count, from: timeValue(from), to: timeValue(to) }));
    if (add) this.add(count, from, to);
    skipValueStatistics(input, this.type, this.version);
  }

  /** Format v2 repeats the name before each offset, and the type after it. */
  private readOffset(list: Cursor): number {
    if (this.version >= 3) return list.size64();
    list.skip(list.i32());
    const offset = list.size64();
    list.skip(2);
    return offset;
  }

  chunks(): ChunkEntry[] {
    const chunks: ChunkEntry[] = [];
    for (const list = this.index.range(this.listStart, this.listEnd); list.remaining > 0;) {
      const offset = this.readOffset(list);
      const source = this.sharedStatistics === undefined ? list : this.index.range(this.sharedStatistics);
      const { count, from, to, values } = readStatistics(source, this.type, this.version);
      chunks.push({ offset, count, from, to, values });
    }
    return chunks;
  }

  get listBytes(): number {
    return this.version >= 3 ? 0 : this.listEnd - this.listStart;
  }
}

/**
 * Early C++ writers left out the bits that mark aligned columns, so an aligned device is recognised by its time
 * column's type.
 */
function repairAlignedRoles(series: IndexedSeries[]): IndexedSeries[] {
  if (series.some(({ type, role }) => type === 'VECTOR' && role === 'own'))
    for (const entry of series) entry.role = entry.type === 'VECTOR' ? 'time' : 'value';
  return series;
}

/** `index` covers the file from the end of its data to its footer. */
export function readIndexTree(index: Cursor, roots: IndexNode[], version: number): DeviceEntry[] {
  const devices: DeviceEntry[] = [];
  // A sound index visits each of its bytes once. Counting them stops an index whose nodes form a loop or share their
  // children.
  let unvisitedBytes = index.remaining;
  const spend = (bytes: number): void => {
    unvisitedBytes -= bytes;
    if (unvisitedBytes < 0) throw new Damage(say.indexLoop());
  };

  const nodeAt = (offset: number, of: 'devices' | 'series', depth: number): IndexNode =>
    parseStructure(say.indexNode(), offset, () => {
      checkLimit(depth, MAX_INDEX_DEPTH, say.levels);
      const input = index.range(offset);
      const node = readIndexNode(input, version, of);
      spend(input.offset - offset);
      return node;
    });

  function readRecords(start: number, end: number, series: IndexedSeries[]): void {
    let offset = start;
    try {
      for (const input = index.range(start, end); offset < end; offset = input.offset) {
        const entry = new IndexedSeries(input, index, version);
        spend(input.offset - offset + entry.listBytes);
        series.push(entry);
      }
    } catch (error) {
      throw asDamage(error).at(say.seriesMetadata(), offset);
    }
  }

  function readSeries(offset: number, depth: number, series: IndexedSeries[]): IndexedSeries[] {
    const { children, end, kind } = nodeAt(offset, 'series', depth);
    // A leaf names only every 256th series; the records of the others lie between.
    if (kind !== INDEX_NODE.leafMeasurement) for (const child of children) readSeries(child.offset, depth + 1, series);
    else if (children.length > 0) readRecords(children[0].offset, end, series);
    return series;
  }

  // Format v2 gives a small root the kind of an inner measurement node, so any kind but this one is a leaf.
  function readDevices({ children, kind }: IndexNode, depth: number): void {
    for (const { key, offset } of children)
      if (kind === INDEX_NODE.innerDevice) readDevices(nodeAt(offset, 'devices', depth), depth + 1);
      else devices.push({ segments: key, series: repairAlignedRoles(readSeries(offset, 1, [])) });
  }

  for (const root of roots) readDevices(root, 1);
  return devices;
}
