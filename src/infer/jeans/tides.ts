// The signs that tides have upset a galaxy's equilibrium.

import { median } from "simple-statistics";
import { cumulative, sum } from "../../base/numerics/grids.js";
import { sampleBand } from "../../base/numerics/quantiles.js";
import { findRoot } from "../../base/numerics/roots.js";
import { cross, norm } from "../../base/numerics/vectors.js";
import { brief } from "../../base/options.js";
import { G } from "../../base/units.js";
import { raiseFlag } from "../../base/warnings.js";
import { intrinsicDispersion } from "../../files/observations/stars/intrinsic-dispersion.js";
import { fromSky, type SkyCoordinates } from "../../physics/sky/coordinates.js";
import { massWithin } from "./draws.js";
import { type Findings, SIGNIFICANT } from "./findings.js";
import { FEWEST_MEMBERS } from "./intervals.js";
import type { FitStarsFlag } from "./result.js";

/** In standard deviations. */
const SIGMAS = 3;
/** The outer stars are this share of the members. */
const OUTER_SHARE = 0.15;
/** Of the Milky Way, in km/s, from 20 to 50 kpc. */
const CIRCULAR_SPEED = 210;
/** In half-light radii. A tenth or more of a dwarf's stars lie beyond. */
const STRIPPED_WITHIN = 3;

function gradientSign({ problem, drawn: { draws }, typical }: Findings): string | false {
  const parts = ["gradientEast", "gradientNorth"].map((name) => {
    const { median, low, high } = sampleBand(draws.map(({ values }) => values[name]));
    return high > low ? median / ((high - low) / 2) : 0;
  });
  const isCorrected =
    problem.frame.motions.length > 1 ||
    (problem.settings.centre as { pmRa?: number } | undefined)?.pmRa !== undefined;
  const size = brief(Math.hypot(typical.gradientEast, typical.gradientNorth), 2);
  return (
    Math.hypot(...parts) ** 2 > SIGNIFICANT &&
    `the velocity has a gradient of ${size} km/s/kpc${isCorrected ? " beyond that of perspective" : " (perspective may cause it: give pmRa and pmDec in centre)"}`
  );
}

function hotOutskirtsSign({ members: { offsets, errors, weights } }: Findings): string | false {
  const passed = cumulative(weights),
    split = passed.findIndex((each) => each >= (1 - OUTER_SHARE) * sum(weights));
  if (OUTER_SHARE * sum(weights) < FEWEST_MEMBERS.mass) return false;
  const [inner, outer] = [[0, split], [split]].map((ends) =>
    intrinsicDispersion(offsets.subarray(...ends), errors.subarray(...ends), weights.subarray(...ends)),
  );
  return (
    outer.dispersion - inner.dispersion > SIGMAS * Math.hypot(inner.error, outer.error) &&
    `the dispersion rises from ${brief(inner.dispersion, 2)} km/s to ${brief(outer.dispersion, 2)} km/s in the outskirts`
  );
}

/** Debris that is too hot for the model passes for foreground, but shares the galaxy's velocity as the Milky Way's stars do not. */
function debrisSign({ problem: { stars }, drawn: { membership }, typical }: Findings): string | false {
  const offsets = stars.offsetsOf(0, typical),
    others = membership.map((chance, i) => (Number.isNaN(offsets[i]) ? 0 : 1 - chance));
  const near = sum(others.filter((_, i) => Math.abs(offsets[i]) < 6 * typical.dispersion));
  return (
    near > 10 &&
    near > 0.9 * sum(others) &&
    `${Math.round(near)} stars that are no members share the galaxy's velocity`
  );
}

/** At its pericentre in a flat rotation curve, the Milky Way's stretch and the orbit's rotation pull with (V² + v²) r / r_p². */
function tidalRadiusSign({
  problem: { settings, galaxy },
  drawn: { few },
  typical,
  intervals,
}: Findings): string | false {
  const given = (settings.centre ?? {}) as Partial<SkyCoordinates>,
    { radialVelocity = typical.radialVelocity, pmRa = typical.pmRa, pmDec = typical.pmDec } = given,
    centre = { ...given, radialVelocity, pmRa, pmDec } as SkyCoordinates;
  if (intervals.hasOnlyLimits || !Number.isFinite(centre.pmRa + centre.pmDec)) return false;
  const { position, velocity } = fromSky(centre),
    [now, spin] = [norm(position), norm(cross(position, velocity))];
  const radialSquare = (r: number): number =>
    norm(velocity) ** 2 + 2 * CIRCULAR_SPEED ** 2 * Math.log(now / r) - (spin / r) ** 2;
  const pericentre =
      radialSquare(1e-3 * now) < 0 ? findRoot((r) => radialSquare(r) + 1e-6, 1e-3 * now, now) : 1e-3 * now,
    reach = STRIPPED_WITHIN * typical.halfLightRadius;
  const pull = (G * median(few.map(({ values }) => massWithin(galaxy, values)(reach)))) / reach ** 3;
  return (
    pull < (CIRCULAR_SPEED ** 2 + (spin / pericentre) ** 2) / pericentre ** 2 &&
    `at a pericentre of about ${brief(pericentre, 2)} kpc, the tidal radius is under ${STRIPPED_WITHIN} half-light radii`
  );
}

export function tideFlags(findings: Findings): FitStarsFlag[] {
  const signs = [tidalRadiusSign, gradientSign, hotOutskirtsSign, debrisSign]
    .map((find) => find(findings))
    .filter(Boolean);
  const message = `The stars may not be in equilibrium: ${signs.join("; ")}. If tides are the cause, the mass beyond the half-light radius is too high. Fit again with a smaller outerRadius, and compare.`;
  return signs.length > 0 ? [raiseFlag("tides", message)] : [];
}
