import { expect, test } from "vitest";
import { Satellite, selfGravity } from "../../../src/index.js";
import { expectClose, expectSameBits, reference, smallSatellite, values } from "../../support/physics.js";
import { run, scriptArguments } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";

test("time 0 exists before any evolve, and its columns are not copied", () => {
  const satellite = smallSatellite();
  expect(satellite.times).toEqual([0]);
  expect(satellite.snapshot(0).columnNames()).toEqual(["id", "x", "y", "z", "vx", "vy", "vz", "mass"]);
  expect(satellite.snapshot(0).column("x")).toBe(satellite.snapshot(0).column("x"));
  expect(satellite.centre(0)).toEqual({ position: reference.position, velocity: reference.velocity });
});

test("snapshots land exactly on the asked times", async () => {
  const satellite = await smallSatellite().evolve({ until: 0.35, snapshotEvery: 0.1 });
  expect(satellite.times).toEqual([0, 0.1, 0.2, 0.3, 0.35]);
  expect(satellite.snapshot(0.1 + 0.2).numRows()).toBe(1000);
  expect(() => satellite.snapshot(9)).toThrow(/nearest is at 0.35 Gyr. Evolve further/);
});

test("the order of stops does not change a bit", async () => {
  const [forwards, backwards] = [smallSatellite(), smallSatellite()];
  for (const until of [0.13, 0.2, 0.5]) await forwards.evolve({ until, snapshotEvery: 0.1, threads: 1 });
  for (const until of [0.5, 0.13]) await backwards.evolve({ until, snapshotEvery: 0.1, threads: 2 });
  expectSameBits(forwards, backwards);
});

test("an abort keeps the snapshots, and the run goes on to the same bits", async () => {
  const satellite = smallSatellite(),
    controller = new AbortController();
  const onProgress = ({ time }) => time >= 0.5 && controller.abort();
  await expect(satellite.evolve({ until: 1, signal: controller.signal, onProgress })).rejects.toThrow(
    /abort/,
  );
  expect(satellite.times).toEqual([0, 0.25, 0.5]);
  expectSameBits(await satellite.evolve({ until: 1 }), await smallSatellite().evolve({ until: 1 }));
});

test("progress rises to 1, with the time left", async () => {
  const heard = [];
  await smallSatellite().evolve({ until: 1, onProgress: (progress) => heard.push(progress) });
  expect(heard.map(({ fraction }) => fraction)).toEqual(heard.map(({ fraction }) => fraction).sort());
  expect(heard[1].remainingSeconds).toBeGreaterThan(0);
  expect(heard.at(-1)).toMatchObject({ fraction: 1, time: 1, remainingSeconds: 0 });
});

test("left alone, the model keeps its energy and its size", async () => {
  const satellite = await new Satellite({ model: reference.model, particles: 10_000 }).evolve({
    until: 2,
    snapshotEvery: 2,
  });
  const energyAt = async (time) => {
    const particles = satellite.snapshot(time);
    const potential = values(
      await selfGravity(particles, { softening: satellite.settings.softening, accuracy: 1e-4 }),
      "potential",
    );
    return particles
      .objects()
      .reduce((total, { vx, vy, vz }, i) => total + vx * vx + vy * vy + vz * vz + potential[i], 0);
  };
  expectClose(await energyAt(2), await energyAt(0), 0.002);
  expectClose(satellite.total.halfMassRadius(2), satellite.total.halfMassRadius(0), 0.04);
});

test("the defaults follow from the model and the particle count", async () => {
  const satellite = await smallSatellite({ particles: 100_000 }).evolve({ until: 0.001 });
  // The largest acceleration is 2πGρ₀a = 280 (km/s)²/kpc, so √(ε/g) = 0.00826 Gyr.
  expect(satellite.settings).toMatchObject({ softening: 0.02, snapshotEvery: 0.25, timeStep: 0.0041 });
});

test("a step that is too long draws a warning", async () => {
  await smallSatellite().evolve({ until: 0.05, softening: 0.02, timeStep: 0.05 });
  expect(takeWarnings()).toEqual([
    expect.stringMatching(/timeStep of 0.05 Gyr is too long.*limit is 0.0083/),
  ]);
});

test("one particle follows the host's orbit", async () => {
  const satellite = await smallSatellite({ particles: 1 }).evolve({ until: 0.25 });
  expect(Math.abs(satellite.snapshot(0.25).get("x", 0) - (35.814 - 94.875 * 0.25))).toBeLessThan(10);
});

test("a script exits by itself", async () => {
  const script = `const s = await new t.Satellite({ model: t.hernquist({ mass: 1e7, scaleRadius: 1 }), particles: 500 }).evolve({ until: 0.1 });
    console.log((await t.selfGravity(s.snapshot(0.1), { softening: 0.1 })).numRows());`;
  expect(await run(process.execPath, scriptArguments(script))).toMatchObject({
    status: 0,
    stdout: "500\n",
    stderr: "",
  });
});

test.each([
  [{ particles: 10.5 }, /particles must be a whole number from 1 to 12,000,000, but got 10.5/],
  [{ particles: 1e9 }, /particles must be/],
  [{ partciles: 10 }, /Did you mean "particles"/],
  [{ position: undefined }, /position .* is missing/],
  [{ velocity: [1, 2] }, /velocity must be three/],
  [{ model: {} }, /model must be a model/],
])("Satellite refuses %o", (changes, message) => {
  expect(() => smallSatellite(changes)).toThrow(message);
});

test.each([
  [{ until: -1 }, /until must be/],
  [{ until: 1, timestep: 0.1 }, /Did you mean "timeStep"/],
  [{ until: 12, snapshotEvery: 1e-6 }, /more than 10000 snapshots/],
  [{ until: 12e9 }, /Check that both are in Gyr/],
])("evolve refuses %o", async (options, message) => {
  await expect(smallSatellite().evolve(options)).rejects.toThrow(message);
});

test("a run that cannot fit in memory is refused before it is sampled", async () => {
  await expect(
    smallSatellite({ particles: 12e6 }).evolve({ until: 10, snapshotEvery: 0.001 }),
  ).rejects.toThrow(/Give a folder/);
});

test("a run keeps its settings, and takes one evolve at a time", async () => {
  const satellite = smallSatellite();
  const first = satellite.evolve({ until: 0.25, softening: 0.1 });
  await expect(satellite.evolve({ until: 1 })).rejects.toThrow(/evolving already/);
  await first;
  await expect(satellite.evolve({ until: 1, softening: 0.2 })).rejects.toThrow(/softening is 0.1, not 0.2/);
});
