import fc from "fast-check";
import { test } from "vitest";
import * as t from "../../../dist/index.js";
import { dotProduct, linearGrid, sum } from "../../../dist/base/numerics/grids.js";
import { seededRandom } from "../../../dist/base/numerics/random.js";
import { Galaxy } from "../../../dist/infer/jeans/galaxy.js";
import { applyDistribution } from "../../../dist/infer/jeans/velocity-distribution.js";
import { drawStars, DWARFS } from "../../support/anisotropic-dwarfs.js";
import { expectClose } from "../../support/physics.js";

/** Stars of slopes `inner` and 5 that bend at `bend`, in kpc. */
const starValues = (inner, bend, [innerAnisotropy, outerAnisotropy, anisotropyRadius]) => ({
  "stars.size": bend * Math.sqrt((3 - inner) / 2),
  "stars.innerSlope": inner,
  "stars.outerSlope": 5,
  "stars.sharpness": 2,
  "stars.innerAnisotropy": innerAnisotropy,
  "stars.outerAnisotropy": outerAnisotropy,
  "stars.anisotropyRadius": anisotropyRadius,
});

test("an isotropic Plummer sphere has its closed forms in every direction", () => {
  const [mass, a, radii] = [1e8, 0.4, Float64Array.of(0.02, 0.1, 0.4, 1, 3)],
    galaxy = new Galaxy(a, 1);
  const halo = { scaleRadius: a, innerSlope: 0, outerSlope: 5, sharpness: 2 },
    pivotMass = mass * (1 + (a / galaxy.pivotRadius) ** 2) ** -1.5;
  const [stars] = galaxy.profilesFor({ ...halo, pivotMass, ...starValues(0, a, [0, 0, 1]) }).populations;
  const stretch = radii.map((radius) => 1 + (radius / a) ** 2);
  expectClose(
    stars.density(radii.map(Math.log)).values,
    stretch.map((q) => 1 / (Math.PI * a * a * q * q)),
    5e-3,
  );
  for (const direction of ["lineOfSight", "radial", "tangential"]) {
    const { variance, kurtosis } = stars.moments(direction, radii.map(Math.log));
    expectClose(
      variance,
      stretch.map((q) => (3 * Math.PI * t.G * mass) / (64 * a * Math.sqrt(q))),
      5e-3,
    );
    // ⟨v_r²⟩ = Ψ/6 and ⟨v_r⁴⟩ = Ψ²/14, with ρ ∝ Ψ⁵.
    expectClose(
      kurtosis,
      radii.map(() => ((18 / 7) * (16 / 15) * (4 / 3)) / ((3 * Math.PI) / 8) ** 2),
      5e-3,
    );
  }
});

test.for([
  ["cusp, Osipkov–Merritt", 0.1, [0, 1, 0.25]],
  ["cusp, β = 0.3, default halo", 1, [0.3, 0.3 / 1.7, 1]],
])("the moments are those of stars drawn from the distribution function: %s", ([kind, inner, orbits]) => {
  const dwarf = DWARFS[kind],
    galaxy = new Galaxy(0.25, 1),
    { x, y, vx, vy, vz } = drawStars(dwarf, 300_000, seededRandom(1));
  const halo = {
    scaleRadius: 1,
    innerSlope: 1,
    outerSlope: 3,
    sharpness: 1,
    pivotMass: dwarf.halo.enclosedMass(galaxy.pivotRadius),
  };
  const [stars] = galaxy.profilesFor({ ...halo, ...starValues(inner, 0.25, orbits) }).populations;
  const radius = (i) => Math.hypot(x[i], y[i]),
    ring = [...x.keys()].filter((i) => radius(i) > 0.2 && radius(i) < 0.6);
  const speeds = {
    lineOfSight: (i) => vz[i],
    radial: (i) => (x[i] * vx[i] + y[i] * vy[i]) / radius(i),
    tangential: (i) => (x[i] * vy[i] - y[i] * vx[i]) / radius(i),
  };
  for (const [direction, speed] of Object.entries(speeds)) {
    const { variance, kurtosis } = stars.moments(
      direction,
      Float64Array.from(ring, (i) => Math.log(radius(i))),
    );
    // The shot noise of 110,000 stars is 0.5% in the second moment, and 1.3% in the fourth.
    expectClose(sum(ring.map((i) => speed(i) ** 2)), sum(variance), 0.02);
    expectClose(
      sum(ring.map((i) => speed(i) ** 4)),
      dotProduct(
        kurtosis,
        variance.map((each) => each * each),
      ),
      0.05,
    );
  }
});

test("a star's distribution has the variance and the kurtosis that it is given, and its error adds to them", () => {
  const offsets = linearGrid(-150, 150, 3001),
    between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(
    between(4, 100),
    between(2.2, 8),
    between(0, 25),
    (variance, kurtosis, noise) => {
      const chances = offsets.map(() => 0.1);
      applyDistribution(
        chances,
        0,
        offsets.length,
        offsets,
        offsets.map(() => noise),
        variance,
        kurtosis,
      );
      const moments = [0, 2, 4].map((order) =>
        dotProduct(
          chances,
          offsets.map((v) => v ** order),
        ),
      );
      expectClose(
        moments,
        [1, variance + noise, kurtosis * variance ** 2 + 6 * variance * noise + 3 * noise ** 2],
        1e-6,
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 30 });
});
