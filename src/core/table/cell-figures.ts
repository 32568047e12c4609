// The count, sum, mean and extremes of cells. Integers and decimals are added exactly.
import type { CellFigures, Figure } from '../model/grid';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import { isNumeric } from '../model/types';
import type { Field } from '../model/types';
import { decimalText, valueText } from '../model/value-text';
import { countPresent } from '../model/vector';
import type { Batch, BytesVector, FixedVector, Vector } from '../model/vector';
import { pace } from '../storage/pace';
import type { RowAccess } from './row-access';

const CELLS_PER_WINDOW = 1 << 18;
const MIN_WINDOW_ROWS = 128;
/** The mean of exact numbers gets this many more decimals than they have. */
const MEAN_DECIMALS = 6;
/** The digits of each kind of float that can be trusted. */
const FLOAT_DIGITS = 7;
const DOUBLE_DIGITS = 15;

/** `value` is a float, or else an integer with `scale` digits after the point. */
interface Extreme {
  value: number | bigint;
  scale: number;
  text: string;
}

const shiftPoint = (value: bigint, digits: number): bigint => value * 10n ** BigInt(digits);

function isBelow(a: Extreme, b: Extreme): boolean {
  if (a.scale === b.scale) return a.value < b.value;
  if (typeof a.value === 'number' || typeof b.value === 'number') return Number(a.text) < Number(b.text);
  return shiftPoint(a.value, b.scale) < shiftPoint(b.value, a.scale);
}

/** The digits before the point are kept even beyond `digits`, because zeros in their place would look exact. */
function roundFloat(value: number, digits: number): Figure {
  const wholeDigits = Math.ceil(Math.log10(Math.abs(value) + 1));
  const rounded = Number(value.toPrecision(Math.min(DOUBLE_DIGITS, Math.max(digits, wholeDigits))));
  return { text: String(rounded), isRounded: rounded !== value || Math.abs(value) > Number.MAX_SAFE_INTEGER };
}

class Tally {
  private readonly counts = { numbers: 0, nulls: 0, notFinite: 0, others: 0 };
  /** The sum of the integers and decimals, with `scale` digits after the point. */
  private exactSum = 0n;
  private scale = 0;
  private floatSum = 0;
  /** What rounding has taken from `floatSum`, by Neumaier's method. */
  private floatError = 0;
  /** Absent until a float has been added. */
  private floatDigits: number | undefined;
  private min: Extreme | undefined;
  private max: Extreme | undefined;

  constructor(private readonly fields: readonly Field[]) {}

  add({ vectors }: Batch): void {
    for (const [at, vector] of vectors.entries()) {
      const field = this.fields[at];
      const present = countPresent(vector);
      this.counts.nulls += vector.length - present;
      if (!isNumeric(field.type)) this.addOthers(field, vector, present);
      else if (vector.kind === 'bytes') this.addDecimals(vector);
      else if (vector.kind === 'f32' || vector.kind === 'f64') this.addFloats(field, vector);
      else this.addIntegers(field, vector, present);
    }
  }

  private addOthers(field: Field, vector: Vector, present: number): void {
    this.counts.others += present;
    if (this.fields.length === 1 && (field.type === 'TIMESTAMP' || field.type === 'DATE'))
      this.addExtremes(field, vector as FixedVector);
  }

  private addExact(value: bigint, scale: number): void {
    const common = Math.max(scale, this.scale);
    this.exactSum = shiftPoint(this.exactSum, common - this.scale) + shiftPoint(value, common - scale);
    this.scale = common;
  }

  private addIntegers(field: Field, vector: FixedVector, present: number): void {
    const { values, valid } = vector;
    let sum = 0n;
    for (let row = 0; row < values.length; row++) if (!valid || valid[row]) sum += BigInt(values[row]);
    this.addExact(sum, 0);
    this.counts.numbers += present;
    this.addExtremes(field, vector);
  }

  private addDecimals(vector: BytesVector): void {
    for (let row = 0; row < vector.length; row++) {
      const text = valueText('DECIMAL', vector, row);
      if (text === null) continue;
      const [whole, fraction = ''] = text.split('.');
      const value = BigInt(whole + fraction);
      this.addExact(value, fraction.length);
      this.counts.numbers++;
      this.offerExtreme({ value, scale: fraction.length, text });
    }
  }

