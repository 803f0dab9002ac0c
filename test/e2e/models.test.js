// The validations of validation/, with fewer particles and bounds that their noise sets; and actions against galpy.

import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { flattenedKing, G, Satellite } from "../../dist/index.js";
import { CASES, drift, LIMITS } from "../../validation/model-equilibria.js";
import { measure, QUANTITIES } from "../../validation/standard-method.js";
import { astronomy } from "../support/python.js";
import { allowUnresolved } from "../support/warnings.js";

test.each(Object.keys(CASES))("%s stays as it is for ten dynamical times", async (name) => {
  for (const { part, isFlattened, changes, noise } of await drift(name, 8000)) {
    for (const [k, quantity] of ["half-mass radius", "anisotropy", "axis ratio"].entries()) {
      if (quantity === "axis ratio" && !isFlattened) continue;
      expect(Math.abs(changes[k]), `${quantity} of the ${part}`).toBeLessThan(
        Math.max(LIMITS[k], 3 * noise[k]),
      );
    }
  }
});

test("painted stars lose mass and make tails as stars with their own particles do", async () => {
  allowUnresolved();
  const [effective, standard] = [await measure("effective", 1), await measure("standard", 1)];
  for (const [k, quantity] of QUANTITIES.entries()) {
    // Runs differ by about as much again as their shot noise, since stripping amplifies it.
    const noise = Math.SQRT2 * Math.hypot(effective[k][1], standard[k][1]);
    expect(Math.abs(effective[k][0] - standard[k][0]), quantity).toBeLessThan(3 * noise);
  }
});

/** galpy gets our potential as a table, and chooses its own focal distance for each particle. */
const GALPY = `
import json, sys, warnings
warnings.simplefilter("ignore")
import numpy as np
from scipy.interpolate import RectBivariateSpline
from galpy.actionAngle import actionAngleStaeckel, estimateDeltaStaeckel
from galpy.potential import Potential
given = json.load(sys.stdin)
spline = RectBivariateSpline(given["logRadii"], given["cosines"], given["potential"], kx=5, ky=5)
def at(R, z):
    r = np.hypot(R, z)
    return spline.ev(np.log(r), z / r)
def slope(f, dR, dz):
    def of(R, z):
        h = 0.01 * np.hypot(R, z)
        return (f(R + h * dR, z + h * dz) - f(R - h * dR, z - h * dz)) / (2 * h)
    return of
byR, byZ = slope(at, 1, 0), slope(at, 0, 1)
class Tabulated(Potential):
    def _evaluate(self, R, z, phi=0, t=0): return at(R, z)
    def _Rforce(self, R, z, phi=0, t=0): return -byR(R, z)
    def _zforce(self, R, z, phi=0, t=0): return -byZ(R, z)
    def _R2deriv(self, R, z, phi=0, t=0): return slope(byR, 1, 0)(R, z)
    def _z2deriv(self, R, z, phi=0, t=0): return slope(byZ, 0, 1)(R, z)
    def _Rzderiv(self, R, z, phi=0, t=0): return slope(byR, 0, 1)(R, z)
potential = Tabulated(amp=1)
found = []
for R, vR, vT, z, vz in given["particles"]:
    delta = max(0.01, float(estimateDeltaStaeckel(potential, R, z)))
    radial, _, vertical = actionAngleStaeckel(pot=potential, delta=delta, c=False)(R, vR, vT, z, vz)
    found.append([float(np.ravel(radial)[0]), float(np.ravel(vertical)[0])])
print(json.dumps(found))
`;

test("flattened actions agree with galpy's within 2% (median)", async (context) => {
  const model = await flattenedKing({ mass: 1 / G, halfMassRadius: 1 + Math.SQRT2, axisRatio: 0.6 });
  const satellite = new Satellite({ model, particles: 100 });
  const logRadii = Array.from({ length: 161 }, (_, i) => -8 + i / 10),
    cosines = Array.from({ length: 41 }, (_, i) => i / 20 - 1);
  const potential = logRadii.map((s) =>
    cosines.map((c) => model.potential([Math.exp(s) * Math.sqrt(1 - c * c), 0, Math.exp(s) * c])),
  );
  const particles = satellite
    .snapshot(0)
    .objects()
    .map(({ x, y, z, vx, vy, vz }) => {
      const R = Math.hypot(x, y);
      return [R, (x * vx + y * vy) / R, (x * vy - y * vx) / R, z, vz];
    });
  const input = JSON.stringify({ logRadii, cosines, potential, particles });
  const theirs = JSON.parse(
    execFileSync(astronomy(context).python, ["-c", GALPY], { input, encoding: "utf8" }),
  );
  for (const [k, name] of ["radialAction", "verticalAction"].entries()) {
    const errors = Float64Array.from(theirs, (row, i) =>
      Math.abs(satellite.integrals.get(name, i) / row[k] - 1),
    );
    const median = errors.sort()[50];
    await context.annotate(`${name}: median difference ${(100 * median).toFixed(2)}%`);
    expect(median, name).toBeLessThan(0.02);
  }
});
