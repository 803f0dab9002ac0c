// From the best point and the chains to a fit's tables.

import type { ColumnTable } from "arquero";
import { ownTable } from "../../base/column-facts.js";
import { bandColumns, sampleBand } from "../../base/numerics/quantiles.js";
import type { LogDensity } from "../search/log-density.js";
import type { Posterior, Sample } from "../search/sampler.js";
import type { Pause } from "../search/search.js";
import { boundReached, type Values } from "../search/unknowns.js";
import { joined } from "./likelihood/likelihood.js";
import { profileTerms } from "./likelihood/terms.js";
import { massWithin } from "./mass-profile.js";
import type { Problem } from "./problem.js";
import type { ParameterRow } from "./result.js";

const BAND_SAMPLES = 400;
const INNER_RADIUS = 0.3;

export const evenPicks = <T>(items: readonly T[], most: number): T[] =>
  items.length <= most
    ? [...items]
    : Array.from({ length: most }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / most)]);

export const drawsFrom = (posterior: Posterior | undefined, most: number): (Sample & { chain: number })[] =>
  evenPicks(
    posterior?.chains.flatMap((chain, index) => chain.map((draw) => ({ ...draw, chain: index + 1 }))) ?? [],
    most,
  );

export function derivedFrom(problem: Problem, values: Values): Values {
  const sphere = problem.weighedSphere;
  const halfMassRadius = problem.stars.halfMassRadius(values, problem.scaleRadiusFor(values));
  if (!sphere) return { halfMassRadius };
  return {
    halfMassRadius,
    massWithin300pc: massWithin(sphere, values, INNER_RADIUS),
    massWithinHalfMassRadius: halfMassRadius > 0 ? massWithin(sphere, values, halfMassRadius) : NaN,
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
  const draws = drawsFrom(posterior, settings.samples);
  const binned = profileTerms(problem.terms);
  const forBand = new Set(evenPicks(draws, BAND_SAMPLES));
  const rows: Values[] = [],
    curves: Float64Array[] = [];
  for (const draw of draws) {
    const { chain, values, recorded } = draw;
    rows.push({ chain, ...values, ...derivedFrom(problem, values), ...recorded });
    const profiles = forBand.has(draw) && problem.profilesFor(values);
    if (profiles) curves.push(joined(binned.map((term) => term.curve(profiles, values))));
    await pause(rows.length / draws.length, () => "tabulating the posterior");
  }
  const names = ["chain", ...likelihood.free.map(({ name }) => name), ...derivedNames, "chiSquared"];
  const ends = Array.from(joined(binned.map((term) => term.curveRadius)), (_, i) =>
    sampleBand(curves.map((curve) => curve[i])),
  );
  return {
    samples: ownTable(
      Object.fromEntries(names.map((name) => [name, Float64Array.from(rows, (row) => row[name])])),
    ),
    band: ownTable(bandColumns(ends)).select("low", "high"),
  };
}

export function parameterRows(
  likelihood: LogDensity,
  best: Values,
  samples: ColumnTable,
  posterior: Posterior | undefined,
): ParameterRow[] {
  return Object.keys(best).map((name): ParameterRow => {
    const { median, low, high } = sampleBand(samples.column(name) as Float64Array | undefined);
    const index = likelihood.free.findIndex((unknown) => unknown.name === name);
    const { rHat = NaN, effectiveSamples = NaN } = posterior?.convergence[index] ?? {};
    const unknown = likelihood.free[index];
    const { min = NaN, max = NaN, scale: prior = null } = unknown ?? {};
    const side = unknown && boundReached(unknown, best[name]);
    const kind = unknown
        ? "free"
        : likelihood.unknowns.some((held) => held.name === name)
          ? "fixed"
          : "derived",
      status = side ? `on ${side} bound` : kind;
    return { name, best: best[name], median, low, high, min, max, prior, status, rHat, effectiveSamples };
  });
}
