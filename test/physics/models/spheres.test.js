// One suite for every profile and anisotropy.

import { describe, expect, test } from "vitest";
import * as tidelab from "../../../dist/index.js";
import { integrate } from "../../../dist/base/numerics/quadrature.js";
import { expectClose, values } from "../../support/physics.js";
import { scratch } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";

const {
  constantAnisotropy,
  doublePowerLaw,
  G,
  hernquist,
  inEquilibrium,
  nfw,
  osipkovMerritt,
  plummer,
  Satellite,
  sphere,
} = tidelab;
const UNIT = { mass: 1 / G, scaleRadius: 1 };
const tangential = constantAnisotropy({ beta: -0.5 });

const PROFILES = {
  hernquist: [hernquist, {}, (r) => 1 / (r * (1 + r) ** 3)],
  plummer: [plummer, {}, (r) => (1 + r * r) ** -2.5],
  nfw: [nfw, { truncationRadius: 10 }, (r) => Math.exp(-r * r * 0.01) / (r * (1 + r) ** 2)],
  "a core": [doublePowerLaw, { innerSlope: 0, outerSlope: 6, sharpness: 1.5 }, (r) => (1 + r ** 1.5) ** -4],
  "a steep cusp": [doublePowerLaw, { innerSlope: 2, outerSlope: 4 }, (r) => (r * (1 + r)) ** -2],
  "a user's Einasto": [
    sphere,
    { density: (r) => Math.exp(-4 * Math.cbrt(r)) },
    (r) => Math.exp(-4 * Math.cbrt(r)),
  ],
};
const ORBITS = {
  isotropic: [undefined, () => 0, () => 1],
  "Osipkov–Merritt": [osipkovMerritt({ radius: 3 }), (r) => (r * r) / (r * r + 9), (r) => r * r + 9],
  "β = −0.7": [constantAnisotropy({ beta: -0.7 }), () => -0.7, (r) => r ** -1.4],
};

describe.each(Object.keys(PROFILES))("%s", (profile) => {
  const [make, options, shape] = PROFILES[profile];
  const radii = [0.1, 1, 4];

  test("has its density, and obeys Poisson's equation", () => {
    const model = make({ ...UNIT, ...options });
    expectClose(
      radii.map((r) => model.density(r) / model.density(2)),
      radii.map((r) => shape(r) / shape(2)),
      1e-6,
    );
    const slope = (of, r) => (of(1.001 * r) - of(0.999 * r)) / (0.002 * r);
    for (const r of radii) {
      expectClose(
        slope((x) => model.potential(x), r),
        (G * model.enclosedMass(r)) / r ** 2,
        1e-4,
      );
      expectClose(
        slope((x) => model.enclosedMass(x), r),
        4 * Math.PI * r * r * model.density(r),
        1e-4,
      );
    }
  });

  test.each(Object.keys(ORBITS))(
    "%s: f and its particles give that density, and obey Jeans's equation",
    (orbits) => {
      const [anisotropy, beta, factor] = ORBITS[orbits];
      const model = make({ ...UNIT, ...options, anisotropy });
      const whole = inEquilibrium(model);
      const weight = (s) =>
        factor(Math.exp(s)) * model.density(Math.exp(s)) * G * model.enclosedMass(Math.exp(s)) * Math.exp(-s);
      const jeans = (r) => Math.sqrt(integrate(weight, Math.log(r), 14, 60) / (factor(r) * model.density(r)));
      const exact = whole.kinematicProfile({ radii });
      expectClose(
        radii.map((r) => whole.density(r)),
        radii.map((r) => model.density(r)),
        2e-4,
      );
      expectClose(values(exact, "radialDispersion"), radii.map(jeans), 2e-4);
      for (const [i, r] of radii.entries()) expect(exact.get("anisotropy", i)).toBeCloseTo(beta(r), 4);

      const { total } = new Satellite({ model, particles: 30_000 });
      const r = model.halfMassRadius;
      const shell = total.kinematicProfile({ time: 0, edges: [r / 1.2, r * 1.2] }).object(0);
      expect(Math.abs(shell.radialDispersion - jeans(r))).toBeLessThan(4 * shell.radialDispersionError);
      expect(Math.abs(shell.anisotropy - beta(r))).toBeLessThan(4 * shell.anisotropyError);
      expectClose(model.enclosedMass(total.halfMassRadius()), model.mass / 2, 4 / Math.sqrt(30_000));
    },
  );

  test("comes back from a run folder, with its actions", async () => {
    const folder = scratch();
    const model = make({ ...UNIT, ...options, anisotropy: ORBITS["Osipkov–Merritt"][0] });
    const satellite = await new Satellite({ model, particles: 50 }).evolve({ until: 0, folder });
    const opened = await Satellite.open(folder);
    expect(opened.model.distributionFunction(0.3, 0.2)).toBe(model.distributionFunction(0.3, 0.2));
    expect(opened.integrals.objects()).toEqual(satellite.integrals.objects());
  });
});

test.each([
  [osipkovMerritt({ radius: 2 }), [0.33877, 0.33338, 0.27767]],
  [tangential, [0.26573, 0.25648, 0.19527]],
])("a Hernquist sphere with %o has galpy's dispersions", (anisotropy, expected) => {
  const model = hernquist({ ...UNIT, anisotropy });
  const radii = [0.3, 1, 3];
  expectClose(values(inEquilibrium(model).kinematicProfile({ radii }), "radialDispersion"), expected, 1e-4);
  const { total } = new Satellite({ model, particles: 200_000 });
  for (const [i, r] of radii.entries()) {
    const shell = total.kinematicProfile({ time: 0, edges: [r / 1.1, r * 1.1] }).object(0);
    expect(Math.abs(shell.radialDispersion - expected[i])).toBeLessThan(3.5 * shell.radialDispersionError);
  }
});

