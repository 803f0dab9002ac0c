// The likeliest elliptical Sérsic profile for the stars inside an aperture (Martin et al. 2008; Muñoz et al. 2018),
// from their sums in polar bins. The centre is fixed, and there is no background.
//
// Σ ∝ exp(−t), where t = b (R √Q / R_h)^(1/n) and Q = √(1 + e₁² + e₂²) − e₁ cos 2θ − e₂ sin 2θ. Q keeps areas, so R_h is
// circularised; and unlike an ellipticity and an angle, e₁ and e₂ are smooth where the galaxy is round.

import { gammaln } from "simple-statistics";
import { solveBanded } from "../../base/numerics/banded.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import type { Sums } from "../binning.js";
import { FEWEST_PARTICLES, type WithErrors } from "../statistics.js";

/** Ring 0 ends at the aperture, and each next one at 1/RING_RATIO of the last. The innermost is a disc. */
export const RINGS: number = 32;
export const RING_RATIO: number = Math.SQRT2;
/** Of half a turn from north through east, since an ellipse is the same on opposite sides. */
export const SECTORS: number = 8;

/** Inner rings are merged into the disc while it holds less than this share of the stars. */
const IN_DISC = 0.01;
/** Of ln(R_h / aperture), 1/n, e₁ and e₂. The last two allow an ellipticity of 0.9. */
const LOWEST = [-12, 1 / 4, -5, -5];
const HIGHEST = [3, 1 / 0.3, 5, 5];
const MOST_STEPS = 60;
/** A step that would gain less than this in ln L for each star moves R_h by under 0.1%. */
const SETTLED = 1e-6;

/** `total` is the profile's whole light, in the unit of the weights, and the angle is in degrees east of north. */
export interface Structure extends WithErrors<
  "halfLightRadius" | "index" | "ellipticity" | "positionAngle" | "total"
> {
  readonly effectiveParticles: number;
}

/** Of the ellipse that holds half of the light. */
export const semiMajorAxis = ({ halfLightRadius, ellipticity }: Structure): number =>
  halfLightRadius / Math.sqrt(1 - ellipticity);

/** The bin of a star in ring j is SECTORS × j + this. */
export function sectorAt(east: number, north: number): number {
  return Math.floor((Math.atan2(east, north) / Math.PI + 1) * SECTORS) % SECTORS;
}

/** Ciotti & Bertin 1999, eq. 18; good to 0.3% at n = 0.3. */
const halfLightExponent = (n: number): number =>
  2 * n - 1 / 3 + (4 / 405 + (46 / 25515 + (131 / 1148175 - 2194697 / 30690717750 / n) / n) / n) / n;

/** ln ∫ exp(−t) dA over the whole sky, for R_h = 1. */
const logWhole = (n: number): number =>
  Math.log(2 * Math.PI * n) + gammaln(2 * n) - 2 * n * Math.log(halfLightExponent(n));

/** d f(n) / d(1/n) */
const slopeInPower = (f: (n: number) => number, power: number): number =>
  (f(1 / (power + 1e-4)) - f(1 / (power - 1e-4))) / 2e-4;

// Each bin is integrated by Gauss's rule, at two radii and two angles.
const gaussPoint = (i: number): number => (i >> 1) + 0.5 + ((i & 1) - 0.5) / Math.sqrt(3);
const [COS, SIN] = [Math.cos, Math.sin].map((f) =>
  Float64Array.from({ length: 2 * SECTORS }, (_, i) => f((2 * Math.PI * gaussPoint(i)) / SECTORS)),
);

// Room that every fit reuses, as allocating it would take as long as the fit.
const [logRadius, area, ringFactor] = [0, 1, 2].map(() => new Float64Array(2 * RINGS));
const [logStretch, angleFactor, byE1, byE2] = [0, 1, 2, 3].map(() => new Float64Array(2 * SECTORS));
const [shares, squares, light] = [0, 1, 2].map(() => new Float64Array(RINGS * SECTORS));
/** For each bin, the slopes of ln(its share of the light) in the four parameters. */
const scores = new Float64Array(4 * RINGS * SECTORS);
const band = new Float64Array(16);

interface Model {
  readonly parameters: readonly number[];
  /** For each star. */
  readonly logLikelihood: number;
  /** ∫ exp(−t) dA inside the aperture, and the slopes of its logarithm. */
  readonly inside: number;
  readonly insideSlopes: readonly number[];
}

