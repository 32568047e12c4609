// Tells whether 01/02/24 has the day, the month or the year first: the right reading is the one under which the rows
// step evenly.
import { civilFromDays } from '../../../model/dates';
import type { DateOrder, DateText } from './date-text';

/** More changes of the date add nothing to the evidence. */
const ENOUGH_DATES = 200;
/** From Thursday to Tuesday, in a file of working days. */
const LONGEST_BREAK_DAYS = 5;
const EVEN_SHARE = 0.8;

const stepsOf = (values: readonly number[]): number[] => values.slice(1).map((value, at) => value - values[at]);

function areMostly(steps: readonly number[], test: (step: number) => boolean): boolean {
  return steps.length > 0 && steps.filter(test).length >= steps.length * EVEN_SHARE;
}

function areMostlyEqual(steps: readonly number[]): boolean {
  const median = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  return steps.length > 1 && median !== 0 && areMostly(steps, (step) => step === median);
}

/** Whether day follows day, forwards or backwards. */
const areConsecutive = (steps: readonly number[]): boolean =>
  [1, -1].some((way) => areMostly(steps, (step) => step * way >= 1 && step * way <= LONGEST_BREAK_DAYS));

/** Whether the days are the first or the last of their months, and those step evenly. */
function areMonthly(days: readonly number[]): boolean {
  const areAll = (shift: number): boolean => days.every((day) => civilFromDays(day + shift).day === 1);
  const months = days.map(civilFromDays).map(({ year, month }) => year * 12 + month);
  return (areAll(0) || areAll(1)) && areMostlyEqual(stepsOf(months));
}

export class DateOrderEvidence {
  /** For each order that all dates fit, the day of each run of rows that share a date. */
  private readonly days: Map<DateOrder, number[]>;
  hasTimesWithinADay = false;
  private last: DateText | undefined;

  constructor(orders: readonly DateOrder[]) {
    this.days = new Map(orders.map((order) => [order, []]));
  }

  get isEnough(): boolean {
    return this.days.size < 2 || [...this.days.values()][0].length >= ENOUGH_DATES;
  }

  /** The orders that all dates fit, less those that read them all like an earlier one. */
  get possibleOrders(): DateOrder[] {
    const readings = [...this.days.values()].map((days) => days.join());
    return [...this.days.keys()].filter((_, at) => readings.indexOf(readings[at]) === at);
  }

  add(date: DateText): void {
    for (const [order, days] of this.days) {
      const day = date.days[order];
      if (day === undefined) this.days.delete(order);
      else if (day !== days.at(-1)) days.push(day);
      else if (date.secondOfDay !== this.last?.secondOfDay) this.hasTimesWithinADay = true;
    }
    this.last = date;
  }

  private isEven(order: DateOrder): boolean {
    const days = this.days.get(order)!;
    const steps = stepsOf(days);
    if (this.hasTimesWithinADay) return areConsecutive(steps);
    const isDaily = steps.length > 1 && areConsecutive(steps);
    // Steps of a year are equal too, but readings of one day in each year are rare unless it begins or ends a month.
    const isWeekly = areMostlyEqual(steps) && steps.every((step) => Math.abs(step) < 28);
    return isDaily || isWeekly || areMonthly(days);
  }

  /** Undefined unless exactly one order is possible or even. */
  decide(): DateOrder | undefined {
    const possible = this.possibleOrders;
    const even = this.days.size === 1 ? possible : possible.filter((order) => this.isEven(order));
    return even.length === 1 ? even[0] : undefined;
  }
}
