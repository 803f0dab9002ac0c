// A reconstruction's folder. reconstruction.json holds the options and the draws for the full runs, trials/ holds each
// round's trials and their summaries, and the rest is the survey of the full runs.

import { disk, exists, paths, readOrEmpty } from "../../base/files.js";
import { isSame } from "../../base/numerics/same.js";
import { type Mapping, parseOrNothing, pick } from "../../base/records.js";
import { readChecked, writeChecked } from "../../files/storage/checksum.js";
import type { Settings } from "./options.js";
import type { Round } from "./pool.js";

const FILE = "reconstruction.json";
const FORMAT = "tidelab reconstruction";
const FORMAT_VERSION = 2;

export interface StoredRecord<Member = unknown> {
  readonly format: string;
  readonly formatVersion: number;
  readonly question: Mapping;
  /** What each full run is made from. */
  readonly members: readonly Member[];
  /** How many trials there were when the first member was drawn. */
  readonly drawnFrom?: number;
}

/** As JSON has them. */
export function dataAndHost({ dwarf, host, density, dispersion }: Settings): Mapping {
  const [ofDensity, ofDispersion] = [density, dispersion].map((table) =>
    table?.columnNames().map((name) => Array.from(table.array(name) as ArrayLike<number>)),
  );
  return { dwarf: dwarf.description, host: host.terms, density: ofDensity, dispersion: ofDispersion };
}

/** All that the trials and the members depend on. */
const definingOptions = (settings: Settings): Mapping => ({
  ...dataAndHost(settings),
  ...pick(settings, "tails", "aperture", "priors", "hostMass", "lmcMass", "lookbackTime", "friction"),
  ...pick(
    settings,
    "maxCircularSpeed",
    "scaleRadius",
    "coreRadius",
    "initialStellarMass",
    "particles",
    "seed",
    "tolerance",
  ),
});

export function refuseOtherOptions(folder: string, stored: Mapping, options: Mapping): void {
  const asked = JSON.parse(JSON.stringify(options)) as Mapping;
  const changed = Object.keys({ ...stored, ...asked }).filter((key) => !isSame(stored[key], asked[key]));
  if (changed.length > 0)
    throw new Error(
      `reconstruct: ${folder} holds a reconstruction that differs in ${changed.join(", ").replace(/\btime\b/, "lookbackTime")}. Give another folder, so that both are kept.`,
    );
}

const damaged = (path: string): Error =>
  new Error(
    `reconstruct: ${path} is damaged, or is not ours. Restore it from a copy, or give another folder.`,
  );

/** Nothing if the folder is free for a new reconstruction. */
export function storedRecord(folder: string): StoredRecord | undefined {
  const path = paths.join(folder, FILE);
  if (disk().status(folder)?.kind === "file")
    throw new Error(`reconstruct: ${folder} is a file. Give a folder.`);
  if (!exists(path)) {
    const other = ["survey.json", "run.json", "trials"].find((name) => exists(paths.join(folder, name)));
    if (!other) return undefined;
    throw new Error(`reconstruct: ${folder} holds the ${other} of other runs. Give another folder.`);
  }
  const stored = parseOrNothing(readOrEmpty(path)) as StoredRecord | undefined;
  if (stored?.format === FORMAT && stored.formatVersion > FORMAT_VERSION)
    throw new Error(`reconstruct: ${path} is from a newer tidelab. Install that.`);
  if (stored?.format !== FORMAT || !readChecked(path)) throw damaged(path);
  return stored;
}

export class ReconstructionFolder {
  readonly trials: string;

  /** Refuses a record of other options. */
  constructor(
    private readonly path: string,
    private readonly settings: Settings,
    stored: StoredRecord | undefined,
  ) {
    if (stored) refuseOtherOptions(path, stored.question, definingOptions(settings));
    this.trials = paths.join(path, "trials");
  }

  async keep(members: readonly unknown[], drawnFrom: number): Promise<void> {
    const question = definingOptions(this.settings);
    disk().makeFolder(this.path);
    await writeChecked(paths.join(this.path, FILE), {
      format: FORMAT,
      formatVersion: FORMAT_VERSION,
      question,
      members,
      drawnFrom,
    });
  }

  /** The round as it was first drawn, so that its summaries stay its own on a machine that rounds otherwise. */
  async round(name: string, draw: () => Round): Promise<Round> {
    const path = paths.join(this.trials, `${name}.json`);
    disk().makeFolder(this.trials);
    if (!exists(path)) await writeChecked(path, draw());
    const round = readChecked(path);
    if (!round) throw damaged(path);
    return round as Round;
  }
}
