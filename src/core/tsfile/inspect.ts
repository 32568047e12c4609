// The physical layout of one file. The index gives every chunk's place, and the chunks' headers their sizes.
import { formatDate } from '../model/dates';
import { TidescopeError } from '../model/errors';
import type { FileLayout, LayoutNode } from '../model/inspection';
import type { Message } from '../model/message';
import { say } from '../model/messages/tsfile-damage';
import type { Page as Listing } from '../model/protocol';
import type { Task } from '../model/task';
import { hull } from '../model/time';
import { formatDouble, formatFloat } from '../model/value-text';
import { pace } from '../storage/pace';
import { COMPRESSOR_OF_CODE, ENCODING_OF_CODE } from './codes';
import type { StoredType } from './codes';
import { asDamage } from './damage';
import type { OpenFile } from './dataset/open-file';
import { tableDevicePath } from '../model/paths';
import { treePath } from './device-id';
import type { TsFileStore } from './store';
import { ENTRY_BYTES } from './scan/chunks';
import { Directory } from './scan/directory';
import type { Page } from './scan/directory';
import type { ChunkEntry, DeviceEntry, SeriesEntry } from './structure/contents';
import type { ChunkHeader } from './structure/headers';
import type { Statistics, StoredValue } from './structure/statistics';
import { Window } from './window';

const LARGEST_SERIES = 20;

interface PlacedChunk {
  device: number;
  series: SeriesEntry;
  entry: ChunkEntry;
  /** The chunk's size. If its header is damaged, this is the distance to the next chunk. */
  bytes: number;
  header?: ChunkHeader;
  problem?: Message;
}

interface Placement {
  devices: DeviceEntry[];
  /** For each device, its chunk groups. */
  groups: PlacedChunk[][][];
}

async function placeChunks(store: TsFileStore, file: OpenFile, task: Task): Promise<Placement> {
  const { session } = store;
  const known = session.cache.get(file) as Placement | undefined;
  if (known) return known;
  const devices = await store.devicesOf(file);
  const chunks = devices
    .flatMap((entry, device) =>
      entry
        .listSeries()
        .flatMap((series) => series.chunks().map((entry): PlacedChunk => ({ device, series, entry, bytes: 0 }))),
    )
    .sort((a, b) => a.entry.offset - b.entry.offset);
  const groups: Placement['groups'] = devices.map(() => []);
  const window = new Window(file.bytes, session);
  const clamp = (offset: number): number => Math.max(0, Math.min(offset, file.dataEnd));
  for (const [index, chunk] of chunks.entries()) {
    await pace(task);
    task.progress({ unit: 'bytes', done: clamp(chunk.entry.offset), total: file.dataEnd });
    const { device, series, entry } = chunk;
    try {
      chunk.header = (await Directory.open(window, file, series, entry)).header;
    } catch (error) {
      chunk.problem = say.capitalised({ clause: asDamage(error).at(say.chunk(), entry.offset).data });
    }
    chunk.bytes =
      clamp(Math.min(chunk.header?.end ?? Infinity, chunks[index + 1]?.entry.offset ?? Infinity)) - clamp(entry.offset);
    // The chunks of a group lie end to end, while two groups have a header or a footer between them.
    const before = chunks[index - 1];
    if (before?.device === device && before.entry.offset + before.bytes === entry.offset)
      groups[device].at(-1)!.push(chunk);
    else groups[device].push([chunk]);
  }
  session.cache.set(file, { devices, groups }, chunks.length * ENTRY_BYTES);
  return { devices, groups };
}

const bytesOf = (chunks: PlacedChunk[]): number => chunks.reduce((sum, { bytes }) => sum + bytes, 0);

/** The tags of a table's device may hold dots, so they are spelled as in the catalog. */
function deviceName({ tables }: OpenFile, { segments }: DeviceEntry): string {
  return tables?.has(segments[0]!) ? tableDevicePath(segments[0]!, segments.slice(1)) : treePath(segments);
}

