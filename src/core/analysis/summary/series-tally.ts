// The count, extremes and mean of one series, from statistics and from decoded points in any order.
import type { DeviceBatch } from '../../model/series';
import type { Extreme, NamedSeries, SeriesSummary } from '../../model/summary';
import { hull } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { VECTOR_KIND } from '../../model/types';
import { decimalText, valueText } from '../../model/value-text';
import { fixedVector, vectorOf } from '../../model/vector';
import type { FixedVector, Vector } from '../../model/vector';
import { figuresOfValues, isAbove } from '../../table/figures';
import type { Figures } from '../../table/figures';
import { extentOfTimes } from '../../table/frame-store';
import { hasHeight } from '../../table/m4';

type Value = number | bigint;

interface Candidate {
  value: Value;
  within: TimeRange;
}

/** The values of a piece that has no nulls. Those of a DECIMAL are its digits as an integer. */
interface Values {
  at(row: number): Value;
  min: Value;
  max: Value;
  sum: Value;
}

function valuesOfDecimals(vector: Vector): Values {
  const all = Array.from({ length: vector.length }, (_, row) =>
    BigInt(valueText('DECIMAL', vector, row)!.replace('.', '')),
  );
  return {
    at: (row) => all[row],
    min: all.reduce((a, b) => (b < a ? b : a)),
    max: all.reduce((a, b) => (b > a ? b : a)),
    sum: all.reduce((a, b) => a + b),
  };
}

const valuesOfNumbers = (vector: FixedVector): Values => ({
  at: (row) => vector.values[row],
  ...figuresOfValues(vector, 0, vector.length),
});

/** Whether a value is a better extreme than the one that is known, or as good a one and earlier. */
function improves(known: Candidate | undefined, value: Value, time: bigint, side: 'min' | 'max'): boolean {
  if (!known) return true;
  const [low, high] = side === 'min' ? [value, known.value] : [known.value, value];
  return isAbove(high, low) || (!isAbove(low, high) && time < known.within.from);
}

export class SeriesTally {
  private count = 0;
  private range: TimeRange | undefined;
  private readonly extremes: { min?: Candidate; max?: Candidate } = {};
  private sum: Value | undefined;
  /** How many digits a DECIMAL has after its point. */
  private scale = 0;

  constructor(readonly series: NamedSeries) {}

  private addTotals(count: number, range: TimeRange, sum: Value | undefined): void {
    this.count += count;
    this.range = hull([this.range, range]);
    // The sums of one series are all numbers, or all bigints.
    this.sum = this.sum === undefined ? sum : (this.sum as number) + (sum as number);
  }

  addFigures({ from, to, count, values }: Figures): void {
    this.addTotals(count, { from, to }, values?.sum);
    for (const side of ['min', 'max'] as const)
      if (values && improves(this.extremes[side], values[side], from, side))
        this.extremes[side] = { value: values[side], within: { from, to } };
  }

  /** The points have one vector, without nulls. */
  addPoints({ times, vectors: [vector] }: DeviceBatch): void {
    if (times.length === 0) return;
    const { type } = this.series;
    const range = extentOfTimes(fixedVector('i64', times));
    if (!hasHeight(type)) return this.addTotals(times.length, range, undefined);
    if (type === 'DECIMAL') this.scale = valueText(type, vector, 0)!.split('.')[1]?.length ?? 0;
    const values = vector.kind === 'bytes' ? valuesOfDecimals(vector) : valuesOfNumbers(vector);
    this.addTotals(times.length, range, values.sum);
    for (const side of ['min', 'max'] as const) {
      const value = values[side];
      if (!improves(this.extremes[side], value, range.from, side)) continue;
      let time = range.to;
      for (let row = 0; row < times.length; row++)
        if (times[row] < time && Object.is(values.at(row), value)) time = times[row];
      if (improves(this.extremes[side], value, time, side))
        this.extremes[side] = { value, within: { from: time, to: time } };
    }
  }

  private spell(candidate: Candidate | undefined): Extreme | undefined {
    if (!candidate) return undefined;
    const { value, within } = candidate;
    const { type } = this.series;
    if (type === 'DECIMAL') return { text: decimalText(value as bigint, this.scale), within };
    return {
      text: type === 'BOOLEAN' ? String(value) : valueText(type, vectorOf(VECTOR_KIND[type], [value]), 0)!,
      within,
    };
  }

  finish(): SeriesSummary {
    const { series, count, range, sum, extremes } = this;
    const mean = sum === undefined ? undefined : Number(sum) / count / 10 ** this.scale;
    return { ...series, count, range, min: this.spell(extremes.min), max: this.spell(extremes.max), mean };
  }
}
