// Dynamical friction on a satellite, for either solver. Every few steps the bound remnant is found and weighed, and its
// particles all get the same kick. So the drag falls as the mass does, and the tails feel none.

import { AT_REST, PHASE_SPACE_COLUMNS, type PhasePoint, type Vector } from "../../base/particles.js";
import { boundParticles, SHELL_COUNT, shellOf } from "../../measure/centre/bound.js";
import { findCentre } from "../../measure/centre/centre.js";
import { norm, plus } from "../../base/numerics/vectors.js";
import type { Drag } from "../../physics/potentials/drag.js";
import type { OrderOptions } from "../../base/threads/team.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import type { Integrator } from "./integrator.js";
import type { Stretch } from "./leapfrog.js";
import type { State } from "./shared-particles.js";

/** The most time between two kicks, as a share of r/v and in Gyr. */
const SHARE_OF_PASSAGE = 0.15;
const LONGEST_WAIT = 0.05;

export interface SatelliteDrag {
  readonly drag: Drag;
  readonly mass: Float64Array;
  /** The particles' initial energies, which help to find a small remnant. */
  readonly energy: Float64Array;
}

interface Remnant {
  /** In the host's frame. */
  readonly centre: PhasePoint;
  readonly rows: Int32Array;
  readonly mass: number;
  readonly halfMassRadius: number;
}

function remnantIn({ phaseSpace, expansionCentre }: State, { mass, energy }: SatelliteDrag): Remnant {
  const own = expansionCentre ? AT_REST : findCentre(phaseSpace, mass, energy);
  const rows = boundParticles(phaseSpace, mass, own);
  const { x, y, z } = phaseSpace,
    [x0, y0, z0] = own.position;
  const [masses, squares] = [0, 1].map(() => new Float64Array(SHELL_COUNT));
  let total = 0;
  for (const i of rows) {
    const square = (x[i] - x0) ** 2 + (y[i] - y0) ** 2 + (z[i] - z0) ** 2,
      shell = shellOf(square);
    masses[shell] += mass[i];
    squares[shell] = Math.max(squares[shell], square);
    total += mass[i];
  }
  let inside = 0;
  const middle = masses.findIndex((shellMass) => (inside += shellMass) >= total / 2);
  return { centre: expansionCentre ?? own, rows, mass: total, halfMassRadius: Math.sqrt(squares[middle]) };
}

/** Changes the state's own columns. */
function kicked(state: State, { rows }: Remnant, kick: Vector): State {
  const { phaseSpace, expansionCentre } = state;
  for (const [axis, change] of kick.entries()) {
    const column = phaseSpace[PHASE_SPACE_COLUMNS[3 + axis]];
    if (expansionCentre) {
      // Velocities are relative to the centre, so it is the others that change.
      for (let i = 0, next = 0; i < column.length; i++) {
        if (rows[next] === i) next++;
        else column[i] -= change;
      }
    } else for (const i of rows) column[i] += change;
  }
  if (!expansionCentre) return state;
  return {
    phaseSpace,
    expansionCentre: { ...expansionCentre, velocity: plus(expansionCentre.velocity, kick) },
  };
}

/** Takes a stretch in parts, with half of each part's kick before it and half after. Returns the state at its end. */
export async function advanceWithFriction(
  integrator: Integrator,
  { start, steps, timeStep }: Required<Stretch>,
  satellite: SatelliteDrag,
  { signal, onProgress }: OrderOptions,
): Promise<State> {
  for (let done = 0, before = 0; ; done += before) {
    const now = await integrator.state(),
      time = start + done * timeStep;
    const remnant = remnantIn(now, satellite),
      { position, velocity } = remnant.centre;
    const wait = Math.min(
      LONGEST_WAIT,
      (SHARE_OF_PASSAGE * GYR_PER_KPC_PER_KMS * norm(position)) / norm(velocity),
    );
    const next = Math.min(steps - done, Math.max(1, Math.floor(wait / timeStep) || 0));
    const duration = ((before + next) * timeStep) / 2 / GYR_PER_KPC_PER_KMS;
    const pull = satellite.drag(remnant.centre, time, remnant);
    // Near the host's centre a kick could otherwise reverse the motion.
    const lasting = Math.min(duration, norm(velocity) / norm(pull)) || 0;
    const state = kicked(now, remnant, [lasting * pull[0], lasting * pull[1], lasting * pull[2]]);
    onProgress?.(done);
    if (next === 0) return state;
    integrator.restart(state);
    await integrator.advance({ start: time, steps: next, timeStep }, { signal });
    before = next;
  }
}
