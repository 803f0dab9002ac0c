// Reconstructs one dwarf after another, and keeps an entry for each, and the table of all, in a folder.

import { fromUtf8 } from "../../base/bytes.js";
import { UnphysicalError } from "../../base/errors.js";
import { disk, paths, readOrEmpty } from "../../base/files.js";
import { isSame } from "../../base/numerics/same.js";
import { runJob } from "../../base/progress.js";
import { parseOrNothing, pick } from "../../base/records.js";
import { version } from "../../base/version.js";
import { collectWarnings } from "../../base/warnings.js";
import { checkSavable, saveFile, type SaveRule } from "../../files/storage/save-file.js";
import { CATALOGUE, CATALOGUE_DATE } from "../../physics/dwarfs/catalogue.js";
import { type Dwarf, dwarf as dwarfNamed } from "../../physics/dwarfs/dwarf.js";
import { entryNamed, fileNameOf } from "../../physics/dwarfs/names.js";
import { checkReconstructOptions, type ReconstructOptions } from "../reconstruct/options.js";
import { reconstruct } from "../reconstruct/reconstruct.js";
import {
  type AtlasEntry,
  entryIn,
  entryText,
  findingsOf,
  FORMAT,
  FORMAT_VERSION,
  type Heading,
} from "./entry.js";
import { atlasEcsv } from "./table.js";

export const TABLE_FILE: string = "atlas.ecsv";
/** Twice what a band needs, and a limit for the few dwarfs that never get there. */
export const USUAL_TRIALS = { effectiveRuns: 40, trials: 400 } as const;
/** On a cluster, so many dwarfs wait for their rounds at once. */
const ON_CLUSTER = 8;

const REFUSALS: Readonly<Record<string, string>> = {
  LMC: "The LMC is part of the host in every other entry. It is also a rotating disc, where the method needs round stars that their dispersion supports.",
  SMC: "The SMC is rich in gas, and has been torn by close encounters with the LMC. The method has no gas, and its linear tides fail where two galaxies overlap.",
};

const RULE: SaveRule = {
  replaceable: {
    name: "part of an atlas",
    recognise: (opening) => (fromUtf8(opening).includes(`"${FORMAT}"`) ? "ours" : "not ours"),
  },
  advice: "Give --out another folder.",
};

export interface AtlasOptions extends Pick<ReconstructOptions, "threads" | "slurm"> {
  /** Default: every confirmed dwarf. */
  readonly names: readonly string[];
  /** For the trials. */
  readonly folder: string;
  /** For the entries and the table. */
  readonly out: string;
  readonly effectiveRuns: number;
  readonly trials: number;
}

const pathOf = (out: string, name: string): string => paths.join(out, `${fileNameOf(name)}.json`);

/** In the catalogue's order. A file that is damaged, or of another format, counts as missing. */
export const entriesIn = (out: string): AtlasEntry[] =>
  CATALOGUE.map(([name]) => readOrEmpty(pathOf(out, name)))
    .filter((text) => (parseOrNothing(text) as Heading | undefined)?.formatVersion === FORMAT_VERSION)
    .map(entryIn)
    .filter(({ format }) => format === FORMAT);

function headingOf(dwarf: Dwarf, { effectiveRuns, trials }: AtlasOptions): Heading {
  const isConfirmed = entryNamed(dwarf.name)[1],
    command = `tidelab atlas${isConfirmed ? "" : ` "${dwarf.name}"`} --effective-runs ${effectiveRuns} --trials ${trials}`;
  return {
    ...{ format: FORMAT, formatVersion: FORMAT_VERSION, name: dwarf.name },
    madeBy: { command, version, catalogue: CATALOGUE_DATE },
    options: { runs: 0, effectiveRuns, trials },
    observed: {
      ...pick(dwarf.description, "ra", "dec", "distance"),
      ...pick(dwarf, "halfLightRadius", "stellarMass", "dispersion", "dispersionUpperLimit"),
    },
  };
}

function lackIn({ name, description, dispersion, dispersionUpperLimit }: Dwarf): string | undefined {
  if (description.pmRa === undefined)
    return `${name} has no measured proper motion, so its orbit is unknown.`;
  if (description.radialVelocity === undefined)
    return `${name} has no measured radial velocity, so its orbit is unknown.`;
  if ((dispersion ?? dispersionUpperLimit) === undefined)
    return `${name} has no measured velocity dispersion, nor a limit on it, so its mass is unknown.`;
  return undefined;
}

async function entryFor(
  dwarf: Dwarf,
  options: AtlasOptions,
  job: Partial<ReconstructOptions>,
): Promise<AtlasEntry> {
  const heading = headingOf(dwarf, options),
    refusal = REFUSALS[dwarf.name] ?? lackIn(dwarf),
    folder = paths.join(options.folder, fileNameOf(dwarf.name));
  if (refusal) return { ...heading, refusal };
  try {
    // The entry holds the flags.
    const { result } = await collectWarnings(() =>
      reconstruct({ dwarf, folder, ...heading.options, ...pick(options, "threads", "slurm"), ...job }),
    );
    return { ...heading, ...findingsOf(result) };
  } catch (error) {
    if (error instanceof UnphysicalError)
      return {
        ...heading,
        refusal: `No model that was tried for ${dwarf.name} could hold its stars until today. A larger --trials may find one.`,
      };
    throw error;
  }
}

/** Entries that the same command and version made are kept. Returns those of the dwarfs that were asked for. */
export async function makeAtlas(options: AtlasOptions): Promise<AtlasEntry[]> {
  const { out, names, slurm } = options,
    asked =
      names.length > 0 ? names : CATALOGUE.filter(([, isConfirmed]) => isConfirmed).map(([name]) => name),
    dwarfs = [...new Set(asked.map((name) => dwarfNamed(name).name))].map((name) => dwarfNamed(name));
  checkReconstructOptions({
    dwarf: "Draco",
    ...pick(options, "effectiveRuns", "trials", "threads", "slurm"),
  });
  const table = paths.join(out, TABLE_FILE);
  for (const path of [options.folder, out])
    if (disk().status(path)?.kind === "file") throw new Error(`${path} is a file. Give a folder.`);
  disk().makeFolder(out);
  for (const path of [table, ...dwarfs.map(({ name }) => pathOf(out, name))]) checkSavable(path, RULE);
  const stored = new Map(entriesIn(out).map(({ name, madeBy }) => [name, madeBy])),
    waiting = dwarfs.filter((dwarf) => !isSame(stored.get(dwarf.name), headingOf(dwarf, options).madeBy));

  let done = dwarfs.length - waiting.length;
  await runJob("Atlas", {}, async (signal, report) => {
    const lane = async (): Promise<void> => {
      for (let dwarf = waiting.shift(); dwarf; dwarf = waiting.shift(), done++) {
        const { name } = dwarf;
        const entry = await entryFor(dwarf, options, {
          signal,
          onProgress: ({ fraction, detail }) =>
            report({ fraction: (done + fraction) / dwarfs.length, detail: `${name}: ${detail}` }),
        });
        await saveFile(pathOf(out, name), entryText(entry), RULE);
      }
    };
    await Promise.all(Array.from({ length: slurm ? ON_CLUSTER : 1 }, lane));
    report({ fraction: 1, detail: "" });
  });
  const entries = entriesIn(out);
  await saveFile(table, atlasEcsv(entries), RULE);
  return entries.filter((entry) => dwarfs.some(({ name }) => name === entry.name));
}
