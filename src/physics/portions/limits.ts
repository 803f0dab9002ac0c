// Holds a portion to 0 ≤ P ≤ 1, over the energies that a model has and on its particles.

import { UnphysicalError } from "../../base/errors.js";
import { extent, linearGrid, roundDown } from "../../base/numerics/grids.js";
import { isSame } from "../../base/numerics/same.js";
import { brief } from "../../base/options.js";
import type { IntegralColumns } from "../../base/particles.js";
import { evaluate, evaluateAlong, refuseShare } from "./evaluate.js";
import type { Portion } from "./portion.js";

/** Shares that add up to 1 may pass it by round-off. */
const ROUND_OFF = 1e-12;
const SCAN_POINTS = 129;

/**
 * A portion with an amplitude parameter has passed 1.
 * @example
 * try {
 *   satellite.component(compactStars.with({ amplitude: 5 }));
 * } catch (error) {
 *   if (!(error instanceof AmplitudeError)) throw error;
 *   satellite.component(compactStars.with({ amplitude: error.largestAmplitude }));
 * }
 */
export class AmplitudeError extends UnphysicalError {
  override name = "AmplitudeError";
  /** The largest value that keeps P ≤ 1, rounded down to four digits. */
  readonly largestAmplitude: number;

  /** @internal */
  constructor(portion: Pick<Portion, "label" | "values">, parameter: string, peak: number, cause?: string) {
    const largest = roundDown(portion.values[parameter] / peak, 4);
    super(
      `${portion.label}: ${cause ?? `the portion reaches ${brief(peak)} in this model, but a share cannot pass 1`}. ` +
        `The largest ${parameter} that fits is ${largest}; got ${portion.values[parameter]}.`,
    );
    this.largestAmplitude = largest;
  }
}

/** The largest P at energies up to `deepestEnergy`, or nothing if the portion reads another integral. */
export function peakOverEnergies(portion: Portion, deepestEnergy: number): number | undefined {
  let low = 1e-9 * deepestEnergy,
    high = deepestEnergy,
    peak = 0;
  for (let zoom = 0; zoom < 3; zoom++) {
    const energies = linearGrid(low, high, SCAN_POINTS);
    const shares = evaluateAlong(portion, "energy", energies);
    if (!shares) return undefined;
    [, peak] = extent(shares);
    const best = Math.max(0, shares.indexOf(peak));
    [low, high] = [energies[Math.max(0, best - 1)], energies[Math.min(SCAN_POINTS - 1, best + 1)]];
  }
  return peak;
}

function checkPeak(portion: Portion, peak: number): void {
  const { amplitude } = portion.family;
  if (amplitude && peak > 1 + ROUND_OFF && peak < Infinity)
    throw new AmplitudeError(portion, amplitude, peak);
}

/** Judges a portion with an amplitude on the whole model, so that the limit does not depend on the sample. */
export function checkAmplitude(portion: Portion, deepestEnergy: number): void {
  const original = portion.family.opposite ? portion.complement() : portion;
  if (original.family.check) original.family.check(original.values);
  else if (original.family.amplitude) checkPeak(original, peakOverEnergies(original, deepestEnergy) ?? 0);
}

/** Refuses a portion that was made for another model than the one that `description` defines. */
export function checkModel({ family, label }: Portion, description: object | undefined): void {
  if (!family.model || !description || isSame(family.model, description)) return;
  throw new RangeError(
    `${label}: this portion was made for another model, and here it would give other stars. Make it again with this one, as in { model: satellite.model }.`,
  );
}

export function isShare(value: number): boolean {
  return value >= -ROUND_OFF && value <= 1 + ROUND_OFF;
}

/** P for each row of `columns`. Throws unless all lie in [0, 1]. */
export function sharesOf(portion: Portion, columns: IntegralColumns, rows: number): Float64Array {
  const shares = evaluate(portion, columns, rows);
  const [lowest, highest] = extent(shares);
  checkPeak(portion, highest);
  for (const share of [highest, lowest])
    if (!isShare(share)) refuseShare(portion, columns, shares.indexOf(share), share);
  return lowest < 0 || highest > 1 ? shares.map((share) => Math.min(1, Math.max(0, share))) : shares;
}
