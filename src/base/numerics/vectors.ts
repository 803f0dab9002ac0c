import type { PhasePoint, Vector } from "../particles.js";

/** The unit vectors along x, y and z. */
export const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function unit(a: Vector): Vector {
  const length = norm(a);
  return [a[0] / length, a[1] / length, a[2] / length];
}

export function minus(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function plus(a: Vector, b: Vector): Vector {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export const times = (factor: number, a: Vector): Vector => [factor * a[0], factor * a[1], factor * a[2]];

export const distance = (a: Vector, b: Vector): number => norm(minus(a, b));

/** Of an axis and its opposite, the one whose largest part is positive. */
export const forwards = (axis: Vector): Vector =>
  times(Math.sign(axis.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a))), axis);

/** With the position and velocity of `origin` added to its own. */
export const movedBy = (point: PhasePoint, origin: PhasePoint): PhasePoint => ({
  position: plus(origin.position, point.position),
  velocity: plus(origin.velocity, point.velocity),
});

/** x, y, z, vx, vy, vz */
export const coordinates = ({ position, velocity }: PhasePoint): number[] => [...position, ...velocity];

/** The inverse of `coordinates`, for the six numbers from `at` on. */
export const pointFrom = (numbers: ArrayLike<number>, at: number = 0): PhasePoint => ({
  position: [numbers[at], numbers[at + 1], numbers[at + 2]],
  velocity: [numbers[at + 3], numbers[at + 4], numbers[at + 5]],
});

/** Anticlockwise about a unit `axis`, by an angle in radians (Rodrigues's formula). */
export const turnedAbout = (a: Vector, axis: Vector, angle: number): Vector =>
  plus(
    plus(times(Math.cos(angle), a), times(Math.sin(angle), cross(axis, a))),
    times((1 - Math.cos(angle)) * dot(axis, a), axis),
  );
