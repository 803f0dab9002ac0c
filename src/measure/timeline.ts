// What measurements need to know of a run, wherever its snapshots come from.

import type { ParticleSet, PhasePoint, PhaseSpace } from "../base/particles.js";
import { timeInGyr } from "../base/snapshot-time.js";
import type { Portion } from "../physics/portions/portion.js";
import type { SunOptions, Today } from "../physics/potentials/points.js";
import type { Frame } from "./binning.js";
import type { RunHeating } from "./trust/run-heating.js";
import { warnIfUnawaited } from "./trust/unawaited.js";

/** A run without its particles: enough to make results from sums. */
export interface RunSummary {
  /** Gyr, rising. */
  readonly times: readonly number[];
  /** Of the total mass at the start, in kpc. It scales the default bins. */
  readonly halfMassRadius: number;
  /** The half-mass radius of the stars that `resolve` was given, or its radius, in kpc. */
  readonly resolvedRadius?: number;
  /** Ψ(0), in GM/a. */
  readonly deepestEnergy: number;
  /** False if there is no host, and so no tail that could lead. */
  readonly feelsTides: boolean;
  /** Where the real galaxy is, if the run was aimed at one. */
  readonly today?: Today;
  /** The default of every view from the Sun, if it is not astropy's. */
  readonly sun?: SunOptions;
  /** How the run's own errors swell stars. It is computed when first read. */
  readonly heating: RunHeating;
  /** Takes exactly one of `times`. */
  centre(time: number): PhasePoint;
}

export interface Timeline extends RunSummary {
  /** Becomes another object if the run takes its particles from a folder, so that caches can tell. */
  readonly particles: ParticleSet;
  /** The portion that `resolve` was given, if it is known. */
  readonly resolvedPortion?: Portion;
  /** The description of the model whose integrals the particles have, if it is one model. */
  readonly modelDescription?: object;
  /** Takes exactly one of `times`. */
  phaseSpace(time: number): PhaseSpace;
}

export function frameAt(timeline: Timeline, time: number): Frame {
  return { phaseSpace: timeline.phaseSpace(time), centre: timeline.centre(time) };
}

/** Equal but for round-off, as 0.1 + 0.2 and 0.3 are. */
export function isSameTime(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b));
}

/** The one of `times` that the user means. */
export function matchTime(caller: string, times: readonly number[], asked: unknown): number {
  warnIfUnawaited(caller, times);
  const time = timeInGyr(caller, times, asked);
  const match = times.find((known) => isSameTime(known, time));
  if (match !== undefined) return match;
  const before = times.findLast((known) => known < time),
    after = times.find((known) => known > time);
  const nearest = [before, after].filter((known) => known !== undefined);
  throw new RangeError(
    `${caller}: there is no snapshot at ${time} Gyr. The nearest ${nearest.length > 1 ? "are" : "is"} at ${nearest.join(" and ")} Gyr. ` +
      (after === undefined
        ? "Evolve further, or choose from satellite.times."
        : "Choose from satellite.times."),
  );
}
