// What can be learned from the predicate of a scan, and how it is passed on to a table with other columns.
import type { Predicate } from './table';
import { ALL_TIME, hull, intersect, MAX_TIME, MIN_TIME, NO_TIME } from './time';
import type { TimeRange } from './time';

/** A test of one column. */
export type ColumnTest = Extract<Predicate, { column: number }>;

/** Replaces each test of a column. One that has no replacement says nothing about the rows. */
export function mapTests(predicate: Predicate, replace: (test: ColumnTest) => Predicate | undefined): Predicate {
  if ('column' in predicate) return replace(predicate) ?? { kind: 'unknown' };
  if (predicate.kind === 'unknown') return predicate;
  return { kind: predicate.kind, terms: predicate.terms.map((term) => mapTests(term, replace)) };
}

/** Covers the times of all rows that can meet the predicate. It is ALL_TIME if a row without a time can. */
export function timeBounds(predicate: Predicate | undefined, timeColumn: number): TimeRange {
  if (!predicate || predicate.kind === 'unknown') return ALL_TIME;
  if ('terms' in predicate) {
    const bounds = predicate.terms.map((term) => timeBounds(term, timeColumn));
    return predicate.kind === 'and' ? bounds.reduce(intersect, ALL_TIME) : (hull(bounds) ?? NO_TIME);
  }
  if (predicate.kind !== 'compare' || predicate.column !== timeColumn) return ALL_TIME;
  const time = BigInt(predicate.value);
  const { operator } = predicate;
  return { from: operator.includes('<') ? MIN_TIME : time, to: operator.includes('>') ? MAX_TIME : time };
}

/** The predicate that holds for the times of a range. */
export function withinRange({ from, to }: TimeRange, column: number): Predicate {
  const terms: Predicate[] = [];
  if (from > MIN_TIME) terms.push({ kind: 'compare', column, operator: '>=', value: from });
  if (to < MAX_TIME) terms.push({ kind: 'compare', column, operator: '<=', value: to });
  return terms.length ? { kind: 'and', terms } : { kind: 'unknown' };
}
