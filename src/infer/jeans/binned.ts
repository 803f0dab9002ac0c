// The members in bins, beside the model's curves: to look at, and to judge the fit by. The fit itself bins nothing.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { column, cumulative, dotProduct, logGrid, sum } from "../../base/numerics/grids.js";
import { bandColumns, sampleBand } from "../../base/numerics/quantiles.js";
import { binDispersions, equalBins } from "../../files/observations/stars/dispersion-bins.js";
import type { Values } from "../search/unknowns.js";
import type { Drawn } from "./draws.js";
import type { GalaxyProfiles } from "./galaxy.js";
import type { Problem } from "./problem.js";

const CURVE_POINTS = 60;
const LIGHT_RINGS = { least: 2, most: 14 };

/** Some stars, from the centre outwards. `offsets` are from the fitted mean velocity. */
export type Members = Readonly<Record<"radii" | "offsets" | "errors" | "weights", Float64Array>>;

/** The stars that have a velocity, and that may be members. */
export function membersWithVelocities({ stars }: Problem, weights: Float64Array, values: Values): Members {
  const offsets = stars.offsetsOf(0, values),
    pick = (all: Float64Array): Float64Array =>
      all.filter((_, i) => weights[i] > 1e-3 && !Number.isNaN(offsets[i]));
  return {
    radii: pick(stars.radius),
    offsets: pick(offsets),
    errors: pick(stars.data.motions[0].errors),
    weights: pick(weights),
  };
}

/** In bins of equal numbers of members. */
export function dispersionProfile({
  radii,
  offsets,
  errors,
  weights,
}: Members): ReturnType<typeof binDispersions> {
  const passed = cumulative(weights),
    members = Math.round(sum(weights));
  const starAfter = (count: number): number =>
    count === members ? radii.length : passed.findLastIndex((each) => each <= count + 1e-6) + 1;
  const ranges = equalBins(members).map(([from, to]) => [from && starAfter(from), starAfter(to)] as const);
  return binDispersions(radii, offsets, errors, ranges, weights);
}

/** Of that profile against the model, whose σ² is averaged over the same stars. */
export function dispersionChiSquared(
  profile: ReturnType<typeof binDispersions>,
  { radii, weights }: Members,
  model: GalaxyProfiles,
): number {
  const squares = model
    .dispersion(radii.map((radius) => Math.log(Math.max(radius, radii[radii.length - 1] / 1e4))))
    .values.map((each) => each * each);
  return sum(
    profile.dispersion.map((observed, bin) => {
      const inBin = weights.map((weight, i) =>
        radii[i] >= profile.innerRadius[bin] && radii[i] <= profile.outerRadius[bin] ? weight : 0,
      );
      return (
        ((observed - Math.sqrt(dotProduct(inBin, squares) / sum(inBin))) / profile.dispersionError[bin]) ** 2
      );
    }),
  );
}

export function lightProfile(
  { light, stars }: Problem,
  { membership }: Drawn,
  typical: Values,
  range: readonly [number, number],
): ColumnTable {
  const units = { surfaceDensity: "1/kpc2" };
  if (light) {
    const surfaceDensity = light.value.map((value) => value - typical.background);
    return tableWithUnits({ radius: light.radius, surfaceDensity, surfaceDensityError: light.error }, units);
  }
  const rings = Math.max(
    LIGHT_RINGS.least,
    Math.min(LIGHT_RINGS.most, Math.floor(Math.sqrt(sum(membership)))),
  );
  const edges = logGrid(...range, rings + 1),
    perArea = (amount: (count: number) => number): Float64Array =>
      column(rings, (k) => {
        const count = sum(
          membership.filter((_, i) => stars.radius[i] >= edges[k] && stars.radius[i] <= edges[k + 1]),
        );
        return amount(count) / (Math.PI * (edges[k + 1] ** 2 - edges[k] ** 2));
      });
  const radius = column(rings, (k) => Math.sqrt(edges[k] * edges[k + 1]));
  return tableWithUnits(
    { radius, surfaceDensity: perArea((count) => count), surfaceDensityError: perArea(Math.sqrt) },
    units,
  );
}

/** The share of the light that lies within the outermost star. */
export function lightInField({ stars }: Problem, profiles: GalaxyProfiles): number {
  return dotProduct(stars.areas, profiles.density(stars.logRadii).values);
}

export function curveTable(
  problem: Problem,
  { few, membership }: Drawn,
  range: readonly [number, number],
  hasOnlyLimits: boolean,
): ColumnTable {
  const radii = logGrid(...range, CURVE_POINTS),
    logRadii = radii.map(Math.log);
  const curves = few.map(({ values }) => {
    const profiles = problem.galaxy.profilesFor(values) as GalaxyProfiles,
      amount = values.normalisation ?? sum(membership) / lightInField(problem, profiles);
    return [
      ...profiles.density(logRadii).values.map((share) => amount * share),
      ...profiles.dispersion(logRadii).values,
    ];
  });
  const { median, low, high } = bandColumns(
    curves[0].map((_, i) => sampleBand(curves.map((curve) => curve[i]))),
  );
  if (hasOnlyLimits) median.fill(NaN, CURVE_POINTS);
  const data = ["density", "dispersion"].flatMap((name) => Array.from(radii, () => name));
  return tableWithUnits({ data, radius: Float64Array.of(...radii, ...radii), model: median, low, high });
}
