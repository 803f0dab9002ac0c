// Why a radius is unresolved, and the settings that would resolve it, in words.

import { roundDown } from "../../base/numerics/grids.js";
import { brief } from "../../base/options.js";
import { MAX_PARTICLES } from "../../physics/gravity/settings.js";
import type { RunSummary } from "../timeline.js";
import { type Growth, growthAt, type HeatingTable, lumpiness, TOLERANCE } from "./heating.js";
import { DEFAULT_STEP_SHARE } from "./solver-errors.js";

/** What a cure leaves of the growth from each cause. Together they are within the tolerance, with room for noise. */
const ALLOWED: Growth = {
  relaxation: 0.4 * TOLERANCE,
  softening: 0.2 * TOLERANCE,
  timeStep: 0.2 * TOLERANCE,
};
/** The growth from softening goes as at least this power of it, once the softening is well inside the stars. */
const SOFTENING_POWER = 1.4;
/** A run that resolves a radius gains little from `resolve` at one that is less than so many times smaller. */
const WORTH_RESOLVING = 1.5;

/** A radius that is to be trusted after `elapsed` Gyr. */
export interface Need {
  readonly table: HeatingTable;
  readonly radius: number;
  readonly elapsed: number;
  /** By which the particles are to rise, at the least. */
  readonly leastFactor?: number;
}

function roundUp(value: number): number {
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(value)) - 1);
  return Math.ceil(value / unit) * unit;
}

export function causeOf({ table, radius, elapsed }: Need): string {
  const { relaxation, softening, timeStep } = growthAt(table, radius, elapsed);
  if (relaxation >= Math.max(softening, timeStep)) return "the particles' shot noise";
  return softening >= timeStep ? "the softening" : "the long step";
}

export function cureFor({ heating, resolvedRadius = Infinity }: RunSummary, need: Need): string {
  const { settings, sampling } = heating,
    { table, radius, elapsed, leastFactor = 1 } = need;
  const growth = growthAt(table, radius, elapsed);
  const excess = (cause: keyof Growth): number => growth[cause] / ALLOWED[cause];
  const more = Math.max(leastFactor, (1 + lumpiness(table, radius)) * excess("relaxation"));
  const particles = roundUp(more * heating.particles);
  const count = `about ${brief(particles, 2)} particles`;
  if (!settings) return `It takes a run with ${count}, if the softening and the step are short enough.`;

  const softer = Math.max(1, excess("softening") ** (1 / SOFTENING_POWER));
  const softening = softer > 1 && Math.min(radius / 4, settings.softening / softer);
  // The growth goes as the square of the step, or faster. Nor should the step pass the share that a default takes.
  const step =
    settings.shortestStep / Math.max(Math.sqrt(excess("timeStep")), settings.stepShare / DEFAULT_STEP_SHARE);
  const changes = [
    more > 1 && (sampling === "given" ? `a start of ${count}` : `particles: ${particles}`),
    softening && `softening: ${roundDown(softening, 2)}`,
    excess("timeStep") > 1 && `${settings.shortestStepOption}: ${roundDown(step, 2)}`,
  ].filter(Boolean);
  const cures = [
    sampling === "sphere" &&
      more > 1 &&
      radius < resolvedRadius / WORTH_RESOLVING &&
      `resolve: ${brief(radius, 2)} and the other settings left out`,
    particles <= MAX_PARTICLES && changes.join(" and "),
  ].filter(Boolean);
  return cures.length > 0
    ? `Run again with ${cures.join(", or with ")}.`
    : `It would take ${count}, which is more than tidelab can run.`;
}
