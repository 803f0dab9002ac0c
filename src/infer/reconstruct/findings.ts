// From the posterior, its controls and its full runs to all that a reconstruction reports.

import { linearGrid } from "../../base/numerics/grids.js";
import type { Band } from "../../base/numerics/quantiles.js";
import type { Survey } from "../../simulate/surveys/survey.js";
import type { Figure } from "../../simulate/trials/summary.js";
import { resample } from "../search/importance.js";
import { tableOfRows } from "./bands.js";
import type { Heating } from "./controls.js";
import type { Debris } from "./debris.js";
import { reconstructionFlags } from "./flags.js";
import type { FullRun } from "./full-runs.js";
import type { PooledPosterior } from "./posterior.js";
import { predicted } from "./progenitors.js";
import { bandsIn, type Findings } from "./result.js";
import { sensitivityTable, variantsOf } from "./sensitivity.js";
import { summarise } from "./summary.js";
import { pooledTails } from "./tails.js";

const DRAWN_ORBITS = 24;

function predictions(posterior: PooledPosterior): Findings["predicted"] {
  const band = (figure: Figure): Band => {
    const valueIn = (each: PooledPosterior["samples"][number]): number =>
      predicted(each, posterior.pool.grid, figure)[0];
    const missing = posterior.samples.filter((each) => Number.isNaN(valueIn(each))).length;
    return posterior.band(missing > posterior.samples.length / 2 ? () => NaN : valueIn);
  };
  return {
    halfLightRadius: band("halfLightRadius"),
    dispersion: band("dispersion"),
    tails: {
      dispersion: band("tailDispersion"),
      velocityGradient: band("tailVelocityGradient"),
      distanceGradient: band("tailDistanceGradient"),
      share: band("tailShare"),
    },
  };
}

export function findingsFrom(
  posterior: PooledPosterior,
  heating: Heating,
  survey: Survey,
  runs: readonly FullRun[],
  debris: readonly Debris[] = [],
): Findings {
  const { pool, weights } = posterior,
    maps = [...runs, ...debris].map(({ map }) => map),
    variants = variantsOf(pool, posterior),
    flags = reconstructionFlags(posterior, runs, heating, debris);
  return {
    ...bandsIn(posterior),
    ...pooledTails(
      maps,
      maps.map(() => 1 / maps.length),
    ),
    ...{ pool, debris, survey, flags, dwarf: pool.settings.dwarf, numericalLoss: heating.loss },
    predicted: predictions(posterior),
    sensitivity: sensitivityTable(variants),
    summary: summarise(posterior, heating, variants, flags),
    portions: runs.map(({ portion }) => portion),
    orbits: resample(weights, DRAWN_ORBITS).map((row) => {
      const {
        lookbackTime,
        summary: { distances },
      } = pool.trials[row];
      return {
        time: Array.from(linearGrid(-lookbackTime, 0, distances.length)),
        distance: distances,
        weight: 1 / DRAWN_ORBITS,
      };
    }),
    trials: tableOfRows(pool.trials, {
      weight: ["", (_, row) => weights[row]],
      lookbackTime: ["Gyr", ({ lookbackTime }) => lookbackTime],
      hostMass: ["", ({ hostMass }) => hostMass],
      lmcMass: ["Msun", ({ lmcMass }) => lmcMass],
      core: ["", ({ core }) => core],
      pericentre: ["kpc", ({ summary }) => summary.pericentre],
      totalLoss: ["", ({ summary }) => 1 - summary.totalKept[summary.totalKept.length - 1]],
    }),
    runs: tableOfRows(runs, {
      run: ["", (_, row) => survey.plan.runs[row].name],
      weight: ["", () => 1 / runs.length],
      pericentre: ["kpc", ({ member }) => member.pericentre],
      haloMass: ["Msun", ({ member }) => member.haloMass],
      scaleRadius: ["kpc", ({ member }) => member.scaleRadius],
      initialSize: ["kpc", ({ member }) => member.halfLightRadius],
      index: ["", ({ member }) => member.index],
      stellarLoss: ["", ({ found }) => found.stellarLoss],
      halfLightRadius: ["kpc", ({ found }) => found.halfLightRadius[0]],
      dispersion: ["km/s", ({ found }) => found.dispersion[0]],
      chiSquared: ["", ({ member }) => member.chiSquared],
      missDistance: ["kpc", ({ miss }) => miss.distance],
      missSpeed: ["km/s", ({ miss }) => miss.speed],
      lookbackTime: ["Gyr", ({ member }) => member.lookbackTime],
      coreRadius: ["kpc", ({ member }) => member.core * member.scaleRadius],
      totalLoss: ["", ({ found }) => found.totalLoss],
      trialStellarLoss: ["", ({ member }) => member.expected.stellarLoss],
      trialTotalLoss: ["", ({ member }) => member.expected.totalLoss],
      trialHalfLightRadius: ["kpc", ({ member }) => member.expected.halfLightRadius[0]],
      trialDispersion: ["km/s", ({ member }) => member.expected.dispersion[0]],
    }),
  };
}
