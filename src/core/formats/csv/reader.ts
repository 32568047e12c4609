// CSV files with one header as rows. Types are guessed from the first block and hold until a cell disagrees; then all
// the rest is judged, and the reader of the rows starts over. Most files are thus read once.
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/csv';
import type { FlatFileOptions, SourceRef } from '../../model/selection';
import { StartOver } from '../../model/series-sink';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { guessTimeUnit, maxTime } from '../../model/time';
import type { TimeUnit } from '../../model/time';
import type { Field } from '../../model/types';
import { valueText } from '../../model/value-text';
import type { Batch, VectorOf } from '../../model/vector';
import type { Storage } from '../../storage/storage';
import { ColumnsDiffer } from '../flat-reader';
import type { FileBatch, FlatReader, OpenReader, ReadRequest } from '../flat-reader';
import { HEAD_BYTES, lengthOf, piecesFrom, withTextFiles } from '../text/text-file';
import type { TextFile } from '../text/text-file';
import { parseHere, parseInWorkers, recordBlocks } from './blocks';
import type { PlannedBlock } from './blocks';
import { CellTally } from './cell-tally';
import { ColumnTypes } from './column-types';
import type { CsvFile } from './layout/layout';
import { openLayout } from './layout/open-layout';
import { withoutTail } from './layout/tail';
import type { SkippedLines } from './layout/tail';
import { parseBlock } from './parse-block';
import { batchOf, pointsIntoBytes, quoteCell } from './parsed-block';
import type { RemarkKind } from './parsed-block';
import { Kind } from './plan';
import type { ColumnPlan } from './plan';
import { FileRemarks } from './remarks';
import { addMidnights, FIRST_DAY } from './times/midnights';
import type { DayCount } from './times/midnights';
import { isElapsed, isTimeOfDay } from './times/spelling';
import { decideTimeReading, exampleOf, hasTime } from './times/time-reading';
import type { TimeReading } from './times/time-reading';

const BLOCK_BYTES = 1 << 20;
/** So that a block of thousands of columns still has some hundred rows. */
const BLOCK_BYTES_PER_COLUMN = 1 << 10;
const MAX_BLOCK_BYTES = 16 << 20;
/** Below this, threads take longer to start than they save. */
const WORKERS_FROM_BYTES = 8 << 20;

/** Where a block's text and its rows are. */
interface BlockPlace {
  file: number;
  offset: number;
  lengthBytes: number;
  startRow: number;
  endRow: number;
  /** The midnights before its first row. */
  days: DayCount;
}

/** Where the rows of the last file end. */
interface RowsEnd {
  offset: number;
  line: number;
  days: DayCount;
  /** The kinds of remark that have been made about that file. */
  told: ReadonlySet<RemarkKind>;
}

const hasSameTypes = (a: readonly ColumnPlan[], b: readonly ColumnPlan[]): boolean =>
  a === b || a.every(({ type }, column) => type === b[column].type);

class CsvReader implements FlatReader {
  sample!: Batch;
  rowEstimate = 0;
  readonly isColumnar = false;
  readonly zone: string | undefined;
  readonly isElapsed: boolean;
  readonly hasBareNames: boolean;
  private readonly types: ColumnTypes;
  /** Every block that has rows, once they have all been read with the final types. */
  private places: BlockPlace[] | undefined;
  private end: RowsEnd | undefined;

  constructor(
    private readonly files: CsvFile[],
    private readonly time: TimeReading | undefined,
    private readonly ref: SourceRef,
    /** It lasts as long as the source, and hears what the files have to say. */
    private readonly task: Task,
    /** Whether the files' text is read as it stands, and has not been rewritten to suit the reader. */
    private readonly isVerbatim: boolean,
  ) {
    this.types = new ColumnTypes(files[0].layout, time, ref, task);
    this.zone = time?.zone;
    this.hasBareNames = Boolean(time?.isImplied);
    this.isElapsed = time !== undefined && isElapsed(time.spelling);
  }

  get fields(): Field[] {
    return this.types.fields;
  }

  get hasFinalTypes(): boolean {
    return this.types.isFinal;
  }

  get canSeek(): boolean {
    return this.files.every((file) => file.canSeek());
  }

  get unit(): TimeUnit | undefined {
    return this.types.spelledUnit;
  }

