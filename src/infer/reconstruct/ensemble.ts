// The runs of a reconstruction as a Survey, and the file that remembers how each was tuned.

import { disk, exists, paths, readOrEmpty } from "../../base/files.js";
import type { StageListener } from "../../base/progress.js";
import { collectWarnings } from "../../base/warnings.js";
import { isSame } from "../../base/numerics/same.js";
import { checksumOf } from "../../files/storage/checksum.js";
import { writeAtomically } from "../../files/storage/files.js";
import { statusOf } from "../../simulate/surveys/status.js";
import { Survey } from "../../simulate/surveys/survey.js";
import { drawOf } from "./draws.js";
import type { Settings } from "./options.js";
import { type Member, tune } from "./tune.js";

const FILE = "reconstruction.json";
const FORMAT = "tidelab reconstruction";
const FORMAT_VERSION = 1;
/** The first so many runs have a control. */
const CONTROLS = 3;
const POLL_MILLISECONDS = 3000;

interface Stored {
  readonly format: string;
  readonly formatVersion: number;
  readonly question: Record<string, unknown>;
  readonly members: Member[];
  readonly checksum: number;
}

/** All that the members depend on. */
function questionOf({
  dwarf,
  host,
  time,
  scaleRadius,
  coreRadius,
  particles,
  seed,
  tolerance,
  density,
  dispersion,
}: Settings): Record<string, unknown> {
  const [densities, dispersions] = [density, dispersion].map((table) =>
    table?.columnNames().map((name) => Array.from(table.array(name) as ArrayLike<number>)),
  );
  const question = {
    dwarf: dwarf.description,
    host: host.terms,
    density: densities,
    dispersion: dispersions,
  };
  return JSON.parse(
    JSON.stringify({ ...question, time, scaleRadius, coreRadius, particles, seed, tolerance }),
  ) as Record<string, unknown>;
}

function storedMembers(folder: string, question: Record<string, unknown>): Member[] {
  const path = paths.join(folder, FILE);
  if (disk().status(folder)?.kind === "file")
    throw new Error(`reconstruct: ${folder} is a file. Give a folder.`);
  if (!exists(path)) {
    const other = ["survey.json", "run.json"].find((name) => exists(paths.join(folder, name)));
    if (!other) return [];
    throw new Error(`reconstruct: ${folder} holds the ${other} of other runs. Give another folder.`);
  }
  let stored: Stored | undefined;
  try {
    stored = JSON.parse(readOrEmpty(path)) as Stored | undefined;
  } catch {
    // Refused below.
  }
  if (stored?.format === FORMAT && stored.formatVersion > FORMAT_VERSION)
    throw new Error(`reconstruct: ${path} is from a newer tidelab. Install that.`);
  if (stored?.format !== FORMAT || stored.checksum !== checksumOf({ ...stored, checksum: undefined }))
    throw new Error(
      `reconstruct: ${path} is damaged, or is not ours. Restore it from a copy, or give another folder.`,
    );
  const kept = stored.question;
  const changed = Object.keys({ ...kept, ...question }).filter((key) => !isSame(kept[key], question[key]));
  if (changed.length > 0)
    throw new Error(
      `reconstruct: ${folder} holds a reconstruction that differs in ${changed.join(", ")}. Give another folder, so that both are kept.`,
    );
  return stored.members;
}

/** Tunes the members that the folder lacks. */
export async function membersFor(
  settings: Settings,
  signal: AbortSignal,
  hear: StageListener,
): Promise<Member[]> {
  const { runs, seed } = settings,
    folder = paths.resolve(settings.folder),
    question = questionOf(settings);
  const members = storedMembers(folder, question);
  while (members.length < runs) {
    const index = members.length;
    const onProgress = (fraction: number): void =>
      hear((index + fraction) / runs, `tuning halo ${index + 1} of ${runs}`);
    onProgress(0);
    const tuned = await collectWarnings(() => tune(settings, drawOf(index, seed), signal, onProgress));
    members.push(tuned.result);
    disk().makeFolder(folder);
    const record = { format: FORMAT, formatVersion: FORMAT_VERSION, question, members };
    await writeAtomically(
      paths.join(folder, FILE),
      `${JSON.stringify({ ...record, checksum: checksumOf(record) })}\n`,
    );
  }
  return members.slice(0, runs);
}

/** Its rows are the members, and then the controls of the first few. */
export function surveyOf(members: readonly Member[], { folder, host, time, tolerance }: Settings): Survey {
  const alone = ({ model, resolve, particles, seed, steps }: Member): object => ({
    model,
    resolve,
    particles,
    seed,
    ...steps,
  });
  return new Survey({
    folder,
    host: { stored: host.terms },
    until: time,
    case: [
      ...members.map((member, k) => ({
        name: `run ${k + 1}`,
        ...alone(member),
        today: member.today,
        tolerance,
      })),
      ...members
        .slice(0, CONTROLS)
        .map((member, k) => ({ name: `control ${k + 1}`, ...alone(member), host: "none" })),
    ],
  });
}

function pause(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", done);
      resolve();
    };
    const timer = setTimeout(done, POLL_MILLISECONDS);
    signal.addEventListener("abort", done);
  });
}

/** Does the missing runs here or through Slurm, and waits for any that are under way elsewhere. */
export async function complete(
  survey: Survey,
  { slurm, threads }: Settings,
  signal: AbortSignal,
  hear: StageListener,
): Promise<void> {
  const { runs } = survey.plan;
  if (slurm) await survey.submit(slurm);
  else {
    let place = 0;
    // A landing's own warnings are replaced by one flag for all the runs.
    await collectWarnings(() =>
      survey.runMissing({
        threads,
        signal,
        onStart: (run) => (place = runs.indexOf(run)),
        onProgress: ({ fraction }) =>
          hear((place + fraction) / runs.length, String(runs[place].choices.case)),
      }),
    );
  }
  for (;;) {
    const left = (await statusOf(survey.plan)).filter(({ state }) => state !== "done");
    if (left.length === 0) return;
    if (!left.some(({ state }) => state === "queued" || state === "running")) {
      const [{ run, state, note }] = left;
      throw new Error(
        `reconstruct: ${left.length} of the ${runs.length} runs did not finish. The first, ${run.name}, is ${state}${note && `: ${note}`}. Call again to go on.`,
      );
    }
    hear(1 - left.length / runs.length, `waiting for ${left.length} runs`);
    await pause(signal);
    signal.throwIfAborted();
  }
}
