// Do the fit's intervals mean what they say? Fits mock catalogues of a dwarf like Sculptor, each from its own
// particles and with the default settings, and counts how often the 68% interval holds the truth.
//
//   node validation/fit-coverage.js [number of catalogues, default 50]

import { table } from "arquero";
import { formatRows } from "../dist/cli/terminal.js";
import * as t from "../dist/index.js";
import { seededRandom } from "../dist/base/numerics/random.js";
import { SCULPTOR } from "../bench/dwarf-cases.js";

const catalogues = Number(process.argv[2] ?? 50);
if (!(Number.isInteger(catalogues) && catalogues > 0)) throw new Error("Give a whole number of catalogues.");

const centre = SCULPTOR;
const model = t.hernquist({ mass: 4e8, scaleRadius: 1.2 });
const portion = t.schechter({ alpha: 7, beta: 25, amplitude: 1.4, energyScale: 0.88 });
const truth = {
  halfMassRadius: t.inEquilibrium(model, portion).halfMassRadius(),
  massWithin300pc: model.enclosedMass(0.3),
};

/** Unrelated stars over 4° × 3° of sky, about 20 to the kpc², as in any real count. */
function fieldStars(seed) {
  const random = seededRandom(1e6 + seed);
  const around = (middle, width) => Array.from({ length: 430 }, () => middle + width * (random() - 0.5));
  return table({ ra: around(centre.ra, 4), dec: around(centre.dec, 3) });
}

const scores = { halfMassRadius: [], massWithin300pc: [] };
let converged = 0;
for (let seed = 1; seed <= catalogues; seed++) {
  const galaxy = new t.Satellite({ model, ...t.fromSky(centre), particles: 200_000, seed });
  const stars = t.mockCatalogue(galaxy.component(portion), {
    stars: 4000,
    errors: { radialVelocity: 2 },
    seed,
  });
  const result = await t.fit({
    density: t.densityFromStars(stars.select("ra", "dec").concat(fieldStars(seed)), {
      centre,
      outerRadius: 1.5,
    }),
    dispersion: t.dispersionFromStars(stars.slice(0, 1400), { centre, outerRadius: 1.5 }),
    seed,
  });
  converged += Number(result.converged);
  for (const { name, median, low, high } of result.parameters.objects()) {
    if (!(name in truth)) continue;
    const holds = low <= truth[name] && truth[name] <= high;
    scores[name].push({ holds, bias: median / truth[name] - 1, width: (high - low) / 2 / truth[name] });
  }
  const { holds, bias, width } = scores.halfMassRadius.at(-1);
  console.error(
    `${seed} of ${catalogues}: ${(100 * bias).toFixed(1)}% ± ${(100 * width).toFixed(1)}%, ${holds ? "holds" : "misses"}`,
  );
}

const meanOf = (name, part) =>
  scores[name].reduce((total, score) => total + Number(score[part]), 0) / catalogues;
const rows = Object.keys(truth).map((name) => [
  name,
  truth[name].toPrecision(4),
  ...["holds", "bias", "width"].map((part) => `${(100 * meanOf(name, part)).toFixed(1)}%`),
]);
console.log(formatRows([["", "Truth", "Interval holds it", "Mean bias", "Mean half-width"], ...rows]));
const coverage = meanOf("halfMassRadius", "holds"),
  isMet = coverage >= 0.55 && coverage <= 0.8;
console.log(
  `\n${converged} of ${catalogues} fits converged. Half-mass radius held in 55% to 80%: ${isMet ? "met" : "MISSED"}`,
);
if (!isMet) process.exitCode = 1;
