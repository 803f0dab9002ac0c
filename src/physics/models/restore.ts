// Makes a model again from the description in a run folder.

import { suggest } from "../../base/options.js";
import { restoreCusp, restoreKing } from "./flattened/flattened.js";
import { checkMembers, MergerModel } from "./composite/members.js";
import { DEFAULT_PARTICLES, type Model, type ModelDescription } from "./model.js";
import { restoreParticles } from "./particles/particle-model.js";
import { restoreSelfConsistent } from "./flattened/self-consistent.js";
import { doublePowerLaw, hernquist, nfw, plummer, tabulatedSphere } from "./spheres/spheres.js";
import { type SeparateComponent, StandardModel } from "./composite/standard-model.js";

function restoreMerger({ members }: { members: { name: string; model: ModelDescription }[] }): Model {
  const named = members.map(({ name, model, ...rest }) => [name, { ...rest, model: restoreModel(model) }]);
  return new MergerModel(checkMembers(Object.fromEntries(named), DEFAULT_PARTICLES));
}

function restoreStandard(stored: { model: ModelDescription; components: SeparateComponent[] }): Model {
  return new StandardModel(restoreModel(stored.model), stored.components);
}

const BUILDERS = new Map<string, (options: never) => Model>([
  ["hernquist", hernquist],
  ["plummer", plummer],
  ["nfw", nfw],
  ["doublePowerLaw", doublePowerLaw],
  ["sphere", tabulatedSphere],
  ["flattenedKing", restoreKing],
  ["flattenedHernquist", restoreCusp],
  ["selfConsistentModel", restoreSelfConsistent],
  ["merger", restoreMerger],
  ["standardModel", restoreStandard],
  ["particles", restoreParticles],
]);

export function restoreModel({ kind, ...options }: ModelDescription): Model {
  const build = BUILDERS.get(kind);
  if (!build) {
    throw new Error(
      `This tidelab does not know the model "${kind}". ${suggest(String(kind), [...BUILDERS.keys()])} If it is none of them, install a newer tidelab.`,
    );
  }
  return build(options as never);
}
