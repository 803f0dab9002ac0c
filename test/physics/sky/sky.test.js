import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { expectClose, values } from "../../support/physics.js";
import { allowAnyUnits, takeWarnings } from "../../support/warnings.js";

const SCULPTOR = {
  ra: 15.0183,
  dec: -33.7186,
  distance: 83.9,
  pmRa: 0.1,
  pmDec: -0.158,
  radialVelocity: 111.2,
};
const gap = (a, b) => Math.hypot(...a.map((part, i) => part - b[i]));
const mean = (numbers) => numbers.reduce((a, b) => a + b) / numbers.length;
const spread = (numbers) => Math.sqrt(mean(numbers.map((x) => x * x)) - mean(numbers) ** 2);
const model = t.hernquist({ mass: 1e8, scaleRadius: 0.5, truncationRadius: 3 });

test("Sculptor is where astropy puts it", () => {
  const { position, velocity } = t.fromSky(SCULPTOR);
  expect(gap(position, [-5.2945, -9.52991, -83.28824])).toBeLessThan(1e-4);
  expect(gap(velocity, [18.7164, 159.1183, -94.1186])).toBeLessThan(1e-3);
});

test("toSky undoes fromSky, for any Sun", () => {
  allowAnyUnits();
  const within = (min, max) => fc.integer({ min: 1000 * min + 1, max: 1000 * max - 1 }).map((n) => n / 1000);
  const motion = within(-20, 20);
  const skies = fc.record({
    ra: within(0, 360),
    dec: within(-90, 90),
    distance: within(0, 500),
    pmRa: motion,
    pmDec: motion,
    radialVelocity: within(-500, 500),
  });
  const suns = fc.record({ distance: within(5, 10), height: within(-1, 1), centreRa: within(0, 360) });
  const property = (sky, sun) => {
    const back = t.toSky(t.fromSky(sky, sun), sun);
    for (const name of Object.keys(sky)) expect(back[name]).toBeCloseTo(sky[name], 5);
  };
  fc.assert(fc.property(skies, suns, property), { seed: 1 });
});

test("bad coordinates are refused", () => {
  expect(() => t.fromSky({ ...SCULPTOR, dec: 91 })).toThrow(/dec must be a number from -90 to 90/);
  expect(() => t.fromSky({ ...SCULPTOR, pmRa: NaN })).toThrow(/pmRa.*mas\/yr/);
  expect(() => t.fromSky({ ...SCULPTOR, pmra: 1 })).toThrow(/Did you mean "pmRa"/);
  expect(() => t.fromSky(SCULPTOR, { height: 20.8 })).toThrow(/Both are in kpc/);
});

test("a rewound satellite arrives where the galaxy is today", async () => {
  const host = t.mwPotential2014(),
    today = t.fromSky(SCULPTOR);
  const start = t.rewind({ host, ...today, time: 0.5 });
  expect(gap(t.orbit({ host, ...start, until: 0.5 }).end.position, today.position)).toBeLessThan(1e-7);
  const satellite = await new t.Satellite({ model, host, ...start, particles: 500 }).evolve({
    until: 0.5,
    threads: 1,
  });
  const offset = t.arrivalOffset(satellite, today);
  expectClose(offset.distance, gap(satellite.centre(0.5).position, today.position), 1e-12);
  expect(offset.distance).toBeLessThan(1);
  expect(offset.angle).toBeLessThanOrEqual((1.02 * offset.distance * 180) / Math.PI / 83.9);
  expect(t.arrivalOffset(satellite, today, { time: 0 }).distance).toBeGreaterThan(50);
});

