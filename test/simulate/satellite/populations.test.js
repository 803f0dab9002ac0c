import { describe, expect, test } from "vitest";
import * as tidelab from "../../../dist/index.js";
import { expectClose, values } from "../../support/physics.js";
import { scratch } from "../../support/tools.js";

const { compactStars, extendedStars, inEquilibrium, Satellite, SharesError, standardModel } = tidelab;
const { model } = tidelab.referenceExperiment().satellite;
const faint = extendedStars.with({ amplitude: 0.3 });
const TWO = {
  rich: { portion: compactStars, properties: { metallicity: -1 } },
  poor: { portion: faint, properties: { metallicity: -2 } },
};
const GRADIENT = { property: "metallicity", time: 0, edges: [0, 0.3, 1, 3] };
const satellite = new Satellite({ model, particles: 20_000 });

test("populations and dark matter add up to the whole", () => {
  const { components, stars, darkMatter, names } = satellite.populations(TWO);
  expect(names).toEqual(["rich", "poor"]);
  expectClose(
    [components.rich.mass + components.poor.mass, stars.mass + darkMatter.mass],
    [stars.mass, model.mass],
    1e-10,
  );
  const halved = stars.portion.with({ "poor.amplitude": 0.15 });
  expectClose(satellite.component(halved).mass, components.rich.mass + components.poor.mass / 2, 1e-10);
});

test("the metallicity gradient is that of quadrature, and its error is the scatter between seeds", () => {
  const [rich, poor] = [compactStars, faint].map((portion) => {
    const part = inEquilibrium(model, portion);
    return part.enclosedMass(1) - part.enclosedMass(0.3);
  });
  const scores = Array.from({ length: 40 }, (_, seed) => {
    const row = new Satellite({ model, particles: 2000, seed })
      .populations(TWO)
      .propertyProfile(GRADIENT)
      .object(1);
    return (row.metallicity + (rich + 2 * poor) / (rich + poor)) / row.metallicityError;
  });
  expectClose(Math.hypot(...scores) / Math.sqrt(40), 1, 0.35);
});

test("the response, rings on the sky and properties that vary all give the mass-weighted mean", () => {
  const direct = satellite.populations(TWO);
  const read = (populations, changes) =>
    values(populations.propertyProfile({ ...GRADIENT, ...changes }), "metallicity");
  expectClose(read(satellite.response().populations(TWO)), read(direct), 0.005);
  const [rich, poor] = Object.values(direct.components).map((part) =>
    values(part.projectedProfile({ time: 0, edges: GRADIENT.edges }), "surfaceDensity"),
  );
  expectClose(
    read(direct, { lineOfSight: "y" }),
    rich.map((value, i) => -(value + 2 * poor[i]) / (value + poor[i])),
    1e-9,
  );
  const varying = satellite.populations({
    all: { portion: () => 0.5, properties: { metallicity: ({ energy }) => energy - 3 } },
  });
  const meanEnergy = values(satellite.integrals, "energy").reduce((a, b) => a + b) / 20_000;
  expectClose(read(varying, { edges: [0, 1e6] }), [meanEnergy - 3], 1e-9);
});

test("shares that pass 1 are refused, with the factor that fits", () => {
  const twice = (factor) => {
    const portion = compactStars.with({ amplitude: 1.35 * factor });
    return satellite.populations({ a: portion, b: portion });
  };
  expect(() => twice(1)).toThrow(/a \+ b add up to 1.93.* by 0.517\d or less/);
  expect(twice(0.517).darkMatter.mass).toBeGreaterThan(0);
  const spinning = ({ angularMomentumZ }) => (angularMomentumZ > 0 ? 0.6 : 0);
  expect(() => satellite.populations({ a: spinning, b: () => 0.5 })).toThrow(SharesError);
});

test.each([
  [() => satellite.populations({}), /portions by name/],
  [() => satellite.populations({ darkMatter: faint }), /what the populations leave/],
  [() => satellite.populations({ a: { portion: faint, metallicity: 1 } }), /unknown option "metallicity"/],
  [
    () => satellite.populations({ a: { portion: faint, properties: { age: "old" } } }),
    /age must be a finite number/,
  ],
  [() => satellite.populations({ a: faint }).propertyProfile(GRADIENT), /"a" has no property "metallicity"/],
  [
    () => standardModel({ model, populations: { stars: faint }, particles: { stars: 5 } }),
    /darkMatter must be/,
  ],
  [() => standardModel({ model, populations: { stars: () => 0 } }), /"stars" has no mass/],
])("bad input %# is refused", (make, message) => {
  expect(make).toThrow(message);
});

describe("the standard method", () => {
  const populations = { stars: compactStars };

  test("gives each component its own equal particles, from its own distribution function", () => {
    const separate = standardModel({ model, populations, particles: { stars: 10_000, darkMatter: 5000 } });
    const run = new Satellite({ model: separate });
    const stars = run.component(separate.portions.stars);
    expect(new Set(values(run.snapshot(0), "mass")).size).toBe(2);
    expectClose(
      [stars.effectiveParticles, stars.mass, run.total.mass],
      [10_000, 0.10943 * model.mass, model.mass],
      1e-3,
    );
    expectClose(stars.halfMassRadius(), 0.4512, 0.04);
    const dark = inEquilibrium(model, compactStars.complement());
    expectClose(run.component(separate.portions.darkMatter).halfMassRadius(), dark.halfMassRadius(), 0.07);
  });

  test("by default gives all particles one mass, and opens without its portions", async () => {
    const folder = scratch();
    const run = new Satellite({ model: standardModel({ model, populations }), particles: 1000 });
    await run.evolve({ until: 0, folder });
    const opened = await Satellite.open(folder);
    expectClose(opened.total.effectiveParticles, 1000, 1e-4);
    expectClose(opened.component(opened.model.portions.stars).effectiveParticles, 109, 1e-9);
    expect(opened.integrals.objects()).toEqual(run.integrals.objects());
  });
});
