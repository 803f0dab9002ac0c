import { describe, expect, test } from "vitest";
import { gaussian, seededRandom } from "../../../dist/base/numerics/random.js";
import { SkyStars } from "../../../dist/measure/observer/sky-stars.js";

const DEGREE = Math.PI / 180;
/** Radii on the sky, for a half-light radius of 1. */
const RADII = {
  exponential: (random) => -Math.log(random() * random()) / 1.67835,
  gaussian: (random) => Math.sqrt(-Math.log2(random())),
  second: (random) => (Math.log(random() * random() * random() * random()) / 3.67206) ** 2,
  plummer: (random) => Math.sqrt(1 / random() - 1),
};

/** `place` gives a star's offsets along and across an axis at `angle`, and `more` its depth, velocity and weight. */
function scatter({ count, seed = 1, angle = 0, heading }, place, more) {
  const random = seededRandom(seed);
  const [east, north, depth, velocity, weights] = [0, 1, 2, 3, 4].map(() => new Float64Array(count));
  const [sin, cos] = [Math.sin(angle * DEGREE), Math.cos(angle * DEGREE)];
  for (let i = 0; i < count; i++) {
    const [along, across] = place(random);
    [east[i], north[i]] = [along * sin + across * cos, along * cos - across * sin];
    [depth[i], velocity[i], weights[i]] = more(along, random, i);
  }
  return { sky: new SkyStars({ east, north, depth, velocity }, heading), weights };
}

const galaxy = ({ profile = "exponential", ellipticity = 0, uneven = false, strays = 0, ...rest }) =>
  scatter(
    rest,
    (random) => {
      const radius = RADII[profile](random),
        turn = 2 * Math.PI * random(),
        squeeze = Math.sqrt(1 - ellipticity);
      return [(radius * Math.cos(turn)) / squeeze, radius * Math.sin(turn) * squeeze];
    },
    (along, random) => [
      gaussian(random),
      200 + 2 * along + (random() < strays ? 60 + 100 * random() : 5 * gaussian(random)),
      uneven ? 3 * random() ** 2 : 1,
    ],
  );

const stream = (options) =>
  scatter(
    { angle: 70, heading: [-1, 0], ...options },
    (random) => [20 * random() - 10, 0.2 * gaussian(random)],
    (along, random) => [0.5 * along + gaussian(random), 8 * along + 1.5 * gaussian(random), 2 * random()],
  );

/** Over many seeds, each result must miss the truth by about its own error. */
function expectHonest(measure, truth) {
  const results = Array.from({ length: 200 }, (_, seed) => measure(seed + 1));
  for (const [name, value] of Object.entries(truth)) {
    const pulls = results.map((result) => (result[name] - value) / result[`${name}Error`]);
    const spread = Math.sqrt(pulls.reduce((total, pull) => total + pull ** 2, 0) / pulls.length);
    expect(spread, name).toBeGreaterThan(0.85);
    expect(spread, name).toBeLessThan(1.2);
  }
}

