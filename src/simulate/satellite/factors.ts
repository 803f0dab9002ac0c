// The J- and D-factors of a run's component.

import { solve } from "ml-matrix";
import { logGrid, sum } from "../../base/numerics/grids.js";
import { type Band, sampleBand } from "../../base/numerics/quantiles.js";
import { gaussian, seededRandom } from "../../base/numerics/random.js";
import { distance as separation } from "../../base/numerics/vectors.js";
import { brief, checkOptions, positive } from "../../base/options.js";
import { TIME, type TimeOptions } from "../../base/snapshot-time.js";
import { warn } from "../../base/warnings.js";
import { ANGLE, type FactorOptions, factorWithin } from "../../measure/j-factor.js";
import { densityProfile } from "../../measure/mass.js";
import type { Measured } from "../../measure/measured.js";
import { galaxySize } from "../../measure/shells.js";
import { matchTime, type Timeline } from "../../measure/timeline.js";
import { solarFrame } from "../../physics/sky/frame.js";

/** For a component's `jFactor` and `dFactor`. */
export interface ComponentFactorOptions extends FactorOptions, TimeOptions {
  /** From the observer, in kpc. Default: the centre's distance from the Sun. */
  distance?: number;
}

const RULES = { time: TIME, angle: ANGLE, distance: positive("kpc").optional() };
/** Of the shells, in ln r. */
const WIDTH = 0.2;
/** A shell's density is used as it is, or only to fit the centre, if its shot noise is below these shares. */
const NOISIEST = { used: 0.1, fitted: 0.35 };
/** The centre is fitted out to this share of the mass, but over no fewer shells than these. */
const CENTRE = { share: 0.15, shells: 7 };
const REDRAWS = 200;

/** The likeliest ρ ∝ r^−γ exp(−r/b) with γ from 0 to 1.5, against ln r. The second factor keeps the bend further out from steepening γ. */
function fitCentre(
  radii: readonly number[],
  densities: readonly number[],
  noise: readonly number[],
): (s: number) => number {
  const fitWith = (terms: (r: number) => number[], slope: number): number[] => {
    const rows = radii.map((r, k) => terms(r).map((term) => term / noise[k])),
      targets = radii.map((r, k) => [Math.log(densities[k] * r ** slope) / noise[k]]);
    return solve(rows, targets).to1DArray();
  };
  const slope = Math.min(1.5, Math.max(0, fitWith((r) => [-Math.log(r), 1, r], 0)[0])),
    [level, bend] = fitWith((r) => [1, r], slope);
  return (s) => Math.exp(level - slope * s + bend * Math.exp(s));
}

export function componentFactor(
  caller: "jFactor" | "dFactor",
  component: Measured & { run: Timeline },
  options: unknown,
): Band {
  const { run } = component,
    given = checkOptions(caller, RULES, options),
    time = matchTime(caller, run.times, given.time);
  const distance = given.distance ?? separation(run.centre(time).position, solarFrame(run.sun).sun.position);
  if (
    given.distance === undefined &&
    !run.feelsTides &&
    Math.hypot(...run.centre(time).position) < galaxySize(run)
  )
    throw new RangeError(`${caller}: this run has no place in the Galaxy. Give distance, in kpc.`);
  const [inner, outer] = [Math.min(galaxySize(run), distance) / 1000, distance / 2],
    edges = logGrid(inner, outer, Math.ceil(Math.log(outer / inner) / WIDTH) + 1);
  const profile = component.measure(caller, densityProfile([...edges]), time, { radius: outer });
  const [radius, density, error, within] = ["radius", "density", "densityError", "enclosedMass"].map(
    (name) => profile.column(name) as Float64Array,
  );
  const trusted = component.trust.radius(time),
    noise = error.map((each, k) => (radius[k] >= trusted ? each / density[k] : NaN)),
    first = noise.findIndex((each) => each < NOISIEST.used);
  const heaviest = CENTRE.share * within[within.length - 1],
    central = [...noise.keys()]
      .filter((k) => noise[k] < NOISIEST.fitted)
      .filter((k, rank) => rank < CENTRE.shells || within[k] < heaviest);
  if (first < 0 || central.length < CENTRE.shells)
    throw new RangeError(
      `${caller}: the component has too few particles for its density to be measured. Use more particles.`,
    );

  const power = caller === "jFactor" ? 2 : 1,
    random = seededRandom(1);
  const ofEven = edges.map((edge) => factorWithin(() => 1, power, distance, given.angle, edge));
  const ofCentre = (shells: Float64Array): number => {
    const [radii, densities, noises] = [radius, shells, noise].map((all) => central.map((k) => all[k]));
    return factorWithin(fitCentre(radii, densities, noises), power, distance, given.angle, edges[first]);
  };
  // Shot noise adds its variance to a square.
  const factorFor = (shells: Float64Array): number =>
    ofCentre(shells) +
    sum(
      shells.map((value, k) =>
        k >= first && value > 0
          ? (value ** power - (power - 1) * error[k] ** 2) * (ofEven[k + 1] - ofEven[k])
          : 0,
      ),
    );
  const median = factorFor(density),
    unseen = ofCentre(density) / median;
  if (unseen > 0.5)
    warn(
      "unresolved",
      `${caller}: ${Math.round(100 * unseen)}% of it comes from within ${brief(edges[first], 2)} kpc, where the density is extrapolated. Use more particles, or a wider angle.`,
    );
  const redrawn = (): number =>
    factorFor(density.map((value, k) => value * Math.exp((error[k] / value) * gaussian(random)) || 0));
  const band = sampleBand(Array.from({ length: REDRAWS }, redrawn));
  return { median, low: (median * band.low) / band.median, high: (median * band.high) / band.median };
}
