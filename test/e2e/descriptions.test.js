// Descriptions of every kind survive JSON, and give the same bits.

import fc from "fast-check";
import { expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { expectSameRunFromJson } from "../support/descriptions.js";

const size = { mass: 1e7, scaleRadius: 0.5 },
  plummer = t.plummer(size),
  halo = t.nfwPotential({ characteristicMass: 4e11, scaleRadius: 16 });
const coulombLogarithm = (radius) => Math.log(2 + radius);

const MODELS = {
  hernquist: () => t.hernquist(size),
  plummer: () => plummer,
  nfw: () => t.nfw({ virialMass: 1e8, concentration: 15 }),
  doublePowerLaw: () => t.doublePowerLaw({ ...size, innerSlope: 0.5, outerSlope: 5, sharpness: 2 }),
  sphere: () => t.sphere({ density: (r) => Math.exp(-4 * Math.cbrt(r)), mass: 1e7 }),
  flattenedKing: () => t.flattenedKing({ mass: 1e7, halfMassRadius: 1, axisRatio: 0.9 }),
  flattenedHernquist: () => t.flattenedHernquist({ ...size, axisRatio: 0.9 }),
  merger() {
    const member = (x) => ({ model: plummer, position: [x, 0, 0], velocity: [0, x, 0] });
    return new t.Merger({ members: { left: member(-3), right: member(3) }, particles: 40 }).model;
  },
};
/** Between them they have every kind of term. */
const HOSTS = [
  t.johnston95(),
  t.mcMillan17(),
  t.milkyWayWithLmc(),
  t.nfwPotential({ characteristicMass: 4e11, scaleRadius: 16, axisRatio: 0.8 }),
  t.growing(halo, { mass: (time) => Math.exp(time / 10) }),
];
const stars = (profile, more) =>
  t.portionFromDensity({ model: t.hernquist(size), profile, size: 0.2, mass: 1e4, ...more });
const PORTIONS = {
  schechter: () => t.schechter({ alpha: 3, beta: 1, amplitude: 0.1, energyScale: 0.8 }),
  exponential: () => stars("exponential"),
  plummer: () => stars("plummer"),
  sersic: () => stars("sersic", { index: 1.2 }),
};

const vector = (min, max) => fc.array(fc.double({ min, max, noNaN: true }), { minLength: 3, maxLength: 3 });
const aim = fc.record({
  position: vector(30, 60),
  velocity: vector(50, 100),
  lookbackTime: fc.double({ min: 0.01, max: 0.1, noNaN: true }),
});
const forSome = (options, seed) =>
  fc.assert(
    fc.asyncProperty(aim, fc.nat(), (today, drawn) =>
      expectSameRunFromJson({ ...options, seed: drawn }, today),
    ),
    { seed, numRuns: 2, endOnFailure: true },
  );

test.for(Object.keys(MODELS))("a run of the model %s gives the same bits from its JSON", async (kind) => {
  const model = await MODELS[kind]();
  expect(model.description.kind).toBe(kind);
  await forSome({ model, host: halo }, 1);
});

test.for([...HOSTS.keys()])("a run in host %i gives the same bits from its JSON", (k) =>
  forSome({ model: plummer, host: HOSTS[k], friction: k === 0 && { coulombLogarithm, background: halo } }, k),
);

test.for(Object.keys(PORTIONS))("a run that resolves %s stars gives the same bits from its JSON", (kind) =>
  t.collectWarnings(() => forSome({ model: t.hernquist(size), host: halo, resolve: PORTIONS[kind]() }, 1), {
    codes: ["negativeDistribution"],
  }),
);

/** Only a run folder, which has the particles, can go on with these. */
const BEYOND_JSON = {
  selfConsistentModel: () => t.selfConsistentModel({ ...size, distribution: ({ energy }) => energy ** 3.5 }),
  standardModel: () =>
    t.standardModel({
      model: t.hernquist(size),
      populations: { stars: t.compactStars },
      particles: { stars: 20, darkMatter: 20 },
    }),
  particles: () => t.particleModel(new t.Satellite({ model: plummer, particles: 500 }).snapshot()),
};

test.for(Object.keys(BEYOND_JSON))(
  "a description cannot hold the code or the particles of %s, and says so",
  async (kind) => {
    const today = { position: [0, 0, 40], velocity: [120, 0, 0], lookbackTime: 0.01 };
    await expect(
      expectSameRunFromJson({ model: await BEYOND_JSON[kind](), host: halo }, today),
    ).rejects.toThrow(/cannot draw particles|give particles as/);
  },
);
