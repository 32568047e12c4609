// Reads a file that has no usable index by walking its chunks from the start.
import type { Message } from '../../model/message';
import { say } from '../../model/messages/tsfile-damage';
import { hull } from '../../model/time';
import { throwIfCancelled } from '../../model/task';
import type { Task } from '../../model/task';
import { MARKER } from '../codes';
import type { StoredType } from '../codes';
import type { Cursor } from '../cursor';
import { asDamage, Damage, Overrun } from '../damage';
import type { Segments } from '../device-id';
import type { Window } from '../window';
import { DeviceCollector } from './contents';
import type { ChunkEntry, DeviceEntry, Flush } from './contents';
import { isChunkMarker, readChunkHeader, readDeviceId, typeOfCode } from './headers';
import type { ChunkHeader } from './headers';
import { ChunkSurvey } from './survey';

export interface Recovery {
  devices: DeviceEntry[];
  flushes: Flush[];
  /** The end of the last complete chunk group. */
  dataEnd: number;
  /** Why the bytes from `dataEnd` on are lost, if any are. */
  stop?: Message;
  /** Chunks of complete groups that could not be read. */
  skipped: Message[];
  /** Set when no marker follows the last chunk group, so that some of its series may be missing. */
  unconfirmed: boolean;
  /** Set if the walk stopped only because the file ends within a chunk group. */
  isCut: boolean;
  /** Where a walk through the longer file can go on: the start of the first group that may still gain chunks. */
  resumeAt: number;
  /** The names of the chunks in each device's last group. */
  namesBefore: Map<string, string[]>;
}

const AHEAD_BYTES = 64 * 1024;

/** The offset after the last byte that is not zero. A power cut can leave zeros where data was still to be written. */
async function endOfNonZero(window: Window): Promise<number> {
  for (let end = window.file.size; end > 0; end -= AHEAD_BYTES) {
    const start = Math.max(0, end - AHEAD_BYTES);
    const last = (await window.bytes(start, end)).borrow(end - start).findLastIndex((byte) => byte !== 0);
    if (last >= 0) return start + last + 1;
  }
  return 0;
}

type Chunk = { offset: number; header: ChunkHeader };

class Walk {
  private readonly collector = new DeviceCollector();
  private readonly result: Omit<Recovery, 'devices'>;
  private device: Segments | undefined;
  private chunks: Chunk[] = [];

  constructor(
    private readonly window: Window,
    private readonly version: number,
    private offset: number,
    private readonly task: Task,
  ) {
    this.result = {
      flushes: [],
      dataEnd: offset,
      skipped: [],
      unconfirmed: false,
      isCut: false,
      resumeAt: offset,
      namesBefore: new Map(),
    };
  }

  /** Takes over the chunks that an earlier walk has found, and goes on after them. */
  resume({ devices, flushes, resumeAt, namesBefore }: Recovery): void {
    for (const { segments, listSeries } of devices)
      for (const entry of listSeries()) {
        const chunks = entry.chunks().filter(({ offset }) => offset < resumeAt);
        const add = chunks.length > 0 && this.collector.device(segments);
        if (add) for (const chunk of chunks) add(entry.name, entry.type, entry.role, chunk);
      }
    Object.assign(this.result, { flushes: [...flushes], dataEnd: resumeAt, namesBefore: new Map(namesBefore) });
    this.offset = resumeAt;
  }

  async run(): Promise<Recovery> {
    const liveEnd = await endOfNonZero(this.window);
    try {
      while (this.offset < liveEnd && (await this.step())) throwIfCancelled(this.task);
      this.result.resumeAt = this.result.dataEnd;
      if (this.chunks.length > 0) await this.closeLastGroup(liveEnd);
    } catch (error) {
      const damage = asDamage(error);
      this.result.resumeAt = this.result.dataEnd;
      this.result.isCut = damage instanceof Overrun;
      this.result.stop = this.result.isCut
        ? say.breaksOff({ offset: this.result.dataEnd })
        : damage.at(say.chunkGroup(), this.offset).data;
    }
    return { ...this.result, devices: this.collector.devices() };
  }

  private async parse<T>(read: (input: Cursor) => T): Promise<T> {
    const [value, end] = await this.window.parse(
      this.offset,
      this.window.file.size,
      AHEAD_BYTES,
      (input) => [read(input), input.offset] as const,
    );
    this.offset = end;
    return value;
  }

