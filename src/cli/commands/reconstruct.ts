import { type Command, Option } from "commander";
import { join } from "node:path";
import { pick } from "../../base/records.js";
import { saveFile } from "../../files/storage/save-file.js";
import type { ReconstructOptions } from "../../infer/reconstruct/options.js";
import { reconstruct } from "../../infer/reconstruct/reconstruct.js";
import { dwarf } from "../../physics/dwarfs/dwarf.js";
import { johnston95, mcMillan17, mwPotential2014 } from "../../physics/potentials/hosts.js";
import { milkyWayWithLmc } from "../../physics/sky/lmc.js";
import { reconstructionChart } from "../../show/charts/inference/reconstruction.js";
import { saveChart } from "../../show/charts/render.js";
import type { SlurmOptions } from "../../simulate/executor/slurm-script.js";
import {
  addObservationFlags,
  hasObservations,
  type ObservationFlags,
  readObservations,
} from "../observed-files.js";
import { addSlurmFlags, takeSlurmFlags } from "../slurm-flags.js";
import { list, named, number } from "../values.js";

const HOSTS = { mwPotential2014, mcMillan17, johnston95 };
const TABLES = ["history", "ridge", "runs"] as const;
const PASSED_ON = ["lookbackTime", "runs", "particles", "seed", "folder", "threads"] as const;

interface Flags extends ObservationFlags, SlurmOptions, Pick<ReconstructOptions, (typeof PASSED_ON)[number]> {
  host: keyof typeof HOSTS;
  lmc: boolean;
  scaleRadius?: number[];
  coreRadius?: number[];
  distance?: number;
  set?: Record<string, number>;
  slurm?: boolean;
}

const oneOrTwo = (ends?: number[]): number | number[] | undefined => (ends?.length === 1 ? ends[0] : ends);

async function reconstructDwarf(name: string, flags: Flags): Promise<void> {
  if (flags.time !== undefined && !flags.slurm)
    throw new Error(
      "--time is Slurm's time limit, and needs --slurm. For the Gyr to go back, give --lookback-time.",
    );
  // The profiles' angles and the dwarf's orbit must have one distance.
  const galaxy = dwarf(name, {
      ...(flags.distance !== undefined && { distance: flags.distance }),
      ...flags.set,
    }),
    milkyWay = HOSTS[flags.host]();
  const result = await reconstruct({
    dwarf: galaxy,
    ...(hasObservations(flags) && (await readObservations(flags))),
    host: flags.lmc ? milkyWayWithLmc({ milkyWay }) : milkyWay,
    scaleRadius: oneOrTwo(flags.scaleRadius),
    coreRadius: oneOrTwo(flags.coreRadius),
    slurm: takeSlurmFlags(flags),
    ...pick(flags, ...PASSED_ON),
  });
  // These only show what the folder's runs hold, and so are written anew each time.
  const out = join(result.survey.folder, "result"),
    rule = { overwrite: true };
  await saveFile(join(out, "summary.txt"), `${result.summary}\n`, rule);
  for (const table of TABLES) await saveFile(join(out, `${table}.csv`), result[table].toCSV(), rule);
  await saveChart(reconstructionChart(result), join(out, "summary.png"), rule);
  console.log(`${result.summary}\n\nThe figure and the tables are in ${out}`);
}

export function register(program: Command): void {
  const command = program
    .command("reconstruct <dwarf>")
    .description("find how much a dwarf has lost, from its name; the same command resumes")
    .optionsGroup("The runs:")
    .addOption(
      new Option("--host <name>", "the Milky Way").choices(Object.keys(HOSTS)).default("mwPotential2014"),
    )
    .option("--no-lmc", "leave out the Large Magellanic Cloud")
    .option("--lookback-time <Gyr>", "how long ago the dwarf was whole (default: 8)", number)
    .option("--runs <count>", "how many orbits and halos to draw (default: 16)", number)
    .option("--particles <count>", "of each run (default: 100000 for a classical dwarf)", number)
    .option(
      "--scale-radius <min:max>",
      "of the halo, in kpc (default: about the cosmological one)",
      list([1, 2], number, ":"),
    )
    .option("--core-radius <min:max>", "of the halo, in kpc (default: 0, a cusp)", list([1, 2], number, ":"))
    .option(
      "--set <name=value>",
      "replace a figure of the dwarf, such as dispersion=0.9; may be repeated",
      named(number),
    )
    .option("--seed <number>", "(default: 1)", number)
    .option("--folder <folder>", "where the runs and the result go (default: runs/DWARF)")
    .option("--threads <count>", "the most threads to use here (default: one for each core)", number)
    .optionsGroup("On a cluster:");
  addSlurmFlags(command);
  addObservationFlags(command);
  command.action(reconstructDwarf);
}
