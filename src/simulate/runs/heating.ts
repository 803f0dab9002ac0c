// From a satellite and its settings to the estimate of its numerical heating.

import { movedBy } from "../../base/numerics/vectors.js";
import type { PhasePoint, PhaseSpace } from "../../base/particles.js";
import type { RunDefinition } from "../../files/storage/record.js";
import { type Galaxy, runHeating, type RunHeating } from "../../measure/trust/run-heating.js";
import type { SolverSettings } from "../../measure/trust/solver-errors.js";
import type { Model } from "../../physics/models/model.js";
import { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { centralTime } from "../stepping/solver.js";
import { SOLVERS } from "../stepping/solvers.js";
import type { Setup } from "./options.js";

function startingGalaxies(setup: Setup, centre: PhasePoint): Galaxy[] {
  const { model, particles } = setup;
  if (!model.parts) return [{ rows: [0, particles], centre, halfMassRadius: model.halfMassRadius }];
  let next = 0;
  return model.parts.map((part) => ({
    rows: [next, (next += part.particles)],
    centre: movedBy(part, setup),
    halfMassRadius: part.model.halfMassRadius,
  }));
}

function solverSettings(model: Model, definition: RunDefinition): SolverSettings {
  const { gravity, softening, snapshotEvery } = definition;
  const timeStep = Math.min(definition.timeStep, snapshotEvery);
  const shortestStep = Math.min(definition.shortestStep ?? Infinity, timeStep);
  const stepShare = shortestStep / centralTime(model, softening),
    { shortestStepOption } = SOLVERS[gravity];
  return { softening, timeStep, shortestStep, shortestStepOption, stepShare };
}

/** `start` and `centre` are of the first snapshot. There is no `definition` before the first `evolve`. */
export function estimateHeating(
  setup: Setup,
  definition: RunDefinition | undefined,
  start: PhaseSpace,
  masses: Float64Array,
  centre: PhasePoint,
): RunHeating {
  const { model } = setup;
  const isGiven = model.description.kind === "particles";
  return runHeating(start, masses, startingGalaxies(setup, centre), {
    settings: definition && solverSettings(model, definition),
    errors: definition && SOLVERS[definition.gravity].errors(definition),
    sampling: model instanceof SphericalModel ? "sphere" : isGiven ? "given" : "model",
  });
}
