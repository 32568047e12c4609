// What a connector's folder may offer besides its `source.ts`. The catalog says which of these files it has.
import type { ExportInput } from '../export/input';
import type { RefusedRows } from '../export/refused-rows';
import type { ExportSummary, TargetRef } from '../model/export';
import type { CheckReport, FileLayout, FileSummary, LayoutNode, Overwrites } from '../model/inspection';
import type { Page, RequestOf } from '../model/protocol';
import type { SecretLookup } from '../model/secrets';
import type { Selection, SourceRef } from '../model/selection';
import type { Partition } from '../model/table';
import type { Task } from '../model/task';
import type { TimeRange } from '../model/time';
import type { Draft, DraftOptions } from '../storage/draft';
import type { SelectedTable, Source } from './source';

/** `writeTarget` in the `target.ts` of a server. `refused` is there if the user has named a file for refused rows. */
export type WriteToServer = (
  input: ExportInput,
  target: TargetRef,
  task: Task,
  refused?: RefusedRows,
) => Promise<ExportSummary>;

/** `writeTarget` in the `target.ts` of a format that stores series. It begins a new draft whenever it starts over. */
export type WriteToFiles = (
  input: ExportInput,
  target: TargetRef,
  beginDraft: () => Promise<Draft>,
  task: Task,
) => Promise<ExportSummary>;

/** `writeBackup` in the `backup.ts` of a server. It says which entries its folder has when it begins the draft. */
export type WriteBackup = (
  input: ExportInput,
  target: TargetRef,
  beginDraft: (entries: DraftOptions['entries']) => Promise<Draft>,
  task: Task,
) => Promise<ExportSummary>;

export interface Inspector {
  files(): FileSummary[];
  layout(file: string): Promise<FileLayout>;
  layoutNodes(request: Omit<RequestOf<'layoutNodes'>, 'source'>): Promise<Page<LayoutNode>>;
  check(): Promise<CheckReport>;
  overwrites(): Promise<Overwrites>;
}

/** `inspect` in `inspect.ts`. */
export type Inspect = (source: Source, task: Task) => Promise<Inspector>;

/** A selection that is to be divided among the tasks of a cluster. */
export interface Division {
  ref: SourceRef;
  source: Source;
  /** Its `partitions` is the number of shares that the user asked for. */
  selection: Selection;
  /** The times that the job needs, which may be fewer than the selection's. It may be empty. */
  range: TimeRange;
  secrets: SecretLookup;
  task: Task;
}

export interface Share extends Partition {
  /** The files to open in place of the whole source. */
  files?: string[];
}

/** `divider` in `parts.ts`. */
export interface Divider {
  divideTable(division: Division, table: SelectedTable): Promise<Share[]>;
  /** For a source whose series can be converted as they are stored, with no table in between. */
  divideSeries?(division: Division): Promise<Share[]>;
  /** For a source with its own SQL. */
  divideStatement?(division: Division, sql: string): Promise<Share[]>;
  changesData?(source: Source, sql: string): boolean;
  /** What a task that opens only its own files would otherwise decide again, perhaps differently. */
  pinLayout?(table: SelectedTable): Selection;
}
