// What the engine needs of anything it can open.
import type { ChartData, ChartSeriesRef } from '../model/chart';
import type { Page, SourceInfo, TreeNode } from '../model/protocol';
import type { Selection, SourceRef, SqlQuery } from '../model/selection';
import type { SeriesStore } from '../model/series';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import type { TimeRange } from '../model/time';

/** The password or token for an address such as iotdb://root@host:6667, if the user has one to give. */
export type SecretLookup = (address: string) => Promise<string | undefined>;

export interface TreeRequest {
  parent: string;
  search?: string;
  offset: number;
  limit: number;
}

/** A selection of a source. The engine gives the grid and the chart of any table by spooling its rows to disk. */
export interface SelectedTable extends Table {
  /** Whether an ordered scan is ordered by the field whose role is `time`. */
  readonly timeOrdered?: boolean;
  /** Covers the rows' times. */
  readonly range?: TimeRange;
  /** What a server was last sent for this table. */
  readonly script?: string;
  /** For a table that can chart its series without being read whole. Ids are those of the schema tree. */
  readonly charts?: {
    defaults: ChartSeriesRef[];
    draw(series: string[], range: TimeRange | undefined, widthPx: number, task: Task): Promise<ChartData>;
    /** One series' points within a short range, as a table of time and value. */
    points(series: string, range: TimeRange, task: Task): Promise<Table>;
  };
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
  /** For a CSV, Parquet or Arrow file: its rows as they stand, unsorted, with roles, and without staging them first. */
  rawRows?(task: Task): Promise<Table>;
  close(): Promise<void>;
}

export type SourceOpener = (ref: SourceRef, secrets: SecretLookup, task: Task) => Promise<Source>;
