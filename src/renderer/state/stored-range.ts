// A range of times as the settings hold it. JSON has no 64-bit integers, so its ends are text.
import type { TimeRange } from '../../core/model/time';

type StoredRange = Record<keyof TimeRange, string>;

export const storedRange = ({ from, to }: TimeRange): StoredRange => ({ from: String(from), to: String(to) });
export const restoredRange = ({ from, to }: StoredRange): TimeRange => ({ from: BigInt(from), to: BigInt(to) });
