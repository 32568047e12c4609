// The mean of the points in a window of time that ends at each point.
import { TidescopeError } from '../../model/errors';
import { formulaMessages as say } from '../../model/messages/formulas';
import { differenceOfSlots, halvesOf } from '../../model/vector';

/** The window is held in memory, where this many points take up to 128 MB. */
const MAX_POINTS = 4_000_000;

/**
 * Subtracting a point that leaves the window would leave its rounding behind, and after a huge value that is all of the
 * sum. So the window has an older part, where each slot holds the sum from there to the part's end, and a newer part
 * with one sum. When the older part is used up, the newer one takes its place.
 */
export class MovingMean {
  private times = new BigInt64Array(0);
  private slots = new Float64Array(0);
  private start = 0;
  private newerStart = 0;
  private end = 0;
  private newerSum = 0;

  /** A point that is exactly `windowTicks` old has left the window. */
  constructor(private readonly windowTicks: number) {}

  private makeRoom(count: number): void {
    const { start, end, times, slots } = this;
    if (end + count <= times.length) return;
    this.times = new BigInt64Array(2 * (end - start + count));
    this.slots = new Float64Array(this.times.length);
    this.times.set(times.subarray(start, end));
    this.slots.set(slots.subarray(start, end));
    this.start = 0;
    this.newerStart -= start;
    this.end -= start;
  }

  private dropOldest(): void {
    if (this.start === this.newerStart) {
      for (let at = this.end - 2; at >= this.start; at--) this.slots[at] += this.slots[at + 1];
      this.newerStart = this.end;
      this.newerSum = 0;
    }
    this.start++;
  }

  /** Takes the next points, and gives the mean at each. */
  add(times: BigInt64Array, values: Float64Array): Float64Array {
    this.makeRoom(times.length);
    this.times.set(times, this.end);
    this.slots.set(values, this.end);
    const halves = halvesOf(this.times);
    const means = new Float64Array(values.length);
    for (let row = 0; row < values.length; row++) {
      while (differenceOfSlots(halves, this.start, halves, this.end) >= this.windowTicks) this.dropOldest();
      this.newerSum += values[row];
      const count = ++this.end - this.start;
      if (count > MAX_POINTS) throw new TidescopeError('limit', say.windowTooFull({ limit: MAX_POINTS }));
      means[row] = ((this.start < this.newerStart ? this.slots[this.start] : 0) + this.newerSum) / count;
    }
    return means;
  }
}