function bytesBySeries(file: OpenFile, devices: DeviceEntry[], chunks: PlacedChunk[]): FileLayout['bytesBySeries'] {
  const sizes = new Map<SeriesEntry, { name: string; bytes: number }>();
  for (const { device, series, bytes } of chunks) {
    if (!sizes.has(series))
      sizes.set(series, { name: `${deviceName(file, devices[device])}.${series.name || '(time)'}`, bytes: 0 });
    sizes.get(series)!.bytes += bytes;
  }
  return [...sizes.values()].sort((a, b) => b.bytes - a.bytes).slice(0, LARGEST_SERIES);
}

/** The times of an unaligned series are compressed together with its values, and count as values. */
function bytesByUse(
  { bytes: { size }, dataEnd, footerStart, incomplete }: OpenFile,
  chunks: PlacedChunk[],
): FileLayout['bytesByUse'] {
  const uses = { time: 0, values: 0, headers: dataEnd, index: 0, footer: 0, unreadable: 0 };
  for (const { header, entry, bytes, series } of chunks) {
    const body = header ? Math.max(0, bytes - (header.start - entry.offset)) : bytes;
    if (header) uses[series.role === 'time' ? 'time' : 'values'] += body;
    else uses.unreadable += body;
    uses.headers -= body;
  }
  if (footerStart === undefined) uses[incomplete || size - dataEnd > 1 ? 'unreadable' : 'headers'] += size - dataEnd;
  else Object.assign(uses, { index: footerStart - dataEnd, footer: size - footerStart });
  return Object.fromEntries(Object.entries(uses).filter(([, bytes]) => bytes > 0));
}

export async function fileLayout(store: TsFileStore, location: string, task: Task): Promise<FileLayout> {
  const summary = store.files.find((file) => file.location === location);
  if (!summary) throw new TidescopeError('not-found', say.fileNotOpen({ location }));
  const file = store.opened.find((opened) => opened.location === location);
  if (!file)
    return {
      ...summary,
      devices: 0,
      series: 0,
      chunkGroups: 0,
      chunks: 0,
      bytesByUse: { unreadable: summary.sizeBytes },
      bytesBySeries: [],
      properties: {},
    };
  const { devices, groups: byDevice } = await placeChunks(store, file, task);
  const groups = byDevice.flat();
  const chunks = groups.flat();
  return {
    ...summary,
    devices: devices.length,
    series: devices.flatMap((device) => device.listSeries()).filter(({ role }) => role !== 'time').length,
    chunkGroups: groups.length,
    chunks: chunks.length,
    bytesByUse: bytesByUse(file, chunks),
    bytesBySeries: bytesBySeries(file, devices, chunks),
    properties: file.properties,
  };
}

function statisticText(value: StoredValue, type: StoredType | undefined): string {
  if (typeof value !== 'number') return String(value);
  if (type === 'BOOLEAN') return String(value !== 0);
  if (type === 'DATE') return formatDate(value);
  return type === 'FLOAT' ? formatFloat(value) : formatDouble(value);
}

function describeStatistics({ count, from, to, values }: Statistics, type: StoredType): Partial<LayoutNode> {
  if (count === 0) return { count };
  const stored = Object.entries(values ?? {}).filter(([, value]) => value !== undefined);
  const statistics = Object.fromEntries(
    stored.map(([name, value]) => [name, statisticText(value as StoredValue, name === 'sum' ? undefined : type)]),
  );
  return { count, range: { from, to }, ...(values && { statistics }) };
}

function summaryNode(id: string, kind: 'device' | 'chunk-group', name: string, chunks: PlacedChunk[]): LayoutNode {
  const filled = chunks.filter(({ entry }) => entry.count > 0);
  const count = filled.reduce((sum, { series, entry }) => sum + (series.role === 'time' ? 0 : entry.count), 0);
  const offsetBytes = kind === 'device' ? undefined : chunks[0].entry.offset;
  return {
    id,
    kind,
    name,
    hasChildren: chunks.length > 0,
    offsetBytes,
    storedBytes: bytesOf(chunks),
    count,
    range: hull(filled.map(({ entry }) => entry)),
  };
}

