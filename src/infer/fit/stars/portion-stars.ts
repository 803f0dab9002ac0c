// Stars that a portion defines, and whose orbits therefore follow from the model's.

import { extent } from "../../../base/numerics/grids.js";
import type { Timeline } from "../../../measure/timeline.js";
import type { SphericalModel } from "../../../physics/models/spheres/spherical-model.js";
import { evaluate } from "../../../physics/portions/evaluate.js";
import { peakOverEnergies } from "../../../physics/portions/limits.js";
import {
  asPortion,
  memberOf,
  type Portion,
  type PortionFunction,
} from "../../../physics/portions/portion.js";
import type { Unknown, Values } from "../../search/unknowns.js";
import { integralOf } from "../predictions/equilibrium-target.js";
import { type Profiles, sharesAlong, type Target } from "../predictions/profiles.js";
import { ownHeadroom, type Scaled, withAmplitude } from "./amplitude.js";
import type { FittedStars } from "./fitted-stars.js";

export class PortionStars implements FittedStars {
  readonly unknowns: readonly Unknown[];
  readonly rules: FittedStars["rules"];
  readonly amplitude: string | undefined;

  /** `portion` is the kind that is fitted, and `home` is the sphere or the run that it is a portion of. */
  constructor(
    private readonly portion: Portion,
    private readonly target: Target,
    private readonly home: { sphere?: SphericalModel; timeline?: Timeline },
  ) {
    this.rules = portion.family.rules;
    this.amplitude = portion.family.amplitude;
    this.unknowns = Object.entries(portion.parameters)
      .filter(([name]) => name !== this.amplitude)
      .map(([name, parameter]) => ({ ...parameter, name, isFree: true }));
  }

  profilesFor(values: Values, scaleRadius: number): Profiles | undefined {
    return this.target.profilesOf(this.shareFor(values), scaleRadius, this.amplitude ? Infinity : 1);
  }

  halfMassRadius(values: Values, scaleRadius: number): number {
    return this.target.halfMassRadius(this.shareFor(values), scaleRadius);
  }

  scaled(values: Values, _: unknown, mass: number, stellarMass: number | undefined): Scaled {
    const portion = memberOf(this.portion.family, this.ownValues(values));
    return this.amplitude
      ? withAmplitude(portion, mass, ownHeadroom(portion) ?? this.headroomOf(portion), stellarMass)
      : { portion, stellarMass: mass };
  }

  describe(): string {
    const { sphere } = this.home;
    const orbits = !sphere
      ? ""
      : sphere.mix.isIsotropic
        ? ", on isotropic orbits"
        : integralOf(sphere, this.portion) === sphere.mix.integral
          ? ", with the model's anisotropy"
          : ", which reads the energy, so that their anisotropy differs from the model's";
    return `Stars: ${this.portion.label}${orbits}.`;
  }

  /** The portion's own among `values`, with an amplitude that is small enough to be valid. */
  private ownValues(values: Values): Values {
    const { ranges } = this.portion.family;
    const entries = Object.entries(this.portion.values).map(([name, given]): [string, number] => [
      name,
      name === this.amplitude ? ranges[name].min || given || 1 : values[name],
    ]);
    return Object.fromEntries(entries);
  }

  private shareFor(values: Values): PortionFunction {
    return this.portion.family.bind(this.ownValues(values));
  }

  /** By how much the portion could grow before P passes 1. */
  private headroomOf(portion: Portion): number {
    const { sphere, timeline } = this.home;
    const integral = sphere && integralOf(sphere, portion);
    const ofEnergy = integral
      ? asPortion(({ energy }) => sharesAlong(portion, integral, Float64Array.of(energy))[0])
      : portion;
    const overEnergies = peakOverEnergies(ofEnergy, (timeline ?? sphere)?.deepestEnergy as number) ?? 0;
    const particles = timeline?.particles;
    const overParticles = particles
      ? extent(evaluate(portion, particles.integrals, particles.mass.length))[1]
      : 0;
    // A little less, so that another scan for the peak finds none above 1.
    return (1 - 1e-6) / Math.max(overEnergies, overParticles);
  }
}
