// Where a landing's trials ended, kept in its folder. The shooting depends on nothing else, so a landing that was
// stopped passes through the same starts again, and repeats no finished trial.

import { disk, exists, paths } from "../../base/files.js";
import type { PhasePoint } from "../../base/particles.js";
import { version } from "../../base/version.js";
import { checksumOf, readChecked, writeChecked } from "../../files/storage/checksum.js";
import { writeFailure } from "../../files/storage/files.js";

const FILE = "landing.json";

/** What the shooting learns from a trial. */
export interface Outcome {
  readonly end: PhasePoint;
  /** Of a cheap run: the solver's centre at equal times, from the start to the end. */
  readonly track?: readonly PhasePoint[];
}

export class TrialLog {
  private readonly path: string | undefined;
  /** By the checksum of all that defines a trial, so that a landing with other options takes none for its own. */
  private readonly outcomes: Record<number, Outcome>;

  constructor(private readonly folder?: string) {
    this.path = folder === undefined ? undefined : paths.join(folder, FILE);
    const stored =
      this.path && (readChecked(this.path) as { outcomes?: Record<number, Outcome> } | undefined);
    this.outcomes = { ...(stored && stored.outcomes) };
  }

  /** The stored outcome of the trial, or else that of `run`. */
  async outcome(trial: object, run: () => Promise<Outcome>): Promise<Outcome> {
    const { folder, path, outcomes } = this;
    if (folder === undefined || path === undefined) return run();
    const key = checksumOf({ trial, version });
    if (key in outcomes) return outcomes[key];
    try {
      disk().makeFolder(folder);
    } catch (cause) {
      throw writeFailure(folder, cause);
    }
    outcomes[key] = await run();
    await writeChecked(path, { outcomes });
    return outcomes[key];
  }

  /** Once the folder holds the run, and so its start. */
  discard(): void {
    if (this.path && Object.keys(this.outcomes).length > 0 && exists(this.path)) disk().remove(this.path);
  }
}
