// The dwarfs that one trial stands for: every size of its halo, with every kind of initial stars. Those that could be
// today's dwarf are sampled, each with its likelihood. This needs only the trial's summary.

import { probit } from "simple-statistics";
import { extent, sum } from "../../base/numerics/grids.js";
import { G } from "../../base/units.js";
import { toSky } from "../../physics/sky/coordinates.js";
import { unitHalo } from "../../simulate/trials/halos.js";
import {
  EFFECTIVE_PARTICLES,
  type Figure,
  FIGURES,
  fromDepletion,
  HISTORY,
  LARGEST_SHARE,
  SCALED,
  type Trial,
  type TrialSettings,
  type TrialSummary,
} from "../../simulate/trials/summary.js";
import { heldAt, heldScaleRadius, RUNG } from "./design.js";
import type { Range, Settings } from "./options.js";
import {
  BARYON_SHARE,
  medianMetallicity,
  medianPeakRadius,
  medianSize,
  medianSpeed,
  PRIOR_NAMES,
  type PriorName,
  type Priors,
  SERSIC_INDEX,
} from "./priors.js";

/** For each step of the grid of sizes: enough to sample a size that the data fix to 2%. */
const POINTS_PER_SIZE = 20;
/** A trial's progenitors whose ln L is so far below its best are dropped. */
const NEGLIGIBLE = 9;
/** Steps of a sequence that fills three dimensions evenly: powers of the root of x⁴ = x + 1 (Roberts 2018). */
const STRIDES = [0.8191725134, 0.6710436067, 0.5497004779];
/** The scale radius is drawn from a Gaussian so much wider than the size's error, to cover its asymmetry. */
const WIDER = 1.25;

export interface FinishedTrial extends Trial {
  readonly summary: TrialSummary;
}

export interface WeighedProgenitor {
  readonly trial: { readonly summary: Pick<TrialSummary, "pericentre" | "totalKept"> };
  /** At the start, in kpc, km/s and M☉. */
  readonly scaleRadius: number;
  readonly maxCircularSpeed: number;
  readonly haloMass: number;
  readonly halfLightRadius: number;
  readonly index: number;
  readonly stellarMass: number;
  /** ln of the likelihood and of the priors that cannot be changed afterwards, over the density of the points. */
  readonly logWeight: number;
  /** From each prior's usual centre, in dex. */
  readonly offsets: Readonly<Record<PriorName, number>>;
}

export interface Progenitor extends WeighedProgenitor {
  readonly trial: FinishedTrial;
  /** In the rows of the summary: steps along its sizes, and along its indices. */
  readonly place: readonly [number, number];
  /** Of each datum, in errors. */
  readonly residuals: readonly number[];
}

/** One column of a trial's summary, between its rows. */
export function valueAt(
  { stars }: TrialSummary,
  { sizes, indices }: TrialSettings,
  [u, v]: Progenitor["place"],
  at: number,
): number {
  const length = stars.length / (sizes.length * indices.length),
    i = Math.min(sizes.length - 2, Math.floor(u)),
    j = Math.min(indices.length - 2, Math.floor(v));
  const first = (i * indices.length + j) * length + at,
    next = first + indices.length * length;
  const [smaller, larger] = [first, next].map(
    (from) => stars[from] + (v - j) * (stars[from + length] - stars[from]),
  );
  return Math.exp(smaller + (u - i) * (larger - smaller));
}

/** What an observer would measure of it, and the trial's shot noise in that. */
export function predicted(
  { trial, place, scaleRadius }: Pick<Progenitor, "trial" | "place" | "scaleRadius">,
  grid: TrialSettings,
  figure: Figure,
): [value: number, noise: number] {
  const at = 2 * FIGURES.indexOf(figure),
    factor = SCALED.includes(figure) ? scaleRadius : 1;
  return [
    factor * valueAt(trial.summary, grid, place, at),
    factor * valueAt(trial.summary, grid, place, at + 1),
  ];
}

/** The bound share of its stars at one of the grid's times, by default today. */
export const starsKept = (
  { trial, place }: Pick<Progenitor, "trial" | "place">,
  grid: TrialSettings,
  step = grid.times.length - 1,
): number => fromDepletion(valueAt(trial.summary, grid, place, HISTORY + step));

export const effectiveParticles = ({ trial, place }: Progenitor, grid: TrialSettings): number =>
  valueAt(trial.summary, grid, place, EFFECTIVE_PARTICLES);

/** How far it lies from a prior's centre, in that prior's widths; 0 if the prior is off. */
export function priorDeviate(
  { offsets }: WeighedProgenitor,
  name: PriorName,
  priors: Priors,
  metallicityError: number,
): number {
  const prior = priors[name];
  if (!prior) return 0;
  const extra = name === "metallicity" ? metallicityError : 0;
  return (offsets[name] - prior.offset) / Math.sqrt(prior.scatter ** 2 + extra ** 2);
}

export function logPosterior(
  progenitor: WeighedProgenitor,
  priors: Priors,
  metallicityError: number,
): number {
  let log = progenitor.logWeight;
  for (const name of PRIOR_NAMES) log -= priorDeviate(progenitor, name, priors, metallicityError) ** 2 / 2;
  return log;
}

const isWithin = (value: number, range: Range | undefined): boolean =>
  !range || (value >= range[0] * (1 - 1e-9) && value <= range[1] * (1 + 1e-9));

