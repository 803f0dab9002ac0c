// Do the bands of `reconstruct` mean what they say? Evolves mock dwarfs whose loss is known, observes each with errors
// as an astronomer would, and counts how often the 68% band holds the true loss. The runs are kept, so it resumes.
//
//   node validation/reconstruct-mocks.js [threads]

import { formatRows } from "../dist/cli/terminal.js";
import { cosmologicalScaleRadius, haloAndStars } from "../dist/physics/dwarfs/halo.js";
import * as t from "../dist/index.js";
import { gaussian, randomDirection, seededRandom } from "../dist/base/numerics/random.js";
import { cross, unit } from "../dist/base/numerics/vectors.js";

const threads = process.argv[2] && Number(process.argv[2]);
const host = t.mwPotential2014(),
  time = 4;
const ENSEMBLE = { runs: 10, particles: 20_000 };
/** Pericentre and apocentre in kpc, then the initial half-light radius in kpc and dispersion in km/s. */
const MOCKS = [
  [60, 120, 0.3, 8],
  [40, 110, 0.7, 7],
  [35, 100, 0.9, 7],
  [50, 120, 0.6, 7],
  [40, 100, 0.5, 7],
  [30, 90, 0.45, 7],
  [25, 100, 0.45, 8],
  [20, 80, 0.35, 8],
  [30, 100, 0.6, 8],
  [45, 110, 0.8, 7],
];
const ERRORS = { distance: 0.03, properMotion: 0.025, radialVelocity: 1, size: 0.05, dispersion: 0.07 };

/** On an orbit of random plane and phase, with a halo and a Sérsic index from the ranges that `reconstruct` assumes. */
async function truthOf([pericentre, apocentre, size, dispersion], random, seed) {
  const outwards = randomDirection(random),
    along = unit(cross(outwards, randomDirection(random)));
  const at = (radius) => outwards.map((part) => radius * part);
  const speed = Math.sqrt(
    (2 * (host.potential(at(apocentre)) - host.potential(at(pericentre)))) /
      ((apocentre / pericentre) ** 2 - 1),
  );
  const turning = { position: at(apocentre), velocity: along.map((part) => speed * part) };
  const today = t.orbit({ host, ...turning, until: 0.8 * (random() - 0.5) }).end;
  const figures = { dispersion, halfLightRadius: size, stellarMass: 1e4 };
  const scaleRadius = cosmologicalScaleRadius(figures).scaleRadius * 4 ** (random() - 0.5);
  const { model } = haloAndStars({ ...figures, scaleRadius });
  const index = Math.min(1.4, Math.max(0.55, 0.85 * Math.exp(0.35 * gaussian(random))));
  const portion = t.portionFromDensity({ model, profile: "sersic", index, size, mass: 1e5 });
  const satellite = await t.land({
    ...{ model, host, today, lookbackTime: time, seed, threads },
    resolve: portion,
    particles: 60_000,
    tolerance: { distance: 10, speed: 30 },
    snapshotEvery: time,
    folder: `runs/mocks/truth-${seed}`,
  });
  return { stars: satellite.component(portion), centre: satellite.centre({ time }) };
}

/** Members lie within four half-light radii and 3.5 dispersions, bound or not. */
function sizeAndDispersion(stars, distance, guess) {
  const all = t.streamCoordinates(stars, { time }).objects();
  for (const star of all) star.radius = (Math.hypot(star.phi1, star.phi2) * Math.PI * distance) / 180;
  all.sort((a, b) => a.radius - b.radius);
  let { size, dispersion, velocity } = guess;
  for (let round = 0; round < 10; round++) {
    const members = all.filter(
      (star) => star.radius < 4 * size && Math.abs(star.radialVelocity - velocity) < 3.5 * dispersion,
    );
    const total = (of) => members.reduce((sum, star) => sum + star.mass * of(star.radialVelocity), 0);
    const mass = total(() => 1);
    let left = mass / 2;
    size = members.find((star) => (left -= star.mass) <= 0).radius;
    velocity = total((v) => v) / mass;
    dispersion = Math.sqrt(total((v) => (v - velocity) ** 2) / mass);
  }
  return { size, dispersion };
}

function observe({ stars, centre }, [, , initialSize, initialDispersion], random, name) {
  const sky = t.toSky(centre);
  const guess = { size: initialSize, dispersion: initialDispersion, velocity: sky.radialVelocity };
  const { size, dispersion } = sizeAndDispersion(stars, sky.distance, guess);
  const noisy = (key, value, error) => ({ [key]: value + error * gaussian(random), [`${key}Error`]: error });
  return t.dwarf({
    ...sky,
    ...noisy("distance", sky.distance, ERRORS.distance * sky.distance),
    ...noisy("pmRa", sky.pmRa, ERRORS.properMotion),
    ...noisy("pmDec", sky.pmDec, ERRORS.properMotion),
    ...noisy("radialVelocity", sky.radialVelocity, ERRORS.radialVelocity),
    ...noisy("halfLightRadius", size, ERRORS.size * size),
    ...noisy("dispersion", dispersion, ERRORS.dispersion * dispersion),
    stellarMass: stars.boundHistory().array("mass").at(-1),
    name,
  });
}

const percent = (share) => (share < 1e-4 ? "< 0.01" : Number((100 * share).toPrecision(2)).toString());
const rows = [["Mock", "True loss, %", "Found", "68% band", "Holds", "Total loss holds", "Flags"]];
for (const [k, mock] of MOCKS.entries()) {
  const random = seededRandom(100 + k),
    truth = await truthOf(mock, random, k + 1);
  const lossOf = (component) => 1 - component.boundHistory().array("fraction").at(-1);
  const [loss, totalLoss] = [truth.stars, truth.stars.complement()].map(lossOf);
  const dwarf = observe(truth, mock, random, `Mock ${k + 1}`);
  const result = await t.reconstruct({
    ...{ dwarf, host, lookbackTime: time, threads, ...ENSEMBLE },
    tolerance: { distance: 5, speed: 15 },
    seed: k + 1,
    folder: `runs/mocks/mock-${k + 1}`,
  });
  // Losses under 0.01% are not resolved, and count as equal.
  const holds = ({ low, high }, value) =>
    low <= Math.max(1e-4, value) && value <= Math.max(1e-4, high) ? "yes" : "no";
  const { median, low, high } = result.stellarLoss;
  rows.push([
    String(k + 1),
    ...[loss, median].map(percent),
    `${percent(low)} to ${percent(high)}`,
    holds(result.stellarLoss, loss),
    holds(result.totalLoss, totalLoss),
    result.flags.map(({ kind }) => kind).join(", "),
  ]);
  console.error(rows.at(-1).join("  "));
}
console.log(formatRows(rows));
const held = rows.filter((row) => row[4] === "yes").length;
// The binomial range that holds 95% for ten trials at 68%.
const isMet = held >= 4 && held <= 9;
console.log(
  `\nThe band holds the true loss in ${held} of ${MOCKS.length}; 4 to 9 are expected: ${isMet ? "met" : "MISSED"}`,
);
if (!isMet) process.exitCode = 1;
