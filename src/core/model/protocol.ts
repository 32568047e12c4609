// The engine's requests. Each carries a whole description of what it is about, and the engine keeps only caches:
// after a crash, a new engine answers the same requests.
import type { ChartContents, ChartData, ChartSeriesRef, ProbedPoint } from './chart';
import type { ChartToolRequests } from './chart-tools';
import type { DiffReport } from './diff';
import type { ErrorRecord } from './errors';
import type { ExportSummary, TargetRef } from './export';
import type { FieldsChange } from './field-changes';
import type { CellFigures, ColumnValues, FilteredSeries, FoundRow, WantedRow } from './grid';
import type { CheckReport, FileLayout, FileSummary, LayoutNode, Overwrites } from './inspection';
import type { SourceKind } from './kinds';
import type {
  ColumnFilter,
  ConnectionOptions,
  FlatFileOptions,
  Form,
  Formula,
  SelectionForm,
  SourceRef,
  View,
} from './selection';
import type { Extreme, NamedSeries, SummaryReport } from './summary';
import type { Notice, Progress } from './task';
import type { Clock, TimeRange } from './time';
import type { DataType, Field } from './types';
import type { Drift, FileState, NamesSources, SourceVersion } from './version';

export type { SourceKind };

export interface SourceInfo {
  kind: SourceKind;
  /** A short name, such as the file's. */
  title: string;
  /** Such as "TsFile v4" or "IoTDB 2.0.1". */
  format: string;
  models: ('tree' | 'aligned' | 'table')[];
  tables: string[];
  /** For each table of a data directory or a whole server, its name as DATABASE.TABLE. */
  fullTableNames?: Record<string, string>;
  clock: Clock;
  unitGuessed: boolean;
  /** A server: nothing is ticked at first, and the totals below are absent. */
  remote: boolean;
  /** A flat file, which can also be shown in the form `rows`. */
  hasRows?: boolean;
  /**
   * Set until a flat file has been read through, and for the first files of a folder: the totals are absent, and the
   * tables and the unit are a guess.
   */
  isPartial?: boolean;
  /** Whether the source has deletions, applied or not. */
  hasDeletions: boolean;
  range?: TimeRange;
  files?: number;
  sizeBytes?: number;
  devices?: number;
  series?: number;
  /** For thousands of stored series: the device that a new tab starts with. */
  firstDevice?: Pick<TreeNode, 'id' | 'table'>;
}

export interface TreeNode {
  /** See `picks.ts`. A series' id is also its id in charts. */
  id: string;
  label: string;
  kind: 'group' | 'database' | 'table' | 'device' | 'series';
  /** The value of `Selection.table` that shows this node's data. */
  table?: string;
  /** For a series. */
  type?: DataType;
  count?: number;
  range?: TimeRange;
  /** For the others, where known: the series below. */
  seriesCount?: number;
  /** How many of those each search in `countsOf` finds. */
  matchCounts?: number[];
  /** The name of the tag whose value is the label. */
  tag?: string;
  /** Set for what the tree should not open by itself, such as the tables in which a server describes itself. */
  staysClosed?: boolean;
  /** For a series on a server: its second name, the unit that one of its tags or attributes gives, and all of those. */
  alias?: string;
  unit?: string;
  tags?: [key: string, value: string][];
  attributes?: [key: string, value: string][];
}

export interface LatestValue {
  /** The id of a series. */
  id: string;
  time: bigint;
  /** As the grid spells it. A long text is cut short. */
  text: string;
}

export interface Page<Item> {
  items: Item[];
  more: boolean;
  /** How many there are on all pages, where known. */
  total?: number;
  /** With the first page of a search: the ids of all the matches that only an alias has found. */
  aliasMatches?: string[];
}

export interface ViewInfo {
  fields: Field[];
  clock: Clock;
  /** The form in effect; absent for a result that cannot be reshaped. */
  form?: SelectionForm;
  table?: string;
  /** The column by which rows are known to be ordered in time, which `locate` needs. */
  timeColumn?: number;
  /** Covers the rows' times, where known. */
  range?: TimeRange;
  /** For a selection, the first few series worth charting. For a result, every column that can be. */
  chartable: ChartSeriesRef[];
  /** What was sent to a server, where that is not the user's own text. */
  script?: string;
}

export interface RowCount {
  rows: number;
  /** False while a server has more; ask again with a larger `atLeast`. */
  exact: boolean;
}

export interface SheetNames {
  names: string[];
  /** The one that is read unless another is chosen. */
  first?: string;
}

export interface FlatFilePreview {
  kind: SourceKind;
  /** What was detected, overridden by what was given: the same source with every choice filled in. */
  source: SourceRef & { flat: FlatFileOptions };
  /** How the time column is spelled, as an example or a pattern. */
  timeFormat?: string;
  /** As in `Clock`. */
  isElapsed?: boolean;
  shape?: Form;
  columns: Pick<Field, 'name' | 'type' | 'role' | 'valueUnit'>[];
  /** The first rows as they would be read, times as dates. */
  rows: (string | null)[][];
  /** The first lines as they stand in a text file. */
  lines: string[];
  sheets?: SheetNames;
  /** Why the file cannot be read with these choices. */
  problem?: ErrorRecord;
}

export interface FolderEntry extends FileState {
  name: string;
  location: string;
  isFolder: boolean;
}

