// Whole fits to single stars. validation/fit-stars.js counts how often their intervals hold the truth.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { stars as plummerLike } from "../support/anisotropic-dwarfs.js";
import { expectClose } from "../support/physics.js";
import { centre, halfLightRadius, halo, observeStars } from "../support/star-catalogues.js";
import { dataFile, scratch, tidelab } from "../support/tools.js";

const SHORT = { maxSteps: 20_000, samples: 500 };
const rowOf = ({ parameters }, name) => parameters.objects().find((row) => row.name === name);

test("tidelab fit takes Walker's catalogue of four galaxies as it is, and finds Sculptor's published J", async (context) => {
  const [catalogue, density] = ["stars/walker2009_stars.ecsv", "profiles/sculptor_surfden.txt"].map((file) =>
      dataFile(context, file),
    ),
    [out, sky] = [scratch(), Object.values(t.dwarf("Sculptor").sky).join()];
  const { status, stdout, stderr } = await tidelab([
    "fit",
    "--catalogue",
    catalogue,
    "--density",
    density,
    "--centre",
    sky,
    "--out",
    out,
  ]);
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/1297 of the 1541 velocities have no error.*--default-error/);
  // Walker, Mateo & Olszewski 2009 have 9.2 km/s, and Ackermann et al. 2015 have log J = 18.6 ± 0.18.
  expect(Math.abs(/Dispersion \(km\/s\) +(\S+)/.exec(stdout)[1] - 9.2)).toBeLessThan(0.3);
  const { jFactor, converged, flags } = JSON.parse(readFileSync(join(out, "fit.json"), "utf8"));
  expect(Math.abs(Math.log10(jFactor.median) - 18.6)).toBeLessThan(0.18);
  expect([converged, flags]).toEqual([true, []]);
  expect(readdirSync(out)).toHaveLength(10);

  const { Mmb: theirs, "<HV>": velocities } = (await t.readTable(catalogue)).data(),
    ours = (await t.readTable(join(out, "membership.csv"))).array("probability");
  const sculptor = [...theirs.keys()].filter((i) => ours[i] >= 0);
  expect(sculptor).toHaveLength(1541);
  // By their magnesium, which most rows here lack, Walker et al. also reject 18 stars at Sculptor's own velocity.
  const byVelocity = sculptor.filter((i) => theirs[i] > 0.5 || Math.abs(velocities[i] - 111.4) > 20);
  expect(byVelocity.filter((i) => ours[i] > 0.5 !== theirs[i] > 0.5).length).toBeLessThan(25);

  const cut = await tidelab([
    "fit",
    "--catalogue",
    catalogue,
    "--centre",
    sky,
    "--minimum-membership",
    "0.9",
  ]);
  expect([cut.status, cut.stderr]).toEqual([
    1,
    expect.stringMatching(/--minimum-membership has no use with --catalogue/),
  ]);
});

test.for([
  ["cusp", halo(1, 2e9, 1.5), -1],
  ["core", halo(0, 8e9, 1.5), 1],
])("proper motions tell a %s", async ([, model, sign]) => {
  const dwarf = {
      halo: model,
      density: plummerLike(0.3, 0.2),
      anisotropy: t.osipkovMerritt({ radius: 0.5 }),
    },
    stars = observeStars(dwarf, 1, { stars: 800, foreground: 200, field: 2, pmError: 2 });
  const { result } = await t.collectWarnings(() => t.fitStars({ stars, centre, ...SHORT }));
  expect(sign * Math.log(result.core.bayesFactor)).toBeGreaterThan(Math.log(3));
  const radius = halfLightRadius(dwarf.density),
    { anisotropyLow, anisotropyHigh } = result.anisotropyProfile({ radii: [0.5], level: 0.99 }).object(0);
  expect([anisotropyLow < 0.5, anisotropyHigh > 0.5, anisotropyLow > 0]).toEqual([true, true, true]);
  expectClose(result.massProfile({ radii: [radius] }).get("median", 0), model.enclosedMass(radius), 0.2);
  expect(
    ["pmRa", "pmDec"].map((name) => Math.abs(rowOf(result, name).median - centre[name]) < 0.005),
  ).toEqual([true, true]);
});

test("two populations of a simulated dwarf come back, and can be simulated together", async () => {
  const model = t.nfw({ mass: 1e9, scaleRadius: 1, truncationRadius: 10 }),
    sizes = { metalRich: 0.15, metalPoor: 0.35 };
  const population = (name, metallicity) => ({
    portion: t.portionFromDensity({ model, profile: "plummer", mass: 5e5, size: sizes[name] }),
    properties: { metallicity, metallicitySpread: 0.25 },
  });
  const { result } = await t.collectWarnings(() => {
    const declared = { metalRich: population("metalRich", -1.3), metalPoor: population("metalPoor", -2) },
      satellite = new t.Satellite({
        model,
        ...t.fromSky(centre),
        particles: 100_000,
        resolve: declared.metalRich.portion,
      });
    const errors = { radialVelocity: [1, 3], metallicity: [0.05, 0.2] },
      stars = t.mockCatalogue(satellite.populations(declared), {
        stars: 900,
        foreground: 150,
        aperture: 2,
        errors,
      });
    return t.fitStars({ stars, centre, populations: 2, properMotions: false, ...SHORT });
  });
  for (const [name, metallicity] of [
    ["metalRich", -1.3],
    ["metalPoor", -2],
  ]) {
    expectClose(rowOf(result, `${name}.halfLightRadius`).median, sizes[name], 0.15);
    expect(Math.abs(rowOf(result, `${name}.metallicity`).median - metallicity)).toBeLessThan(0.08);
  }
  expectClose(result.massProfile({ radii: [0.35] }).get("median", 0), model.enclosedMass(0.35), 0.2);
  expect(result.flags.map(({ code }) => code).filter((code) => code !== "notConverged")).toEqual([]);
  const again = new t.Satellite({ model: result.model, particles: 5000 }).populations(result.portions);
  expect(again.names).toEqual(["metalRich", "metalPoor"]);
});
