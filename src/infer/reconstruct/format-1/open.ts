// Opens a reconstruction of format 1, with the bands that its release gave. This folder serves nothing else.

import { paths } from "../../../base/files.js";
import { sum } from "../../../base/numerics/grids.js";
import { type Band, predictiveBand, sampleBand } from "../../../base/numerics/quantiles.js";
import { brief } from "../../../base/options.js";
import { type Mapping, pick } from "../../../base/records.js";
import { complete } from "../../../simulate/executor/batch.js";
import { type Executor, stage } from "../../../simulate/executor/executor.js";
import { surveyBatch } from "../../../simulate/surveys/batch.js";
import { Survey } from "../../../simulate/surveys/survey.js";
import { effectiveCount } from "../../search/importance.js";
import type { StreamMap } from "../../streams/map.js";
import { bandTable, type Posterior, tableOfRows } from "../bands.js";
import { dataAndHost, refuseOtherOptions, type StoredRecord } from "../folder.js";
import type { Settings } from "../options.js";
import { percent } from "../percent.js";
import type { Findings } from "../result.js";
import { sensitivityTable } from "../sensitivity.js";
import { hostName, summaryText } from "../summary.js";
import { pooledTails, tailsMap } from "../tails.js";
import { pooledBand, runWeights } from "./bands.js";
import { drawRun } from "./draws.js";
import {
  driftInControl,
  fitRun,
  type FittedRun,
  type InitialStars,
  type NumericalDrift,
} from "./fitted-run.js";
import { FEWEST_RUNS, format1Flags } from "./flags.js";
import type { TunedRun } from "./record.js";

/** The first so many runs have a control. */
const CONTROLS = 3;
/** The defaults of that release. */
const [TIME, RUNS] = [8, 16];
const LATER_OPTIONS = [
  "tails",
  "effectiveRuns",
  "aperture",
  "priors",
  "hostMass",
  "lmcMass",
  "friction",
  "maxCircularSpeed",
  "initialStellarMass",
  "trials",
];

const last = (values: readonly number[]): number => values[values.length - 1];

function checkOptionsAgree(settings: Settings, stored: Mapping): void {
  const { given, lookbackTime, coreRadius = [0, 0] } = settings,
    asked = dataAndHost(settings);
  refuseOtherOptions(paths.resolve(settings.folder), stored, {
    ...asked,
    ...pick(settings, "scaleRadius", "particles", "seed", "tolerance"),
    ...Object.fromEntries(given.filter((name) => LATER_OPTIONS.includes(name)).map((name) => [name, true])),
    // The catalogue has gained figures since.
    dwarf: pick(asked.dwarf as Mapping, ...Object.keys(stored.dwarf as Mapping)),
    time: !given.includes("lookbackTime")
      ? TIME
      : lookbackTime[0] === lookbackTime[1]
        ? lookbackTime[0]
        : lookbackTime,
    coreRadius,
  });
}

/** Its rows are the members, and then the controls of the first few. */
function ensembleSurvey(
  members: readonly TunedRun[],
  { folder, host, tolerance }: Settings,
  time: number,
): Survey {
  const alone = (run: TunedRun): object => ({
    ...pick(run, "model", "resolve", "particles", "seed"),
    ...run.steps,
  });
  const landed = members.map((run, k) => ({
    name: `run ${k + 1}`,
    ...alone(run),
    today: run.today,
    tolerance,
  }));
  const controls = members
    .slice(0, CONTROLS)
    .map((run, k) => ({ name: `control ${k + 1}`, ...alone(run), host: "none" }));
  return new Survey({ folder, host: { stored: host.terms }, until: time, case: [...landed, ...controls] });
}

function posteriorOf(runs: readonly FittedRun[], weights: readonly number[], time: number): Posterior {
  const effectiveRuns = effectiveCount(weights);
  const overRuns = (value: (run: FittedRun) => number): Band =>
    predictiveBand(runs.map(value), weights, effectiveRuns);
  const overStars = (value: (stars: InitialStars) => number): Band =>
    pooledBand(
      runs.map(({ fit }, k) =>
        (fit?.stars ?? []).map((stars) => ({ value: value(stars), weight: weights[k] * stars.share })),
      ),
      effectiveRuns,
    );
  return {
    history: bandTable(["time", "Gyr", runs[0].times.map((each) => Number((each - time).toFixed(10)))], {
      stellarMass: ["Msun", (i) => overStars(({ mass, kept }) => mass * kept[i])],
      stellarFraction: ["", (i) => overStars(({ kept }) => kept[i])],
      boundMass: ["Msun", (i) => overRuns(({ haloMass, totalKept }) => haloMass * totalKept[i])],
      boundFraction: ["", (i) => overRuns(({ totalKept }) => totalKept[i])],
    }),
    stellarLoss: overStars(({ kept }) => 1 - last(kept)),
    totalLoss: overRuns(({ totalKept }) => 1 - last(totalKept)),
    initial: {
      stellarMass: overStars(({ mass }) => mass),
      halfLightRadius: overStars(({ size }) => size),
      index: overStars(({ index }) => index),
      haloMass: overRuns(({ haloMass }) => haloMass),
      scaleRadius: overRuns(({ scaleRadius }) => scaleRadius),
      maxCircularSpeed: overRuns(({ maxCircularSpeed }) => maxCircularSpeed),
    },
    pericentre: overRuns(({ pericentre }) => pericentre),
    core: { probability: NaN, bayesFactor: NaN },
    effectiveRuns,
    isThin: effectiveRuns < FEWEST_RUNS - 1e-9,
  };
}

