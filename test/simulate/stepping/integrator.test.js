import { expect, test } from "vitest";
import { G, GYR_PER_KPC_PER_KMS } from "../../../src/index.js";
import { Integrator } from "../../../src/simulate/stepping/integrator.js";
import { reference } from "../../support/physics.js";

const options = { gravity: "tree", host: reference.host.terms, softening: 0.05, accuracy: 0.002, threads: 2 };

async function advanced(start, mass, changes, stretch) {
  const integrator = new Integrator({ phaseSpace: start }, mass, { ...options, ...changes });
  await integrator.advance(stretch).finally(() => integrator.close());
  return (await integrator.state()).phaseSpace;
}

test("a circular binary closes its orbit, with an error of second order", async () => {
  const speed = Math.sqrt((G * 1e6) / 4),
    period = (2 * Math.PI * GYR_PER_KPC_PER_KMS) / speed;
  const pair = (value) => Float64Array.of(value, -value);
  const start = { x: pair(1), y: pair(0), z: pair(0), vx: pair(0), vy: pair(speed), vz: pair(0) };
  const miss = async (steps) =>
    (
      await advanced(
        start,
        Float64Array.of(1e6, 1e6),
        { host: [], softening: 1e-6 },
        { steps, timeStep: period / steps },
      )
    ).y[0];
  const [coarse, fine] = [await miss(100), await miss(200)];
  expect(Math.abs(fine)).toBeLessThan(0.003);
  expect(coarse / fine).toBeCloseTo(4, 1);
});

test("the tree's errors give a galaxy no momentum", async () => {
  const { phaseSpace, mass } = reference.model.sample(2000, 1);
  const end = await advanced(phaseSpace, mass, { host: [], accuracy: 0.02 }, { steps: 200, timeStep: 0.005 });
  for (const name of ["vx", "vy", "vz"])
    expect(Math.abs(end[name].reduce((gain, v, i) => gain + v - phaseSpace[name][i], 0) / 2000)).toBeLessThan(
      1e-6,
    );
});

test("any number of threads gives the same bits", async () => {
  const { phaseSpace, mass } = reference.model.sample(20_000, 1);
  const states = [];
  for (const threads of [1, 2, 5])
    states.push(await advanced(phaseSpace, mass, { threads }, { steps: 5, timeStep: 0.001 }));
  for (const state of states.slice(1))
    expect(Buffer.from(state.vx.buffer).equals(Buffer.from(states[0].vx.buffer))).toBe(true);
});

test.each([0, 1])("the death of worker %d is an error, not a hang", async (rank) => {
  const { phaseSpace, mass } = reference.model.sample(5000, 1);
  const integrator = new Integrator({ phaseSpace }, mass, options);
  const onProgress = () => integrator.team.workers[rank].stop();
  await expect(integrator.advance({ steps: 1e6, timeStep: 0.001 }, { onProgress })).rejects.toThrow(
    /worker thread died/,
  );
});
