import type { ColumnTable } from "arquero";
import type { Command } from "commander";
import { join } from "node:path";
import { brief } from "../../base/options.js";
import { collectWarnings } from "../../base/warnings.js";
import { compactStars } from "../../physics/portions/schechter.js";
import { saveChart } from "../../show/charts/render.js";
import { referenceComparison } from "../../show/reference/comparison.js";
import { referenceExperiment } from "../../show/reference/experiment.js";
import { referenceFigures } from "../../show/reference/figures.js";
import { outputFolder, runFolder } from "../../show/reference/stored.js";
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
  const size = full ? "full" : "quick";
  const folder = out ?? outputFolder(size);
  const experiment = referenceExperiment(size);
  const satellite = new Satellite(experiment.satellite);
  await satellite.evolve({ ...experiment.evolve, folder: runFolder(size, folder) });
  console.log(`The ${size} run of Nipoti et al. 2021 is in ${satellite.folder}`);
  const measured = collectWarnings(
    () => ({ comparison: referenceComparison(satellite), figures: referenceFigures(satellite) }),
    { codes: ["unresolved"] },
  );
  const { comparison, figures } = measured.result;
  const outside = printComparison(comparison);
  const compact = satellite.component(compactStars).trust.finding(experiment.evolve.until);
  if (compact) {
    console.log(
      `Stars with a half-mass radius of ${brief(compact.size, 2)} kpc are unresolved by the end of this run, and the figures shade that region.` +
        (full ? "\n" : "\nAdd --full to resolve them.\n"),
    );
  }
  for (const [name, spec] of Object.entries(figures)) {
    for (const ending of ["svg", "png"])
      await saveChart(spec, join(folder, `figure-${name}.${ending}`), { overwrite });
  }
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
    .option("--full", "use 100,000 particles, as the paper does, instead of 10,000")
    .option("--out <folder>", "where the run, the figures and the pages go (default: out/quick or out/full)")
    .option("--overwrite", "replace figures and pages there even if tidelab did not write them")
    .action(reproduce);
}
