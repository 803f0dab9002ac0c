// A run's numerical settings, and what they mean for its solver.

import type { PhasePoint } from "../../base/particles.js";
import { DEFAULT_ORDER, FLATTENED_ORDER } from "../../physics/gravity/expansion/settings.js";
import { DEFAULT_ACCURACY } from "../../physics/gravity/settings.js";
import { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import {
  defaultLongestStep,
  defaultShortestStep,
  defaultSnapshotEvery,
  defaultSoftening,
  defaultTimeStep,
  MAX_HALVINGS,
  stepShareOf,
} from "../stepping/defaults.js";
import { refuseMerger } from "../stepping/expansion-limits.js";
import type { IntegratorOptions } from "../stepping/shared-particles.js";
import { type RunDefinition } from "../../files/storage/record.js";
import type { EvolveOptions, RunSettings, Setup } from "./options.js";

export function settingsFrom(definition: RunDefinition): RunSettings {
  const { gravity, snapshotEvery, timeStep, softening, accuracy, order, shortestStep } = definition;
  return {
    gravity,
    snapshotEvery,
    timeStep,
    softening,
    accuracy,
    ...(gravity === "expansion" && { order, shortestStep }),
  };
}

export function solverFrom(
  { model, host }: Setup,
  definition: RunDefinition,
  threads: number,
  firstCentre: PhasePoint,
): IntegratorOptions {
  const {
    gravity,
    softening,
    accuracy,
    timeStep,
    order = DEFAULT_ORDER,
    shortestStep = timeStep,
  } = definition;
  const common = { host: host?.terms ?? [], softening, threads };
  if (gravity === "tree") return { ...common, gravity, accuracy };
  const stepShare = stepShareOf(model, softening, shortestStep);
  return {
    ...common,
    gravity,
    order,
    timeStep,
    shortestStep,
    stepShare,
    firstCentre,
    halfMassRadius: model.halfMassRadius,
  };
}

/** A setting of the other solver would change nothing, and so pass for a check of convergence. */
export function refuseIdleSettings(gravity: RunDefinition["gravity"], options: EvolveOptions): void {
  if (gravity === "expansion" && (options.accuracy ?? DEFAULT_ACCURACY) !== DEFAULT_ACCURACY)
    throw new RangeError(
      'evolve: accuracy is a setting of the tree, but this run has the expansion. Raise order instead, or give gravity: "tree".',
    );
  const idle = (["order", "shortestStep"] as const).find((name) => options[name] !== undefined);
  if (gravity === "tree" && idle)
    throw new RangeError(
      `evolve: ${idle} is a setting of the expansion, but this run has the tree. Leave it out, or give gravity: "expansion".`,
    );
}

export function withDefaults(
  setup: Setup,
  options: EvolveOptions,
): Required<Pick<RunSettings, "gravity">> & RunSettings {
  const { model, particles, resolve } = setup;
  const gravity = options.gravity ?? (resolve ? "expansion" : "tree");
  const softening = options.softening ?? defaultSoftening(model, particles, resolve?.radius);
  const common = {
    gravity,
    softening,
    snapshotEvery: options.snapshotEvery ?? defaultSnapshotEvery(model, options.until),
    accuracy: options.accuracy ?? DEFAULT_ACCURACY,
  };
  if (gravity === "tree")
    return { ...common, timeStep: options.timeStep ?? defaultTimeStep(setup, softening) };
  refuseMerger(model);
  const shortest = options.shortestStep ?? defaultShortestStep(model, softening);
  const timeStep = options.timeStep ?? defaultLongestStep(setup, shortest);
  const order =
    options.order ?? (model.equilibrium instanceof SphericalModel ? DEFAULT_ORDER : FLATTENED_ORDER);
  if (timeStep > 2 ** MAX_HALVINGS * shortest)
    throw new RangeError(
      `evolve: timeStep may be up to ${2 ** MAX_HALVINGS} times shortestStep, but they are ${timeStep} and ${shortest} Gyr. Shorten timeStep.`,
    );
  return { ...common, timeStep, order, shortestStep: Math.min(shortest, timeStep) };
}
