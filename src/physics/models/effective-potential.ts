// The potential about a satellite in the frame that falls and turns with it, and the two saddles through which it
// loses mass. On a circular orbit it is that of the restricted three-body problem, with the host held still.

import { Matrix, solve } from "ml-matrix";
import { UnphysicalError } from "../../base/errors.js";
import { logGrid } from "../../base/numerics/grids.js";
import { findRoot } from "../../base/numerics/roots.js";
import { AXES, cross, dot, minus, norm, plus, times, unit } from "../../base/numerics/vectors.js";
import { checkOptions, checkValue, finite, valueWhere, vector } from "../../base/options.js";
import type { Vector } from "../../base/particles.js";
import { strict } from "../../base/strict-calls.js";
import { G } from "../../base/units.js";
import { CARRIED_RULES } from "../potentials/points.js";
import { type HostTimeOptions, POTENTIAL, type Potential } from "../potentials/potential.js";
import type { Model } from "./model.js";
import { SphericalModel } from "./spheres/spherical-model.js";

/** The options of `effectivePotential`. */
export interface EffectivePotentialOptions extends HostTimeOptions {
  /** The satellite, which must be a sphere. It is taken to keep its shape and its mass. */
  model: Model;
  /** The galaxy that raises the tide. */
  host: Potential;
  /** Of the satellite, in kpc. */
  position: readonly number[];
  /** Of the satellite, in km/s. */
  velocity: readonly number[];
}

/** A saddle of the effective potential. */
export interface LagrangePoint {
  /** From the satellite's centre, along the axes of the turning frame, in kpc. */
  readonly position: Vector;
  /** From the satellite's centre, in kpc. */
  readonly distance: number;
  /** The effective potential there, in (km/s)². */
  readonly potential: number;
}

/** The frame is centred on the satellite. Its x points away from the host, y ahead, and z along the orbit's pole. */
export interface EffectivePotential {
  /** At an offset [x, y, z] in kpc, in (km/s)². At the centre it is the model's own potential. */
  potential(offset: readonly number[]): number;
  /** Of the frame, in km/s/kpc. */
  readonly angularSpeed: number;
  /** The saddles towards the host and away from it. */
  readonly lagrangePoints: { readonly L1: LagrangePoint; readonly L2: LagrangePoint };
}

const RULES = {
  model: valueWhere<SphericalModel>(
    (value) => value instanceof SphericalModel,
    "a spherical model, such as hernquist({ … })",
  ),
  host: POTENTIAL,
  position: vector("kpc"),
  velocity: vector("km/s"),
  time: finite("Gyr").optional(),
  ...CARRIED_RULES,
};
const OFFSET = vector("kpc");

/** The point nearest the centre, on the side `sign` of the x axis, where the force vanishes. */
function findSaddle(force: (offset: Vector) => Vector, sign: number, furthest: number): Vector {
  const outward = (distance: number): number => sign * force([sign * distance, 0, 0])[0];
  const distances = logGrid(1e-7 * furthest, furthest, 400);
  const beyond = distances.findIndex((distance) => outward(distance) > 0);
  if (beyond < 1)
    throw new UnphysicalError(
      `effectivePotential: there are no Lagrange points here, since ${
        beyond === 0
          ? "the tide beats the satellite's gravity even at its centre. Move it further out, or make it denser"
          : "the tide never beats the satellite's gravity on the line to the host. Move it further out, or make it lighter"
      }.`,
    );
  let point: Vector = [sign * findRoot(outward, distances[beyond - 1], distances[beyond]), 0, 0];
  // A flattened host moves the point off the axis, and Newton's method follows it.
  for (let round = 0; round < 30; round++) {
    const step = 1e-5 * norm(point),
      here = force(point);
    const slopes = AXES.map((axis) => times(1 / step, minus(force(plus(point, times(step, axis))), here)));
    const change = solve(new Matrix(slopes).transpose(), Matrix.columnVector([...here]), true).to1DArray();
    point = minus(point, change as unknown as Vector);
    if (Math.hypot(...change) < 1e-3 * step) return point;
  }
  throw new UnphysicalError(
    "effectivePotential: no Lagrange point was found near the line to the host. Move the satellite away from the host's disc.",
  );
}

/**
 * The satellite's potential, plus the host's tidal potential, plus the centrifugal term −Ω²(x² + y²)/2, with its
 * Lagrange points L1 and L2. Ω is the satellite's angular speed about the host at this moment. Only on a circular
 * orbit does the result hold still, so that a particle conserves v²/2 plus this potential, its Jacobi energy.
 * @example
 * const field = effectivePotential({ model, host: johnston95(), position: [60, 0, 0], velocity: [0, 200, 0] });
 * console.log(field.lagrangePoints.L1.distance, field.potential([1, 0, 0]));
 */
export function effectivePotential(options: EffectivePotentialOptions): EffectivePotential {
  const {
    model,
    host,
    position,
    velocity,
    lookbackTime = 0,
    time = 0 - lookbackTime,
  } = checkOptions("effectivePotential", RULES, options);
  host.doubtDistance("effectivePotential: position", position);
  const spin = cross(position, velocity);
  if (norm(spin) === 0)
    throw new RangeError(
      "effectivePotential: this orbit has no plane in which to turn. Give a position away from the host's centre, and a velocity that is not along it.",
    );
  const angularSpeed = norm(spin) / norm(position) ** 2;
  const frame = [unit(position), unit(cross(spin, position)), unit(spin)];
  const inHostAxes = (offset: Vector): Vector => frame.map((axis, k) => times(offset[k], axis)).reduce(plus);
  const hostAtCentre = host.potential(position, { time }),
    fall = host.acceleration(position, { time });

  const potential = (given: readonly number[]): number => {
    const offset = checkValue("potential: the offset", OFFSET, given),
      shift = inHostAxes(offset);
    const tidal = host.potential(plus(position, shift), { time }) - hostAtCentre + dot(fall, shift);
    return (
      model.potential(norm(offset)) + tidal - (angularSpeed ** 2 * (offset[0] ** 2 + offset[1] ** 2)) / 2
    );
  };
  const force = (offset: Vector): Vector => {
    const tide = minus(host.acceleration(plus(position, inHostAxes(offset)), { time }), fall);
    return [
      [dot(tide, frame[0]), dot(tide, frame[1]), dot(tide, frame[2])] as Vector,
      times((-G * model.enclosedMass(norm(offset))) / norm(offset) ** 3, offset),
      times(angularSpeed ** 2, [offset[0], offset[1], 0]),
    ].reduce(plus);
  };
  const [L1, L2] = [-1, 1].map((sign) => {
    const point = findSaddle(force, sign, 0.99 * norm(position));
    return { position: point, distance: norm(point), potential: potential(point) };
  });
  return { potential: strict("potential", potential), angularSpeed, lagrangePoints: { L1, L2 } };
}
