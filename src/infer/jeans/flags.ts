// The reasons to doubt a fit to single stars. Each test is set so that chance alone trips it in under 1% of catalogues.

import { dotProduct, sum } from "../../base/numerics/grids.js";
import { sampleBand } from "../../base/numerics/quantiles.js";
import { brief } from "../../base/options.js";
import { raiseFlag } from "../../base/warnings.js";
import { fractionAt } from "../search/unknowns.js";
import { lightInField } from "./binned.js";
import { type Findings, SIGNIFICANT } from "./findings.js";
import { WIDEST_DWARF } from "./first-look.js";
import { FEWEST_MEMBERS } from "./intervals.js";
import type { FitStarsFlag } from "./result.js";
import { tideFlags } from "./tides.js";

/** In standard deviations, for two populations. */
const APART = 2.5;
/** In half-light radii. A field that ends sooner may cut the galaxy off. */
const WIDE_FIELD = 4;
const FLATTEST = 0.6;
/** A parameter whose median is this near a bound, as a share of its range, presses on it. */
const NEAR_BOUND = 0.04;
const UNNATURAL_BOUNDS = /^(pivotMass|scaleRadius|radialVelocity|gradient.*|pm.*|.*\.size)$/;

function limitFlags({ intervals, drawn }: Findings): FitStarsFlag[] {
  const members = Math.round(intervals.members);
  if (intervals.isUnresolved) {
    const { high } = intervals.ofMass(drawn.draws.map(({ derived }) => derived.dispersion));
    const message = `The ${members} members cannot tell their dispersion from zero: it is below ${brief(high, 2)} km/s at 95%. Masses, densities and J are only upper limits, and the slope is unknown.`;
    return [raiseFlag("upperLimit", message)];
  }
  if (members >= FEWEST_MEMBERS.slope) return [];
  const loss = intervals.hasOnlyLimits
    ? "to weigh the galaxy. Masses, densities and J have 95% limits and no median"
    : "to tell a cusp from a core. The slope has no median, and its interval is mostly the prior's";
  return [raiseFlag("fewStars", `${members} members with velocities are too few ${loss}.`)];
}

function foregroundFlags({ typical: { dispersion } }: Findings): FitStarsFlag[] {
  const message = `A dispersion of ${brief(dispersion, 2)} km/s is more like the Milky Way's than a dwarf's, so the members may be foreground stars. Check centre, give its radialVelocity, or try a smaller outerRadius.`;
  return dispersion > WIDEST_DWARF ? [raiseFlag("foreground", message)] : [];
}

/** The mean of exp(i m θ) over some stars: its size, and its χ² if their position angles are even. */
function harmonic(
  angles: Float64Array,
  weights: Float64Array,
  order: number,
): { size: number; chiSquared: number } {
  const total = Math.hypot(
    ...[Math.cos, Math.sin].map((part) =>
      dotProduct(
        weights,
        angles.map((angle) => part(order * angle)),
      ),
    ),
  );
  return { size: total / sum(weights), chiSquared: (2 * total ** 2) / dotProduct(weights, weights) };
}

function selectionFlags({ problem, drawn: { membership }, profiles, typical }: Findings): FitStarsFlag[] {
  const { light, frame, stars } = problem,
    angles = frame.positionAngles;
  if (light) return [];
  const outermost = stars.radius[stars.points - 1];
  // An ellipse has only even harmonics.
  const odd = angles ? [1, 3].map((order) => harmonic(angles, membership, order).chiSquared) : [];
  const signs = [
    stars.data.unevenness && "the foreground stars do not fill the field evenly",
    odd.some((chiSquared) => chiSquared > SIGNIFICANT) && "the members lie unevenly about the centre",
    outermost < WIDE_FIELD * typical.halfLightRadius &&
      sum(membership) * (1 - lightInField(problem, profiles)) > Math.max(10, 0.05 * sum(membership)) &&
      "the catalogue ends where the galaxy is still bright",
  ].filter(Boolean);
  const message = `The light profile is taken from the stars' positions, but they look selected: ${signs.join(", and ")}. The size, the mass and the slope may all be biased. Give density, a profile from photometry.`;
  if (signs.length > 0) return [raiseFlag("selectedStars", message)];

  // For similar ellipses, the mean of cos 2θ is (a − b) / (a + b).
  const { size, chiSquared } = angles ? harmonic(angles, membership, 2) : { size: 0, chiSquared: 0 },
    ratio = (1 - size) / (1 + size);
  if (ratio > FLATTEST || chiSquared < SIGNIFICANT) return [];
  return [
    raiseFlag(
      "flattened",
      `The stars have an axis ratio of ${brief(ratio, 2)} on the sky, but the model is a sphere. The intervals do not allow for that.`,
    ),
  ];
}

function populationFlags({ problem, drawn: { draws } }: Findings): FitStarsFlag[] {
  if (problem.galaxy.names.length === 1) return [];
  const isApart = (name: string): boolean => {
    const { low, high } = sampleBand(
      draws.map(({ derived }) => Math.log(derived[`metalRich.${name}`] / derived[`metalPoor.${name}`])),
    );
    // The middle of the 68% interval, in units of its half-width.
    return Math.abs(high + low) / (high - low) > APART;
  };
  const message =
    "The metal-rich and the metal-poor stars differ in neither size nor dispersion, so they may be one population. Fit one, and compare.";
  return isApart("halfLightRadius") || isApart("dispersion") ? [] : [raiseFlag("onePopulation", message)];
}

function boundFlags({ problem, typical, intervals }: Findings): FitStarsFlag[] {
  return problem.likelihood.free.flatMap((unknown) => {
    const { name, min, max } = unknown,
      fraction = fractionAt(unknown, typical[name]);
    if (!UNNATURAL_BOUNDS.test(name) || Math.abs(fraction - 0.5) < 0.5 - NEAR_BOUND || intervals.isUnresolved)
      return [];
    const message = `${name} presses on its bound of ${brief(fraction < 0.5 ? min : max)}, so the intervals may be too narrow. Widen its bounds.`;
    return [raiseFlag("onBound", message)];
  });
}

export const flagsFrom = (findings: Findings): FitStarsFlag[] =>
  [foregroundFlags, limitFlags, selectionFlags, tideFlags, populationFlags, boundFlags].flatMap((find) =>
    find(findings),
  );
