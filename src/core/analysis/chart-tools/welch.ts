// Welch's method: the power of overlapping segments is averaged, so any number of samples takes one segment's memory.
import { Fourier } from './fourier';

export class Welch {
  segments = 0;
  /** The samples of stretches that were shorter than a segment. */
  unused = 0;
  private readonly fourier: Fourier;
  private readonly hann: Float64Array;
  private readonly power: Float64Array;
  private readonly segment: Float64Array;
  /** The latest samples of the stretch. Sample n is at n modulo the length. */
  private readonly latest: Float64Array;
  private stretchLength = 0;
  /** How many more samples complete the next segment. */
  private missing: number;

  /** `length` is a power of two. */
  constructor(private readonly length: number) {
    this.fourier = new Fourier(length);
    this.hann = new Float64Array(length).map((_, at) => 0.5 - 0.5 * Math.cos((2 * Math.PI * at) / length));
    this.power = new Float64Array(length / 2 + 1);
    this.segment = new Float64Array(length);
    this.latest = new Float64Array(length);
    this.missing = length;
  }

  add(sample: number): void {
    this.latest[this.stretchLength++ & (this.length - 1)] = sample;
    if (--this.missing === 0) this.addSegment();
  }

  /** Samples that no segment has covered get a last one, which ends with the stretch. */
  endStretch(): void {
    if (this.stretchLength < this.length) this.unused += this.stretchLength;
    else if (this.missing < this.length / 2) this.addSegment();
    this.stretchLength = 0;
    this.missing = this.length;
  }

  private addSegment(): void {
    const { length, latest, segment, hann, power, fourier } = this;
    const oldest = this.stretchLength % length;
    let sum = 0;
    for (let at = 0; at < length; at++) sum += latest[at];
    const mean = sum / length;
    for (let at = 0; at < length; at++) segment[at] = (latest[(oldest + at) & (length - 1)] - mean) * hann[at];
    fourier.transform(segment);
    for (let bin = 0; bin < power.length; bin++) power[bin] += fourier.real[bin] ** 2 + fourier.imaginary[bin] ** 2;
    this.segments++;
    this.missing = length / 2;
  }

  /** Every frequency but the first and the last also stands for its negative, and so is doubled. */
  amplitudes(): Float64Array {
    const windowSum = this.length / 2;
    const sides = (bin: number): number => (bin === 0 || bin === this.length / 2 ? 1 : 2);
    return this.power.map((power, bin) => (sides(bin) * Math.sqrt(power / this.segments)) / windowSum);
  }
}
