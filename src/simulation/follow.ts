// Takes the particles along a plan of legs.

import type { PhaseSpace } from "../basics/particles.js";
import { Integrator, type IntegratorOptions } from "./integrator.js";
import type { Leg } from "./schedule.js";

export interface FollowOptions extends IntegratorOptions {
  readonly signal: AbortSignal;
  /** `fraction` is the share of all the legs' steps that is done. */
  onProgress(time: number, fraction: number): void;
  onArrival(leg: Leg, state: PhaseSpace<Float64Array>): Promise<void>;
}

export async function followLegs(
  start: PhaseSpace<Float64Array>,
  mass: Float64Array,
  legs: readonly Leg[],
  options: FollowOptions,
): Promise<void> {
  const allSteps = legs.reduce((total, leg) => total + leg.steps, 0);
  let backbone = start,
    stepsDone = 0;
  let integrator: Integrator | undefined;
  try {
    for (const leg of legs) {
      integrator ??= new Integrator(backbone, mass, options);
      const onProgress = (steps: number): void =>
        options.onProgress(leg.from + steps * leg.timeStep, (stepsDone + steps) / allSteps);
      await integrator.advance(leg, { signal: options.signal, onProgress });
      const state = integrator.state();
      await options.onArrival(leg, state);
      stepsDone += leg.steps;
      options.onProgress(leg.to, stepsDone / allSteps);
      if (leg.isRegular) backbone = state;
      else integrator = void (await integrator.close());
    }
  } finally {
    await integrator?.close();
  }
}
