// A self-gravitating halo whose centre is held on a given path, so that only its shape responds to the host.

import { type PhasePoint, type PhaseSpace, phaseSpaceOf } from "../../base/particles.js";
import type { Model } from "../../physics/models/model.js";
import type { Potential } from "../../physics/potentials/potential.js";
import { Integrator } from "../stepping/integrator.js";
import { integratorOptions } from "../stepping/settings.js";

export const ORDER: number = 4;
/** Gyr between the times at which the centre is put back on its path. Times are counted in these legs. */
export const LEG: number = 0.025;
const STEPS = {
  gravity: "expansion",
  order: ORDER,
  softening: 0.6,
  timeStep: LEG,
  shortestStep: LEG / 16,
  snapshotEvery: LEG,
  accuracy: 0,
} as const;
/** Of √(r/g) at a particle's pericentre. Only the outer parts need to be right. */
const STEP_SHARE = 0.25;

/** In pairs on opposite sides, so that the noise has no dipole, which would shake the centre. */
function pairedSample(
  model: Model,
  particles: number,
  seed: number,
): { phaseSpace: PhaseSpace; mass: Float64Array } {
  const half = Math.ceil(particles / 2),
    { phaseSpace, mass } = model.sample(half, seed);
  const doubled = (column: Float64Array, first: number, second: number): Float64Array =>
    new Float64Array(2 * half).map((_, i) => (i < half ? first * column[i] : second * column[i - half]));
  return {
    phaseSpace: phaseSpaceOf((name) => doubled(phaseSpace[name], 1, -1)),
    mass: doubled(mass, 0.5, 0.5),
  };
}

interface Live {
  readonly model: Model;
  readonly particles: number;
  readonly host: Potential;
  /** Where its centre belongs. */
  readonly placeAt: (leg: number) => PhasePoint;
}

/** What `measure` makes of the particles, about their centre, at the start and the end of the rising `legs` and at each between. */
export async function follow<Measured>(
  { model, particles, host, placeAt }: Live,
  legs: readonly number[],
  { seed, threads, signal, onLeg }: { seed: number; threads: number; signal: AbortSignal; onLeg: () => void },
  measure: (phaseSpace: PhaseSpace, mass: Float64Array) => Measured,
): Promise<Measured[]> {
  const { phaseSpace, mass } = pairedSample(model, particles, seed),
    origin = placeAt(legs[0]);
  const integrator = new Integrator({ phaseSpace, origin }, mass, {
    ...integratorOptions({ model, host }, STEPS, threads, origin),
    stepShare: STEP_SHARE,
  });
  const measured = [measure(phaseSpace, mass)];
  try {
    for (let leg = legs[0] + 1; leg <= legs[legs.length - 1]; leg++) {
      await integrator.advance({ start: (leg - 1) * LEG, steps: 1, timeStep: LEG }, { signal });
      const state = await integrator.state();
      if (legs.includes(leg)) measured.push(measure(state.phaseSpace, mass));
      integrator.restart({ ...state, origin: placeAt(leg) });
      onLeg();
    }
  } finally {
    await integrator.close();
  }
  return measured;
}
