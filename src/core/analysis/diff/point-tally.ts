// Counts where the points of one series differ between two sources.
import type { DifferentPoint } from '../../model/diff';
import { compareTimes, lowerBound } from '../../model/time';
import type { Clock } from '../../model/time';
import { sameTimes } from '../../model/time-merge';
import { displayText, valueText } from '../../model/value-text';
import { areAllSame, sameValues } from './same-values';
import type { SameAt, Values } from './same-values';

/** Points in time order, without nulls. A time may repeat. */
export interface Points extends Values {
  times: BigInt64Array;
}

type Kind = 'onlyInA' | 'onlyInB' | 'different';

/** An example's text is cut to this length. */
const MAX_TEXT_LENGTH = 1000;
/** Among the repeats of one time, an equal value is looked for this far ahead. */
const REPEATS_SEARCHED = 1024;

const endOfTime = (times: BigInt64Array, start: number): number =>
  times[start + 1] === times[start] ? lowerBound(times, times[start] + 1n, start) : start + 1;

export class PointTally {
  readonly counts: Record<Kind, number> = { onlyInA: 0, onlyInB: 0, different: 0 };
  /** A point that both sides have counts once. */
  points = 0;
  private readonly found: DifferentPoint[] = [];

  constructor(private readonly options: { tolerance: number; examplesOfEachKind: number; clock: Clock }) {}

  get examples(): DifferentPoint[] {
    return this.found.toSorted((x, y) => compareTimes(x.time, y.time));
  }

  private spell({ type, unit, vector }: Values, row: number): string {
    const text =
      type === 'TIMESTAMP'
        ? displayText({ name: '', type, unit }, vector, row, this.options.clock)
        : valueText(type, vector, row);
    return text!.slice(0, MAX_TEXT_LENGTH);
  }

  /** Counts the rows from `start` up to `end`, which only one side has. */
  private addLone(side: 'a' | 'b', points: Points, start: number, end: number): void {
    const kind = side === 'a' ? 'onlyInA' : 'onlyInB';
    const shown = Math.min(end, start + this.options.examplesOfEachKind - this.counts[kind]);
    for (let row = start; row < shown; row++)
      this.found.push({ time: points.times[row], [side]: this.spell(points, row) });
    this.counts[kind] += end - start;
    this.points += end - start;
  }

  private addPair(a: Points, rowOfA: number, b: Points, rowOfB: number, isSame: boolean): void {
    this.points++;
    if (isSame || this.counts.different++ >= this.options.examplesOfEachKind) return;
    this.found.push({ time: a.times[rowOfA], a: this.spell(a, rowOfA), b: this.spell(b, rowOfB) });
  }

  /** Several values at one time are matched whatever their order: equal ones first, and then the rest in turn. */
  private addRepeats(a: Points, rowsOfA: number[], b: Points, rowsOfB: number[], sameAt: SameAt): void {
    const leftOfB = new Set(rowsOfB);
    const findEqual = (rowOfA: number): number | undefined => {
      let tried = 0;
      for (const rowOfB of leftOfB) {
        if (sameAt(rowOfA, rowOfB)) return rowOfB;
        if (++tried === REPEATS_SEARCHED) break;
      }
      return undefined;
    };
    const leftOfA = rowsOfA.filter((rowOfA) => !leftOfB.delete(findEqual(rowOfA) ?? -1));
    this.points += rowsOfA.length - leftOfA.length;
    const others = [...leftOfB];
    for (const [at, rowOfA] of leftOfA.entries())
      if (at < others.length) this.addPair(a, rowOfA, b, others[at], false);
      else this.addLone('a', a, rowOfA, rowOfA + 1);
    for (const rowOfB of others.slice(leftOfA.length)) this.addLone('b', b, rowOfB, rowOfB + 1);
  }

  private merge(a: Points, b: Points, sameAt: SameAt): void {
    const rowsFrom = (start: number, end: number): number[] =>
      Array.from({ length: end - start }, (_, at) => start + at);
    let [rowOfA, rowOfB] = [0, 0];
    while (rowOfA < a.times.length && rowOfB < b.times.length) {
      if (a.times[rowOfA] < b.times[rowOfB]) this.addLone('a', a, rowOfA, ++rowOfA);
      else if (a.times[rowOfA] > b.times[rowOfB]) this.addLone('b', b, rowOfB, ++rowOfB);
      else {
        const endOfA = endOfTime(a.times, rowOfA);
        const endOfB = endOfTime(b.times, rowOfB);
        if (endOfA === rowOfA + 1 && endOfB === rowOfB + 1) this.addPair(a, rowOfA, b, rowOfB, sameAt(rowOfA, rowOfB));
        else this.addRepeats(a, rowsFrom(rowOfA, endOfA), b, rowsFrom(rowOfB, endOfB), sameAt);
        rowOfA = endOfA;
        rowOfB = endOfB;
      }
    }
    this.addLone('a', a, rowOfA, a.times.length);
    this.addLone('b', b, rowOfB, b.times.length);
  }

  /** Adds all the points that the two sides have in the next stretch of time. */
  add(a: Points | undefined, b: Points | undefined): void {
    if (!a || !b) {
      if (a ?? b) this.addLone(a ? 'a' : 'b', (a ?? b)!, 0, (a ?? b)!.times.length);
      return;
    }
    const sameAt = sameValues(a, b, this.options.tolerance);
    const hasSameTimes = a.times === b.times || sameTimes(a.times, b.times);
    if (hasSameTimes && areAllSame(a, b, sameAt)) this.points += a.times.length;
    else this.merge(a, b, sameAt);
  }
}
