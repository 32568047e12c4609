// What the engine needs of anything it can open.
import type { Charts } from '../model/chart';
import { TidescopeError } from '../model/errors';
import type { TargetRef } from '../model/export';
import type { LatestValue, Page, SourceInfo, TreeNode } from '../model/protocol';
import type { SecretLookup } from '../model/secrets';
import type { Selection, SelectionForm, SourceRef, SqlQuery, View } from '../model/selection';
import type { SeriesStore } from '../model/series';
import type { Partition, Table } from '../model/table';
import type { Notice, Task } from '../model/task';
import type { TimeRange } from '../model/time';
import type { DataType } from '../model/types';
import type { HeldFiles } from '../storage/held-files';
import type { PointSource } from '../table/point-source';
import type { RowAccess } from '../table/row-access';
import type { TreeRequest } from '../table/schema-tree';
import type { SeriesInput, WholeRows } from '../export/input';
import { rowMessages } from '../model/messages/rows';

export type { TreeRequest };

/** A selection of a source. The engine gives the grid and the chart of any table by spooling its rows to disk. */
export interface SelectedTable extends Table {
  readonly form?: SelectionForm;
  /** Covers the rows' times. */
  readonly range?: TimeRange;
  /** Set where the rows have times, but are not in their order. */
  readonly isUnordered?: boolean;
  /** What a server was last sent for this table. */
  readonly script?: string;
  /** Set for the outcome of a statement that may have changed data, and so must not be run twice. */
  readonly changedData?: boolean;
  /** Asks a server for the first and last time of the selected series. */
  extent?(task: Task): Promise<TimeRange | undefined>;
  /** At most `count` disjoint shares of about equal size, in the order of their rows. */
  partitions?(count: number, task: Task): Promise<Partition[]>;
  /** For a table that can give any of its rows without being read whole. */
  windows?(): RowAccess;
  /** For a table that can chart its series without being read whole. Ids are those of the schema tree. */
  readonly charts?: Charts;
}

/** A series, with its true count and range where those are known. */
export interface ListedSeries {
  name: string;
  type: DataType;
  table?: string;
  count?: number;
  range?: TimeRange;
}

/** A selection as the first rows of a source suggest it. Its scans fail rather than give what may be wrong. */
export interface GuessedTable extends Table {
  /** Whether what was read from it stands. Ask once all reading is over. */
  confirm(wasReadNatively: boolean, task: Task): Promise<boolean>;
}

/** Some things about a flat file are known only once it has been read through: its types, its devices, its order. */
export interface RowSource {
  /** Makes its types, its devices and its clock final, by reading the columns that they depend on. */
  settle(task: Task): Promise<void>;
  /** Also counts the values of every series, which completes its `info`. */
  readThrough(task: Task): Promise<void>;
  /** The first rows as they were saved, which can be shown at once. */
  firstRows(): SelectedTable;
  /** Lets a query spare itself that reading. Undefined where the selection cannot be guessed. */
  guess(selection: Selection, task: Task): GuessedTable | undefined;
  listSeries(selection: Selection, task: Task): Promise<ListedSeries[]>;
  /** Every row, for a target of series. Absent if the rows are not one table. */
  readonly whole?: WholeRows;
}

export interface SeriesOptions {
  /** Gives a DECIMAL with all its digits, although no series can store one. */
  keepsDecimals?: boolean;
}

export interface Source {
  readonly info: SourceInfo;
  /** The canonical locations of the files behind it, which no export may replace. */
  files(): Promise<string[]>;
  children(request: TreeRequest, task: Task): Promise<Page<TreeNode>>;
  /** For a server: the last point of each of these series of its tree. */
  latest?(ids: string[], task: Task): Promise<LatestValue[]>;
  select(selection: Selection, task: Task): Promise<SelectedTable>;
  /** For a server: says what an export of a view without SQL will leave out, and gives the selection to export. */
  prepareExport?(view: View, target: TargetRef, task: Task): Promise<Selection>;
  /** For a server with SQL of its own. Otherwise DuckDB runs the text over `select`. */
  query?(sql: SqlQuery, selection: Selection, task: Task): Promise<SelectedTable>;
  /** The source as series, where it is made of them; `selectSeries` in core/table applies a selection. */
  store?(task: Task): Promise<SeriesStore>;
  /** For a source that has no store: a selection as series, for targets that store them. */
  series?(selection: Selection, task: Task, options?: SeriesOptions): Promise<SeriesInput>;
  /** For a server that can help with resampling. With `everyTable`, a selection that names no table means them all. */
  points?(selection: Selection, everyTable: boolean, task: Task): Promise<PointSource>;
  /** For a source of rows. */
  readonly rows?: RowSource;
  /** About how much memory it holds now. A server holds next to none. */
  heldBytes?(): number;
  close(): Promise<void>;
}

/** Another version of a source, which is open. A connector may take over its work, and must leave it usable. */
export interface EarlierSource {
  source: Source;
  notices: Notice[];
  /** The files that have not changed since, or have only grown. */
  kept: ReadonlySet<string>;
}

/** A connector of files reads them through `files.openStorage`. */
export interface Holding {
  files: HeldFiles;
  earlier?: EarlierSource;
}

export type SourceOpener = (ref: SourceRef, secrets: SecretLookup, task: Task, holding: Holding) => Promise<Source>;

export function requireRows({ rows, info }: Source): RowSource {
  if (rows) return rows;
  throw new TidescopeError('usage', rowMessages.noSavedRows({ title: info.title, format: info.format }));
}
