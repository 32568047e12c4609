// The index of formats v2 to v4: a tree of nodes over devices, and below each device one over its series.
import { firstWhere, groupBy } from '../../model/lists';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/tsfile-damage';
import { compareTags } from '../../model/paths';
import { INDEX_NODE } from '../codes';
import type { Cursor } from '../cursor';
import { asDamage, checkLimit, Damage, parseStructure } from '../damage';
import type { Segments } from '../device-id';
import { MAX_INDEX_DEPTH } from '../limits';
import type { Session, Window } from '../window';
import { Extent } from './contents';
import type { DeviceEntry, DevicePlace } from './contents';
import { readDeviceId } from './headers';
import { RecordReader } from './series-record';
import type { SeriesRecord } from './series-record';

export interface IndexNode {
  children: { key: Segments; offset: number }[];
  end: number;
  kind: number;
}

type Level = 'devices' | 'series';

/** About what a parsed record or a node's child takes in memory, beside its bytes. */
const PARSED_BYTES = 160;
/** One read of this size brings a node of 256 children with names of the usual length. */
const NODE_BYTES: Record<Level, number> = { devices: 16 * 1024, series: 512 };

export function readIndexNode(input: Cursor, version: number, of: Level): IndexNode {
  const keyVersion = of === 'devices' ? version : Math.min(version, 3);
  const count = version >= 3 ? input.uvar() : input.i32();
  const children = input.list(count, () => ({ key: readDeviceId(input, keyVersion), offset: input.size64() }));
  const node = { children, end: input.size64(), kind: input.u8() };
  if (node.kind > INDEX_NODE.leafMeasurement) throw new Damage(say.unknownNode({ kind: node.kind }));
  return node;
}

/** The position of the child below which a key lies, if the children are in order. */
const childFor = ({ children }: IndexNode, key: Segments): number =>
  Math.max(0, firstWhere(children.length, (at) => compareTags(children[at].key, key) > 0) - 1);

/**
 * Early C++ writers left out the bits that mark aligned columns, so an aligned device is recognised by its time
 * column's type.
 */
const lacksRoleBits = ({ type, role }: SeriesRecord): boolean => type === 'VECTOR' && role === 'own';

function repairAlignedRoles(series: SeriesRecord[]): SeriesRecord[] {
  if (series.some(lacksRoleBits))
    return series.map((record) => record.copy(record.type === 'VECTOR' ? 'time' : 'value'));
  return series;
}

const joinRecords = (lists: SeriesRecord[][]): SeriesRecord[] =>
  repairAlignedRoles(lists.length === 1 ? lists[0] : lists.flat());

/** The records below one leaf. */
interface Stretch {
  start: number;
  end: number;
  blocks: number;
}

/** Where a file's index lies. */
export interface IndexPlace {
  version: number;
  dataEnd: number;
  footerStart: number;
  /** Names the index in the cache. */
  id: number;
  /** Whether each device's series are in the order of their names. It is known once the whole index has been read. */
  isInOrder?: boolean;
}

/** One visit to a file's index. It reads only the nodes and records that it is asked about. Its methods throw `Damage`. */
export class IndexTree {
  /** Cleared when a device whose records lie in several blocks has them out of order. */
  isInOrder = true;
  private whole: Cursor | undefined;
  private readonly cache: Session['cache'];
  private readonly records: RecordReader;
  /**
   * A walk through a sound index visits each of its bytes once. Counting them stops an index whose nodes form a loop or
   * share their children.
   */
  private unvisitedBytes: number;

  /** With `keeps`, what is parsed goes into the cache. */
  constructor(
    private readonly window: Window,
    private readonly place: IndexPlace,
    private keeps: boolean,
  ) {
    this.cache = window.session.cache;
    this.records = new RecordReader(place.version);
    this.unvisitedBytes = place.footerStart - place.dataEnd;
  }

  private keyOf(part: string): string {
    return `index ${this.place.id} ${part}`;
  }

  /** Reads all the bytes at once, for a visit to most of them. Those of a source's first files stay in the cache. */
  async load(): Promise<void> {
    const { cache, place } = this;
    const bytes = place.footerStart - place.dataEnd;
    this.keeps = false;
    this.whole = this.findWhole() ?? (await this.window.bytes(place.dataEnd, place.footerStart));
    if (cache.usedBytes + bytes <= cache.limitBytes / 4) cache.set(this.keyOf('whole'), this.whole, bytes);
  }

