// The same particles with the same settings, left alone: whatever changes in them is numerical.

import { minus } from "../../base/numerics/vectors.js";
import { checkOptions } from "../../base/options.js";
import { AT_REST, type PhaseSpace } from "../../base/particles.js";
import { MemoryStore } from "../../files/storage/store.js";
import { settingsFrom } from "../stepping/settings.js";
import { evolve } from "./evolve.js";
import { CIRCUMSTANCE_RULES, type ControlRunOptions, EVOLVE_RULES } from "./options.js";
import { Run } from "./run.js";

function withoutHost(run: Run): Run {
  const { setup, store } = run;
  const control = new Run({
    ...setup,
    host: undefined,
    lookbackTime: 0,
    friction: undefined,
    today: undefined,
    ...AT_REST,
    resolve: setup.resolve && { ...setup.resolve, portion: run.resolvedPortion },
  });
  const [{ centre }] = store.entries;
  const position = minus(centre.position, setup.position),
    velocity = minus(centre.velocity, setup.velocity);
  const start = (): PhaseSpace => run.startAtRest();
  control.store = new MemoryStore(store.particles(), { ...centre, position, velocity }, start(), start);
  return control;
}

export async function controlRun(run: Run, options: ControlRunOptions): Promise<Run> {
  const rules = { until: EVOLVE_RULES.until.default(run.times.at(-1) ?? 0), ...CIRCUMSTANCE_RULES };
  const checked = checkOptions("controlRun", rules, options);
  if (run.setup.model.parts)
    throw new RangeError(
      "controlRun: the members of a merger would meet without the host too. Evolve each member's model as a Satellite of its own.",
    );
  if (!run.definition)
    throw new Error(
      "controlRun: a control takes the settings of the run, which has not begun. Call evolve first.",
    );
  const control = withoutHost(run);
  await evolve(control, { ...settingsFrom(run.definition), ...checked });
  return control;
}
