// CSV files with one header as rows. Types are guessed from the first block and hold until a cell disagrees; then all
// the rest is judged, and the reader of the rows starts over. Most files are thus read once.
import { TidescopeError } from '../../model/errors';
import type { FlatFileOptions, SourceRef } from '../../model/selection';
import { StartOver } from '../../model/series-sink';
import type { Task } from '../../model/task';
import { guessTimeUnit, maxTime } from '../../model/time';
import type { TimeUnit } from '../../model/time';
import { systemZone } from '../../model/time-zone';
import type { Field } from '../../model/types';
import type { Batch } from '../../model/vector';
import { nameOf } from '../../storage/locations';
import type { ReadableFile, Storage } from '../../storage/storage';
import { ColumnsDiffer } from '../flat-reader';
import type { FileBatch, FlatReader, OpenReader, ReadRequest } from '../flat-reader';
import { parseHere, parseInWorkers, recordBlocks } from './blocks';
import type { PlannedBlock } from './blocks';
import { initialColumns } from './columns';
import { markedEncoding, utf8Pieces } from './encoding';
import type { TextEncoding } from './encoding';
import { findLayout } from './layout';
import type { Layout } from './layout';
import { parseBlock, shown } from './parse-block';
import { batchOf } from './parsed-block';
import type { Remark } from './parsed-block';
import { Kind, planColumns } from './plan';
import type { BlockPlan, Column, ColumnPlan } from './plan';
import { CR, LF } from './syntax';

const SAMPLE_BYTES = 128 << 10;
const MAX_HEAD_BYTES = 64 << 20;
const BLOCK_BYTES = 1 << 20;
/** So that a block of thousands of columns still has some hundred rows. */
const BLOCK_BYTES_PER_COLUMN = 1 << 10;
const MAX_BLOCK_BYTES = 16 << 20;
/** Below this, threads take longer to start than they save. */
const WORKERS_FROM_BYTES = 8 << 20;

export interface TextFile {
  file: ReadableFile;
  /** What messages call it. */
  name: string;
  encoding: TextEncoding;
  /** Whole lines of UTF-8 from the start. */
  head: Buffer;
}

interface CsvFile extends TextFile {
  layout: Layout;
}

export async function openText(
  file: ReadableFile,
  given: string | undefined,
  task: Task,
  name = nameOf(file.location),
): Promise<TextFile> {
  const encoding = markedEncoding(await file.read(0, Math.min(file.size, 4096), task.signal), file.location, given);
  let head = Buffer.alloc(0);
  const newline = (): number => (head.includes(LF) || !head.includes(CR) ? LF : CR);
  for await (const piece of utf8Pieces(file, encoding, SAMPLE_BYTES, task)) {
    head = Buffer.concat([head, piece]);
    if (head.length < SAMPLE_BYTES || piece.length === 0) continue;
    const lines = head.toString('latin1').split(String.fromCharCode(newline()), 12).length;
    if (lines === 12) return { file, name, encoding, head: head.subarray(0, head.lastIndexOf(newline()) + 1) };
    if (head.length > MAX_HEAD_BYTES)
      throw new TidescopeError('limit', `The first lines of ${name} are longer than ${MAX_HEAD_BYTES >> 20} MB.`);
  }
  return { file, name, encoding, head: Buffer.concat([head, Uint8Array.of(newline())]) };
}

class CsvReader implements FlatReader {
  fields!: Field[];
  sample!: Batch;
  rowEstimate = 0;
  readonly isColumnar = false;
  readonly canSeek = false;
  private readonly columns: Column[];
  private plans!: ColumnPlan[];
  private blockPlans = new Map<CsvFile, BlockPlan>();
  /** For each column, the place and text of the cell that last changed what it can be. */
  private readonly culprits = new Map<number, string>();
  private spelledUnit: TimeUnit | undefined;
  private guessedUnit: TimeUnit = 'ms';
  private isSettled = false;

  constructor(
    private readonly files: CsvFile[],
    private readonly ref: SourceRef,
  ) {
    this.columns = initialColumns(files[0].layout, ref);
    this.replan();
  }

  get unit(): TimeUnit | undefined {
    return this.spelledUnit;
  }

  get options(): FlatFileOptions {
    const { encoding, layout } = this.files[0];
    const { separator, dialect, headerRow } = layout;
    const decimalMark = this.plans.some(({ mark }) => mark === ',') ? ',' : '.';
    const dated = this.plans.find(({ kind, readings }) => (kind === Kind.Instant || kind === Kind.Date) && readings);
    const dateOrder = dated && (/^\s*\d{4}/.test(this.exampleOf(dated) ?? '') ? 'ymd' : dated.order);
    return { encoding: encoding.name ?? 'utf-8', separator, dialect, headerRow, decimalMark, dateOrder };
  }

