// One TsFile, written front to back: chunk groups as they come, then the index and the footer.
import { deviceKey, sliceRows } from '../../model/device-rows';
import { compareNames, compareTags } from '../../model/paths';
import type { DeviceIdentity, DeviceRows, TableSchema } from '../../model/series';
import type { Vector } from '../../model/vector';
import type { WritableFile } from '../../storage/storage';
import { MAGIC, MARKER, TYPE_CODE, VALUE_COLUMN_BIT } from '../codes';
import type { ValueType } from '../codes';
import { tableSegments, treePath, treeSegments } from '../device-id';
import type { Segments } from '../device-id';
import { writeBloomFilter } from './bloom-filter';
import { ByteWriter } from './byte-writer';
import { outgrowsPageHeader, pageRowsFor, TIME_COLUMN, writeChunk } from './chunk';
import type { ChunkColumn, ChunkSettings } from './chunk';
import { writeProperties, writeSchemas } from './footer';
import { deviceTree, measurementTree } from './index-tree';
import type { Indexed } from './index-tree';
import { mergeStatistics, NO_STATISTICS, writeStatistics } from './statistics';
import type { Statistics } from './statistics';

export interface FileSettings extends ChunkSettings {
  version: 3 | 4;
}

interface SeriesEntry extends ChunkColumn {
  statistics: Statistics;
  chunks: number;
  /** Each chunk's offset and statistics, as the index holds them. */
  chunkList: ByteWriter;
}

interface DeviceEntry {
  /** In v3 the whole path is the one segment. */
  segments: Segments;
  series: Map<string, SeriesEntry>;
}

const WRITE_BYTES = 1 << 20;
const MAGIC_BYTES = new TextEncoder().encode(MAGIC);
const OFFSET_BYTES = 8;

const hasValues = (vector: Vector): boolean => vector.valid === null || vector.valid.includes(1);

function indexedSeries({ name, type, bit, statistics, chunks, chunkList }: SeriesEntry): Indexed {
  // A series with one chunk stores only its offset, because the chunk's statistics are those of the series.
  const list = chunks > 1 ? chunkList.borrow() : chunkList.borrow().subarray(0, OFFSET_BYTES);
  return {
    writeKey: (out) => out.varString(name),
    write(out) {
      out
        .u8(bit | Number(chunks > 1))
        .varString(name)
        .u8(TYPE_CODE[type])
        .uvar(list.length);
      writeStatistics(out, type, statistics);
      out.raw(list);
    },
  };
}

export class FileWriter {
  private readonly out = new ByteWriter();
  private readonly devices = new Map<string, DeviceEntry>();
  /** The offset in the file at which `out` begins. */
  private base = 0;

  constructor(
    private readonly file: Pick<WritableFile, 'write'>,
    private readonly settings: FileSettings,
  ) {
    this.out.raw(MAGIC_BYTES).u8(settings.version);
  }

  /** Times must rise strictly, within a device's groups and between them. `isLast`: no more will come for the device. */
  async writeGroup(rows: DeviceRows, isLast: boolean): Promise<void> {
    const { length } = rows.times;
    const pageRows = pageRowsFor(rows.vectors);
    const needsOnePage =
      length > pageRows && rows.vectors.some((vector, at) => outgrowsPageHeader(rows.measurements[at].type, vector));
    const groupRows = needsOnePage ? pageRows : length;
    for (let start = 0; start < length; start += groupRows)
      await this.addGroup(
        sliceRows(rows, start, Math.min(length, start + groupRows)),
        pageRows,
        isLast && !needsOnePage,
      );
  }

