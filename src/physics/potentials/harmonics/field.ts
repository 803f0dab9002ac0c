// The field of a multipole term, in float64.

import { remembered } from "../../../base/cache.js";
import { G } from "../../../base/units.js";
import type { Field } from "../field.js";
import { growth } from "../poisson/monopole.js";
import { azimuthalOrderOf, Harmonics, indexOf, orderOf } from "./harmonics.js";
import { RadialSplines } from "./radial.js";
import { type MultipoleTerm, type Profile, profilesOf } from "./term.js";

/** If Φ − Φ(0) goes as a lower power of r than this, the density has a cusp. */
const CUSP_POWER = 1.99;
/** kpc. The density and the pull are taken here for those of the centre. */
const NEAR_CENTRE = 1e-9;

/** They hold nothing between calls, and the frames of a host that evolves would each have their own. */
const sharedHarmonics = new Map<string, Harmonics>();

export class MultipoleField implements Field {
  readonly radial: RadialSplines;
  private readonly angular: Harmonics;
  private readonly orders: Int32Array;
  private readonly azimuthalOrders: Int32Array;
  /** Where each harmonic's Q_lm is in `angular`. */
  private readonly places: Int32Array;

  constructor(
    private readonly logRadii: readonly number[],
    readonly harmonics: readonly number[],
    private readonly profiles: readonly Profile[],
  ) {
    const orders = (this.orders = Int32Array.from(harmonics, orderOf));
    this.azimuthalOrders = Int32Array.from(harmonics, azimuthalOrderOf);
    const around = this.azimuthalOrders.map(Math.abs),
      [l, m] = [Math.max(...orders), Math.max(...around)];
    this.places = orders.map((order, i) => indexOf(order, around[i]));
    this.angular = remembered(sharedHarmonics, `${l} ${m}`, () => new Harmonics(l, m));
    this.radial = new RadialSplines(logRadii, profiles, orders);
  }

  /** The average over spheres. */
  get monopole(): MultipoleField {
    return new MultipoleField(this.logRadii, [0], this.profiles.slice(0, 1));
  }

  /** Σ radial(i) Y_i, away from the centre. */
  private sum(x: number, y: number, z: number, radial: (i: number) => number): number {
    const r = Math.hypot(x, y, z),
      { polar, cosines, sines } = this.angular;
    this.radial.evaluate(Math.log(r));
    this.angular.point(x / r, y / r, z / r);
    return this.azimuthalOrders.reduce(
      (total, m, i) => total + radial(i) * polar[this.places[i]] * (m < 0 ? sines[-m] : cosines[m]),
      0,
    );
  }

  potential(x: number, y: number, z: number): number {
    if (x !== 0 || y !== 0 || z !== 0) return this.sum(x, y, z, (i) => this.radial.values[i]);
    const { value, source, power } = this.radial.inner[0];
    return value + source * growth(power, -Infinity);
  }

  /** From Poisson's equation, so it has ripples where the true density is far below the mean within that radius. */
  density(x: number, y: number, z: number): number {
    const squared = x * x + y * y + z * z;
    if (squared === 0)
      return this.radial.inner[0].power < CUSP_POWER ? Infinity : this.monopole.density(NEAR_CENTRE, 0, 0);
    const { values, slopes, curvatures } = this.radial,
      l = this.orders;
    const laplacian = this.sum(x, y, z, (i) => curvatures[i] + slopes[i] - l[i] * (l[i] + 1) * values[i]);
    return laplacian / (4 * Math.PI * G * squared);
  }

  /** At the very centre only the dipole pulls. Its harmonics, of index 1 to 3, are y, z and x. */
  private addCentralPull(totals: Float64Array, at: number): void {
    this.radial.evaluate(Math.log(NEAR_CENTRE));
    for (const [i, index] of this.harmonics.entries())
      if (orderOf(index) === 1) totals[at + (index % 3)] -= this.radial.values[i] / NEAR_CENTRE;
  }

  addAccelerations(points: Float64Array, totals: Float64Array): void {
    const { radial, angular, places, azimuthalOrders } = this;
    const { values, slopes } = radial,
      { polar, polarSlopes, cosines, sines } = angular;
    for (let at = 0; at < points.length; at += 4) {
      const r = Math.sqrt(points[at] ** 2 + points[at + 1] ** 2 + points[at + 2] ** 2);
      if (r === 0) {
        this.addCentralPull(totals, at);
        continue;
      }
      const x = points[at] / r,
        y = points[at + 1] / r,
        z = points[at + 2] / r;
      const count = radial.evaluate(Math.log(r), true);
      angular.point(x, y, z, this.orders[count - 1]);
      // The derivatives by s, and by x, y and z as if those were free.
      let byS = 0,
        byX = 0,
        byY = 0,
        byZ = 0;
      for (let i = 0; i < count; i++) {
        const m = azimuthalOrders[i],
          q = polar[places[i]],
          around = m < 0 ? sines[-m] : cosines[m];
        byS += slopes[i] * q * around;
        byZ += values[i] * polarSlopes[places[i]] * around;
        const size = m * values[i] * q;
        if (m > 0) {
          byX += size * cosines[m - 1];
          byY -= size * sines[m - 1];
        } else if (m < 0) {
          byX -= size * sines[-m - 1];
          byY -= size * cosines[-m - 1];
        }
      }
      const outwards = byS - x * byX - y * byY - z * byZ;
      totals[at] -= (outwards * x + byX) / r;
      totals[at + 1] -= (outwards * y + byY) / r;
      totals[at + 2] -= (outwards * z + byZ) / r;
    }
  }
}

const fields = new WeakMap<MultipoleTerm, MultipoleField>();

export const multipoleFieldOf = (term: MultipoleTerm): MultipoleField =>
  remembered(fields, term, () => new MultipoleField(term.logRadii, term.harmonics, profilesOf(term)));
