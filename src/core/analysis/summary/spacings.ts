// The exact median of any number of spacings, in bounded memory. Where they are too varied, it takes several passes.

/** Past this many distinct values, neighbouring ones are counted together. */
const MAX_BINS = 16_384;
const COARSER = 16;

export class Spacings {
  total = 0;
  /** How many lie below `lowest`. */
  private below = 0;
  /** Counts by bin. A bin holds `width` whole numbers, and the first one starts at `lowest`. */
  private bins = new Map<number, number>();
  private width = 1;

  /** Only spacings from `lowest` to `highest` are told apart. */
  constructor(
    private readonly lowest = 0,
    private readonly highest = Infinity,
  ) {}

  add(spacing: number, count: number): void {
    this.total += count;
    if (spacing < this.lowest) this.below += count;
    else if (spacing <= this.highest) this.addToBin(Math.floor((spacing - this.lowest) / this.width), count);
    while (this.bins.size > MAX_BINS) {
      const finer = this.bins;
      this.bins = new Map();
      this.width *= COARSER;
      for (const [bin, own] of finer) this.addToBin(Math.floor(bin / COARSER), own);
    }
  }

  private addToBin(bin: number, count: number): void {
    this.bins.set(bin, (this.bins.get(bin) ?? 0) + count);
  }

  /** Where the bins of the two middle spacings start. */
  private findMiddle(): [number, number] {
    const bins = [...this.bins].sort(([a], [b]) => a - b);
    const startAt = (rank: number): number => {
      let passed = this.below;
      const [bin] = bins.find(([, count]) => {
        passed += count;
        return passed > rank;
      })!;
      return this.lowest + this.width * bin;
    };
    return [startAt(Math.floor((this.total - 1) / 2)), startAt(Math.floor(this.total / 2))];
  }

  /** The median, or else an empty count to which all the spacings must be added again. There must be at least one. */
  median(): number | Spacings {
    const [low, high] = this.findMiddle();
    return this.width === 1 ? (low + high) / 2 : new Spacings(low, high + this.width - 1);
  }

  /** How many are above a length. Undefined unless every spacing has been told apart. */
  countAbove(length: number): number | undefined {
    if (this.width > 1 || this.highest < Infinity) return undefined;
    return [...this.bins].reduce((sum, [spacing, count]) => (spacing > length ? sum + count : sum), 0);
  }
}
