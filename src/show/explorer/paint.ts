// From what the sliders ask for to what can be drawn: a share cannot pass 1.

import { roundDown } from "../../base/numerics/grids.js";
import { brief } from "../../base/options.js";
import { mapValues } from "../../base/records.js";
import { AmplitudeError } from "../../physics/portions/limits.js";
import { SharesError } from "../../physics/portions/populations.js";
import type { Portion } from "../../physics/portions/portion.js";
import type { Declaration, ExploredRun, SeveralStars, Stars } from "./explored-run.js";

export interface PaintedComponents<S extends Stars = Stars> {
  /** As drawn, with any amplitude lowered. */
  readonly declaration: Declaration;
  readonly populations: Readonly<Record<string, S>>;
  /** All the populations together. */
  readonly stars: S;
  readonly darkMatter: Stars;
  /** What had to be changed, if anything. */
  readonly notices: readonly string[];
}

/** Lowers an amplitude that is too large, and throws for any other fault. */
export function paint<S extends Stars>(run: ExploredRun<S>, asked: Declaration): PaintedComponents<S> {
  const isSingle = Object.keys(asked).length === 1;
  const notices: string[] = [];
  const populations = mapValues(asked, ({ portion }, name) => {
    try {
      return run.component(portion);
    } catch (error) {
      const { amplitude } = portion.family;
      if (!(error instanceof AmplitudeError) || !amplitude) throw error;
      const { label, value } = portion.parameters[amplitude];
      notices.push(
        `${isSingle ? "The" : `For ${name}, the`} portion passes 1 with ${label} = ${brief(value)}. ` +
          `The largest amplitude that fits is ${error.largestAmplitude}, and the charts use that.`,
      );
      return run.component(portion.with({ [amplitude]: error.largestAmplitude }));
    }
  });
  const declaration = mapValues(asked, (population, name) => ({
    ...population,
    portion: populations[name].portion,
  }));
  const [first] = Object.values(populations);
  if (isSingle) return { declaration, populations, stars: first, darkMatter: first.complement(), notices };

  const together = (parts: Declaration): PaintedComponents<S> => {
    const { components, stars, darkMatter } = run.populations?.(parts) as SeveralStars<S>;
    return { declaration: parts, populations: components, stars, darkMatter, notices };
  };
  try {
    return together(declaration);
  } catch (error) {
    const portions = Object.values(declaration).map(({ portion }) => portion);
    if (!(error instanceof SharesError) || !portions.every(({ family }) => family.amplitude)) throw error;
    const lowered = (portion: Portion, name = portion.family.amplitude as string): Portion =>
      portion.with({
        [name]: portion.values[name] && roundDown(portion.values[name] * error.largestFactor, 6),
      });
    notices.push(
      `Together the populations pass 1. Their amplitudes fit if multiplied by ${error.largestFactor}, and the charts use that.`,
    );
    return together(
      mapValues(declaration, (population) => ({ ...population, portion: lowered(population.portion) })),
    );
  }
}
