// The tides that a trial's remnant feels, as its steps need them.

export interface Tides {
  readonly step: number;
  /** xx, yy, zz, xy, xz and yz of T = ∂a/∂x, at t = 0, step, 2 step, … up to the end of the run or beyond. */
  readonly tensors: Float64Array;
}

export class TidalHistory {
  /** ∫ T dt from 0 to each sample, with T linear between samples. */
  private readonly integrals: Float64Array;
  /** Of each sample: √(⅔ Σ T²), which is the stretch 2GM/r³ of a point mass. */
  private readonly strengths: Float64Array;

  constructor(private readonly tides: Tides) {
    const { step, tensors } = tides;
    this.integrals = new Float64Array(tensors.length);
    this.strengths = new Float64Array(tensors.length / 6);
    for (let at = 0; at < tensors.length; at++) {
      if (at >= 6) this.integrals[at] = this.integrals[at - 6] + (step * (tensors[at - 6] + tensors[at])) / 2;
      this.strengths[Math.floor(at / 6)] += ((at % 6 < 3 ? 2 : 4) / 3) * tensors[at] ** 2;
    }
    this.strengths = this.strengths.map(Math.sqrt);
  }

  /** ∫ T dt, so that a long step misses no shock. */
  impulse(from: number, to: number): Float64Array {
    const impulse = new Float64Array(6);
    for (let entry = 0; entry < 6; entry++) impulse[entry] = this.integral(to, entry) - this.integral(from, entry);
    return impulse;
  }

  /** The greatest strength between two times. */
  strongest(from: number, to: number): number {
    const { step } = this.tides;
    return this.strengths.subarray(Math.floor(from / step), Math.ceil(to / step) + 1).reduce((a, b) => Math.max(a, b), 0);
  }

  private integral(time: number, entry: number): number {
    const { step, tensors } = this.tides;
    const sample = Math.min(Math.floor(time / step), this.strengths.length - 2),
      part = time / step - sample,
      at = 6 * sample + entry;
    return this.integrals[at] + step * part * (tensors[at] + (part * (tensors[at + 6] - tensors[at])) / 2);
  }
}
