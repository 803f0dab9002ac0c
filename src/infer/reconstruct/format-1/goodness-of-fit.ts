// How much a component looks like the dwarf today, as seen from the Sun.
//
// The halo's mass is tuned to the overall dispersion. So that is kept apart, and χ² holds only the rest: the size or the
// density profile, and the shape of the dispersion profile.

import { column, logGrid, sum } from "../../../base/numerics/grids.js";
import { keyOf, type Measurement, type Sums } from "../../../measure/binning.js";
import { boundAt } from "../../../measure/bound-part.js";
import { ringSums } from "../../../measure/projected.js";
import { LINE_OF_SIGHT, type Projection } from "../../../measure/projection.js";
import type { Component } from "../../../simulate/satellite/component.js";
import { matchProfiles, snapshotProfiles } from "../../fit/compare.js";
import type { Match } from "../../fit/likelihood/likelihood.js";
import type { ProfileTerm } from "../../fit/likelihood/profile-term.js";
import { observedTerms, profileTerms } from "../../fit/likelihood/terms.js";
import type { Settings } from "./record.js";

/** No round, smooth model describes a real dwarf's size or dispersion to better than this share. */
const LEAST_ERROR = 0.02;

export type Observed = Pick<Settings, "dwarf" | "density" | "dispersion">;

export interface GoodnessOfFit {
  readonly chiSquared: number;
  /** How many measurements χ² holds. */
  readonly points: number;
  /** Of the bound stars on the sky, in kpc and km/s. */
  readonly halfLightRadius: number;
  readonly dispersion: number;
  readonly effectiveParticles: number;
  /** ln(observed dispersion / the run's), and the relative error of the observed one. */
  readonly logDispersionRatio: number;
  readonly dispersionError: number;
}

type BoundStars = Pick<GoodnessOfFit, "halfLightRadius" | "dispersion" | "effectiveParticles">;

/** `size` is roughly their half-light radius, in kpc. */
function boundOnTheSky(stars: Component, size: number, view: Projection, time: number): BoundStars {
  const edges = [0, ...logGrid(size / 30, 100 * size, 140)],
    rings = ringSums(view, edges);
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
function scaledDispersion(
  term: ProfileTerm,
  { profiles, values }: Match,
): Record<"factor" | "error" | "chiSquared", number> {
  const { value, error, points } = term,
    { model, noise } = term.observe(profiles, values);
  const weighted = (part: (i: number) => number): number =>
    sum(column(points, (i) => part(i) / (error[i] ** 2 + noise[i] ** 2)));
  const factor = weighted((i) => value[i] * model[i]) / weighted((i) => model[i] ** 2);
  const chiSquared = weighted((i) => (value[i] - factor * model[i]) ** 2);
  const precision = sum(value.map((each, i) => (each / error[i]) ** 2));
  return { factor, chiSquared, error: Math.sqrt(Math.max(1, chiSquared / points) / precision) };
}

/** Nothing if χ² is not finite, as when none of the stars is bound. */
export function goodnessOfFit(stars: Component, observed: Observed, time: number): GoodnessOfFit | undefined {
  const { dwarf } = observed,
    view = LINE_OF_SIGHT.parse(dwarf.sun ? { sun: dwarf.sun } : "sun");
  const bound = boundOnTheSky(stars, dwarf.halfLightRadius, view, time);
  if (!(bound.effectiveParticles > 0)) return undefined;
  // The median radius of n stars of an exponential has a relative error of about 0.9 / √n.
  const sizeError = Math.hypot(
    Math.max(LEAST_ERROR, dwarf.halfLightRadiusError / dwarf.halfLightRadius),
    0.9 / Math.sqrt(bound.effectiveParticles),
  );
  // The dwarf's own figures stand in for a profile that is not given.
  let size = {
    chiSquared: (Math.log(bound.halfLightRadius / dwarf.halfLightRadius) / sizeError) ** 2,
    points: 1,
  };
  let speeds = {
    factor: (dwarf.dispersion ?? NaN) / bound.dispersion,
    error: (dwarf.dispersionError ?? 0) / (dwarf.dispersion ?? NaN),
    chiSquared: 0,
    points: 0,
  };
  const terms = profileTerms(observedTerms(observed));
  if (terms.length > 0) {
    const match = matchProfiles("reconstruct", terms, snapshotProfiles(stars, terms, time, view));
    if (!match) return undefined;
    for (const [k, term] of terms.entries()) {
      if (term.hasSpeeds) speeds = { ...scaledDispersion(term, match), points: term.points - 1 };
      else size = { chiSquared: match.chiSquared[k], points: term.points };
    }
  }
  const chiSquared = size.chiSquared + speeds.chiSquared;
  if (!Number.isFinite(chiSquared)) return undefined;
  return {
    ...bound,
    chiSquared,
    points: size.points + speeds.points,
    logDispersionRatio: Math.log(speeds.factor),
    dispersionError: Math.max(LEAST_ERROR, speeds.error),
  };
}
