// The fitted sphere's mass within a radius, and its errors.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { doubtLength } from "../../base/likely-units.js";
import { logGrid } from "../../base/numerics/grids.js";
import { bandColumns, sampleBand } from "../../base/numerics/quantiles.js";
import { checkOptions } from "../../base/options.js";
import { RADII } from "../../measure/equilibrium/equilibrium.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import type { Values } from "../search/unknowns.js";
import { radiusRange } from "./likelihood/terms.js";
import type { Problem } from "./problem.js";
import type { FitResult } from "./result.js";

const DEFAULT_RADII = 40;

/** Within a radius in kpc, in M☉, of the sphere with the `mass` and `scaleRadius` among `values`, or else its own. */
export function massWithin(sphere: SphericalModel, values: Values, radius: number): number {
  const { mass = sphere.mass, scaleRadius = sphere.scaleRadius } = values;
  return (mass / sphere.mass) * sphere.enclosedMass((radius * sphere.scaleRadius) / scaleRadius);
}

/** Those that were `asked` for, or else some over the `observed` range, in kpc. */
export function radiiFor(
  caller: string,
  asked: ArrayLike<number> | undefined,
  observed: readonly [number, number],
): Float64Array {
  const radii = asked ? Float64Array.from(asked) : logGrid(...observed, DEFAULT_RADII);
  doubtLength(
    `${caller}: the least of radii`,
    Math.min(...radii),
    30 * observed[1],
    "is far beyond the data",
  );
  return radii;
}

export function massProfiler(
  { weighedSphere: sphere, terms }: Problem,
  best: Values,
  posterior: ColumnTable,
): FitResult["massProfile"] {
  const observed = radiusRange(terms.filter(({ hasSpeeds }) => hasSpeeds));
  return (options) => {
    const { radii } = checkOptions("massProfile", { radii: RADII.optional() }, options);
    if (!sphere) {
      throw new RangeError(
        "massProfile: only a fit to dispersions in equilibrium measures the mass. Give fit a dispersion, and no satellite.",
      );
    }
    const radius = radiiFor("massProfile", radii, observed);
    const draws = (posterior.objects() as Values[]).map((draw) => ({ ...best, ...draw }));
    const rows = Array.from(radius, (r) => sampleBand(draws.map((values) => massWithin(sphere, values, r))));
    const enclosedMass = radius.map((r) => massWithin(sphere, best, r));
    const units = { median: "Msun", low: "Msun", high: "Msun" };
    return tableWithUnits({ radius, enclosedMass, ...bandColumns(rows) }, units);
  };
}