  get timeExample(): string | undefined {
    const time = this.plans.find(({ isTime }) => isTime);
    return time && this.exampleOf(time);
  }

  private exampleOf({ name, joinsNext }: Column): string | undefined {
    const { names, rows } = this.files[0].layout;
    return rows[0]
      ?.slice(names.indexOf(name))
      .slice(0, joinsNext ? 2 : 1)
      .join(' ');
  }

  private replan(): void {
    const { timeUnit: unit, flat } = this.ref;
    const choices = {
      unit,
      decimalMark: flat?.decimalMark,
      dateOrder: flat?.dateOrder,
      separator: this.files[0].layout.separator,
    };
    const planned = planColumns(this.columns, choices);
    // A doubt that the whole file has not settled leaves a column of values as text.
    const asText = (plan: ColumnPlan): boolean =>
      this.isSettled && plan.doubt !== undefined && !plan.isTime && !plan.declared && plan.doubt !== 'decimal-mark';
    this.plans = planned.columns.map((plan) =>
      asText(plan) ? { ...plan, kind: Kind.Text, needs: 0, doubt: undefined } : plan,
    );
    this.fields = this.plans.map(({ name, type, isTime }) => (isTime ? { name, type, role: 'time' } : { name, type }));
    this.spelledUnit = planned.unit;
    this.blockPlans = new Map();
  }

  private planFor(file: CsvFile): BlockPlan {
    if (!this.blockPlans.has(file)) {
      const { syntax, quotesMeanText, unguard, mayBeIotdb, headLines } = file.layout;
      const clock = { unit: this.spelledUnit ?? this.guessedUnit, zone: this.ref.timeZone ?? systemZone() };
      this.blockPlans.set(file, {
        syntax,
        quotesMeanText,
        unguard,
        mayBeIotdb,
        headLines,
        ...clock,
        dateOrder: this.ref.flat?.dateOrder,
        columns: this.plans,
      });
    }
    return this.blockPlans.get(file)!;
  }

  /** Takes in what a block has shown. Returns whether its values are whole. */
  private learn({ block, plan }: PlannedBlock, file: CsvFile, firstLine: number, task: Task): boolean {
    const place = ({ line, column }: Remark): string =>
      `Line ${firstLine + line} of ${file.name}${column === undefined ? '' : `, column ${this.columns[column].name}`}`;
    if (block.fault) throw new TidescopeError('corrupt', `${place(block.fault)}: ${block.fault.text}.`);
    for (const culprit of block.culprits)
      if (this.plans[culprit.column!].kind !== Kind.Text)
        this.culprits.set(culprit.column!, `${place(culprit)}: ${shown(culprit.text)}`);
    if (plan.columns.every(({ readings }, column) => block.readings[column] === readings))
      return plan.columns === this.plans;
    this.columns.forEach((column, index) => (column.readings &= block.readings[index]));
    const before = this.plans;
    this.replan();
    this.plans.forEach(({ kind }, column) => {
      if (kind !== Kind.Text || before[column].kind === Kind.Text) return;
      const culprit = block.culprits.findLast((remark) => remark.column === column);
      if (!culprit) return;
      const message = `${place(culprit)}: ${shown(culprit.text)} is unlike the other cells, so the column is read as text; see --column-type.`;
      task.notify({ level: 'warning', kind: 'types', message });
    });
    return false;
  }

  /** Every block, with its values if they are whole. */
  private async *pass(task: Task): AsyncGenerator<Batch | undefined> {
    const pieceBytes = Math.min(MAX_BLOCK_BYTES, Math.max(BLOCK_BYTES, this.columns.length * BLOCK_BYTES_PER_COLUMN));
    for (const csv of this.files) {
      const { file, encoding, layout, name } = csv;
      const blocks = recordBlocks(utf8Pieces(file, encoding, pieceBytes, task), layout.dataStart, layout.syntax, name);
      const parse = file.size >= WORKERS_FROM_BYTES ? parseInWorkers : parseHere;
      let line = layout.dataLine;
      let toldOfShortRow = false;
      for await (const parsed of parse(blocks, () => this.planFor(csv), task)) {
        const { firstShortRow, lines } = parsed.block;
        const isWhole = this.learn(parsed, csv, line, task);
        if (firstShortRow !== undefined && !toldOfShortRow) {
          const message = `Line ${line + firstShortRow} of ${name} has fewer cells than the header; missing cells are read as null.`;
          task.notify({ level: 'warning', kind: 'general', message });
          toldOfShortRow = true;
        }
        line += lines;
        yield isWhole ? batchOf(parsed.block, parsed.plan.columns) : undefined;
      }
    }
  }