/** Runs that were tuned are finished, but no more are tuned. */
export async function openFormat1(
  settings: Settings,
  stored: StoredRecord,
  executor: Executor,
): Promise<Findings> {
  checkOptionsAgree(settings, stored.question);
  const { dwarf, host } = settings,
    time = stored.question.time as number,
    own = { ...settings, time };
  const members = (stored.members as TunedRun[]).slice(
      0,
      (settings.given.includes("runs") && settings.runs) || RUNS,
    ),
    survey = ensembleSurvey(members, settings, time);
  await complete("reconstruct", await surveyBatch(survey.plan), stage(executor, 0, 0.5), settings.slurm);
  const draws = members.map((_, k) => drawRun(k, settings.seed));
  const runs: FittedRun[] = [],
    controls: NumericalDrift[] = [],
    maps: (StreamMap | undefined)[] = [];
  for (const [k, { today }] of members.entries()) {
    executor.onProgress({
      fraction: 0.5 + k / members.length / 2,
      detail: `fitting the stars of run ${k + 1}`,
    });
    const satellite = await survey.satellite(k),
      run = await fitRun(satellite, today, own, draws[k].stars, executor.signal);
    runs.push(run);
    maps.push(run.fit && tailsMap(satellite.component(run.fit.drawn), settings));
    if (run.fit && members.length + k < survey.plan.runs.length)
      controls.push(driftInControl(await survey.satellite(members.length + k), run.fit));
  }
  if (runs.every(({ fit }) => !fit))
    throw new RangeError(
      `reconstruct: no stars fit in any of the ${runs.length} runs that an earlier release stored in ${survey.folder}. Give another folder.`,
    );

  const weights = runWeights(runs, draws),
    posterior = posteriorOf(runs, weights, time),
    numericalLoss = sum(controls.map(({ loss }) => loss)) / controls.length;
  const flags = format1Flags(own, runs, weights, posterior, numericalLoss),
    unknown = sampleBand();
  return {
    ...{ ...posterior, ...pooledTails(maps, weights), dwarf, survey, flags, numericalLoss, pool: undefined },
    predicted: {
      halfLightRadius: unknown,
      dispersion: unknown,
      tails: { dispersion: unknown, velocityGradient: unknown, distanceGradient: unknown, share: unknown },
    },
    sensitivity: sensitivityTable([]),
    trials: tableOfRows([], { weight: ["", () => 0] }),
    portions: runs.map(({ fit }) => fit?.portion),
    orbits: runs.map(({ orbit }, k) => ({ ...orbit, weight: weights[k] })),
    summary: summaryText(
      `${dwarf.name} over the last ${time} Gyr, from ${runs.length} runs that count as ${brief(posterior.effectiveRuns, 2)}.`,
      posterior,
      [["Lost with no host", Number.isNaN(numericalLoss) ? "not known" : percent(numericalLoss)]],
      [`Assumed: the host ${hostName(host.terms)}, with no friction on the dwarf.`],
      flags,
    ),
    runs: tableOfRows(runs, {
      run: ["", (_, k) => survey.plan.runs[k].name],
      weight: ["", (_, k) => weights[k]],
      pericentre: ["kpc", ({ pericentre }) => pericentre],
      haloMass: ["Msun", ({ haloMass }) => haloMass],
      scaleRadius: ["kpc", ({ scaleRadius }) => scaleRadius],
      initialSize: ["kpc", ({ fit }) => fit?.best.size],
      index: ["", ({ fit }) => fit?.best.index],
      stellarLoss: ["", ({ fit }) => fit && 1 - last(fit.best.kept)],
      halfLightRadius: ["kpc", ({ fit }) => fit?.halfLightRadius],
      dispersion: ["km/s", ({ fit }) => fit?.dispersion],
      chiSquared: ["", ({ fit }) => fit?.chiSquared],
      missDistance: ["kpc", ({ miss }) => miss.distance],
      missSpeed: ["km/s", ({ miss }) => miss.speed],
    }),
  };
}