describe("from the Sun", () => {
  const at = (changes) =>
    new t.Satellite({ model, particles: 30_000, ...t.fromSky({ ...SCULPTOR, ...changes }) }).total;
  const view = { time: 0, lineOfSight: "sun", edges: [0, 0.3, 1, 3] };
  const near = { distance: 10, pmRa: 8, pmDec: -5 };

  test("a far galaxy looks as it does in parallel projection", () => {
    allowAnyUnits();
    const far = at({ distance: 1e4, pmRa: 0, pmDec: 0 });
    const direction = t.fromSky({ ...SCULPTOR, distance: 1e9 }).position;
    const [seen, parallel] = [view, { ...view, lineOfSight: direction }].map((options) =>
      far.projectedProfile(options),
    );
    for (const name of ["surfaceDensity", "dispersion"])
      expectClose(values(seen, name), values(parallel, name), 2e-3);
  });

  test("the systemic motion adds nothing to the dispersion, though it does to a catalogue's velocities", () => {
    const [moving, still] = [at(near), at({ distance: 10, pmRa: 0, pmDec: 0 })];
    const profile = values(moving.projectedProfile(view), "dispersion");
    expectClose(profile, values(still.projectedProfile(view), "dispersion"), 1e-5);
    const stars = t.mockCatalogue(moving, { stars: 6000 }),
      centre = { ...SCULPTOR, ...near };
    const options = { defaultError: 1e-3, outerRadius: 1, starsPerBin: 6000 };
    const [corrected, raw] = [centre, { ...centre, pmRa: 0, pmDec: 0 }].map((each) =>
      t.dispersionFromStars(stars, { ...options, centre: each }).get("dispersion"),
    );
    expectClose(corrected, moving.projectedProfile({ ...view, edges: [0, 1] }).get("dispersion"), 0.04);
    expect(raw).toBeGreaterThan(1.5 * corrected);
  });

  test("a map has north up and east to the left, as the catalogue has", () => {
    const galaxy = new t.Satellite({ model, particles: 50, ...t.fromSky(SCULPTOR) });
    const lightest = Math.min(...values(galaxy.integrals, "energy"));
    const one = galaxy.component(({ energy }) => Number(energy === lightest));
    const star = t.mockCatalogue(one, { stars: 1 }).object(0);
    const map = one.surfaceDensityMap({ time: 0, lineOfSight: { sun: {} }, width: 20, pixels: 200 });
    const pixel = map.surfaceDensity.findIndex((value) => value > 0),
      kpc = (83.9 * Math.PI) / 180;
    const expected = [
      -(star.ra - SCULPTOR.ra) * Math.cos((star.dec * Math.PI) / 180) * kpc,
      (star.dec - SCULPTOR.dec) * kpc,
    ];
    expect(Math.min(...expected.map(Math.abs))).toBeGreaterThan(0.2);
    expect(gap([map.offsets[pixel % 200], map.offsets[Math.floor(pixel / 200)]], expected)).toBeLessThan(
      0.15,
    );
    expect(() => one.surfaceDensityMap({ time: 0, lineOfSight: "sun", about: "host" })).toThrow(
      /centred on the satellite/,
    );
  });
});

describe("a mock catalogue", () => {
  const galaxy = new t.Satellite({ model, particles: 30_000, ...t.fromSky(SCULPTOR) });
  const stars = galaxy.component(({ energy }) => Math.min(1, energy ** 2));

  test("is drawn by weight, and the same seed gives the same stars with the chosen errors", () => {
    const errors = { radialVelocity: 3, properMotion: 0.05, distance: 2 };
    const [exact, noisy] = [undefined, errors].map((each) =>
      t.mockCatalogue(stars, { stars: 4000, errors: each }),
    );
    const energy = values(galaxy.integrals, "energy");
    const weighted = mean(energy.map((value, i) => value * stars.weights[i])) / mean([...stars.weights]);
    expectClose(mean(values(exact, "id").map((id) => energy[id])), weighted, 0.015);
    expect(new Set(values(exact, "id")).size).toBe(4000);
    for (const [name, error] of Object.entries({ radialVelocity: 3, pmRa: 0.05, pmDec: 0.05, distance: 2 })) {
      expectClose(spread(values(noisy, name).map((value, i) => value - exact.get(name, i))), error, 0.04);
      expect(noisy.get(`${name}Error`)).toBe(error);
    }
    expect(values(t.mockCatalogue(stars, { stars: 4000, seed: 2 }), "id")).not.toEqual(values(exact, "id"));
  });

  test("warns if it must repeat particles, and refuses the impossible", () => {
    t.mockCatalogue(stars, { stars: 30_000 });
    expect(takeWarnings()).toEqual([expect.stringMatching(/repeat a particle/)]);
    expect(() =>
      t.mockCatalogue(
        galaxy.component(() => 0),
        { stars: 5 },
      ),
    ).toThrow(/no mass/);
    expect(() => t.mockCatalogue(stars, { stars: 1e9 })).toThrow(/1,000,000/);
  });
});
