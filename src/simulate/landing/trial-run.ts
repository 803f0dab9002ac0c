// Runs of which only the end is wanted.

import { sum } from "../../base/numerics/grids.js";
import { findRoot } from "../../base/numerics/roots.js";
import { coordinates, movedBy } from "../../base/numerics/vectors.js";
import { AT_REST, type PhasePoint, type PhaseSpace, phaseSpaceOf } from "../../base/particles.js";
import { finishWithPauses } from "../../base/work.js";
import type { RunDefinition } from "../../files/storage/record.js";
import type { Executor } from "../executor/executor.js";
import { centreInHostFrame, dynamicsFor, type Weighed } from "../runs/compute.js";
import type { Setup } from "../runs/options.js";
import { startingStore } from "../runs/run.js";
import { followLegs } from "../stepping/follow.js";
import { planLegs } from "../stepping/schedule.js";
import type { Outcome } from "./trial-log.js";

/** A satellite's particles, about the origin and at rest. */
export interface TrialParticles extends Weighed {
  readonly phaseSpace: PhaseSpace;
  readonly centre: PhasePoint;
}

export async function trialParticles(setup: Setup, signal: AbortSignal): Promise<TrialParticles> {
  const atRest = startingStore({ ...setup, ...AT_REST });
  const store = await finishWithPauses(atRest, signal);
  const phaseSpace = store.checkpoint(0)?.state as PhaseSpace;
  return { ...store.particles(), phaseSpace, centre: store.entries[0].centre };
}

/**
 * About `count` of the particles: all the heavy ones, and of the lighter ones a share that keeps their mass. The heavy
 * ones make the tails that pull hardest, so their chance lumps stay. So does the momentum.
 */
export function thinned(all: TrialParticles, count: number): TrialParticles {
  const total = sum(all.mass);
  const keptWith = (least: number): number => all.mass.reduce((kept, m) => kept + Math.min(1, m / least), 0);
  const least = findRoot((value) => keptWith(value) - count, 1e-30, (2 * total) / count);
  const rows: number[] = [];
  for (let i = 0, owed = 0.5; i < all.mass.length; i++) {
    if (all.mass[i] >= least) rows.push(i);
    else if ((owed += all.mass[i] / least) >= 1) {
      owed--;
      rows.push(i);
    }
  }
  const mass = Float64Array.from(rows, (i) => Math.max(least, all.mass[i]));
  const phaseSpace = phaseSpaceOf((name, index) => {
    const column = all.phaseSpace[name],
      kept = Float64Array.from(rows, (i) => column[i]);
    if (index < 3) return kept;
    const lost = sum(all.mass.map((m, i) => m * column[i])) - sum(mass.map((m, k) => m * kept[k]));
    const lightMass = sum(mass.filter((m) => m === least));
    return kept.map((value, k) => (mass[k] === least ? value + lost / lightMass : value));
  });
  const energy = Float64Array.from(rows, (i) => all.integrals.energy[i]);
  return { phaseSpace, mass, integrals: { energy }, centre: all.centre };
}

/** Where the centre is at `until`, as `evolve` would have it, but with no snapshot kept. The track has a point at each regular time. */
export async function runTrial(
  particles: TrialParticles,
  setup: Setup,
  definition: RunDefinition,
  until: number,
  { threads, signal, onProgress }: Executor,
): Promise<Required<Outcome>> {
  const shifts = coordinates(setup);
  const phaseSpace = phaseSpaceOf((name, k) => particles.phaseSpace[name].map((value) => value + shifts[k]));
  let end = movedBy(particles.centre, setup);
  const track = [end];
  const legs = planLegs(0, [until], definition);
  await followLegs({ phaseSpace }, particles.mass, legs, {
    ...dynamicsFor(setup, definition, particles, threads, end),
    signal,
    onProgress: (_, fraction) => onProgress({ fraction, detail: "" }),
    onArrival(leg, state) {
      if (state.origin) track.push(state.origin);
      if (leg !== legs.at(-1)) return;
      const found = centreInHostFrame(state, particles);
      // A thinned remnant may dissolve before the true one does, and the solver's origin then marks its place.
      end = (found.disrupted && state.origin) || found;
    },
  });
  return { end, track };
}
