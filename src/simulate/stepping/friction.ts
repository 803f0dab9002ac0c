// Dynamical friction on a satellite, as a hook. Every few steps the bound remnant is found and weighed, and its
// particles all get the same kick. So the drag falls as the mass does, and the tails feel none.

import { norm, plus, times } from "../../base/numerics/vectors.js";
import {
  AT_REST,
  PHASE_SPACE_COLUMNS,
  type PhasePoint,
  type PhaseSpace,
  type Vector,
} from "../../base/particles.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { boundParticles, SHELL_COUNT, shellOf } from "../../measure/centre/bound.js";
import { findCentre } from "../../measure/centre/centre.js";
import { type DraggedBody, dragOf, type Shell } from "../../physics/potentials/drag.js";
import type { HostField } from "../../physics/potentials/host-field.js";
import type { FrictionLaw } from "../../physics/potentials/terms.js";
import type { Hook } from "./hooks.js";
import type { State } from "./solver.js";

/** The most time between two kicks, as a share of r/v and in Gyr. */
const SHARE_OF_PASSAGE = 0.15;
const LONGEST_WAIT = 0.05;
/** A kick is the mean of the drag at so many points, since a disc is crossed in a fraction of the time between two kicks. */
const POINTS = 32;

interface Remnant extends DraggedBody {
  /** In the host's frame. */
  readonly centre: PhasePoint;
  readonly rows: Int32Array;
}

/** All the particles, bound or not, in shells that each span a factor of √2 in radius. */
function shellsAbout({ x, y, z }: PhaseSpace, mass: Float64Array, [x0, y0, z0]: Vector): Shell[] {
  const [masses, moments] = [0, 1].map(() => new Float64Array(SHELL_COUNT >> 3));
  for (let i = 0; i < mass.length; i++) {
    const square = (x[i] - x0) ** 2 + (y[i] - y0) ** 2 + (z[i] - z0) ** 2,
      shell = shellOf(square) >> 3;
    masses[shell] += mass[i];
    moments[shell] += mass[i] * square;
  }
  return Array.from(masses, (own, k) => ({ mass: own, radius: Math.sqrt(moments[k] / own) })).filter(
    (shell) => shell.mass > 0,
  );
}

function remnantIn(
  { phaseSpace, origin }: State,
  mass: Float64Array,
  energy: Float64Array,
  { calibrated }: FrictionLaw,
): Remnant {
  const own = origin ? AT_REST : findCentre(phaseSpace, mass, energy);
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
  return {
    ...{ centre: origin ?? own, rows, mass: total, halfMassRadius: Math.sqrt(squares[middle]) },
    shells: calibrated && shellsAbout(phaseSpace, mass, own.position),
  };
}

/** Changes the state's own columns. */
function kicked({ phaseSpace, origin }: State, { rows }: Remnant, kick: Vector): State {
  for (const [axis, change] of kick.entries()) {
    const column = phaseSpace[PHASE_SPACE_COLUMNS[3 + axis]];
    if (origin) {
      // Velocities are relative to the centre, so it is the others that change.
      for (let i = 0, next = 0; i < column.length; i++) {
        if (rows[next] === i) next++;
        else column[i] -= change;
      }
    } else for (const i of rows) column[i] += change;
  }
  return { phaseSpace, origin: origin && { ...origin, velocity: plus(origin.velocity, kick) } };
}

/** `energy` holds the particles' initial energies, which help to find a small remnant. */
export function frictionHook(
  law: FrictionLaw,
  host: HostField,
  mass: Float64Array,
  energy: Float64Array,
): Hook {
  const drag = dragOf(law, host.central);
  /** Over `gyr`, of which `past` lie before `time`, along the parabola that touches the orbit. */
  function meanDrag(remnant: Remnant, time: number, gyr: number, past: number): Vector {
    const { position, velocity } = remnant.centre,
      gravity = host.acceleration(position, time);
    let total: Vector = [0, 0, 0];
    for (let k = 0; k < POINTS; k++) {
      const ahead = (((k + 0.5) / POINTS) * gyr - past) / GYR_PER_KPC_PER_KMS,
        gained = times(ahead, gravity);
      const point = {
        position: plus(position, times(ahead, plus(velocity, times(0.5, gained)))),
        velocity: plus(velocity, gained),
      };
      total = plus(total, drag(point, time, remnant));
    }
    return times(1 / POINTS, total);
  }
  return (now, time) => {
    const remnant = remnantIn(now, mass, energy, law),
      { position, velocity } = remnant.centre;
    return {
      wait: Math.min(
        LONGEST_WAIT,
        (SHARE_OF_PASSAGE * GYR_PER_KPC_PER_KMS * norm(position)) / norm(velocity),
      ),
      act(state, gyr, past) {
        const pull = law.calibrated
          ? meanDrag(remnant, time, gyr, past)
          : drag(remnant.centre, time, remnant);
        // Near the host's centre a kick could otherwise reverse the motion.
        const lasting = Math.min(gyr / GYR_PER_KPC_PER_KMS, norm(velocity) / norm(pull)) || 0;
        return kicked(state, remnant, times(lasting, pull));
      },
    };
  };
}
