// CSV files with one header as rows. Types are guessed from the first block and hold until a cell disagrees; then all
// the rest is judged, and the reader of the rows starts over. Most files are thus read once.
import { TidescopeError } from '../../model/errors';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/csv';
import type { FlatFileOptions, SourceRef } from '../../model/selection';
import { StartOver } from '../../model/series-sink';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { guessTimeUnit, maxTime } from '../../model/time';
import type { TimeUnit } from '../../model/time';
import { systemZone } from '../../model/time-zone';
import type { Field } from '../../model/types';
import type { Batch } from '../../model/vector';
import { skippedTimeNotice } from '../../table/storable';
import { ColumnsDiffer } from '../flat-reader';
import type { FileBatch, FlatReader, OpenReader, ReadRequest } from '../flat-reader';
import { HEAD_BYTES, withTextFiles } from '../text/text-file';
import type { TextFile } from '../text/text-file';
import { parseHere, parseInWorkers, recordBlocks } from './blocks';
import type { PlannedBlock } from './blocks';
import { initialColumns } from './columns';
import { findLayout } from './layout';
import type { Layout } from './layout';
import { parseBlock, quoteCell } from './parse-block';
import { batchOf } from './parsed-block';
import type { ParsedBlock, Place } from './parsed-block';
import { Kind, planColumns } from './plan';
import type { BlockPlan, Column, ColumnPlan } from './plan';

const BLOCK_BYTES = 1 << 20;
/** So that a block of thousands of columns still has some hundred rows. */
const BLOCK_BYTES_PER_COLUMN = 1 << 10;
const MAX_BLOCK_BYTES = 16 << 20;
/** Below this, threads take longer to start than they save. */
const WORKERS_FROM_BYTES = 8 << 20;

interface CsvFile extends TextFile {
  layout: Layout;
}

/** Where a block's text and its rows are. */
interface BlockPlace {
  file: number;
  offset: number;
  lengthBytes: number;
  startRow: number;
  endRow: number;
}

/** The number that the user's editor or spreadsheet gives a line. */
const shownLine = (file: TextFile, line: number): number => file.originalLine?.(line) ?? line;

class CsvReader implements FlatReader {
  fields!: Field[];
  sample!: Batch;
  rowEstimate = 0;
  readonly isColumnar = false;
  hasFinalTypes = false;
  private readonly columns: Column[];
  private plans!: ColumnPlan[];
  private blockPlans = new Map<CsvFile, BlockPlan>();
  /** For each column, the place and text of the cell that last changed what it can be. */
  private readonly culprits = new Map<number, { place: Message; text: string }>();
  private spelledUnit: TimeUnit | undefined;
  private guessedUnit: TimeUnit = 'ms';
  /** Every block that has rows, once they have all been read with the final types. */
  private places: BlockPlace[] | undefined;

  constructor(
    private readonly files: CsvFile[],
    private readonly ref: SourceRef,
    /** It lasts as long as the source, and hears what the files have to say. */
    private readonly task: Task,
  ) {
    this.columns = initialColumns(files[0].layout, ref);
    this.replan();
  }

  get canSeek(): boolean {
    return this.files.every((file) => file.canSeek());
  }

