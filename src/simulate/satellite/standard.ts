// Sets up the standard method: it weighs each component, which drawing its particles then needs.

import { extent, sum } from "../../base/numerics/grids.js";
import { checkOptions, valueWhere, wholeNumber } from "../../base/options.js";
import { inEquilibrium } from "../../measure/equilibrium/equilibrium.js";
import { MAX_PARTICLES } from "../../physics/gravity/settings.js";
import { sharesOfSample, StandardModel } from "../../physics/models/composite/standard-model.js";
import type { Model } from "../../physics/models/model.js";
import { SmoothModel } from "../../physics/models/smooth-model.js";
import { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { checkAmplitude, checkModel, peakOverEnergies } from "../../physics/portions/limits.js";
import {
  allStars,
  checkPopulations,
  checkShares,
  DARK_MATTER,
  type PopulationsDeclaration,
} from "../../physics/portions/populations.js";

/** A flattened model's components are weighed on so many particles. */
const TRIAL_PARTICLES = 40_000;

/** Keeps "darkMatter" from being inferred as a population. The kernel's TypeScript is older than `NoInfer`. */
type NotInferred<T> = [T][T extends unknown ? 0 : never];

export interface StandardModelOptions<Name extends string = string> {
  /** The total mass: a sphere or a flattened model. */
  model: Model;
  /** By name. What they leave is the component "darkMatter". */
  populations: PopulationsDeclaration<Name>;
  /** How many particles each population and the dark matter get. Default: the Satellite's, shared by mass, so that all weigh the same. */
  particles?: Readonly<Record<NotInferred<Name> | "darkMatter", number>>;
}

/**
 * The same galaxy as `satellite.populations` paints, but with separate, equal-mass particles for each component.
 * @remarks
 * Each component is drawn from its own distribution function P f. A sphere's components are weighed by quadrature, and
 * a flattened model's on 40,000 particles, which is good to about 1%. Heavy dark particles heat light stars, so unequal
 * `particles` need care. The integral `population` counts the components from 0, and an opened run has the portions as
 * `satellite.model.portions`.
 * @example
 * const separate = standardModel({
 *   model,
 *   populations: { stars: compactStars },
 *   particles: { stars: 500, darkMatter: 1000 },
 * });
 * console.log(new Satellite({ model: separate }).component(separate.portions.stars).mass);
 */
export function standardModel<Name extends string>(options: StandardModelOptions<Name>): StandardModel<Name> {
  const caller = "standardModel";
  const anObject = (example: string): ReturnType<typeof valueWhere<object>> =>
    valueWhere((value) => typeof value === "object", `an object such as ${example}`);
  const { model, ...given } = checkOptions(
    caller,
    {
      model: valueWhere<Model>((value) => value instanceof SmoothModel, "a spherical or a flattened model"),
      populations: anObject("{ stars: schechter({ … }) }"),
      particles: anObject("{ stars: 5000, darkMatter: 5000 }").optional(),
    },
    options,
  );
  const populations = checkPopulations(`${caller}: populations`, given.populations);
  const names = [...Object.keys(populations), DARK_MATTER];
  const rules = Object.fromEntries(names.map((name) => [name, wholeNumber(1, MAX_PARTICLES)]));
  const counts = given.particles && checkOptions(`${caller}: particles`, rules, given.particles);
  if (sum(Object.values(counts ?? {})) > MAX_PARTICLES)
    throw new RangeError(
      `${caller}: the particles add up to more than the limit of ${MAX_PARTICLES}. Use fewer.`,
    );

  const portions = Object.values(populations).map(({ portion }) => portion);
  for (const portion of portions) {
    checkModel(portion, model.description);
    checkAmplitude(portion, model.deepestEnergy);
  }
  const trial = model.sample(TRIAL_PARTICLES, 0);
  const stars = allStars(populations);
  checkShares(Object.keys(populations), stars, model.deepestEnergy, () =>
    model.completeIntegrals(trial.integrals, () => trial.phaseSpace),
  );

  const weighed = [...portions, stars.complement()].map((portion, k) => {
    const shares = sharesOfSample(model, portion, trial);
    const share =
      model instanceof SphericalModel
        ? inEquilibrium(model, portion).mass / model.mass
        : sum(shares) / shares.length;
    if (!(share > 1e-12))
      throw new RangeError(
        `${caller}: "${names[k]}" has no mass, so it can have no particles. Change the portions.`,
      );
    // The trial may miss the peak, but hardly by a factor of two on orbits that hold any mass.
    const peak = peakOverEnergies(portion, model.deepestEnergy) ?? (2 * extent(shares)[1] || 1);
    return {
      component: {
        name: names[k],
        share,
        particles: counts?.[names[k]],
        samples: [...shares.subarray(0, 12)],
      },
      recipe: { portion, ceiling: Math.min(1, Math.max(peak, extent(shares)[1])) },
    };
  });
  return new StandardModel(
    model,
    weighed.map(({ component }) => component),
    weighed.map(({ recipe }) => recipe),
  );
}
