// How many rows to ask for at a time. A server builds each reply whole in its memory, and limits it only by rows.
import { VECTOR_KIND } from '../../../model/types';
import type { DataType } from '../../../model/types';
import type { Reply } from './idl';

const REPLY_BYTES = 4 << 20;
/** Nothing is known of the rows before the first reply. From 1.0 on a server rounds this up to one of its blocks. */
export const FIRST_FETCH_ROWS = 100;
const MAX_ROWS = 50_000;
/** The next texts may be far longer than the last ones. */
const MAX_ROWS_WITH_TEXT = 2000;
/** A number counts in full even where it was null, since the next ones may not be. */
const NUMBER_BYTES = 8;

export type Page = Pick<Reply<'fetchResults'>, 'dataSet' | 'blocks' | 'more' | 'hasRows'>;

const sum = (numbers: number[]): number => numbers.reduce((all, one) => all + one, 0);

/** A block begins with the number of its columns, a byte for each, and the number of its rows. */
const rowsInBlock = (block: Buffer): number => block.readInt32BE(4 + block.readInt32BE(0));

/** As many rows as fill a reply, if they are like those of the last page. */
export function nextFetchRows(types: readonly string[], { dataSet, blocks = [] }: Page): number {
  const rows = sum(blocks.map(rowsInBlock)) + (dataSet?.times?.length ?? 0) / 8;
  if (rows === 0) return FIRST_FETCH_ROWS;
  const bytes = sum([...blocks, ...(dataSet?.values ?? [])].map(({ length }) => length));
  const rowBytes = Math.max(bytes / rows, types.length * NUMBER_BYTES);
  const hasText = types.some((type) => VECTOR_KIND[type as DataType] === 'bytes');
  return Math.min(hasText ? MAX_ROWS_WITH_TEXT : MAX_ROWS, Math.ceil(REPLY_BYTES / rowBytes));
}
