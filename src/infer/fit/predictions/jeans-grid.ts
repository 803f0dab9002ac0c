// Solves the spherical Jeans equations of second and fourth order at the nodes of a grid, and projects the moments.
//
// The fourth order is closed by taking the augmented density to be a function of Ψ times one of r (An 2011), as it is for
// constant anisotropy and for Osipkov–Merritt models. Along a direction at an angle ψ to the radius, with S = sin²ψ,
//   ⟨v²⟩ = ⟨v_r²⟩ (1 − βS)   and   ⟨v⁴⟩ = ⟨v_r⁴⟩ [1 − 2βS + (β (1 + β) / 2 − β′/4) S²],   where β′ = dβ / d ln r.

import { remembered } from "../../../base/cache.js";
import { sum } from "../../../base/numerics/grids.js";
import { apply, type Row, rowOf } from "../../../base/numerics/rows.js";
import type { Shape } from "../../../physics/models/stars/stellar-profiles.js";
import { betweenRows, interpolate } from "./between-rows.js";
import { cellIntegrals, radialPressure } from "./jeans.js";
import type { Direction, Profiles } from "./profiles.js";
import { RadialGrid } from "./radial-grid.js";

/** S, from (R/r)². */
const SINE_SQUARED: Record<Direction, (across: number) => number> = {
  lineOfSight: (across) => across,
  radial: (across) => 1 - across,
  tangential: () => 1,
};

/** At each node. */
export interface Tracers {
  readonly density: Float64Array;
  readonly beta: Float64Array;
  /** dβ / d ln r */
  readonly betaSlope: Float64Array;
  /** F, for which d ln F / d ln r = 2β. */
  readonly factor: Float64Array;
}

export type JeansProfiles = Omit<Profiles, "mass"> & Required<Pick<Profiles, "moments">>;

/** The weights that project a profile as it is, times S and times S². */
type Sight = readonly [Row, Row, Row];

export class JeansGrid extends RadialGrid {
  readonly radii: Float64Array = this.logRadii.map(Math.exp);
  /** d ln r / d node */
  readonly spacings: Float64Array = this.logRadii.map((s) => this.spacingAt(s));
  private readonly sights: Record<Direction, Map<number, Sight>> = {
    lineOfSight: new Map(),
    radial: new Map(),
    tangential: new Map(),
  };

  /** `middle` is roughly the half-mass radius. Nodes lie `spacing` apart in ln r about it, and rows `rowSpacing` apart. */
  constructor(
    readonly middle: number,
    spacing: number,
    private readonly rowSpacing: number,
  ) {
    super(Math.log(middle), spacing);
  }

  /** The density of a shape of this `size`, and the mass about each node, both for a total of 1. Nothing if it is no density. */
  densityOf(shape: Shape, size: number = 1): Record<"density" | "masses", Float64Array> | undefined {
    const { radii, spacings } = this;
    const [density, masses] = [new Float64Array(radii.length), new Float64Array(radii.length)];
    let total = 0;
    for (let i = 0; i < radii.length; i++) {
      const r = radii[i],
        value = shape(r / size);
      // Numbers near the smallest double are slow, and nothing beside the rest.
      density[i] = value >= 0 ? (value < 1e-200 ? 0 : value) : NaN;
      total += masses[i] = 4 * Math.PI * r * r * r * density[i] * spacings[i];
    }
    if (!(total > 0 && total < Infinity)) return undefined;
    for (let i = 0; i < radii.length; i++) {
      density[i] /= total;
      masses[i] /= total;
    }
    return { density, masses };
  }

  halfMassRadius(masses: Float64Array): number {
    const cells = cellIntegrals(masses);
    let left = sum(cells) / 2;
    const node = cells.findIndex((cell) => (left -= cell) <= 0);
    return Math.exp(this.logRadiusAt(node + 1 + left / cells[node]));
  }

  /** `squaredSpeeds` is v_c² at each node, in (km/s)², and `length` the grid's unit, in kpc. */
  solve(
    { density, beta, betaSlope, factor }: Tracers,
    squaredSpeeds: Float64Array,
    length: number,
  ): JeansProfiles {
    const { spacings, rowSpacing } = this;
    const next = (lower: Float64Array, order: number): Float64Array => {
      const weight = new Float64Array(lower.length);
      for (let i = 0; i < weight.length; i++)
        weight[i] = (order - 1) * lower[i] * factor[i] * squaredSpeeds[i] * spacings[i];
      return radialPressure(weight, factor);
    };
    const times = (values: Float64Array, by: (node: number) => number): Float64Array => {
      const products = new Float64Array(values.length);
      for (let i = 0; i < products.length; i++) products[i] = values[i] * by(i);
      return products;
    };
    const second = next(density, 2),
      secondByS = times(second, (i) => beta[i]);
    let fourth: Float64Array[] | undefined;

    const surface = (row: number): number => apply(this.sight("lineOfSight", row)[0], density);
    const pressure = ([whole, byS]: Sight): number => apply(whole, second) - apply(byS, secondByS);
    return {
      ...betweenRows({
        length,
        spacing: rowSpacing,
        surface,
        variance: (row, light) => pressure(this.sight("lineOfSight", row)) / light,
      }),
      moments: (direction, logRadii) => {
        if (!fourth) {
          const radial = next(second, 4);
          const bend = (i: number): number => (beta[i] * (1 + beta[i])) / 2 - betaSlope[i] / 4;
          fourth = [radial, times(radial, (i) => 2 * beta[i]), times(radial, bend)];
        }
        const [plain, byS, bySquare] = fourth,
          kurtoses = new Map<number, number>();
        const variance = interpolate(logRadii, Math.log(length), rowSpacing, (row) => {
          const sight = this.sight(direction, row),
            light = apply(sight[0], density),
            squares = pressure(sight);
          const fourths = apply(sight[0], plain) - apply(sight[1], byS) + apply(sight[2], bySquare);
          kurtoses.set(row, Math.max(0, (fourths * light) / (squares * squares)) || 0);
          return Math.max(0, squares / light) || 0;
        });
        const kurtosis = interpolate(
          logRadii,
          Math.log(length),
          rowSpacing,
          (row) => kurtoses.get(row) as number,
        );
        return { variance, kurtosis };
      },
    };
  }

  private sight(direction: Direction, row: number): Sight {
    return remembered(this.sights[direction], row, () => this.project(direction, row));
  }

  private project(direction: Direction, row: number): Sight {
    // Over this usual fall, a profile is smooth enough to interpolate between distant nodes.
    const usual = (s: number): number => (1 + (Math.exp(s) / this.middle) ** 2) ** -2.5;
    const [whole, byS, bySquare] = [0, 1, 2].map((power) => {
      const factor = (s: number, across: number): number =>
        usual(s) * SINE_SQUARED[direction](across) ** power;
      return rowOf(
        this.projection(row * this.rowSpacing, factor).map((weight, i) => weight / usual(this.logRadii[i])),
      );
    });
    return [whole, byS, bySquare];
  }
}
