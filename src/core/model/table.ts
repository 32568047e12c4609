// Data seen as rows: what every source offers the grid, SQL and the writers.
import type { Condensing } from './condensing';
import type { Task } from './task';
import type { Clock, TimeRange } from './time';
import { VECTOR_KIND } from './types';
import type { Field } from './types';
import { constantText, vectorOf } from './vector';
import type { Batch, Scalar } from './vector';

/**
 * A constant in its column's own representation (`VECTOR_KIND`): bigint for INT64 and TIMESTAMP, the number yyyymmdd
 * for DATE, a string for text.
 */
export type Constant = boolean | number | bigint | string;

export type Comparison = '=' | '<>' | '<' | '<=' | '>' | '>=';

/**
 * What is known about the rows a query can use; `column` indexes the table's fields. It is a hint: a scan may leave
 * out rows for which it is not true, and may ignore any part. NaN is above every number, as in DuckDB.
 */
export type Predicate =
  | { kind: 'and' | 'or'; terms: Predicate[] }
  | { kind: 'compare'; column: number; operator: Comparison; value: Constant }
  | { kind: 'null' | 'not-null'; column: number }
  | { kind: 'unknown' };

/** The rows with the `count` highest or lowest values of a column, and all that tie with them. Nulls come last. */
export interface TopRows {
  column: number;
  descending: boolean;
  count: number;
}

export interface ScanRequest {
  /** Indexes of the fields to return, in this order. They never change which rows there are. */
  columns: readonly number[];
  /** Whether rows must come in the table's own order. */
  ordered: boolean;
  predicate?: Predicate;
  /** A hint that only these are needed of the rows that meet the query's filter. `predicate` then has all its terms. */
  top?: TopRows;
  /** A hint that a row is not needed if it has nothing but a time and labels in `columns`. */
  needsOnlyValues?: boolean;
  /** One of the table's `partitions`. */
  partition?: Partition;
}

/** A share of a table's rows that another thread or machine can scan on its own. */
export interface Partition {
  range: TimeRange;
  /** Positions among the selected devices, end excluded; absent for all. */
  devices?: { start: number; end: number };
  /**
   * For a table that a server has partitioned: the share's pieces, each as its keys at every level of partitioning.
   * Null stands for all of a level. Unlike positions, keys keep their meaning when the table gains a partition.
   */
  keys?: (string[] | null)[][];
}

/** How DuckDB can read a table's rows from its files, which is faster than being handed them. */
export interface NativeScan {
  /** The local files that `from` reads. SQL is given access to these and no others. */
  files: string[];
  /** A table expression, such as a call of read_parquet. */
  from: string;
  /** For each field, the SQL that gives exactly its values and type. A query that needs any other uses `scan`. */
  columns: (string | undefined)[];
  /** Whether the rows come in the table's own order. */
  ordered: boolean;
}

/** Gives the figures of a table's stretches of time, for less than its rows would cost. */
export interface Condenser {
  /** About how many points it could spare from being decoded. */
  pointEstimate(): number;
  /** How long the rows go on, added up over the devices where each has rows of its own. */
  coveredTicks(): number;
  /** Scans a table of `condensedFields`. The predicate may test only the time and the labels. */
  scan(condensing: Condensing, request: ScanRequest, task: Task): AsyncIterable<Batch>;
}

export interface Table {
  /** The table-model name, if it has one. */
  readonly name?: string;
  readonly fields: readonly Field[];
  readonly clock: Clock;
  /** An estimate, for progress. */
  readonly rowEstimate?: number;
  readonly native?: NativeScan;
  readonly condenser?: Condenser;
  /** Set if no two rows have the same time and device. */
  readonly hasUniqueRows?: boolean;
  /** The fields are a guess, and the rest of the file may add others. */
  readonly mayGainColumns?: boolean;
  /** Ends with an error, never early, when rows cannot be had. Leaving the loop stops the work behind it. */
  scan(request: ScanRequest, task: Task): AsyncIterable<Batch>;
}

export const allColumns = (table: Pick<Table, 'fields'>): number[] => table.fields.map((_, index) => index);

export const scanAll = (table: Table, task: Task, ordered = true): AsyncIterable<Batch> =>
  table.scan({ columns: allColumns(table), ordered }, task);

/** A few rows that are at hand, as a table. */
export function tableOfBatches<Head extends Omit<Table, 'scan'>>(head: Head, batches: readonly Batch[]): Head & Table {
  return {
    ...head,
    native: undefined,
    condenser: undefined,
    rowEstimate: batches.reduce((sum, { length }) => sum + length, 0),
    async *scan({ columns }) {
      for (const { length, vectors } of batches) yield { length, vectors: columns.map((column) => vectors[column]) };
    },
  };
}

/** A column of a table that is made of a list of plain items. A value that is absent is null. */
export interface PlainColumn<Item> {
  field: Field;
  valueOf(item: Item): Scalar | undefined;
}

export function tableOfColumns<Item>(
  columns: readonly PlainColumn<Item>[],
  items: readonly Item[],
  clock: Clock,
): Table {
  const vectors = columns.map(({ field, valueOf }) =>
    vectorOf(
      VECTOR_KIND[field.type],
      items.map((item) => valueOf(item) ?? null),
    ),
  );
  return tableOfBatches(
    { fields: columns.map(({ field }) => field), clock },
    items.length ? [{ length: items.length, vectors }] : [],
  );
}

/** A result that arrives once, as a table. A second scan is a fault: spool the result to read it again. */
export function streamedTable<Head extends Omit<Table, 'scan'>>(
  head: Head,
  batches: AsyncIterable<Batch>,
): Head & Table {
  let scanned = false;
  return {
    ...head,
    async *scan({ columns }) {
      if (scanned) throw new Error('A streamed result was scanned twice.');
      scanned = true;
      for await (const { length, vectors } of batches)
        yield { length, vectors: columns.map((column) => vectors[column]) };
    },
  };
}

/** The result of a statement that has no columns: one row, which says Done once `batches` have been read to their end. */
export function doneTable<Head extends Omit<Table, 'scan' | 'fields'>>(
  head: Head,
  batches: AsyncIterable<Batch>,
): Head & Table {
  async function* rows(): AsyncGenerator<Batch> {
    yield* batches;
    yield { length: 1, vectors: [constantText('Done', 1)] };
  }
  const fields: Field[] = [{ name: 'Result', type: 'TEXT' }];
  return streamedTable({ ...head, fields }, rows());
}
