import type { ColumnTable } from "arquero";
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
import { fitCatalogue } from "../../infer/jeans/fit-stars.js";
import type { FitStarsResult } from "../../infer/jeans/result.js";
import { doublePowerLaw } from "../../physics/models/spheres/spheres.js";
import { cornerChart } from "../../show/charts/inference/corner.js";
import { fitChart } from "../../show/charts/inference/fit.js";
import { saveChart } from "../../show/charts/render.js";
import { flagOf } from "../flags.js";
import {
  addObservationFlags,
  type ObservationFlags,
  readObservations,
  readStarByStar,
} from "../observed-files.js";
import { list, named, number } from "../values.js";

const PASSED_ON = ["stellarMass", "samples", "maxSteps", "seed"] as const;
const OF_CATALOGUE = ["populations", "metallicity", "properMotions"] as const;

interface Flags extends ObservationFlags, Pick<FitOptions, "anisotropy" | (typeof PASSED_ON)[number]> {
  catalogue?: string;
  haloSlope?: number;
  fix?: FitOptions["fixed"];
  bound?: FitOptions["bounds"];
  out?: string;
  overwrite?: boolean;
}

const TABLES = [
  "parameters",
  "residuals",
  "curves",
  "posterior",
  "membership",
  "density-profile",
  "mass-profile",
] as const;
const OUTPUTS = [...TABLES.map((name) => `${name}.csv`), "summary.txt", "fit.json", "fit.png", "corner.png"];

interface Outcome {
  readonly result: FitResult | FitStarsResult;
  readonly record: object;
  readonly tables: Partial<Record<(typeof TABLES)[number], ColumnTable>>;
}

async function save({ result, record, tables }: Outcome, folder: string, overwrite: boolean): Promise<void> {
  const rule = { overwrite };
  await saveFile(join(folder, "fit.json"), `${JSON.stringify(record, undefined, 2)}\n`, rule);
  await saveFile(join(folder, "summary.txt"), `${result.summary}\n`, rule);
  for (const [name, table] of Object.entries(tables))
    await saveFile(join(folder, `${name}.csv`), table.toCSV(), rule);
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

/** Each reads its files, and gives the fit that is still to be made. */
async function fromProfiles(flags: Flags): Promise<() => Promise<Outcome>> {
  const idle = OF_CATALOGUE.find((name) => flags[name] !== undefined && flags[name] !== true);
  if (idle) throw new Error(`${flagOf(idle)} has no use without --catalogue.`);
  const observations = await readObservations(flags);
  const halo = haloOf(flags.haloSlope, observations.dispersion !== undefined);
  return async () => {
    const result = await fit({
      ...observations,
      ...halo,
      ...pick(flags, "anisotropy", ...PASSED_ON),
      fixed: flags.fix,
      bounds: flags.bound,
    });
    const record = {
      ...pick(result, "chiSquared", "points", "degreesOfFreedom", "best"),
      portion: result.portion.values,
      ...pick(result, "stellarMass", "converged", "flags", "choices"),
    };
    return { result, record, tables: pick(result, "parameters", "residuals", "curves", "posterior") };
  };
}

async function fromCatalogue(path: string, flags: Flags): Promise<() => Promise<Outcome>> {
  const { caller, options } = await readStarByStar(path, flags);
  return async () => {
    const result = await fitCatalogue(caller, {
      ...options,
      ...pick(flags, ...OF_CATALOGUE, ...PASSED_ON),
      fixed: flags.fix,
      bounds: flags.bound,
    });
    const factors = (flags.centre ?? flags.distance) !== undefined && {
      jFactor: result.jFactor(),
      dFactor: result.dFactor(),
    };
    return {
      result,
      record: { ...factors, ...pick(result, "core", "best", "converged", "flags", "choices") },
      tables: {
        ...pick(result, "parameters", "curves", "posterior", "membership"),
        "density-profile": result.densityProfile(),
        "mass-profile": result.massProfile(),
      },
    };
  };
}

async function fitFiles(flags: Flags): Promise<void> {
  const { out, catalogue } = flags;
  const inTheWay =
    out === undefined || flags.overwrite ? undefined : OUTPUTS.find((name) => existsSync(join(out, name)));
  if (inTheWay)
    throw new Error(`${out} holds a ${inTheWay} already. Choose another --out, or add --overwrite.`);
  const run = await (catalogue === undefined ? fromProfiles(flags) : fromCatalogue(catalogue, flags));
  if (out !== undefined)
    await mkdir(out, { recursive: true }).catch((cause: unknown) => Promise.reject(writeFailure(out, cause)));
  const outcome = await run();
  console.log(outcome.result.summary);
  if (out === undefined) return;
  await save(outcome, out, flags.overwrite ?? false);
  console.log(`\nThe tables and charts are in ${out}`);
}

export function register(program: Command): void {
  const command = program
    .command("fit")
    .description("fit stars in a halo to observed profiles, or to a catalogue star by star");
  addObservationFlags(command);
  command
    .optionsGroup("Star by star, in a halo of free shape:")
    .addOption(
      new Option(
        "--catalogue <file>",
        "of members and foreground alike; --centre, --density and the --star- flags go with it",
      ).conflicts(["stars", "dispersion", "anisotropy", "haloSlope"]),
    )
    .option("--populations <count>", "2 for metal-rich and metal-poor stars (default: 1)", number)
    .option("--metallicity <column>", "(default: found by its name)")
    .option("--no-proper-motions", "leave out any proper motions")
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
      "where the chains stop even if they have not converged (default: 400000, or 1500000 star by star)",
      number,
    )
    .option("--seed <number>", "(default: 1)", number)
    .option("--out <folder>", "where tables and charts go (default: only print the result)")
    .option("--overwrite", "replace an earlier fit in that folder")
    .action(fitFiles);
}
