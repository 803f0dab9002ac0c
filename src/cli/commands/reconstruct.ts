import { type Command, Option } from "commander";
import { join } from "node:path";
import { pick } from "../../base/records.js";
import { saveFile } from "../../files/storage/save-file.js";
import { type ReconstructOptions, USUAL_MASSES } from "../../infer/reconstruct/options.js";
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
const TABLES = ["history", "ridge", "runs", "trials", "sensitivity"] as const;
const PASSED_ON = [
  "aperture",
  "tails",
  "trials",
  "effectiveRuns",
  "runs",
  "particles",
  "seed",
  "folder",
  "threads",
] as const;
const RANGES = [
  "lookbackTime",
  "hostMass",
  "lmcMass",
  "maxCircularSpeed",
  "scaleRadius",
  "coreRadius",
] as const;

interface Flags
  extends
    ObservationFlags,
    SlurmOptions,
    Pick<ReconstructOptions, (typeof PASSED_ON)[number]>,
    Partial<Record<(typeof RANGES)[number], number[]>> {
  host: keyof typeof HOSTS;
  lmc: boolean;
  friction: boolean;
  prior?: Record<string, false | { scatter: number }>;
  distance?: number;
  set?: Record<string, number>;
  slurm?: boolean;
}

const range = list([1, 2], number, ":");
const oneOrTwo = (ends?: number[]): number | number[] | undefined => (ends?.length === 1 ? ends[0] : ends);

async function reconstructDwarf(name: string, flags: Flags): Promise<void> {
  if (flags.time !== undefined && !flags.slurm)
    throw new Error(
      "--time is Slurm's time limit, and needs --slurm. For the Gyr to go back, give --lookback-time.",
    );
  if (flags.lmcMass && !flags.lmc)
    throw new Error("--lmc-mass and --no-lmc contradict each other. Give one of them.");
  // The profiles' angles and the dwarf's orbit must have one distance.
  const galaxy = dwarf(name, {
      ...(flags.distance !== undefined && { distance: flags.distance }),
      ...flags.set,
    }),
    milkyWay = HOSTS[flags.host]();
  const result = await reconstruct({
    dwarf: galaxy,
    ...(hasObservations(flags) && (await readObservations(flags))),
    ...Object.fromEntries(RANGES.map((name) => [name, oneOrTwo(flags[name])])),
    host: flags.lmc ? milkyWayWithLmc({ milkyWay }) : milkyWay,
    hostMass: oneOrTwo(flags.hostMass) ?? USUAL_MASSES.hostMass,
    lmcMass: flags.lmc ? (oneOrTwo(flags.lmcMass) ?? USUAL_MASSES.lmcMass) : undefined,
    friction: flags.friction && undefined,
    priors: flags.prior,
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
    .option("--host-mass <min:max>", "the factor on the mass of its halo (default: 1, within 0.1 dex)", range)
    .option("--lmc-mass <min:max>", "in solar masses (default: 1.5e11, within 0.1 dex)", range)
    .option("--no-friction", "leave out the host's drag on the dwarf")
    .option("--lookback-time <min:max>", "how many Gyr ago the dwarf fell in (default: 6:11)", range)
    .option(
      "--max-circular-speed <min:max>",
      "of the initial halo, in km/s (default: from the stellar mass)",
      range,
    )
    .option("--scale-radius <min:max>", "of the halo, in kpc (default: about the cosmological one)", range)
    .option("--core-radius <min:max>", "of the halo, in kpc; 0 is a cusp (default: a cusp or a core)", range)
    .option(
      "--prior <name=dex>",
      "the width of the prior stellarMass, concentration, metallicity or size, or off; may be repeated",
      named((width) => width !== "off" && { scatter: number(width) }),
    )
    .option(
      "--aperture <degrees>",
      "where the size and dispersion were measured (default: 3 half-light radii)",
      number,
    )
    .option(
      "--tails <name=value>",
      "a figure of the tails, such as dispersion=5.7 or to=4; may be repeated",
      named(number),
    )
    .option("--trials <count>", "how many quick trials to make (default: until they are worth 100)", number)
    .option("--effective-runs <count>", "end the trials once they are worth so many", number)
    .option("--runs <count>", "how many draws to repeat as full runs, or 0 (default: 3)", number)
    .option("--particles <count>", "of each full run (default: 100000 for a classical dwarf)", number)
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
