// Snapshots that can be read. A simulated run, a member of a merger and another code's snapshots are its three kinds.

import type { ParticleSet, PhasePoint, PhaseSpace } from "../../base/particles.js";
import type { Centre } from "../../measure/centre/centre.js";
import type { Timeline } from "../../measure/timeline.js";
import { warnDisrupted } from "../../measure/trust/disruption.js";
import type { RunHeating } from "../../measure/trust/run-heating.js";
import type { Model } from "../../physics/models/model.js";
import type { Portion } from "../../physics/portions/portion.js";
import type { SunOptions, Today } from "../../physics/potentials/points.js";
import type { Potential } from "../../physics/potentials/potential.js";
import type { Setup } from "./options.js";

export abstract class History implements Timeline {
  abstract readonly model: Model;
  abstract readonly host: Potential | undefined;
  abstract readonly times: readonly number[];
  abstract readonly particles: ParticleSet;
  abstract readonly feelsTides: boolean;
  abstract readonly heating: RunHeating;
  /** Of a member of a merger. */
  readonly memberName?: string;
  /** Of a run that is simulated here. */
  readonly setup?: Setup;
  /** The merger of a member, or the satellite whose particles another code evolved. */
  protected readonly source?: History;

  abstract phaseSpace(time: number): PhaseSpace;

  /** As `centre`, with no warning. */
  abstract foundCentre(time: number): Centre;

  get particleCount(): number {
    return this.particles.mass.length;
  }

  get halfMassRadius(): number {
    return this.model.halfMassRadius;
  }

  get deepestEnergy(): number {
    return this.model.deepestEnergy;
  }

  get modelDescription(): object | undefined {
    return this.model.equilibrium.description;
  }

  get resolvedRadius(): number | undefined {
    return this.setup?.resolve?.radius ?? this.source?.resolvedRadius;
  }

  /** How long before today the time 0 is, in Gyr, as far as the host cares. */
  get lookbackTime(): number {
    return this.setup?.lookbackTime ?? this.source?.lookbackTime ?? 0;
  }

  get today(): Today | undefined {
    return undefined;
  }

  get sun(): SunOptions | undefined {
    return this.source?.sun;
  }

  get resolvedPortion(): Portion | undefined {
    return this.source?.resolvedPortion;
  }

  centre(time: number): PhasePoint {
    const { position, velocity, disrupted } = this.foundCentre(time);
    if (disrupted) warnDisrupted(this, time, this.memberName);
    return { position: [...position], velocity: [...velocity] };
  }

  /** Calls `listener` when there may be new snapshots. Returns the function that ends this. */
  abstract watch(listener: () => void): () => void;
}
