// Probabilities of membership that depend on what is to be measured.

import { join } from "node:path";
import { table } from "arquero";
import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { seededRandom } from "../../../dist/base/numerics/random.js";
import { expectClose } from "../../support/physics.js";
import { ROOT } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";
import { gaussian } from "./support.js";

const inOneBin = (stars, options) => t.dispersionFromStars(stars, { starsPerBin: 1e4, ...options });
const dispersionIn = (...given) => inOneBin(...given).get("dispersion", 0);

/** Stars with a dispersion of 8 km/s. `more` gives each its other columns. */
function catalogue(count, more, seed = 1) {
  const random = seededRandom(seed);
  const rows = Array.from({ length: count }, (_, i) => {
    const star = { R: random(), rv: 8 * gaussian(random) + gaussian(random), e_rv: 1 };
    return { ...star, ...more(star, random, i) };
  });
  return table(Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])])));
}

test("probabilities that fall with the velocity give the whole dispersion, and a biased cut draws a warning", async () => {
  const stars = await t.readTable(join(ROOT, "test/fixtures/tables/membership-clips-wings.csv"));
  const profile = inOneBin(stars);
  expectClose(profile.get("dispersion", 0), 9.5, 0.02);
  expect(t.observationChoices(profile).summary).toMatch(/at least 0.5[^]*looser cut is taken/);
  expect(dispersionIn(stars, { minimumMembership: 0.5 })).toBe(profile.get("dispersion", 0));
  expectClose(dispersionIn(stars, { minimumMembership: 0.9 }), 5.24, 0.01);
  dispersionIn(stars, { minimumMembership: 0.1, outliers: "keep" });
  expect(takeWarnings()).toEqual([
    expect.stringMatching(/5.2\d km.*9.4\d km.*removes the members in the wings/),
    expect.stringMatching(/lets in other stars/),
  ]);
});

test("probabilities that know nothing of the velocities keep the strict cut, and the foreground out", () => {
  for (let seed = 1; seed <= 10; seed++) {
    const stars = catalogue(
      300,
      ({ rv }, random) => {
        const Pmem = 1 - 0.5 * random() ** 4;
        return { Pmem, rv: Pmem < 0.9 && random() > Pmem ? 150 + 40 * gaussian(random) : rv };
      },
      seed,
    );
    expect(inOneBin(stars).objects()).toEqual(inOneBin(stars, { minimumMembership: 0.9 }).objects());
  }
});

test("a score that clips the wings even at 0.5 draws a warning", () => {
  const stars = catalogue(400, ({ rv }) => ({ Pmem: Math.exp(-0.5 * (rv / 8) ** 2) }));
  expect(dispersionIn(stars)).toBeLessThan(6);
  expect(takeWarnings()).toEqual([expect.stringMatching(/No member lies over.*dispersion is too low/)]);
});

test("probabilities that fall with the radius do not cut a density profile short", () => {
  const stars = catalogue(400, ({ R }) => ({ Pmem: 1 - 0.4 * R }));
  expect(t.observationChoices(t.densityFromStars(stars, { outerRadius: 1 })).rowsUsed).toBe(400);
  t.densityFromStars(stars, { outerRadius: 1, minimumMembership: 0.9 });
  expect(takeWarnings()).toEqual([expect.stringMatching(/median radius.*removes the members/)]);
});

test("a flag for variable stars, and errors under a strange name, do not go unused in silence", () => {
  const stars = catalogue(50, (_, __, i) => ({ Var: i < 3 ? 1 : i % 2 ? 0 : -999 }));
  dispersionIn(stars.filter((star) => star.Var !== 1));
  dispersionIn(stars);
  dispersionIn(stars.select("R", "rv", { e_rv: "rv_err_total" }), { defaultError: 2 });
  expect(takeWarnings()).toEqual([
    expect.stringMatching(/"Var" marks 3 of the 50 members as variable/),
    expect.stringMatching(/"rv_err_total" is not used/),
  ]);
});
