// Reads Parquet or Arrow files as one run of rows, leaving out the row groups that a request does not need.
import { messageOf, TidescopeError } from '../../model/errors';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/columnar';
import { general } from '../../model/messages/general';
import type { Predicate } from '../../model/table';
import { throwIfCancelled } from '../../model/task';
import type { Task } from '../../model/task';
import { VECTOR_KIND } from '../../model/types';
import type { Field } from '../../model/types';
import { batchByteLength } from '../../model/vector';
import type { Vector } from '../../model/vector';
import { concatBatches } from '../../model/vector-ops';
import { nameOf } from '../../storage/locations';
import type { ReadableFile, Storage } from '../../storage/storage';
import { ColumnsDiffer } from '../flat-reader';
import type { FileBatch, FlatReader, ReadRequest } from '../flat-reader';
import { Unsound } from './unsound';

/** Returns rows [start, end) of a row group. Each call begins where the last one ended, or later. */
export type ReadRows = (start: number, end: number) => Promise<Vector>;

/** A row group of Parquet, or a record batch of Arrow. */
export interface RowGroup {
  length: number;
  /** Roughly the size of all its columns, which keeps batches of very long values small. */
  byteLength: number;
  /** False only where statistics show that no row can meet the predicate. */
  mayMatch?(predicate: Predicate): boolean;
  openColumn(column: number, task: Task): ReadRows;
}

export interface ColumnarFile extends Pick<FlatReader, 'fields' | 'unit' | 'tableName' | 'keyColumns' | 'rowEstimate'> {
  rowGroups(task: Task): Iterable<RowGroup> | AsyncIterable<RowGroup>;
}

/** A plain Error from a format means that the file is damaged. Its message, like an `unsupported` error's, is a clause. */
export interface ColumnarFormat<Opened, File extends ColumnarFile> {
  name: 'Parquet' | 'Arrow';
  open(file: ReadableFile, task: Task): Promise<Opened>;
  /** Decides what must be the same for all the files, before any is described. */
  settle?(files: readonly Opened[], task: Task): Promise<void>;
  describe(opened: Opened, task: Task): File;
}

const BATCH_ROWS = 65_536;
const BATCH_CELLS = 1 << 20;
const BATCH_BYTES = 32 << 20;
const MIN_BATCH_ROWS = 256;
const SAMPLE_ROWS = 4096;
/** Small row groups are joined into one batch up to this size. */
const JOINED_BYTES = 16 << 20;
/** How many files are opened at once, which hides the round trips of a remote storage. */
const OPENING_FILES = 16;

const batchRowsFor = (columnCount: number): number =>
  Math.max(MIN_BATCH_ROWS, Math.min(BATCH_ROWS, Math.floor(BATCH_CELLS / columnCount)));

/** Our own clause, or a library's message made to read as one. */
function reasonOf(cause: unknown): Message | string {
  if (cause instanceof Unsound) return cause.reason;
  if (cause instanceof TidescopeError) return say.asClause({ sentence: cause.data });
  return messageOf(cause).replace(/^parquet |\.$/g, '');
}

function fileFault(format: string, location: string, cause: unknown, column?: string): unknown {
  const isUnsupported = cause instanceof TidescopeError && cause.code === 'unsupported';
  if (!isUnsupported && (cause instanceof TidescopeError || (cause as Error).name === 'AbortError')) return cause;
  if (/string longer than|Invalid string length/.test(messageOf(cause))) {
    const limit = new TidescopeError('unsupported', say.tooMuchText(), { cause });
    return fileFault(format, location, limit, column);
  }
  const reason = reasonOf(cause);
  const name = nameOf(location);
  if (isUnsupported) {
    const what = column === undefined ? name : say.columnOf({ column, name });
    return new TidescopeError('unsupported', general.cannotRead({ location: what, reason }), { cause });
  }
  const placed = column === undefined ? reason : say.inColumn({ column, reason });
  return new TidescopeError('corrupt', say.unsound({ name, format, reason: placed }), { cause });
}

/** Bytes at a place that the file itself gave, which may therefore be wrong. */
export async function readWithin(file: ReadableFile, offset: number, length: number, task: Task): Promise<Uint8Array> {
  if (!(offset >= 0 && length >= 0 && offset + length <= file.size)) throw new Unsound(say.pointsBeyondEnd());
  return length === 0 ? new Uint8Array(0) : file.read(offset, length, task.signal);
}

