// Where in a sphere the orbits of one Q are found, with G = M = a = 1. With w² = 2 (Ψ − Q),
//   dM ∝ g(Q) dQ × r² (radial factor) w^(1−2β) dr × sin^(1−2β) η dη.

import { gamma } from "../../../base/numerics/gamma.js";
import { integrate } from "../../../base/numerics/quadrature.js";
import type { OrbitMix } from "./anisotropy.js";
import type { MassProfile } from "./mass-profile.js";

/** ∫ sin^(1−2β) η dη dφ over all directions, which is 4π if β = 0. */
export function solidAngle({ beta }: OrbitMix): number {
  return (2 * Math.PI ** 1.5 * gamma(1 - beta)) / gamma(1.5 - beta);
}

/** The orbits of one Q. A place t from 0 to 1 runs from the centre to their reach. */
export class OrbitShell {
  /** The radius at which Ψ = Q. */
  readonly furthest: number;
  private readonly dropTo: (s: number) => number;

  constructor(
    private readonly profile: MassProfile,
    private readonly mix: OrbitMix,
    private readonly reach: number,
  ) {
    this.furthest = Math.exp(reach);
    this.dropTo = profile.dropsFrom(reach);
  }

  /** r over the furthest radius. Anisotropic orbits crowd at either end, so there the place slows down. */
  fraction(place: number): number {
    return this.mix.isIsotropic ? place : place * place * (3 - 2 * place);
  }

  /** w */
  speed(fraction: number): number {
    return Math.sqrt(2 * Math.max(0, -this.dropTo(this.reach + Math.log(fraction))));
  }

  /** Of the orbit that heads at an angle η from the radial direction there, where `sine` is sin η. */
  angularMomentum(fraction: number, sine: number = 1): number {
    const radius = fraction * this.furthest;
    return (radius * this.speed(fraction) * sine) / Math.sqrt(this.mix.stretch(radius));
  }

  /** The mass per unit of place, up to a factor, given the `fraction` and `speed` there. */
  chance(
    place: number,
    fraction: number = this.fraction(place),
    speed: number = this.speed(fraction),
  ): number {
    const { mix } = this;
    if (mix.isIsotropic) return fraction * fraction * speed;
    if (speed === 0) return 0;
    const stretch = mix.stretch(fraction * this.furthest);
    const common = (6 * place * (1 - place) * fraction * fraction * speed) / stretch;
    return mix.beta === 0 ? common : common * ((fraction * speed) / Math.sqrt(stretch)) ** (-2 * mix.beta);
  }

  /** ln of dM/ds for g = 1. */
  logVolume(): number {
    const { mix, reach } = this;
    const inner = integrate((t) => 2 * t * this.chance(1 - t * t), 0, 1, mix.isIsotropic ? 4 : 8);
    return (
      (3 - 2 * mix.beta) * reach +
      Math.log(4 * Math.PI * solidAngle(mix) * inner * this.profile.circularSpeedSquared(reach))
    );
  }
}
