// A target of series takes its input device by device, and so sees a time once for each device. This counts the rows
// that the same selection has as a table, which is what a user would count.
import type { Selection } from '../model/selection';
import type { DeviceRows } from '../model/series';
import { lowerBound } from '../model/time';
import { sameTimes, uniteTimes } from '../model/time-merge';
import { defaultForm } from '../table/layout';
import type { SeriesInput } from './input';

/** To count the different times of several devices, they must be kept. This many take 32 MB. */
export const MAX_KEPT_TIMES = 4_000_000;
const MIN_FRESH_TIMES = 4096;

class DistinctTimes {
  /** In order, and each once. */
  private known: BigInt64Array = new BigInt64Array(0);
  /** Times that `known` lacks, in any order and perhaps several times. */
  private fresh = new BigInt64Array(MIN_FRESH_TIMES);
  private freshCount = 0;

  get keptCount(): number {
    return this.known.length;
  }

  add(times: BigInt64Array): void {
    // Devices mostly share their times, so all of them, and then each, are first looked for where they would follow.
    let at = times.length ? lowerBound(this.known, times[0]) : 0;
    if (sameTimes(times, this.known.subarray(at, at + times.length))) return;
    for (let row = 0; row < times.length; row++) {
      const { known } = this;
      if (at >= known.length || known[at] !== times[row]) at = lowerBound(known, times[row]);
      if (at < known.length && known[at] === times[row]) at++;
      else {
        this.fresh[this.freshCount++] = times[row];
        if (this.freshCount === this.fresh.length) this.mergeFresh();
      }
    }
  }

  count(): number {
    this.mergeFresh();
    return this.known.length;
  }

  private mergeFresh(): void {
    const sorted = this.fresh.subarray(0, this.freshCount).sort();
    let length = 0;
    for (let at = 0; at < sorted.length; at++)
      if (at === 0 || sorted[at] !== sorted[length - 1]) sorted[length++] = sorted[at];
    this.known = uniteTimes([this.known, sorted.subarray(0, length)]);
    // The room grows with the times, so that the merges take little time in all.
    this.fresh = new BigInt64Array(Math.max(MIN_FRESH_TIMES, this.known.length >> 2));
    this.freshCount = 0;
  }
}

export class RowCounter {
  /** The rows that need no merging with those of other devices. */
  private ownRows = 0;
  /** The times of the tree, and of each table, that is laid out wide. Undefined once the rows cannot be counted. */
  private shared: Map<string | undefined, DistinctTimes> | undefined = new Map();

  constructor(
    private readonly selection: Selection,
    private readonly input: Pick<SeriesInput, 'devices' | 'mayRepeat'>,
  ) {}

  add({ times, schema }: DeviceRows): void {
    const { devices, mayRepeat } = this.input;
    const form = this.selection.form ?? defaultForm(this.selection, schema !== undefined);
    if (devices?.length === 1 || form === 'narrow') {
      this.ownRows += times.length;
      return;
    }
    // A set of times tells neither how often a time repeats, nor which devices shared a row of a file.
    if (mayRepeat || form === 'rows') this.shared = undefined;
    if (!this.shared) return;
    const distinct = this.shared.get(schema?.name) ?? new DistinctTimes();
    this.shared.set(schema?.name, distinct);
    distinct.add(times);
    if (distinct.keptCount > MAX_KEPT_TIMES) this.shared = undefined;
  }

  /** Undefined if the rows could not be counted. */
  total(): number | undefined {
    return this.shared && [...this.shared.values()].reduce((sum, times) => sum + times.count(), this.ownRows);
  }
}
