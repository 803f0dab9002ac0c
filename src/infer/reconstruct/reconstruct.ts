import { requireDisk } from "../../base/files.js";
import { runJob } from "../../base/progress.js";
import { collectWarnings, warn } from "../../base/warnings.js";
import { complete } from "../../simulate/executor/batch.js";
import { type Executor, stage } from "../../simulate/executor/executor.js";
import { surveyBatch } from "../../simulate/surveys/batch.js";
import type { Survey } from "../../simulate/surveys/survey.js";
import type { StreamMap } from "../streams/map.js";
import { runWeights } from "./bands.js";
import { drawRun } from "./draws.js";
import { ensembleSurvey, tunedRuns } from "./ensemble.js";
import { checkErrorBars } from "./error-bars.js";
import { driftInControl, fitRun, type FittedRun, type NumericalDrift } from "./fitted-run.js";
import { checkReconstructOptions, type ReconstructOptions, type Settings } from "./options.js";
import { type Findings, Reconstruction } from "./result.js";
import { tailsMap } from "./tails.js";
import type { TunedRun } from "./tune.js";

/** Opens one run at a time, so that only one is in memory. */
async function fitEnsemble(
  settings: Settings,
  survey: Survey,
  members: readonly TunedRun[],
  { signal, onProgress }: Executor,
): Promise<Findings> {
  const draws = members.map((_, k) => drawRun(k, settings.seed));
  const runs: FittedRun[] = [],
    controls: NumericalDrift[] = [],
    maps: (StreamMap | undefined)[] = [];
  for (const [k, { today }] of members.entries()) {
    onProgress({ fraction: k / members.length, detail: `fitting the stars of run ${k + 1}` });
    const satellite = await survey.satellite(k),
      run = await fitRun(satellite, today, settings, draws[k].stars, signal);
    runs.push(run);
    maps.push(run.fit && tailsMap(satellite.component(run.fit.drawn), settings));
    if (run.fit && members.length + k < survey.plan.runs.length)
      controls.push(driftInControl(await survey.satellite(members.length + k), run.fit));
  }
  if (runs.every(({ fit }) => !fit))
    throw new RangeError(
      `reconstruct: no stars fit in any of the ${runs.length} runs: too little stays bound, or the dwarf's stars would outweigh the halo that its dispersion allows. ` +
        `Check the stellar mass, or try more particles or a shorter lookback time in another folder. The runs are in ${survey.folder}.`,
    );
  const weights = runWeights(runs, draws);
  return { settings, survey, runs, weights, controls, maps };
}

/**
 * How much a real dwarf has lost. It draws orbits within the errors and halos over a range, tunes each halo so that the
 * dwarf ends with its observed dispersion, lands a resolved run for each, and fits the initial stars to what is seen today.
 * The runs are a `Survey` in `folder`, so a second call goes on where the first stopped.
 * @example
 * const quick = { lookbackTime: 0.05, runs: 2, particles: 1000 }; // the defaults take several minutes
 * const past = await reconstruct({ dwarf: "Fornax", host: mwPotential2014(), ...quick });
 * console.log(past.summary, past.stellarLoss.median);
 */
export async function reconstruct(options: ReconstructOptions): Promise<Reconstruction> {
  const settings = checkReconstructOptions(options);
  checkErrorBars(settings);
  requireDisk("reconstruct", "Run it in Node or in a Jupyter notebook, or follow one orbit with land.");
  const result = await runJob(`Reconstructing ${settings.dwarf.name}`, settings, async (signal, report) => {
    const executor = { threads: settings.threads, signal, onProgress: report };
    const members = await tunedRuns(settings, stage(executor, 0, 0.2));
    const survey = ensembleSurvey(members, settings);
    // The flags speak for all the runs, in the place of each landing's and each fit's own warnings.
    const { result: findings } = await collectWarnings(async () => {
      const batch = await surveyBatch(survey.plan);
      await complete("reconstruct", batch, stage(executor, 0.2, 0.85), settings.slurm);
      return fitEnsemble(settings, survey, members, stage(executor, 0.85, 1));
    });
    report({ fraction: 1, detail: `${members.length} runs` });
    return new Reconstruction(findings);
  });
  for (const { code, message } of result.flags) warn(code, `reconstruct: ${message}`);
  return result;
}
