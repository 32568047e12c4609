// What one file holds. It is read from the file's index, or found by walking through its chunks.
import { hull } from '../../model/time';
import type { TimeRange } from '../../model/time';
import type { StoredType } from '../codes';
import type { Segments } from '../device-id';
import type { ColumnRole } from './headers';
import type { Statistics } from './statistics';

export interface ChunkEntry extends Statistics {
  offset: number;
}

export interface SeriesEntry extends TimeRange {
  readonly name: string;
  readonly type: StoredType;
  readonly role: ColumnRole;
  readonly count: number;
  /** Whether each chunk starts after the one before it ends. */
  readonly rising: boolean;
  /** In file order, empty ones included. */
  chunks(): ChunkEntry[];
}

export interface DevicePlace {
  segments: Segments;
  /** The offset of its node in the index tree. In a file without one, it is its position among the devices. */
  place: number;
}

export interface DeviceEntry extends DevicePlace {
  /** Covers the times of its series. */
  extent: TimeRange | undefined;
  /** The list includes the time column if the device is aligned. */
  listSeries(): SeriesEntry[];
  /** The same series without the list. An entry is valid only during the visitor's call. */
  visitSeries(visitor: (entry: SeriesEntry) => void): void;
}

export const deviceEntryOf = ({ segments, place }: DevicePlace, series: SeriesEntry[]): DeviceEntry => ({
  segments,
  place,
  extent: hull(series.filter(({ count }) => count > 0)),
  listSeries: () => series,
  visitSeries: (visitor) => series.forEach(visitor),
});

export interface StoredColumn {
  name: string;
  type: StoredType;
  category: 'tag' | 'field' | 'time';
}

/** Formats v1 and v2 number their flushes, and deletions refer to those numbers. */
export interface Flush {
  end: number;
  version: number;
}

export interface Contents {
  /** Undefined for a file that was read without its footer, which is where tables are declared. */
  tables: Map<string, StoredColumn[]> | undefined;
  properties: Record<string, string>;
  flushes: Flush[];
  /** Chunks lie before this offset. */
  dataEnd: number;
}

/** The total count and time range of the chunks that have been added. */
export class Extent implements TimeRange {
  count = 0;
  from = 0n;
  to = -1n;
  rising = true;

  add(count: number, from: bigint, to: bigint): void {
    if (count === 0) return;
    if (this.count > 0 && from <= this.to) this.rising = false;
    if (this.count === 0 || from < this.from) this.from = from;
    if (this.count === 0 || to > this.to) this.to = to;
    this.count += count;
  }
}

class ListedSeries extends Extent implements SeriesEntry {
  readonly list: ChunkEntry[] = [];

  constructor(
    readonly name: string,
    readonly type: StoredType,
    readonly role: ColumnRole,
  ) {
    super();
  }

  chunks(): ChunkEntry[] {
    return this.list;
  }
}

/** Gathers chunks, met in file order, by device and series. */
export class DeviceCollector {
  private readonly found = new Map<string, { segments: Segments; series: Map<string, ListedSeries> }>();

  /** Gives the function that adds a chunk of this device. */
  device(segments: Segments): (name: string, type: StoredType, role: ColumnRole, chunk: ChunkEntry) => void {
    const id = JSON.stringify(segments);
    if (!this.found.has(id)) this.found.set(id, { segments, series: new Map() });
    const all = this.found.get(id)!.series;
    return (name, type, role, chunk) => {
      const key = `${type} ${role} ${name}`;
      if (!all.has(key)) all.set(key, new ListedSeries(name, type, role));
      all.get(key)!.list.push(chunk);
      all.get(key)!.add(chunk.count, chunk.from, chunk.to);
    };
  }

  devices(): DeviceEntry[] {
    return [...this.found.values()].map(({ segments, series }, place) =>
      deviceEntryOf({ segments, place }, [...series.values()]),
    );
  }
}