  get options(): FlatFileOptions {
    const { encoding, layout } = this.files[0];
    const { separator, dialect, headerRow, isAligned, rows } = layout;
    const { plans } = this.types;
    const decimalMark = plans.some(({ mark }) => mark === ',') ? ',' : '.';
    const dated = plans.findIndex(({ kind, readings }) => (kind === Kind.Instant || kind === Kind.Date) && readings);
    const hasYearFirst = /^\s*\d{4}/.test(rows[0]?.[dated] ?? '');
    const dateOrder = hasYearFirst ? 'ymd' : plans[dated]?.order;
    const found = { encoding: encoding.name ?? 'utf-8', dialect, headerRow, decimalMark, dateOrder } as const;
    return { ...found, separator: isAligned ? ' ' : separator };
  }

  get timeExample(): string | undefined {
    return this.time && exampleOf(this.files[0].layout, this.time);
  }

  private blocksOf(
    csv: CsvFile,
    pieceBytes: number,
    task: Task,
    onSkipped?: (lines: SkippedLines) => void,
    spares?: ArrayBuffer[],
    from?: number,
  ): AsyncGenerator<Uint8Array> {
    const { syntax, names } = csv.layout;
    const { time } = this;
    const dataStart = from === undefined ? csv.layout.dataStart : 0;
    let pieces = from === undefined ? csv.pieces(pieceBytes, task) : piecesFrom(csv, from, task);
    if (time && !csv.hasOnlyRows) {
      const rules = { syntax, width: names.length, timeColumns: time.columns, hasTime: hasTime.bind(null, time) };
      pieces = withoutTail(pieces, dataStart, rules, onSkipped);
    }
    return recordBlocks(pieces, dataStart, syntax, csv.name, spares);
  }

  private timesOf({ block, plan }: PlannedBlock): VectorOf<'i64'> | undefined {
    const times = this.time && batchOf(block, plan, [this.time.columns[0]]).vectors[0];
    return times?.kind === 'i64' ? times : undefined;
  }

  /** Some of the `fields` of a block's rows, and the midnights that have passed after them. */
  private rowsOf(parsed: PlannedBlock, fields: readonly number[], before: DayCount): { batch: Batch; days: DayCount } {
    const { block, plan } = parsed;
    const times = this.time && isTimeOfDay(this.time.spelling) && this.timesOf(parsed);
    const days = times ? addMidnights(times, plan.unit, before) : before;
    const columns = fields.map((field) => this.types.shownColumns[field]);
    return { batch: batchOf(block, plan, columns), days };
  }

  private placeBatch(batch: Batch, { file, startRow }: BlockPlace, { block }: PlannedBlock): FileBatch {
    const hasLocalTimes = block.hasLocalTimes && !block.hasFixedTimes;
    return { ...batch, file, startRow, hasLocalTimes, padding: block.padding?.subarray(0, block.rows) };
  }

  /** The `columns` of every block that has rows, or undefined for one whose values are not whole. */
  private async *pass(columns: readonly number[], task: Task): AsyncGenerator<FileBatch | undefined> {
    const { types } = this;
    const pieceBytes = Math.min(MAX_BLOCK_BYTES, Math.max(BLOCK_BYTES, types.plans.length * BLOCK_BYTES_PER_COLUMN));
    const places: BlockPlace[] = [];
    const allRemarks: FileRemarks[] = [];
    const spares: ArrayBuffer[] = [];
    let isAllWhole = true;
    let end: RowsEnd | undefined;
    for (const [file, csv] of this.files.entries()) {
      const tails: SkippedLines[] = [];
      const blocks = this.blocksOf(csv, pieceBytes, task, (lines) => tails.push(lines), spares);
      const parse = csv.sizeBytes >= WORKERS_FROM_BYTES ? parseInWorkers : parseHere;
      const remarks = new FileRemarks(csv, types.zone, this.task);
      let { dataLine: line, dataStart: offset } = csv.layout;
      let days = FIRST_DAY;
      for await (const parsed of parse(blocks, types.plannerFor(csv, columns), task)) {
        const { block } = parsed;
        const startRow = places.at(-1)?.endRow ?? 0;
        const place = { file, offset, lengthBytes: block.bytes.length, startRow, endRow: startRow + block.rows, days };
        const isWhole = types.learn(parsed, csv, line);
        remarks.add(block, line);
        line += block.lines;
        offset += place.lengthBytes;
        if (!pointsIntoBytes(parsed.plan)) spares.push(block.bytes.buffer as ArrayBuffer);
        isAllWhole &&= isWhole;
        if (block.rows) places.push(place);
        if (!isWhole) yield undefined;
        if (!isWhole || !block.rows) continue;
        const rows = this.rowsOf(parsed, columns, days);
        days = rows.days;
        yield this.placeBatch(rows.batch, place, parsed);
      }
      for (const tail of tails) remarks.tellOfTail(tail, line);
      allRemarks.push(remarks);
      end = { offset, line, days, told: remarks.told };
    }
    if (isAllWhole) for (const remarks of allRemarks) remarks.tellOfBadCells();
    this.places = places;
    this.end = end;
  }

