// Member stars of a stream, drawn from a full run that knows nothing of fitStream.

import { table } from "arquero";
import { gaussian, seededRandom } from "../../dist/base/numerics/random.js";
import * as t from "../../dist/index.js";

const MEASURED = { distance: 0.05, pmPhi1: 0.1, pmPhi2: 0.1, radialVelocity: 3 };

/** Unbound stars within `reach` degrees of the remnant, with errors of 5% in distance, 0.1 mas/yr and 3 km/s. */
export function mockMembers(stars, { count, reach, random }) {
  const frame = t.streamFrame(stars, { time: "last" });
  const rows = t
    .streamCoordinates(stars, { time: "last" })
    .objects()
    .filter(({ bound, wrap, phi1 }) => !bound && wrap === 0 && Math.abs(phi1) < reach);
  // Each particle gives at most one star, with a chance in proportion to its stellar mass.
  const drawn = rows
    .map((row) => ({ row, wait: -Math.log(random()) / row.mass }))
    .sort((a, b) => a.wait - b.wait)
    .slice(0, count)
    .map(({ row }) => row);
  const columns = { phi1: drawn.map(({ phi1 }) => phi1), phi2: drawn.map(({ phi2 }) => phi2) };
  for (const [name, error] of Object.entries(MEASURED))
    columns[name] = drawn.map(
      (row) => row[name] + gaussian(random) * error * (name === "distance" ? row[name] : 1),
    );
  return { members: table(columns), frame };
}

/** Vasiliev, Belokurov & Erkal's (2021) progenitor of Sagittarius: King stars in a cored halo. */
export function sagittarius() {
  const stars = t.king({ mass: 2e8, scaleRadius: 0.805, centralDepth: 4 });
  const halo = t.sphere({ density: (r) => (1 + r / 6.44) ** -3 * Math.exp(-((r / 3.62) ** 2)), mass: 3.6e9 });
  const model = t.sphere({ density: (r) => halo.density(r) + stars.density(r) });
  return { model, portion: t.portionFromDensity({ model, profile: (r) => stars.density(r), mass: 2e8 }) };
}

/** MWPotential2014, with a factor on its halo's mass and another axis ratio, and the LMC. */
export function milkyWay({ hostMass, axisRatio, lmcMass }) {
  const [bulge, disc, halo] = ["cutoffPowerLaw", "miyamotoNagai", "nfw"].map((kind) =>
    t.mwPotential2014().terms.find((term) => term.kind === kind),
  );
  const options = (term) => Object.fromEntries(Object.entries(term).filter(([name]) => name !== "kind"));
  const galaxy = t
    .nfwPotential({ ...options(halo), characteristicMass: hostMass * halo.characteristicMass, axisRatio })
    .plus(t.cutoffPowerLawPotential(options(bulge)), t.miyamotoNagaiPotential(options(disc)));
  return t.milkyWayWithLmc({ milkyWay: galaxy, lmcMass });
}

/** A cusped dwarf on an orbit like that of Sagittarius, in a random host; and the options of a fit of six parameters to 600 of its stars. */
export async function mockDwarfStream(seed, { gravity, particles }) {
  const model = t.nfw({ mass: 2e9, scaleRadius: 3, truncationRadius: 5 }),
    portion = t.portionFromDensity({ model, profile: "exponential", mass: 1e8, size: 0.6 }),
    lookbackTime = 2.7;
  const random = seededRandom(seed),
    scattered = (value, width) => value * Math.exp(width * gaussian(random));
  const truth = {
    hostMass: scattered(1.1, 0.2),
    axisRatio: scattered(1, 0.12),
    lmcMass: scattered(1.5e11, 0.35),
  };
  const host = milkyWay(truth),
    friction = { mass: 2.5e9, halfMassRadius: 3 };
  const { position, velocity } = t.rewind({ host, ...t.dwarf("Sagittarius").today, lookbackTime, friction });
  const run = new t.Satellite({
    ...{ model, host, position: [...position], velocity: [...velocity], lookbackTime },
    ...{ friction: true, resolve: portion, particles, seed: 1000 + seed },
  });
  await run.evolve({ until: lookbackTime, snapshotEvery: 0.125, gravity, threads: 1 });
  const { result: data } = t.collectWarnings(() =>
    mockMembers(run.component(portion), { count: 600, reach: 150, random }),
  );
  const today = t.toSky(run.centre({ time: "last" })),
    priors = {};
  for (const [name, error] of Object.entries({ distance: 1, pmRa: 0.05, pmDec: 0.05 })) {
    truth[name] = today[name];
    today[name] += error * gaussian(random);
    priors[name] = { error };
  }
  const free = Object.keys(truth);
  return {
    truth,
    options: { ...data, model, portion, host: t.milkyWayWithLmc(), today, lookbackTime, free, priors, seed },
  };
}
