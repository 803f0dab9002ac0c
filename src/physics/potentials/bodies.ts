// Static shapes that are scaled and moved as wholes: Φ(x, t) = (m / s) Φ₀((x − X) / s), for factors m(t) and s(t).

import { splineOf } from "../../base/numerics/curve.js";
import type { Vector } from "../../base/particles.js";
import { type Field, fieldOf, type PotentialTerm } from "./fields.js";
import { type CentredTerm, type GrowingTerm, isGrowing, isStatic } from "./terms.js";

export const ORIGIN: Vector = [0, 0, 0];

/** A spline may swing below zero beside a jump. */
const LEAST_SIZE = 1e-3;

export class Body {
  private readonly fields: readonly Field[];
  private scratch = { points: new Float64Array(0), pulls: new Float64Array(0) };
  readonly massAt: (time: number) => number = () => 1;
  readonly sizeAt: (time: number) => number = () => 1;

  constructor(
    readonly terms: readonly PotentialTerm[],
    readonly growth?: GrowingTerm,
  ) {
    this.fields = terms.map(fieldOf);
    if (!growth) return;
    const [mass, size] = [growth.mass, growth.size].map(splineOf);
    this.massAt = (time) => Math.max(0, mass.at(time));
    this.sizeAt = (time) => Math.max(LEAST_SIZE, size.at(time));
  }

  /** At a point relative to the body's centre. */
  potential([x, y, z]: Vector, time: number): number {
    const size = this.sizeAt(time);
    const own = this.fields.reduce((sum, field) => sum + field.potential(x / size, y / size, z / size), 0);
    return (this.massAt(time) / size) * own;
  }

  density([x, y, z]: Vector, time: number): number {
    const size = this.sizeAt(time);
    const own = this.fields.reduce((sum, field) => sum + field.density(x / size, y / size, z / size), 0);
    return (this.massAt(time) / size ** 3) * own;
  }

  /** As a field's, with the body's centre at `centre`. */
  addAccelerations(points: Float64Array, totals: Float64Array, time: number, centre: Vector): void {
    if (!this.growth && centre === ORIGIN) {
      for (const field of this.fields) field.addAccelerations(points, totals);
      return;
    }
    if (this.scratch.points.length !== points.length)
      this.scratch = { points: new Float64Array(points.length), pulls: new Float64Array(points.length) };
    const { points: own, pulls } = this.scratch;
    const inverse = 1 / this.sizeAt(time),
      strength = this.massAt(time) * inverse * inverse;
    const [x, y, z] = centre;
    for (let at = 0; at < points.length; at += 4) {
      own[at] = (points[at] - x) * inverse;
      own[at + 1] = (points[at + 1] - y) * inverse;
      own[at + 2] = (points[at + 2] - z) * inverse;
    }
    pulls.fill(0);
    for (const field of this.fields) field.addAccelerations(own, pulls);
    for (let at = 0; at < points.length; at++) totals[at] += strength * pulls[at];
  }
}

/** The static terms make one body, and each growing term another. */
export function bodiesOf(terms: readonly CentredTerm[]): Body[] {
  const fixed = terms.filter(isStatic);
  return [
    ...(fixed.length > 0 ? [new Body(fixed)] : []),
    ...terms.filter(isGrowing).map((term) => new Body(term.terms, term)),
  ];
}

/** Making these anew would cost more than the pull does. */
const [onePoint, onePull] = [0, 1].map(() => new Float64Array(3));

/** −∇Φ of bodies that share a centre, at a point relative to it. */
export function pullOf(bodies: readonly Body[], point: Vector, time: number): Vector {
  for (let axis = 0; axis < 3; axis++) [onePoint[axis], onePull[axis]] = [point[axis], 0];
  for (const body of bodies) body.addAccelerations(onePoint, onePull, time, ORIGIN);
  return [onePull[0], onePull[1], onePull[2]];
}

export const densityOf = (bodies: readonly Body[], point: Vector, time: number): number =>
  bodies.reduce((sum, body) => sum + body.density(point, time), 0);

/** The times for which all of the bodies are defined. */
export function spanOf(bodies: readonly Body[]): [number, number] {
  const spans = bodies.flatMap(({ growth }) => (growth ? [growth.span] : []));
  return [Math.max(...spans.map(([first]) => first)), Math.min(...spans.map(([, last]) => last))];
}
