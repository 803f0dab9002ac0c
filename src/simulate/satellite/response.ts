import { Matrices, perParticleSet } from "../../measure/summation.js";
import type { Timeline } from "../../measure/timeline.js";
import type { PopulationsDeclaration } from "../../physics/portions/populations.js";
import type { PortionFunction } from "../../physics/portions/portion.js";
import { Component } from "./component.js";
import { Populations } from "./populations.js";

/**
 * Measures any number of portions at a cost that does not depend on the number of particles. The first use of each
 * measurement at each time prepares it, for about the cost of a direct sum. `shape`, `weights` and `observe` visit every particle
 * all the same, as does a portion that reads several integrals or is too sharp for the response.
 * @example
 * const quick = satellite.response().component(extendedStars);
 * const profile = quick.densityProfile({ time: "first" });
 */
export class Response {
  /** @internal */
  readonly matrices: () => Matrices;

  /** @internal */
  constructor(private readonly timeline: Timeline) {
    this.matrices = perParticleSet(timeline, () => new Matrices(timeline));
  }

  /**
   * Its results agree with those of `satellite.component` to 0.5%; where they would not, it sums directly.
   * @example
   * const quick = satellite.response().component(extendedStars.with({ beta: 6 }));
   * console.log(quick.halfMassRadius({ time: "last" }));
   */
  component(portion: PortionFunction): Component {
    return new Component(this.timeline, portion, this.matrices);
  }

  /**
   * As `satellite.populations`, measured through the response.
   * @example
   * const young = compactStars.with({ amplitude: 0.5 });
   * console.log(satellite.response().populations({ young, old: extendedStars }).stars.mass);
   */
  populations<Name extends string>(declaration: PopulationsDeclaration<Name>): Populations<Name> {
    return new Populations(this.timeline, declaration, (portion) => this.component(portion));
  }
}