  async grow(storage: Storage, task: Task): Promise<FlatReader | undefined> {
    const { places, end } = this;
    const last = this.files.at(-1)!;
    const sizeBytes = this.files.reduce((sum, file) => sum + file.sizeBytes, 0);
    // The layout of a small file may still change, as it is judged by the file's head.
    if (!places || !end || !this.isVerbatim || !this.types.isFinal || sizeBytes < 2 * HEAD_BYTES) return undefined;
    if (!this.canSeek || end.offset !== lengthOf(last) || this.time?.isOrderUnproven) return undefined;
    const files: CsvFile[] = [];
    const reader = new CsvReader([...this.files], this.time, this.ref, task, true);
    let isContinued = false;
    try {
      for (const file of this.files) {
        const text = await file.reopen?.(storage, task);
        if (!text) return undefined;
        files.push({ ...file, ...text, head: file.head });
        if (file !== last && text.sizeBytes !== file.sizeBytes) return undefined;
      }
      reader.files.splice(0, files.length, ...files);
      reader.types.adopt(this.types);
      reader.sample = this.sample;
      isContinued = await reader.readAppended([...places], end, task);
      return isContinued ? reader : undefined;
    } finally {
      if (!isContinued) for (const file of files) await file.close();
    }
  }

  /** Adds the blocks after `end` to `places`. Returns false if they change a type, or call for a notice. */
  private async readAppended(places: BlockPlace[], end: RowsEnd, task: Task): Promise<boolean> {
    const file = this.files.length - 1;
    const csv = this.files[file];
    let { offset, line, days } = end;
    const tails: SkippedLines[] = [];
    const blocks = this.blocksOf(csv, BLOCK_BYTES, task, (lines) => tails.push(lines), [], offset);
    for await (const parsed of offset < lengthOf(csv) ? parseHere(blocks, this.types.plannerFor(csv, [])) : []) {
      const { block } = parsed;
      const isRemarkable = block.badCells.size > 0 || [...block.remarks.keys()].some((kind) => !end.told.has(kind));
      if (isRemarkable || !this.types.learn(parsed, csv, line)) return false;
      const startRow = places.at(-1)?.endRow ?? 0;
      const lengthBytes = block.bytes.length;
      if (block.rows) places.push({ file, offset, lengthBytes, startRow, endRow: startRow + block.rows, days });
      ({ days } = this.rowsOf(parsed, [], days));
      line += block.lines;
      offset += lengthBytes;
    }
    this.places = places;
    this.end = { ...end, offset, line, days };
    this.rowEstimate = places.at(-1)?.endRow ?? 0;
    return tails.length === 0;
  }

  /** Reads again the blocks that hold some rows. */
  private async *readAgain(
    { columns, startRow = 0, endRow = Infinity }: ReadRequest,
    task: Task,
  ): AsyncGenerator<FileBatch> {
    for (const place of this.places!.filter((each) => each.startRow < endRow && each.endRow > startRow)) {
      const csv = this.files[place.file];
      const plan = this.types.planFor(csv);
      // The last block ends with a line break that the file may lack.
      const bytes = new Uint8Array(place.lengthBytes);
      bytes.set(await csv.read(place.offset, place.lengthBytes, task));
      bytes[place.lengthBytes - 1] = plan.syntax.newline;
      const parsed = { block: parseBlock(bytes, plan), plan };
      if (parsed.block.fault || parsed.block.rows !== place.endRow - place.startRow)
        throw new TidescopeError('changed', say.changed({ name: csv.name }));
      yield this.placeBatch(this.rowsOf(parsed, columns, place.days).batch, place, parsed);
    }
  }

  /** Guesses the types from the first rows, and reads on only if they leave a doubt. */
  async start(task: Task): Promise<this> {
    await this.takeSample(task);
    if (this.ref.flat?.badCells) await this.typeByMajority(task);
    else if (this.types.plans.some(({ doubt }) => doubt)) await this.settle(task);
    const order = this.time?.isOrderUnproven && this.types.plans.find(({ isTime }) => isTime)?.order;
    const values = { name: this.files[0].name, text: quoteCell(this.timeExample ?? '') };
    if (order) this.task.notify(createNotice('info', 'general', say.orderAssumed({ ...values, order })));
    return this;
  }