export interface Requests extends ChartToolRequests {
  /** With `whole`, it waits until the answer is not partial. */
  open(request: { source: SourceRef; whole?: boolean }): SourceInfo;
  /** Frees what the engine holds for a source. If a newer version takes its place, the results of statements stay. */
  close(request: { source: SourceRef; isSuperseded?: boolean }): void;
  /** The source as it is now. To `follow` leaves out a last line that is not finished. */
  takeVersion(request: { source: SourceRef; follow?: boolean }): SourceVersion;
  /** Tells the engine of a version. Until then, a request that names it fails with `engine.unknownVersion`. */
  learnVersion(request: { version: SourceVersion }): void;
  /** How the source differs from its `version`. */
  drift(request: { source: SourceRef }): Drift;
  /** Whether a write to a file or folder has touched the source's files. */
  holds(request: { source: SourceRef; location: string }): boolean;
  /** The nodes below `parent`; with `search`, all matching series, labelled with their whole paths. */
  children(request: {
    source: SourceRef;
    parent: string;
    search?: string;
    /** As the window shows them: d2 before d10, a level for each tag, and with their total. Otherwise as stored. */
    natural?: boolean;
    countsOf?: string[];
    offset: number;
    limit: number;
  }): Page<TreeNode>;
  /** The last point of each of these series that has one, where the source is a server that can tell. */
  latest(request: { source: SourceRef; series: string[] }): LatestValue[];
  /** Starts the view's query, if it has one. A statement that needs `confirmed` fails with the code `confirm`. */
  describe(request: { view: View }): ViewInfo;
  /** Up to `count` rows as Arrow IPC (`windowFromIpc`), fewer only at the end. The first rows need no `count`. */
  rows(request: { view: View; start: number; count: number; columns: number[] }): Uint8Array;
  /** Reports the rows found so far as progress. Cancelling it stops a running query. */
  count(request: { view: View; atLeast?: number }): RowCount;
  /** The first and last time of a view's series, whatever its range. Absent where that would take reading every row. */
  extent(request: { view: View }): { range?: TimeRange };
  /** The first row at or after a time; the row count if there is none. */
  locate(request: { view: View; time: bigint }): number;
  /** The row that is most like one of another view. */
  findRow(request: { view: View; wanted: WantedRow }): FoundRow;
  /** The values of a column in the rows that the view's filters leave. */
  columnValues(request: { view: View; column: string }): ColumnValues;
  /** Without `end`, the cells reach to the last row. */
  figures(request: { view: View; columns: number[]; start: number; end?: number }): CellFigures;
  /** What to chart in place of `series`, given the filters on tags and on the device column. */
  filterSeries(request: { view: View; filters: ColumnFilter[]; series: string[]; spreads: boolean }): FilteredSeries;
  /** Without a `range` it covers all the points, but `lines` make it reach no further than `within`. */
  chart(request: ChartContents & { range?: TimeRange; within?: TimeRange; widthPx: number }): ChartData;
  /** For each series that has one, the point within `within` that is nearest to `time`. */
  probe(request: ChartContents & { time: bigint; within: TimeRange }): ProbedPoint[];
  export(request: { view: View; target: TargetRef }): ExportSummary;
  /**
   * Compares two views series by series. An integer bound of `other` is in the unit of `view`. With `ignoresOthers`, a
   * series that only `other` has is no difference.
   */
  diff(request: { view: View; other: View; tolerance?: number; ignoresOthers?: boolean }): DiffReport;
  /** The whole of what a view with `summary` shows as a table, without its filters and order. */
  summary(request: { view: View }): SummaryReport;
  /** The time of an extreme in a view's summary. */
  findValue(request: { view: View; series: NamedSeries; extreme: Extreme }): { time?: bigint };
  /** The type of the formula at a position, or else its fault, as far as they can be told without reading a point. */
  checkFormula(request: { source: SourceRef; formulas: Formula[]; at: number }): { type: DataType };
  /** The formulas with one of them renamed, also in the expressions that use it. */
  renameFormula(request: { formulas: Formula[]; id: string; name: string }): Formula[];
  /** The format of files, by their names or else their content. Absent for a folder, a database or unknown bytes. */
  identify(request: { source: SourceRef }): { kind?: SourceKind };
  /** With `isWhole` the file is read through, so that the types and tags are those that it will open with. */
  preview(request: { source: SourceRef; isWhole?: boolean }): FlatFilePreview;
  listFolder(request: { location: string; connection?: ConnectionOptions }): FolderEntry[];
  /** Fails unless the cluster answers, and has what it needs to run a job of ours. */
  checkCluster(request: { location: string }): void;
  files(request: { source: SourceRef }): FileSummary[];
  layout(request: { source: SourceRef; file: string }): FileLayout;
  /** The devices of a file, or the nodes below `parent`. */
  layoutNodes(request: {
    source: SourceRef;
    file: string;
    parent?: string;
    offset: number;
    limit: number;
    /** The byte offsets of the pages and chunks that were found damaged. */
    damagedAt?: number[];
    onlyDamaged?: boolean;
  }): Page<LayoutNode>;
  /** Decodes everything. The damage comes as notices. */
  check(request: { source: SourceRef }): CheckReport;
  overwrites(request: { source: SourceRef }): Overwrites;
}

export type Method = keyof Requests;
export type RequestOf<M extends Method> = Parameters<Requests[M]>[0];
export type ReplyOf<M extends Method> = ReturnType<Requests[M]>;

export type ToEngine = { id: number; method: Method; request: unknown } | { id: number; cancel: true };

/** The reply to `describe` comes without its fields, which are in `fields`. */
export type FromEngine = { id: number } & (
  { reply: unknown; fields?: FieldsChange } | { error: ErrorRecord } | { notice: Notice } | { progress: Progress }
);

/** Queries and exports run in a second engine process, so that browsing stays live and survives their crash. */
export function isJob(method: Method, { view, lines = [] }: NamesSources): boolean {
  return (
    ['export', 'diff', 'check', 'columnValues'].includes(method) ||
    lines.some((line) => line.view.sql) ||
    Boolean(view && (view.sql || view.summary || view.sort || view.filters?.length))
  );
}
