// The note in a run's folder of why its last attempt failed.

import { fromUtf8 } from "../../base/bytes.js";
import { disk, paths, readOrEmpty } from "../../base/files.js";
import { saveFile } from "../../files/storage/save-file.js";
import type { PlannedRun } from "./plan.js";

const MARK = "tidelab: this run failed.\n";

const pathOf = ({ folder }: PlannedRun): string => paths.join(folder, "failure.txt");

/** The first release left no mark, but a folder that is named after its run holds nobody else's note. */
const isOurs = (text: string, { name, folder }: PlannedRun): boolean =>
  text.startsWith(MARK) || (text !== "" && paths.basename(folder) === name);

export function readFailure(run: PlannedRun): string | undefined {
  const text = readOrEmpty(pathOf(run));
  return isOurs(text, run) ? text.replace(MARK, "").trim() : undefined;
}

export async function noteFailure(run: PlannedRun, error: Error): Promise<void> {
  await saveFile(pathOf(run), `${MARK}${error.message}\n`, {
    replaceable: {
      name: "a note",
      recognise: (text) => (isOurs(fromUtf8(text), run) ? "ours" : "not ours"),
    },
  }).catch(() => {
    // The disk may be what failed; the caller throws the error all the same.
  });
}

export function clearFailure(run: PlannedRun): void {
  if (readFailure(run) !== undefined) disk().remove(pathOf(run));
}