  private async takeSample(task: Task): Promise<void> {
    const { types } = this;
    const [csv] = this.files;
    const blocks = this.blocksOf(csv, Math.max(HEAD_BYTES, csv.head.length), task);
    const first = await blocks.next();
    const bytes: Uint8Array = first.done ? new Uint8Array(0) : first.value;
    await blocks.return(undefined);
    for (;;) {
      const plan = types.planFor(csv);
      const parsed = { block: parseBlock(new Uint8Array(bytes), plan), plan };
      if (!types.learn(parsed, csv, csv.layout.dataLine)) continue;
      this.sample = this.rowsOf(parsed, [...this.fields.keys()], FIRST_DAY).batch;
      const sizeBytes = this.files.reduce((sum, other) => sum + other.sizeBytes, 0);
      this.rowEstimate = Math.round((this.sample.length * sizeBytes) / (bytes.length + csv.layout.dataStart || 1));
      const times = this.timesOf(parsed)?.values ?? new BigInt64Array();
      const largest = times.reduce((most, value) => maxTime(most, value < 0n ? -value : value), 0n);
      const guess = guessTimeUnit({ from: 0n, to: largest });
      if (guess === types.guessedUnit || types.spelledUnit) return;
      types.guessedUnit = guess;
      types.replan();
    }
  }

  async settle(task: Task): Promise<void> {
    if (this.hasFinalTypes) return;
    // A new type is checked against the rows that were read with the old one, until a whole pass has changed nothing.
    for (let changed = true; changed;) {
      changed = false;
      let rows = 0;
      for await (const batch of this.pass([], task)) {
        changed ||= !batch;
        rows += batch?.length ?? 0;
        task.progress({ unit: 'rows', done: rows, total: this.rowEstimate });
      }
    }
    this.types.finish();
    await this.takeSample(task);
  }

  /** Gives each column that would be text the type of most of its cells, if they have one. */
  private async typeByMajority(task: Task): Promise<void> {
    await this.settle(task);
    const { plans, shownColumns } = this.types;
    const tallies = shownColumns.flatMap((column, field) =>
      plans[column].kind === Kind.Text && !plans[column].declared ? [{ field, column, tally: new CellTally() }] : [],
    );
    if (tallies.length === 0) return;
    const texts = tallies.map(({ field }) => field);
    for await (const batch of this.pass(texts, task))
      for (const [at, { tally }] of tallies.entries())
        for (let row = 0; row < batch!.length; row++)
          tally.add(valueText('TEXT', batch!.vectors[at], row)?.trim() ?? '');
    for (const { column, tally } of tallies) {
      const majority = tally.findMajority();
      if (majority) this.types.restrict(column, majority);
    }
    await this.settle(task);
  }

  async close(): Promise<void> {
    for (const file of this.files) await file.close();
  }

  async *batches(request: ReadRequest, task: Task): AsyncGenerator<FileBatch> {
    const { types } = this;
    const seeks = request.startRow !== undefined && types.isFinal && this.canSeek;
    const { plans } = types;
    let isWhole = true;
    for await (const batch of seeks ? this.readAgain(request, task) : this.pass(request.columns, task)) {
      // Another request may have changed the types meanwhile.
      isWhole = batch !== undefined && hasSameTypes(plans, types.plans);
      if (!isWhole) break;
      yield batch!;
    }
    types.isFinal = isWhole;
    if (isWhole) return;
    await this.settle(task);
    throw new StartOver();
  }
}

export async function openCsv(texts: readonly TextFile[], ref: SourceRef, task: Task): Promise<FlatReader> {
  const files: CsvFile[] = [];
  for (const text of texts) files.push(await openLayout(text, ref, task));
  const headingsOf = ({ layout }: CsvFile): string => JSON.stringify([layout.names, layout.units]);
  const other = files.find((file) => headingsOf(file) !== headingsOf(files[0]));
  if (other) throw new ColumnsDiffer(other.name, files[0].name);
  const isVerbatim = files.every((file, at) => file.pieces === texts[at].pieces);
  return new CsvReader(files, await decideTimeReading(files, ref, task), ref, task, isVerbatim).start(task);
}

export const openReader: OpenReader = (storage, locations, ref, task) =>
  withTextFiles(storage, locations, ref.flat?.encoding, task, (texts) => openCsv(texts, ref, task));