/** Unlike Promise.all, it leaves no work running when it fails. */
async function waitForAll<T>(work: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

/** What files must share to be one run. Other metadata, and whether a column may hold nulls, do not count. */
function columnsKey({ fields, tableName, unit }: ColumnarFile): string {
  const fieldKey = (field: Field): unknown => [field.name, field.type, field.unit, !field.zoneless, field.scale];
  return JSON.stringify([tableName, unit, fields.map(fieldKey)]);
}

/** Joins neighbouring small batches of one file. */
async function* joinSmall(batches: AsyncIterable<FileBatch>, rows: number): AsyncGenerator<FileBatch> {
  let held: FileBatch[] = [];
  let heldRows = 0;
  let heldBytes = 0;
  function release(): FileBatch {
    const kinds = held[0].vectors.map(({ kind }) => kind);
    const joined = { ...held[0], ...concatBatches(kinds, held) };
    held = [];
    heldRows = 0;
    heldBytes = 0;
    return joined;
  }
  for await (const batch of batches) {
    const follows = held[0]?.file === batch.file && held[0].startRow + heldRows === batch.startRow;
    if (held.length > 0 && (!follows || heldRows + batch.length > rows)) yield release();
    held.push(batch);
    heldRows += batch.length;
    heldBytes += batchByteLength(batch);
    if (heldRows * 2 > rows || heldBytes > JOINED_BYTES) yield release();
  }
  if (held.length > 0) yield release();
}

async function* readBatches(
  format: string,
  locations: readonly string[],
  files: readonly ColumnarFile[],
  { columns, predicate, startRow = 0, endRow = Infinity }: ReadRequest,
  task: Task,
): AsyncGenerator<FileBatch> {
  let groupStart = 0;
  for (const [file, source] of files.entries()) {
    async function* readGroup(group: RowGroup): AsyncGenerator<FileBatch> {
      const from = Math.max(0, startRow - groupStart);
      const to = Math.min(group.length, endRow - groupStart);
      if (from >= to || (predicate && group.mayMatch?.(predicate) === false)) return;
      const rowsThatFit = Math.ceil((BATCH_BYTES * group.length) / Math.max(1, group.byteLength));
      const batchRows = Math.min(batchRowsFor(columns.length), rowsThatFit);
      const readers: ReadRows[] = [];
      for (let start = from; start < to; start += batchRows) {
        throwIfCancelled(task);
        const end = Math.min(to, start + batchRows);
        const reads = columns.map(async (column, at) => {
          try {
            readers[at] ??= group.openColumn(column, task);
            return await readers[at](start, end);
          } catch (cause) {
            throw fileFault(format, locations[file], cause, source.fields[column].name);
          }
        });
        yield { length: end - start, vectors: await waitForAll(reads), file, startRow: groupStart + start };
        // Local reads never wait, so without this a request to cancel would not be heard.
        if (end - start > SAMPLE_ROWS) await new Promise(setImmediate);
      }
    }
    try {
      for await (const group of source.rowGroups(task)) {
        yield* readGroup(group);
        groupStart += group.length;
        if (groupStart >= endRow) return;
      }
    } catch (cause) {
      const isNamed = cause instanceof TidescopeError && cause.cause !== undefined;
      throw isNamed ? cause : fileFault(format, locations[file], cause);
    }
  }
}

export async function joinFiles<Opened, File extends ColumnarFile>(
  format: ColumnarFormat<Opened, File>,
  storage: Storage,
  locations: readonly string[],
  task: Task,
): Promise<{ reader: FlatReader; files: File[] }> {
  const handles: ReadableFile[] = [];
  const opened: Opened[] = [];
  const files: File[] = [];
  async function open(location: string): Promise<Opened> {
    const handle = await storage.open(location, task.signal);
    handles.push(handle);
    return format.open(handle, task).catch((cause) => Promise.reject(fileFault(format.name, location, cause)));
  }
  async function close(): Promise<void> {
    await waitForAll(handles.splice(0).map((handle) => handle.close()));
  }
  const batches = (request: ReadRequest, own: Task): AsyncIterable<FileBatch> =>
    joinSmall(readBatches(format.name, locations, files, request, own), batchRowsFor(request.columns.length));
  try {
    while (opened.length < locations.length) {
      throwIfCancelled(task);
      opened.push(...(await waitForAll(locations.slice(opened.length, opened.length + OPENING_FILES).map(open))));
    }
    await format.settle?.(opened, task);
    for (const [at, file] of opened.entries())
      try {
        files.push(format.describe(file, task));
      } catch (cause) {
        throw fileFault(format.name, locations[at], cause);
      }
    const key = columnsKey(files[0]);
    const other = files.findIndex((file) => columnsKey(file) !== key);
    if (other >= 0) throw new ColumnsDiffer(nameOf(locations[other]), nameOf(locations[0]));
    const { fields, unit, tableName, keyColumns } = files[0];
    const request = { columns: [...fields.keys()], endRow: Math.min(SAMPLE_ROWS, batchRowsFor(fields.length)) };
    const first: FileBatch[] = [];
    let sampleBytes = 0;
    for await (const batch of batches(request, task)) {
      first.push(batch);
      sampleBytes += batchByteLength(batch);
      if (sampleBytes > BATCH_BYTES) break;
    }
    const kinds = fields.map(({ type }) => VECTOR_KIND[type]);
    const sample = concatBatches(kinds, first);
    const isCounted = files.every(({ rowEstimate }) => rowEstimate !== undefined);
    const rowEstimate = isCounted ? files.reduce((sum, file) => sum + file.rowEstimate!, 0) : undefined;
    const head = { fields, unit, tableName, keyColumns, rowEstimate, sample };
    return { reader: { ...head, isColumnar: true, canSeek: true, batches, close }, files };
  } catch (error) {
    await close();
    throw error;
  }
}
