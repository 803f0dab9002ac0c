// The radial half of a multipole: each Φ_lm between its knots in s = ln r, and beyond them.

import { intervalOf } from "../../../base/numerics/spline.js";
import { growth } from "../poisson/monopole.js";
import type { Profile } from "./term.js";

/**
 * Past an end, Φ_lm is a solution in vacuum, r^vacuum, plus the r^power that a power law in density adds:
 *   dΦ/ds = vacuum × Φ + source × e^(power × x),  for x = s − s_end.
 */
interface Continuation {
  readonly value: number;
  readonly vacuum: number;
  readonly source: number;
  readonly power: number;
}

/** `bound` is the monopole's power, which no other harmonic may outgrow. */
function continuation(
  knots: readonly number[],
  { values, slopes }: Profile,
  l: number,
  isInner: boolean,
  bound?: number,
): Continuation {
  const [end, next] = isInner ? [0, 1] : [knots.length - 1, knots.length - 2],
    vacuum = isInner ? l : -l - 1;
  const [source, nextSource] = [end, next].map((k) => slopes[k] - vacuum * values[k]);
  const measured = Math.log(source / nextSource) / (knots[end] - knots[next]);
  const isClear =
    Number.isFinite(measured) && (vacuum === 0 || Math.abs(source) > 1e-6 * Math.abs(values[end]));
  // Where the numbers do not tell, the density is even in the centre, and falls as r⁻⁴ outside.
  const power = isInner
    ? Math.max(bound ?? -1, isClear ? measured : 2)
    : Math.min(bound ?? 2, isClear ? measured : -2);
  return { value: values[end], vacuum, source, power };
}

const curvatureAtEnd = ({ value, vacuum, source, power }: Continuation): number =>
  vacuum * (vacuum * value + source) + power * source;

/** The second derivatives that give a quintic spline a continuous third one. Those at the ends are given. */
export function quinticCurvatures(
  knots: ArrayLike<number>,
  { values, slopes }: Profile,
  ends: readonly [number, number],
): Float64Array {
  const last = knots.length - 1;
  const curvatures = new Float64Array(last + 1),
    upper = new Float64Array(last + 1);
  [curvatures[0], curvatures[last]] = ends;
  for (let k = 1; k < last; k++) {
    const a = 1 / (knots[k] - knots[k - 1]),
      b = 1 / (knots[k + 1] - knots[k]);
    const jump =
      b * b * (20 * b * (values[k + 1] - values[k]) - 12 * slopes[k] - 8 * slopes[k + 1]) -
      a * a * (20 * a * (values[k] - values[k - 1]) - 8 * slopes[k - 1] - 12 * slopes[k]);
    const pivot = 3 * (a + b) - a * upper[k - 1];
    upper[k] = b / pivot;
    curvatures[k] = (jump + a * curvatures[k - 1]) / pivot;
  }
  for (let k = last - 1; k > 0; k--) curvatures[k] += upper[k] * curvatures[k + 1];
  return curvatures;
}

export class RadialSplines {
  /** What `evaluate` found for each harmonic: Φ_lm, and its first and second derivative by s. */
  readonly values: Float64Array;
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
  readonly inner: readonly Continuation[];
  private readonly outer: readonly Continuation[];
  /** For each cell and each harmonic, the coefficients of 1, t, … t⁵. */
  private readonly polynomials: Float64Array;
  /** For each cell, how many harmonics there are up to the last that is not 0 in it. */
  private readonly counts: Int32Array;

  /** The first profile is the monopole's. */
  constructor(
    private readonly knots: readonly number[],
    profiles: readonly Profile[],
    orders: ArrayLike<number>,
  ) {
    const count = profiles.length;
    [this.values, this.slopes, this.curvatures] = [0, 1, 2].map(() => new Float64Array(count));
    [this.inner, this.outer] = [true, false].map((isInner) => {
      const monopole = continuation(knots, profiles[0], 0, isInner);
      return profiles.map((profile, i) =>
        i === 0 ? monopole : continuation(knots, profile, orders[i], isInner, monopole.power),
      );
    });
    this.polynomials = new Float64Array(6 * count * (knots.length - 1));
    this.counts = new Int32Array(knots.length - 1).fill(1);
    for (const [i, profile] of profiles.entries()) {
      const { values, slopes } = profile;
      const bends = quinticCurvatures(knots, profile, [
        curvatureAtEnd(this.inner[i]),
        curvatureAtEnd(this.outer[i]),
      ]);
      const isZero = (k: number): boolean => values[k] === 0 && slopes[k] === 0;
      for (let k = 0; k < knots.length; k++) if (isZero(k)) bends[k] = 0;
      for (let k = 0; k < knots.length - 1; k++) {
        if (!isZero(k) || !isZero(k + 1)) this.counts[k] = i + 1;
        const h = knots[k + 1] - knots[k],
          rise = values[k + 1] - values[k];
        const [d0, d1, c0, c1] = [h * slopes[k], h * slopes[k + 1], h * h * bends[k], h * h * bends[k + 1]];
        this.polynomials.set(
          [
            values[k],
            d0,
            c0 / 2,
            10 * rise - 6 * d0 - 4 * d1 - 1.5 * c0 + 0.5 * c1,
            -15 * rise + 8 * d0 + 7 * d1 + 1.5 * c0 - c1,
            6 * rise - 3 * d0 - 3 * d1 - 0.5 * c0 + 0.5 * c1,
          ],
          6 * (count * k + i),
        );
      }
    }
  }

  /** With `isForForce`, it leaves out the curvatures, and the harmonics past the count that it returns, which are 0. */
  evaluate(s: number, isForForce: boolean = false): number {
    const { knots, values, slopes, curvatures, polynomials: p } = this;
    if (s < knots[0]) return this.continued(this.inner, s - knots[0]);
    if (s > knots[knots.length - 1]) return this.continued(this.outer, s - knots[knots.length - 1]);
    const cell = intervalOf(knots, s),
      rate = 1 / (knots[cell + 1] - knots[cell]),
      t = (s - knots[cell]) * rate;
    const count = isForForce ? this.counts[cell] : values.length;
    for (let i = 0, at = 6 * values.length * cell; i < count; i++, at += 6) {
      const e = p[at + 5],
        d = p[at + 4] + t * e,
        c = p[at + 3] + t * d,
        b = p[at + 2] + t * c,
        a = p[at + 1] + t * b;
      values[i] = p[at] + t * a;
      slopes[i] = rate * (a + t * (b + t * (c + t * (d + t * e))));
      if (!isForForce) curvatures[i] = 2 * rate * rate * (b + t * (2 * c + t * (3 * d + 4 * t * e)));
    }
    return count;
  }

  private continued(ends: readonly Continuation[], x: number): number {
    let count = 1;
    for (let i = 0; i < ends.length; i++) {
      const { value, vacuum, source, power } = ends[i];
      this.values[i] = this.slopes[i] = this.curvatures[i] = 0;
      if (value === 0 && source === 0) continue;
      count = i + 1;
      const own = Math.exp(vacuum * x),
        added = Math.exp(power * x),
        gap = power - vacuum;
      // (added − own) / gap, from whichever of the two is larger, so that nothing overflows.
      const between = gap * x < 0 ? own * growth(gap, x) : added * growth(-gap, x);
      this.values[i] = value * own + source * between;
      this.slopes[i] = vacuum * this.values[i] + source * added;
      this.curvatures[i] = vacuum * this.slopes[i] + power * source * added;
    }
    return count;
  }
}
