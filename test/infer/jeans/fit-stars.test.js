import { op, table } from "arquero";
import { beforeAll, describe, expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { gaussian, seededRandom } from "../../../dist/base/numerics/random.js";
import { functionCalled } from "../../../dist/files/observations/reading.js";
import { checkFitStarsOptions } from "../../../dist/infer/jeans/options.js";
import { setUp } from "../../../dist/infer/jeans/problem.js";
import { checkReconstructOptions } from "../../../dist/infer/reconstruct/options.js";
import { DWARFS, stars as plummerLike } from "../../support/anisotropic-dwarfs.js";
import { expectClose, values } from "../../support/physics.js";
import { centre, halfLightRadius, halo, observeStars, plainFactor } from "../../support/star-catalogues.js";
import { dataFile } from "../../support/tools.js";

const dwarf = { halo: halo(1, 2e9, 1), density: plummerLike(0.1, 0.25) };
const SHORT = { maxSteps: 6000, samples: 200 };
const quickly = async (options) =>
  (await t.collectWarnings(() => t.fitStars({ centre, ...SHORT, ...options }))).result;
const codesOf = ({ flags }) => flags.map(({ code }) => code).filter((code) => code !== "notConverged");
const rowOf = ({ parameters }, name) => parameters.objects().find((row) => row.name === name);

describe("a dwarf behind as many foreground stars", () => {
  let stars, result;
  beforeAll(async () => {
    stars = observeStars(dwarf, 1, { stars: 400, foreground: 400, field: 2 });
    result = await quickly({ stars, stellarMass: 1e5 });
  });

  test("its mass, density and J come back, with no flag", () => {
    const radius = halfLightRadius(dwarf.density),
      level = 0.99;
    const mass = result.massProfile({ radii: [radius], level }).object(0),
      { densityLow, densityHigh } = result.densityProfile({ radii: [radius], level }).object(0);
    for (const [{ low, high }, truth] of [
      [mass, dwarf.halo.enclosedMass(radius)],
      [{ low: densityLow, high: densityHigh }, dwarf.halo.density(radius)],
      [result.jFactor({ level }), plainFactor((r) => dwarf.halo.density(r), 2, 0.5)],
      [result.dFactor({ angle: 0.2, level }), plainFactor((r) => dwarf.halo.density(r), 1, 0.2)],
    ])
      expect([low < truth, truth < high, high < 30 * low]).toEqual([true, true, true]);
    expect(codesOf(result)).toEqual([]);
    expect(result.summary).toMatch(/light profile is from the stars' positions[^]*NOT CONVERGED/);
  });

  test("each star's probability is given in the catalogue's order, and means what it says", () => {
    const [chances, isOwn] = [
      values(result.membership, "probability"),
      values(stars, "isOwn").map((kind) => kind === "own"),
    ];
    const total = (numbers) => numbers.reduce((a, b) => a + b);
    const scatter = Math.sqrt(total(chances.map((chance) => chance * (1 - chance))));
    const mistaken = chances.filter((chance, i) => chance > 0.5 !== isOwn[i]).length;
    expect(Math.abs(mistaken - total(chances.map((chance) => Math.min(chance, 1 - chance))))).toBeLessThan(
      3 * scatter,
    );
    expect(scatter).toBeLessThan(7);
    expect(Math.abs(total(chances) - isOwn.filter(Boolean).length)).toBeLessThan(3 * scatter);
  });

  test("its model and portion have the fitted mass, size and dispersion", () => {
    const { model, portions } = result,
      size = rowOf(result, "halfLightRadius").median,
      component = t.inEquilibrium(model, portions.stars);
    expectClose(component.mass, 1e5, 0.02);
    expectClose(
      model.enclosedMass(1.5 * size),
      result.massProfile({ radii: [1.5 * size] }).get("median", 0),
      0.25,
    );
    expectClose(component.halfMassRadius(), 1.3 * size, 0.15);
    expectClose(
      component.projectedProfile({ radii: [size] }).get("dispersion", 0),
      rowOf(result, "dispersion").median,
      0.12,
    );
    expect(
      new t.Satellite({ model, particles: 2000, resolve: portions.stars }).component(portions.stars).mass,
    ).toBeGreaterThan(5e4);
  });

  test("it is drawn, and reconstruct takes it as data", async () => {
    expect(await t.chartToSvg(t.fitChart(result))).toMatch(/Foreground[^]*NFW cusp/);
    expect(t.cornerChart(result).vconcat).toHaveLength(5);
    const asked = { dwarf: "Sculptor", host: t.mwPotential2014(), stars: result },
      { data } = checkReconstructOptions(asked);
    expectClose(
      data.figures.find(({ figure }) => figure === "dispersion").value,
      rowOf(result, "dispersion").median,
      0.06,
    );
    expect(() => checkReconstructOptions({ ...asked, dispersion: result.dispersion })).toThrow(
      /its own dispersion/,
    );
    expect(() => checkReconstructOptions({ ...asked, stars })).toThrow(/a result of await fitStars/);
  });
});

describe("what the stars cannot tell has limits and no median", () => {
  const catalogue = (count, dispersion, error) => {
    const random = seededRandom(3),
      column = (valueOf) => Array.from({ length: count }, valueOf);
    return table({
      ra: column(() => centre.ra + 0.03 * gaussian(random)),
      dec: column(() => centre.dec + 0.03 * gaussian(random)),
      rv: column(() => centre.radialVelocity + Math.hypot(dispersion, error) * gaussian(random)),
      rv_err: column(() => error),
    });
  };

  test("a dispersion far below the errors", async () => {
    const result = await quickly({ stars: catalogue(40, 0.2, 4) });
    expect(codesOf(result)).toEqual(["upperLimit", "noPortion"]);
    for (const band of [
      result.jFactor(),
      rowOf(result, "dispersion"),
      result.massProfile({ radii: [0.05] }).object(0),
    ])
      expect([band.median, band.low, band.high > 0]).toEqual([NaN, 0, true]);
    expect(rowOf(result, "dispersion").high).toBeLessThan(4);
    expect([result.model, result.densityProfile().get("slope", 0)]).toEqual([undefined, NaN]);
    expect([result.core.bayesFactor, result.curves.get("model", 119)]).toEqual([NaN, NaN]);
    expect(result.summary).toMatch(/Dispersion \(km\/s\) +not measured +below/);
    expect(await t.chartToSvg(t.fitChart(result))).toContain("95% limits only");
  });

  test("seven stars", async () => {
    const result = await quickly({ stars: catalogue(7, 6, 1) }),
      { median, low, high } = rowOf(result, "dispersion");
    expect(codesOf(result)).toContain("fewStars");
    expect([median, low < 6, high > 6]).toEqual([NaN, true, true]);
  });
});

describe("the galaxy is told from the foreground", () => {
  const BRIEF = { maxSteps: 2500, samples: 100 };

  test("that outnumbers it ten to one at its own velocity", async () => {
    const result = await quickly({
        stars: observeStars(dwarf, 1, { stars: 100, foreground: 1000, field: 2 }),
        ...BRIEF,
      }),
      radius = halfLightRadius(dwarf.density);
    expectClose(rowOf(result, "halfLightRadius").median, radius, 0.3);
    expectClose(
      result.massProfile({ radii: [radius] }).get("median", 0),
      dwarf.halo.enclosedMass(radius),
      0.4,
    );
  });

  test("of Sextans, which is a disc and a halo, and was observed mostly near the centre", async (context) => {
    const stars = await t.readTable(dataFile(context, "stars/walker2009_stars.ecsv")),
      result = await quickly({ stars, centre: t.dwarf("Sextans").sky, ...BRIEF });
    // Walker et al. 2009 have 7.9 ± 1.3 km/s.
    expect(Math.abs(rowOf(result, "dispersion").median - 7.9)).toBeLessThan(1.3);
    expect(codesOf(result)).toContain("selectedStars");
  });

  test("and a galaxy as hot as the foreground is found, but doubted", async () => {
    const hot = { ...dwarf, halo: halo(1, 4e10, 1) },
      result = await quickly({ stars: observeStars(hot, 1, { stars: 300, field: 2 }), ...BRIEF });
    expectClose(result.massProfile({ radii: [0.3] }).get("median", 0), hot.halo.enclosedMass(0.3), 0.3);
    expect(codesOf(result)).toContain("foreground");
  });
});

test("precise proper motions count as velocities, and give the orbit that the centre lacks", async () => {
  const diffuse = { halo: halo(1, 2e7, 1), density: plummerLike(0.1, 0.6) },
    stars = observeStars(diffuse, 1, { stars: 150, pmError: 0.5, errors: [0.3, 0.5] }).derive({
      rv: (d) => (op.row_number() <= 30 ? d.rv : null),
    });
  const place = { ...centre, pmRa: undefined, pmDec: undefined, radialVelocity: undefined },
    result = await quickly({ stars, centre: place, maxSteps: 2500 });
  expect(codesOf(result)).not.toContain("fewStars");
  expect(result.summary).toMatch(/the tidal radius is under/);
});

test.for([
  [
    "repeated spectra",
    (stars) => stars.concat(stars.slice(0, 30)),
    /90 rows of members hold only 60 positions/,
  ],
  [
    "marked binaries",
    (stars) => stars.derive({ binary: (d) => (d.rv_err > 2.5 ? 1 : 0) }),
    /of the 60 stars as variable/,
  ],
  [
    "velocities in the Galaxy's frame",
    (stars) => stars.rename({ rv: "vgsr", rv_err: "vgsr_err" }),
    /not heliocentric/,
  ],
])("%s are doubted", ([, change, message]) => {
  const settings = checkFitStarsOptions({ stars: change(observeStars(dwarf, 1, { stars: 60 })), centre }),
    { warnings } = t.collectWarnings(() => setUp(functionCalled("fitStars"), settings));
  expect(warnings.map((warning) => warning.message)).toEqual([expect.stringMatching(message)]);
});

test("a sample that is selected, and that rotates, is flagged for both", async () => {
  const stars = observeStars(dwarf, 2, { stars: 700, field: 0.4 })
    .params(centre)
    .derive({ rv: (d, $) => d.rv + 25 * (d.dec - $.dec) });
  const { result, warnings } = await t.collectWarnings(() =>
    t.fitStars({ stars, centre: { ...centre, radialVelocity: 100 }, ...SHORT }),
  );
  expect(warnings[0].message).toMatch(/the members move at 13\d km\/s/);
  expect(codesOf(result)).toEqual(expect.arrayContaining(["selectedStars", "tides"]));
  expect(warnings.map(({ message }) => message).join()).toMatch(
    /ends where the galaxy is still bright[^]*gradient of/,
  );
  // 25 km/s a degree is 17.9 km/s a kpc.
  const { median, low, high } = rowOf(result, "gradientNorth");
  expect(Math.abs(median - 17.9)).toBeLessThan(1.5 * (high - low));
});

test.for([
  [{ stars: undefined }, /takes a table/],
  [{ populations: 3 }, /populations must be 1 or 2/],
  [{ populations: 2 }, /no column of the table is plainly the metallicity/],
  [{ metallicity: "rv" }, /Add populations: 2/],
  [{ membership: "isOwn" }, /unknown option "membership"/],
  [{ centre: undefined }, /give the galaxy's centre/],
  [{ centre: { ...centre, dec: 20 } }, /no star lies within 14 kpc/],
  [{ fixed: { gamma: 1 } }, /no parameter "gamma"/],
  [{ fixed: { innerSlope: 4 } }, /innerSlope must be/],
  [{ fixed: { "stars.innerSlope": 0, "stars.innerAnisotropy": 0.8 } }, /no stars can have the values/],
])("%j is refused", async ([options, message]) => {
  const stars = observeStars(dwarf, 1, { stars: 60 });
  await expect(t.fitStars({ stars, centre, ...options }).then(() => "a result")).rejects.toThrow(message);
});

test("the long wings of radial orbits do not pass for an uneven foreground", () => {
  const stars = observeStars(DWARFS["core, Osipkov–Merritt"], 1, { stars: 1500, field: 14 });
  const { data } = setUp(functionCalled("fitStars"), checkFitStarsOptions({ stars, centre })).stars;
  expect([data.radius.length > 1400, data.unevenness]).toEqual([true, undefined]);
});
