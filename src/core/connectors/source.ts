// What the engine needs of anything it can open.
import type { Charts } from '../model/chart';
import type { Page, SourceInfo, TreeNode } from '../model/protocol';
import type { SecretLookup } from '../model/secrets';
import type { Form, Selection, SourceRef, SqlQuery } from '../model/selection';
import type { SeriesStore } from '../model/series';
import type { Partition, Table } from '../model/table';
import type { Task } from '../model/task';
import type { TimeRange } from '../model/time';
import type { RowAccess } from '../table/row-access';
import type { SeriesInput } from '../export/input';

export type { SecretLookup };

export interface TreeRequest {
  parent: string;
  search?: string;
  offset: number;
  limit: number;
}

/** A selection of a source. The engine gives the grid and the chart of any table by spooling its rows to disk. */
export interface SelectedTable extends Table {
  readonly form?: Form;
  /** Covers the rows' times. */
  readonly range?: TimeRange;
  /** What a server was last sent for this table. */
  readonly script?: string;
  /** Set for the outcome of a statement that may have changed data, and so must not be run twice. */
  readonly changedData?: boolean;
  /** At most `count` disjoint shares of about equal size, in the order of their rows. */
  partitions?(count: number, task: Task): Promise<Partition[]>;
  /** For a table that can give any of its rows without being read whole. */
  windows?(): RowAccess;
  /** For a table that can chart its series without being read whole. Ids are those of the schema tree. */
  readonly charts?: Charts;
}

export interface Source {
  readonly info: SourceInfo;
  /** The canonical locations of the files behind it, which no export may replace. */
  files(): Promise<string[]>;
  children(request: TreeRequest, task: Task): Promise<Page<TreeNode>>;
  select(selection: Selection, task: Task): Promise<SelectedTable>;
  /** For a server with SQL of its own. Otherwise DuckDB runs the text over `select`. */
  query?(sql: SqlQuery, selection: Selection, task: Task): Promise<SelectedTable>;
  /** The source as series, where it is made of them; `selectSeries` in core/table applies a selection. */
  store?(task: Task): Promise<SeriesStore>;
  /** For a server of series, which has no store: a selection as series, for targets that store them. */
  series?(selection: Selection, task: Task): Promise<SeriesInput>;
  /** For a CSV, Parquet or Arrow file: its rows as they stand, unsorted, with roles, and without staging them first. */
  rawRows?(task: Task): Promise<Table>;
  close(): Promise<void>;
}

export type SourceOpener = (ref: SourceRef, secrets: SecretLookup, task: Task) => Promise<Source>;
