// The expansion follows one galaxy about its centre. Each particle takes a step to suit its orbit, and it saves them as
// float32, which is enough because that centre is their origin.

import { roundDown, sum } from "../../../base/numerics/grids.js";
import { coordinates, pointFrom } from "../../../base/numerics/vectors.js";
import { PHASE_SPACE_COLUMNS, phaseSpaceOf } from "../../../base/particles.js";
import { type SharedData, sharedFloats } from "../../../base/threads/shared-memory.js";
import { GYR_PER_KPC_PER_KMS } from "../../../base/units.js";
import { DEFAULT_STEP_SHARE } from "../../../measure/trust/solver-errors.js";
import { createWorkspace } from "../../../physics/gravity/expansion/kernel.js";
import { writeEquations } from "../../../physics/gravity/expansion/poisson.js";
import { DEFAULT_ORDER, FLATTENED_ORDER, gridCells } from "../../../physics/gravity/expansion/settings.js";
import { WIDEST_TAPER } from "../../../physics/gravity/expansion/shot-noise.js";
import { hostField } from "../../../physics/potentials/host-field.js";
import { centralTime, type Solver, type SolverOptions, type State, type Subject } from "../solver.js";
import { refuseMerger, refuseSecondClump, warnOfNothingBound } from "./limits.js";
import { defineStepper, type ExpansionSetup } from "./stepper.js";

/** Of the step, from the longest to the shortest. */
const MAX_HALVINGS = 10;

/** Of the formulae in docs/trust.md, as validation/heating.js measures them. */
const MONOPOLE_NOISE = 0.1;
const MULTIPOLE_NOISE = 0.2;
const GRID_GROWTH = 0.025;

/** Particles that take it stay outside the centre, so the model's size and the orbit alone limit it. */
function defaultLongestStep(subject: Subject, shortestStep: number): number {
  const limit = 0.05 * Math.min(subject.model.dynamicalTime, subject.passageTime());
  const doublings = Math.min(MAX_HALVINGS, Math.floor(Math.log2(limit / shortestStep)));
  return doublings < 0 ? roundDown(limit, 2) : shortestStep * 2 ** doublings;
}

function share(mass: Float64Array, options: SolverOptions): SharedData<ExpansionSetup, State, State> {
  const { host, softening, order = DEFAULT_ORDER, stepShare, timeStep, shortestStep = timeStep } = options;
  const count = mass.length,
    totalMass = sum(mass) || 1;
  const levels = 1 + Math.max(0, Math.ceil(Math.log2(timeStep / shortestStep) - 1e-6));
  const settings = { totalMass, softening, order, cells: gridCells(softening, options.halfMassRadius) };
  const workspace = createWorkspace(count, options.threads, levels, hostField(host).bodies, settings);
  writeEquations(workspace);
  const { columns } = workspace;
  const [shares, { buffer, byteOffset, length }] = columns.slice(6);
  const rows = new Uint32Array(buffer, byteOffset, length);
  const centre = sharedFloats(6);
  return {
    setup: {
      workspace,
      host,
      stepShare,
      shortestStep: shortestStep / GYR_PER_KPC_PER_KMS,
      centre,
      boundary: sharedFloats(2),
    },
    bytes: workspace.memory.buffer.byteLength,
    write({ phaseSpace, origin }) {
      centre.set(coordinates(origin ?? options.firstCentre));
      for (const [index, name] of PHASE_SPACE_COLUMNS.entries()) {
        const target = columns[index],
          column = phaseSpace[name],
          shift = origin ? 0 : centre[index];
        for (let i = 0; i < count; i++) target[i] = column[i] - shift;
        target.fill(target[0], count);
      }
      for (let i = 0; i < length; i++) {
        shares[i] = i < count ? mass[i] / totalMass : 0;
        rows[i] = i;
      }
    },
    read: () => ({
      phaseSpace: phaseSpaceOf((_, index) => {
        const source = columns[index],
          column = new Float32Array(count);
        for (let i = 0; i < length; i++) if (rows[i] < count) column[rows[i]] = source[i];
        return column;
      }),
      origin: pointFrom(centre),
    }),
  };
}

export const expansion: Solver<ExpansionSetup> = {
  settings: ["order", "shortestStep"],
  insteadOf: { accuracy: "Raise order instead" },
  shortestStepOption: "shortestStep",
  describe: ({ order }) => `expansion to l = ${order}`,

  withDefaults(subject, asked) {
    refuseMerger(subject.model);
    const {
      order = subject.isRound ? DEFAULT_ORDER : FLATTENED_ORDER,
      shortestStep = roundDown(DEFAULT_STEP_SHARE * centralTime(subject.model, asked.softening), 2),
      timeStep = defaultLongestStep(subject, shortestStep),
    } = asked;
    if (timeStep > 2 ** MAX_HALVINGS * shortestStep)
      throw new RangeError(
        `evolve: timeStep may be up to ${2 ** MAX_HALVINGS} times shortestStep, but they are ${timeStep} and ${shortestStep} Gyr. Shorten timeStep.`,
      );
    return { timeStep, order, shortestStep: Math.min(shortestStep, timeStep) };
  },

  errors: ({ softening, order = 0 }) => ({
    noise(r, heavierOutside) {
      const untapered = Math.min(1, r / softening / WIDEST_TAPER);
      return MONOPOLE_NOISE + MULTIPOLE_NOISE * Math.log(1 + order) * untapered * heavierOutside;
    },
    softening: (r) => GRID_GROWTH * (softening / r) ** 2,
  }),

  checkGiven: refuseSecondClump,
  warnOfDisruption: warnOfNothingBound,
  share,
  defineStepper,
};
