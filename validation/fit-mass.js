// Does a fit with a free halo and a free anisotropy find the mass within the stars' half-mass radius? The mocks are of
// the Gaia Challenge's kind: Plummer-like stars of their own anisotropy, in a halo with a cusp or a core. They are drawn
// from a distribution function, so they owe nothing to the Jeans equation that the fit solves.
//
//   node validation/fit-mass.js [catalogues of each kind, default 8] [a word of the kinds' names]
//   node validation/fit-mass.js FOLDER
//
// The second form fits the Challenge's own catalogues of 1000 stars, gs010_bs050_*_df_1000_*_err.dat, which lie under
// Data/GC_mock in github.com/justinread/gravsphere.
//
// The chains stop at 24,000 steps, short of convergence. The intervals' mean half-width is 10%. Isotropic stars that
// are fitted as Osipkov–Merritt come out 11% too light, and the other kinds within 5%. For the Challenge's five cusps,
// the 68% interval holds the truth once, and the 95% interval always.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { table } from "arquero";
import { formatRows } from "../dist/cli/terminal.js";
import * as t from "../dist/index.js";
import { binned, DWARFS, observeDwarf, stars } from "../test/support/anisotropic-dwarfs.js";

function* ownMocks(count = 8, word = "") {
  if (!(Number.isInteger(Number(count)) && count > 0))
    throw new Error("Give a whole number of catalogues, or a folder.");
  for (let round = 1; round <= count; round++) {
    for (const [index, [kind, dwarf]] of Object.entries(DWARFS).entries()) {
      const seed = 100 * index + round;
      if (kind.includes(word)) yield { kind, seed, options: dwarf.fit, ...observeDwarf(dwarf, seed) };
    }
  }
}

/** A file's name gives the stars' size in 0.01 kpc and the halo's ρ₀ in 0.001 M☉/pc³. Both halos have r₀ = 1 kpc. */
function* challengeMocks(folder) {
  const NAME = /gs010_bs050_rcrs(\d+)_rarc100_(core|cusp)_(\d+)mpc3_df_1000_(\d)_err\.dat$/;
  for (const file of readdirSync(folder, { recursive: true }).sort()) {
    const [, size, centre, density, draw] = NAME.exec(file) ?? [];
    if (!size) continue;
    const lines = readFileSync(join(folder, file), "utf8").trim().split("\n");
    const rows = lines.map((line) => line.trim().split(/\s+/).map(Number));
    const catalogue = table({
      radius: rows.map(([x, y]) => Math.hypot(x, y)),
      velocity: rows.map((row) => row[5]),
      velocityError: rows.map(() => 2),
    });
    const rest = (r) => (centre === "cusp" ? r / (1 + r) : (r * (2 + 3 * r)) / (2 * (1 + r) ** 2));
    const massWithin = (r) => 4 * Math.PI * 1e6 * density * (Math.log(1 + r) - rest(r));
    yield {
      kind: `Gaia Challenge, ${centre}`,
      seed: Number(draw),
      options: { anisotropy: "osipkovMerritt" },
      ...binned(catalogue, stars(0.1, size / 100), massWithin),
    };
  }
}

/** Chains too short for `converged` still place the ends of an interval well enough to count. */
const SHORT = { fixed: { background: 0 }, maxSteps: 24_000, samples: 600 };

/** How the posterior of one column lies about the truth. */
function score({ posterior, parameters }, name, truth) {
  const { median, low, high } = parameters.objects().find((row) => row.name === name);
  const below = posterior.array(name).filter((value) => value < truth).length / posterior.numRows();
  const [in68, in95] = [0.3413, 0.475].map((half) => Math.abs(below - 0.5) <= half);
  return { in68, in95, bias: median / truth - 1, width: (high - low) / 2 / truth };
}

const given = process.argv.slice(2),
  fits = [];
for (const { kind, seed, options, observations, truth } of existsSync(given[0] ?? "")
  ? challengeMocks(given[0])
  : ownMocks(...given)) {
  const result = await t.fit({ ...observations, ...options, ...SHORT, seed });
  const mass = score(result, "massWithinHalfMassRadius", truth.massWithinHalfMassRadius);
  fits.push({ kind, ...mass });
  console.error(
    `${kind}, seed ${seed}: ${(100 * mass.bias).toFixed(1)}% ± ${(100 * mass.width).toFixed(1)}%`,
  );
}
if (fits.length === 0)
  throw new Error(`No catalogue matches. The kinds are: ${Object.keys(DWARFS).join("; ")}.`);

const total = (rows, part) => rows.reduce((sum, row) => sum + Number(row[part]), 0);
const line = (name, rows) => [
  name,
  ...["in68", "in95"].map((part) => `${total(rows, part)} of ${rows.length}`),
  ...["bias", "width"].map((part) => `${((100 * total(rows, part)) / rows.length).toFixed(1)}%`),
];
console.log(
  formatRows([
    ["M(< r_half)", "In the 68% interval", "In the 95% interval", "Mean bias", "Mean half-width"],
    ...[...new Set(fits.map(({ kind }) => kind))].map((name) =>
      line(
        name,
        fits.filter(({ kind }) => kind === name),
      ),
    ),
    line("All", fits),
  ]),
);
const isMet =
  Math.abs(total(fits, "in68") - 0.683 * fits.length) <= 2 * Math.sqrt(0.683 * 0.317 * fits.length);
console.log(
  `\nThe 68% interval holds the truth as often as it should, within 2σ: ${isMet ? "met" : "MISSED"}`,
);
if (!isMet) process.exitCode = 1;
