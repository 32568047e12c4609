// The index of format v1: for each device, a list of its chunk groups with their chunks.
import { timeValue } from '../../model/message';
import { say } from '../../model/messages/tsfile-damage';
import type { Cursor } from '../cursor';
import { Damage, parseStructure } from '../damage';
import { DeviceCollector } from './contents';
import type { DeviceEntry, Flush } from './contents';
import { typeOfCode } from './headers';

export interface DeviceRecord {
  offset: number;
  size: number;
}

/**
 * The footer starts with the place of each device's record. The schemas that follow are not read, since chunks hold the
 * same facts.
 */
export function readDeviceRecords(footer: Cursor): DeviceRecord[] {
  return footer.list(footer.i32(), () => {
    footer.istr();
    const record = { offset: footer.size64(), size: footer.i32() };
    footer.skip(16); // first and last time
    return record;
  });
}

export function readIndexV1(index: Cursor, records: DeviceRecord[]): { devices: DeviceEntry[]; flushes: Flush[] } {
  const collector = new DeviceCollector();
  const flushes: Flush[] = [];
  let previousEnd = 0;
  for (const { offset, size } of records.toSorted((a, b) => a.offset - b.offset))
    parseStructure(say.deviceMetadata(), offset, () => {
      if (offset < previousEnd) throw new Damage(say.overlapsDevice());
      previousEnd = offset + size;
      const input = index.range(offset, offset + size);
      input.skip(16); // first and last time
      input.list(input.i32(), () => flushes.push(readChunkGroup(input, collector)));
    });
  return { devices: collector.devices(), flushes: flushes.sort((a, b) => a.end - b.end) };
}

function readChunkGroup(input: Cursor, collector: DeviceCollector): Flush {
  const add = collector.device([input.istr()]);
  input.skip(8); // where it starts
  const flush = { end: input.size64(), version: input.size64() };
  for (let left = input.count(input.i32()); left > 0; left--) {
    const name = input.istr();
    const chunk = {
      offset: input.size64(),
      count: input.size64(),
      from: input.i64(),
      to: input.i64(),
      values: undefined,
    };
    if (chunk.count < 0 || chunk.from > chunk.to)
      throw new Damage(
        say.impossibleRange({ count: chunk.count, from: timeValue(chunk.from), to: timeValue(chunk.to) }),
      );
    add(name, typeOfCode(input.i16()), 'own', chunk);
    // The chunk's statistics follow as tagged values. They are skipped, because each page has them in a simpler form.
    for (let items = input.count(input.i32()); items > 0; items--) {
      input.skip(2);
      input.skip(input.i32());
    }
  }
  return flush;
}
