// Counts what the cells of a column are, to type it by most of them.
import { findUsualUnit, splitDecoratedNumber } from './decorated-numbers';
import type { Column } from './plan';
import { DATE_READINGS, MISSING_WORD, NUMBER_READINGS, READ, readingsOf } from './readings';

/** A column of words has a new "unit" in every other cell, and none of them matters. */
const MAX_UNITS = 100;

export class CellTally {
  private total = 0;
  private booleans = 0;
  private dates = 0;
  /** By their unit. */
  private readonly numbers = new Map<string, number>();

  add(text: string): void {
    if (MISSING_WORD.test(text)) return;
    this.total++;
    const readings = readingsOf(text, false);
    if (readings & READ.boolean) this.booleans++;
    else if (readings & DATE_READINGS) this.dates++;
    else this.addNumber(readings & NUMBER_READINGS ? '' : splitDecoratedNumber(text)?.unit);
  }

  private addNumber(unit: string | undefined): void {
    if (unit === undefined || (this.numbers.size >= MAX_UNITS && !this.numbers.has(unit))) return;
    this.numbers.set(unit, (this.numbers.get(unit) ?? 0) + 1);
  }

  get usualUnit(): string {
    return findUsualUnit(this.numbers);
  }

  /** Undefined where no type has half of the cells. */
  findMajority(): Pick<Column, 'family' | 'cellUnit'> | undefined {
    const cellUnit = this.usualUnit;
    const numbers = [...new Set(['', cellUnit])].reduce((sum, unit) => sum + (this.numbers.get(unit) ?? 0), 0);
    const isMajority = (count: number): boolean => count > 0 && count * 2 >= this.total;
    if (isMajority(numbers)) return { family: NUMBER_READINGS, cellUnit };
    if (isMajority(this.dates)) return { family: DATE_READINGS };
    return isMajority(this.booleans) ? { family: READ.boolean } : undefined;
  }
}
