import { table } from "arquero";
import { describe, expect, test } from "vitest";
import { convergenceOf } from "../../../dist/infer/search/convergence.js";
import { solve } from "../../../dist/infer/fit/fit.js";
import { observedTerms } from "../../../dist/infer/fit/likelihood/terms.js";
import { checkFitOptions } from "../../../dist/infer/fit/options.js";
import { Problem } from "../../../dist/infer/fit/problem.js";
import * as t from "../../../dist/index.js";
import { logGrid } from "../../../dist/base/numerics/grids.js";
import { seededRandom } from "../../../dist/base/numerics/random.js";
import { expectClose, values } from "../../support/physics.js";
import { takeWarnings } from "../../support/warnings.js";

const radii = logGrid(0.05, 2, 16);
const SHAPE = { alpha: 5, beta: 8, energyScale: 0.75 };
const portion = t.schechter({ ...SHAPE, amplitude: 1 });
const model = t.hernquist({ mass: 3e8, scaleRadius: 1.1 });

/** Exact profiles of 5000 stars over a background, with errors of 5%. */
function observe(stars, background = 3) {
  const profile = stars.projectedProfile({ radii });
  const density = values(profile, "surfaceDensity").map((value) => (5000 * value) / stars.mass + background);
  const withErrors = (name, numbers) =>
    table({ radius: radii, [name]: numbers, error: numbers.map((value) => 0.05 * value) });
  return {
    density: withErrors("density", density),
    dispersion: withErrors("dispersion", values(profile, "dispersion")),
  };
}
const truth = t.inEquilibrium(model, portion);
const data = observe(truth);
const quick = { ...data, samples: 0, starts: 3 };
const radialOutside = (mass, a) =>
  t.hernquist({
    mass,
    scaleRadius: a,
    truncationRadius: 8 * a,
    anisotropy: t.osipkovMerritt({ radius: 2 * a }),
  });
const ofQ = t.declarePortion({
  parameters: { index: { value: 4, min: 1, max: 9 }, scale: { value: 0.1, min: 0.01, max: 1 } },
  amplitude: "scale",
  share: ({ osipkovMerrittEnergy }, { index, scale }) => scale * Math.max(0, osipkovMerrittEnergy) ** index,
});
const kinds = (result) => result.flags.map(({ kind }) => kind);

