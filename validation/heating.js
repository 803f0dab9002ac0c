// The growth of stars in isolated runs, against the estimate behind trustedRadius.
// node validation/heating.js [folder]   With a folder, the runs are kept there and a chart is saved.
//
// Each galaxy has one seed, and the estimate is the mean one, without the allowance for an unlucky seed. It warns
// earliest where stars of many sizes all grow by nearly 10%, and with the expansion in a steep cusp.

import { join } from "node:path";
import { from } from "arquero";
import { mean } from "../bench/support.js";
import {
  chartGrid,
  collectWarnings,
  lineChart,
  portionFromDensity,
  Satellite,
  saveChart,
} from "../dist/index.js";
import { TOLERANCE, totalGrowth } from "../dist/measure/trust/heating.js";
import { CALIBRATION, CHECK } from "./heating-runs.js";

const SNAPSHOTS = 20;
/** The last snapshots are averaged, to lower the shot noise. */
const AVERAGED = 5;
const FEWEST_EFFECTIVE = 25;
/** The half-mass radius over `size`. */
const SIZE_RATIO = { exponential: 2.674, plummer: 1.305, sersic: 1.33 };

/** A row for each size of stars, from large to small. */
function growths(satellite, profile) {
  const { model } = satellite;
  const [{ table }] = satellite.history.heating.galaxies;
  const late = satellite.times.slice(-AVERAGED);
  const rows = [];
  for (let wanted = model.halfMassRadius / 1.5; ; wanted /= 1.6) {
    const shape = { profile, size: wanted / SIZE_RATIO[profile], ...(profile === "sersic" && { index: 2 }) };
    const stars = satellite
      .response()
      .component(portionFromDensity({ model, mass: 1e-9 * model.mass, ...shape }));
    if (stars.effectiveParticles < FEWEST_EFFECTIVE) return rows;
    const size = stars.halfMassRadius();
    rows.push({
      size,
      growth: mean(late.map((time) => stars.halfMassRadius(time))) / size - 1,
      // The shot noise of the first snapshot's half-mass radius.
      growthError: 0.8 / Math.sqrt(stars.effectiveParticles),
      estimate: mean(late.map((time) => totalGrowth(table, size, time))),
    });
    // Smaller stars are far beyond the tolerance, and at last beyond what the model can hold.
    if (rows.at(-1).estimate > 1) return rows;
  }
}

/** The size at which a column passes the tolerance, on the way in. */
function crossing(rows, column) {
  const k = rows.findLastIndex((row) => row[column] <= TOLERANCE);
  const [outer, inner] = [rows[k], rows[k + 1]];
  if (!outer || !inner) return NaN;
  return (
    outer.size * (inner.size / outer.size) ** ((TOLERANCE - outer[column]) / (inner[column] - outer[column]))
  );
}

const [folder] = process.argv.slice(2);
const charts = [];
for (const [title, runs] of Object.entries({ Calibration: CALIBRATION, Check: CHECK })) {
  console.log(
    `\n| ${title} | Estimated (kpc) | Measured (kpc) | Ratio | Largest trusted growth |\n|---|---|---|---|---|`,
  );
  const curves = [];
  for (const [name, [options, settings, profile = "exponential"]] of Object.entries(runs)) {
    const satellite = await new Satellite(options).evolve({
      ...settings,
      threads: 1,
      snapshotEvery: settings.until / SNAPSHOTS,
      folder: folder && join(folder, name.replace(/\W+/g, "-")),
    });
    const rows = collectWarnings(() => growths(satellite, profile), { codes: ["unresolved"] }).result;
    const [estimated, measured] = ["estimate", "growth"].map((column) => crossing(rows, column));
    const trusted = rows.filter(({ estimate }) => estimate <= TOLERANCE);
    const worst = trusted.reduce((a, b) => (b.growth > a.growth ? b : a), trusted[0]);
    const largest = worst
      ? `${(100 * worst.growth).toFixed(1)} ± ${(100 * worst.growthError).toFixed(1)}%`
      : "–";
    const shown = [estimated, measured, estimated / measured].map((value) =>
      value ? value.toPrecision(2) : "–",
    );
    console.log(`| ${name} | ${shown.join(" | ")} | ${largest} |`);
    if (trusted.some(({ growth, growthError }) => growth > TOLERANCE + 2 * growthError)) process.exitCode = 1;
    curves.push({ label: name.split(",")[0], rows });
  }
  charts.push(chartOf(title, curves));
}
if (folder) await saveChart(chartGrid(charts), join(folder, "heating.png"));

function chartOf(title, runs) {
  const domain = [0.01, 1];
  const equal = { label: "equal", table: from(domain.map((value) => ({ estimate: value, growth: value }))) };
  const chart = lineChart([...runs.map(({ label, rows }) => ({ label, table: from(rows) })), equal], {
    title,
    width: 280,
    height: 280,
    x: { column: "estimate", title: "Estimated growth", scale: "log", domain },
    y: { column: "growth", title: "Measured growth of the half-mass radius", scale: "log", domain },
    errors: false,
    points: true,
    legend: "top-left",
  });
  // The stars of different runs are not to be joined.
  const [line, dots] = chart.layer;
  return { ...chart, layer: [{ ...line, transform: [{ filter: "datum.label == 'equal'" }] }, dots] };
}
