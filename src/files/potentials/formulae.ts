// Potentials that both AGAMA and gala have, as a host's terms. Those that are no term of their own become multipoles.

import { G } from "../../base/units.js";
import { multipoleOfPotential } from "../../physics/potentials/harmonics/from-potential.js";
import {
  hernquistPotential,
  logarithmicPotential,
  miyamotoNagaiPotential,
} from "../../physics/potentials/hosts.js";
import type { Potential } from "../../physics/potentials/potential.js";
import { type CentredTerm, isCentred } from "../../physics/potentials/terms.js";
import type { Vector } from "../../base/particles.js";

export const termsOf = (potential: Potential): CentredTerm[] => potential.terms.filter(isCentred);

/** Anticlockwise, by an angle in radians. */
export const turnedBy = (terms: CentredTerm[], axis: Vector, radians: number): CentredTerm[] =>
  radians === 0
    ? terms
    : [{ kind: "turned", terms, axis, angle: (radians * 180) / Math.PI, patternSpeed: 0 }];

export const plummerTerms = (mass: number, radius: number): CentredTerm[] =>
  termsOf(
    radius === 0
      ? hernquistPotential({ mass, scaleRadius: 0 })
      : miyamotoNagaiPotential({ mass, scaleLength: 0, scaleHeight: radius }),
  );

export const isochroneTerms = (mass: number, b: number): CentredTerm[] => [
  multipoleOfPotential((x, y, z) => (-G * mass) / (b + Math.sqrt(b * b + x * x + y * y + z * z)), b),
];

/** Φ = ½ v² ln(d² + Σ (x / axis)²) */
export function logarithmicTerms(speed: number, core: number, [a, b, c]: Vector): CentredTerm[] {
  if (a === 1 && b === 1 && c === 1 && core > 0)
    return termsOf(logarithmicPotential({ circularSpeed: speed, coreRadius: core }));
  const potential = (x: number, y: number, z: number): number =>
    0.5 * speed * speed * Math.log(core * core + (x / a) ** 2 + (y / b) ** 2 + (z / c) ** 2);
  return [multipoleOfPotential(potential, core || 1)];
}

/** A Miyamoto–Nagai disc of lengths a and b, drawn out along x to a `halfLength` on either side (Long & Murali 1992). */
export function longMuraliTerms(mass: number, halfLength: number, a: number, b: number): CentredTerm[] {
  const disc = miyamotoNagaiPotential({ mass, scaleLength: a, scaleHeight: b });
  if (halfLength === 0) return termsOf(disc);
  function potential(x: number, y: number, z: number): number {
    const squared = y * y + (a + Math.sqrt(b * b + z * z)) ** 2;
    const ends = Math.sqrt((x - halfLength) ** 2 + squared) + Math.sqrt((x + halfLength) ** 2 + squared);
    return ((-G * mass) / halfLength) * Math.atanh((2 * halfLength) / ends);
  }
  // Far out the bar is that disc, which is too thin there for harmonics.
  const less = (x: number, y: number, z: number): number => disc.field.potential([x, y, z], 0);
  return [...termsOf(disc), multipoleOfPotential(potential, halfLength, { less })];
}
