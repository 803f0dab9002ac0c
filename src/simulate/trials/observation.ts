// A trial's remnant as the Sun sees it, measured by the estimators of `observe`.

import { column } from "../../base/numerics/grids.js";
import { dot, minus } from "../../base/numerics/vectors.js";
import type { PhaseSpace, Vector } from "../../base/particles.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import { SkyStars } from "../../measure/observer/sky-stars.js";
import { compassAt, solarFrame } from "../../physics/sky/frame.js";
import type { Figure, Trial, TrialSettings } from "./summary.js";

/** In dispersions, as in `observe`. */
const CLIP = 3;
/** In scale radii. An aperture that grows past this holds only debris. */
const WIDEST = 40;
/** With fewer effective particles, neither a profile nor a gradient can be fitted. */
const FEWEST_PARTICLES = 12;

type Figures = Partial<Record<Figure, readonly [value: number, error: number]>>;

/** The remnant as the Sun sees it. `degree` is in kpc. Perspective turns some of its motion across the sky into a gradient. */
export function seenFromSun(
  { x, y, z, vx, vy, vz }: PhaseSpace,
  { today, frequency }: Trial,
  { sun }: TrialSettings,
): { sky: SkyStars; degree: number } {
  const frame = solarFrame(sun),
    compass = compassAt(frame, today.position);
  const along = ([a, b, c]: Vector): Float64Array => column(x.length, (i) => a * x[i] + b * y[i] + c * z[i]);
  const [east, north, depth] = [compass.east, compass.north, compass.away].map(along);
  const motion = minus(today.velocity, frame.sun.velocity),
    [eastward, northward] = [compass.east, compass.north].map((axis) => dot(axis, motion) / compass.distance);
  const [a, b, c] = compass.away;
  const velocity = column(
    x.length,
    (i) => frequency * (a * vx[i] + b * vy[i] + c * vz[i]) + eastward * east[i] + northward * north[i],
  );
  return {
    sky: new SkyStars({ east, north, depth, velocity }),
    degree: compass.distance * RADIANS_PER_DEGREE,
  };
}

/** Nothing if no profile settles, as in mere debris. `weights` add up to 1, and `size` is a first guess. */
export function observeStars(
  { sky, degree }: ReturnType<typeof seenFromSun>,
  weights: Float64Array,
  size: number,
  { aperture, tails: [from, to] }: TrialSettings,
): { figures: Figures; effectiveParticles: number } | undefined {
  const { structure: shape, isSettled } = sky.body(weights, aperture * size, WIDEST, aperture);
  if (!shape || !isSettled || !(shape.effectiveParticles >= FEWEST_PARTICLES)) return undefined;
  const { halfLightRadius, effectiveParticles } = shape;
  const between = (inner: number, outer: number): ReturnType<SkyStars["kinematics"]> => {
    const found = sky.kinematics(weights, inner * halfLightRadius, outer * halfLightRadius, CLIP);
    return found && found.effectiveParticles >= FEWEST_PARTICLES ? found : undefined;
  };
  const [body, inner, outer, tails] = [
    between(0, aperture),
    between(0, 1),
    between(1, aperture),
    between(from, to),
  ];
  if (!body) return undefined;
  const figures: Figures = {
    halfLightRadius: [halfLightRadius, shape.halfLightRadiusError],
    index: [shape.index, shape.indexError],
    light: [shape.total, shape.total / Math.sqrt(effectiveParticles)],
    dispersion: [body.dispersion, body.dispersionError],
    tailShare: [0, 0],
  };
  if (inner && outer) {
    const ratio = outer.dispersion / inner.dispersion,
      errors = [inner, outer].map(({ dispersion, dispersionError }) => dispersionError / dispersion);
    figures.dispersionRatio = [ratio, ratio * Math.hypot(...errors)];
  }
  if (tails) {
    figures.tailShare = [tails.share, tails.shareError];
    figures.tailDispersion = [tails.dispersion, tails.dispersionError];
    figures.tailVelocityGradient = [
      degree * Math.abs(tails.velocityGradient),
      degree * tails.velocityGradientError,
    ];
    figures.tailDistanceGradient = [
      degree * Math.abs(tails.distanceGradient),
      degree * tails.distanceGradientError,
    ];
  }
  return { figures, effectiveParticles };
}
