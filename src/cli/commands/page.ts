import type { Command } from "commander";
import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { LineOfSight } from "../../measure/projection.js";
import type { PortionFunction } from "../../physics/portions/portion.js";
import { type LaboratoryOptions, type PageOptions, saveLaboratory, savePage } from "../../show/page/save.js";
import { importSatellite } from "../../simulate/exchange/import-satellite.js";
import { Satellite } from "../../simulate/satellite/satellite.js";
import { flagOf } from "../flags.js";
import { anyList, number } from "../values.js";

type Flags = Omit<PageOptions, "portion"> & { out?: string; portion?: string; units?: "gadget" };

const numbers = anyList(number);
const direction = (text: string): LineOfSight => (text.includes(",") ? numbers(text) : (text as LineOfSight));

async function loadPortion(file: string): Promise<PortionFunction> {
  if (!existsSync(file))
    throw new Error(`There is no file ${resolve(file)}. Check the path after --portion.`);
  const { default: portion } = (await import(pathToFileURL(file).href)) as { default?: unknown };
  if (typeof portion === "function") return portion as PortionFunction;
  throw new TypeError(
    `${file} exports no portion. End it with a line such as: export default schechter({ … });`,
  );
}

function announce(what: string, path: string): void {
  console.log(
    `The ${what} is in ${path} (${(statSync(path).size / 1e6).toFixed(1)} MB). Open it in a browser.`,
  );
}

export async function writePage(satellite: Satellite, path: string, options: PageOptions): Promise<void> {
  await savePage(satellite, path, options);
  announce("explorer", path);
}

export async function writeLaboratory(path: string, options: LaboratoryOptions): Promise<void> {
  await saveLaboratory(path, options);
  announce("laboratory", path);
}

async function openRun(paths: string[], units: Flags["units"]): Promise<Satellite> {
  const isSnapshot = (path: string): boolean =>
    path.includes("*") || statSync(path, { throwIfNoEntry: false })?.isFile() === true;
  if (paths.length > 1 || isSnapshot(paths[0])) return importSatellite(paths, { units });
  if (units)
    throw new RangeError("--units is for another code's snapshots, not for a run folder. Leave it out.");
  return Satellite.open(paths[0]);
}

async function page(paths: string[], { out, title, description, overwrite, ...ofRun }: Flags): Promise<void> {
  const heading = { title, description, overwrite };
  if (paths.length === 0) {
    const [flag] = Object.keys(ofRun).map(flagOf);
    if (flag)
      throw new RangeError(
        `${flag} is for the page of a run. Name the run's folder, or leave the flag out for the laboratory.`,
      );
    return writeLaboratory(out ?? "laboratory.html", heading);
  }
  const { portion, units, ...options } = ofRun;
  const satellite = await openRun(paths, units);
  await writePage(satellite, out ?? "explorer.html", {
    ...heading,
    ...options,
    portion: portion ? await loadPortion(portion) : undefined,
  });
}

export function register(program: Command): void {
  program
    .command("page")
    .description(
      "write one HTML file that needs no kernel and no network: the explorer of a run, or with no run, the laboratory, which simulates in the browser",
    )
    .argument("[run...]", "a run folder, or another code's snapshots")
    .option("--out <file>", "the file to write (default: explorer.html, or laboratory.html)")
    .option("--overwrite", "replace that file even if it is not a page that tidelab wrote")
    .option("--title <text>", "the page's heading")
    .option("--description <text>", "plain text below the heading")
    .option(
      "--portion <file>",
      "a .mjs file whose default export is a portion (default: the run's resolved stars, or else model C)",
    )
    .option("--label <text>", "what the charts call the portion's component (default: stars)")
    .option("--time <Gyr>", "the snapshot that the page opens at (default: the last)", number)
    .option("--times <Gyr,…>", "the snapshots on the time slider (default: up to 49)", numbers)
    .option(
      "--radius <kpc>",
      "where the body ends and the tails begin (default: 1.75 half-mass radii, or 8 resolved radii)",
      number,
    )
    .option("--outer-radius <kpc>", "where the tails end (default: 33 times the radius)", number)
    .option("--line-of-sight <axis>", "x, y, z or a direction such as 1,0,1 (default: y)", direction)
    .option("--units <system>", "gadget, if the snapshots do not state their units")
    .action(page);
}
