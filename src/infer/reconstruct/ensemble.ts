// The runs of a reconstruction as a Survey, and the file that remembers how each was tuned.

import { disk, exists, paths, readOrEmpty } from "../../base/files.js";
import { isSame } from "../../base/numerics/same.js";
import { type Mapping, parseOrNothing, pick } from "../../base/records.js";
import { collectWarnings } from "../../base/warnings.js";
import { checksumOf } from "../../files/storage/checksum.js";
import { writeAtomically } from "../../files/storage/files.js";
import { execute, type Executor, stage } from "../../simulate/executor/executor.js";
import { Survey } from "../../simulate/surveys/survey.js";
import { drawRun } from "./draws.js";
import type { Settings } from "./options.js";
import { tune, type TunedRun } from "./tune.js";

const FILE = "reconstruction.json";
const FORMAT = "tidelab reconstruction";
const FORMAT_VERSION = 1;
/** The first so many runs have a control. */
const CONTROLS = 3;

interface Stored {
  readonly format: string;
  readonly formatVersion: number;
  readonly question: Mapping;
  readonly members: TunedRun[];
  readonly checksum: number;
}

/** All that the members depend on. */
function definingOptions(settings: Settings): Mapping {
  const { dwarf, host, time, scaleRadius, coreRadius, particles, seed, tolerance } = settings;
  const [density, dispersion] = [settings.density, settings.dispersion].map((table) =>
    table?.columnNames().map((name) => Array.from(table.array(name) as ArrayLike<number>)),
  );
  const given = { dwarf: dwarf.description, host: host.terms, density, dispersion };
  const question = { ...given, time, scaleRadius, coreRadius, particles, seed, tolerance };
  return JSON.parse(JSON.stringify(question)) as Mapping;
}

function storedRuns(folder: string, question: Mapping): TunedRun[] {
  const path = paths.join(folder, FILE);
  if (disk().status(folder)?.kind === "file")
    throw new Error(`reconstruct: ${folder} is a file. Give a folder.`);
  if (!exists(path)) {
    const other = ["survey.json", "run.json"].find((name) => exists(paths.join(folder, name)));
    if (!other) return [];
    throw new Error(`reconstruct: ${folder} holds the ${other} of other runs. Give another folder.`);
  }
  const stored = parseOrNothing(readOrEmpty(path)) as Stored | undefined;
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
      `reconstruct: ${folder} holds a reconstruction that differs in ${changed.join(", ").replace("time", "lookbackTime")}. Give another folder, so that both are kept.`,
    );
  return stored.members;
}

/** Tunes the members that the folder lacks, side by side. The file lists them in order, up to the first that is missing. */
export async function tunedRuns(settings: Settings, executor: Executor): Promise<TunedRun[]> {
  const { runs, seed } = settings,
    folder = paths.resolve(settings.folder),
    question = definingOptions(settings);
  const members = storedRuns(folder, question),
    tuned = [...members];
  let saved = Promise.resolve(),
    hasFailed = false;
  async function save(): Promise<void> {
    if (!tuned[members.length]) return;
    while (tuned[members.length]) members.push(tuned[members.length]);
    disk().makeFolder(folder);
    const record = { format: FORMAT, formatVersion: FORMAT_VERSION, question, members };
    await writeAtomically(
      paths.join(folder, FILE),
      `${JSON.stringify({ ...record, checksum: checksumOf(record) })}\n`,
    );
  }
  const tasks = Array.from({ length: runs }, (_, index) => ({
    // A pilot is no larger than its run, which is small by default.
    particles: settings.particles ?? 0,
    async run(own: Executor) {
      // No member could be kept after one that failed.
      if (hasFailed) return;
      try {
        tuned[index] = await tune(
          settings,
          drawRun(index, seed),
          stage(own, 0, 1, `tuning halo ${index + 1}`),
        );
        await (saved = saved.then(save));
      } catch (error) {
        hasFailed = true;
        throw error;
      }
    },
  }));
  const { result } = await collectWarnings(() =>
    execute(tasks.slice(members.length), executor, "halos tuned"),
  );
  if (result.length > 0) throw result[0].error;
  return members.slice(0, runs);
}

/** Its rows are the members, and then the controls of the first few. */
export function ensembleSurvey(
  members: readonly TunedRun[],
  { folder, host, time, tolerance }: Settings,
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
