// Whether the snapshot file of a run of given particles still holds the particles that the run began with.

import { disk, paths } from "../../base/files.js";
import { readSnapshot } from "../../files/snapshots/read-snapshot.js";
import type { RunRecord } from "../../files/storage/record.js";
import { readRecord } from "../../files/storage/run-folder.js";
import { particleDigest } from "../exchange/given-particles.js";
import { snapshotSource } from "./build-run.js";
import { mayHoldAnother, type Plan, type PlannedRun } from "./plan.js";

/** A run whose file is missing, as after a copy from a cluster, cannot be checked, and stands. */
export interface Doubt {
  readonly hasChanged: boolean;
  readonly note: string;
}

const modified = (path: string): number => disk().status(path)?.modified ?? NaN;

function recordOrNothing({ folder }: PlannedRun): RunRecord | undefined {
  try {
    return readRecord(folder);
  } catch {
    // The run's status reports a damaged record.
    return undefined;
  }
}

/** Compares particles and not bytes, so a file that was only copied or written again is the same. Each is read once. */
export async function checkStartFiles(
  plan: Plan,
  runs: readonly PlannedRun[] = plan.runs,
): Promise<Map<PlannedRun, Doubt>> {
  const digests = new Map<string, string | Error>(),
    doubts = new Map<PlannedRun, Doubt>();
  for (const run of runs) {
    const { model } = run.description;
    if (model?.kind !== "snapshot" || typeof model.file !== "string") continue;
    const record = recordOrNothing(run);
    if (record?.settings.model.digest === undefined || mayHoldAnother(run)) continue;
    const path = model.file,
      key = JSON.stringify(model);
    const { reading, modelling } = snapshotSource(model);
    const digest =
      digests.get(key) ??
      (await readSnapshot(path, reading)
        .then((snapshot) => particleDigest(snapshot, modelling))
        .catch((error: Error) => error));
    digests.set(key, digest);
    if (digest === record.settings.model.digest) continue;
    // A file that could be read when the run began, and has been written since, is not that file.
    const hasChanged =
      typeof digest === "string" ||
      modified(path) > modified(paths.join(run.folder, record.integrals?.file ?? "run.json"));
    doubts.set(run, {
      hasChanged,
      note: hasChanged
        ? `${path} has changed: it does not give the particles that the run in ${run.folder} began with. ` +
          "Restore the file, or use another folder for the new particles. Satellite.open still reads the old run."
        : `Not checked against its file. ${(digest as Error).message}`,
    });
  }
  return doubts;
}

export async function refuseChangedFiles(plan: Plan, runs?: readonly PlannedRun[]): Promise<void> {
  for (const { hasChanged, note } of (await checkStartFiles(plan, runs)).values())
    if (hasChanged) throw new Error(note);
}