  /** Reads one structure. False at the end of the data. */
  private async step(): Promise<boolean> {
    const { offset, version, window } = this;
    const marker = await window.parse(offset, window.file.size, AHEAD_BYTES, (input) => input.u8());
    if (isChunkMarker(marker, version)) {
      const header = await this.parse((input) => readChunkHeader(input, version));
      if (header.end > window.file.size) throw new Overrun(say.endsInChunk());
      this.chunks.push({ offset, header });
      this.offset = header.end;
      return true;
    }
    const known: number[] = [MARKER.chunkGroup, MARKER.endOfData, MARKER.version, MARKER.planIndexes];
    if (!known.includes(marker)) throw new Damage(say.notMarker({ marker }));
    if (version >= 3) await this.closeGroup();
    if (marker === MARKER.endOfData) return false;
    this.offset++;
    if (marker === MARKER.chunkGroup && version >= 3)
      this.device = await this.parse((input) => readDeviceId(input, version));
    else if (marker === MARKER.chunkGroup) await this.readGroupFooter();
    else {
      const number = await this.parse((input) => input.take(marker === MARKER.version ? 8 : 16).size64());
      if (marker === MARKER.version) this.result.flushes.push({ end: offset, version: number });
      if (this.chunks.length === 0) this.result.dataEnd = this.offset;
    }
    return true;
  }

  /** Before format v3 the device's name comes after its chunks, with their size and number. */
  private async readGroupFooter(): Promise<void> {
    const [device, , count] = await this.parse(
      (input) => [readDeviceId(input, this.version), input.size64(), input.i32()] as const,
    );
    if (count !== this.chunks.length) throw new Damage(say.wrongChunkCount({ count, found: this.chunks.length }));
    this.device = device;
    await this.closeGroup();
  }

  /** A group that no marker follows is kept if the bytes end exactly with a chunk and no series is seen to be missing. */
  private async closeLastGroup(liveEnd: number): Promise<void> {
    const names = new Set(this.chunks.map(({ header }) => header.name));
    const whole = this.offset === liveEnd || (this.offset === this.window.file.size && this.endsSoundly(liveEnd));
    const lacking = this.result.namesBefore.get(JSON.stringify(this.device))?.some((name) => !names.has(name));
    if (this.version < 3 || !whole || lacking || this.chunks.at(-1)!.header.role === 'time')
      throw new Overrun(say.groupCut());
    await this.closeGroup();
    this.result.unconfirmed = true;
  }

  /** A chunk's own data may end in one or two zero bytes. A longer run of zeros may be data that was never written. */
  private endsSoundly(liveEnd: number): boolean {
    return this.offset - liveEnd <= 2;
  }

  private async closeGroup(): Promise<void> {
    if (this.chunks.length > 0) {
      if (!this.device?.[0]) throw new Damage(say.noDevice());
      const add = this.collector.device(this.device);
      const survey = new ChunkSurvey(this.window, this.version);
      for (const { offset, header } of this.chunks) {
        const found = await this.surveyChunk(survey, offset, header);
        if (found) add(header.name, found.type, header.role, found.chunk);
      }
      this.result.namesBefore.set(
        JSON.stringify(this.device),
        this.chunks.map(({ header }) => header.name),
      );
    }
    this.chunks = [];
    this.result.dataEnd = this.offset;
  }

  private async surveyChunk(
    survey: ChunkSurvey,
    offset: number,
    header: ChunkHeader,
  ): Promise<{ type: StoredType; chunk: ChunkEntry } | undefined> {
    try {
      const type = header.role === 'time' ? 'VECTOR' : typeOfCode(header.typeCode);
      const pages = await survey.pagesOf(header);
      const { from, to } = hull(pages) ?? { from: 0n, to: -1n };
      return {
        type,
        chunk: { offset, count: pages.reduce((sum, page) => sum + page.count, 0), from, to, values: undefined },
      };
    } catch (error) {
      const structure = header.name ? say.chunkOf({ series: header.name }) : say.chunkOfTimes();
      this.result.skipped.push(asDamage(error).at(structure, offset).data);
      return undefined;
    }
  }
}

export function recover(
  window: Window,
  version: number,
  start: number,
  task: Task,
  earlier?: Recovery,
): Promise<Recovery> {
  const walk = new Walk(window, version, start, task);
  if (earlier?.skipped.length === 0) walk.resume(earlier);
  return walk.run();
}