  /** Guesses the types from the first rows, and reads on only if they leave a doubt. */
  async start(task: Task): Promise<this> {
    await this.takeSample(task);
    if (this.plans.some(({ doubt }) => doubt)) await this.settle(task);
    return this;
  }

  private async takeSample(task: Task): Promise<void> {
    const [csv] = this.files;
    const { layout, file, encoding, name } = csv;
    const blocks = recordBlocks(
      utf8Pieces(file, encoding, Math.max(SAMPLE_BYTES, csv.head.length), task),
      layout.dataStart,
      layout.syntax,
      name,
    );
    const bytes = (await blocks.next()).value ?? new Uint8Array(0);
    await blocks.return(undefined);
    for (;;) {
      const plan = this.planFor(csv);
      const block = parseBlock(new Uint8Array(bytes), plan);
      if (!this.learn({ block, plan }, csv, layout.dataLine, task)) continue;
      this.sample = batchOf(block, plan.columns);
      const time = this.sample.vectors[this.columns.findIndex(({ isTime }) => isTime)];
      const largest =
        time?.kind === 'i64' ? time.values.reduce((most, value) => maxTime(most, value < 0n ? -value : value), 0n) : 0n;
      const guess = guessTimeUnit({ from: 0n, to: largest });
      this.rowEstimate = Math.round(
        (block.rows * this.files.reduce((sum, other) => sum + other.file.size, 0)) /
          (bytes.length + layout.dataStart || 1),
      );
      if (guess === this.guessedUnit || this.spelledUnit) return;
      this.guessedUnit = guess;
      this.replan();
    }
  }

  async settle(task: Task): Promise<void> {
    if (this.isSettled) return;
    // A new type is checked against the rows that were read with the old one, until a whole pass has changed nothing.
    for (let changed = true; changed;) {
      changed = false;
      let rows = 0;
      for await (const batch of this.pass(task)) {
        changed ||= !batch;
        task.progress({ unit: 'rows', done: (rows += batch?.length ?? 0), total: this.rowEstimate });
      }
    }
    this.isSettled = true;
    this.replan();
    const doubtful = this.plans.findIndex(({ doubt }) => doubt);
    if (doubtful >= 0) {
      const advice =
        this.plans[doubtful].doubt === 'date-order'
          ? 'could have the day or the month first; say which with --date-order dmy, mdy or ymd'
          : 'could have a decimal comma or a thousands mark; name the decimal mark with --decimal-mark';
      throw new TidescopeError('ambiguous', `${this.culprits.get(doubtful)} ${advice}.`);
    }
    await this.takeSample(task);
  }

  async close(): Promise<void> {
    for (const { file } of this.files) await file.close();
  }

  async *batches({ columns }: ReadRequest, task: Task): AsyncGenerator<FileBatch> {
    let isWhole = true;
    for await (const batch of this.pass(task)) {
      if (!(isWhole = batch !== undefined)) break;
      if (batch!.length)
        yield { length: batch!.length, vectors: columns.map((column) => batch!.vectors[column]), file: 0, startRow: 0 };
    }
    if (isWhole) return void (this.isSettled = true);
    this.isSettled = false;
    await this.settle(task);
    throw new StartOver();
  }
}

export async function openCsv(texts: readonly TextFile[], ref: SourceRef, task: Task): Promise<FlatReader> {
  const files = texts.map((text): CsvFile => {
    const hasUtf8Mark = text.encoding.name === 'utf-8' && text.encoding.markBytes > 0;
    return { ...text, layout: findLayout(text.head, ref.flat ?? {}, hasUtf8Mark, text.name) };
  });
  const other = files.find(({ layout }) => layout.names.join('\n') !== files[0].layout.names.join('\n'));
  if (other) throw new ColumnsDiffer(other.name, files[0].name);
  for (const { name, layout } of files) {
    const tell = (message: string): void => task.notify({ level: 'info', kind: 'general', message });
    if (layout.unitsRow)
      tell(`Line ${layout.unitsRow} of ${name} has no time and no number; it is taken for units and skipped.`);
    if (layout.headerRow === 0) tell(`${name} has no header, so its columns are numbered.`);
  }
  return new CsvReader(files, ref).start(task);
}

export async function openTexts(
  storage: Storage,
  locations: readonly string[],
  ref: SourceRef,
  task: Task,
): Promise<TextFile[]> {
  const texts: TextFile[] = [];
  for (const location of locations)
    texts.push(await openText(await storage.open(location, task.signal), ref.flat?.encoding, task));
  return texts;
}

export const openReader: OpenReader = async (storage, locations, ref, task) =>
  openCsv(await openTexts(storage, locations, ref, task), ref, task);
