// What one pass over some rows finds out: their devices, their order, and how many values each series has.
import type { Task } from '../../model/task';
import { MAX_TIME, MIN_TIME, NO_TIME } from '../../model/time';
import type { TimeRange } from '../../model/time';
import type { Vector, VectorOf } from '../../model/vector';
import { groupByCode } from '../../model/vector-ops';
import { extentOfTimes } from '../frame-store';
import { isStoredExactly, mayLoseDigits } from '../storable';
import type { Grouping, RowGroup, RowGrouper } from './devices';
import { readWithProgress, withoutPadding } from './saved-rows';
import type { PlacedBatch, SavedRows } from './saved-rows';

/** Enough to find repeats that are too rare for a sample of the times to hit. */
const MAX_DOUBTFUL_TIMES = 64;

export interface GroupFacts extends TimeRange {
  last: bigint | undefined;
  /** 1 while its times have only risen, -1 while they have only fallen, and 0 before the second. */
  direction: number;
  /** For each column that is counted: how many values it has, and the times of the first and the last. */
  counts: Float64Array;
  firstTimes: BigInt64Array;
  lastTimes: BigInt64Array;
}

export class Census {
  /** The columns that `add` takes: the time, the labels, and the values that are looked at. */
  readonly columns: number[];
  /** The columns of values that are looked at. */
  readonly counted: number[];
  readonly groups = new Map<RowGroup, GroupFacts>();
  /** Each batch's rows, and its latest time. */
  readonly blocks: { startRow: number; endRow: number; latest: bigint }[] = [];
  /** The columns that would lose digits in the type that a series has for them. */
  readonly inexactColumns = new Set<number>();
  /** Some of the times at which a group's rows stood still or turned round. With none, no group repeats a time. */
  readonly doubtfulTimes = new Set<bigint>();
  timelessRows = 0;
  /** Whether every row has a time, and none is earlier than the one before it. */
  isInOrder = true;
  private latest = MIN_TIME;

  /** Without `countsValues`, only those columns of values are read whose type depends on what they hold. */
  constructor(
    readonly rows: SavedRows,
    readonly grouper: RowGrouper,
    readonly countsValues: boolean,
  ) {
    const { fields, timeColumn, clock } = rows;
    const { labelColumns } = grouper.rule;
    this.counted = fields.flatMap((field, column) =>
      !field.role && (countsValues || mayLoseDigits(field, clock)) ? [column] : [],
    );
    this.columns = [timeColumn, ...labelColumns, ...this.counted];
  }

  get rowCount(): number {
    return this.blocks.at(-1)?.endRow ?? 0;
  }

  get mayRepeat(): boolean {
    return this.doubtfulTimes.size > 0;
  }

  /** A copy to which further rows can be added. `rows` begin with those that this census has seen. */
  continuedBy(rows: SavedRows): Census {
    const copy = new Census(rows, this.grouper, this.countsValues);
    for (const [group, facts] of this.groups) copy.groups.set(group, structuredClone(facts));
    for (const block of this.blocks) copy.blocks.push(block);
    for (const column of this.inexactColumns) copy.inexactColumns.add(column);
    for (const time of this.doubtfulTimes) copy.doubtfulTimes.add(time);
    copy.timelessRows = this.timelessRows;
    copy.isInOrder = this.isInOrder;
    copy.latest = this.latest;
    return copy;
  }

  add(placed: PlacedBatch): void {
    const { startRow, padding } = placed;
    const latest = extentOfTimes(placed.vectors[0] as VectorOf<'i64'>).to;
    this.blocks.push({ startRow, endRow: startRow + placed.length, latest });
    const { length, vectors } = withoutPadding(placed);
    const times = vectors[0] as VectorOf<'i64'>;
    const firstValue = vectors.length - this.counted.length;
    const values = vectors.slice(firstValue);
    if (padding) this.isInOrder = false;
    this.checkOrder(times);
    this.checkDigits(values);
    this.addGroups(this.grouper.group(vectors.slice(1, firstValue), length), times, values);
  }

