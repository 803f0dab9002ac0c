// Small files, each after a real one, that were once misread or refused.

import { join } from "node:path";
import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { contentsOf } from "../tables/table-files.js";
import { expectClose, values } from "../../support/physics.js";
import { ROOT } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";

const centre = { ra: 15, dec: -33, distance: 80 };
const open = (name) => t.readTable(join(ROOT, "test/fixtures/tables", name));

test.for(
  Object.entries({
    "quoted-first-column.csv": { name: ["a", "b", "c"], ra: [15.6, 11.1, 12.2], dec: [21.5, -11.4, -10.5] },
    "archive-query.ecsv": { ra: [15.1, 15.2] },
    "journal.txt": {
      ID: ["s1", "s2"],
      "R.A.": [15.1, 15.2],
      "Decl.": [-33.1, -33.2],
      v: [110.5, 101.5],
      e_v: [1.1, 2.1],
      MEM: ["M", "M"],
    },
    "cds/table1.dat": { Name: ["A", "B", "C"], Bmag: [1.5, NaN, 2.5], RV: [2.5, 3.5, 4.5] },
    "ipac.tbl": {
      name: ["s1", "s2", "s3", "s4"],
      ra: [15.1, 15.2, 15.3, 15.4],
      dec: [-33.1, -33.2, -33.3, -33.4],
      rv: [110, 112, 99, 101],
    },
    "count-line.txt": { column1: [0.1, 0.2, 0.3], column2: [9, 8, 8], column3: [1, 1, 1] },
    "title-with-commas.csv": { R: [0.1, 0.2], sigma: [9, 8], err: [1, 1] },
  }),
)("%s has its rows and names", async ([name, contents]) => {
  expect(contentsOf(await open(name))).toEqual(contents);
});

test.for(["quoted-numbers.csv", "units-below-header.txt", "note-below-header.txt"])(
  "%s has radii in pc",
  async (name) => {
    expectClose(values(t.observedDispersion(await open(name)), "radius"), [0.1, 0.2], 1e-12);
  },
);

test.for([
  ["membership.csv", 5.5],
  ["magnitude-and-velocity.csv", 9.55],
])("%s has four stars with a dispersion of %d km/s", async ([name, expected]) => {
  const { stars, dispersion } = t.dispersionFromStars(await open(name), { centre }).object(0);
  expect(stars).toBe(4);
  expect(dispersion).toBeCloseTo(expected, 2);
});

test("placeholder.csv is asked about, and then gives 5.5 km/s with a warning", async () => {
  const stars = await open("placeholder.csv");
  expect(() => t.dispersionFromStars(stars, { centre })).toThrow(/"rv".*-9999.*skipMissing/);
  expectClose(t.dispersionFromStars(stars, { centre, skipMissing: true }).get("dispersion", 0), 5.5, 1e-9);
  expect(takeWarnings()).toEqual([expect.stringMatching(/-9999/)]);
});

test("logarithms, counts in rings and magnitudes become densities", async () => {
  const logarithms = t.observedDensity(await open("logarithms.txt"));
  expectClose(values(logarithms, "radius"), [10 ** -1.5, 0.1], 1e-12);
  const rings = t.observedDensity(await open("ring-edges.txt"));
  expectClose(values(rings, "surfaceDensity"), [50 / (0.03 * Math.PI), 40 / (0.05 * Math.PI)], 1e-12);
  const light = values(t.observedDensity(await open("magnitudes.csv"), { distance: 80 }), "surfaceDensity");
  expectClose(light[0] / light[2], 10 ** 1.8, 1e-12);
});

test.for(
  Object.entries({
    "windows-1252.csv": { name: ["A", "B"], v: [12.5, 3], dec: [-33.7, -33.8] },
    "series.csv": { column1: [0, 1, 2], sigma: [9.1, 8.4, 8.8] },
    "aligned-with-tabs.tsv": {
      Name: ["LongerName1", "Short", "Tiny"],
      ra: [15.01, 14.99, 15.02],
      dec: [-33.01, -32.99, -33.02],
      v: [104, 110, 116],
    },
    "cds-text-view.txt": {
      Name: ["a", "b", "c"],
      RAdeg: [15.01, 14.99, 15.02],
      DEdeg: [-33.01, -32.99, -33.02],
      RV: [104, 110, 116],
      e_RV: [1, 1, 1],
      "[Fe/H]": [-1.5, -1.6, -1.7],
      "e_[Fe/H]": [0.1, 0.2, 0.1],
    },
  }),
)("%s has these columns and no others", async ([name, columns]) => {
  expect(contentsOf(await open(name))).toEqual(columns);
});

test.for(["journal-spaced-ra.txt", "journal-dollar-negative.txt", "cds-text-view.txt", "phosphorus.csv"])(
  "%s has three stars about the centre",
  async (name) => {
    const { stars, dispersion, radius } = t.dispersionFromStars(await open(name), { centre }).object(0);
    expectClose([stars, dispersion, radius], [3, Math.sqrt(23), 0.02429], 1e-3);
  },
);

test.for(["stream-astropy-names.csv", "stream-rv-pmde.csv", "stream-cds-names.csv"])(
  "%s keeps its motions",
  async (name) => {
    const frame = { pole: { ra: 0, dec: 90 }, origin: { ra: 0, dec: 0 } };
    const { pmPhi1, pmPhi2, dispersion } = t
      .streamTrack(await open(name), { frame, edges: [9, 13] })
      .object();
    expectClose([pmPhi1, pmPhi2], [2, 1], 1e-6);
    expectClose(dispersion, 2, 0.1);
  },
);

test("positions that gather round the centre only in hours or radians are asked about", async () => {
  const stars = await open("ra-in-hours.csv");
  const atTen = { centre: { ...centre, ra: 10 } };
  expect(() => t.dispersionFromStars(stars, atTen)).toThrow(/these are hours.*angleUnit: "hourangle"/);
  const profile = t.dispersionFromStars(stars, { ...atTen, angleUnit: "hourangle" });
  expectClose(profile.get("radius", 0), 0.0208, 0.02);
  const inRadians = stars.derive({ ra: (d) => d.ra / 3.81972, dec: (d) => d.dec / 57.29578 });
  expect(() => t.dispersionFromStars(inRadians, atTen)).toThrow(/these are radians/);
  const inDegrees = stars.derive({ ra: (d) => 15 * d.ra });
  const inHours = { centre: { ...centre, ra: 0.6667 } };
  expect(() => t.dispersionFromStars(inDegrees, inHours)).toThrow(/ra of .*centre.* is in hours/);
  expectClose(t.dispersionFromStars(stars, inHours).get("radius", 0), 0.0186, 0.02);
});

test("four-counts.txt, as Phi-GPU writes it, has its particles and its time", async () => {
  const columns = ["id", "x", "y", "z", "vx", "vy", "vz", "softening"];
  const path = join(ROOT, "test/fixtures/tables/four-counts.txt");
  const { particles, time } = await t.readSnapshot(path, {
    columns,
    particleMass: 1,
    units: { length: 1, velocity: 1, mass: 1 },
  });
  expect(values(particles, "vz")).toEqual([3, 6, 9]);
  // The unit of time is a kpc over a km/s.
  expectClose(time, 0.5 * 0.97779, 1e-5);
});
