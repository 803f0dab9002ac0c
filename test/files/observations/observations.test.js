import { escape, table } from "arquero";
import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { seededRandom } from "../../../dist/base/numerics/random.js";
import { expectClose, values } from "../../support/physics.js";
import { dataFile } from "../../support/tools.js";
import { distance, firstRow, gaussian, read } from "./support.js";

test.for([
  ["0.2 9 1\n0.4 8 1", {}],
  ["# Sculptor dispersion profile\n0.2 9 1\n0.4 8 1", {}],
  ["2 9 1\n4 8 1", { radiusUnit: "arcmin", distance }],
  ["e_sigma,N,R_arcmin,sigma\n1,30,2,9", { distance }],
  ["# R [pc] σ_los [m/s] err\n200 9000 1000", {}],
  ["Radius;Dispersion;Uncertainty\narcsec;km s⁻¹;km s-1\n120;9,0;1,0", { distance }],
  ["a,b,c,d\n1,9,0.2,5", { radius: "c", value: "b", error: "a" }],
  ["R,sigma,error\n0.1,,1\n0.2,9,1", { skipMissing: true }],
])("%j is one dispersion profile", async ([contents, options]) => {
  expectClose(firstRow(t.observedDispersion(await read(contents), options)), [0.2, 9, 1], 1e-12);
});

test.for([
  ["R [arcmin],density,error\n2,5,1", [0.2, 500, 100]],
  ["R (kpc),Sigma (stars arcmin^-2),e_Sigma\n0.2,5,1", [0.2, 500, 100]],
  ["R [pc],surface density [Msun/pc2],err\n200,5,1", [0.2, 5e6, 1e6]],
  ["R [kpc],mu [mag/arcsec2],e_mu\n0.2,25,0.1", [0.2, 3.6e-5, 3.6e-5 * 0.04 * Math.LN10]],
])("%j is brought to kpc", async ([contents, expected]) => {
  expectClose(firstRow(t.observedDensity(await read(contents), { distance })), expected, 1e-12);
});

