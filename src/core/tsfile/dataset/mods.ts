// IoTDB does not change a TsFile to delete from it, but notes each deletion in a file beside it.
import type { Message } from '../../model/message';
import { say } from '../../model/messages/tsfile-damage';
import type { TimeRange } from '../../model/time';
import { MIN_TIME } from '../../model/time';
import { decodeText } from '../../model/value-text';
import { Cursor } from '../cursor';
import { asDamage, checkLimit, Damage, Overrun, unsupportedDamage } from '../damage';
import type { Segments } from '../device-id';
import { MAX_PREDICATE_DEPTH } from '../limits';
import { readDeviceId } from '../structure/headers';

export interface TreeDeletion extends TimeRange {
  pattern: string;
  /** In `.mods`: it applies to the chunks before this offset, or in formats v1 and v2 before this flush. */
  before?: number;
}

export interface TableDeletion extends TimeRange {
  table: string;
  matches: DevicePredicate;
  /** Empty for whole rows. */
  columns: string[];
}

export type Deletion = TreeDeletion | TableDeletion;
type DevicePredicate = (segments: Segments) => boolean;

export const EVERY_DEVICE: DevicePredicate = () => true;

export interface Mods {
  deletions: Deletion[];
  /** Set when the last record is unfinished. It is ignored here, as it is by the server. */
  cut: boolean;
  /** Why some deletions are missing. */
  problem?: Message;
}

// A path may hold commas, so the numbers are taken from the right.
const LINE = /^DELETION,(.+),(-?\d+),(-?\d+),(-?\d+)$/s;
const OLD_LINE = /^DELETION,(.+),(-?\d+),()(-?\d+)$/s;

/** `.mods`: lines of `DELETION,path,offset,start,end`. Up to release 0.10 they had no start. */
export function readTextMods(bytes: Uint8Array): Mods {
  const lines = decodeText(bytes).split('\n');
  const mods: Mods = { deletions: [], cut: lines.pop() !== '' };
  for (const [index, line] of lines.map((text) => text.trim()).entries()) {
    const [, pattern, before, from, to] = LINE.exec(line) ?? OLD_LINE.exec(line) ?? [];
    if (pattern)
      mods.deletions.push({ pattern, before: Number(before), from: from ? BigInt(from) : MIN_TIME, to: BigInt(to) });
    else if (line) mods.problem ??= say.notDeletion({ line: index + 1 });
  }
  return mods;
}

/** `.mods2`: records of a kind byte (0 table, 1 tree), an i64 start, an i64 end and a body. */
export function readBinaryMods(bytes: Uint8Array): Mods {
  const input = new Cursor(bytes);
  const deletions: Deletion[] = [];
  const liveEnd = bytes.findLastIndex((byte) => byte !== 0) + 1;
  while (input.at < liveEnd) {
    const { offset } = input;
    try {
      deletions.push(readRecord(input));
    } catch (error) {
      if (error instanceof Overrun) return { deletions, cut: true };
      return { deletions, cut: false, problem: asDamage(error).at(say.record(), offset).data };
    }
  }
  return { deletions, cut: false };
}

function readRecord(input: Cursor): Deletion {
  const kind = input.u8();
  if (kind > 1) throw unsupportedDamage(say.unknownDeletion({ kind }));
  const range = { from: input.i64(), to: input.i64() };
  if (kind === 1) return { ...range, pattern: input.vstr() };
  return {
    ...range,
    table: input.vstr(),
    matches: readPredicate(input, 1),
    columns: input.list(input.svar(), () => input.vstr()),
  };
}

/** Trailing nulls are not stored, so a missing segment is a null one. */
const sameDevice = (a: Segments, b: Segments): boolean =>
  (a.length < b.length ? b : a).every((_, i) => (a[i] ?? null) === (b[i] ?? null));

function readPredicate(input: Cursor, depth: number): DevicePredicate {
  checkLimit(depth, MAX_PREDICATE_DEPTH, say.nestedConditions);
  const kind = input.u8();
  if (kind === 0) return EVERY_DEVICE;
  if (kind === 1 || kind === 4) {
    const devices = input.list(kind === 1 ? 1 : input.svar(), () => readDeviceId(input, 4));
    return (segments) => devices.some((device) => sameDevice(device, segments));
  }
  if (kind === 3) {
    const parts = input.list(input.svar(), () => readPredicate(input, depth + 1));
    return (segments) => parts.every((matches) => matches(segments));
  }
  if (kind !== 2 && kind !== 5) throw new Damage(say.unknownCondition({ kind }), 'unsupported');
  const value = kind === 2 ? input.vstrOrNull() : null;
  const index = input.svar();
  return (segments) => ((segments[index] ?? null) === value) === (kind === 2);
}
