// The relations that galaxies and halos are thought to follow before they fall in. Each is a Gaussian in the logarithm.

import { linearGrid, logGrid } from "../../base/numerics/grids.js";
import { Spline } from "../../base/numerics/spline.js";
import { checkedLater, checkOptions, finite, positive, show } from "../../base/options.js";
import { G, GYR_PER_KPC_PER_KMS } from "../../base/units.js";

/** A change to one prior. */
export interface PriorOptions {
  /** Its standard deviation, in dex. Default: as `PriorsOptions` lists. */
  scatter?: number;
  /** Moves its centre, in dex. Default 0. */
  offset?: number;
}

/** `false` switches a prior off, which leaves its quantity flat in the logarithm. */
export interface PriorsOptions {
  /** The halo's V_max, given the initial stellar mass (Fattahi et al. 2018). Default scatter 0.15 dex. */
  stellarMass?: PriorOptions | boolean;
  /** The halo's r_max, given its V_max and the time of infall (Ludlow et al. 2016). Default scatter 0.2 dex. */
  concentration?: PriorOptions | boolean;
  /** The dwarf's [Fe/H], if it is known, given the initial stellar mass (Kirby et al. 2013). Default scatter 0.2 dex. */
  metallicity?: PriorOptions | boolean;
  /** The initial half-light radius, given the initial stellar mass, as in the Local Group today. Default scatter 0.3 dex. */
  size?: PriorOptions | boolean;
}

export type PriorName = keyof PriorsOptions;
export type Priors = Readonly<Record<PriorName, Required<PriorOptions> | false>>;

export const USUAL_PRIORS = {
  stellarMass: { scatter: 0.15, offset: 0 },
  concentration: { scatter: 0.2, offset: 0 },
  metallicity: { scatter: 0.2, offset: 0 },
  size: { scatter: 0.3, offset: 0 },
} as const satisfies Priors;

/** A slider makes a prior so many times narrower or wider. */
export const WIDENING: number = 4;

export const PRIOR_NAMES = Object.keys(USUAL_PRIORS) as PriorName[];

/** Each prior in words, and what lies below and above its centre. */
export const PRIOR_WORDS: Record<PriorName, readonly [name: string, below: string, above: string]> = {
  stellarMass: [
    "the prior on stellar mass against halo mass",
    "a V_max too low for its stars",
    "a V_max too high for its stars",
  ],
  concentration: ["the prior on concentration", "an unusually dense halo", "an unusually diffuse halo"],
  metallicity: [
    "the prior on metallicity",
    "more initial stars than its [Fe/H] suggests",
    "fewer initial stars than its [Fe/H] suggests",
  ],
  size: ["the prior on initial size", "unusually compact initial stars", "unusually extended initial stars"],
};

/** `usual`, with the user's changes. */
export function checkPriors(caller: string, given: unknown, usual: Priors): Priors {
  if (given === false) return { stellarMass: false, concentration: false, metallicity: false, size: false };
  const anything = Object.fromEntries(PRIOR_NAMES.map((name) => [name, checkedLater().optional()]));
  const changes = checkOptions(`${caller}: priors`, anything, given === true ? {} : given);
  const changed = (name: PriorName): Priors[PriorName] => {
    const change = changes[name],
      { scatter, offset } = usual[name] || USUAL_PRIORS[name];
    if (change === undefined) return usual[name];
    if (change === false) return false;
    if (typeof change === "number")
      throw new TypeError(
        `${caller}: priors.${name} takes false or { scatter, offset }, but got ${show(change)}.`,
      );
    const rules = { scatter: positive("dex").default(scatter), offset: finite("dex").default(offset) };
    return checkOptions(`${caller}: priors.${name}`, rules, change === true ? {} : change);
  };
  return Object.fromEntries(PRIOR_NAMES.map((name) => [name, changed(name)])) as Priors;
}

/** Planck 2018. The Hubble constant is in km/s/kpc. */
const [HUBBLE, MATTER, BARYONS] = [0.0674, 0.315, 0.0493];