test.for([
  [
    "R,sigma,error\n1,9,1\n\n2,9,0",
    {},
    /data.txt, line 4, column 3 \("error"\): an error must be above 0, but is 0/,
  ],
  ["1 9 -1\n2 9 1", {}, /line 1, column 3: an error must be above 0/],
  ["R,sigma,error\n1,9,1\n2,n/d,1", {}, /line 3, column 2.*"n\/d" is not a finite number/],
  ["R,sigma,error\n1,9,1\n2,,1", {}, /line 3, column 2.*missing \(1 of 2.*skipMissing/],
  ["R [furlong],sigma,error\n1,9,1", {}, /line 1, column 1.*"furlong" is unknown/],
  ["R [arcmin],sigma,error\n1,9,1", {}, /distance is needed/],
  ["1 9 1\n2 9 1", { distance }, /radii have no unit/],
  ["R,radius,sigma,error\n1,1,9,1", {}, /any of the columns "R", "radius"/],
  ["R,sigma,low,high\n1,9,1,2", {}, /plainly the error. Its columns are "R", "sigma", "low", "high"/],
])("%j is refused", async ([contents, options, message]) => {
  const profile = await read(contents);
  expect(() => t.observedDispersion(profile, options)).toThrow(message);
});

test("a filtered or copied table still knows its lines and units, and a remade column does not pass for kpc", async () => {
  const profile = await read("R,sigma,error\narcmin,km/s,km/s\n1,9,1\n2,9,1\n3,9,0");
  expect(() =>
    t.observedDispersion(
      profile.filter((d) => d.R > 1),
      { distance },
    ),
  ).toThrow(/line 5/);
  const reversed = profile.orderby((d) => -d.R).reify();
  expect(() => t.observedDispersion(reversed.slice(0, 2), { distance })).toThrow(/line 5/);
  for (const copy of [
    profile.slice(0, 2),
    profile.semijoin(table({ R: [1] })).reify(),
    profile.join(table({ R: [1], n: [2] })),
  ])
    expect(t.observedDispersion(copy, { distance }).get("radius", 0)).toBeCloseTo(0.1, 12);
  const remade = profile.slice(0, 2).derive({ R: (d) => d.R / 10 });
  expect(() => t.observedDispersion(remade)).toThrow(/was "arcmin", but it has been copied or computed anew/);
  expect(t.observedDispersion(remade, { radiusUnit: "kpc" }).get("radius", 0)).toBe(0.1);
});

test("stars give their own dispersion, free of their errors and of non-members, with honest error bars", () => {
  const random = seededRandom(3);
  const error = Array.from({ length: 11_000 }, () => 1 + 9 * random());
  const Mem = error.map((_, i) => (i < 10_000 ? "M" : "NM"));
  const v = error.map((e, i) => (i < 10_000 ? 200 + 6 * gaussian(random) + e * gaussian(random) : 0));
  const profile = t
    .dispersionFromStars(table({ R: error.map(random), v, e_v: error, Mem }), { starsPerBin: 100 })
    .objects();
  const mean = (term) => profile.reduce((total, row) => total + term(row), 0) / profile.length;
  expect([profile.length, mean((row) => row.stars)]).toEqual([100, 100]);
  expectClose(
    mean((row) => row.dispersion / row.dispersionError ** 2) / mean((row) => row.dispersionError ** -2),
    6,
    0.03,
  );
  expectClose(Math.sqrt(mean((row) => ((row.dispersion - 6) / row.dispersionError) ** 2)), 1, 0.2);
});

test("with equal errors the dispersion is √(s² − e²), and an unresolved one is 0 with an upper limit", () => {
  const of = (error) =>
    t.dispersionFromStars(table({ R: [1, 2, 3, 4], v: [5, -5, 5, -5] }), { defaultError: error }).object(0);
  expectClose(of(3).dispersion, 4, 1e-9);
  expect(of(9).dispersion).toBe(0);
  expect(of(9).dispersionError).toBeGreaterThan(3);
});

test("counts in rings keep every star, and give a uniform field its density", () => {
  const R = Array.from({ length: 20_000 }, (_, i) => 2 * Math.sqrt((i + 0.5) / 20_000));
  const profile = t.densityFromStars(table({ R }), { outerRadius: 1 });
  expect(values(profile, "stars").reduce((a, b) => a + b)).toBe(5000);
  expect(Math.min(...values(profile, "stars"))).toBeGreaterThanOrEqual(25);
  for (const density of values(profile, "surfaceDensity")) expectClose(density, 5000 / Math.PI, 0.04);
});

test("Walker's Sculptor and Bruce's Aquarius II", async (context) => {
  const all = await t.readTable(dataFile(context, "stars/walker2009_stars.ecsv"));
  const stars = all.filter(escape((row) => row.Target.startsWith("Scl")));
  const centre = { ra: 15.0183, dec: -33.7186, distance: 83.95, pmRa: 0.1, pmDec: -0.158 };
  expect(() => t.dispersionFromStars(stars, { centre, minimumMembership: 0.9, skipMissing: false })).toThrow(
    /line \d+, column \d+.*missing/,
  );
  expect(() => t.dispersionFromStars(all, { centre, skipMissing: true })).toThrow(/several galaxies/);
  const whole = t
    .dispersionFromStars(stars, { centre, defaultError: 2, skipMissing: true, starsPerBin: 2000 })
    .object(0);
  expect(whole.stars).toBe(1355);
  // A little below the plain deviation, 9.417.
  expect(whole.dispersion).toBeGreaterThan(8.9);
  expect(whole.dispersion).toBeLessThan(9.35);
  const faint = await t.readTable(dataFile(context, "tables/bruce2023_aquarius2_mrt.txt"));
  const aquarius = t
    .dispersionFromStars(faint, { centre: { ra: 338.48, dec: -9.33, distance: 108 } })
    .object(0);
  expect(aquarius.stars).toBe(8);
  expectClose(aquarius.dispersion, 4.3, 0.1);
});