  private findWhole(): Cursor | undefined {
    this.whole ??= this.cache.get(this.keyOf('whole')) as Cursor | undefined;
    return this.whole;
  }

  private checkRange(from: number, to: number): void {
    const { dataEnd: start, footerStart: end } = this.place;
    if (from < start || from > to || to > end) throw new Damage(say.pointsOutside({ from, to, start, end }));
  }

  private async bytes(start: number, end: number): Promise<Cursor> {
    parseStructure(say.seriesMetadata(), start, () => this.checkRange(start, end));
    return this.findWhole()?.range(start, end) ?? this.window.bytes(start, end);
  }

  private async nodeAt(offset: number, of: Level, depth: number): Promise<IndexNode & { bytes: number }> {
    const { version, footerStart } = this.place;
    const read = (input: Cursor): IndexNode & { bytes: number } => {
      const { children, end, kind } = readIndexNode(input, version, of);
      return { children, end, kind, bytes: input.offset - offset };
    };
    try {
      checkLimit(depth, MAX_INDEX_DEPTH, say.levels);
      this.checkRange(offset, footerStart);
      if (this.whole && !this.keeps) return read(this.whole.range(offset));
      const key = this.keyOf(`${of} ${offset}`);
      const known = this.cache.get(key) as (IndexNode & { bytes: number }) | undefined;
      if (known) return known;
      const whole = this.findWhole();
      const node = whole
        ? read(whole.range(offset))
        : await this.window.parse(offset, footerStart, NODE_BYTES[of], read);
      if (this.keeps) this.cache.set(key, node, (node.children.length + 2) * PARSED_BYTES);
      return node;
    } catch (error) {
      throw asDamage(error).at(say.indexNode(), offset);
    }
  }

  private async recordsAt(start: number, end: number): Promise<SeriesRecord[]> {
    const key = this.whole && !this.keeps ? undefined : this.keyOf(`records ${start} ${end}`);
    const known = key && (this.cache.get(key) as SeriesRecord[] | undefined);
    if (known) return known;
    const input = await this.bytes(start, end);
    let lists = this.whole ?? input;
    if (!this.whole && this.place.version < 3) {
      const span = this.records.findLists(input.range(start));
      lists = await this.bytes(span.start, span.end);
    }
    const records = this.records.readAll(input, lists);
    if (this.keeps) this.cache.set(key!, records, end - start + records.length * PARSED_BYTES);
    return records;
  }

  private spend(bytes: number, structure: Message, offset: number): void {
    this.unvisitedBytes -= bytes;
    if (this.unvisitedBytes < 0) throw new Damage(say.indexLoop()).at(structure, offset);
  }

  private async visitNode(offset: number, of: Level, depth: number): Promise<IndexNode> {
    const node = await this.nodeAt(offset, of, depth);
    this.spend(node.bytes, say.indexNode(), offset);
    return node;
  }

  /** Every device below the footer's roots. */
  async listDevices(roots: readonly IndexNode[]): Promise<DevicePlace[]> {
    const devices: DevicePlace[] = [];
    // Format v2 gives a small root the kind of an inner measurement node, so any kind but this one is a leaf.
    const walk = async ({ children, kind }: IndexNode, depth: number): Promise<void> => {
      for (const { key, offset } of children)
        if (kind === INDEX_NODE.innerDevice) await walk(await this.visitNode(offset, 'devices', depth), depth + 1);
        else devices.push({ segments: key, place: offset });
    };
    for (const root of roots) await walk(root, 1);
    return devices;
  }

  /** Descends to a device. Writers order devices in different ways, so one that is not found may still be there. */
  async findDevice(root: IndexNode, segments: Segments): Promise<DevicePlace | undefined> {
    for (let node = root, depth = 1; node.children.length > 0; depth++) {
      const { key, offset } = node.children[childFor(node, segments)];
      if (node.kind !== INDEX_NODE.innerDevice)
        return compareTags(key, segments) === 0 ? { segments: key, place: offset } : undefined;
      node = await this.nodeAt(offset, 'devices', depth);
    }
    return undefined;
  }

