// What a host is made of, as plain data. Times are on the host's clock, in Gyr, with 0 today.

import type { Curve } from "../../base/numerics/curve.js";
import type { PhasePoint } from "../../base/particles.js";
import type { PotentialTerm } from "./fields.js";

/** Static terms whose mass and size are multiplied by factors that change. The knots are times. */
export interface GrowingTerm {
  readonly kind: "growing";
  readonly terms: readonly PotentialTerm[];
  readonly span: readonly [number, number];
  readonly mass: Curve;
  readonly size: Curve;
}

/** Those terms that stay on the host's centre. */
export type CentredTerm = PotentialTerm | GrowingTerm;

/** How a host drags. The knots of a curve are ln(r / kpc), and what is left out has its default. */
export interface FrictionLaw {
  readonly coulombLogarithm?: number | Curve;
  readonly dispersion?: number | Curve;
  readonly background?: readonly CentredTerm[];
}

/** The friction on a body that keeps its mass. */
export interface BodyFriction extends FrictionLaw {
  readonly mass: number;
  readonly halfMassRadius: number;
}

/** A rigid body, with its position and velocity today. */
export interface CompanionTerm extends PhasePoint {
  readonly kind: "companion";
  readonly name: string;
  readonly terms: readonly CentredTerm[];
  readonly friction?: BodyFriction;
}

export type HostTerm = CentredTerm | CompanionTerm;

export const isCompanion = (term: HostTerm): term is CompanionTerm => term.kind === "companion";
export const isCentred = (term: HostTerm): term is CentredTerm => !isCompanion(term);
export const isGrowing = (term: HostTerm): term is GrowingTerm => term.kind === "growing";
export const isStatic = (term: HostTerm): term is PotentialTerm => !isCompanion(term) && !isGrowing(term);

/** The static shapes on the host's centre, as they are with factors of 1. */
export const centralShapes = (terms: readonly HostTerm[]): PotentialTerm[] =>
  terms.filter(isCentred).flatMap((term) => (isGrowing(term) ? term.terms : term));

/** A few words on what a host is made of. */
export const describeTerms = (terms: readonly HostTerm[]): string =>
  terms
    .map((term) =>
      isCompanion(term) ? term.name : isGrowing(term) ? `growing (${describeTerms(term.terms)})` : term.kind,
    )
    .join(" + ");

/** Gyr. No host is followed further from today unless its own span says so. */
export const AGE_OF_UNIVERSE: number = 13.8;
