// How much a component looks like the dwarf today, as seen from the Sun.
//
// The halo's mass is tuned to the overall dispersion. So that is kept apart, and χ² holds only the rest: the size or the
// density profile, and the shape of the dispersion profile.

import type { ColumnTable } from "arquero";
import { compareWithObservations } from "../fit/compare.js";
import { keyOf, type Measurement, type Sums } from "../../measure/binning.js";
import { boundAt } from "../../measure/bound-part.js";
import { ringSums } from "../../measure/projected.js";
import { LINE_OF_SIGHT, type LineOfSight } from "../../measure/projection.js";
import { logGrid, sum } from "../../base/numerics/grids.js";
import type { Component } from "../../simulate/satellite/component.js";
import type { Settings } from "./options.js";

/** No round, smooth model describes a real dwarf's size or dispersion to better than this share. */
const LEAST_ERROR = 0.02;

export type Observed = Pick<Settings, "dwarf" | "density" | "dispersion">;

export interface Likeness {
  readonly chiSquared: number;
  /** How many measurements χ² holds. */
  readonly points: number;
  /** Of the bound stars on the sky, in kpc and km/s. */
  readonly halfLightRadius: number;
  readonly dispersion: number;
  readonly effectiveParticles: number;
  /** ln(observed dispersion / the run's), and the relative error of the observed one. */
  readonly tooCold: number;
  readonly dispersionError: number;
}

export const viewOf = ({ dwarf }: Observed): LineOfSight => (dwarf.sun ? { sun: dwarf.sun } : "sun");

function boundOnTheSky(
  stars: Component,
  observed: Observed,
  time: number,
): Pick<Likeness, "halfLightRadius" | "dispersion" | "effectiveParticles"> {
  const size = observed.dwarf.halfLightRadius,
    edges = [0, ...logGrid(size / 30, 100 * size, 140)];
  const rings = ringSums(LINE_OF_SIGHT.parse(viewOf(observed)), edges);
  const ofBound: Measurement<Sums> = {
    ...rings,
    key: keyOf("bound", rings.key),
    classify(frame, frameAt) {
      const binning = rings.classify(frame, frameAt),
        isBound = boundAt(stars.run, time);
      return { ...binning, bins: binning.bins.map((ring, i) => (isBound(i) ? ring : -1)) };
    },
  };
  const { mass, squared, moments } = stars.sums(ofBound, time);
  const whole = sum(mass);
  let inside = 0;
  const ring = mass.findIndex((held) => (inside += held) >= whole / 2);
  return {
    halfLightRadius: edges[ring + 1] - ((inside - whole / 2) / mass[ring]) * (edges[ring + 1] - edges[ring]),
    dispersion: Math.sqrt(sum(moments[1]) / whole - (sum(moments[0]) / whole) ** 2),
    effectiveParticles: whole ** 2 / sum(squared) || 0,
  };
}

/** The factor that best brings the run's dispersion profile to the observed one, its error, and the χ² that is left. */
function scaledDispersion(residuals: ColumnTable): { factor: number; error: number; chiSquared: number } {
  const rows = (residuals.objects() as Record<string, number>[]).filter(
    ({ data }) => String(data) === "dispersion",
  );
  const over = (term: (row: Record<string, number>) => number): number =>
    sum(rows.map((row) => term(row) / (row.error ** 2 + row.modelError ** 2)));
  const factor = over(({ observed, model }) => observed * model) / over(({ model }) => model ** 2);
  const chiSquared = over(({ observed, model }) => (observed - factor * model) ** 2);
  const precision = sum(rows.map(({ observed, error }) => (observed / error) ** 2));
  return { factor, chiSquared, error: Math.sqrt(Math.max(1, chiSquared / rows.length) / precision) };
}

/** Its χ² is infinite if none of the stars is bound. */
export function likenessOf(stars: Component, observed: Observed, time: number): Likeness {
  const { dwarf, density, dispersion } = observed;
  const bound = boundOnTheSky(stars, observed, time);
  const profiles =
    (density || dispersion) && bound.effectiveParticles > 0
      ? compareWithObservations(stars, { density, dispersion }, { time, lineOfSight: viewOf(observed) })
      : undefined;
  // The median radius of n stars of an exponential has a relative error of about 0.9 / √n.
  const sizeError = Math.hypot(
    Math.max(LEAST_ERROR, dwarf.halfLightRadiusError / dwarf.halfLightRadius),
    0.9 / Math.sqrt(bound.effectiveParticles),
  );
  const size =
    density && profiles
      ? { chiSquared: profiles.chiSquared.density, points: profiles.points.density }
      : { chiSquared: (Math.log(bound.halfLightRadius / dwarf.halfLightRadius) / sizeError) ** 2, points: 1 };
  const speeds =
    dispersion && profiles
      ? scaledDispersion(profiles.residuals)
      : {
          factor: (dwarf.dispersion ?? NaN) / bound.dispersion,
          error: (dwarf.dispersionError ?? 0) / (dwarf.dispersion ?? NaN),
          chiSquared: 0,
        };
  const chiSquared = size.chiSquared + speeds.chiSquared;
  return {
    ...bound,
    chiSquared: chiSquared >= 0 ? chiSquared : Infinity,
    points: size.points + (dispersion ? dispersion.numRows() - 1 : 0),
    tooCold: Math.log(speeds.factor),
    dispersionError: Math.max(LEAST_ERROR, speeds.error),
  };
}