  private checkOrder({ values, valid }: VectorOf<'i64'>): void {
    if (valid) for (const flag of valid) this.timelessRows += 1 - flag;
    if (this.timelessRows) this.isInOrder = false;
    for (let row = 0; row < values.length && this.isInOrder; row++)
      if (values[row] < (row ? values[row - 1] : this.latest)) this.isInOrder = false;
    this.latest = values.at(-1) ?? this.latest;
  }

  private checkDigits(values: readonly Vector[]): void {
    const { fields, clock } = this.rows;
    this.counted.forEach((column, at) => {
      if (!this.inexactColumns.has(column) && !isStoredExactly(fields[column], values[at], clock))
        this.inexactColumns.add(column);
    });
  }

  private addGroups({ groups, codes }: Grouping, times: VectorOf<'i64'>, values: readonly Vector[]): void {
    const { rows, starts } = groupByCode(codes, groups.length);
    groups.forEach((group, code) => {
      const facts = this.factsOf(group);
      const own = rows.subarray(starts[code], starts[code + 1]);
      const range = this.followTimes(facts, times, own);
      values.forEach(({ valid }, at) => {
        if (valid) return countValues(facts, at, valid, times, own);
        facts.counts[at] += own.length;
        if (range.from < facts.firstTimes[at]) facts.firstTimes[at] = range.from;
        if (range.to > facts.lastTimes[at]) facts.lastTimes[at] = range.to;
      });
    });
  }

  private factsOf(group: RowGroup): GroupFacts {
    const { length } = this.counted;
    if (!this.groups.has(group))
      this.groups.set(group, {
        from: MAX_TIME,
        to: MIN_TIME,
        last: undefined,
        direction: 0,
        counts: new Float64Array(length),
        firstTimes: new BigInt64Array(length).fill(MAX_TIME),
        lastTimes: new BigInt64Array(length).fill(MIN_TIME),
      });
    return this.groups.get(group)!;
  }

  /** Notes how a group's times move, and returns their range in these rows. */
  private followTimes(facts: GroupFacts, { values, valid }: VectorOf<'i64'>, all: Int32Array): TimeRange {
    const rows = valid ? all.filter((row) => valid[row]) : all;
    if (rows.length === 0) return NO_TIME;
    let [lowest, highest] = [rows[0], rows[0]];
    if (facts.last !== undefined)
      this.noteStep(facts, Math.sign(Number(values[rows[0]] - facts.last)), values[rows[0]]);
    for (let at = 1; at < rows.length; at++) {
      const row = rows[at];
      const step = Number(values[row] > values[rows[at - 1]]) - Number(values[row] < values[rows[at - 1]]);
      if (step === 0 || step !== facts.direction) this.noteStep(facts, step, values[row]);
      if (values[row] < values[lowest]) lowest = row;
      if (values[row] > values[highest]) highest = row;
    }
    facts.last = values[rows[rows.length - 1]];
    if (values[lowest] < facts.from) facts.from = values[lowest];
    if (values[highest] > facts.to) facts.to = values[highest];
    return { from: values[lowest], to: values[highest] };
  }

  private noteStep(facts: GroupFacts, step: number, time: bigint): void {
    facts.direction ||= step;
    const isDoubtful = step === 0 || step !== facts.direction;
    if (isDoubtful && this.doubtfulTimes.size < MAX_DOUBTFUL_TIMES) this.doubtfulTimes.add(time);
  }
}

function countValues(facts: GroupFacts, at: number, valid: Uint8Array, times: VectorOf<'i64'>, rows: Int32Array): void {
  const { firstTimes, lastTimes } = facts;
  for (const row of rows) {
    if (!valid[row]) continue;
    facts.counts[at]++;
    if (times.valid && !times.valid[row]) continue;
    if (times.values[row] < firstTimes[at]) firstTimes[at] = times.values[row];
    if (times.values[row] > lastTimes[at]) lastTimes[at] = times.values[row];
  }
}

/** Reads the rows of a census into it. `look` sees each batch first. */
export async function takeCensus<Read extends PlacedBatch>(
  census: Census,
  task: Task,
  look?: (batch: Read) => void,
): Promise<Census> {
  for await (const batch of readWithProgress(census.rows, census.columns, task)) {
    look?.(batch as Read);
    census.add(batch);
  }
  return census;
}
