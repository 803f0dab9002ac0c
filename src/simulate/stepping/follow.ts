// Takes the particles along a plan of legs.

import { platform } from "#platform";
import { withRoom } from "../../base/threads/pool.js";
import { advanceWithHooks, type Hook } from "./hooks.js";
import { Integrator } from "./integrator.js";
import type { Leg } from "./schedule.js";
import type { SolverOptions, State } from "./solver.js";

export interface FollowOptions {
  readonly solver: SolverOptions;
  /** How long before today the run's time 0 is, in Gyr. */
  readonly lookbackTime: number;
  readonly hooks: readonly Hook[];
  readonly signal: AbortSignal;
  /** `fraction` is the share of all the legs' steps that is done. */
  onProgress(time: number, fraction: number): void;
  onArrival(leg: Leg, state: State): Promise<void> | void;
}

/** `backbone` holds the state at the last regular time, but only while a leg may have to start from it again. */
async function follow(
  backbone: { state?: State },
  mass: Float64Array,
  legs: readonly Leg[],
  options: FollowOptions,
): Promise<void> {
  const integrator = await withRoom(() => new Integrator(backbone.state as State, mass, options.solver));
  const allSteps = legs.reduce((total, leg) => total + leg.steps, 0);
  let stepsDone = 0;
  const begin = (leg: Leg): Promise<State> => {
    if (stepsDone > 0) integrator.restart(backbone.state as State);
    if (leg.isRegular) backbone.state = undefined;
    const onProgress = (steps: number): void =>
      options.onProgress(leg.from + steps * leg.timeStep, (stepsDone + steps) / allSteps);
    const stretch = { start: leg.from - options.lookbackTime, steps: leg.steps, timeStep: leg.timeStep };
    return advanceWithHooks(integrator, stretch, options.hooks, { signal: options.signal, onProgress });
  };
  let ahead: Promise<State> | undefined;
  try {
    for (const [k, leg] of legs.entries()) {
      const state = await (ahead ?? begin(leg));
      stepsDone += leg.steps;
      if (leg.isRegular) backbone.state = state;
      // Without shared memory one worker does it all, and the calling thread has a core to itself.
      ahead = platform.threads.canShareMemory || k + 1 === legs.length ? undefined : begin(legs[k + 1]);
      // If the arrival fails, nobody awaits that leg.
      ahead?.catch(() => {});
      await options.onArrival(leg, state);
      options.onProgress(leg.to, stepsDone / allSteps);
    }
  } finally {
    await integrator.close();
  }
}

export function followLegs(
  start: State,
  mass: Float64Array,
  legs: readonly Leg[],
  options: FollowOptions,
): Promise<void> {
  return follow({ state: start }, mass, legs, options);
}
