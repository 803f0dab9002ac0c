import { expect, test } from "vitest";
import * as tidelab from "../../../dist/index.js";
import { expectClose, values } from "../../support/physics.js";
import { takeWarnings } from "../../support/warnings.js";

const {
  AmplitudeError,
  constantAnisotropy,
  hernquist,
  inEquilibrium,
  osipkovMerritt,
  portionFromDensity,
  Satellite,
} = tidelab;
const DWARF = { mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 17 };
const model = hernquist(DWARF);
const EXPONENTIAL = { model, profile: "exponential", mass: 1e6, size: 0.15 };

/** These radii, in scale lengths, span more than 99.9% of the mass. */
function expectExponential(host, portion, { mass, size }) {
  const stars = inEquilibrium(host, portion),
    scaled = [0.03, 0.1, 0.3, 1, 2, 4, 8, 12];
  const wanted = scaled.map((x) => (mass / (8 * Math.PI * size ** 3)) * Math.exp(-x));
  expectClose([stars.mass, ...scaled.map((x) => stars.density(x * size))], [mass, ...wanted], 1e-3);
  return stars;
}

test("an exponential profile comes back, at any size and mass", () => {
  const portion = portionFromDensity(EXPONENTIAL);
  expectExponential(model, portion, EXPONENTIAL);
  expect(Object.keys(portion.parameters)).toEqual(["mass", "size"]);
  expectExponential(model, portion.with({ mass: 3e6, size: 0.5 }), { mass: 3e6, size: 0.5 });
});

test("particles and the response give it too", () => {
  const satellite = new Satellite({ model, particles: 50_000 }),
    portion = portionFromDensity(EXPONENTIAL);
  const stars = satellite.component(portion);
  expectClose(
    [stars.mass, stars.halfMassRadius()],
    [1e6, 2.674 * 0.15],
    3.5 / Math.sqrt(stars.effectiveParticles),
  );
  expectClose(satellite.response().component(portion).mass, stars.mass, 0.005);
});

test.each([
  ["the model's", osipkovMerritt({ radius: 2 }), undefined, 0.2],
  ["their own radial", undefined, osipkovMerritt({ radius: 1 }), 0.5],
  ["their own tangential", undefined, constantAnisotropy({ beta: -0.5 }), -0.5],
])("stars can have %s anisotropy", (_, ofModel, anisotropy, beta) => {
  const host = hernquist({ ...DWARF, anisotropy: ofModel });
  const stars = expectExponential(
    host,
    portionFromDensity({ ...EXPONENTIAL, model: host, anisotropy }),
    EXPONENTIAL,
  );
  expectClose(values(stars.kinematicProfile({ radii: [1] }), "anisotropy"), [beta], 1e-3);
});

test.each([
  [0.7, 1.08437],
  [1, 1.67835],
])("Sérsic stars of index %d have that profile on the sky", (index, b) => {
  const portion = portionFromDensity({ model, profile: "sersic", mass: 1e6, size: 0.4, index });
  const scaled = [1, 0.1, 0.5, 2, 3];
  const seen = values(
    inEquilibrium(model, portion).projectedProfile({ radii: scaled.map((x) => 0.4 * x) }),
    "surfaceDensity",
  );
  expectClose(
    seen.map((value) => value / seen[0]),
    scaled.map((x) => Math.exp(-b * (x ** (1 / index) - 1))),
    1e-3,
  );
});

test("a function gets kpc, and stretches with the size", () => {
  const portion = portionFromDensity({ model, profile: (r) => 7 * Math.exp(-r / 0.15), mass: 1e6 });
  expectExponential(model, portion.with({ size: 2 }), { mass: 1e6, size: 0.3 });
});

test("Plummer stars in a cusp go on with one warning, which gives the share and the radius", () => {
  const portion = portionFromDensity({ model, profile: "plummer", mass: 1e6, size: 0.3 });
  const stars = inEquilibrium(model, portion.with({ mass: 1.1e6 }));
  expect(takeWarnings()).toEqual([
    expect.stringMatching(/negative .* within 0.078 kpc, with 1.0e-4 of the mass/),
  ]);
  expectClose([stars.mass, stars.halfMassRadius()], [1.1e6, 1.3048 * 0.3], 1e-3);
});

test("two populations fit together, though each would outweigh the total far outside its truncation", () => {
  const satellite = new Satellite({ model, particles: 2000 });
  const pair = (profile) => {
    const inner = portionFromDensity({ model, profile, mass: 1e6, size: 0.15 });
    return satellite.populations({ inner, outer: inner.with({ mass: 2e6, size: 0.6 }) });
  };
  expectClose(pair("exponential").stars.mass, 3e6, 0.1);
  expect(takeWarnings()).toEqual([]);
  expectClose(pair("plummer").stars.mass, 3e6, 0.1);
  expect(takeWarnings().at(-1)).toMatch(/rival or outweigh the total on orbits that reach/);
});

test("stars that outweigh the total are told the mass that fits", () => {
  const heavy = portionFromDensity(EXPONENTIAL).with({ mass: 1e7 });
  const message = /outweigh the total on orbits that reach .* largest mass that fits is 68\d{5}/;
  expect(() => portionFromDensity({ ...EXPONENTIAL, mass: 1e7 })).toThrow(message);
  expect(() => new Satellite({ model, particles: 10 }).component(heavy)).toThrow(AmplitudeError);
  expectExponential(model, heavy.with({ mass: 6.8e6 }), { mass: 6.8e6, size: 0.15 });
});

test.each([
  [{ profile: (r) => (0.01 + r * r) * Math.exp(-r * r) }, /no equilibrium.*negative.*Make the density fall/],
  [{ profile: (r) => 1 / (1 + r * r) }, /mass is infinite/],
  [{ profile: "king" }, /profile must be "exponential"/],
  [{ size: undefined }, /size must be .* missing/],
  [{ index: 2 }, /unless the profile is "sersic"/],
  [{ model: {} }, /a spherical model/],
])("%o is refused", (changes, message) => {
  expect(() => portionFromDensity({ ...EXPONENTIAL, ...changes })).toThrow(message);
});

test("the portion is refused by another model, but not by an equal one", () => {
  const portion = portionFromDensity(EXPONENTIAL);
  const paint = (mass) =>
    new Satellite({ model: hernquist({ ...DWARF, mass }), particles: 500 }).component(portion);
  expect(paint(4.5e7).mass).toBeGreaterThan(0);
  expect(() => paint(9e7)).toThrow(/made for another model/);
});
