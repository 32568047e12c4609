// A page's times. Their encoding was a setting of the writer that the file does not record, so it is found by trial.
import { ByteCache } from '../../model/byte-cache';
import { say } from '../../model/messages/tsfile-damage';
import { MIN_TIME } from '../../model/time';
import { stableOrder } from '../../model/time-order';
import { takeTimes } from '../../model/vector-ops';
import type { Encoding } from '../codes';
import type { Cursor } from '../cursor';
import { asDamage, checkLimit, Damage } from '../damage';
import { isRising } from '../../kernels/decode';
import { MAX_PAGE_POINTS } from '../limits';
import { allocateWords, asInt64 } from '../memory';
import type { Statistics } from '../structure/statistics';
import { INTEGER_DECODERS } from './values';

export interface PageTimes {
  /** Strictly rising. */
  times: BigInt64Array;
  /** How many rows the page stores. */
  rows: number;
  /** Set where the stored times are out of order or repeated. For each of `times`, it gives the stored row. */
  order?: Int32Array;
}

const RECENT_BYTES = 8 << 20;
const MIN_RECENT_POINTS = 1025;

/** The default comes first. */
const CANDIDATES = Object.keys(INTEGER_DECODERS) as Encoding[];

/** Sorts the times. Where one is repeated, its last row is kept. */
function sortTimes(times: BigInt64Array): PageTimes {
  const rows = stableOrder(times);
  const order = rows.filter((row, i) => i + 1 === rows.length || times[row] !== times[rows[i + 1]]);
  return { times: takeTimes(times, order), rows: times.length, order };
}

function tryEncodings(
  input: Cursor,
  encodings: Encoding[],
  read: (input: Cursor, encoding: Encoding) => PageTimes | undefined,
): PageTimes | undefined {
  for (const encoding of encodings)
    try {
      const reading = read(input.range(input.offset), encoding);
      if (reading) return reading;
    } catch (error) {
      asDamage(error);
    }
  return undefined;
}

/**
 * Series that are sampled together store identical bytes for their times, so each thread caches the time pages that it
 * decoded last.
 */
const recent = new ByteCache<bigint, { bytes: Uint8Array; page: PageTimes }>(RECENT_BYTES);
let latest: ReturnType<typeof recent.get>;

export function decodeTimes(input: Cursor, statistics: Statistics): PageTimes {
  const { count, from, to } = statistics;
  const bytes = input.bytes.subarray(input.at, input.end);
  const known = latest?.page.times[0] === from ? latest : recent.get(from);
  if (known?.page.rows === count && known.page.times.at(-1) === to && Buffer.compare(bytes, known.bytes) === 0) {
    latest = known;
    return known.page;
  }
  latest = { bytes: Buffer.from(bytes), page: findTimes(input, statistics) };
  // A short page is not cached: it is quick to decode, and would keep alive the larger buffer that it shares with
  // others.
  if (count >= MIN_RECENT_POINTS) recent.set(from, latest, bytes.length + 8 * count);
  return latest.page;
}

function findTimes(input: Cursor, { count, from, to }: Statistics): PageTimes {
  const words = allocateWords(2 * checkLimit(count, MAX_PAGE_POINTS, say.points));
  const times = asInt64(words);
  const found = tryEncodings(input, CANDIDATES, (bytes, encoding) => {
    if (INTEGER_DECODERS[encoding]!(bytes, words, true) < count) return undefined;
    if (isRising(words)) return times[0] === from && times[count - 1] === to ? { times, rows: count } : undefined;
    // Times out of order usually mean that the wrong encoding was tried. They are accepted only from the default
    // encoding, if it used every byte and all times are in range.
    if (encoding !== CANDIDATES[0] || bytes.remaining > 0 || times.some((time) => time < from || time > to))
      return undefined;
    return times.includes(from) && times.includes(to) ? sortTimes(times) : undefined;
  });
  if (!found) throw new Damage(say.timesUnlikeStatistics());
  return found;
}

/**
 * Decodes times that have no statistics to check them by. It tries the encodings that IoTDB offers for time, and
 * accepts one that uses every byte and gives rising times.
 */
export function decodeUncountedTimes(input: Cursor): PageTimes {
  // No encoding of rising times takes less than a bit for each.
  const words = allocateWords(2 * Math.min(input.remaining * 8 + 1, MAX_PAGE_POINTS));
  const found = tryEncodings(input, ['TS_2DIFF', 'REGULAR', 'GORILLA', 'PLAIN'], (bytes, encoding) => {
    let rows = INTEGER_DECODERS[encoding]!(bytes, words, true);
    if (encoding === 'GORILLA') rows = asInt64(words).subarray(0, rows).indexOf(MIN_TIME);
    if (rows < 1 || bytes.remaining > 0 || !isRising(words.subarray(0, 2 * rows))) return undefined;
    return { times: asInt64(words.slice(0, 2 * rows)), rows };
  });
  if (!found) throw new Damage(say.unreadableTimes());
  return found;
}