  private addFloats(field: Field, vector: Extract<Vector, { kind: 'f32' | 'f64' }>): void {
    const { values, valid } = vector;
    const { counts } = this;
    const numbersBefore = counts.numbers;
    let { floatSum: sum, floatError: error } = this;
    for (let row = 0; row < values.length; row++) {
      if (valid && !valid[row]) continue;
      const value = values[row];
      if (!Number.isFinite(value)) {
        counts.notFinite++;
        continue;
      }
      const next = sum + value;
      error += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
      sum = next;
      counts.numbers++;
    }
    if (counts.numbers === numbersBefore) return;
    this.floatSum = sum;
    this.floatError = error;
    this.floatDigits = vector.kind === 'f32' ? FLOAT_DIGITS : (this.floatDigits ?? DOUBLE_DIGITS);
    this.addExtremes(field, vector);
  }

  private addExtremes({ type }: Field, vector: FixedVector): void {
    const { values, valid } = vector;
    let lowest = -1;
    let highest = -1;
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if ((valid && !valid[row]) || (typeof value === 'number' && !Number.isFinite(value))) continue;
      if (lowest < 0 || value < values[lowest]) lowest = row;
      if (highest < 0 || value > values[highest]) highest = row;
    }
    for (const row of lowest < 0 ? [] : [lowest, highest])
      this.offerExtreme({ value: values[row], scale: 0, text: valueText(type, vector, row)! });
  }

  private offerExtreme(candidate: Extreme): void {
    if (!this.min || isBelow(candidate, this.min)) this.min = candidate;
    if (!this.max || isBelow(this.max, candidate)) this.max = candidate;
  }

  private exactTotals(): Pick<CellFigures, 'sum' | 'mean'> {
    const count = BigInt(this.counts.numbers);
    // A small sum over many rows needs more decimals for its mean to show any digit.
    const decimals = MEAN_DECIMALS + Math.max(0, String(count).length - String(this.exactSum).length);
    const widened = shiftPoint(this.exactSum, decimals);
    const nearest = (2n * widened + (widened < 0n ? -count : count)) / (2n * count);
    const mean = decimalText(nearest, this.scale + decimals).replace(/\.?0+$/, '');
    return {
      sum: { text: decimalText(this.exactSum, this.scale), isRounded: false },
      mean: { text: mean, isRounded: widened % count !== 0n },
    };
  }

  private floatTotals(digits: number): Pick<CellFigures, 'sum' | 'mean'> {
    const exactPart = Number(decimalText(this.exactSum, this.scale));
    const sum = exactPart + this.floatSum + this.floatError;
    if (!Number.isFinite(sum)) return {};
    const totals = { sum: roundFloat(sum, digits), mean: roundFloat(sum / this.counts.numbers, digits) };
    // An integer beyond 53 bits has lost digits by joining the floats.
    if (Math.abs(exactPart) <= Number.MAX_SAFE_INTEGER) return totals;
    return { sum: { ...totals.sum, isRounded: true }, mean: { ...totals.mean, isRounded: true } };
  }

  finish(): CellFigures {
    const figures = { ...this.counts, min: this.min?.text, max: this.max?.text };
    if (figures.numbers === 0) return figures;
    return { ...figures, ...(this.floatDigits ? this.floatTotals(this.floatDigits) : this.exactTotals()) };
  }
}

export interface CellSpan {
  columns: number[];
  start: number;
  /** Excluded. Absent for all rows from `start` on. */
  end?: number;
}

async function* windowsOf(
  rows: RowAccess,
  { columns, start, end = Infinity }: CellSpan,
  task: Task,
): AsyncGenerator<Batch> {
  const step = Math.max(MIN_WINDOW_ROWS, Math.floor(CELLS_PER_WINDOW / columns.length));
  for (let row = start; row < end; row += step) {
    const batch = await rows.rows(row, Math.min(step, end - row), columns, task);
    if (batch.length === 0) return;
    yield batch;
  }
}

export async function figuresOfCells(table: Table, rows: RowAccess, span: CellSpan, task: Task): Promise<CellFigures> {
  const { columns, start, end } = span;
  const tally = new Tally(columns.map((column) => table.fields[column]));
  const quiet = { ...task, progress() {} };
  // Whole columns can be read in any order, which is much faster.
  const isWhole = start === 0 && end === undefined;
  const batches = isWhole ? table.scan({ columns, ordered: false }, quiet) : windowsOf(rows, span, quiet);
  const lastRow = end ?? table.rowEstimate;
  let done = 0;
  for await (const batch of batches) {
    tally.add(batch);
    done += batch.length;
    task.progress({ unit: 'rows', done, total: lastRow && Math.max(done, lastRow - start) });
    await pace(task);
  }
  return tally.finish();
}
