// The tree follows any shape. All particles take one step, and it saves them as float64, in the host's frame.

import { roundDown, sum } from "../../../base/numerics/grids.js";
import { PHASE_SPACE_COLUMNS, phaseSpaceOf } from "../../../base/particles.js";
import { type SharedData, sharedFloats } from "../../../base/threads/shared-memory.js";
import { DEFAULT_STEP_SHARE, pairNoise } from "../../../measure/trust/solver-errors.js";
import { createWorkspace } from "../../../physics/gravity/kernel.js";
import { centralTime, type Solver, type SolverOptions, type State, type Subject } from "../solver.js";
import { netForceLength } from "./net-force.js";
import { defineStepper, type TreeSetup } from "./stepper.js";

/** Of the formula in docs/trust.md, as validation/heating.js measures it. */
const SOFTENING_GROWTH = 1.1;

function defaultStep(subject: Subject, softening: number): number {
  const { model } = subject,
    central = DEFAULT_STEP_SHARE * centralTime(model, softening);
  return roundDown(Math.min(0.01 * model.dynamicalTime, central, 0.05 * subject.passageTime()), 2);
}

function share(
  mass: Float64Array,
  { host, softening, accuracy, threads }: SolverOptions,
): SharedData<TreeSetup, State, State> {
  const count = mass.length;
  const workspace = createWorkspace(count, threads);
  const velocities = sharedFloats(3 * count),
    hasForces = sharedFloats(1);
  const settings = { totalMass: sum(mass) || 1, softening, accuracy };
  const placeOf = (index: number): [Float64Array, number] =>
    index < 3 ? [workspace.bodies.subarray(index), 4] : [velocities.subarray(index - 3), 3];
  for (let i = 0; i < count; i++) workspace.bodies[4 * i + 3] = mass[i];
  return {
    setup: {
      workspace,
      settings,
      host,
      velocities,
      hasForces,
      timing: sharedFloats(3),
      netForce: sharedFloats(netForceLength(count)),
    },
    bytes: workspace.memory.buffer.byteLength + velocities.byteLength,
    write({ phaseSpace }) {
      for (const [index, name] of PHASE_SPACE_COLUMNS.entries()) {
        const [target, stride] = placeOf(index),
          column = phaseSpace[name];
        for (let i = 0; i < count; i++) {
          if (target[stride * i] !== column[i]) hasForces[0] = 0;
          target[stride * i] = column[i];
        }
      }
    },
    read: () => ({
      phaseSpace: phaseSpaceOf((_, index) => {
        const [source, stride] = placeOf(index),
          column = new Float64Array(count);
        for (let i = 0; i < count; i++) column[i] = source[stride * i];
        return column;
      }),
    }),
  };
}

export const tree: Solver<TreeSetup> = {
  settings: ["accuracy"],
  shortestStepOption: "timeStep",
  describe: () => "tree",
  withDefaults: (subject, { timeStep, softening }) => ({
    timeStep: timeStep ?? defaultStep(subject, softening),
  }),
  errors: ({ softening }) => ({
    noise: (r) => pairNoise(r / softening),
    softening: (_, lostPull) => SOFTENING_GROWTH * lostPull(),
  }),
  share,
  defineStepper,
};
