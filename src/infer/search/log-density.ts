// All that a search or a sampler knows of its problem: the logarithm of a density over bounded parameters.

import { clamp, fractionAt, type Unknown, valueAt, type Values } from "./unknowns.js";

export interface Cost {
  /** −2 ln of the density, but for a constant and the unknowns' flat priors. For Gaussian errors it is χ². */
  readonly cost: number;
  /** If their squares add up to `cost`, a search takes fewer evaluations. Give them everywhere or nowhere. */
  readonly residuals?: Float64Array;
  /** Numbers for a sampler to keep with each sample. */
  readonly recorded?: Values;
}

export type Evaluation<Found extends Cost = Cost> = Found & {
  /** As asked for, but brought within the bounds. */
  readonly point: Float64Array;
  readonly wasOutside: boolean;
  readonly values: Values;
};

/**
 * Gives nothing where the density is 0. If any unknown is relative, first call `anchor` with the values of those that
 * suit the rest best; it then sets them in `values`.
 */
export type CostFunction<Found> = (values: Values, anchor: (suited: Values) => void) => Found | undefined;

/**
 * A coordinate is the fraction of the way through its parameter's range. That of a relative unknown is the logarithm
 * of the ratio to its anchor. This straightens the long valleys in which a factor trades against the other parameters,
 * and leaves its flat prior flat.
 */
export class LogDensity<Found extends Cost = Cost> {
  readonly free: readonly Unknown[];
  /** How many times it has been evaluated. */
  evaluations: number = 0;
  private readonly held: Values;

  constructor(
    readonly unknowns: readonly Unknown[],
    private readonly costAt: CostFunction<Found>,
  ) {
    this.free = unknowns.filter(({ isFree }) => isFree);
    this.held = Object.fromEntries(unknowns.map(({ name, value }) => [name, value]));
  }

  get start(): Float64Array {
    return Float64Array.from(this.free, (unknown) =>
      unknown.isRelative ? 0 : fractionAt(unknown, clamp(unknown.value, unknown.min, unknown.max)),
    );
  }

  /** Nothing where the density is 0, or the cost is not finite. */
  evaluate(asked: Float64Array): Evaluation<Found> | undefined {
    this.evaluations++;
    const point = asked.slice(),
      values = { ...this.held };
    for (const [i, unknown] of this.free.entries())
      if (!unknown.isRelative) values[unknown.name] = valueAt(unknown, (point[i] = clamp(asked[i], 0, 1)));
    let wasOutside = point.some((coordinate, i) => coordinate !== asked[i]);
    const found = this.costAt(values, (suited) => {
      for (const [i, { name, value, min, max, isRelative }] of this.free.entries()) {
        if (!isRelative) continue;
        const anchor = clamp(suited[name] ?? value, min, max),
          wanted = anchor * Math.exp(asked[i]);
        values[name] = clamp(wanted, min, max);
        if (values[name] === wanted) continue;
        wasOutside = true;
        point[i] = Math.log(values[name] / anchor);
      }
    });
    return found && Number.isFinite(found.cost) ? { point, wasOutside, values, ...found } : undefined;
  }
}
