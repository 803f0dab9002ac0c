import { type Command, InvalidArgumentError, Option } from "commander";
import { existsSync } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { pick } from "../../base/records.js";
import { writeFailure } from "../../files/storage/files.js";
import { saveFile } from "../../files/storage/save-file.js";
import { fit } from "../../infer/fit/fit.js";
import type { FitOptions } from "../../infer/fit/options.js";
import type { FitResult } from "../../infer/fit/result.js";
import { doublePowerLaw } from "../../physics/models/spheres/spheres.js";
import { cornerChart } from "../../show/charts/inference/corner.js";
import { fitChart } from "../../show/charts/inference/fit.js";
import { saveChart } from "../../show/charts/render.js";
import { addObservationFlags, type ObservationFlags, readObservations } from "../observed-files.js";
import { list, named, number } from "../values.js";

const PASSED_ON = ["anisotropy", "stellarMass", "samples", "maxSteps", "seed"] as const;

interface Flags extends ObservationFlags, Pick<FitOptions, (typeof PASSED_ON)[number]> {
  haloSlope?: number;
  fix?: FitOptions["fixed"];
  bound?: FitOptions["bounds"];
  out?: string;
  overwrite?: boolean;
}

const TABLES = ["parameters", "residuals", "curves", "posterior"] as const;
const OUTPUTS = [...TABLES.map((name) => `${name}.csv`), "summary.txt", "fit.json", "fit.png", "corner.png"];

async function save(result: FitResult, folder: string, overwrite: boolean): Promise<void> {
  const record = {
    ...pick(result, "chiSquared", "points", "degreesOfFreedom", "best"),
    portion: result.portion.values,
    ...pick(result, "stellarMass", "converged", "flags", "choices"),
  };
  const rule = { overwrite };
  await saveFile(join(folder, "fit.json"), `${JSON.stringify(record, undefined, 2)}\n`, rule);
  await saveFile(join(folder, "summary.txt"), `${result.summary}\n`, rule);
  for (const name of TABLES) await saveFile(join(folder, `${name}.csv`), result[name].toCSV(), rule);
  await saveChart(fitChart(result), join(folder, "fit.png"), rule);
  if (result.posterior.numRows() > 0) await saveChart(cornerChart(result), join(folder, "corner.png"), rule);
  else if (overwrite) await rm(join(folder, "corner.png"), { force: true });
}

function slope(written: string): number {
  if (number(written) >= 0 && number(written) < 2) return number(written);
  throw new InvalidArgumentError("Give a slope from 0, for a core, to below 2.");
}

/** A Dehnen sphere, which is Hernquist's if the slope is 1. */
function haloOf(innerSlope: number | undefined, isWeighed: boolean): Pick<FitOptions, "model" | "free"> {
  if (innerSlope === undefined) return {};
  if (!isWeighed)
    throw new Error("Only velocities can weigh the halo of --halo-slope. Add --dispersion or --stars.");
  const model = doublePowerLaw({ mass: 1e9, scaleRadius: 1, innerSlope, outerSlope: 4 });
  return { model, free: ["mass", "scaleRadius"] };
}

async function fitFiles(flags: Flags): Promise<void> {
  const { out, fix: fixed, bound: bounds } = flags;
  const inTheWay =
    out === undefined || flags.overwrite ? undefined : OUTPUTS.find((name) => existsSync(join(out, name)));
  if (inTheWay)
    throw new Error(`${out} holds a ${inTheWay} already. Choose another --out, or add --overwrite.`);
  const observations = await readObservations(flags);
  const halo = haloOf(flags.haloSlope, observations.dispersion !== undefined);
  if (out !== undefined)
    await mkdir(out, { recursive: true }).catch((cause: unknown) => Promise.reject(writeFailure(out, cause)));
  const result = await fit({ ...observations, ...halo, ...pick(flags, ...PASSED_ON), fixed, bounds });
  console.log(result.summary);
  if (out === undefined) return;
  await save(result, out, flags.overwrite ?? false);
  console.log(`\nThe tables and charts are in ${out}`);
}

export function register(program: Command): void {
  const command = program
    .command("fit")
    .description("fit stars in a halo of free mass and size to observed profiles");
  addObservationFlags(command);
  command
    .optionsGroup("The fit:")
    .addOption(
      new Option(
        "--anisotropy <kind>",
        "fit stars with an anisotropy of their own (default: isotropic Schechter stars)",
      ).choices(["constant", "osipkovMerritt"]),
    )
    .option(
      "--halo-slope <gamma>",
      "of the halo's centre: 0 for a core (default: 1, a Hernquist cusp)",
      slope,
    )
    .option("--fix <name=value>", "hold a parameter; may be repeated", named(number))
    .option("--bound <name=min:max>", "bound a parameter; may be repeated", named(list([2], number, ":")))
    .option("--stellar-mass <Msun>", "sets the amplitude (default: the largest that keeps P ≤ 1)", number)
    .option("--samples <count>", "of the posterior; 0 for the best fit alone (default: 2000)", number)
    .option(
      "--max-steps <count>",
      "where the chains stop even if they have not converged (default: 400000)",
      number,
    )
    .option("--seed <number>", "(default: 1)", number)
    .option("--out <folder>", "where tables and charts go (default: only print the result)")
    .option("--overwrite", "replace an earlier fit in that folder")
    .action(fitFiles);
}
