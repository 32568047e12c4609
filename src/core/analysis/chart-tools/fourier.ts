// The fast Fourier transform of Cooley and Tukey, for lengths that are powers of two.

export class Fourier {
  /** The outcome of the last transform. */
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  /** Each index with its bits in reverse order. */
  private readonly reversed: Int32Array;

  constructor(private readonly length: number) {
    this.real = new Float64Array(length);
    this.imaginary = new Float64Array(length);
    const angles = new Float64Array(length / 2).map((_, at) => (-2 * Math.PI * at) / length);
    this.cosines = angles.map(Math.cos);
    this.sines = angles.map(Math.sin);
    this.reversed = new Int32Array(length);
    for (let at = 1; at < length; at++) this.reversed[at] = (this.reversed[at >> 1] >> 1) | ((at & 1) * (length >> 1));
  }

  transform(samples: Float64Array): void {
    const { length, real, imaginary, cosines, sines, reversed } = this;
    for (let at = 0; at < length; at++) real[at] = samples[reversed[at]];
    imaginary.fill(0);
    for (let half = 1; half < length; half *= 2) {
      const stride = length / (2 * half);
      for (let start = 0; start < length; start += 2 * half)
        for (let even = start, angle = 0; even < start + half; even++, angle += stride) {
          const odd = even + half;
          const turnedReal = real[odd] * cosines[angle] - imaginary[odd] * sines[angle];
          const turnedImaginary = real[odd] * sines[angle] + imaginary[odd] * cosines[angle];
          real[odd] = real[even] - turnedReal;
          imaginary[odd] = imaginary[even] - turnedImaginary;
          real[even] += turnedReal;
          imaginary[even] += turnedImaginary;
        }
    }
  }
}
