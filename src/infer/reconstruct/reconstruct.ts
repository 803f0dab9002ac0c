import { UnphysicalError } from "../../base/errors.js";
import { paths, requireDisk } from "../../base/files.js";
import { runJob } from "../../base/progress.js";
import { collectWarnings, warn } from "../../base/warnings.js";
import { complete } from "../../simulate/executor/batch.js";
import { type Executor, stage } from "../../simulate/executor/executor.js";
import { surveyBatch } from "../../simulate/surveys/batch.js";
import { Survey } from "../../simulate/surveys/survey.js";
import { controlTrials, heatingIn } from "./controls.js";
import { debrisIn, debrisTrials } from "./debris.js";
import { findingsFrom } from "./findings.js";
import { ReconstructionFolder, type StoredRecord, storedRecord } from "./folder.js";
import { openFormat1 } from "./format-1/open.js";
import { drawMember, type FullRun, measureRun, type Member, surveyOfMembers } from "./full-runs.js";
import { checkReconstructOptions, type ReconstructOptions, type Settings } from "./options.js";
import { assumptionsIn, PooledPosterior } from "./posterior.js";
import { type Findings, Reconstruction } from "./result.js";
import { poolTrials, summariesOf } from "./rounds.js";

async function sampleAndCheck(
  settings: Settings,
  stored: StoredRecord | undefined,
  executor: Executor,
): Promise<Findings> {
  const folder = new ReconstructionFolder(paths.resolve(settings.folder), settings, stored);
  if (!stored) await folder.keep([], 0);
  const pool = await poolTrials(settings, folder, stage(executor, 0, 0.65)),
    count = pool.trials.length,
    posterior = new PooledPosterior(pool, assumptionsIn(settings));
  if (posterior.samples.length === 0)
    throw new UnphysicalError(
      `reconstruct: none of the ${count} trials leaves a dwarf that the options allow: nothing stays bound, or the stars would outweigh the halo. ` +
        `Check the stellar mass and any ranges that you gave, or raise trials. The trials are kept in ${settings.folder}.`,
    );
  const controls = { name: `controls-of-${count}`, settings: pool.grid, trials: controlTrials(posterior) },
    heating = heatingIn(
      posterior,
      await summariesOf(controls, folder, settings, stage(executor, 0.65, 0.67, "controls")),
    );

  if (settings.runs === 0) {
    const finer = debrisTrials(posterior),
      summaries = await summariesOf(finer, folder, settings, stage(executor, 0.67, 0.97, "tails"));
    const { plan } = surveyOfMembers([drawMember(posterior, 0)], settings),
      none = new Survey(() => ({ ...plan, runs: [] }));
    return findingsFrom(posterior, heating, none, [], debrisIn(posterior, summaries));
  }

  // Full runs are dear, so earlier draws stand until the trials have more than doubled.
  const drawnFrom = stored?.drawnFrom && count <= 2 * stored.drawnFrom ? stored.drawnFrom : count,
    earlier = drawnFrom === stored?.drawnFrom ? (stored.members as Member[]) : [];
  const members = Array.from({ length: settings.runs }, (_, k) => earlier[k] ?? drawMember(posterior, k));
  if (members.length > earlier.length) await folder.keep(members, drawnFrom);
  const survey = surveyOfMembers(members, settings),
    runs: FullRun[] = [];
  await complete(
    "reconstruct",
    await surveyBatch(survey.plan),
    stage(executor, 0.67, 0.97, "full runs"),
    settings.slurm,
  );
  for (const [k, member] of members.entries()) {
    executor.signal.throwIfAborted();
    runs.push(measureRun(await survey.satellite(k), member, settings));
  }
  return findingsFrom(posterior, heating, survey, runs);
}

/**
 * How much a real dwarf has lost, as a posterior over its orbit, its infall, the host, its halo and its initial stars.
 * Hundreds of quick trials are observed as the dwarf was, and weighed by the data and the priors. A few draws are then
 * repeated as full runs. All is kept in `folder`, so a second call goes on where the first stopped.
 * @example
 * const quick = { lookbackTime: 0.05, trials: 16, runs: 2, particles: 1000 }; // the defaults take some minutes
 * const past = await reconstruct({ dwarf: "Fornax", host: mwPotential2014(), ...quick });
 * console.log(past.summary, past.stellarLoss.median, past.initial.maxCircularSpeed.median);
 */
export async function reconstruct(options: ReconstructOptions): Promise<Reconstruction> {
  const settings = checkReconstructOptions(options);
  requireDisk("reconstruct", "Run it in Node or in a Jupyter notebook, or follow one orbit with land.");
  const result = await runJob(`Reconstructing ${settings.dwarf.name}`, settings, async (signal, report) => {
    const executor = { threads: settings.threads, signal, onProgress: report },
      stored = storedRecord(paths.resolve(settings.folder));
    // The flags speak for all the runs, in the place of each landing's and each measurement's own warnings.
    const { result: findings } = await collectWarnings(() =>
      stored?.formatVersion === 1
        ? openFormat1(settings, stored, executor)
        : sampleAndCheck(settings, stored, executor),
    );
    report({
      fraction: 1,
      detail: `${findings.trials.numRows()} trials, ${findings.runs.numRows()} full runs`,
    });
    return new Reconstruction(findings);
  });
  for (const { code, message } of result.flags) warn(code, `reconstruct: ${message}`);
  return result;
}