  /** Adds the stretches that hold the records below a node. */
  private async findRecords(offset: number, depth: number, found: Stretch[]): Promise<Stretch[]> {
    const { children, end, kind } = await this.visitNode(offset, 'series', depth);
    if (kind !== INDEX_NODE.leafMeasurement)
      for (const child of children) await this.findRecords(child.offset, depth + 1, found);
    // A leaf names only every 256th series; the records of the others lie between.
    else if (children.length > 0) found.push({ start: children[0].offset, end, blocks: children.length });
    return found;
  }

  /** All the series of the device at a place. */
  async listSeries(place: number): Promise<SeriesRecord[]> {
    const lists: SeriesRecord[][] = [];
    for (const { start, end } of await this.findRecords(place, 1, [])) {
      this.spend(end - start, say.seriesMetadata(), start);
      lists.push(await this.recordsAt(start, end));
    }
    return joinRecords(lists);
  }

  /**
   * Checks a device's records, after `load`. They are parsed anew whenever its series are asked for, which costs far
   * less than to keep an object for each until the whole index has proved sound.
   */
  async checkDevice({ segments, place }: DevicePlace): Promise<DeviceEntry> {
    const stretches = await this.findRecords(place, 1, []);
    const { records } = this;
    const whole = this.whole!;
    const hasBlocks = stretches.length > 1 || stretches[0]?.blocks > 1;
    const extent = new Extent();
    let needsRepair = false;
    let previous: string | undefined;
    for (const { start, end } of stretches) {
      this.spend(end - start, say.seriesMetadata(), start);
      records.visit(await this.bytes(start, end), whole, (record) => {
        if (this.place.version < 3) this.spend(record.listEnd - record.listStart, say.seriesMetadata(), start);
        if (hasBlocks && previous !== undefined && record.name <= previous) this.isInOrder = false;
        previous = record.name;
        needsRepair ||= lacksRoleBits(record);
        extent.add(record.count, record.from, record.to);
      });
    }
    const listSeries = (): SeriesRecord[] =>
      joinRecords(stretches.map(({ start, end }) => records.readAll(whole.range(start, end), whole)));
    const visitSeries: DeviceEntry['visitSeries'] = (visitor) => {
      if (needsRepair) listSeries().forEach(visitor);
      else for (const { start, end } of stretches) records.visit(whole.range(start, end), whole, visitor);
    };
    return { segments, place, extent: extent.count > 0 ? extent : undefined, listSeries, visitSeries };
  }

  /** The blocks of records in which the names belong, or undefined if one of the names may lie elsewhere. */
  private async findBlocks(node: IndexNode, names: string[], depth: number): Promise<SeriesRecord[][] | undefined> {
    const blocks: SeriesRecord[][] = [];
    for (const [at, own] of node.children.length ? groupBy(names, (name) => childFor(node, [name])) : []) {
      const { key, offset } = node.children[at];
      if (node.kind !== INDEX_NODE.leafMeasurement) {
        const below = await this.findBlocks(await this.nodeAt(offset, 'series', depth + 1), own, depth + 1);
        if (!below?.length) return undefined;
        blocks.push(...below);
        continue;
      }
      const block = await this.recordsAt(offset, node.children[at + 1]?.offset ?? node.end);
      const isSettled = (name: string): boolean =>
        (this.place.isInOrder && block[0].name <= name && name <= block.at(-1)!.name) ||
        block.some((record) => record.name === name);
      if (block[0]?.name !== key[0] || !own.every(isSettled)) return undefined;
      blocks.push(block);
    }
    return blocks;
  }

  /** Some of the series of the device at a place: at least those with these names, and its time column. */
  async findSeries(place: number, names: readonly string[]): Promise<SeriesRecord[]> {
    const root = await this.nodeAt(place, 'series', 1);
    const isOneBlock = root.kind === INDEX_NODE.leafMeasurement && root.children.length <= 1;
    if (isOneBlock || this.place.isInOrder === false) return this.listSeries(place);
    // A time column has no name, and so comes first. If the way to a block is damaged, the records may still be sound.
    const wanted = root.children[0]?.key[0] === '' ? ['', ...names] : [...names];
    const blocks = await this.findBlocks(root, wanted, 1).catch((error) => void asDamage(error));
    const series = blocks && joinRecords(blocks);
    const lacksTime = series?.some(({ role }) => role === 'value') && !series.some(({ role }) => role === 'time');
    return series && !lacksTime ? series : this.listSeries(place);
  }
}
