// A component, measured as an observer would measure a dwarf galaxy.

import {
  brief,
  checkedLater,
  checkOptions,
  numberWhere,
  oneOf,
  show,
  valueWhere,
} from "../../base/options.js";
import { TIME, type TimeOptions } from "../../base/snapshot-time.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import { warn } from "../../base/warnings.js";
import { boundHalfMassRadius, boundShells } from "../../measure/bound-part.js";
import { PARTICLE_WEIGHTS, type SkyView, viewAt } from "../../measure/observer/from-sun.js";
import { semiMajorAxis } from "../../measure/observer/sersic.js";
import { galaxySize } from "../../measure/shells.js";
import type { WithErrors } from "../../measure/statistics.js";
import { matchTime } from "../../measure/timeline.js";
import { checkViewFromSun } from "../../measure/trust/arrival.js";
import { Component } from "./component.js";

/** For `observe`. The default `time` is the last. */
export interface ObserveOptions extends TimeOptions {
  /** The radius of the field, in degrees. Default: three of the half-light radii that are measured in it. */
  aperture?: number;
  /** Stars whose velocities miss the fit by more than this many σ are dropped. At least 2, or false for none. Default 3. */
  clip?: number | false;
}

/** A part of a ring about the centre. */
export interface TailStretch {
  /** The ring's inner radius, in degrees. */
  from: number;
  /** Its outer radius, in degrees. */
  to: number;
  /** The leading half lies ahead of the centre's motion in the Galaxy's frame. Default "both". */
  side?: "both" | "leading" | "trailing";
}

/** For `observe`, to measure tails. */
export interface ObserveTailsOptions extends Omit<ObserveOptions, "aperture"> {
  /** Where to measure, in place of an aperture. */
  tails: TailStretch;
}

/** What is measured of a body and of tails alike. Each error is the 1σ shot noise of the particles. */
interface SkyObservation {
  /** Of the snapshot, in Gyr. */
  readonly time: number;
  /** From the Sun to the centre, in kpc. It turns angles into lengths. */
  readonly distance: number;
  /** Along the line of sight and about the fitted gradient, in km/s. */
  readonly dispersion: number;
  readonly dispersionError: number;
  /** The stars' mean, heliocentric, in km/s. */
  readonly radialVelocity: number;
  readonly radialVelocityError: number;
  /** So many equal particles would have the same shot noise as the stars that the clip leaves. */
  readonly effectiveParticles: number;
}

/** What `observe` gives. Each error is the 1σ shot noise of the particles, and what they cannot tell is NaN. */
export interface BodyObservation extends SkyObservation {
  /** The radius of the field that was used, in degrees. */
  readonly aperture: number;
  /** Of the fitted Sérsic profile, on the sky and circularised, in kpc. */
  readonly halfLightRadius: number;
  readonly halfLightRadiusError: number;
  /** 1 − b/a on the sky. */
  readonly ellipticity: number;
  readonly ellipticityError: number;
  /** Of the major axis, in degrees east of north, from 0 to 180. */
  readonly positionAngle: number;
  readonly positionAngleError: number;
  /** Sérsic's n, held between 0.3 and 4. It is 1 for exponential stars. */
  readonly index: number;
  readonly indexError: number;
  /** Of the whole fitted profile, in M☉. */
  readonly stellarMass: number;
  readonly stellarMassError: number;
  /** The size of the heliocentric velocity's gradient, in km/s per degree. Perspective is part of it. */
  readonly velocityGradient: number;
  readonly velocityGradientError: number;
  /** Where that velocity rises fastest, in degrees east of north, from 0 to 360. */
  readonly velocityGradientAngle: number;
  readonly velocityGradientAngleError: number;
}

/** What `observe` gives for `tails`. Each error is the 1σ shot noise of the particles, and what they cannot tell is NaN. */
export interface TailObservation extends SkyObservation {
  /** The stretch that was measured. */
  readonly tails: Readonly<Required<TailStretch>>;
  /** Of the end of the stars' long axis that lies ahead, in degrees east of north, from 0 to 360. */
  readonly positionAngle: number;
  readonly positionAngleError: number;
  /** The standard deviation of the stars' offsets across that axis, in kpc. */
  readonly width: number;
  readonly widthError: number;
  /** Of the heliocentric velocity towards `positionAngle`, in km/s per degree. */
  readonly velocityGradient: number;
  readonly velocityGradientError: number;
  /** Of the distance from the Sun towards `positionAngle`, in kpc per degree. */
  readonly distanceGradient: number;
  readonly distanceGradientError: number;
  /** Of all the stars in the stretch, clipped or not, in M☉. */
  readonly stellarMass: number;
  readonly stellarMassError: number;
  /** That mass over the mass of all the stars within `to`. */
  readonly share: number;
  readonly shareError: number;
}

