import { beforeAll, describe, expect, test } from "vitest";
import { flattenedKing, G, Satellite, selfConsistentModel } from "../../../dist/index.js";
import { expectClose, values } from "../../support/physics.js";
import { scratch } from "../../support/tools.js";

const UNIT = { mass: 1 / G, scaleRadius: 1 };

/** Lynden-Bell's flattened Plummer model, Ψ = [(r² + 1)² + εR²]^−¼, has f = A E^3.5 + B L_z² E^6.5. */
function lyndenBell(epsilon) {
  const A = ((3 + epsilon) * 8 * Math.SQRT2) / (7 * Math.PI ** 3);
  // ∫ L_z² E^6.5 d³v = (8√2 π/3) B(15/2, 5/2) R² Ψ⁹
  const moment = ((8 * Math.SQRT2 * Math.PI) / 3) * ((1871.254305797788 * 1.329340388179137) / 362_880);
  const B = (-1.25 * epsilon * (4 + epsilon)) / (4 * Math.PI * moment);
  return ({ energy, angularMomentumZ }) => A * energy ** 3.5 + B * angularMomentumZ ** 2 * energy ** 6.5;
}

test("Lynden-Bell's distribution function gives his potential", async () => {
  const model = await selfConsistentModel({ ...UNIT, distribution: lyndenBell(-0.6) });
  // The function fits a model of any size b, with ε (4 + ε) b² / (3 + ε) the same for all.
  const b = 1 / model.deepestEnergy;
  const k = (-0.6 * 3.4) / 2.4 / (b * b);
  const epsilon = (k - 4 + Math.sqrt((4 - k) ** 2 + 12 * k)) / 2;
  const points = [
    [0.5, 0],
    [0, 0.5],
    [1, 0],
    [0, 1],
    [2, 2],
    [10, 0],
  ];
  expectClose(
    points.map(([R, z]) => -b * model.potential([b * R, 0, b * z])),
    points.map(([R, z]) => ((R * R + z * z + 1) ** 2 + epsilon * R * R) ** -0.25),
    2e-3,
  );
  expect(model.axisRatio).toBeLessThan(0.9);
});

describe("a rotating King model", () => {
  const reports = [];
  let model, satellite;
  beforeAll(async () => {
    const onProgress = ({ fraction }) => reports.push(fraction);
    model = await flattenedKing({
      mass: 1e7,
      halfMassRadius: 0.5,
      axisRatio: 0.6,
      rotation: 0.8,
      onProgress,
    });
    satellite = new Satellite({ model, particles: 60_000 });
  });

  test("has the size and shape that were asked for, and reports its progress", () => {
    expectClose([model.halfMassRadius, model.axisRatio, model.enclosedMass(0.5)], [0.5, 0.6, 5e6], 1e-3);
    expect(reports).toEqual(reports.toSorted((a, b) => a - b));
    expect([reports[0], reports.at(-1)]).toEqual([0, 1]);
  });

  test("has particles of that size and shape, which turn about z", () => {
    const { total } = satellite;
    const { axisRatio, axisRatioError, shortAxis } = total.shape({ time: 0 });
    expectClose(total.halfMassRadius(), 0.5, 0.015);
    expect(Math.abs(axisRatio - 0.6)).toBeLessThan(3.5 * axisRatioError);
    expect(shortAxis[2]).toBeGreaterThan(0.999);
    const shell = total.kinematicProfile({ time: 0, edges: [0.3, 0.8] }).object(0);
    expect(shell.rotationVelocity).toBeGreaterThan(0.5 * shell.radialDispersion);
  });

  test("obeys the virial theorem along its axis", () => {
    const { x, y, z, vz } = satellite.snapshot(0).data();
    let kinetic = 0,
      work = 0;
    for (let i = 0; i < x.length; i++) {
      kinetic += vz[i] ** 2;
      work +=
        (model.potential([x[i], y[i], 1.001 * z[i]]) - model.potential([x[i], y[i], 0.999 * z[i]])) / 0.002;
    }
    expectClose(kinetic, work, 0.025);
  });

  test("comes back from a run folder at once, with its actions, and can draw again", async () => {
    const folder = scratch(),
      start = { particles: 200, position: [30, 0, 0], velocity: [0, 100, 0] };
    const stored = await new Satellite({ model, ...start }).evolve({ until: 0.01, folder });
    const opened = await Satellite.open(folder);
    expect(opened.integrals.objects()).toEqual(stored.integrals.objects());
    const atRest = new Satellite({ model: opened.model, particles: 200 });
    expectClose(values(atRest.integrals, "verticalAction"), values(stored.integrals, "verticalAction"), 1e-4);
  });
});

test("a user's model opens and goes on without the function, and its mirror image is another run", async () => {
  const folder = scratch();
  const turning = (sense) =>
    selfConsistentModel({
      ...UNIT,
      distribution: ({ energy, angularMomentumZ }) =>
        energy ** 3.5 * (1 + Math.tanh(sense * angularMomentumZ)),
    });
  await new Satellite({ model: await turning(1), particles: 100 }).evolve({
    until: 0.5,
    snapshotEvery: 0.5,
    folder,
  });
  const opened = await (await Satellite.open(folder)).evolve({ until: 1 });
  expect(opened.times).toEqual([0, 0.5, 1]);
  expect(() => new Satellite({ model: opened.model }).total).toThrow(
    /Make it again with selfConsistentModel/,
  );
  const mirrored = new Satellite({ model: await turning(-1), particles: 100 });
  await expect(mirrored.evolve({ until: 1, folder })).rejects.toThrow(/another run/);
});

test.each([
  [{ distribution: ({ energy }) => energy ** 3.5 * (0.6 - energy), maxIterations: 1 }, /negative on orbits/],
  [{ distribution: ({ energy }) => energy }, /mass is infinite.*far out/],
  [{ distribution: ({ energy }) => energy ** 6, maxIterations: 4 }, /does not converge/],
  [{ distribution: () => 0 }, /0 or less on every orbit/],
  [{ distribution: ({ energi }) => energi }, /finite number, but gives undefined/],
  [{ distribution: ({ angularMomentum }) => angularMomentum }, /does not conserve angularMomentum/],
  [{ distribution: () => 1, signal: AbortSignal.abort(new Error("stop")) }, /stop/],
])("bad distribution %# is refused", async (options, message) => {
  await expect(selfConsistentModel({ ...UNIT, ...options })).rejects.toThrow(message);
});
