import { expect, test } from "vitest";
import { GYR_PER_KPC_PER_KMS } from "../../../src/base/units.js";
import { advanceWithHooks } from "../../../src/simulate/stepping/hooks.js";
import { Integrator } from "../../../src/simulate/stepping/integrator.js";

test("steady pushes from two hooks give a parabola, and the hook that waits less sets the pace", async () => {
  const phaseSpace = Object.fromEntries(
    ["x", "y", "z", "vx", "vy", "vz"].map((name) => [name, new Float64Array(1)]),
  );
  const options = { gravity: "tree", host: [], softening: 1, accuracy: 0.003, threads: 1 },
    integrator = new Integrator({ phaseSpace }, Float64Array.of(1), options),
    looks = [];
  const push = (name, rate, wait) => (_, time) => {
    if (name === "vx") looks.push(time);
    return { wait, act: (state, gyr) => ((state.phaseSpace[name][0] += rate * gyr), state) };
  };
  const hooks = [push("vx", 2, 1), push("vy", -4, 0.375)];
  const { phaseSpace: end } = await advanceWithHooks(
    integrator,
    { start: -1, steps: 8, timeStep: 0.125 },
    hooks,
    {},
  );
  await integrator.close();
  expect(looks).toEqual([-1, -0.625, -0.25, 0]);
  expect([end.vx[0], end.vy[0]]).toEqual([2, -4]);
  expect(end.x[0] * GYR_PER_KPC_PER_KMS).toBeCloseTo(1, 12);
  expect(end.y[0] * GYR_PER_KPC_PER_KMS).toBeCloseTo(-2, 12);
});
