import type { ColumnTable } from "arquero";
import type { Command } from "commander";
import { join } from "node:path";
import { brief } from "../../base/options.js";
import { chartToSvg, saveSvgAs } from "../../show/charts/render.js";
import { referenceComparison } from "../../show/reference/comparison.js";
import { expansionExperiment, referenceExperiment } from "../../show/reference/experiment.js";
import { referenceFigures } from "../../show/reference/figures.js";
import { expansionFolder, outputFolder, runFolder } from "../../show/reference/stored.js";
import { Satellite } from "../../simulate/satellite/satellite.js";
import { formatRows } from "../terminal.js";
import { writeLaboratory, writePage } from "./page.js";

interface Flags {
  full?: boolean;
  out?: string;
  overwrite?: boolean;
}

interface Row {
  quantity: string;
  published: string;
  ours: number;
  low: number;
  high: number;
  accepted: boolean;
}

/** Returns how many are outside their range. */
function printComparison(comparison: ColumnTable): number {
  const rows = comparison.objects() as Row[];
  const cells = rows.map(({ quantity, published, ours, low, high, accepted }) => [
    quantity,
    published,
    ours.toFixed(Math.abs(ours) < 1 ? 3 : 2),
    `${brief(low)} to ${brief(high)}`,
    accepted ? "inside" : "OUTSIDE",
  ]);
  console.log(
    `\n${formatRows([["After 12 Gyr", "Published", "Ours", "Accepted range", "Result"], ...cells])}\n`,
  );
  return rows.filter((row) => !row.accepted).length;
}

async function reproduce({ full, out, overwrite }: Flags): Promise<void> {
  const folder = out ?? outputFolder(full ? "full" : "quick");
  const [experiment, run] = full
    ? [referenceExperiment("full"), runFolder("full", folder)]
    : [expansionExperiment(), expansionFolder(folder)];
  const satellite = new Satellite(experiment.satellite);
  await satellite.evolve({ ...experiment.evolve, folder: run });
  console.log(
    `The run of Nipoti et al. 2021, with ${satellite.particles.toLocaleString("en")} particles and the ${full ? "tree" : "expansion"}, is in ${satellite.folder}`,
  );
  const outside = printComparison(referenceComparison(satellite));
  // Side by side, since other threads turn an SVG into a PNG.
  const saving = Object.entries(referenceFigures(satellite)).map(async ([name, spec]) => {
    const svg = await chartToSvg(spec);
    for (const ending of ["svg", "png"])
      await saveSvgAs("reproduce", () => Promise.resolve(svg), join(folder, `figure-${name}.${ending}`), {
        overwrite,
      });
  });
  await Promise.all(saving);
  console.log(`The nine figures are in ${folder}`);
  await writePage(satellite, join(folder, "explorer.html"), {
    title: "A dwarf galaxy in the Milky Way's tides",
    overwrite,
  });
  await writeLaboratory(join(folder, "laboratory.html"), { overwrite });
  if (outside > 0) throw new Error(`${outside} of the values lie outside their accepted range.`);
}

export function register(program: Command): void {
  program
    .command("reproduce")
    .description(
      "simulate the reference dwarf galaxy for 12 Gyr, compare it with the paper, draw the nine figures, and write its page and the laboratory",
    )
    .option(
      "--full",
      "find the gravity with the tree, as the paper does, instead of the expansion (takes minutes)",
    )
    .option("--out <folder>", "where the run, the figures and the pages go (default: out/quick or out/full)")
    .option("--overwrite", "replace figures and pages there even if tidelab did not write them")
    .action(reproduce);
}
