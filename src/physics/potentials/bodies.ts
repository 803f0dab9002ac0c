// Shapes that are scaled, turned and moved as wholes: Φ(x, t) = (m / s) Φ₀(Rᵀ (x − X) / s), for factors m(t) and s(t).
// The shape Φ₀ is static, or else passes from one multipole to the next.

import { splineOf } from "../../base/numerics/curve.js";
import { intervalOf } from "../../base/numerics/spline.js";
import { AXES, dot, turnedAbout } from "../../base/numerics/vectors.js";
import type { Vector } from "../../base/particles.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { type Field, fieldOf, type PotentialTerm } from "./fields.js";
import { type CentredTerm, type EvolvingTerm, type GrowingTerm, isShape, type TurnedTerm } from "./terms.js";

export const ORIGIN: Vector = [0, 0, 0];

/** A spline may swing below zero beside a jump. */
const LEAST_SIZE = 1e-3;

/** In radians. */
function angleOf({ angle, patternSpeed }: TurnedTerm): (time: number) => number {
  const degrees = typeof angle === "number" ? { at: () => angle } : splineOf(angle);
  return (time) => (degrees.at(time) * Math.PI) / 180 + (patternSpeed * time) / GYR_PER_KPC_PER_KMS;
}

/** The frame before a time, and the share of the one after it. */
export function frameAt({ times, isStepwise }: EvolvingTerm, time: number): [index: number, share: number] {
  const index = intervalOf(times, time),
    share = Math.min(1, Math.max(0, (time - times[index]) / (times[index + 1] - times[index])));
  return [index, isStepwise ? Number(share > 0.5) : share];
}

export class Body {
  /** The static shape. It is empty if the shape evolves. */
  readonly terms: readonly PotentialTerm[] = [];
  readonly evolution?: EvolvingTerm;
  /** Each range of times outside which some part of it is not defined. */
  readonly spans: (readonly [number, number])[] = [];
  readonly massAt: (time: number) => number = () => 1;
  readonly sizeAt: (time: number) => number = () => 1;
  /** The directions of its own x, y and z axes, unless those are the host's. */
  readonly axesAt?: (time: number) => readonly Vector[];
  private readonly whole: readonly [fields: readonly Field[], share: number][];
  private readonly isPlain: boolean;
  private scratch = { points: new Float64Array(0), pulls: new Float64Array(0) };

  /** `changes` run from the innermost to the outermost. */
  constructor(
    shape: readonly PotentialTerm[] | EvolvingTerm,
    changes: readonly (GrowingTerm | TurnedTerm)[],
  ) {
    if ("frames" in shape) {
      this.evolution = shape;
      this.spans.push([shape.times[0], shape.times[shape.times.length - 1]]);
    } else this.terms = shape;
    this.whole = [[this.terms.map(fieldOf), 1]];
    this.isPlain = changes.length === 0 && !this.evolution;
    for (const change of changes) {
      const { massAt, sizeAt, axesAt = () => AXES } = this;
      if (change.kind === "turned") {
        const angleAt = angleOf(change);
        this.axesAt = (time) => axesAt(time).map((own) => turnedAbout(own, change.axis, angleAt(time)));
        continue;
      }
      const [mass, size] = [change.mass, change.size].map(splineOf);
      this.massAt = (time) => massAt(time) * Math.max(0, mass.at(time));
      this.sizeAt = (time) => sizeAt(time) * Math.max(LEAST_SIZE, size.at(time));
      this.spans.push(change.span);
    }
  }

  private shapesAt(time: number): readonly [fields: readonly Field[], share: number][] {
    const { evolution } = this;
    if (!evolution) return this.whole;
    const [index, share] = frameAt(evolution, time);
    return [1 - share, share].flatMap((part, k) =>
      part > 0 ? [[[fieldOf(evolution.frames[index + k])], part] as [Field[], number]] : [],
    );
  }

  private valueAt(quantity: "potential" | "density", point: Vector, time: number, size: number): number {
    const [x, y, z] = this.axesAt?.(time).map((axis) => dot(axis, point)) ?? point;
    let total = 0;
    for (const [fields, share] of this.shapesAt(time))
      for (const field of fields) total += share * field[quantity](x / size, y / size, z / size);
    return total;
  }

