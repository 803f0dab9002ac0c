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

/** The numerical settings that define a run. One that is left out is the run's own if it has begun. */
export interface RunSettings {
  /**
   * The solver of the satellite's own gravity. "tree" follows any shape. "expansion" writes the potential as spherical
   * harmonics about one centre: it is many times faster and heats the stars far less, but cannot follow a merger.
   * Default: "expansion" if the satellite has `resolve`, and otherwise "tree".
   */
  gravity?: "tree" | "expansion";
  /** Gyr. Default: the round number next above half a dynamical time, or above 1/200 of `until`. */
  snapshotEvery: number;
  /**
   * The longest step, in Gyr; it is shortened to divide `snapshotEvery`. Default for the tree: the least of
   * 0.01 dynamical times, 0.5 √(softening / largest acceleration) and 0.05 r/v at pericentre. For the expansion:
   * `shortestStep`, doubled as often as stays within 0.05 dynamical times and 0.05 r/v at pericentre.
   */
  timeStep: number;
  /**
   * In kpc: the tree's Plummer softening length, or the width of the expansion's innermost radial cells.
   * Default: 1.2 half-mass radii × particles^−0.4, or 1/12 of the radius to resolve if that is less.
   */
  softening: number;
  /** Of the tree only: about the median relative error of the forces, from 1e-6 to 0.02. Default 0.003. */
  accuracy: number;
  /** Of the expansion only: the highest l, from 0 to 8. Default 2, or 6 for a flattened model or given particles. */
  order?: number;
  /**
   * Of the expansion only: the step of orbits that pass through the centre, in Gyr. Others take longer ones, up to
   * `timeStep`, in proportion to the dynamical time at their pericentre. Default: 0.5 √(softening / largest acceleration).
   */
  shortestStep?: number;
}

/** Those of a run that has begun. */
export type Settings = RunSettings & Required<Pick<RunSettings, "gravity">>;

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
export interface SolverOptions extends Settings {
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
  readonly settings: readonly (keyof RunSettings)[];
  /** What to do instead of giving another solver's setting, where there is better advice than to leave it out. */
  readonly insteadOf?: Partial<Record<keyof RunSettings, string>>;
  readonly shortestStepOption: "timeStep" | "shortestStep";
  describe(settings: RunSettings): string;
  /** `timeStep`, and any of its own settings, as asked or by default. Throws if it cannot follow this satellite. */
  withDefaults(
    subject: Subject,
    asked: Partial<RunSettings> & { softening: number },
  ): Pick<RunSettings, "timeStep" | "order" | "shortestStep">;
  /** Throws if it cannot follow particles that the user gave. */
  checkGiven?(start: PhaseSpace, mass: Float64Array, centre: PhasePoint): void;
  /** Warns of what it will miss from this time on, at which nothing is bound any more. */
  warnOfDisruption?(time: number): void;
  errors(settings: RunSettings): SolverErrors;
  /** Puts the particles where workers can move them. What follows a `write` must depend on that state alone. */
  share(mass: Float64Array, options: SolverOptions): SharedData<Setup, State, State>;
  /** In each worker. */
  defineStepper(setup: Setup, queue: TaskQueue, rank: number): Stepper;
}

/** √(r/g) at four softenings, in Gyr: twice the time to fall through one. */
export function centralTime(model: Model, softening: number): number {
  return 2 * GYR_PER_KPC_PER_KMS * Math.sqrt(softening / model.largestAcceleration(softening));
}
