// The profiles of any portion in a sphere of any size, from the operator of its shape.

import { remembered } from "../../../base/cache.js";
import { apply } from "../../../base/numerics/rows.js";
import { G } from "../../../base/units.js";
import { collectWarnings } from "../../../base/warnings.js";
import type { EquilibriumComponent } from "../../../measure/equilibrium/equilibrium.js";
import { buildModel } from "../../../physics/kinds.js";
import type { SphericalModel } from "../../../physics/models/spheres/spherical-model.js";
import { integralsRead } from "../../../physics/portions/evaluate.js";
import type { Portion } from "../../../physics/portions/portion.js";
import { betweenRows } from "./between-rows.js";
import { Operator, ROW_SPACING } from "./operator.js";
import { normalise, type Profiles, sharesAlong, type Target } from "./profiles.js";

/** By the integral that the portion reads. */
const operators = new WeakMap<SphericalModel, Map<string, Operator>>();

/** The one integral that the portion reads. Throws if there are more, or if the operator has no nodes in it. */
export function integralOf(model: SphericalModel, portion: Portion): string {
  const read = integralsRead(portion, () => model.deepestEnergy / 2);
  const allowed = [...new Set([model.mix.integral, "energy"])];
  const [integral = model.mix.integral] = read;
  if (read.length <= 1 && allowed.includes(integral)) return integral;
  throw new RangeError(
    `fit: in equilibrium, a portion of this model may read only ${allowed.join(" or only ")}, but it reads ${read.toSorted().join(", ")}. ` +
      "Fit it against a Satellite at time 0 instead. For stars of their own anisotropy, give the option anisotropy.",
  );
}

export function equilibriumTarget(model: SphericalModel, portion: Portion): Target {
  const integral = integralOf(model, portion);
  const made = remembered(operators, model, () => new Map());
  const operator = remembered(made, integral, () => new Operator(model, integral));
  // A portion that is made for one model ties that model's mass.
  const modelMass = portion.family.model ? undefined : model.mass;
  return {
    profilesOf(share, scaleRadius, largestShare): Profiles | undefined {
      const shares = sharesAlong(share, integral, operator.energies);
      const peak = normalise(shares, largestShare),
        mass = apply(operator.mass, shares);
      if (!(peak * mass > 0)) return undefined;
      const { density, dispersion } = betweenRows({
        length: scaleRadius,
        spacing: ROW_SPACING,
        surface: (row) => apply(operator.projection(row).surface, shares) / mass,
        variance(row, surface) {
          const variance = apply(operator.projection(row).pressure, shares) / (surface * mass);
          // Past the last star, both sums are only the cubics' ringing.
          return variance < model.deepestEnergy ? (G * model.mass * variance) / scaleRadius : 0;
        },
      });
      return { mass: model.mass * peak * mass, modelMass, density, dispersion };
    },
    halfMassRadius: (share, scaleRadius) =>
      scaleRadius * operator.halfMassRadius(sharesAlong(share, integral, operator.energies)),
  };
}

/** Of one component that is known already, whatever integrals its portion reads. */
export function componentProfiles(component: EquilibriumComponent): Profiles | undefined {
  const { mass } = component;
  const at = (row: number, name: string): number =>
    component.projectedAt([Math.exp(row * ROW_SPACING)]).get(name, 0) as number;
  const profiles = betweenRows({
    length: 1,
    spacing: ROW_SPACING,
    surface: (row) => at(row, "surfaceDensity") / mass,
    variance: (row) => at(row, "dispersion") ** 2,
  });
  return mass > 0 ? { mass, ...profiles } : undefined;
}

/** The same shape with another mass and size. It keeps the operators, which do not depend on either. */
export function rescaled(model: SphericalModel, mass: number, scaleRadius: number): SphericalModel {
  if (mass === model.mass && scaleRadius === model.scaleRadius) return model;
  // A search may try any density, and that is no slip of the user's.
  const build = (): SphericalModel => buildModel(model.describeScaled(mass, scaleRadius)) as SphericalModel;
  const changed = collectWarnings(build, { codes: ["doubtfulUnit"] }).result;
  const made = operators.get(model);
  if (made) operators.set(changed, made);
  return changed;
}