/** Fills `light` and `scores`. */
function evaluate(parameters: readonly number[], rings: number): Model {
  const [logSize, power, e1, e2] = parameters;
  const exponent = halfLightExponent(1 / power),
    exponentSlope = slopeInPower(halfLightExponent, power) / exponent,
    round = Math.sqrt(1 + e1 * e1 + e2 * e2);
  for (let j = 0; j < 2 * SECTORS; j++) {
    const form = round - e1 * COS[j] - e2 * SIN[j];
    logStretch[j] = Math.log(form) / 2;
    angleFactor[j] = Math.exp(power * logStretch[j]);
    byE1[j] = (power * (e1 / round - COS[j])) / (2 * form);
    byE2[j] = (power * (e2 / round - SIN[j])) / (2 * form);
  }
  for (let i = 0; i < 2 * rings; i++) ringFactor[i] = exponent * Math.exp(power * (logRadius[i] - logSize));
  const insideSlopes = [0, 0, 0, 0];
  let inside = 0,
    logLikelihood = 0;
  for (let bin = 0; bin < rings * SECTORS; bin++) {
    const firstRadius = 2 * Math.floor(bin / SECTORS),
      firstAngle = 2 * (bin % SECTORS);
    let sum = 0,
      size = 0,
      shape = 0,
      first = 0,
      second = 0;
    for (let point = 0; point < 4; point++) {
      const i = firstRadius + (point >> 1),
        j = firstAngle + (point & 1);
      const t = ringFactor[i] * angleFactor[j];
      // Beyond t = 100 the profile goes on as a power law, so that a stray star's likelihood never underflows.
      const here = area[i] * (t < 100 ? Math.exp(-t) : Math.exp(-100) * (100 / t) ** 10);
      const slope = here * (t < 100 ? t : 10);
      sum += here;
      size += slope * power;
      shape -= slope * (logRadius[i] - logSize + logStretch[j] + exponentSlope);
      first -= slope * byE1[j];
      second -= slope * byE2[j];
    }
    light[bin] = sum;
    inside += sum;
    if (shares[bin] > 0) logLikelihood += shares[bin] * Math.log(sum);
    scores[4 * bin] = size / sum;
    scores[4 * bin + 1] = shape / sum;
    scores[4 * bin + 2] = first / sum;
    scores[4 * bin + 3] = second / sum;
    for (let k = 0; k < 4; k++) insideSlopes[k] += sum * scores[4 * bin + k];
  }
  for (let k = 0; k < 4; k++) insideSlopes[k] /= inside;
  for (let at = 0; at < 4 * rings * SECTORS; at++) scores[at] -= insideSlopes[at & 3];
  return { parameters, logLikelihood: logLikelihood - Math.log(inside), inside, insideSlopes };
}

/** The slopes of the last model's ln L, and a function that divides a vector by its Fisher matrix. */
function linearise(
  { parameters, inside }: Model,
  rings: number,
): { slopes: number[]; divide: (vector: readonly number[], holds: boolean) => Float64Array } {
  const slopes = [0, 0, 0, 0],
    fisher = new Array<number>(16).fill(0);
  for (let bin = 0; bin < rings * SECTORS; bin++) {
    for (let k = 0; k < 4; k++) {
      const score = scores[4 * bin + k],
        weighted = (score * light[bin]) / inside;
      slopes[k] += shares[bin] * score;
      for (let l = k; l < 4; l++) fisher[3 * k + l] += weighted * scores[4 * bin + l];
    }
  }
  const isHeld = parameters.map((value, k) => (slopes[k] < 0 ? value <= LOWEST[k] : value >= HIGHEST[k]));
  const divide = (vector: readonly number[], holds: boolean): Float64Array => {
    band.set(fisher);
    for (let k = 0; k < 4; k++) band[4 * k] += holds && isHeld[k] ? 1e30 : 1e-12;
    const solved = Float64Array.from(vector);
    solveBanded(band, 4, solved);
    return solved;
  };
  return { slopes, divide };
}

const bounded = (parameters: readonly number[]): number[] =>
  parameters.map((value, k) => Math.min(HIGHEST[k], Math.max(LOWEST[k], value)));

/** Fisher scoring, with each step shortened until it gains. */
function climb(start: readonly number[], rings: number): Model {
  let model = evaluate(bounded(start), rings);
  for (let count = 0; count < MOST_STEPS; count++) {
    const { slopes, divide } = linearise(model, rings),
      step = divide(slopes, true),
      from = model;
    if (!(slopes.reduce((gain, slope, k) => gain + slope * step[k], 0) > SETTLED)) break;
    let length = Math.min(1, 1 / Math.hypot(step[0], step[1], step[2], step[3]));
    for (let tries = 0; model === from; tries++, length /= 3) {
      if (tries === 8) return evaluate(from.parameters, rings);
      const next = evaluate(bounded(from.parameters.map((value, k) => value + length * step[k])), rings);
      if (next.logLikelihood > from.logLikelihood) model = next;
    }
  }
  return model;
}