describe("in equilibrium", () => {
  test.for([
    ["Hernquist", model, portion],
    ["a sharp knee", model, t.schechter({ alpha: 25, beta: 100, amplitude: 1, energyScale: 0.9 })],
    ["truncated", t.hernquist({ mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 3 }), t.extendedStars],
    ["a core", t.sphere({ density: (r) => 1e8 * (1 + r * r) ** -2.5 }), t.compactStars],
    [
      "radial orbits",
      t.hernquist({ mass: 3e8, scaleRadius: 1, anisotropy: t.constantAnisotropy({ beta: 0.4 }) }),
      portion,
    ],
    [
      "tangential orbits",
      t.plummer({ mass: 3e8, scaleRadius: 1, anisotropy: t.constantAnisotropy({ beta: -1 }) }),
      portion,
    ],
    ["Osipkov–Merritt", radialOutside(3e8, 1), ofQ],
  ])("the likelihood's profiles are those of inEquilibrium: %s", ([, sphere, share]) => {
    const stars = t.inEquilibrium(sphere, share);
    const observed = observe(stars);
    const { likelihood } = new Problem(
      checkFitOptions({
        ...observed,
        model: sphere,
        portion: share,
        fixed: { normalisation: 5000, background: 3 },
      }),
    );
    // Each residual is in units of 5%.
    const { residuals } = likelihood.evaluate(likelihood.start);
    expect(0.05 * Math.max(...residuals.map(Math.abs))).toBeLessThan(2e-3);
  });

  test("compareWithObservations finds the normalisation and the background", () => {
    const { residuals, normalisation, background } = t.compareWithObservations(truth, data);
    expectClose(values(residuals, "model"), values(residuals, "observed"), 2e-3);
    expectClose([normalisation, background], [5000, 3], 5e-3);
  });

  test("all seven parameters come back, and the result is ready for a Satellite", async () => {
    const result = await t.fit({ ...quick, starts: 6 });
    const expected = { ...SHAPE, mass: 3e8, scaleRadius: 1.1, normalisation: 5000, background: 3 };
    expectClose(
      Object.keys(expected).map((name) => result.best[name]),
      Object.values(expected),
      0.01,
    );
    expectClose(
      [result.best.halfMassRadius, result.best.massWithin300pc],
      [truth.halfMassRadius(), model.enclosedMass(0.3)],
      1e-3,
    );
    expect([result.flags, result.degreesOfFreedom, result.residuals.numRows()]).toEqual([[], 25, 32]);
    const { weights, mass } = new t.Satellite({ model: result.model, particles: 20_000 }).component(
      result.portion,
    );
    expectClose(Math.max(...weights), 1, 1e-3);
    expectClose(mass, result.stellarMass, 0.05);
  });

  test("a stellar mass sets the amplitude, unless it cannot fit", async () => {
    const options = { ...quick, model, fixed: SHAPE };
    expectClose(
      t.inEquilibrium(model, (await t.fit({ ...options, stellarMass: 2e6 })).portion).mass,
      2e6,
      1e-3,
    );
    expect(kinds(await t.fit({ ...options, stellarMass: 2e8 }))).toEqual(["stellarMass"]);
    expect(takeWarnings()).toEqual([expect.stringMatching(/would need P above 1/)]);
  });

  test("a freed model keeps its shape and its anisotropy", async () => {
    const wanted = radialOutside(2e8, 0.6);
    const options = { ...quick, ...observe(t.inEquilibrium(wanted, ofQ)), model: radialOutside(1e9, 2) };
    const result = await t.fit({ ...options, portion: ofQ, free: ["mass", "scaleRadius"] });
    const { mass, halfMassRadius, anisotropy, deepestEnergy } = result.model;
    expectClose([mass, halfMassRadius, anisotropy.radius], [2e8, wanted.halfMassRadius, 1.2], 2e-3);
    expectClose(result.portion({ osipkovMerrittEnergy: deepestEnergy }), 1, 1e-5);
  });

  test("the default portion is fitted in an Osipkov–Merritt sphere", async () => {
    const sphere = radialOutside(3e8, 1);
    const result = await t.fit({ ...quick, ...observe(t.inEquilibrium(sphere, portion)), model: sphere });
    for (const [name, value] of Object.entries(SHAPE)) expectClose(result.best[name], value, 0.02);
    expect(result.chiSquared.total).toBeLessThan(0.05);
  });

  test("stars from a density get their size back, and that of a freed halo", async () => {
    const exponential = (size) => t.portionFromDensity({ model, profile: "exponential", mass: 1e5, size });
    const options = {
      ...quick,
      ...observe(t.inEquilibrium(model, exponential(0.2))),
      portion: exponential(0.25),
      starts: 1,
    };
    const result = await t.fit({ ...options, model, stellarMass: 3e5 });
    expectClose([result.best.size, result.portion.values.mass], [0.2, 3e5], 2e-3);
    const freed = await t.fit({
      ...options,
      model: t.hernquist({ mass: 1e9, scaleRadius: 3 }),
      free: ["mass", "scaleRadius"],
    });
    expectClose([freed.best.size, freed.model.mass, freed.model.scaleRadius], [0.2, 3e8, 1.1], 5e-3);
  });

  test("a declared portion is fitted to either profile alone", async () => {
    const power = t.declarePortion({
      parameters: { index: { value: 1, min: 0, max: 12 } },
      share: ({ energy }, { index }) => Math.max(0, energy) ** index,
    });
    const { density, dispersion } = observe(t.inEquilibrium(model, power.with({ index: 4 })));
    for (const observed of [{ density }, { dispersion }])
      expectClose(
        (await t.fit({ ...observed, model, portion: power, samples: 0, starts: 2 })).best.index,
        4,
        2e-3,
      );
  });

  test("bounds, a poor fit and a mass that nothing tells are flagged", async () => {
    const result = await t.fit({ ...quick, fixed: SHAPE, bounds: { mass: [1e6, 1e8], scaleRadius: [2, 5] } });
    expect(result.flags.map(({ parameter, kind }) => parameter ?? kind)).toEqual(
      expect.arrayContaining(["mass", "scaleRadius", "poorFit"]),
    );
    expect(result.summary).toMatch(/^halfMassRadius +stars /m);
    expect(result.summary).toMatch(/mass +total mass .* log, 1e6 to 1e8 +on upper bound/);
    expect(kinds(await t.fit({ density: data.density, fixed: SHAPE, samples: 0, starts: 1 }))).toEqual([
      "massNotFitted",
    ]);
  });
});

