// Settles every default of a run, and holds the result against what the run and its folder have already.

import { isSame } from "../../base/numerics/same.js";
import { minus, plus } from "../../base/numerics/vectors.js";
import type { PhasePoint, Vector } from "../../base/particles.js";
import { without } from "../../base/records.js";
import { differences, type RunDefinition } from "../../files/storage/record.js";
import { ParticleModel } from "../../physics/models/particles/particle-model.js";
import { refuseIdleSettings, withDefaults } from "../stepping/settings.js";
import { describeSetup } from "./description.js";
import type { EvolveOptions, Setup } from "./options.js";

/**
 * Another release may have found the centre of the same given particles a little elsewhere. If `setup` is the stored
 * run but for that, this gives it the stored centre, about which the stored integrals were taken.
 */
export function aboutStoredCentre(setup: Setup, stored: RunDefinition): Setup {
  const { model } = setup,
    centre = stored.model.centre as PhasePoint;
  if (!(model instanceof ParticleModel) || model.description.digest !== stored.model.digest) return setup;
  if (!model.about || isSame(model.centre, centre)) return setup;
  // The program either names the place, or takes it from the model's centre.
  const place = (key: keyof PhasePoint): Vector =>
    isSame(setup[key], stored[key]) ? setup[key] : plus(minus(setup[key], model.centre[key]), centre[key]);
  return { ...setup, model: model.about(centre), position: place("position"), velocity: place("velocity") };
}

/** A run that was stored before friction was calibrated goes on with the law that it began with. */
export function withStoredFriction(setup: Setup, { friction: stored }: RunDefinition): Setup {
  if (!setup.friction?.calibrated || !stored || stored.calibrated) return setup;
  return { ...setup, friction: without(setup.friction, "calibrated") };
}

/**
 * The run that `options` ask for. It must agree with the one that the satellite has `begun`, and the one
 * `stored` in the folder; what they leave open gets its default.
 */
export function defineRun(
  setup: Setup,
  options: EvolveOptions,
  begun?: RunDefinition,
  stored?: RunDefinition,
): RunDefinition {
  const { host, lookbackTime } = setup;
  host?.field.checkSpan(
    "evolve",
    [options.until - lookbackTime],
    `This run starts at ${-lookbackTime} Gyr on that clock. Shorten until.`,
  );
  const shortestStep =
    options.shortestStep && Math.min(options.shortestStep, (stored ?? begun)?.timeStep ?? Infinity);
  const fixed = describeSetup(setup);
  const asked = { ...options, ...fixed, shortestStep };

  const changed = begun ? differences(begun, asked) : [];
  if (changed.length > 0) {
    throw new Error(
      `evolve: this run has begun with other settings: ${changed.join("; ")}. Leave them out, or make a new Satellite.`,
    );
  }
  const foreign = stored ? differences(stored, begun ?? asked) : [];
  if (foreign.length > 0) {
    throw new Error(
      `evolve: ${options.folder} holds another run: its ${foreign.join("; its ")}. Use another folder, or read this one with Satellite.open.`,
    );
  }
  const definition = stored ?? begun ?? { ...fixed, ...withDefaults(setup, options) };
  refuseIdleSettings(definition.gravity, options);
  return definition;
}
