// From a satellite and its settings to the estimate of its numerical heating.

import type { PhasePoint, PhaseSpace } from "../../base/particles.js";
import type { SolverSettings } from "../../measure/trust/heating.js";
import { type Galaxy, type RunHeating, runHeating } from "../../measure/trust/run-heating.js";
import type { Model } from "../../physics/models/model.js";
import { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { plus } from "../../base/numerics/vectors.js";
import { stepShareOf } from "../stepping/defaults.js";
import type { RunDefinition } from "../../files/storage/record.js";
import type { Setup } from "./options.js";

function galaxiesOf({ model, particles, position, velocity }: Setup, centre: PhasePoint): Galaxy[] {
  if (!model.parts) return [{ rows: [0, particles], centre, halfMassRadius: model.halfMassRadius }];
  let next = 0;
  return model.parts.map((part) => ({
    rows: [next, (next += part.particles)],
    centre: { position: plus(position, part.position), velocity: plus(velocity, part.velocity) },
    halfMassRadius: part.model.halfMassRadius,
  }));
}

function solverSettings(model: Model, definition: RunDefinition): SolverSettings {
  const { gravity, softening, snapshotEvery, order } = definition;
  const timeStep = Math.min(definition.timeStep, snapshotEvery);
  const shortestStep = Math.min(definition.shortestStep ?? Infinity, timeStep);
  return {
    gravity,
    softening,
    timeStep,
    shortestStep,
    stepShare: stepShareOf(model, softening, shortestStep),
    order,
  };
}

/** `start` and `centre` are of the first snapshot. There is no `definition` before the first `evolve`. */
export function heatingOf(
  setup: Setup,
  definition: RunDefinition | undefined,
  start: PhaseSpace,
  masses: Float64Array,
  centre: PhasePoint,
): RunHeating {
  const { model } = setup;
  const isGiven = model.description.kind === "particles";
  return runHeating(start, masses, galaxiesOf(setup, centre), {
    settings: definition && solverSettings(model, definition),
    sampling: model instanceof SphericalModel ? "sphere" : isGiven ? "given" : "model",
  });
}