/** Fills `shares` and `squares`, and the radii of integration. Gives how many rings are left, and the median one. */
function loadBins({ mass, squared }: Pick<Sums, "mass" | "squared">, weight: number): [number, number] {
  for (let bin = 0; bin < mass.length; bin++) {
    shares[bin] = mass[bin] / weight;
    squares[bin] = squared[bin] / weight / weight;
  }
  let rings = RINGS,
    median = 0;
  for (let ring = RINGS - 1, within = 0; ring >= 0; ring--) {
    for (let bin = ring * SECTORS; bin < (ring + 1) * SECTORS; bin++) within += shares[bin];
    if (within < IN_DISC) rings = Math.max(6, ring + 1);
    if (within < 0.5) median = ring;
  }
  for (let bin = mass.length - 1; bin >= rings * SECTORS; bin--) {
    shares[bin - SECTORS] += shares[bin];
    squares[bin - SECTORS] += squares[bin];
  }
  const width = Math.log(RING_RATIO);
  for (let i = 0; i < 2 * rings; i++) {
    const isDisc = i >> 1 === rings - 1;
    logRadius[i] = isDisc ? Math.log(gaussPoint(i & 1)) - width * (rings - 1) : -width * gaussPoint(i);
    area[i] =
      (Math.exp(2 * logRadius[i]) * (isDisc ? 1 / gaussPoint(i & 1) : width) * Math.PI) / (2 * SECTORS);
  }
  return [rings, median];
}

/** Nothing for too few stars. Mere debris gives a radius beyond the aperture. A `guess` only saves time. */
export function fitSersic(
  sums: Pick<Sums, "mass" | "squared">,
  aperture: number,
  guess?: Structure,
): Structure | undefined {
  let weight = 0,
    squared = 0;
  for (let bin = 0; bin < sums.mass.length; bin++) {
    weight += sums.mass[bin];
    squared += sums.squared[bin];
  }
  const effectiveParticles = weight ** 2 / squared;
  if (!(effectiveParticles >= FEWEST_PARTICLES && effectiveParticles < Infinity)) return undefined;
  const [rings, median] = loadBins(sums, weight);
  const start =
    guess && guess.halfLightRadius < aperture
      ? parametersFor(guess, aperture)
      : [(0.5 - median) * Math.log(RING_RATIO), 1, 0, 0];
  const model = climb(start, rings);
  const { divide } = linearise(model, rings);
  /** Of a quantity with these slopes in the parameters, and in ln Σ w: each star moves it by w × its influence. */
  const error = (slopes: readonly number[], byWeight = 0): number => {
    const pull = divide(slopes, false);
    let variance = 0;
    for (let bin = 0; bin < rings * SECTORS; bin++) {
      let influence = byWeight;
      for (let k = 0; k < 4; k++) influence += pull[k] * scores[4 * bin + k];
      variance += squares[bin] * influence * influence;
    }
    return Math.sqrt(variance);
  };

  const [logSize, power, e1, e2] = model.parameters;
  const e = Math.hypot(e1, e2),
    axisRatio = Math.exp(-Math.asinh(e)),
    turn = Math.atan2(e2, e1);
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const halfLightRadius = aperture * Math.exp(logSize),
    total = (weight * Math.exp(2 * logSize + logWhole(1 / power))) / model.inside;
  const totalSlopes = [2, slopeInPower(logWhole, power), 0, 0].map((own, k) => own - model.insideSlopes[k]);
  if (!Number.isFinite(total)) return undefined;
  return {
    halfLightRadius,
    halfLightRadiusError: halfLightRadius * error([1, 0, 0, 0]),
    index: 1 / power,
    indexError: error([0, 1, 0, 0]) / power ** 2,
    ellipticity: 1 - axisRatio,
    ellipticityError: (axisRatio / Math.hypot(1, e)) * error([0, 0, cos, sin]),
    positionAngle: (turn / 2 / RADIANS_PER_DEGREE + 180) % 180,
    positionAngleError: Math.min(90, error([0, 0, -sin, cos]) / (2 * e) / RADIANS_PER_DEGREE),
    total,
    totalError: total * error(totalSlopes, 1),
    effectiveParticles,
  };
}

function parametersFor(structure: Structure, aperture: number): number[] {
  const e = Math.sinh(-Math.log(1 - structure.ellipticity)),
    turn = 2 * structure.positionAngle * RADIANS_PER_DEGREE;
  const logSize = Math.log(structure.halfLightRadius / aperture);
  return [logSize, 1 / structure.index, e * Math.cos(turn), e * Math.sin(turn)];
}