describe("the posterior", () => {
  const linear = { ...data, model, free: ["mass"], fixed: SHAPE };

  test("matches the closed forms, is seeded, and is drawn without complaint", async () => {
    const result = await t.fit(linear);
    const row = (name) => result.parameters.objects().find((each) => each.name === name);
    const halfWidth = (name) => (row(name).high - row(name).low) / 2;
    // σ ∝ √M, measured 16 times to 5%; the density is linear in its two parameters.
    expectClose(halfWidth("mass"), (3e8 * 2 * 0.05) / 4, 0.12);
    const sum = (power) =>
      data.density
        .objects()
        .reduce((left, { density, error }) => left + ((density - 3) / 5000) ** power / error ** 2, 0);
    const determinant = sum(0) * sum(2) - sum(1) ** 2;
    expectClose(
      [halfWidth("normalisation"), halfWidth("background")],
      [sum(0), sum(2)].map((part) => Math.sqrt(part / determinant)),
      0.12,
    );
    expect([result.converged, result.flags]).toEqual([true, []]);
    expect(result.curves.objects().every(({ low, model: best, high }) => low < best && best < high)).toBe(
      true,
    );
    for (const chart of [t.fitChart, t.cornerChart])
      expect(await t.chartToSvg(chart(result))).toMatch(/χ² = |Normalisation/);
  });

  test("is the prior where the data say nothing", async () => {
    const parameters = { idle: { value: 1, min: 1, max: 1e4, scale: "log" } };
    const idle = t.declarePortion({ parameters, share: (integrals) => portion(integrals) });
    const result = await t.fit({ dispersion: data.dispersion, model, portion: idle, starts: 2 });
    const { low, median, high } = result.parameters.object(0);
    for (const [i, value] of [low, median, high].entries())
      expect(Math.abs(Math.log10(value) / 4 - [0.159, 0.5, 0.841][i])).toBeLessThan(0.06);
    expect(await t.chartToSvg(t.cornerChart(result))).toContain("idle");
  });

  test("that is cut short is flagged, and is the same for the same seed", async () => {
    const [a, b, c] = await Promise.all([1, 1, 2].map((seed) => t.fit({ ...linear, maxSteps: 1000, seed })));
    expect([a.converged, kinds(a), takeWarnings().length]).toEqual([false, ["notConverged"], 3]);
    expect(a.posterior.objects()).toEqual(b.posterior.objects());
    expect(a.posterior.objects()).not.toEqual(c.posterior.objects());
  });

  test("R̂ and the effective size know correlated chains and chains apart", () => {
    const random = seededRandom(1);
    const chain = (shift) => {
      let x = 0;
      return Array.from({ length: 4000 }, () => shift + (x = 0.8 * x + random() - 0.5));
    };
    const mixed = convergenceOf([0, 0, 0, 0].map(chain));
    expect(mixed.rHat).toBeLessThan(1.01);
    expectClose(mixed.effectiveSamples, (16_000 * 0.2) / 1.8, 0.2);
    expect(convergenceOf([0, 0, 0, 1].map(chain)).rHat).toBeGreaterThan(1.1);
  });

  test("reports its progress, and can be interrupted", async () => {
    const controller = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0 && controller.abort(new Error("enough"));
    await expect(t.fit({ ...data, signal: controller.signal, onProgress })).rejects.toThrow("enough");
  });
});