/** Of a flat range of cores in kpc, the part for which this rung stands. The lowest rung reaches down to a cusp. */
function coreWeight({ coreRadius }: Settings, radius: number, isLowest: boolean): number {
  if (!coreRadius || heldAt(coreRadius) !== undefined) return 1;
  const [from, to] = [isLowest ? 0 : radius / Math.sqrt(RUNG), radius * Math.sqrt(RUNG)];
  return Math.max(0, Math.min(to, coreRadius[1]) - Math.max(from, coreRadius[0]));
}

/** `lowestCore` is that of the ladder from which the trial's was drawn. */
export function progenitorsIn(
  trial: FinishedTrial,
  grid: TrialSettings,
  settings: Settings,
  lowestCore: number,
): Progenitor[] {
  const { dwarf, data, priors } = settings,
    { sizes, indices } = grid,
    { core, frequency, summary } = trial;
  const { peak } = unitHalo(core),
    usualPeakRadius = medianPeakRadius(trial.lookbackTime);
  const held =
    heldScaleRadius(settings, core) ??
    ((heldAt(settings.maxCircularSpeed) ?? 0) / (frequency * peak.speed) || undefined);
  // What is measured is an angle and a flux.
  const further = toSky(trial.today, dwarf.sun).distance / dwarf.sky.distance,
    [size] = data.figures;
  const massError = Math.log1p(dwarf.stellarMassError / dwarf.stellarMass);

  function progenitorAt(place: [number, number], ofSize: number, ofMass: number): Progenitor | undefined {
    const [unitSize, unitNoise] = predicted({ trial, place, scaleRadius: 1 }, grid, "halfLightRadius");
    if (Number.isNaN(unitSize)) return undefined;
    const width = WIDER * Math.hypot(Math.max(...size.errors) / size.value, unitNoise / unitSize);
    const scaleRadius = held ?? ((further * size.value) / unitSize) * Math.exp(width * ofSize),
      maxCircularSpeed = frequency * scaleRadius * peak.speed,
      haloMass = (frequency ** 2 * scaleRadius ** 3) / G;
    const seen = { trial, place, scaleRadius },
      stellarMass =
        (further ** 2 * dwarf.stellarMass * Math.exp(massError * ofMass)) / predicted(seen, grid, "light")[0];
    const isAllowed =
      stellarMass <= haloMass * Math.min(BARYON_SHARE, valueAt(summary, grid, place, LARGEST_SHARE)) &&
      isWithin(stellarMass, settings.initialStellarMass) &&
      isWithin(scaleRadius, settings.scaleRadius) &&
      isWithin(maxCircularSpeed, settings.maxCircularSpeed);
    if (!isAllowed) return undefined;

    const halfLightRadius = scaleRadius * sizes[0] * RUNG ** place[0],
      index = indices[0] * (indices[1] / indices[0]) ** place[1];
    let logWeight =
      Math.log(coreWeight(settings, core * scaleRadius, core === lowestCore)) -
      (Math.log(index / SERSIC_INDEX.median) / SERSIC_INDEX.scatter) ** 2 / 2 +
      (held ? 0 : Math.log(width) + ofSize ** 2 / 2);
    const residuals = data.figures.map(({ figure, value, errors }) => {
      const [model, noise] = predicted(seen, grid, figure).map(
        (each) => each / (figure === "halfLightRadius" ? further : 1),
      );
      // A Gaussian with two widths, each widened by the trial's shot noise.
      const [below, above] = errors.map((error) => Math.sqrt(error ** 2 + noise ** 2));
      logWeight -= Math.log(below + above);
      return (model - value) / (model < value ? below : above);
    });
    logWeight -= sum(residuals.map((each) => each ** 2)) / 2;
    if (!(logWeight > -Infinity)) return undefined;
    const offsets = {
      stellarMass: Math.log10(maxCircularSpeed / medianSpeed(stellarMass)),
      concentration: Math.log10((scaleRadius * peak.radius) / usualPeakRadius(maxCircularSpeed)),
      metallicity: (dwarf.metallicity ?? NaN) - medianMetallicity(stellarMass),
      size: Math.log10(halfLightRadius / medianSize(stellarMass)),
    };
    return {
      ...seen,
      maxCircularSpeed,
      haloMass,
      halfLightRadius,
      index,
      stellarMass,
      logWeight,
      residuals,
      offsets,
    };
  }

  const found: Progenitor[] = [];
  for (let k = 0; k < POINTS_PER_SIZE * (sizes.length - 1); k++) {
    const [a, b, c] = STRIDES.map((stride) => ((k + (trial.seed % 9973) + 0.5) * stride) % 1);
    const progenitor = progenitorAt(
      [(k + 0.5) / POINTS_PER_SIZE, a * (indices.length - 1)],
      probit(b),
      probit(c),
    );
    if (progenitor) found.push(progenitor);
  }
  // Those that only the priors rule out are kept, for other priors.
  const measures = [
      found.map(({ logWeight }) => logWeight),
      found.map((each) => logPosterior(each, priors, dwarf.metallicityError ?? 0)),
    ],
    best = measures.map((logs) => extent(logs)[1]);
  return found.filter((_, k) => measures.some((logs, m) => logs[k] > best[m] - NEGLIGIBLE));
}