  /** At a point relative to the body's centre. */
  potential(point: Vector, time: number): number {
    const size = this.sizeAt(time);
    return (this.massAt(time) / size) * this.valueAt("potential", point, time, size);
  }

  density(point: Vector, time: number): number {
    const size = this.sizeAt(time);
    return (this.massAt(time) / size ** 3) * this.valueAt("density", point, time, size);
  }

  /** As a field's, with the body's centre at `centre`. */
  addAccelerations(points: Float64Array, totals: Float64Array, time: number, centre: Vector): void {
    if (this.isPlain && centre === ORIGIN) {
      for (const field of this.whole[0][0]) field.addAccelerations(points, totals);
      return;
    }
    if (this.scratch.points.length !== points.length)
      this.scratch = { points: new Float64Array(points.length), pulls: new Float64Array(points.length) };
    const { points: own, pulls } = this.scratch;
    const inverse = 1 / this.sizeAt(time),
      strength = this.massAt(time) * inverse * inverse,
      axes = this.axesAt?.(time);
    const [x, y, z] = centre;
    for (let at = 0; at < points.length; at += 4) {
      own[at] = (points[at] - x) * inverse;
      own[at + 1] = (points[at + 1] - y) * inverse;
      own[at + 2] = (points[at + 2] - z) * inverse;
    }
    if (axes) multiply(axes, own);
    for (const [fields, share] of this.shapesAt(time)) {
      pulls.fill(0);
      for (const field of fields) field.addAccelerations(own, pulls);
      if (axes) multiply(transposed(axes), pulls);
      for (let at = 0; at < points.length; at++) totals[at] += share * strength * pulls[at];
    }
  }
}

const transposed = ([a, b, c]: readonly Vector[]): Vector[] => [0, 1, 2].map((k) => [a[k], b[k], c[k]]);

/** Replaces each vector, which starts at every fourth number, by its product with the matrix of these rows. */
function multiply([a, b, c]: readonly Vector[], vectors: Float64Array): void {
  for (let at = 0; at < vectors.length; at += 4) {
    const x = vectors[at],
      y = vectors[at + 1],
      z = vectors[at + 2];
    vectors[at] = a[0] * x + a[1] * y + a[2] * z;
    vectors[at + 1] = b[0] * x + b[1] * y + b[2] * z;
    vectors[at + 2] = c[0] * x + c[1] * y + c[2] * z;
  }
}

/** The static shapes make one body, and each other term its own. */
export function bodiesOf(
  terms: readonly CentredTerm[],
  changes: readonly (GrowingTerm | TurnedTerm)[] = [],
): Body[] {
  const shapes = terms.filter(isShape);
  const others = terms.flatMap((term) => {
    if (isShape(term)) return [];
    return term.kind === "evolving" ? new Body(term, changes) : bodiesOf(term.terms, [term, ...changes]);
  });
  return shapes.length > 0 ? [new Body(shapes, changes), ...others] : others;
}

/** Making these anew would cost more than the pull does. */
const [onePoint, onePull] = [0, 1].map(() => new Float64Array(3));

/** −∇Φ of bodies that share a centre, at a point relative to it. */
export function pullOf(bodies: readonly Body[], point: Vector, time: number): Vector {
  for (let axis = 0; axis < 3; axis++) [onePoint[axis], onePull[axis]] = [point[axis], 0];
  for (const body of bodies) body.addAccelerations(onePoint, onePull, time, ORIGIN);
  return [onePull[0], onePull[1], onePull[2]];
}

/** Never negative, though a multipole's ripples or a disc of negative mass may make the sum so. */
export const densityOf = (bodies: readonly Body[], point: Vector, time: number): number =>
  Math.max(
    0,
    bodies.reduce((sum, body) => sum + body.density(point, time), 0),
  );

/** The times for which all of these parts are defined. */
export function spanOf(
  parts: readonly { readonly spans: readonly (readonly [number, number])[] }[],
): [number, number] {
  const spans = parts.flatMap((part) => part.spans);
  return [Math.max(...spans.map(([first]) => first)), Math.min(...spans.map(([, last]) => last))];
}
