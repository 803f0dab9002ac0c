// Makes a model again from the description in a run folder.

import type { Model, ModelDescription } from "./model.js";
import { restoreParticles } from "./particle-model.js";
import { doublePowerLaw, hernquist, nfw, plummer, tabulatedSphere } from "./spheres.js";

const BUILDERS = new Map<string, (options: never) => Model>([
  ["hernquist", hernquist],
  ["plummer", plummer],
  ["nfw", nfw],
  ["doublePowerLaw", doublePowerLaw],
  ["sphere", tabulatedSphere],
  ["particles", restoreParticles],
]);

export function restoreModel({ kind, ...options }: ModelDescription): Model {
  const build = BUILDERS.get(kind);
  if (!build) throw new Error(`This tidelab does not know the model "${kind}". Install a newer one.`);
  return build(options as never);
}
