// The tides that a trial's remnant feels, as its steps need them.

export interface Tides {
  readonly step: number;
  /** xx, yy, zz, xy, xz and yz of T = ∂a/∂x, at t = 0, step, 2 step, … up to the end of the run or beyond. */
  readonly tensors: Float64Array;
}

export class TidalHistory {
  /** ∫ T dt from 0 to each sample, with T linear between samples. */
  private readonly integrals: Float64Array;

  constructor(private readonly tides: Tides) {
    const { step, tensors } = tides;
    this.integrals = new Float64Array(tensors.length);
    for (let at = 6; at < tensors.length; at++)
      this.integrals[at] = this.integrals[at - 6] + (step * (tensors[at - 6] + tensors[at])) / 2;
  }

  /** ∫ T dt, so that a long step misses no shock. */
  impulse(from: number, to: number): Float64Array {
    const impulse = new Float64Array(6);
    for (let entry = 0; entry < 6; entry++)
      impulse[entry] = this.integral(to, entry) - this.integral(from, entry);
    return impulse;
  }

  /**
   * The greatest √(⅔ Σ T²) between two times, which is the stretch 2GM/r³ of a point mass. T is averaged over a
   * `window`, because a shorter shock acts by its impulse alone.
   */
  strongest(from: number, to: number, window: number): number {
    const count = 1 + Math.floor((to - from) / Math.max(window / 2, this.tides.step)),
      span = Math.min(window, to - from);
    let most = 0;
    for (let n = 0; n <= count; n++) {
      const start = from + ((to - from - span) * n) / count;
      const [xx, yy, zz, xy, xz, yz] = this.impulse(start, start + span);
      most = Math.max(most, xx * xx + yy * yy + zz * zz + 2 * (xy * xy + xz * xz + yz * yz));
    }
    return Math.sqrt((2 / 3) * most) / span;
  }

  /** The strongest tide that lasts for the dynamical time at the tidal radius that it sets. */
  lasting(until: number): number {
    let strength = this.strongest(0, until, until / 100);
    for (let round = 0; round < 3; round++) strength = this.strongest(0, until, 1 / Math.sqrt(strength));
    return strength;
  }

  private integral(time: number, entry: number): number {
    const { step, tensors } = this.tides;
    const sample = Math.min(Math.floor(time / step), tensors.length / 6 - 2),
      part = time / step - sample,
      at = 6 * sample + entry;
    return this.integrals[at] + step * part * (tensors[at] + (part * (tensors[at + 6] - tensors[at])) / 2);
  }
}
