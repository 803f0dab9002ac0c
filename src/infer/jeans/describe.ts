// From the chains to a result of `fitStars`.

import type { ColumnTable } from "arquero";
import { ownTable, tableFromRows } from "../../base/column-facts.js";
import { tableWithUnits } from "../../base/column-units.js";
import { observedDensity } from "../../files/observations/profiles.js";
import { convergenceFlags, poorFitFlags } from "../fit/flags.js";
import type { ParameterRow } from "../fit/result.js";
import { parameterRows } from "../fit/tabulate.js";
import { hasConverged } from "../search/convergence.js";
import type { Posterior } from "../search/sampler.js";
import type { Pause } from "../search/search.js";
import type { Values } from "../search/unknowns.js";
import {
  curveTable,
  dispersionChiSquared,
  dispersionProfile,
  lightProfile,
  membersWithVelocities,
} from "./binned.js";
import { describeDraws, type Drawn, medians } from "./draws.js";
import { flagsFrom } from "./flags.js";
import type { GalaxyProfiles } from "./galaxy.js";
import { Intervals } from "./intervals.js";
import { noPortions, simulatable } from "./portions.js";
import type { Problem } from "./problem.js";
import type { FitStarsResult } from "./result.js";
import { assumptionsOf, derivedLabel, summarise } from "./summary.js";

const GROWS_WITH_MASS = /^(pivotMass|massWithinHalfLightRadius|(.*\.)?dispersion)$/;
const OF_SHAPE = /^(slopeAtHalfLightRadius|innerSlope|outerSlope|sharpness|scaleRadius|.*[aA]nisotropy.*)$/;

function membershipTable(
  { catalogue, stars, settings }: Problem,
  { membership, byPopulation }: Drawn,
  typical: Values,
): ColumnTable {
  const inTableOrder = (values: Float64Array): Float64Array => {
    const rows = new Float64Array(settings.stars.numRows()).fill(NaN);
    for (const [i, { row }] of catalogue.stars.entries()) rows[row] = values[i];
    return rows;
  };
  const columns = {
    radius: inTableOrder(stars.radius),
    velocity: inTableOrder(stars.offsetsOf(0, typical)),
    probability: inTableOrder(membership),
    ...(byPopulation.length > 1 && { metalRich: inTableOrder(byPopulation[0]) }),
  };
  return tableWithUnits(columns, { velocity: "km/s" });
}

/** What was not measured keeps only its limits. */
function withLimits(row: ParameterRow, samples: ColumnTable, intervals: Intervals): ParameterRow {
  if (row.status === "fixed") return row;
  const values = samples.column(row.name) as Float64Array,
    band = GROWS_WITH_MASS.test(row.name)
      ? intervals.ofMass(values)
      : OF_SHAPE.test(row.name)
        ? intervals.ofShape(values)
        : row;
  const status = row.status === "derived" ? row.status : "free";
  return Number.isNaN(band.median) ? { ...row, ...band, best: NaN, status } : { ...row, status };
}

export async function describeFit(
  problem: Problem,
  posterior: Posterior,
  pause: Pause,
): Promise<FitStarsResult> {
  const { likelihood, galaxy, light, settings, catalogue } = problem;
  const drawn = await describeDraws(problem, posterior, pause),
    { draws } = drawn;
  const intervals = new Intervals(problem, drawn),
    { range } = intervals,
    typical = medians(draws);
  const best = draws.reduce((a, b) => (b.cost < a.cost ? b : a)),
    profiles = galaxy.profilesFor(best.values) as GalaxyProfiles;

  const [free, derived] = [likelihood.free.map(({ name }) => name), Object.keys(best.derived)];
  const samples = ownTable({
    chain: Float64Array.from(draws, ({ chain }) => chain),
    ...Object.fromEntries(
      [...free, ...derived].map((name) => [
        name,
        Float64Array.from(draws, (draw) => draw.values[name] ?? draw.derived[name]),
      ]),
    ),
  });
  const rows = parameterRows(likelihood, { ...best.values, ...best.derived }, samples, posterior).map((row) =>
    withLimits(row, samples, intervals),
  );

  const members = membersWithVelocities(problem, drawn.membership, typical),
    binned = dispersionProfile(members);
  const { flags: ofPortions, ...simulated } = intervals.hasOnlyLimits
    ? noPortions("the mass is not measured.")
    : simulatable(problem, drawn, range);
  const result = {
    ...intervals.profiles(best),
    core: intervals.core(typical.halfLightRadius / 2),
    membership: membershipTable(problem, drawn, typical),
    dispersion: tableWithUnits(binned),
    density: settings.density && observedDensity(settings.density),
    curves: curveTable(problem, drawn, range, intervals.hasOnlyLimits),
    ...simulated,
    best: Object.fromEntries(rows.map((row) => [row.name, row.best])),
    parameters: tableFromRows(rows),
    posterior: samples,
    assumptions: assumptionsOf(problem),
    converged: posterior.convergence.every(hasConverged),
    flags: [
      ...convergenceFlags(likelihood.free, posterior),
      ...flagsFrom({ problem, drawn, intervals, typical, members, profiles }),
      ...(light ? poorFitFlags("density", best.recorded?.chiSquared as number, light.points) : []),
      ...poorFitFlags(
        "members' dispersion",
        dispersionChiSquared(binned, members, profiles),
        binned.radius.length,
      ),
      ...ofPortions,
    ],
    choices: { stars: catalogue.choices, ...(light && { density: light.choices }) },
    evaluations: likelihood.evaluations,
    labels: Object.fromEntries([
      ...likelihood.free.map(({ name, label }) => [name, label] as const),
      ...derived.map((name) => [name, derivedLabel(name)] as const),
    ]),
    light: lightProfile(problem, drawn, typical, range),
  };
  return { ...result, summary: summarise(result, intervals.members, problem.distance !== undefined) };
}
