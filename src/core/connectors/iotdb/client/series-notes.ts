// The alias, tags and attributes of a series, as `show timeseries` lists them.
import type { Row } from './server';

export type Pairs = [key: string, value: string][];

export interface SeriesNotes {
  alias?: string;
  tags?: Pairs;
  attributes?: Pairs;
}

const [BETWEEN_PAIRS, AFTER_KEY] = ['","', '":"'];

const isOpenJson = (text: string): boolean =>
  /^[{[]/.test(text) && text.split(/[{[]/).length > text.split(/[}\]]/).length && text.includes('"');

/**
 * The listing looks like JSON, but nothing in it is escaped. So a piece counts as part of the last value if it has no
 * key, or if that value is JSON which has not been closed.
 */
export function parsePairs(listed: string | null | undefined): Pairs | undefined {
  if (!listed?.startsWith('{"')) return undefined;
  const pairs: Pairs = [];
  for (const piece of listed.slice(2, -2).split(BETWEEN_PAIRS)) {
    const [last, end] = [pairs.at(-1), piece.indexOf(AFTER_KEY)];
    if (last && (end < 0 || isOpenJson(last[1]))) last[1] += BETWEEN_PAIRS + piece;
    else pairs.push([piece.slice(0, end), piece.slice(end + AFTER_KEY.length)]);
  }
  return pairs;
}

/** Whether quotes in the values leave doubt about where one pair ends and the next begins. */
export const mayBeMisread = (pairs: Pairs = []): boolean =>
  pairs.some(([key, value]) => key.includes('"') || value.includes(BETWEEN_PAIRS) || value.includes(AFTER_KEY));

export const notesOf = (row: Row | undefined): SeriesNotes => ({
  alias: row?.alias || undefined,
  tags: parsePairs(row?.tags),
  attributes: parsePairs(row?.attributes),
});