describe("the structure", () => {
  test.each([
    ["exponential", 1, 0, 3],
    ["exponential", 1, 0.6, 3],
    ["exponential", 1, 0.8, 3],
    ["exponential", 1, 0.3, 1.5],
    ["exponential", 1, 0.3, 300],
    ["gaussian", 0.5, 0.4, 3],
    ["second", 2, 0.4, 3],
  ])(
    "of %s stars (n = %f, ellipticity %f) is found inside %f radii",
    (profile, index, ellipticity, aperture) => {
      const { sky, weights } = galaxy({ count: 40_000, profile, ellipticity, angle: 125 });
      const found = sky.structure(weights, aperture);
      const truth = { halfLightRadius: 1, index, ellipticity, total: 40_000 };
      for (const [name, value] of Object.entries(ellipticity ? { ...truth, positionAngle: 125 } : truth))
        expect(Math.abs(found[name] - value), name).toBeLessThan(3.5 * found[`${name}Error`]);
      expect(found.halfLightRadiusError).toBeLessThan(0.03);
    },
  );

  test("of a Plummer sphere misses only the light of its far wings", () => {
    const { sky, weights } = galaxy({ count: 40_000, profile: "plummer" });
    const { halfLightRadius, total } = sky.structure(weights, 3);
    // A Plummer sphere holds R² / (1 + R²) of its light within R.
    expect(halfLightRadius ** 2 / (1 + halfLightRadius ** 2) / (total / 80_000)).toBeCloseTo(1, 1);
    expect(halfLightRadius).toBeGreaterThan(0.9);
    expect(halfLightRadius).toBeLessThan(1);
  });

  test("has errors that match its scatter, with uneven weights", () => {
    expectHonest(
      (seed) => {
        const { sky, weights } = galaxy({ count: 1000, seed, ellipticity: 0.4, angle: 60, uneven: true });
        return sky.structure(weights, 3);
      },
      { halfLightRadius: 1, index: 1, ellipticity: 0.4, positionAngle: 60 },
    );
  });

  test("does not depend on the first guess", () => {
    const { sky, weights } = galaxy({ count: 3000, ellipticity: 0.5, angle: 20 });
    const guess = { halfLightRadius: 0.02, index: 0.4, ellipticity: 0.8, positionAngle: 110 };
    expect(sky.structure(weights, 3, guess).halfLightRadius).toBeCloseTo(
      sky.structure(weights, 3).halfLightRadius,
      2,
    );
  });

  test("settles on three half-light radii, even with few stars", () => {
    for (let seed = 1; seed <= 40; seed++) {
      const { sky, weights } = galaxy({ count: 200, seed });
      const { aperture, structure, isSettled } = sky.body(weights, seed % 2 ? 1.5 : 10);
      expect(isSettled).toBe(true);
      expect(Math.abs(aperture / 3 - structure.halfLightRadius)).toBeLessThan(structure.halfLightRadiusError);
    }
  });

  test("does not settle in a stream with no body", () => {
    const { sky, weights } = stream({ count: 2000 });
    expect(sky.body(weights, 1, 10)).toMatchObject({ aperture: 1, isSettled: false });
  });

  test("of mere debris lies beyond the aperture, and of nothing is undefined", () => {
    for (let seed = 1; seed <= 10; seed++) {
      const even = (random) => [4 * random() - 2, 4 * random() - 2];
      const { sky, weights } = scatter({ count: 2000, seed }, even, () => [0, 0, 1]);
      expect(sky.structure(weights, 2).halfLightRadius).toBeGreaterThan(2);
      expect(sky.structure(weights, 1e-3)).toBeUndefined();
      expect(sky.structure(weights.fill(0), 2)).toBeUndefined();
      expect(sky.kinematics(weights, 0, 2, 3)).toBeUndefined();
    }
  });
});

describe("the kinematics", () => {
  test.each([2, 3, Infinity])("of a Gaussian body are unbiased by a clip at %f σ", (clip) => {
    const { sky, weights } = galaxy({ count: 60_000, ellipticity: 0.3, angle: 250 });
    const found = sky.kinematics(weights, 0, 3, clip);
    for (const [name, value] of Object.entries({ dispersion: 5, velocityGradient: 2, positionAngle: 250 }))
      expect(Math.abs(found[name] - value), name).toBeLessThan(3 * found[`${name}Error`]);
    expect(found.dispersionError).toBeLessThan(0.04);
  });

  test("of a body with strays have errors that match their scatter", () => {
    expectHonest(
      (seed) => {
        const { sky, weights } = galaxy({ count: 600, seed, angle: 100, uneven: true, strays: 0.03 });
        return sky.kinematics(weights, 0, 3, 3);
      },
      { dispersion: 5, meanVelocity: 200, velocityGradient: 2, positionAngle: 100, distanceGradient: 0 },
    );
  });

  test.each([
    ["both", 0.75],
    ["leading", 0.375],
  ])("of %s tails are signed along the motion, with errors that match their scatter", (side, share) => {
    expectHonest(
      (seed) => {
        const { sky, weights } = stream({ count: 600, seed });
        return sky.kinematics(weights, 2, 8, 3, side);
      },
      {
        dispersion: 1.5,
        velocityGradient: -8,
        distanceGradient: -0.5,
        positionAngle: 250,
        width: 0.2,
        share,
      },
    );
  });

  test("tell the leading tail from the trailing one", () => {
    const { sky, weights } = stream({ count: 4000 });
    expect(sky.kinematics(weights, 2, 8, 3, "leading").meanVelocity / 40).toBeCloseTo(-1, 1);
    expect(sky.kinematics(weights, 2, 8, 3, "trailing").meanVelocity / 40).toBeCloseTo(1, 1);
  });

  test("leave out lost particles, and find no spread in stars that lie on a plane", () => {
    const { sky, weights } = scatter(
      { count: 200 },
      (random) => [gaussian(random), gaussian(random)],
      (along, _, i) => [0, i % 2 ? NaN : 3 * along, 1],
    );
    const found = sky.kinematics(weights, 0, 10, 3);
    expect(found.weight).toBe(100);
    expect(found.dispersion).toBeCloseTo(0, 5);
    expect(found.velocityGradient).toBeCloseTo(3, 9);
  });
});