describe("a third term", () => {
  /** Fits the mass, with a term whose part of −2 ln L is `rest(values)`. */
  function fitWith(rest, options, unknowns = []) {
    const settings = checkFitOptions({ ...quick, model, free: ["mass"], fixed: SHAPE, ...options });
    const term = {
      ...{ name: "extra", points: 1, radius: new Float64Array(0), hasSpeeds: false },
      unknowns: () => unknowns,
      match: (_, found) => ({ score: () => ({ chiSquared: 0, rest: rest(found) }) }),
    };
    return solve(new Problem(settings, [...observedTerms(settings), term]));
  }

  test("that is no sum of squares moves the mass as it should, and brings its own parameter", async () => {
    const rate = { name: "rate", label: "Rate", value: 1, min: 0.1, max: 50, scale: "linear", isFree: true };
    // A Poisson count of 7, and a prior ∝ exp(−pull √(M / 3e8)).
    const pull = 640;
    const result = await fitWith(
      ({ mass, rate: mean }) => 2 * pull * Math.sqrt(mass / 3e8) + 2 * (mean - 7 * Math.log(mean)),
      {},
      [rate],
    );
    // With s = √(M / 3e8), the 16 dispersions give χ² = 16 (1 − s)² / 0.05².
    expectClose([result.best.mass, result.best.rate], [3e8 * (1 - pull / 6400) ** 2, 7], 2e-3);
    expect([result.points, result.degreesOfFreedom, result.residuals.numRows()]).toEqual([
      { density: 16, dispersion: 16, extra: 1, total: 33 },
      29,
      32,
    ]);
  });

  test.for([
    ["seven free parameters", { model: undefined, free: undefined, fixed: {} }],
    ["a mass on its bound", { free: ["mass", "scaleRadius"], bounds: { mass: [1e6, 2e8] } }],
  ])("that takes the residuals away leaves the best fit as it is: %s", async ([, options]) => {
    const plain = await t.fit({ ...quick, model, fixed: SHAPE, ...options });
    const result = await fitWith(() => 0, options);
    expect(result.chiSquared.total - plain.chiSquared.total).toBeLessThan(0.01);
    expectClose(result.best.massWithin300pc, plain.best.massWithin300pc, 5e-3);
  });
});

test("a search steps past what is impossible, but not past bad input", async () => {
  const refusing = (Kind) =>
    t.declarePortion({
      parameters: { index: { value: 2, min: 1, max: 12 } },
      share({ energy }, { index }) {
        if (index > 6) throw new Kind("too steep");
        return Math.max(0, energy) ** index;
      },
    });
  const observed = observe(t.inEquilibrium(model, refusing(Error).with({ index: 4 })));
  const options = { ...quick, ...observed, model };
  expectClose((await t.fit({ ...options, portion: refusing(t.UnphysicalError) })).best.index, 4, 2e-3);
  // The released way to say so.
  expectClose((await t.fit({ ...options, portion: refusing(RangeError) })).best.index, 4, 2e-3);
  await expect(t.fit({ ...options, portion: refusing(TypeError) })).rejects.toThrow("too steep");
});