  private async addGroup(
    { device, measurements, times, vectors }: DeviceRows,
    pageRows: number,
    isLast: boolean,
  ): Promise<void> {
    // Java pairs an aligned device's chunks by position, so a column that may yet get values has a chunk in every group.
    const isOnly = isLast && !this.devices.has(deviceKey(device));
    const keepsAll = device.aligned && !isOnly;
    const kept = vectors.flatMap((vector, column) => (keepsAll || hasValues(vector) ? [column] : []));
    const entry = this.entryOf(device);
    this.writeDeviceId(this.out.u8(MARKER.chunkGroup), entry.segments);
    if (device.aligned) this.addChunk(entry, TIME_COLUMN, times, undefined, pageRows);
    for (const column of kept) {
      const { name, type } = measurements[column];
      const bit = device.aligned ? VALUE_COLUMN_BIT : 0;
      this.addChunk(entry, { name, type: type as ValueType, bit }, times, vectors[column], pageRows);
    }
    await this.drain(WRITE_BYTES);
  }

  async finish(tables: readonly TableSchema[], properties: readonly string[][]): Promise<void> {
    const { out, settings } = this;
    const endOfData = this.base + out.length;
    out.u8(MARKER.endOfData);
    const paths: string[] = [];
    const devicesByTable = new Map<string, Indexed[]>(settings.version === 3 ? [['', []]] : []);
    for (const { segments, series } of [...this.devices.values()].sort((a, b) => compareTags(a.segments, b.segments))) {
      const kept = [...series.values()].filter(({ statistics }) => statistics.count);
      kept.sort((a, b) => compareNames(a.name, b.name));
      for (const { name } of kept) paths.push(`${treePath(segments)}.${name}`);
      const { write } = measurementTree(out, this.base, kept.map(indexedSeries));
      const table = settings.version === 3 ? '' : segments[0]!;
      if (!devicesByTable.has(table)) devicesByTable.set(table, []);
      devicesByTable.get(table)!.push({ writeKey: (to) => this.writeDeviceId(to, segments), write });
      await this.drain(WRITE_BYTES);
    }
    const roots = [...devicesByTable].map(([table, devices]) => ({ table, root: deviceTree(out, this.base, devices) }));

    const footerStart = out.length;
    if (settings.version === 3) roots[0].root.write(out);
    else {
      out.uvar(roots.length);
      for (const { table, root } of roots) root.write(out.varString(table));
      writeSchemas(out, tables, settings);
    }
    writeBloomFilter(out.i64(endOfData), paths);
    if (settings.version === 4) writeProperties(out, tables, properties);
    out.i32(out.length - footerStart).raw(MAGIC_BYTES);
    await this.drain(0);
  }

  private entryOf(device: DeviceIdentity): DeviceEntry {
    const { path, table } = device;
    let entry = this.devices.get(deviceKey(device));
    if (!entry) {
      const pathSegments = (): string[] => (this.settings.version === 3 ? [path] : treeSegments(path));
      entry = { segments: table ? tableSegments(table.name, table.tags) : pathSegments(), series: new Map() };
      this.devices.set(deviceKey(device), entry);
    }
    return entry;
  }

  private writeDeviceId(out: ByteWriter, segments: Segments): void {
    if (this.settings.version === 4) out.uvar(segments.length);
    for (const segment of segments) out.varString(segment);
  }

  private addChunk(
    { series }: DeviceEntry,
    column: ChunkColumn,
    times: BigInt64Array,
    vector: Vector | undefined,
    pageRows: number,
  ): void {
    const offset = this.base + this.out.length;
    const statistics = writeChunk(this.out, column, times, vector, pageRows, this.settings);
    let entry = series.get(column.name);
    if (!entry) {
      entry = { ...column, statistics: NO_STATISTICS, chunks: 0, chunkList: new ByteWriter() };
      series.set(column.name, entry);
    }
    entry.statistics = mergeStatistics(entry.statistics, statistics);
    entry.chunks++;
    writeStatistics(entry.chunkList.i64(offset), column.type, statistics);
  }

  private async drain(atLeastBytes: number): Promise<void> {
    if (this.out.length < atLeastBytes) return;
    await this.file.write(this.out.borrow());
    this.base += this.out.length;
    this.out.clear();
  }
}
