// Computes the snapshots that a run lacks, from its latest checkpoint before them.

import { usableThreads } from "../../base/machine.js";
import { extent } from "../../base/numerics/grids.js";
import { movedBy } from "../../base/numerics/vectors.js";
import { brief } from "../../base/options.js";
import type { ParticleSet, PhasePoint, PhaseSpace } from "../../base/particles.js";
import { runJob } from "../../base/progress.js";
import type { RunDefinition } from "../../files/storage/record.js";
import { type Checkpoint, type SnapshotEntry, toSinglePrecision } from "../../files/storage/store.js";
import { type Centre, findCentre } from "../../measure/centre/centre.js";
import { FURTHEST } from "../../physics/gravity/settings.js";
import { followLegs, type FollowOptions } from "../stepping/follow.js";
import { frictionHook } from "../stepping/friction.js";
import { type Leg, planLegs } from "../stepping/schedule.js";
import { integratorOptions, warnOfLongStep } from "../stepping/settings.js";
import type { Solver, State } from "../stepping/solver.js";
import { SOLVERS } from "../stepping/solvers.js";
import { warnOfBar, warnOfHeavySatellite } from "./missing-physics.js";
import type { EvolveOptions, Setup } from "./options.js";
import { warnOfFewStars } from "./resolve.js";
import type { Run } from "./run.js";

/** With fewer particles for each, threads spend longer waiting for each other than working. */
const PARTICLES_PER_THREAD = 256;

function checkReach({ x, y, z }: PhaseSpace): void {
  const furthest = Math.max(...[x, y, z].flatMap(extent).map(Math.abs));
  if (furthest < 100 * FURTHEST) return;
  throw new RangeError(
    `evolve: the density falls so slowly that a particle lies ${furthest.toExponential(1)} kpc away, too far to follow. Give the model a truncationRadius.`,
  );
}

export type Weighed = Pick<ParticleSet, "mass" | "integrals">;

export function centreInHostFrame({ phaseSpace, origin }: State, { mass, integrals }: Weighed): Centre {
  const centre = findCentre(phaseSpace, mass, integrals.energy);
  return origin ? { ...movedBy(centre, origin), disrupted: centre.disrupted } : centre;
}

/** What moves a run's particles. */
export function dynamicsFor(
  setup: Setup,
  definition: RunDefinition,
  { mass, integrals }: Weighed,
  mostThreads: number | undefined,
  firstCentre: PhasePoint,
): Pick<FollowOptions, "solver" | "lookbackTime" | "hooks"> {
  const { host, friction, lookbackTime } = setup;
  const threads = Math.min(usableThreads(mostThreads), Math.ceil(mass.length / PARTICLES_PER_THREAD));
  return {
    solver: integratorOptions(setup, definition, threads, firstCentre),
    lookbackTime,
    hooks: friction && host ? [frictionHook(friction, host.field, mass, integrals.energy)] : [],
  };
}

async function keepSnapshot(
  run: Run,
  solver: Solver,
  { to: time, isRegular }: Leg,
  state: State,
): Promise<void> {
  const { store } = run;
  const { phaseSpace, origin } = state,
    centre = centreInHostFrame(state, store.particles());
  if (centre.disrupted && !store.entries.some((entry) => entry.centre.disrupted))
    solver.warnOfDisruption?.(time);
  await store.add(
    { time, ...(origin && { expansionCentre: origin }), centre },
    toSinglePrecision(phaseSpace, origin),
    isRegular ? phaseSpace : undefined,
  );
  for (const listener of run.listeners) listener();
}

export function compute(
  run: Run,
  definition: RunDefinition,
  missing: readonly number[],
  options: EvolveOptions,
): Promise<void> {
  const { store, setup } = run;
  const solver = SOLVERS[definition.gravity];
  const end = missing[missing.length - 1];
  return runJob(`Evolving ${setup.particles.toLocaleString("en")} particles`, options, (signal, report) => {
    // No closure may name `phaseSpace`, or it would be held until the run ends.
    const { time: from, state: phaseSpace } = store.checkpoint(missing[0] * (1 - 1e-12)) as Checkpoint;
    const { centre, expansionCentre: origin } = store.entries.find(
      ({ time }) => time === from,
    ) as SnapshotEntry;
    const { mass } = store.particles();
    checkReach(phaseSpace);
    if (from === 0 && setup.model.particleCount !== undefined) solver.checkGiven?.(phaseSpace, mass, centre);
    if (from === 0 && setup.resolve?.portion) warnOfFewStars(setup.resolve.portion, run.particles);
    const legs = planLegs(from, missing, definition);
    warnOfLongStep(setup, definition, Math.max(...legs.map((leg) => leg.timeStep)));
    warnOfHeavySatellite(setup, end);
    warnOfBar(setup, definition);

    const onProgress = (time: number, fraction: number): void =>
      report({ time, fraction, detail: `${time.toFixed(2)} of ${brief(end)} Gyr` });
    onProgress(from, 0);
    return followLegs({ phaseSpace, origin }, mass, legs, {
      ...dynamicsFor(setup, definition, store.particles(), options.threads, centre),
      signal,
      onProgress,
      async onArrival(leg, state) {
        if (missing.includes(leg.to)) await keepSnapshot(run, solver, leg, state);
      },
    });
  });
}
