// Hosts beside the libraries that publish them. AGAMA must be compiled, so its forces are recorded in the fixture.
// If TIDELAB_AGAMA_PYTHON names a Python that can import agama, it is run instead, and the record is written anew.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { G, GYR_PER_KPC_PER_KMS } from "../../dist/base/units.js";
import * as t from "../../dist/index.js";
import { kernelPulls, pointsBetween, worstError } from "../support/hosts.js";
import { astronomy } from "../support/python.js";

const near = (path) => fileURLToPath(new URL(path, import.meta.url));
const FAR_AND_NEAR = pointsBetween(0.2, 400, 48);

const forcesOf = (interpreter, library, folder, points = FAR_AND_NEAR) =>
  JSON.parse(
    execFileSync(interpreter, [near("host-peers.py"), library, folder], {
      input: JSON.stringify(points),
      encoding: "utf8",
    })
      .trim()
      .split("\n")
      .at(-1),
  );

function expectForces(host, { name, time, forces }, points = FAR_AND_NEAR) {
  const gyr = time * GYR_PER_KPC_PER_KMS,
    exact = points.map((point) => host.acceleration(point, { time: gyr }));
  expect(worstError(exact, forces), `${name} at ${time}`).toBeLessThan(2e-3);
  expect(
    worstError(kernelPulls(host, points, gyr), forces),
    `${name} at ${time}, in the kernel`,
  ).toBeLessThan(2e-3);
}

test("what gala saves is read with gala's forces", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "tidelab-")),
    cases = forcesOf(astronomy(context).python, "gala", folder);
  expect(cases).toHaveLength(7);
  for (const found of cases) expectForces(await t.readPotential(join(folder, found.name)), found);
  const v2 = await t.readPotential(join(folder, "MilkyWayPotential v2.yml"));
  expect(v2.circularSpeed(8.122)).toBeCloseTo(229.4, 2);
});

test("a triaxial halo and a rotating bar have galpy's forces", (context) => {
  // Further out, galpy's integral for the bar fails.
  const points = pointsBetween(0.2, 40, 48),
    [halo, bar] = forcesOf(astronomy(context).python, "galpy", tmpdir(), points);
  const degrees = (radians) => (radians * 180) / Math.PI;
  const nfw = (m) => 2e6 / G / (4 * Math.PI * m * (m + 16) ** 2);
  const triaxial = t.potentialFromDensity({ density: (x, y, z) => nfw(Math.hypot(x, y / 0.85, z / 0.7)) });
  expectForces(t.tilted(triaxial, { angle: degrees(0.5), axis: [0, 0, 1] }), halo, points);
  const ferrers = t.potentialFromDensity({
    density: (x, y, z) => Math.max(0, 1 - (x * x + (y / 0.4) ** 2 + (z / 0.3) ** 2) / 16) ** 2,
    mass: 4e4 / G,
  });
  expectForces(t.rotating(ferrers, { patternSpeed: -40, angle: degrees(0.4) }), bar, points);
});

test("AGAMA's files are read with AGAMA's forces", async () => {
  const folder = near("../fixtures/agama"),
    record = join(folder, "forces.json"),
    interpreter = process.env.TIDELAB_AGAMA_PYTHON;
  const rounded = (_, value) => (typeof value === "number" ? Number(value.toPrecision(7)) : value);
  if (interpreter) writeFileSync(record, JSON.stringify(forcesOf(interpreter, "agama", folder), rounded));
  const cases = JSON.parse(readFileSync(record, "utf8")),
    hosts = {};
  expect(cases).toHaveLength(8);
  for (const found of cases)
    expectForces((hosts[found.name] ??= await t.readPotential(join(folder, found.name))), found);
});
