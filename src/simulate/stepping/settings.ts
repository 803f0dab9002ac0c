// A run's numerical settings: what every solver shares, and what is left to each.

import { doubtLength } from "../../base/likely-units.js";
import { brief } from "../../base/options.js";
import type { PhasePoint } from "../../base/particles.js";
import { pick } from "../../base/records.js";
import { warn } from "../../base/warnings.js";
import { DEFAULT_ACCURACY } from "../../physics/gravity/settings.js";
import { defaultSnapshotEvery, defaultSoftening, subjectFor, type System } from "./defaults.js";
import { centralTime, type Settings, type SolverOptions } from "./solver.js";
import { GENERAL_SOLVER, type Gravity, QUIET_SOLVER, SOLVERS } from "./solvers.js";

/** Every run stores these, whichever its solver, so to give them asks for nothing. */
const ALWAYS_STORED: Partial<Settings> = { accuracy: DEFAULT_ACCURACY };

/** The precision of an orbit that only decides on a warning. An exact one costs a third of a small run. */
const ROUGH_ORBIT = 1e-7;

/** The settings alone, from a definition that holds more. */
export function settingsFrom(definition: Settings): Settings {
  const own = SOLVERS[definition.gravity].settings;
  return pick(definition, "gravity", "snapshotEvery", "timeStep", "softening", "accuracy", ...own);
}

export function withDefaults(
  system: System & { readonly particles: number; readonly resolve?: { readonly radius: number } },
  asked: Partial<Settings> & { readonly until: number },
): Settings {
  const { model, particles, resolve } = system;
  const gravity = asked.gravity ?? (resolve ? QUIET_SOLVER : GENERAL_SOLVER);
  doubtLength(
    "evolve: softening",
    asked.softening,
    3 * model.halfMassRadius,
    "is larger than the whole model",
  );
  const softening = asked.softening ?? defaultSoftening(model, particles, resolve?.radius);
  return {
    gravity,
    softening,
    snapshotEvery: asked.snapshotEvery ?? defaultSnapshotEvery(model, asked.until),
    accuracy: asked.accuracy ?? DEFAULT_ACCURACY,
    ...SOLVERS[gravity].withDefaults(subjectFor(system), { ...asked, softening }),
  };
}

/** A setting of another solver would change nothing, and so pass for a check of convergence. */
export function refuseIdleSettings(gravity: Gravity, asked: Partial<Settings>): void {
  const { settings: heeded, insteadOf } = SOLVERS[gravity];
  for (const [owner, { settings }] of Object.entries(SOLVERS))
    for (const name of settings)
      if (!heeded.includes(name) && asked[name] !== undefined && asked[name] !== ALWAYS_STORED[name])
        throw new RangeError(
          `evolve: ${name} is a setting of the ${owner}, but this run has the ${gravity}. ${insteadOf?.[name] ?? "Leave it out"}, or give gravity: "${owner}".`,
        );
}

/** `step` is the longest that the run will take. */
export function warnOfLongStep(system: System, settings: Settings, step: number): void {
  const { softening, shortestStep = step } = settings;
  const solver = SOLVERS[settings.gravity];
  const limits = [
    {
      name: solver.shortestStepOption,
      taken: Math.min(step, shortestStep),
      limit: centralTime(system.model, softening) / 2,
      reason: "this model at this softening, so its centre will heat up",
    },
    {
      name: "timeStep" as const,
      taken: step,
      limit: 0.25 * subjectFor(system, ROUGH_ORBIT).passageTime(),
      reason: "the passage of pericentre, so the orbit will be wrong",
    },
  ];
  const passed = limits.find(({ taken, limit }) => taken > limit);
  if (!passed) return;
  warn(
    "longStep",
    `A ${passed.name} of ${brief(passed.taken)} Gyr is too long for ${passed.reason}. The limit is ${brief(passed.limit, 2)} Gyr; ` +
      `leave ${passed.name} out to get ${solver.withDefaults(subjectFor(system), { softening })[passed.name]}.`,
  );
}

export function integratorOptions(
  { model, host }: Pick<System, "model" | "host">,
  settings: Settings,
  threads: number,
  firstCentre: PhasePoint,
): SolverOptions {
  const stepShare = (settings.shortestStep ?? settings.timeStep) / centralTime(model, settings.softening);
  const system = { host: host?.terms ?? [], halfMassRadius: model.halfMassRadius };
  return { ...settingsFrom(settings), ...system, threads, firstCentre, stepShare };
}