  private get zone(): string {
    return this.ref.timeZone ?? systemZone();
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
      this.hasFinalTypes && plan.doubt !== undefined && !plan.isTime && !plan.declared && plan.doubt !== 'decimal-mark';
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
      const clock = { unit: this.spelledUnit ?? this.guessedUnit, zone: this.zone };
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
  private learn({ block, plan }: PlannedBlock, file: CsvFile, firstLine: number): boolean {
    const place = ({ line, column }: Place): Message => {
      const row = { line: shownLine(file, firstLine + line), name: file.name };
      return column === undefined ? say.line(row) : say.cell({ ...row, column: this.columns[column].name });
    };
    if (block.fault)
      throw new TidescopeError('corrupt', say.faultAt({ place: place(block.fault), fault: block.fault.reason }));
    for (const culprit of block.culprits)
      if (this.plans[culprit.column!].kind !== Kind.Text)
        this.culprits.set(culprit.column!, { place: place(culprit), text: quoteCell(culprit.text) });
    if (plan.columns.every(({ readings }, column) => block.readings[column] === readings))
      return plan.columns === this.plans;
    this.columns.forEach((column, index) => (column.readings &= block.readings[index]));
    const before = this.plans;
    this.replan();
    this.plans.forEach(({ kind }, column) => {
      if (kind !== Kind.Text || before[column].kind === Kind.Text) return;
      const culprit = block.culprits.findLast((remark) => remark.column === column);
      if (!culprit) return;
      const message = say.readAsText({ place: place(culprit), text: quoteCell(culprit.text) });
      this.task.notify(createNotice('warning', 'types', message));
    });
    return false;
  }

  private batchAt({ file, startRow }: BlockPlace, { block, plan }: PlannedBlock): FileBatch {
    const hasLocalTimes = block.hasLocalTimes && !block.hasFixedTimes;
    const padding = block.padding?.subarray(0, block.rows);
    return { ...batchOf(block, plan.columns), file, startRow, hasLocalTimes, padding };
  }

  /** Returns a function that tells of the first short row and the first skipped time of a file. */
  private remarker(file: CsvFile, task: Task): (block: ParsedBlock, firstLine: number) => void {
    const { name } = file;
    let [toldOfShortRow, toldOfSkip] = [false, false];
    return ({ firstShortRow, skippedTime }, firstLine) => {
      if (firstShortRow !== undefined && !toldOfShortRow) {
        const message = say.shortRow({ line: shownLine(file, firstLine + firstShortRow), name });
        task.notify(createNotice('warning', 'general', message));
        toldOfShortRow = true;
      }
      if (skippedTime && !toldOfSkip) {
        task.notify(
          skippedTimeNotice(
            say.line({ line: shownLine(file, firstLine + skippedTime.line), name }),
            skippedTime.text,
            this.zone,
          ),
        );
        toldOfSkip = true;
      }
    };
  }

  /** Every block that has rows, or undefined for one whose values are not whole. */
  private async *pass(task: Task): AsyncGenerator<FileBatch | undefined> {
    const pieceBytes = Math.min(MAX_BLOCK_BYTES, Math.max(BLOCK_BYTES, this.columns.length * BLOCK_BYTES_PER_COLUMN));
    const places: BlockPlace[] = [];
    for (const [file, csv] of this.files.entries()) {
      const { layout, name } = csv;
      const blocks = recordBlocks(csv.pieces(pieceBytes, task), layout.dataStart, layout.syntax, name);
      const parse = csv.sizeBytes >= WORKERS_FROM_BYTES ? parseInWorkers : parseHere;
      const remark = this.remarker(csv, this.task);
      let [line, offset] = [layout.dataLine, layout.dataStart];
      for await (const parsed of parse(blocks, () => this.planFor(csv), task)) {
        const { block } = parsed;
        const startRow = places.at(-1)?.endRow ?? 0;
        const place = { file, offset, lengthBytes: block.bytes.length, startRow, endRow: startRow + block.rows };
        const isWhole = this.learn(parsed, csv, line);
        remark(block, line);
        line += block.lines;
        offset += place.lengthBytes;
        if (block.rows) places.push(place);
        if (!isWhole || block.rows) yield isWhole ? this.batchAt(place, parsed) : undefined;
      }
    }
    this.places = places;
  }

  /** Reads again the blocks that hold some rows. */
  private async *readAgain(startRow: number, endRow: number, task: Task): AsyncGenerator<FileBatch> {
    for (const place of this.places!.filter((each) => each.startRow < endRow && each.endRow > startRow)) {
      const csv = this.files[place.file];
      const plan = this.planFor(csv);
      // The last block ends with a line break that the file may lack.
      const bytes = new Uint8Array(place.lengthBytes).fill(plan.syntax.newline);
      bytes.set(await csv.read(place.offset, place.lengthBytes, task));
      const parsed = { block: parseBlock(bytes, plan), plan };
      if (parsed.block.fault || parsed.block.rows !== place.endRow - place.startRow)
        throw new TidescopeError('io', say.changed({ name: csv.name }));
      yield this.batchAt(place, parsed);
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
    const { layout, name } = csv;
    const pieces = csv.pieces(Math.max(HEAD_BYTES, csv.head.length), task);
    const blocks = recordBlocks(pieces, layout.dataStart, layout.syntax, name);
    const bytes = (await blocks.next()).value ?? new Uint8Array(0);
    await blocks.return(undefined);
    for (;;) {
      const plan = this.planFor(csv);
      const block = parseBlock(new Uint8Array(bytes), plan);
      if (!this.learn({ block, plan }, csv, layout.dataLine)) continue;
      this.sample = batchOf(block, plan.columns);
      const time = this.sample.vectors[this.columns.findIndex(({ isTime }) => isTime)];
      const largest =
        time?.kind === 'i64' ? time.values.reduce((most, value) => maxTime(most, value < 0n ? -value : value), 0n) : 0n;
      const guess = guessTimeUnit({ from: 0n, to: largest });
      this.rowEstimate = Math.round(
        (block.rows * this.files.reduce((sum, other) => sum + other.sizeBytes, 0)) /
          (bytes.length + layout.dataStart || 1),
      );
      if (guess === this.guessedUnit || this.spelledUnit) return;
      this.guessedUnit = guess;
      this.replan();
    }
  }

  async settle(task: Task): Promise<void> {
    if (this.hasFinalTypes) return;
    // A new type is checked against the rows that were read with the old one, until a whole pass has changed nothing.
    for (let changed = true; changed;) {
      changed = false;
      let rows = 0;
      for await (const batch of this.pass(task)) {
        changed ||= !batch;
        rows += batch?.length ?? 0;
        task.progress({ unit: 'rows', done: rows, total: this.rowEstimate });
      }
    }
    this.hasFinalTypes = true;
    this.replan();
    const doubtful = this.plans.findIndex(({ doubt }) => doubt);
    if (doubtful >= 0) {
      const explain = this.plans[doubtful].doubt === 'date-order' ? say.dayOrMonthFirst : say.decimalOrThousands;
      throw new TidescopeError('ambiguous', explain(this.culprits.get(doubtful)!));
    }
    await this.takeSample(task);
  }

  async close(): Promise<void> {
    for (const file of this.files) await file.close();
  }

  async *batches({ columns, startRow, endRow }: ReadRequest, task: Task): AsyncGenerator<FileBatch> {
    const seeks = startRow !== undefined && this.hasFinalTypes && this.canSeek;
    const { plans } = this;
    let isWhole = true;
    for await (const batch of seeks ? this.readAgain(startRow, endRow ?? Infinity, task) : this.pass(task)) {
      // Another request may have changed the types meanwhile.
      isWhole = batch !== undefined && hasSameTypes(plans, this.plans);
      if (!isWhole) break;
      yield { ...batch!, vectors: columns.map((column) => batch!.vectors[column]) };
    }
    this.hasFinalTypes = isWhole;
    if (isWhole) return;
    await this.settle(task);
    throw new StartOver();
  }
}

const hasSameTypes = (a: readonly ColumnPlan[], b: readonly ColumnPlan[]): boolean =>
  a === b || a.every(({ type }, column) => type === b[column].type);

export async function openCsv(texts: readonly TextFile[], ref: SourceRef, task: Task): Promise<FlatReader> {
  const files = texts.map((text): CsvFile => {
    const hasUtf8Mark = text.encoding.name === 'utf-8' && text.encoding.markBytes > 0;
    return { ...text, layout: findLayout(text.head, ref.flat ?? {}, hasUtf8Mark, text.name) };
  });
  const other = files.find(({ layout }) => layout.names.join('\n') !== files[0].layout.names.join('\n'));
  if (other) throw new ColumnsDiffer(other.name, files[0].name);
  for (const { name, layout } of files) {
    const tell = (message: Message): void => task.notify(createNotice('info', 'general', message));
    if (layout.unitsRow) tell(say.unitsRow({ line: layout.unitsRow, name }));
    if (layout.headerRow === 0) tell(say.noHeader({ name }));
  }
  return new CsvReader(files, ref, task).start(task);
}

export const openReader: OpenReader = (storage, locations, ref, task) =>
  withTextFiles(storage, locations, ref.flat?.encoding, task, (texts) => openCsv(texts, ref, task));