async function pagesOf({ series, entry, header }: PlacedChunk, file: OpenFile, window: Window): Promise<Page[]> {
  if (!header) return [];
  const directory = await Directory.open(window, file, series, entry);
  await directory.page(Infinity, window, 0).catch(asDamage);
  return directory.pages;
}

function chunkNode(id: string, { series, entry, bytes, header, problem }: PlacedChunk, pages: Page[]): LayoutNode {
  const node: LayoutNode = {
    id,
    kind: 'chunk',
    name: series.name,
    hasChildren: pages.length > 0,
    offsetBytes: entry.offset,
    storedBytes: bytes,
    type: series.type,
    problem,
    ...describeStatistics(entry, series.type),
  };
  if (!header) return node;
  return {
    ...node,
    rawBytes: pages.reduce((sum, page) => sum + (page.damage ? 0 : page.rawBytes - (page.end - page.start)), bytes),
    encoding: ENCODING_OF_CODE[header.encodingCode] ?? `unknown (${header.encodingCode})`,
    compressor: COMPRESSOR_OF_CODE[header.compressorCode] ?? `unknown (${header.compressorCode})`,
  };
}

function pageNode(id: string, page: Page, type: StoredType): LayoutNode {
  const node: LayoutNode = {
    id,
    kind: 'page',
    name: '',
    hasChildren: false,
    offsetBytes: page.offset,
    storedBytes: page.end - page.start,
  };
  return page.damage
    ? { ...node, problem: say.capitalised({ clause: page.damage.at(say.page(), page.offset).data }) }
    : { ...node, rawBytes: page.rawBytes, ...describeStatistics(page, type) };
}

/** An id is the path of positions from the device down, such as 3/0/12. Pages of nulls only are not listed. */
export async function layoutNodes(
  store: TsFileStore,
  location: string,
  parent: string | undefined,
  offset: number,
  limit: number,
  task: Task,
  { damagedAt = [], onlyDamaged }: { damagedAt?: number[]; onlyDamaged?: boolean } = {},
): Promise<Listing<LayoutNode>> {
  const file = store.opened.find((opened) => opened.location === location);
  if (!file) return { items: [], more: false };
  const { devices, groups } = await placeChunks(store, file, task);
  const window = new Window(file.bytes, store.session);
  const isDamagedWithin = (start: number, bytes: number): boolean =>
    damagedAt.some((at) => at >= start && at < start + Math.max(1, bytes));
  const anyDamaged = (chunks: PlacedChunk[]): boolean =>
    chunks.some(({ entry, bytes, problem }) => problem !== undefined || isDamagedWithin(entry.offset, bytes));
  async function list<T>(
    all: T[] = [],
    holdsDamage: (item: T) => boolean,
    toNode: (id: string, item: T) => LayoutNode | Promise<LayoutNode>,
  ): Promise<Listing<LayoutNode>> {
    const listed = [...all.entries()].filter(([, item]) => !onlyDamaged || holdsDamage(item));
    const items: LayoutNode[] = [];
    for (const [position, item] of listed.slice(offset, offset + limit)) {
      const node = await toNode(`${parent ? `${parent}/` : ''}${position}`, item);
      items.push(holdsDamage(item) ? { ...node, holdsDamage: true } : node);
    }
    return { items, more: offset + limit < listed.length };
  }
  const [device, group, position] = parent ? parent.split('/').map(Number) : [];
  if (device === undefined)
    return list(
      groups,
      (own) => own.some(anyDamaged),
      (id, own) => summaryNode(id, 'device', deviceName(file, devices[Number(id)]), own.flat()),
    );
  if (group === undefined)
    return list(groups[device], anyDamaged, (id, chunks) => summaryNode(id, 'chunk-group', '', chunks));
  if (position === undefined)
    return list(
      groups[device]?.[group],
      (chunk) => anyDamaged([chunk]),
      async (id, chunk) => chunkNode(id, chunk, await pagesOf(chunk, file, window)),
    );
  const chunk = groups[device]?.[group]?.[position];
  return list(
    chunk && (await pagesOf(chunk, file, window)),
    (page) => page.damage !== undefined || damagedAt.includes(page.offset),
    (id, page) => pageNode(id, page, chunk.series.type),
  );
}
