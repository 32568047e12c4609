// How each column is parsed, given what is known of its cells so far.
import type { TimeUnit } from '../../model/time';
import type { DataType } from '../../model/types';
import type { DateOrder } from './times/date-text';
import { ANY_READING, DATE_READINGS, READ } from './readings';
import type { DecimalMark } from './readings';
import type { Syntax } from './syntax';
import type { FoundTime } from './times/time-sample';

export enum Kind {
  Int64,
  Double,
  Text,
  Boolean,
  Int32,
  Float,
  /** A date, with or without a time of day, as a timestamp. */
  Instant,
  Seconds,
  Date,
  Blob,
  /** Not known yet: every cell is looked at, and none is stored. */
  Probe,
}

/** What is known of a column. */
export interface Column {
  name: string;
  isTime: boolean;
  /** Its cells complete the time, which has a column of its own. */
  isPartOfTime?: boolean;
  /** The order to prefer among those that all its dates fit. */
  likelyOrder?: DateOrder;
  /** Where bad cells are null: the readings of which a good cell has one. */
  family?: number;
  /** Set where numbers may stand in brackets, or beside this unit if it is not empty. */
  cellUnit?: string;
  /** From the header or the user. A cell that does not fit is then an error. */
  declared?: DataType;
  readings: number;
}

export interface ColumnPlan extends Column {
  kind: Kind;
  type: DataType;
  /** The readings that a cell must have. */
  needs: number;
  mark: DecimalMark;
  order: DateOrder;
  /** What the cells seen so far leave open. */
  doubt?: 'date-order' | 'decimal-mark' | 'missing';
}

export interface Choices {
  decimalMark?: DecimalMark;
  dateOrder?: DateOrder;
  unit?: TimeUnit;
  separator: string;
}

/** All that a thread needs to parse a block of one file. */
export interface BlockPlan {
  syntax: Syntax;
  columns: ColumnPlan[];
  unit: TimeUnit;
  /** The zone of times that have no offset, and the one that the user has named. */
  zone: string;
  chosenZone?: string;
  dateOrder?: DateOrder;
  time?: FoundTime & Pick<Column, 'likelyOrder'>;
  badCellsAreNull: boolean;
  /** For each column, whether its values are needed. Absent if all are. */
  wanted?: boolean[];
  /** Where a file quotes only some cells, "007" in quotes is text. */
  quotesMeanText: boolean;
  /** Loggers that write several rows of notes put NAN and INF in quotes. */
  quotesNotFinite: boolean;
  /** Takes off the apostrophe that keeps a text from being a formula. */
  unguard: boolean;
  /** A backslash before a comma would show that the dialect was misjudged. */
  mayBeIotdb: boolean;
  /** The header and the lines round it, which come again where files were joined. */
  headLines: string[];
}

type Choice = Pick<ColumnPlan, 'kind' | 'type' | 'needs'> & Partial<ColumnPlan>;

const TEXT: Choice = { kind: Kind.Text, type: 'TEXT', needs: 0 };
const doubtfulChoice = (doubt: ColumnPlan['doubt']): Choice => ({
  kind: Kind.Probe,
  type: 'TEXT',
  needs: READ.empty,
  doubt,
});
const has = (readings: number, bits: number): boolean => (readings & bits) === bits;
const POINT = READ.point | READ.pointWhole;
const COMMA = READ.comma | READ.commaWhole;

/** The mark of the columns that can be read with only one, if they agree. */
function markOfFile(columns: readonly Column[]): DecimalMark | undefined {
  const only = (own: number, other: number): boolean =>
    columns.some(({ readings }) => readings & own && !(readings & other));
  const [point, comma] = [only(POINT, COMMA), only(COMMA, POINT)];
  if (point === comma) return undefined;
  return point ? '.' : ',';
}

function chooseMark(
  { readings }: Column,
  { decimalMark, separator }: Choices,
  fileMark: DecimalMark | undefined,
): DecimalMark | undefined {
  if (decimalMark) return decimalMark;
  if (!(readings & POINT) || !(readings & COMMA)) return readings & COMMA ? ',' : '.';
  if (has(readings, READ.noComma | READ.noPoint) || (readings & READ.noComma && separator === ',')) return '.';
  if (fileMark) return fileMark;
  if (readings & READ.noComma) return '.';
  return separator === ';' ? ',' : undefined;
}

function chooseNumber(column: Column, choices: Choices, fileMark: DecimalMark | undefined): Choice | undefined {
  const { readings } = column;
  const mark = chooseMark(column, choices, fileMark);
  if (!mark) return doubtfulChoice('decimal-mark');
  const [whole, fraction] = mark === '.' ? [READ.pointWhole, READ.point] : [READ.commaWhole, READ.comma];
  // While no cell has had a mark, one that has must be judged afresh: 1,234 may be either.
  const unmarked = !choices.decimalMark && has(readings, READ.noComma | READ.noPoint) ? READ.noComma | READ.noPoint : 0;
  if (readings & whole) return { kind: Kind.Int64, type: 'INT64', needs: whole | unmarked, mark };
  return readings & fraction ? { kind: Kind.Double, type: 'DOUBLE', needs: fraction, mark } : undefined;
}