/** With fewer effective particles, a dispersion is uncertain by over 10%, and the errors themselves are rough. */
const FEWEST = 50;
/** In semi-major axes of the fitted half-light ellipse. In a narrower field, the radius of a Plummer sphere comes out over 20% too small. */
const NARROWEST = 1.5;
/** Degrees. Noise alone gives round stars a long axis with an error of about 25°, and seldom of under 10°. */
const VAGUEST_AXIS = 10;

const ANGLE = numberWhere((value) => value > 0 && value <= 180, "a number of degrees above 0 and up to 180");
const RULES = {
  time: TIME.default("last"),
  aperture: ANGLE.optional(),
  clip: valueWhere<number | false>(
    (value) => value === false || (typeof value === "number" && value >= 2),
    "a number of σ from 2 up, or false",
  ).default(3),
  tails: checkedLater<TailStretch>().optional(),
};
const STRETCH = { from: ANGLE, to: ANGLE, side: oneOf("both", "leading", "trailing").default("both") };

/** What both kinds of observation start from. */
interface Field extends SkyView {
  readonly component: Component;
  readonly time: number;
  readonly weights: Float64Array;
  readonly clip: number;
  /** kpc */
  readonly perDegree: number;
}

/** One estimate and its error, under a new name and in a new unit. */
function figure<Name extends string, Source extends string>(
  name: Name,
  estimates: WithErrors<NoInfer<Source>> | undefined,
  source: Source,
  unit: number = 1,
): WithErrors<Name> {
  const [value, error] = estimates ? [estimates[source], estimates[`${source}Error`]] : [NaN, NaN];
  return { [name]: unit * value, [`${name}Error`]: unit * error } as WithErrors<Name>;
}

function warnIfFew(count: number | undefined, where: string): boolean {
  if (count !== undefined && count >= FEWEST) return false;
  const state =
    count === undefined
      ? `too few particles lie ${where} to measure, so results are NaN`
      : `only ${Math.floor(count)} effective particles lie ${where}, so the results and their errors are rough`;
  warn("fewParticles", `observe: ${state}. Widen the field, or run more particles.`);
  return true;
}

/** The search starts from the bound stars' size, so that it finds the remnant rather than the tails. */
function findBody({
  component,
  time,
  stars,
  weights,
  perDegree,
}: Field): ReturnType<SkyView["stars"]["body"]> {
  const { run } = component;
  const { halfMassRadius } = boundHalfMassRadius(component.measure("observe", boundShells(run, time), time));
  // A sphere's half-light radius on the sky is about 3/4 of its half-mass radius (Wolf et al. 2010).
  const start = 3 * 0.75 * (halfMassRadius > 0 ? halfMassRadius : galaxySize(run));
  return stars.body(weights, Math.min(start, 90 * perDegree), 90 * perDegree);
}

function observeBody(field: Field, given: number | undefined): BodyObservation {
  const { component, time, distance, stars, weights, clip, perDegree } = field;
  const body =
    given === undefined
      ? findBody(field)
      : {
          aperture: given * perDegree,
          structure: stars.structure(weights, given * perDegree),
          isSettled: true,
        };
  const { structure } = body,
    aperture = given ?? body.aperture / perDegree;
  const motion = stars.kinematics(weights, 0, body.aperture, clip);
  component.trust.check("observe", time, { radius: body.aperture });
  const where = `within ${brief(aperture, 3)}°`;
  const isFew = warnIfFew(structure && motion?.effectiveParticles, where);
  if (structure && !isFew && (!body.isSettled || NARROWEST * semiMajorAxis(structure) > body.aperture)) {
    const cause = body.isSettled
      ? `much of the profile that fits the stars ${where} lies outside that aperture, so the half-light radius and the stellar mass are extrapolated. Widen the aperture, unless the stars are only debris`
      : `no aperture holds three half-light radii, as debris makes the fitted profile grow with the field. The stars ${where} were used; give an aperture to choose them`;
    warn("poorFit", `observe: ${cause}.`);
  }
  return {
    time,
    distance,
    aperture,
    ...figure("halfLightRadius", structure, "halfLightRadius"),
    ...figure("ellipticity", structure, "ellipticity"),
    ...figure("positionAngle", structure, "positionAngle"),
    ...figure("index", structure, "index"),
    ...figure("stellarMass", structure, "total"),
    ...figure("dispersion", motion, "dispersion"),
    ...figure("radialVelocity", motion, "meanVelocity"),
    ...figure("velocityGradient", motion, "velocityGradient", perDegree),
    ...figure("velocityGradientAngle", motion, "positionAngle"),
    effectiveParticles: motion?.effectiveParticles ?? 0,
  };
}

