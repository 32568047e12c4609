// TsFiles that are open, as one store of series.
import type { FileSummary } from '../model/inspection';
import type { Catalog, DeviceBatch, DeviceScan, RowWalk, SeriesStore, Span, SpanWalk } from '../model/series';
import type { Task } from '../model/task';
import { pace } from '../storage/pace';
import { buildCatalog } from './dataset/catalog';
import type { Device } from './dataset/catalog';
import { Inventory, inventoriesOfListed } from './dataset/inventory';
import type { OpenFile } from './dataset/open-file';
import { PartFinder } from './dataset/parts';
import { scanDevice } from './scan/scan';
import { walkRows, walkSpans, walkTogether } from './scan/spans';
import type { DeviceEntry } from './structure/contents';
import { readDevices } from './structure/read-contents';
import { Window } from './window';
import type { Costs, Session } from './window';

/** About what a series takes in memory: with its share of the catalog, or in the list of a file without an index tree. */
const SERIES_BYTES = 430;
/** What it takes to know that a file holds a device, and where. */
const HOLDING_BYTES = 16;

export async function closeFiles(files: readonly OpenFile[]): Promise<void> {
  await Promise.all(files.map(({ bytes }) => bytes.close()));
}

function weigh(devices: readonly Device[], files: readonly OpenFile[]): number {
  let bytes = 0;
  for (const { tallies, serials } of devices.flatMap(({ stored }) => stored))
    bytes += tallies.length * SERIES_BYTES + serials.length * HOLDING_BYTES;
  for (const device of files.flatMap(({ listed }) => listed ?? [])) bytes += device.listSeries().length * SERIES_BYTES;
  return bytes;
}

export class TsFileStore implements SeriesStore {
  readonly catalog: Catalog;
  /** Whether any file has deletions beside it, applied or not. */
  readonly hasDeletions: boolean;
  readonly costs: Costs;
  readonly devices: Device[];
  readonly finder: PartFinder;
  private readonly catalogBytes: number;

  constructor(
    /** All the files, ordered by location. Those that could not be opened are included. */
    readonly files: FileSummary[],
    /** The files that were opened. Where two have a point of the same series and time, the later in this list wins. */
    readonly opened: readonly OpenFile[],
    /** Between them they cover the opened files that have an index tree. */
    readonly inventories: readonly Inventory[],
    readonly session: Session,
    task: Task,
  ) {
    const all = [...inventories, ...inventoriesOfListed(opened, inventories)];
    ({ catalog: this.catalog, devices: this.devices } = buildCatalog(opened, all, task));
    this.hasDeletions = files.some(({ deletions }) => deletions > 0);
    this.costs = session.costs;
    this.finder = new PartFinder(opened, session);
    this.catalogBytes = weigh(this.devices, opened);
  }

  /** About how much memory it holds now. */
  get heldBytes(): number {
    return this.catalogBytes + this.session.cache.usedBytes;
  }

  scan(request: DeviceScan, task: Task): AsyncIterable<DeviceBatch> {
    return scanDevice(this.devices[request.device], request, this.finder, task);
  }

  spans(walk: SpanWalk, task: Task): AsyncIterable<Span | DeviceBatch> {
    return walkSpans(this.devices[walk.device], walk, this.finder, task);
  }

  spansTogether(walks: readonly SpanWalk[], task: Task): AsyncIterable<[number, Span | DeviceBatch]> {
    return walkTogether(this.devices[walks[0].device], walks, this.finder, task);
  }

  filesOf(device: number): number {
    return this.devices[device].stored.reduce((sum, { serials }) => sum + serials.length, 0);
  }

  rowSpans(walk: RowWalk, task: Task): AsyncIterable<Span | DeviceBatch> {
    return walkRows(this.devices[walk.device], walk, this.finder, task);
  }

  /** Reads a file's whole index. */
  devicesOf(file: OpenFile): Promise<DeviceEntry[]> {
    return readDevices(new Window(file.bytes, this.session), file);
  }

  /** The catalog that some of the files would have by themselves. */
  async catalogOf(files: readonly OpenFile[], task: Task): Promise<Catalog> {
    const inventory = new Inventory();
    for (const file of files.filter(({ index }) => index)) {
      await pace(task);
      inventory.add(file, await this.devicesOf(file));
    }
    const all = [inventory, ...inventoriesOfListed(files, [inventory])];
    return buildCatalog(files, all, { ...task, notify() {} }).catalog;
  }

  close(): Promise<void> {
    return closeFiles(this.opened);
  }
}
