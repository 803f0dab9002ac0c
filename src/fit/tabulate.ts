// From the best point and the chains to a fit's tables.

import { type ColumnTable, from, table } from "arquero";
import { curveRadii, observe } from "./compare.js";
import { boundReached } from "./flags.js";
import type { Values } from "./likelihood.js";
import type { Problem } from "./problem.js";
import type { Profiles } from "./profiles.js";
import type { ParameterRow } from "./result.js";
import type { Posterior } from "./sampler.js";
import type { Pause } from "./search.js";

const BAND_SAMPLES = 400;
/** ±1σ of a Gaussian. */
const [LOW, HIGH] = [0.158655, 0.841345];
const INNER_RADIUS = 0.3;

export const DERIVED_LABELS: Readonly<Record<string, string>> = {
  halfMassRadius: "Half-mass r (kpc)",
  massWithin300pc: "M(< 0.3 kpc) (M☉)",
};

function quantiles(values: ArrayLike<number>, shares: readonly number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  return shares.map((share) => {
    const place = share * (sorted.length - 1),
      below = Math.floor(place);
    return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
  });
}

const evenPicks = <T>(items: readonly T[], most: number): T[] =>
  items.length <= most
    ? [...items]
    : Array.from({ length: most }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / most)]);

export function derivedFrom(problem: Problem, values: Values): Values {
  const { sphere, likelihood, target } = problem;
  const scaleRadius = problem.scaleRadiusFor(values);
  const halfMassRadius = target.halfMassRadius(problem.shareFor(values), scaleRadius);
  if (!sphere || likelihood.data.dispersion.value.length === 0) return { halfMassRadius };
  const massRatio = likelihood.scalings(values).dispersion[0] ** 2;
  return {
    halfMassRadius,
    massWithin300pc: massRatio * sphere.enclosedMass((INNER_RADIUS * sphere.scaleRadius) / scaleRadius),
  };
}

/** The posterior's table, and the band about the curves. */
export async function tabulateSamples(
  problem: Problem,
  posterior: Posterior | undefined,
  derivedNames: readonly string[],
  pause: Pause,
): Promise<{ samples: ColumnTable; band: ColumnTable }> {
  const { likelihood, settings } = problem;
  const draws = evenPicks(
    posterior?.chains.flatMap((chain, index) => chain.map((draw) => ({ ...draw, chain: index + 1 }))) ?? [],
    settings.samples,
  );
  const radii = curveRadii(likelihood.data);
  const forBand = new Set(evenPicks(draws, BAND_SAMPLES));
  const rows: Values[] = [],
    curves: Float64Array[] = [];
  for (const draw of draws) {
    const { chain, values, chiSquared } = draw;
    rows.push({ chain, ...values, ...derivedFrom(problem, values), chiSquared });
    if (forBand.has(draw))
      curves.push(observe(likelihood, problem.profilesFor(values) as Profiles, values, radii).model);
    await pause(rows.length / draws.length, () => "tabulating the posterior");
  }
  const names = ["chain", ...likelihood.free.map(({ name }) => name), ...derivedNames, "chiSquared"];
  const ends = Array.from({ length: radii.density.length + radii.dispersion.length }, (_, i) =>
    quantiles(
      curves.map((curve) => curve[i]),
      [LOW, HIGH],
    ),
  );
  return {
    samples: table(
      Object.fromEntries(names.map((name) => [name, Float64Array.from(rows, (row) => row[name])])),
    ),
    band: table({
      low: Float64Array.from(ends, ([low]) => low),
      high: Float64Array.from(ends, ([, high]) => high),
    }),
  };
}

export function parameterTable(
  { likelihood }: Problem,
  best: Values,
  samples: ColumnTable,
  posterior: Posterior | undefined,
): ColumnTable {
  const rows = Object.keys(best).map((name): ParameterRow => {
    const [median, low, high] = quantiles((samples.column(name) as Float64Array | undefined) ?? [], [
      0.5,
      LOW,
      HIGH,
    ]);
    const index = likelihood.free.findIndex((unknown) => unknown.name === name);
    const { rHat = NaN, effectiveSamples = NaN } = posterior?.convergence[index] ?? {};
    const unknown = likelihood.free[index];
    const { min = NaN, max = NaN, scale: prior = null } = unknown ?? {};
    const side = unknown && boundReached(unknown, best[name]);
    const status = side
      ? `on ${side} bound`
      : unknown
        ? "free"
        : name in DERIVED_LABELS
          ? "derived"
          : "fixed";
    return { name, best: best[name], median, low, high, min, max, prior, status, rHat, effectiveSamples };
  });
  return from(rows);
}
