// What passes between the app, the module in resources/spark, and the `tidescope --spark-step` that the module runs.
// The app sends a `SparkTask` as the option `app`; the module gives one to each step as a line of JSON.
import type { TableNote } from '../formats/arrow/metadata-keys';
import type { ExportSummary, TargetRef } from '../model/export';
import { general } from '../model/messages/general';
import type { ConnectionOptions, Selection, SourceRef } from '../model/selection';
import type { Partition } from '../model/table';
import { createNotice } from '../model/task';
import type { Notice } from '../model/task';
import type { Clock } from '../model/time';
import type { Field } from '../model/types';

/**
 * The version of this contract. Raise it when the app, the module or the command can no longer work with older releases
 * of the others.
 */
export const SPARK_CONTRACT = 1;

/** All that a query can use of a table. Times are integers as text, since JSON's numbers are not exact. */
export interface Needs {
  /** In lower case, or exactly as a column is spelled; they need not all be columns. */
  names?: string[];
  /** Inclusive bounds on the column called time. */
  from?: string;
  to?: string;
  unordered?: boolean;
}

export interface Part {
  from?: string;
  to?: string;
  /** The files to open in place of the source. */
  files?: string[];
  devices?: Partition['devices'];
  /** Takes the place of `devices`, which is still sent beside it for nodes that run release 0.1.0. */
  keys?: Partition['keys'];
}

export interface SparkTask {
  source?: Omit<SourceRef, 'locations'>;
  selection?: Selection;
  target?: Omit<TargetRef, 'location'>;
  /** A statement in IoTDB's own SQL, whose result is the source. */
  sql?: string;
  needs?: Needs;
  /**
   * Set where the result returns to the app: the names, in lower case, that the query computes with. A column of
   * nanoseconds that is not among them passes through Spark as an integer, which keeps its digits.
   */
  computed?: string[];
  /** Where a conversion goes, which decides whether `selection.table` names a new table. */
  convertsTo?: string;
  /**
   * Set when only the plan's note is needed, and not its rows. Any one of several tables with the same name will then
   * do.
   */
  anyTable?: boolean;
  /** A conversion without SQL: each task converts its part itself, and no row passes through Spark. */
  copies?: boolean;
  /** The source's first file, after which a table without a name is called. */
  origin?: string;
  part?: Part;

  mode?: 'create' | 'append' | 'overwrite';
  /** What a write reads, and must not replace. */
  sources?: string[];
  /** How to reach those, where that differs from the target. */
  sourceConnection?: ConnectionOptions;
  tableNote?: TableNote;
  /** The hidden folder of a write (null for a server), and the files in it that are to be published. */
  staging?: string | null;
  parts?: string[];
  /** A UUID under which the driver keeps a write's summaries, and gives them back. */
  receipt?: string;
  takeReceipt?: string;
}

/** The answer of the step `options`: the flags, without their dashes, that the module offers as Spark's options. */
export interface SparkOptions {
  reading: string[];
  writing: string[];
  /** Those that are true or false. */
  switches: string[];
  /** Those that take several values, separated by commas. */
  lists: string[];
}

/** What the app learns of a plan, in the metadata of its first column. */
export interface PlanNote {
  clock: Clock;
  name?: string;
  tables: string[];
  newTable?: string;
  /** The target's options that the cluster's command knows. The first release sends no list, and ignores the rest. */
  writeOptions?: string[];
  /** The columns of nanoseconds that Spark holds as integers, as they really are. */
  integerTimes?: Field[];
  notices: NodeNotice[];
}

export interface SparkPlan {
  note: PlanNote;
  fields: readonly Field[];
  task: SparkTask;
  parts: Part[];
}

export type PartSummary = ExportSummary & { notices: NodeNotice[] };

/** A node that runs release 0.1.0 sends a notice's text without its data. */
export type NodeNotice = Omit<Notice, 'data'> & Partial<Notice>;

export const fromNodeNotice = ({ level, kind, message, data }: NodeNotice): Notice =>
  createNotice(level, kind, data ?? general.verbatim({ text: message }));
