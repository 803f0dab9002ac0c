// What a solver declares: its settings, defaults and limits, the state that it saves, and its step.
// Workers load every solver, so a solver imports only the types of models and orbits.

import type { PhasePoint, PhaseSpace } from "../../base/particles.js";
import type { SharedData } from "../../base/threads/shared-memory.js";
import type { TaskQueue } from "../../base/threads/task-queue.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import type { SolverErrors } from "../../measure/trust/solver-errors.js";
import type { Model } from "../../physics/models/model.js";
import type { HostTerm } from "../../physics/potentials/terms.js";
import type { Stepper } from "./leapfrog.js";

/** As the public `RunSettings` describes them. */
export interface Numerics {
  readonly softening: number;
  readonly timeStep: number;
  readonly accuracy: number;
  readonly order?: number;
  readonly shortestStep?: number;
}

/** All that a run needs in order to go on, in the precision that the solver works in. */
export interface State {
  readonly phaseSpace: PhaseSpace;
  /** Of the frame of `phaseSpace`, which a solver keeps on the remnant's centre. Without one, the frame is the host's. */
  readonly origin?: PhasePoint;
}

/** A satellite, as far as it bears on the defaults. */
export interface Subject {
  readonly model: Model;
  readonly isRound: boolean;
  /** r/v at the closest pericentre, in Gyr. */
  passageTime(): number;
}

/** Plain data, from which a solver starts. */
export interface SolverOptions extends Numerics {
  readonly host: readonly HostTerm[];
  /** Taken as it is, even if there are fewer cores. */
  readonly threads: number;
  /** Of a starting state that has no `origin`. */
  readonly firstCentre: PhasePoint;
  /** Of the model, in kpc. */
  readonly halfMassRadius: number;
  /** The shortest step over `centralTime`. */
  readonly stepShare: number;
}

export interface Solver<Setup = unknown> {
  /** The settings that no other solver heeds. */
  readonly settings: readonly (keyof Numerics)[];
  /** What to do instead of giving another solver's setting, where there is better advice than to leave it out. */
  readonly insteadOf?: Partial<Record<keyof Numerics, string>>;
  readonly shortestStepOption: "timeStep" | "shortestStep";
  describe(settings: Numerics): string;
  /** `timeStep`, and any of its own settings, as asked or by default. Throws if it cannot follow this satellite. */
  withDefaults(
    subject: Subject,
    asked: Partial<Numerics> & { softening: number },
  ): Omit<Numerics, "softening" | "accuracy">;
  /** Throws if it cannot follow particles that the user gave. */
  checkGiven?(start: PhaseSpace, mass: Float64Array, centre: PhasePoint): void;
  /** Warns of what it will miss from this time on, at which nothing is bound any more. */
  warnOfDisruption?(time: number): void;
  errors(settings: Numerics): SolverErrors;
  /** Puts the particles where workers can move them. What follows a `write` must depend on that state alone. */
  share(mass: Float64Array, options: SolverOptions): SharedData<Setup, State, State>;
  /** In each worker. */
  defineStepper(setup: Setup, queue: TaskQueue, rank: number): Stepper;
}

/** √(r/g) at four softenings, in Gyr: twice the time to fall through one. */
export function centralTime(model: Model, softening: number): number {
  return 2 * GYR_PER_KPC_PER_KMS * Math.sqrt(softening / model.largestAcceleration(softening));
}