/** No halo holds a larger share of stars. */
export const BARYON_SHARE: number = BARYONS / MATTER;

/** ln n of the initial Sérsic profile is Gaussian, as in the Milky Way's dwarfs today (Muñoz et al. 2018). */
export const SERSIC_INDEX = { median: 0.85, scatter: 0.35 } as const;

const LOG_SPEEDS = linearGrid(Math.log(4), Math.log(400), 60);
/** M★ = 3·10⁸ M☉ ν^3.36 exp(−ν^−2.4), with ν = V_max / 50 km/s. */
const SPEED_BY_STARS = new Spline(
  LOG_SPEEDS.map((s) => Math.log(3e8) + 3.36 * (s - Math.log(50)) - (Math.exp(s) / 50) ** -2.4),
  LOG_SPEEDS,
);

/** The median V_max in km/s, for a stellar mass in M☉. */
export const medianSpeed = (stellarMass: number): number =>
  Math.exp(SPEED_BY_STARS.at(Math.log(stellarMass)));

export const medianMetallicity = (stellarMass: number): number => -1.69 + 0.3 * Math.log10(stellarMass / 1e6);

/** In kpc. It is a rough fit to the dwarfs of the Local Group. */
export const medianSize = (stellarMass: number): number => 0.3 * (stellarMass / 1e6) ** 0.23;

/** The fit of Ludlow et al. ends at 1 + z = 10, and few dwarfs had formed by this. */
const LARGEST_EXPANSION = 7;

/** 1 + z at a lookback time in Gyr, in a flat universe of matter and Λ. */
function expansionSince(lookbackTime: number): number {
  const rate = (1.5 * HUBBLE * Math.sqrt(1 - MATTER)) / GYR_PER_KPC_PER_KMS,
    today = Math.sqrt((1 - MATTER) / MATTER);
  const then = Math.sinh(Math.max(0, Math.asinh(today) - rate * lookbackTime));
  return Math.min(LARGEST_EXPANSION, (today / then) ** (2 / 3));
}

/** c₂₀₀ by Appendix C of Ludlow et al. 2016, in which the growth factor cancels. `e` is 1 + z. */
function concentration(virialMass: number, e: number): number {
  const xi = 1e10 / (virialMass * 10 * HUBBLE),
    sigma = (22.26 * xi ** 0.292) / (1 + 1.53 * xi ** 0.275 + 3.36 * xi ** 0.198);
  const height = 1.686 / sigma / (4.135 - 0.564 * e - 0.21 * e ** 2 + 0.0557 * e ** 3 - 0.00348 * e ** 4);
  const [bend, inner, outer] = [0.307 * e ** 0.54, 0.628 * e ** -0.047, 0.317 * e ** -0.893];
  return 3.395 * e ** -0.215 * height ** -inner * (1 + height ** (1 / bend)) ** (bend * (inner - outer));
}

/** Of an NFW halo, in scale radii. */
const PEAK = 2.16258;

/** From V_max in km/s to the median r_max in kpc, for halos as they were `lookbackTime` Gyr ago. */
export function medianPeakRadius(lookbackTime: number): (speed: number) => number {
  const e = expansionSince(lookbackTime),
    hubbleSquared = HUBBLE ** 2 * (MATTER * e ** 3 + 1 - MATTER);
  const within = (x: number): number => Math.log1p(x) - x / (1 + x);
  const peaks = Array.from(logGrid(1e5, 1e13, 17), (mass) => {
    const c = concentration(mass, e),
      radius = (PEAK * Math.cbrt((G * mass) / (100 * hubbleSquared))) / c;
    return [Math.log((G * mass * within(PEAK)) / within(c) / radius) / 2, Math.log(radius)];
  });
  const [speeds, radii] = [0, 1].map((k) => Float64Array.from(peaks, (peak) => peak[k]));
  const spline = new Spline(speeds, radii);
  return (speed) => Math.exp(spline.at(Math.log(speed)));
}
