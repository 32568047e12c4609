// What is known of the types of a CSV file's columns. It narrows as blocks show cells that do not fit.
import { TidescopeError } from '../../model/errors';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/csv';
import type { SourceRef } from '../../model/selection';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import type { TimeUnit } from '../../model/time';
import { systemZone } from '../../model/time-zone';
import type { Field } from '../../model/types';
import type { PlannedBlock } from './blocks';
import { initialColumns } from './columns';
import { shownLine } from './layout/layout';
import type { CsvFile, Layout } from './layout/layout';
import { quoteCell } from './parsed-block';
import type { Place } from './parsed-block';
import { Kind, planColumns } from './plan';
import type { BlockPlan, Column, ColumnPlan } from './plan';
import { ANY_READING } from './readings';
import { isElapsed } from './times/spelling';
import type { TimeReading } from './times/time-reading';

export class ColumnTypes {
  /** One for each cell of a row. */
  plans!: ColumnPlan[];
  /** The columns that the user sees, which leave out the further parts of a time. */
  fields!: Field[];
  /** For each of the `fields`, its place among the `plans`. */
  readonly shownColumns: number[];
  /** The unit of times that are spelled as dates. */
  spelledUnit: TimeUnit | undefined;
  /** The unit of dates in other columns, where the times are integers. */
  guessedUnit: TimeUnit = 'ms';
  /** Set once every row has been read with these types. */
  isFinal = false;
  private readonly columns: Column[];
  private blockPlans = new Map<CsvFile, BlockPlan>();
  /** For each column, the place and text of the cell that last changed what it can be. */
  private readonly culprits = new Map<number, { place: Message; text: string }>();

  constructor(
    private readonly layout: Layout,
    private readonly time: TimeReading | undefined,
    private readonly ref: SourceRef,
    private readonly task: Task,
  ) {
    this.columns = initialColumns(layout, time?.columns ?? [], ref);
    this.shownColumns = [...this.columns.keys()].filter((column) => !this.columns[column].isPartOfTime);
    if (time) this.columns[time.columns[0]].likelyOrder = time.likelyOrder;
    this.replan();
  }

  /** The zone of times that have no offset. Beside durations, they are shown in UTC and so must be read in it. */
  get zone(): string {
    if (this.time && isElapsed(this.time.spelling)) return 'UTC';
    return this.time?.zone ?? this.ref.timeZone ?? systemZone();
  }

  private fieldOf({ name, type, isTime, cellUnit }: ColumnPlan, column: number): Field {
    // The mark of a comment is no part of the name.
    if (isTime) return { name: name.replace(/^#\s*(?=\w)/, ''), type, role: 'time' };
    const valueUnit = cellUnit || this.layout.units[column];
    return valueUnit ? { name, type, valueUnit } : { name, type };
  }

  replan(): void {
    const { timeUnit: unit, flat } = this.ref;
    const { separator } = this.layout;
    const planned = planColumns(this.columns, {
      unit,
      separator,
      decimalMark: flat?.decimalMark,
      dateOrder: flat?.dateOrder,
    });
    // A doubt that the whole file has not settled leaves a column of values as text.
    const staysText = ({ doubt, isTime, declared }: ColumnPlan): boolean =>
      this.isFinal && doubt !== undefined && !isTime && !declared && doubt !== 'decimal-mark';
    this.plans = planned.columns.map((plan) =>
      staysText(plan) ? { ...plan, kind: Kind.Text, needs: 0, doubt: undefined } : plan,
    );
    this.fields = this.shownColumns.map((column) => this.fieldOf(this.plans[column], column));
    this.spelledUnit = planned.unit;
    this.blockPlans = new Map();
  }

  planFor(file: CsvFile): BlockPlan {
    const known = this.blockPlans.get(file);
    if (known) return known;
    const { syntax, quotesMeanText, unguard, mayBeIotdb, headLines, noteLines } = file.layout;
    const { flat, timeZone } = this.ref;
    const plan: BlockPlan = {
      syntax,
      quotesMeanText,
      quotesNotFinite: noteLines.length > 1,
      unguard,
      mayBeIotdb,
      headLines,
      unit: this.spelledUnit ?? this.guessedUnit,
      zone: this.zone,
      chosenZone: timeZone,
      dateOrder: flat?.dateOrder,
      badCellsAreNull: flat?.badCells !== undefined,
      time: this.time,
      columns: this.plans,
    };
    this.blockPlans.set(file, plan);
    return plan;
  }

  /** Returns a function that gives the present plan for reading only some of the `fields`, and always the time. */
  plannerFor(file: CsvFile, fields: readonly number[]): () => BlockPlan {
    const asked = new Set(fields.map((field) => this.shownColumns[field]));
    const wanted = this.columns.map(({ isTime }, column) => isTime || asked.has(column));
    let whole: BlockPlan | undefined;
    let narrowed: BlockPlan;
    return () => {
      if (whole !== this.planFor(file)) {
        whole = this.planFor(file);
        narrowed = { ...whole, wanted };
      }
      return narrowed;
    };
  }

  /** Takes in what a block has shown. Returns whether its values are whole. */
  learn({ block, plan }: PlannedBlock, file: CsvFile, firstLine: number): boolean {
    const place = ({ line, column }: Place): Message => {
      const row = { line: shownLine(file, firstLine + line), name: file.name };
      return column === undefined ? say.line(row) : say.cell({ ...row, column: this.columns[column].name });
    };
    const { fault } = block;
    if (fault) throw new TidescopeError(fault.code, say.faultAt({ place: place(fault), fault: fault.reason }));
    for (const culprit of block.culprits)
      if (this.plans[culprit.column!].kind !== Kind.Text)
        this.culprits.set(culprit.column!, { place: place(culprit), text: quoteCell(culprit.text) });
    if (plan.columns.every(({ readings }, column) => block.readings[column] === readings))
      return plan.columns === this.plans;
    for (const [index, column] of this.columns.entries()) column.readings &= block.readings[index];
    const before = this.plans;
    this.replan();
    this.plans.forEach(({ kind }, column) => {
      if (kind !== Kind.Text || before[column].kind === Kind.Text || plan.badCellsAreNull) return;
      const culprit = block.culprits.findLast((remark) => remark.column === column);
      if (!culprit) return;
      const message = say.readAsText({ place: place(culprit), text: quoteCell(culprit.text) });
      this.task.notify(createNotice('warning', 'types', message));
    });
    return false;
  }

  /** Takes over all that the reader of a shorter version of the file has found. */
  adopt(other: ColumnTypes): void {
    other.columns.forEach((column, at) => Object.assign(this.columns[at], column));
    this.guessedUnit = other.guessedUnit;
    this.isFinal = other.isFinal;
    this.replan();
  }

  /** Judges a column of text anew, by those of its cells that are of one family. */
  restrict(column: number, majority: Pick<Column, 'family' | 'cellUnit'>): void {
    Object.assign(this.columns[column], majority, { readings: ANY_READING });
    this.isFinal = false;
    this.replan();
  }

  /** Call it once a whole pass has changed nothing. It fails if the cells have left a doubt. */
  finish(): void {
    this.isFinal = true;
    this.replan();
    const doubtful = this.plans.findIndex(({ doubt }) => doubt);
    if (doubtful < 0) return;
    const explain = this.plans[doubtful].doubt === 'date-order' ? say.dayOrMonthFirst : say.decimalOrThousands;
    throw new TidescopeError('ambiguous', explain(this.culprits.get(doubtful)!));
  }
}