function chooseDate({ readings, isTime, declared, likelyOrder }: Column, choices: Choices): Choice | undefined {
  const wanted = choices.dateOrder ?? (likelyOrder && readings & READ[likelyOrder] ? likelyOrder : undefined);
  const orders = (['dmy', 'mdy', 'ymd'] as const).filter(
    (order) => readings & READ[order] && (!wanted || order === wanted),
  );
  if (orders.length === 0) return undefined;
  const settledBy = orders.length === 1 ? 0 : readings & READ.dayLeads || readings & READ.eitherOrder;
  if (orders.length > 1 && !settledBy) return doubtfulChoice('date-order');
  const needs = READ[orders[0]] | settledBy;
  if (!isTime && readings & READ.dateOnly && declared !== 'TIMESTAMP')
    return { kind: Kind.Date, type: 'DATE', needs: needs | READ.dateOnly, order: orders[0] };
  return { kind: Kind.Instant, type: 'TIMESTAMP', needs, order: orders[0] };
}

/** Undefined when no reading of a time is left. */
function chooseTime(column: Column, choices: Choices): Choice | undefined {
  const { readings } = column;
  const isRaw = readings & READ.pointWhole && (choices.unit || !(readings & DATE_READINGS));
  if (isRaw) return { kind: Kind.Int64, type: 'TIMESTAMP', needs: READ.pointWhole };
  if (readings & DATE_READINGS) return chooseDate(column, choices);
  if (readings & READ.commaWhole) return { kind: Kind.Int64, type: 'TIMESTAMP', needs: READ.commaWhole, mark: ',' };
  return readings & READ.seconds ? { kind: Kind.Seconds, type: 'TIMESTAMP', needs: READ.seconds } : undefined;
}

const DECLARED_KINDS: Partial<Record<DataType, Kind>> = {
  BOOLEAN: Kind.Boolean,
  INT32: Kind.Int32,
  INT64: Kind.Int64,
  FLOAT: Kind.Float,
  DOUBLE: Kind.Double,
  BLOB: Kind.Blob,
};

function chooseDeclared(column: Column, type: DataType, choices: Choices, fileMark: DecimalMark | undefined): Choice {
  if (type === 'TEXT' || type === 'STRING') return { ...TEXT, type };
  if (column.readings === ANY_READING) return { kind: Kind.Probe, type, needs: READ.empty };
  if (type === 'DATE' || type === 'TIMESTAMP') {
    const choice = type === 'DATE' ? chooseDate(column, choices) : chooseTime(column, choices);
    if (choice?.doubt || choice?.type === type) return { ...choice, type };
    return { kind: type === 'DATE' ? Kind.Date : Kind.Instant, type, needs: DATE_READINGS };
  }
  const mark = chooseMark(column, choices, fileMark);
  const isNumber = type !== 'BOOLEAN' && type !== 'BLOB';
  if (isNumber && !mark) return { ...doubtfulChoice('decimal-mark'), type };
  return { kind: DECLARED_KINDS[type]!, type, needs: 0, mark: mark ?? '.' };
}

function choose(column: Column, choices: Choices, fileMark: DecimalMark | undefined): Choice {
  const { readings, declared, isTime } = column;
  if (column.isPartOfTime) return { kind: Kind.Probe, type: 'TEXT', needs: 0 };
  if (isTime && readings === ANY_READING) return { kind: Kind.Probe, type: 'TIMESTAMP', needs: READ.empty };
  if (isTime)
    return { ...(chooseTime(column, choices) ?? { kind: Kind.Instant, needs: DATE_READINGS }), type: 'TIMESTAMP' };
  if (declared) return chooseDeclared(column, declared, choices, fileMark);
  if (readings === ANY_READING) return doubtfulChoice(undefined);
  if (readings === (ANY_READING & ~READ.empty)) return doubtfulChoice('missing');
  if (readings & READ.boolean) return { kind: Kind.Boolean, type: 'BOOLEAN', needs: READ.boolean };
  if (readings & READ.blob) return { kind: Kind.Blob, type: 'BLOB', needs: READ.blob };
  return chooseNumber(column, choices, fileMark) ?? chooseDate(column, choices) ?? TEXT;
}

/** `unit` is that of times spelled as dates; it is absent when the time column holds integers and none was given. */
export function planColumns(columns: readonly Column[], choices: Choices): { columns: ColumnPlan[]; unit?: TimeUnit } {
  const fileMark = markOfFile(columns);
  const plans = columns.map((column): ColumnPlan => ({
    ...column,
    mark: '.',
    order: 'ymd',
    ...choose(column, choices, fileMark),
  }));
  const spelled = plans.filter(({ kind }) => kind === Kind.Instant || kind === Kind.Seconds);
  const isRaw = plans.some(({ isTime, kind }) => isTime && kind === Kind.Int64);
  const fits = (bit: number): boolean => spelled.every(({ readings }) => readings & bit);
  if (choices.unit || isRaw) return { columns: plans, unit: choices.unit };
  const unit = (['ms', 'us'] as const).find((coarser) => fits(READ[coarser])) ?? 'ns';
  for (const plan of spelled) plan.needs |= unit === 'ns' ? 0 : READ[unit];
  return { columns: plans, unit };
}
