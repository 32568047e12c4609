// One statement on one session: its columns, then its rows.
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/iotdb';
import { VECTOR_KIND } from '../../../model/types';
import type { DataType, Field } from '../../../model/types';
import { bytesViewAt, isNull, nullVector, vectorOf } from '../../../model/vector';
import type { Batch, BytesVector, Vector, VectorKind } from '../../../model/vector';
import { readBlock, readDataSet } from './columns';
import type { Block } from './columns';
import { FIRST_FETCH_ROWS, nextFetchRows } from './fetch-size';
import type { Page } from './fetch-size';
import type { Reply } from './idl';
import { release } from './session';
import type { Session } from './session';

/**
 * The longest time-out. The server's default of a minute is too short, because it includes the time that a result waits
 * to be fetched.
 */
const TIMEOUT_MS = 2 ** 31 - 1;

type Head = Reply<'executeStatement'>;

export interface Result {
  /** The implicit time column, if there is one, comes first as `Time`. None for a statement without a result. */
  fields: Field[];
  batches: AsyncGenerator<Batch>;
}

function parseDataType(name: string, column: string): DataType {
  if (name === 'UNKNOWN') return 'BOOLEAN';
  if (name === 'OBJECT') return 'TEXT';
  if (Object.hasOwn(VECTOR_KIND, name)) return name as DataType;
  throw new TidescopeError('unsupported', say.unreadType({ column, type: name }));
}

/** For an OBJECT, a server sends its size in 8 bytes. Only READ_OBJECT gives its content. */
function describeObjects(vector: BytesVector): Vector {
  const texts = Array.from({ length: vector.length }, (_, row) => {
    if (isNull(vector, row)) return null;
    const bytes = Buffer.from(bytesViewAt(vector, row));
    return bytes.length < 8 ? '(Object)' : `(Object) ${bytes.readBigInt64BE()} B`;
  });
  return vectorOf('bytes', texts);
}

/** Where each column is among the buffers, which come in another order and without repeats. */
function placesOf({ columns = [], places, placeByName }: Head): number[] {
  if (places?.length === columns.length) return places;
  const byName = placeByName?.size ? placeByName : new Map([...new Set(columns)].map((name, at) => [name, at]));
  return columns.map((name) => {
    const place = byName.get(name);
    if (place === undefined) throw new TidescopeError('server', say.columnNotPlaced({ name }));
    return place;
  });
}

async function* pagesOf(session: Session, sql: string, head: Head): AsyncGenerator<Page> {
  const { connection, id, statement, traits } = session;
  const inBlocks = traits.release >= release(1);
  const fetchAfter = async (last: Page): Promise<Page> => {
    const fetchSize = nextFetchRows(head.types!, last);
    const request = { session: id, sql, fetchSize, query: head.query, aligned: true, timeoutMs: TIMEOUT_MS };
    const page = await connection.call(inBlocks ? 'fetchResultsV2' : 'fetchResults', { request });
    session.check(page.status);
    // If the server has dropped the query, its reply looks like a normal end, except that it has no list of blocks.
    if (inBlocks && !page.blocks) throw new TidescopeError('server', say.queryDropped({ server: session.label }));
    return page;
  };
  const hasMore = (page: Page): boolean | undefined => (inBlocks ? page.more : Boolean(page.dataSet?.times?.length));
  for (let page: Page | undefined = head; page;) {
    // The server works on the next page while this one is used.
    const next: Promise<Page> | undefined = hasMore(page) ? fetchAfter(page) : undefined;
    next?.catch(() => {});
    yield page;
    page = await next;
  }
  if (head.query !== undefined)
    await connection.call('closeOperation', { request: { session: id, query: head.query, statement } });
}

/** A session is free for its next statement only once the rows of the last have been read. */
export async function discardRows(batches: AsyncIterable<Batch>): Promise<void> {
  const iterator = batches[Symbol.asyncIterator]();
  while (!(await iterator.next()).done);
}

export async function execute(session: Session, sql: string): Promise<Result> {
  const { connection, id, statement, traits } = session;
  const head = await connection.call(traits.release >= release(1) ? 'executeStatementV2' : 'executeStatement', {
    request: { session: id, sql, statement, fetchSize: FIRST_FETCH_ROWS, timeoutMs: TIMEOUT_MS },
  });
  session.check(head.status);
  if (head.unaligned) throw new TidescopeError('unsupported', say.disableAlign());
  const values = (head.columns ?? []).map((name, at): Field => ({ name, type: parseDataType(head.types![at], name) }));
  const hasTime = head.columns !== undefined && !head.withoutTime;
  const places = placesOf(head);
  const kinds: VectorKind[] = [];
  values.forEach(({ type }, at) => {
    kinds[places[at]] = VECTOR_KIND[type];
  });

  function batchOf({ times, vectors }: Block): Batch {
    const columns = values.map(({ name, type }, at) => {
      const vector = vectors[places[at]];
      if (head.types![at] === 'OBJECT' && vector?.kind === 'bytes') return describeObjects(vector);
      if (vector?.kind === VECTOR_KIND[type]) return vector;
      if (vector?.valid && !vector.valid.includes(1)) return nullVector(VECTOR_KIND[type], times.length);
      throw new TidescopeError('server', say.wrongValues({ server: session.label, name, type }));
    });
    return { length: times.length, vectors: hasTime ? [times, ...columns] : columns };
  }

  async function* batches(): AsyncGenerator<Batch> {
    if (!head.columns) return;
    for await (const { dataSet, blocks = [] } of pagesOf(session, sql, head))
      for (const block of dataSet?.times?.length ? [readDataSet(dataSet, kinds)] : blocks.map(readBlock))
        if (block.times.length) yield batchOf(block);
  }

  return {
    fields: hasTime ? [{ name: 'Time', type: 'TIMESTAMP', role: 'time' }, ...values] : values,
    batches: batches(),
  };
}
