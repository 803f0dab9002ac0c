// The reference run for examples: the best one that is to hand.

import { hasDisk, paths } from "../../base/files.js";
import { liveWriter } from "../../files/storage/lock.js";
import { readRecord } from "../../files/storage/run-folder.js";
import { Satellite } from "../../simulate/satellite/satellite.js";
import { END, referenceExperiment, type ReferenceSize } from "./experiment.js";

/** Where `tidelab reproduce` writes by default, from the folder in which it is called. */
export const outputFolder = (size: ReferenceSize): string => paths.join("out", size);

/** Each size has a run of its own, so one output folder can serve both. */
export const runFolder = (size: ReferenceSize, output: string = outputFolder(size)): string =>
  paths.join(output, `run-${size}`);

function finishedFolder(size: ReferenceSize): string | undefined {
  return [".", ".."]
    .map((base) => paths.resolve(base, runFolder(size)))
    .find((path) => readRecord(path)?.times.includes(END));
}

/**
 * The reference experiment, evolved for 12 Gyr. It is the full run of 10⁵ particles if `tidelab reproduce --full` has
 * finished one in this folder or its parent. Otherwise it is the quick run of 10⁴, computed once and kept in `out/quick`, or in a browser in memory.
 * @example
 * const reference = await referenceRun();
 * console.log(reference.centre({ time: "last" }).position);
 */
export async function referenceRun(): Promise<Satellite> {
  if (!hasDisk) {
    const { satellite, evolve } = referenceExperiment("quick");
    return new Satellite(satellite).evolve(evolve);
  }
  const full = finishedFolder("full");
  const { satellite, evolve } = referenceExperiment(full ? "full" : "quick");
  const finished = full ?? finishedFolder("quick");
  const own = paths.resolve(runFolder("quick"));
  // A second notebook need not wait for the first to finish writing: it runs in memory.
  return new Satellite(satellite).evolve({
    ...evolve,
    folder: finished ?? (liveWriter(own) ? undefined : own),
  });
}