describe("against a snapshot", () => {
  const sampled = (particles, seed) => new t.Satellite({ model, particles, seed });

  test("the response finds the stars, and compareWithObservations agrees", async () => {
    const satellite = sampled(60_000);
    const result = await t.fit({ ...quick, satellite, lineOfSight: "z" });
    expectClose(result.best.halfMassRadius, truth.halfMassRadius(), 0.05);
    const compared = t.compareWithObservations(satellite.response().component(result.portion), data, {
      lineOfSight: "z",
    });
    expectClose(
      [compared.chiSquared.total, compared.normalisation],
      [result.chiSquared.total, result.normalisation],
      0.01,
    );
    expect(result.model).toBe(model);
  });

  test("shot noise enters χ², once for each ring however many points it holds", () => {
    const dense = logGrid(0.1, 2, 200),
      profile = truth.projectedProfile({ radii: dense });
    const density = table({
      radius: dense,
      density: values(profile, "surfaceDensity"),
      error: values(profile, "surfaceDensity").map((value) => 0.05 * value),
    });
    const scores = [1, 2, 3, 4].map((seed) =>
      t.compareWithObservations(sampled(20_000, seed).component(portion), { density }),
    );
    const plain = scores[0].residuals
      .objects()
      .reduce((total, row) => total + ((row.observed - row.model) / row.error) ** 2, 0);
    expect(plain).toBeGreaterThan(200);
    // The data are exact, so only the run's noise in about 20 rings is left.
    const mean = scores.reduce((total, { chiSquared }) => total + chiSquared.total, 0) / 4;
    expect(mean).toBeGreaterThan(10);
    expect(mean).toBeLessThan(90);
  });

  test("a portion of two integrals is summed directly, and few particles draw a warning", async () => {
    const tilted = t.declarePortion({
      parameters: { index: { value: 2, min: 1, max: 9 } },
      share: ({ energy, angularMomentum }, { index }) => energy ** index / (1 + angularMomentum),
    });
    const result = await t.fit({ ...quick, satellite: sampled(1000), portion: tilted });
    expect(kinds(result)).toContain("fewParticles");
    expect(takeWarnings()).toEqual([expect.stringMatching(/only \d+ effective particles/)]);
    await expect(t.fit({ ...quick, portion: tilted })).rejects.toThrow(
      /reads angularMomentum.*against a Satellite/,
    );
  });
});

test.for([
  [{ density: undefined, dispersion: undefined }, /needs observations/],
  [{ density: Promise.resolve() }, /put await before readTable/],
  [{ fixed: { amplitude: 1 } }, /Set it with the option stellarMass/],
  [{ fixed: { alfa: 1 } }, /Did you mean "alpha"/],
  [{ fixed: { beta: -1 } }, /beta must be a finite number above 0/],
  [{ bounds: { alpha: [3, 1] } }, /rising pairs/],
  [{ bounds: { alpha: [0, 1] } }, /flat in the logarithm/],
  [{ fixed: { beta: 1 }, bounds: { beta: [1, 2] } }, /both fixed and bounded/],
  [{ dispersion: undefined, model, free: ["mass"] }, /only dispersions can tell the mass/],
  [{ anisotropy: 0.3 }, /constantAnisotropy\(\{ beta \}\)/],
  [{ anisotropy: "constant", portion }, /make it with portionFromDensity/],
  [{ anisotropy: "constant", dispersion: undefined }, /only dispersions can tell the anisotropy/],
  [{ anisotropy: "constant", bounds: { anisotropy: [0, 1] } }, /anisotropy must be .*0.95/],
  [{ fixed: { anisotropy: 0 } }, /only if the option anisotropy is "constant"/],
  [{ time: 1 }, /Give satellite as well/],
  [
    { density: undefined, dispersion: data.dispersion.slice(0, 2) },
    /2 measurements cannot tell 5 parameters/,
  ],
  [
    { dispersion: data.dispersion.assign({ error: radii.map(() => 1e-200) }) },
    /units of the observations' errors/,
  ],
  [{ portion: () => 2 }, /no values within the bounds/],
])("bad options are refused: %#", async ([options, message]) => {
  await expect(t.fit({ ...quick, ...options })).rejects.toThrow(message);
});