function observeTails(field: Field, tails: Required<TailStretch>): TailObservation {
  const { component, time, distance, stars, weights, clip, perDegree } = field,
    { from, to, side } = tails;
  const found = stars.kinematics(weights, from * perDegree, to * perDegree, clip, side);
  component.trust.check("observe", time, { radius: to * perDegree });
  const where = `from ${brief(from)}° to ${brief(to)}°${side === "both" ? "" : ` on the ${side} side`}`;
  if (!warnIfFew(found?.effectiveParticles, where) && found && found.positionAngleError > VAGUEST_AXIS) {
    warn(
      "doubtfulTails",
      `observe: the stars ${where} have no clear long axis, so the gradients are taken in a chance direction. Look further out, where tails may begin.`,
    );
  }
  return {
    time,
    distance,
    tails,
    ...figure("positionAngle", found, "positionAngle"),
    ...figure("width", found, "width"),
    ...figure("stellarMass", found, "weight"),
    ...figure("share", found, "share"),
    ...figure("dispersion", found, "dispersion"),
    ...figure("radialVelocity", found, "meanVelocity"),
    ...figure("velocityGradient", found, "velocityGradient", perDegree),
    ...figure("distanceGradient", found, "distanceGradient", perDegree),
    effectiveParticles: found?.effectiveParticles ?? 0,
  };
}

/**
 * Measures a component as an observer would: from the run's Sun, with all the stars in a field, bound or not. With
 * `tails`, it measures a stretch of the tails instead.
 * @remarks
 * The size and shape are those of the likeliest elliptical Sérsic profile about the satellite's centre (Martin et al.
 * 2008). The dispersion is taken about a linear gradient of the heliocentric velocity. Outliers are clipped again and
 * again, and the dispersion is corrected for the tails that the clip takes from a Gaussian.
 *
 * The fit allows for the edge of the field (Muñoz et al. 2018). The gradient includes perspective: 100 km/s across the
 * sky gives 1.75 km/s per degree. The errors are the particles' shot noise, and not those of a survey.
 *
 * There is a warning if under 50 effective particles lie in the field, if the field ends within 1.5 times the
 * half-light ellipse's semi-major axis or holds only debris, or if a stretch of the tails has no long axis.
 * @example
 * const { halfLightRadius, dispersion, dispersionError } = observe(stars);
 */
export function observe(component: Component, options: ObserveTailsOptions): TailObservation;
export function observe(component: Component, options?: ObserveOptions): BodyObservation;
export function observe(
  component: Component,
  options?: ObserveOptions | ObserveTailsOptions,
): BodyObservation | TailObservation {
  if (!(component instanceof Component))
    throw new TypeError(
      `observe takes a component, such as satellite.component(portion), but got ${show(component)}.`,
    );
  const { aperture, ...given } = checkOptions("observe", RULES, options);
  const tails = given.tails === undefined ? undefined : checkOptions("observe: tails", STRETCH, given.tails);
  if (tails && aperture)
    throw new RangeError("observe: give either aperture or tails. The body and the tails take a call each.");
  if (tails && tails.from >= tails.to)
    throw new RangeError(
      `observe: tails: from must be less than to, but got ${tails.from}° and ${tails.to}°.`,
    );
  const { run } = component,
    time = matchTime("observe", run.times, given.time);
  checkViewFromSun("observe", run, time);
  const view = viewAt(run, time),
    weights = component.measure("observe", PARTICLE_WEIGHTS, "first");
  const perDegree = view.distance * RADIANS_PER_DEGREE;
  const field = { ...view, component, time, weights, clip: given.clip || Infinity, perDegree };
  return tails ? observeTails(field, tails) : observeBody(field, aperture);
}
