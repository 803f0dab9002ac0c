// The reference run for examples: the best one that is to hand.

import { hasDisk, paths } from "../../base/files.js";
import { liveWriter } from "../../files/storage/lock.js";
import { readRecord } from "../../files/storage/run-folder.js";
import { Satellite } from "../../simulate/satellite/satellite.js";
import {
  END,
  expansionExperiment,
  referenceExperiment,
  type ReferenceExperiment,
  type ReferenceSize,
} from "./experiment.js";

/** Where `tidelab reproduce` writes by default, from the folder in which it is called. */
export const outputFolder = (size: ReferenceSize): string => paths.join("out", size);

/** Each size has a run of its own, so one output folder can serve both. */
export const runFolder = (size: ReferenceSize, output: string = outputFolder(size)): string =>
  paths.join(output, `run-${size}`);

const holdsOther = (folder: string, { satellite }: ReferenceExperiment): boolean =>
  (readRecord(folder)?.settings.particles ?? satellite.particles) !== satellite.particles;

/** Users' scripts read run-quick. If that holds the run of 10⁴ particles, it stays, and this run goes beside it. */
export function expansionFolder(output: string = outputFolder("quick")): string {
  const usual = runFolder("quick", output);
  return holdsOther(usual, expansionExperiment()) ? paths.join(output, "run-expansion") : usual;
}

/** The best that is finished, in this folder or its parent. */
function finishedRun(): [ReferenceExperiment, string] | undefined {
  const near = (path: string): string[] => [".", ".."].map((base) => paths.resolve(base, path));
  const choices: [ReferenceExperiment, string[]][] = [
    [referenceExperiment("full"), near(runFolder("full"))],
    [expansionExperiment(), near(outputFolder("quick")).map((output) => expansionFolder(output))],
    [referenceExperiment("quick"), near(runFolder("quick"))],
  ];
  for (const [experiment, folders] of choices) {
    const folder = folders.find(
      (each) => readRecord(each)?.times.includes(END) && !holdsOther(each, experiment),
    );
    if (folder) return [experiment, folder];
  }
  return undefined;
}

/** A second notebook need not wait for the first to finish writing: it runs in memory. */
function freeFolder(experiment: ReferenceExperiment): string | undefined {
  const own = paths.resolve(runFolder("quick"));
  return liveWriter(own) || holdsOther(own, experiment) ? undefined : own;
}

/**
 * The reference experiment, evolved for 12 Gyr. It has 10⁵ particles if `tidelab reproduce` has finished in this folder or
 * its parent. Otherwise it is the quick run of 10⁴, computed once and kept in `out/quick`, or in a browser in memory.
 * @example
 * const reference = await referenceRun();
 * console.log(reference.centre({ time: "last" }).position);
 */
export async function referenceRun(): Promise<Satellite> {
  const quick = referenceExperiment("quick");
  const [{ satellite, evolve }, folder] = hasDisk ? (finishedRun() ?? [quick, freeFolder(quick)]) : [quick];
  return new Satellite(satellite).evolve({ ...evolve, folder });
}