test("with β = 1/2 a Hernquist sphere has f = 3E² / (4π³ L)", () => {
  const model = hernquist({ ...UNIT, anisotropy: constantAnisotropy({ beta: 0.5 }) });
  expectClose(model.distributionFunction(0.4, 0.3), (3 * 0.16) / (4 * Math.PI ** 3 * 0.3), 1e-4);
});

test("a density may end at an edge, as King's does", () => {
  const density = (r) => Math.max(0, 1 / Math.hypot(1, r) - 1 / Math.hypot(1, 10)) ** 3;
  const whole = inEquilibrium(sphere({ density }));
  expectClose(
    [0.3, 1, 4].map((r) => whole.density(r)),
    [0.3, 1, 4].map(density),
    2e-3,
  );
});

describe("in an Osipkov–Merritt model", () => {
  const model = hernquist({ ...UNIT, anisotropy: osipkovMerritt({ radius: 2 }) });
  const satellite = new Satellite({ model, particles: 40_000 });

  test("a portion of Q keeps the model's anisotropy", () => {
    const stars = inEquilibrium(model, tidelab.ofIntegral("osipkovMerrittEnergy", tidelab.compactStars));
    expectClose(values(stars.kinematicProfile({ radii: [1, 2] }), "anisotropy"), [0.2, 0.5], 1e-4);
  });

  test.each([
    ["E and L", ({ energy, angularMomentum }) => energy * Math.exp(-3 * angularMomentum)],
    ["J_r", ({ radialAction }) => Math.exp(-5 * radialAction)],
  ])("a portion of %s is the same by quadrature, from particles and by the response", (_, portion) => {
    const exact = inEquilibrium(model, portion),
      stars = satellite.component(portion);
    expectClose(stars.mass, exact.mass, 4 / Math.sqrt(stars.effectiveParticles));
    expectClose(satellite.response().component(portion).mass, stars.mass, 0.005);
    const shell = stars.kinematicProfile({ time: 0, edges: [0.8, 1.25] }).object(0);
    const anisotropy = exact.kinematicProfile({ radii: [1] }).get("anisotropy", 0);
    expect(Math.abs(shell.anisotropy - anisotropy)).toBeLessThan(4 * shell.anisotropyError);
  });

  test("a portion of L_z rotates, and quadrature says what it cannot tell", () => {
    const forwards = ({ angularMomentumZ }) => Number(angularMomentumZ > 0);
    const stars = satellite.component(forwards);
    const shell = stars.kinematicProfile({ time: 0, edges: [0.5, 2] }).object(0);
    expect(shell.rotationVelocity).toBeGreaterThan(30 * shell.rotationVelocityError);
    const [left, right] = stars.rotationCurve({ time: 0, length: 4, bins: 2 }).objects();
    expect(right.meanVelocity).toBeGreaterThan(20 * right.meanVelocityError);
    expect(Math.abs(left.meanVelocity + right.meanVelocity)).toBeLessThan(6 * right.meanVelocityError);
    const exact = inEquilibrium(model, forwards);
    expectClose(exact.mass, model.mass / 2, 1e-4);
    expect(() => exact.projectedProfile()).toThrow(/flattened or rotate/);
  });
});

test("a negligible negative part gets a warning with its share and radius", () => {
  doublePowerLaw({ ...UNIT, innerSlope: 0, outerSlope: 4, anisotropy: constantAnisotropy({ beta: 0.3 }) });
  expect(takeWarnings()).toEqual([
    expect.stringMatching(/negative .* within 0.2\d kpc, with \d.\de-4 of the mass/),
  ]);
});

test.each([
  [
    () => hernquist({ ...UNIT, anisotropy: constantAnisotropy({ beta: 0.9 }) }),
    /negative.*Lower beta.*0.5 at most/,
  ],
  [() => plummer({ ...UNIT, anisotropy: osipkovMerritt({ radius: 0.3 }) }), /negative.*Raise the radius/],
  [() => sphere({ density: (r) => (r < 10 ? 1 / (r * (1 + r) ** 3) : 0) }), /Make any edge or bend smoother/],
  [() => nfw(UNIT), /mass is infinite.*truncationRadius/],
  [() => doublePowerLaw({ ...UNIT, innerSlope: 1, outerSlope: 3 }), /mass is infinite.*far out/],
  [() => doublePowerLaw({ ...UNIT, innerSlope: 3, outerSlope: 4 }), /mass is infinite.*centre/],
  [() => doublePowerLaw({ ...UNIT, innerSlope: 1, outerSlope: 3.05 }), /cannot be inverted accurately/],
  [() => hernquist({ ...UNIT, anisotropy: 0.3 }), /anisotropy must be osipkovMerritt/],
  [() => hernquist({ ...UNIT, anisotropy: { kind: "osipkovMerritt", radius: -1 } }), /radius must be/],
  [() => constantAnisotropy({ beta: 1 }), /from -5 to 0.95/],
  [
    () => hernquist({ ...UNIT, anisotropy: tangential }).distributionFunction(0.5),
    /angular momentum.*missing/,
  ],
])("bad input %# is refused", (make, message) => {
  expect(make).toThrow(message);
});
