// Reads what a statement gives, on DuckDB's thread.
import type { Connection, Result } from '@duckdb/node-bindings';
import { valueText } from '../model/value-text';
import type { Batch } from '../model/vector';
import { duckdb } from './duckdb';
import { columnReader } from './vectors-out';
import type { ColumnReader } from './vectors-out';

export const readersOf = (result: Result): Promise<ColumnReader[]> =>
  Promise.all(
    Array.from({ length: duckdb.column_count(result) }, (_, at) =>
      columnReader(duckdb.column_logical_type(result, at)),
    ),
  );

export async function* batchesOf(result: Result, readers: ColumnReader[]): AsyncGenerator<Batch> {
  for (;;) {
    const chunk = await duckdb.fetch_chunk(result);
    const length = chunk ? duckdb.data_chunk_get_size(chunk) : 0;
    if (!chunk || length === 0) break;
    yield {
      length,
      vectors: readers.map((reader, at) => reader.read(duckdb.data_chunk_get_vector(chunk, at), length)),
    };
  }
}

/** The values of expressions that give text. */
export async function evaluateTexts(connection: Connection, expressions: string[]): Promise<string[]> {
  const result = await duckdb.query(connection, `select ${expressions.join(', ')}`);
  const first = await batchesOf(result, await readersOf(result)).next();
  return (first.value as Batch).vectors.map((vector) => valueText('STRING', vector, 0)!);
}
