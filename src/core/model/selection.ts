// Plain descriptions of what to read. They are JSON, so they can be stored and sent to any thread.
import type { CONNECTION_OPTIONS, CSV_DIALECTS } from './catalog';
import type { OptionValues } from './catalog-types';
import type { TimeUnit } from './time';
import type { DataType } from './types';

/** How to read a CSV, Parquet or Arrow file. Whatever is left out is detected. */
export interface FlatFileOptions {
  encoding?: string;
  separator?: string;
  decimalMark?: '.' | ',';
  dialect?: (typeof CSV_DIALECTS)[number];
  /** The line of the header, from 1; 0 when there is none. */
  headerRow?: number;
  /** The name of a workbook's sheet. */
  sheet?: string;
  dateOrder?: 'ymd' | 'dmy' | 'mdy';
  /** How the times are spelled, in the notation of strftime. */
  timePattern?: string;
  /** Integer times count seconds, and are held as milliseconds. */
  inSeconds?: boolean;
  /** Types each column by most of its cells, and reads the others as null. */
  badCells?: 'null';
  types?: Record<string, DataType>;
}

/** How to reach a server. The catalog describes each option. */
export type ConnectionOptions = OptionValues<typeof CONNECTION_OPTIONS>;

export interface SourceRef {
  /** Paths, folders, globs or addresses; several are one table. Never holds a password. */
  locations: string[];
  /** Ignore `.mods` and `.mods2`. */
  showDeleted?: boolean;
  /** Guessed from the times, or asked of the server, when absent. */
  timeUnit?: TimeUnit;
  /** The zone in which the source's local times were written. The system's when absent. */
  timeZone?: string;
  /** The zone in which instants are shown, typed and exported, which never moves them. `timeZone` when absent. */
  shownZone?: string;
  /** For sources that are plain tables: the device of bare columns, and which columns hold time and device. */
  device?: string;
  timeColumn?: string;
  deviceColumns?: string[];
  flat?: FlatFileOptions;
  /**
   * Looks further for a flat file's time than its usual names and spellings, as in columns of years, months and days.
   * Without it, such a file is a plain table with all its own columns.
   */
  seeksTime?: boolean;
  /**
   * A promise that only series that match one of these patterns will be selected. The source may then leave the others
   * out, and so its totals are not to be shown.
   */
  onlySeries?: string[];
  connection?: ConnectionOptions;
  /** Changing it makes the engine open the source anew. */
  revision?: number;
  /** The id of the `SourceVersion` that requests are held to. It is never stored. */
  version?: string;
}

/** Ticks or unticks a node of the schema tree, with all below it. */
export interface Pick {
  id: string;
  on: boolean;
  /** Limits it to the series that this search of the tree finds. `id` is then the root's. */
  search?: string;
}

/** How series are laid out as a table. */
export type Form = 'wide' | 'narrow';

/** A flat file can also be shown as `rows`: with its own columns, and every row in the order it was saved. */
export type SelectionForm = Form | 'rows';

export const AGGREGATES = ['mean', 'min', 'max', 'first', 'last', 'sum', 'count', 'weighted'] as const;
export const FILLS = ['null', 'previous', 'linear'] as const;
export type Aggregate = (typeof AGGREGATES)[number];
export type Fill = (typeof FILLS)[number];

/** A series that is computed from others. See `formulas.ts`. */
export interface Formula {
  name: string;
  /** The id of the device that it belongs to, whose series the expression may name without their paths. */
  device: string;
  /** The device's table, in the table model. */
  table?: string;
  expression: string;
}

export interface Selection {
  /** By default wide, but narrow for the table model and when unfolding. */
  form?: SelectionForm;
  unfold?: string[];
  allColumns?: boolean;
  table?: string;
  /** A series must match one of these (`pathMatcher`), if any are given. */
  patterns?: string[];
  /** See `picks.ts`. Everything is ticked when absent. */
  picks?: Pick[];
  /** Inclusive, as `parseTime` reads them. */
  from?: string;
  to?: string;
  partitions?: number;
  /** Resamples the series to a row for each stretch of this length, such as `15m`. See `resampling.ts`. */
  every?: string;
  /** With `every`. By default the mean of numbers, and the last value of other types. */
  aggregates?: Aggregate[];
  /** With `every`: also gives rows for the empty stretches in between. */
  fill?: Fill;
  /** They are ticked by `picks`, as stored series are. */
  formulas?: Formula[];
}

export interface SqlQuery {
  text: string;
  /** A name for the view's own selection beside `tsfile_table`. A table of the source with that name comes first. */
  ownName?: string;
  /** Other open selections, which the text may name. */
  joins?: { name: string; source: SourceRef; selection: Selection }[];
  /** `sc://host:15002`, to run on Spark. */
  spark?: string;
  /** Turns a result with series columns, or with a device column, into this form. `rows` leaves it as it is. */
  reshape?: SelectionForm;
  /** The user has agreed that this statement may change data on a server. */
  confirmed?: boolean;
  /** Changing it runs the same text again. */
  run?: number;
}

export interface ColumnFilter {
  column: string;
  operator: '=' | '<>' | '<' | '<=' | '>' | '>=' | 'contains' | 'null' | 'not-null' | 'in' | 'not-in';
  /** As typed; read by the column's type, and times by `parseTime`. */
  value?: string;
  /** For `in` and `not-in`. Null is a value like any other: `not-in` keeps it unless it is listed. */
  values?: (string | null)[];
}

/** A table: a selection of a source, then optionally SQL over it, then the filters and order of the grid's headers. */
export interface View {
  source: SourceRef;
  selection: Selection;
  sql?: SqlQuery;
  /** A row for each series of the above, in place of its rows. */
  summary?: 'figures' | 'quality';
  filters?: ColumnFilter[];
  sort?: { column: string; descending: boolean };
  /** Just the first rows of a flat file, as saved, to show while the rest is being read. */
  firstRows?: boolean;
}
