// Puts particles where a solver's workers can move them, and reads them back.

import { PHASE_SPACE_COLUMNS, type PhasePoint, type PhaseSpace, phaseSpaceOf } from "../../base/particles.js";
import { createWorkspace as createExpansionWorkspace } from "../../physics/gravity/expansion/kernel.js";
import { writeEquations } from "../../physics/gravity/expansion/poisson.js";
import { gridCells } from "../../physics/gravity/expansion/settings.js";
import { createWorkspace as createTreeWorkspace } from "../../physics/gravity/kernel.js";
import { sum } from "../../base/numerics/grids.js";
import { hostField } from "../../physics/potentials/host-field.js";
import type { HostTerm } from "../../physics/potentials/terms.js";
import { type SharedData, sharedBytes } from "../../base/threads/shared-memory.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import type { ExpansionSetup } from "./expansion-stepper.js";
import { netForceLength } from "./net-force.js";
import type { TreeSetup } from "./tree-stepper.js";

interface CommonOptions {
  readonly host: readonly HostTerm[];
  readonly softening: number;
  /** Taken as it is, even if there are fewer cores. */
  readonly threads: number;
}

export interface TreeOptions extends CommonOptions {
  readonly gravity: "tree";
  readonly accuracy: number;
}

export interface ExpansionOptions extends CommonOptions, Pick<ExpansionSetup, "gravity" | "stepShare"> {
  readonly order: number;
  /** Where the expansion starts, from a state that has no centre of its own. */
  readonly firstCentre: PhasePoint;
  /** Of the model, in kpc. */
  readonly halfMassRadius: number;
  /** The longest and the shortest, in Gyr. */
  readonly timeStep: number;
  readonly shortestStep: number;
}

/** All that a run needs in order to go on. */
export interface State {
  /** Relative to `expansionCentre` if there is one, and otherwise in the host's frame. */
  readonly phaseSpace: PhaseSpace;
  readonly expansionCentre?: PhasePoint;
}

export type IntegratorOptions = TreeOptions | ExpansionOptions;

/** What follows a `write` depends on its state alone. */
export type SharedParticles = SharedData<TreeSetup | ExpansionSetup, State, State>;

const sharedFloats = (length: number): Float64Array => new Float64Array(sharedBytes(8 * length), 0, length);

function shareForTree(
  mass: Float64Array,
  { host, softening, accuracy, threads }: TreeOptions,
): SharedParticles {
  const count = mass.length;
  const workspace = createTreeWorkspace(count, threads);
  const velocities = sharedFloats(3 * count),
    hasForces = sharedFloats(1);
  const settings = { totalMass: sum(mass) || 1, softening, accuracy };
  const placeOf = (index: number): [Float64Array, number] =>
    index < 3 ? [workspace.bodies.subarray(index), 4] : [velocities.subarray(index - 3), 3];
  for (let i = 0; i < count; i++) workspace.bodies[4 * i + 3] = mass[i];
  return {
    setup: {
      gravity: "tree",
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

/** Float32 is enough here, since positions and velocities are relative to the expansion's centre. */
function shareForExpansion(mass: Float64Array, options: ExpansionOptions): SharedParticles {
  const { host, softening, order, stepShare, shortestStep } = options;
  const count = mass.length,
    totalMass = sum(mass) || 1;
  const levels = 1 + Math.max(0, Math.ceil(Math.log2(options.timeStep / shortestStep) - 1e-6));
  const settings = { totalMass, softening, order, cells: gridCells(softening, options.halfMassRadius) };
  const workspace = createExpansionWorkspace(
    count,
    options.threads,
    levels,
    hostField(host).bodies,
    settings,
  );
  writeEquations(workspace);
  const { columns } = workspace;
  const [shares, { buffer, byteOffset, length }] = columns.slice(6);
  const rows = new Uint32Array(buffer, byteOffset, length);
  const centre = sharedFloats(6);
  return {
    setup: {
      gravity: "expansion",
      workspace,
      host,
      stepShare,
      shortestStep: shortestStep / GYR_PER_KPC_PER_KMS,
      centre,
      boundary: sharedFloats(2),
    },
    bytes: workspace.memory.buffer.byteLength,
    write({ phaseSpace, expansionCentre }) {
      const { position, velocity } = expansionCentre ?? options.firstCentre;
      centre.set([...position, ...velocity]);
      for (const [index, name] of PHASE_SPACE_COLUMNS.entries()) {
        const target = columns[index],
          column = phaseSpace[name],
          origin = expansionCentre ? 0 : centre[index];
        for (let i = 0; i < count; i++) target[i] = column[i] - origin;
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
      expansionCentre: {
        position: [centre[0], centre[1], centre[2]],
        velocity: [centre[3], centre[4], centre[5]],
      },
    }),
  };
}

export function shareParticles(
  options: IntegratorOptions & { readonly mass: Float64Array },
): SharedParticles {
  const { mass } = options;
  return options.gravity === "expansion" ? shareForExpansion(mass, options) : shareForTree(mass, options);
}
