// A format that is not CSV, turned into CSV once in the temporary folder, so that one reader judges the layout and the
// types of them all.
import { appendFile, link } from 'node:fs/promises';
import type { Task } from '../../model/task';
import { localStorage } from '../../storage/local';
import { scratchPath } from '../../storage/scratch';
import type { Storage } from '../../storage/storage';
import { openTextStream, withHead } from './text-file';
import type { TextFile } from './text-file';

/** Which line of the user's file each row of the CSV came from. Rows that step evenly share an entry. */
export class LineMap {
  private readonly runs: { first: number; original: number; step: number }[] = [];
  private next = 1;

  /** Notes the next row, which takes up `lineCount` lines of the CSV. */
  add(original: number, lineCount = 1): void {
    const run = this.runs.at(-1);
    if (run?.first === this.next - 1) run.step = original - run.original;
    else if (!run || run.original + (this.next - run.first) * run.step !== original)
      this.runs.push({ first: this.next, original, step: 0 });
    this.next += lineCount;
    // A cell on a later line of this row belongs to the same line of the user's file.
    if (lineCount > 1) this.runs.push({ first: this.next - lineCount + 1, original, step: 0 });
  }

  originalOf(line: number): number {
    const run = this.runs.findLast(({ first }) => first <= line);
    return run ? run.original + (line - run.first) * run.step : line;
  }
}

export interface Conversion {
  /** What messages call the file. */
  name: string;
  /** How many columns have been met so far. */
  columnCount(): number;
  /** The CSV from its start. It is of no use if columns were met after its first piece. */
  pieces(lines: LineMap): AsyncIterable<Uint8Array>;
  /** Once `pieces` has ended: converts what is appended to the file later. */
  continuation?(): Continuation | undefined;
}

/** Hands the rows that a file has gained to `write`, and returns the next continuation. It fails if they add a column. */
export type Continuation = (
  storage: Storage,
  lines: LineMap,
  write: (rows: Uint8Array) => Promise<void>,
  task: Task,
) => Promise<Continuation>;

interface Converted {
  path: string;
  lines: LineMap;
  columnCount?: number;
  continuation?: Continuation;
}

async function convert(conversion: Conversion, path: string): Promise<Converted> {
  const converted: Converted = { path, lines: new LineMap() };
  await localStorage.remove(path);
  const file = await localStorage.create(path, undefined, true);
  try {
    for await (const piece of conversion.pieces(converted.lines)) {
      converted.columnCount ??= conversion.columnCount();
      await file.write(piece);
    }
    await file.close();
    converted.continuation = conversion.continuation?.();
  } catch (error) {
    await file.abandon();
    throw error;
  }
  return converted;
}

/** The longer CSV is the same file under a second name. Readers of the shorter one keep to the size that they know. */
async function appendTo(converted: Converted, storage: Storage, task: Task): Promise<Converted> {
  const path = scratchPath('.csv');
  await link(converted.path, path);
  try {
    const write = (rows: Uint8Array): Promise<void> => appendFile(path, rows);
    return { ...converted, path, continuation: await converted.continuation!(storage, converted.lines, write, task) };
  } catch (error) {
    await localStorage.remove(path);
    throw error;
  }
}

async function openConverted(converted: Converted, name: string, task: Task): Promise<TextFile> {
  const { path, lines } = converted;
  const file = await localStorage.open(path, task.signal);
  let isContinued = false;
  async function reopen(storage: Storage, own: Task): Promise<TextFile | undefined> {
    if (!converted.continuation || isContinued) return undefined;
    isContinued = true;
    return openConverted(await appendTo(converted, storage, own), name, own);
  }
  const close = (): Promise<void> => file.close().finally(() => localStorage.remove(path));
  try {
    const text = await withHead({ ...(await openTextStream(file, 'utf-8', task)), name }, task);
    return { ...text, originalLine: (line) => lines.originalOf(line), reopen, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Hands the files as CSV to `use`, and removes them if that fails. Otherwise closing them does. */
export async function withConvertedFiles<Result>(
  conversions: readonly Conversion[],
  task: Task,
  use: (texts: TextFile[]) => Promise<Result>,
): Promise<Result> {
  const paths = conversions.map(() => scratchPath('.csv'));
  const texts: TextFile[] = [];
  try {
    const attempts: Converted[] = [];
    for (const [at, conversion] of conversions.entries()) attempts.push(await convert(conversion, paths[at]));
    for (const [at, conversion] of conversions.entries()) {
      const hasAllColumns = attempts[at].columnCount === conversion.columnCount();
      const converted = hasAllColumns ? attempts[at] : await convert(conversion, paths[at]);
      texts.push(await openConverted(converted, conversion.name, task));
    }
    return await use(texts);
  } catch (error) {
    for (const text of texts) await text.close();
    for (const path of paths) await localStorage.remove(path);
    throw error;
  }
}
