// What a host is made of, as plain data. Times are on the host's clock, in Gyr, with 0 today.

import { type Curve, splineOf } from "../../base/numerics/curve.js";
import { nearestIndex } from "../../base/numerics/grids.js";
import type { PhasePoint, Vector } from "../../base/particles.js";
import type { PotentialTerm } from "./fields.js";
import { azimuthalOrderOf } from "./harmonics/harmonics.js";
import type { MultipoleTerm } from "./harmonics/term.js";

/** Terms whose mass and size are multiplied by factors that change. The knots are times. */
export interface GrowingTerm {
  readonly kind: "growing";
  readonly terms: readonly CentredTerm[];
  readonly span: readonly [number, number];
  readonly mass: Curve;
  readonly size: Curve;
}

/** Terms that are turned anticlockwise about an axis, by `angle` + `patternSpeed` × time. */
export interface TurnedTerm {
  readonly kind: "turned";
  readonly terms: readonly CentredTerm[];
  /** Of length 1. */
  readonly axis: Vector;
  /** Degrees. The knots of a curve are times, and it goes on straight past its ends. */
  readonly angle: number | Curve;
  /** km/s/kpc */
  readonly patternSpeed: number;
}

/** A shape that changes: one multipole for each of two or more rising times. */
export interface EvolvingTerm {
  readonly kind: "evolving";
  readonly times: readonly number[];
  readonly frames: readonly MultipoleTerm[];
  /** Whether the nearest frame holds. Otherwise Φ is linear in time between frames. */
  readonly isStepwise?: boolean;
}

/** Those terms that stay on the host's centre. */
export type CentredTerm = PotentialTerm | GrowingTerm | TurnedTerm | EvolvingTerm;

/** How a host drags. The knots of a curve are ln(r / kpc), and what is left out has its default. */
export interface FrictionLaw {
  /**
   * Companions lack this, as do the runs that were stored before the calibration. Their default logarithm is galpy's,
   * and such a run takes each kick from the drag at one point, so that it goes on as it began.
   */
  readonly calibrated?: true;
  readonly coulombLogarithm?: number | Curve | "galpy";
  readonly dispersion?: number | Curve;
  readonly background?: readonly CentredTerm[];
}

/** The friction on a body that keeps its mass. */
export interface BodyFriction extends FrictionLaw {
  readonly mass: number;
  readonly halfMassRadius: number;
}

/** A path through given points, which cubics join. Two points at the least. */
export interface Track {
  readonly times: readonly number[];
  /** x, y, z, vx, vy and vz at each time. */
  readonly points: readonly (readonly number[])[];
}

/** A body that orbits the host, with its position and velocity today. */
export interface CompanionTerm extends PhasePoint {
  readonly kind: "companion";
  readonly name: string;
  readonly terms: readonly CentredTerm[];
  readonly friction?: BodyFriction;
  /** If it has one, it follows that whatever pulls on it, and only a `ReflexTerm` tells how it moves the host. */
  readonly track?: Track;
}

/** A given acceleration of the host's centre, in (km/s)²/kpc along x, y and z. The knots are times. */
export interface ReflexTerm {
  readonly kind: "reflex";
  readonly acceleration: readonly Curve[];
}

export type HostTerm = CentredTerm | CompanionTerm | ReflexTerm;

export const isCompanion = (term: HostTerm): term is CompanionTerm => term.kind === "companion";
export const isReflex = (term: HostTerm): term is ReflexTerm => term.kind === "reflex";
export const isCentred = (term: HostTerm): term is CentredTerm => !isCompanion(term) && !isReflex(term);
export const isGrowing = (term: HostTerm): term is GrowingTerm => term.kind === "growing";
export const isTurned = (term: HostTerm): term is TurnedTerm => term.kind === "turned";
export const isShape = (term: HostTerm): term is PotentialTerm =>
  isCentred(term) && !isGrowing(term) && !isTurned(term) && term.kind !== "evolving";

const isSteady = ({ angle, patternSpeed }: TurnedTerm): boolean =>
  typeof angle === "number" && patternSpeed === 0;

export const isStatic = (term: HostTerm): boolean =>
  isTurned(term) ? isSteady(term) && term.terms.every(isStatic) : isShape(term);

export const isAboutZ = ({ axis }: TurnedTerm): boolean => axis[0] === 0 && axis[1] === 0;

/** About the z axis. */
export function isAxisymmetric(term: CentredTerm): boolean {
  if (term.kind === "multipole") return term.harmonics.every((index) => azimuthalOrderOf(index) === 0);
  if (term.kind === "evolving") return term.frames.every(isAxisymmetric);
  return isShape(term) || (term.terms.every(isAxisymmetric) && (isGrowing(term) || isAboutZ(term)));
}

/** What is on the host's centre, made static: as it is today, but with growth factors of 1. */
export const centralShapes = (terms: readonly HostTerm[]): CentredTerm[] =>
  terms.filter(isCentred).flatMap((term): CentredTerm | CentredTerm[] => {
    if (isShape(term)) return term;
    if (term.kind === "evolving") return term.frames[nearestIndex(term.times, 0)];
    if (isGrowing(term)) return centralShapes(term.terms);
    const angle = typeof term.angle === "number" ? term.angle : splineOf(term.angle).at(0);
    return { ...term, terms: centralShapes(term.terms), angle, patternSpeed: 0 };
  });

function describeTerm(term: HostTerm): string {
  if (isCompanion(term)) return term.name;
  if (!isGrowing(term) && !isTurned(term)) return term.kind;
  return `${isGrowing(term) ? "growing" : isSteady(term) ? "tilted" : "rotating"} (${describeTerms(term.terms)})`;
}

/** A few words on what a host is made of. */
export const describeTerms = (terms: readonly HostTerm[]): string => terms.map(describeTerm).join(" + ");

/** Gyr. No host is followed further from today unless its own span says so. */
export const AGE_OF_UNIVERSE: number = 13.8;
