// From the options to trials: the grids that all share, and the trial for each draw.

import { errorFunction } from "simple-statistics";
import { roundTo } from "../../base/options.js";
import { unitHalo } from "../../simulate/trials/halos.js";
import { TRIAL_PARTICLES } from "../../simulate/trials/remnant.js";
import type { Trial, TrialSettings } from "../../simulate/trials/summary.js";
import { type Draw, priorProposal, type Proposal } from "../search/importance.js";
import { clamp } from "../search/unknowns.js";
import type { Range, Settings } from "./options.js";
import { medianPeakRadius, medianSpeed } from "./priors.js";

/** Sizes and cores lie on a ladder of this ratio, so that trials share their models. */
export const RUNG: number = Math.SQRT2;
/** In scale radii. Larger stars would reach past the halo's edge, and a larger core would be no core. */
const [LARGEST_STARS, LARGEST_CORE] = [2.9, 4];
/** The initial stars that are tried, over today's size in the typical halo. */
const SIZES = [0.1, 8];
const INDICES = [0.6, 1, 5 / 3];
const USUAL_CORES = [1 / 8, 1 / 4, 1 / 2, 1];
const HISTORY_STEPS = 20;
/** The stars' three-dimensional half-mass radius over their half-light radius on the sky. */
export const DEPROJECTION: number = 4 / 3;
/** In ln(V_max / r_max): half as wide again as the prior on concentration, and twice as wide without that prior. */
const FIRST_SCATTERS = [0.7, 1];

/** The distance, two proper motions, the radial velocity, the infall, the host's and the LMC's masses, and the core. */
const DEVIATES = 8;

/** Cusps and cores are aimed at apart, since each may fit in its own way. The value is ln(V_max / r_max). */
export interface Aim extends Proposal {
  /** In scale radii, and equally likely. */
  readonly cores: readonly number[];
  /** Of the round's trials. */
  readonly share: number;
  /** The likely V_max in km/s, for friction. */
  readonly speed: number;
  /** The likely stars' half-light radius, in scale radii. */
  readonly size: number;
}

export const heldAt = (range: Range | undefined): number | undefined =>
  range?.[0] === range?.[1] ? range?.[0] : undefined;

/** The rungs from the one at or below `least` to the last within `most`. */
function ladder(least: number, most: number): number[] {
  const [first, last] = [least, most].map((end) => Math.floor(Math.log(end) / Math.log(RUNG) + 1e-9));
  return Array.from({ length: Math.max(1, last - first + 1) }, (_, k) => RUNG ** (first + k));
}

/** In km/s and kpc: V_max, and the range of the scale radius, before any trial is known. */
function typicalHalo(settings: Settings): { speed: number; radii: Range; radius: number } {
  const { dwarf, maxCircularSpeed: speeds, scaleRadius, lookbackTime, priors, data } = settings;
  const { value, errors } = data.figures.find(({ figure }) => figure === "dispersion") ?? data.figures[0];
  // A dwarf's V_max is at least √3 times its dispersion today.
  const least = 2.5 * (value || errors[1]),
    usual = priors.stellarMass ? Math.max(least, medianSpeed(dwarf.stellarMass)) : least;
  const speed = speeds ? Math.sqrt(speeds[0] * speeds[1]) : usual,
    radius = medianPeakRadius((lookbackTime[0] + lookbackTime[1]) / 2)(speed) / unitHalo(0).peak.radius;
  if (!scaleRadius) return { speed, radius, radii: [radius, radius] };
  return { speed, radius: Math.sqrt(scaleRadius[0] * scaleRadius[1]), radii: scaleRadius };
}

export function trialSettings(settings: Settings): TrialSettings {
  const { dwarf, host, friction, particles, lookbackTime, data } = settings,
    { radii } = typicalHalo(settings),
    size = data.figures[0].value;
  const largest = Math.min(LARGEST_STARS, (SIZES[1] * size) / radii[0]);
  return {
    host: host.terms,
    sun: dwarf.sun,
    hasFriction: friction,
    particles: Math.min(TRIAL_PARTICLES, particles ?? Infinity),
    times: Array.from({ length: HISTORY_STEPS + 1 }, (_, k) =>
      Number((lookbackTime[1] * (k / HISTORY_STEPS - 1)).toFixed(10)),
    ),
    sizes: ladder(Math.min(largest / 8, (SIZES[0] * size) / radii[1]), largest),
    indices: INDICES,
    aperture: data.aperture,
    tails: data.tails,
  };
}

/** A list for cusps and one for cores, if both are allowed. A core in kpc needs every ratio that a scale radius may give. */
function coresToTry(settings: Settings): number[][] {
  const { coreRadius, scaleRadius } = settings;
  if (!coreRadius) return [[0], USUAL_CORES];
  const [core, scale] = [heldAt(coreRadius), heldAt(scaleRadius)];
  if (core === 0 || (core && scale)) return [[core && core / (scale as number)]];
  const { radius } = typicalHalo(settings),
    [smallest, largest] = scaleRadius ?? [radius / 4, 3 * radius];
  const most = Math.min(LARGEST_CORE, (RUNG * coreRadius[1]) / smallest);
  return [ladder(Math.min(most, Math.max(coreRadius[0], coreRadius[1] / 16) / largest), most)];
}

/** The scale radius in kpc that the options leave a halo of this core, if they leave only one. */
export const heldScaleRadius = ({ scaleRadius, coreRadius }: Settings, core: number): number | undefined =>
  heldAt(scaleRadius) ?? ((heldAt(coreRadius) ?? 0) / core || undefined);

export function firstAims(settings: Settings): Aim[] {
  const { speed, radius } = typicalHalo(settings),
    lists = coresToTry(settings);
  return lists.map((cores) => {
    const isHeld = heldAt(settings.maxCircularSpeed) && heldScaleRadius(settings, cores[0]),
      scatter = isHeld ? 0 : FIRST_SCATTERS[settings.priors.concentration ? 0 : 1];
    return {
      ...priorProposal(DEVIATES, Math.log(speed / (radius * unitHalo(0).peak.radius)), scatter),
      ...{ cores, speed, share: 1 / lists.length, size: settings.data.figures[0].value / radius },
    };
  });
}

export function trialFor(settings: Settings, aim: Aim, { deviates, value }: Draw, seed: number): Trial {
  const { dwarf, lookbackTime, hostMass, lmcMass } = settings;
  const [infall, ofHost, ofLmc, ofCore] = deviates
    .slice(4)
    .map((each) => clamp((1 + errorFunction(each / Math.SQRT2)) / 2, 0, 1 - 1e-12));
  const among = (values: readonly number[], share: number): number =>
    values[Math.floor(share * values.length)];
  const core = among(aim.cores, ofCore),
    { peak } = unitHalo(core);
  const [held, speed] = [heldScaleRadius(settings, core), heldAt(settings.maxCircularSpeed)];
  const frequency =
    speed && held ? speed / (held * peak.speed) : (Math.exp(value) * peak.radius) / peak.speed;
  const { position, velocity } = dwarf.todayAt([0, 0, ...deviates]);
  return {
    today: { position, velocity },
    lookbackTime: roundTo(lookbackTime[0] + infall * (lookbackTime[1] - lookbackTime[0]), 12),
    hostMass: among(hostMass, ofHost),
    lmcMass: lmcMass && among(lmcMass, ofLmc),
    core,
    frequency,
    scaleRadius: held ?? (speed ?? aim.speed) / (frequency * peak.speed),
    resolve: ladder(DEPROJECTION * aim.size, 0)[0],
    seed,
  };
}
