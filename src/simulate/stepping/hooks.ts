// Extra physics, such as friction, as hooks around the steps. No solver knows of them.

import type { OrderOptions } from "../../base/threads/team.js";
import type { Integrator } from "./integrator.js";
import type { Stretch } from "./leapfrog.js";
import type { State } from "./solver.js";

/** Looks at the particles at a time on the host's clock. It keeps nothing between calls, so a run resumes to the same bits. */
export type Hook = (
  state: State,
  time: number,
) => {
  /** The most time until its next look, in Gyr. */
  readonly wait: number;
  /** Acts for so many Gyr, of which `past` lie before the look. It may change the state's own columns. */
  act(state: State, gyr: number, past: number): State;
};

/** Takes a stretch in parts, with half of each part's action before it and half after. Returns the state at its end. */
export async function advanceWithHooks(
  integrator: Integrator,
  stretch: Required<Stretch>,
  hooks: readonly Hook[],
  { signal, onProgress }: OrderOptions,
): Promise<State> {
  if (hooks.length === 0)
    return integrator.advance(stretch, { signal, onProgress }).then(() => integrator.state());
  const { start, steps, timeStep } = stretch;
  for (let done = 0, before = 0; ; done += before) {
    const now = await integrator.state(),
      time = start + done * timeStep;
    const looks = hooks.map((hook) => hook(now, time)),
      wait = Math.min(...looks.map((look) => look.wait));
    const next = Math.min(steps - done, Math.max(1, Math.floor(wait / timeStep) || 0));
    const state = looks.reduce(
      (changed, look) => look.act(changed, ((before + next) * timeStep) / 2, (before * timeStep) / 2),
      now,
    );
    onProgress?.(done);
    if (next === 0) return state;
    integrator.restart(state);
    await integrator.advance({ start: time, steps: next, timeStep }, { signal });
    before = next;
  }
}
