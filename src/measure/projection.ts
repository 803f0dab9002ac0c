// How a snapshot looks from some direction.

import type * as z from "zod";
import { isNumberList, valueWhere } from "../basics/options.js";
import type { PhasePoint, PhaseSpace, Vector } from "../basics/particles.js";
import { cross, dot, unit } from "../numerics/vectors.js";

/** An axis, or any vector [x, y, z] that points away from a distant observer. */
export type LineOfSight = "x" | "y" | "z" | readonly number[];

/** Particles on the plane of the sky, relative to an origin: kpc, and km/s along the line of sight. */
export interface Projected {
  readonly horizontal: Float64Array;
  readonly vertical: Float64Array;
  readonly velocity: Float64Array;
}

export interface Projection {
  /** Equal keys mean equal projections. */
  readonly key: unknown;
  /** The names of the horizontal and the vertical axis. */
  readonly labels: readonly [string, string];
  project(phaseSpace: PhaseSpace, origin: PhasePoint): Projected;
  /** Which way `origin` moves, horizontally and vertically. */
  heading(origin: PhasePoint): readonly [number, number];
}

const AXES = new Map<unknown, Vector>([
  ["x", [1, 0, 0]],
  ["y", [0, 1, 0]],
  ["z", [0, 0, 1]],
]);

function axisName(direction: Vector, otherwise: string): string {
  return ["x", "y", "z"][direction.findIndex((part) => part > 1 - 1e-12)] ?? otherwise;
}

function along(
  direction: Vector,
  origin: Vector,
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  z: ArrayLike<number>,
): Float64Array {
  const values = new Float64Array(x.length);
  const [a, b, c] = direction,
    [x0, y0, z0] = origin;
  for (let i = 0; i < values.length; i++) values[i] = a * (x[i] - x0) + b * (y[i] - y0) + c * (z[i] - z0);
  return values;
}

/** Up is z as projected, or y when looking along z. The horizontal axis has its largest part positive. */
function parallelProjection(direction: Vector): Projection {
  const away = unit(direction);
  const across = unit(cross(away, Math.hypot(away[0], away[1]) < 1e-9 ? [0, 1, 0] : [0, 0, 1]));
  const up = cross(across, away);
  const sign = Math.sign(across.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
  const right: Vector = [sign * across[0], sign * across[1], sign * across[2]];
  return {
    key: away,
    labels: [axisName(right, "horizontal"), axisName(up, "vertical")],
    project: ({ x, y, z, vx, vy, vz }, { position, velocity }) => ({
      horizontal: along(right, position, x, y, z),
      vertical: along(up, position, x, y, z),
      velocity: along(away, velocity, vx, vy, vz),
    }),
    heading: ({ velocity }) => [dot(right, velocity), dot(up, velocity)],
  };
}

const isDirection = (value: unknown): boolean =>
  isNumberList(value) && value.length === 3 && Math.hypot(value[0], value[1], value[2]) > 1e-100;

/** @internal */
export const LINE_OF_SIGHT: z.ZodType<Projection> = valueWhere<LineOfSight>(
  (value) => AXES.has(value) || isDirection(value),
  '"x", "y", "z" or a direction [x, y, z] that is not zero',
)
  .default("y")
  .transform((value) =>
    parallelProjection(AXES.get(value) ?? (Array.from(value as number[]) as unknown as Vector)),
  );
