// Actions in an axisymmetric potential, by the Stäckel approximation (Binney 2012). In prolate coordinates
//   R = w sin v,   z = √(w² + Δ²) cos v,   D = w² + Δ² sin² v,
// a Stäckel potential has p_u² + p_v² = D [2 (Ψ − E) − L_z²/R²], with p_u a function of w alone and p_v of v.
// Any other potential is treated as one, along the two coordinate lines through the particle.

import { intervalOf } from "../../base/numerics/spline.js";
import { radialIntegral, rootRule, turningPoint } from "./action-integral.js";
import type { AxisymmetricPotential } from "./multipole.js";

const RADIAL_RULE = rootRule(10, "both");
const VERTICAL_RULE = rootRule(8, "upper");
const LATITUDES = [0.2, 0.5, 0.8];
/** Keeps a particle off the axis and the focal line, where the coordinates are singular. */
const TINY = 1e-9;

export interface Actions {
  radialAction: number;
  verticalAction: number;
}

/**
 * The Δ² that best meets, on a sphere, the condition for a Stäckel potential (Sanders 2012):
 *   (Δ² + R² − z²) Ψ_Rz = 3z Ψ_R − 3R Ψ_z + Rz (Ψ_RR − Ψ_zz).
 * Nothing in a harmonic core, where Ψ_Rz vanishes.
 */
function focusSquaredAt(potential: AxisymmetricPotential, radius: number): number | undefined {
  const h = 0.04 * radius;
  let product = 0,
    squares = 0,
    scale = 0;
  for (const latitude of LATITUDES) {
    const R = radius * Math.cos(latitude),
      z = radius * Math.sin(latitude);
    const at = (i: number, j: number): number => potential.relative(R + i * h, z + j * h);
    // Richardson's extrapolation: the terms cancel in a sphere, and their truncation errors must too.
    const fourthOrder = (difference: (step: number) => number): number =>
      (4 * difference(1) - difference(2)) / 3;
    const byR = fourthOrder((k) => (at(k, 0) - at(-k, 0)) / (2 * k * h));
    const byZ = fourthOrder((k) => (at(0, k) - at(0, -k)) / (2 * k * h));
    const bend = fourthOrder((k) => (at(k, 0) + at(-k, 0) - at(0, k) - at(0, -k)) / (k * h) ** 2);
    const mixed = fourthOrder((k) => (at(k, k) - at(k, -k) - at(-k, k) + at(-k, -k)) / (2 * k * h) ** 2);
    product += mixed * (3 * z * byR - 3 * R * byZ + R * z * bend - (R * R - z * z) * mixed);
    squares += mixed * mixed;
    scale += (byR / R) ** 2;
  }
  return squares > 1e-3 * scale ? Math.max(0, product / squares) : undefined;
}

export class StaeckelActions {
  /** −E of circular orbits, rising, and the Δ² that suits each. So Δ is the same all along an orbit. */
  private readonly energies: number[] = [];
  private readonly foci: number[] = [];

  /** `size` is any radius typical of the system, such as its half-mass radius. */
  constructor(
    private readonly potential: AxisymmetricPotential,
    size: number,
  ) {
    let focusSquared = 0;
    for (let s = 5; s > -7; s -= 0.25) {
      const radius = size * Math.exp(s);
      const speedSquared =
        (potential.relative(0.99 * radius, 0) - potential.relative(1.01 * radius, 0)) / 0.02;
      const energy = speedSquared / 2 - potential.relative(radius, 0);
      if (energy >= this.energies[0]) continue;
      focusSquared = focusSquaredAt(potential, radius) ?? focusSquared;
      this.energies.unshift(energy);
      this.foci.unshift(focusSquared);
    }
  }

  /** Δ² for orbits of a relative energy. */
  focusSquared(energy: number): number {
    const { energies, foci } = this;
    const i = intervalOf(energies, -energy);
    const part = Math.min(1, Math.max(0, (-energy - energies[i]) / (energies[i + 1] - energies[i])));
    return foci[i] + part * (foci[i + 1] - foci[i]);
  }

  /** From cylindrical coordinates. Both are infinite for an unbound particle. */
  at(fromAxis: number, z: number, outwards: number, upwards: number, around: number): Actions {
    const { potential } = this;
    const R = Math.max(fromAxis, TINY * Math.abs(z), 1e-100);
    const energy = potential.relative(R, z) - (outwards * outwards + upwards * upwards + around * around) / 2;
    if (!(energy > 0)) return { radialAction: Infinity, verticalAction: Infinity };
    const spin = (R * around) ** 2,
      focus = this.focusSquared(energy);

    const half = (R * R + z * z - focus) / 2,
      root = Math.sqrt(half * half + focus * R * R);
    const minorSquared = half >= 0 ? half + root : (focus * R * R) / (root - half);
    const minor = Math.sqrt(minorSquared),
      major = Math.sqrt(minorSquared + focus);
    const sine = Math.min(1, R / minor),
      cosine = z / major;
    const radialStart = (outwards * major * sine + upwards * minor * cosine) ** 2,
      verticalStart = (outwards * minor * cosine - upwards * major * sine) ** 2;

    const both = (w: number, sin: number, height: number): number =>
      (w * w + focus * sin * sin) *
      (2 * (potential.relative(w * sin, height) - energy) - spin / (w * sin * w * sin));
    const radial = (w: number): number => both(w, sine, Math.sqrt(w * w + focus) * cosine) - verticalStart;
    const vertical = (latitude: number): number =>
      both(minor, Math.cos(latitude), major * Math.sin(latitude)) - radialStart;

    const pole = Math.PI / 2 - TINY,
      atPole = vertical(pole);
    const latitude = Math.min(pole, Math.atan2(Math.abs(cosine), sine));
    // The centrifugal term is divided out, since it has no bound at the pole.
    const tamed = (angle: number): number => vertical(angle) * Math.cos(angle) ** 2;
    const highest =
      atPole >= 0
        ? pole
        : turningPoint(tamed, latitude, verticalStart * sine * sine, pole, atPole * TINY * TINY);
    let total = 0;
    for (let i = 0; i < VERTICAL_RULE.points.length; i++)
      total += VERTICAL_RULE.weights[i] * Math.sqrt(Math.max(0, vertical(highest * VERTICAL_RULE.points[i])));
    return {
      radialAction: radialIntegral(radial, minor, radialStart, focus, RADIAL_RULE),
      verticalAction: (2 * highest * total) / Math.PI,
    };
  }
}
