import type { Command } from "commander";
import { join } from "node:path";
import { brief } from "../../base/options.js";
import { type AtlasOptions, makeAtlas, TABLE_FILE, USUAL_TRIALS } from "../../infer/atlas/atlas.js";
import type { AtlasEntry } from "../../infer/atlas/entry.js";
import { brightnessBand, flagsOf } from "../../infer/atlas/table.js";
import { NO_TAILS } from "../../infer/atlas/tails.js";
import { percent } from "../../infer/reconstruct/percent.js";
import type { SlurmOptions } from "../../simulate/executor/slurm-script.js";
import { addSlurmFlags, takeSlurmFlags } from "../slurm-flags.js";
import { formatRows } from "../terminal.js";
import { number } from "../values.js";

type Flags = Omit<AtlasOptions, "names" | "out" | "slurm"> & SlurmOptions & { out?: string; slurm?: boolean };

const HEADER = ["Dwarf", "Pericentre (kpc)", "Mass lost", "Stars lost", "Tails (mag/arcsec²)", "Flags"];

function rowOf(entry: AtlasEntry): string[] {
  if ("refusal" in entry) return [entry.name, "", "", "", "", "no result"];
  const { median } = brightnessBand(entry.tails);
  return [
    entry.name,
    `${brief(entry.pericentre.median, 3)}${entry.isClosestToday ? " (today)" : ""}`,
    percent(entry.totalLoss.median),
    percent(entry.stellarLoss.median),
    median < NO_TAILS ? median.toFixed(1) : `fainter than ${NO_TAILS}`,
    flagsOf(entry)
      .map(({ code }) => code)
      .join(", "),
  ];
}

async function atlas(names: string[], flags: Flags): Promise<void> {
  const { out = join(flags.folder, "result") } = flags,
    entries = await makeAtlas({ ...flags, names, out, slurm: takeSlurmFlags(flags) });
  const refusals = entries.flatMap((entry) => ("refusal" in entry ? entry.refusal : []));
  const closing = `These are medians. Their bands are in ${join(out, TABLE_FILE)}, and the flags' messages in each dwarf's file beside it.`;
  console.log([formatRows([HEADER, ...entries.map(rowOf)]), ...refusals, closing].join("\n\n"));
}

export function register(program: Command): void {
  const command = program
    .command("atlas [dwarfs...]")
    .description(
      "reconstruct these dwarfs, or all that are confirmed, into one table; the same command resumes",
    )
    .option("--folder <folder>", "where the trials go", "runs/atlas")
    .option("--out <folder>", "where the entries and the table go (default: FOLDER/result)")
    .option(
      "--effective-runs <count>",
      "end a dwarf's trials once they are worth so many",
      number,
      USUAL_TRIALS.effectiveRuns,
    )
    .option("--trials <count>", "the most trials of one dwarf", number, USUAL_TRIALS.trials)
    .option("--threads <count>", "the most threads to use here (default: one for each core)", number)
    .optionsGroup("On a cluster:");
  addSlurmFlags(command).action(atlas);
}
