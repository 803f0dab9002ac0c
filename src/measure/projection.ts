// How a snapshot looks from some direction.

import type * as z from "zod";
import { AXES, cross, dot, forwards, unit } from "../base/numerics/vectors.js";
import { isNumberList, valueWhere } from "../base/options.js";
import type { Floats, PhasePoint, PhaseSpace, Vector } from "../base/particles.js";
import { type SkyCoordinates, skyCoordinatesIn } from "../physics/sky/coordinates.js";
import { compassAt, solarFrame, type SolarFrame, type SunOptions } from "../physics/sky/frame.js";

/**
 * An axis, or any vector [x, y, z] that points away from a distant observer. Or "sun" for the view from
 * the Sun, which is the run's own if it has one, and `{ sun: { … } }` for that from a Sun with other parameters.
 */
export type LineOfSight = "x" | "y" | "z" | "sun" | readonly number[] | { readonly sun: SunOptions };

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
  /** Away from a distant observer. */
  readonly direction?: Vector;
  /** True if the observer is at a finite distance, so that a length on the sky stands for an angle. */
  readonly hasPerspective?: boolean;
  /** Where such an observer sees `origin`. */
  onSky?(origin: PhasePoint): SkyCoordinates;
  project(phaseSpace: PhaseSpace, origin: PhasePoint): Projected;
  /** Which way `origin` moves, horizontally and vertically. */
  heading(origin: PhasePoint): readonly [number, number];
}

const AXIS_NAMES = ["x", "y", "z"];

function axisName(direction: Vector, otherwise: string): string {
  return AXIS_NAMES[direction.findIndex((part) => part > 1 - 1e-12)] ?? otherwise;
}

function along(direction: Vector, origin: Vector, x: Floats, y: Floats, z: Floats): Float64Array {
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
  const right = forwards(across);
  return {
    key: away,
    direction: away,
    labels: [axisName(right, "horizontal"), axisName(up, "vertical")],
    project: ({ x, y, z, vx, vy, vz }, { position, velocity }) => ({
      horizontal: along(right, position, x, y, z),
      vertical: along(up, position, x, y, z),
      velocity: along(away, velocity, vx, vy, vz),
    }),
    heading: ({ velocity }) => [dot(right, velocity), dot(up, velocity)],
  };
}

/**
 * North is up and east to the left. A particle lies at its angle from the origin times the origin's distance,
 * which holds over the whole sky. Its velocity is that relative to the origin along its own line of sight, so
 * the systemic motion leaves no gradient across the galaxy.
 */
export function solarProjection(frame: SolarFrame): Projection {
  return {
    key: ["sun", frame.sun.position],
    labels: ["west", "north"],
    hasPerspective: true,
    onSky: (origin) => skyCoordinatesIn(frame, origin),
    project({ x, y, z, vx, vy, vz }, origin) {
      const { east, north, away, distance } = compassAt(frame, origin.position);
      const [horizontal, vertical, depth] = [east, north, away].map((axis) =>
        along(axis, frame.sun.position, x, y, z),
      );
      const [eastward, northward, velocity] = [east, north, away].map((axis) =>
        along(axis, origin.velocity, vx, vy, vz),
      );
      for (let i = 0; i < velocity.length; i++) {
        const e = horizontal[i],
          n = vertical[i],
          d = depth[i];
        const aside = Math.sqrt(e * e + n * n);
        velocity[i] =
          (e * eastward[i] + n * northward[i] + d * velocity[i]) / Math.sqrt(aside * aside + d * d);
        const stretch = aside > 0 ? (distance * Math.atan2(aside, d)) / aside : 0;
        horizontal[i] = -stretch * e;
        vertical[i] = stretch * n;
      }
      return { horizontal, vertical, velocity };
    },
    // Tails lie along the orbit, so the Sun's own motion does not count.
    heading({ position, velocity }) {
      const { east, north } = compassAt(frame, position);
      return [-dot(east, velocity), dot(north, velocity)];
    },
  };
}

const FROM_THE_SUN = solarProjection(solarFrame());

/** A plain "sun" means the run's own, if it has one. */
export const withOwnSun = (projection: Projection, { sun }: { sun?: SunOptions }): Projection =>
  projection === FROM_THE_SUN && sun ? solarProjection(solarFrame(sun)) : projection;

const namesSun = (value: unknown): value is { sun: SunOptions } =>
  typeof value === "object" && value !== null && Object.keys(value).join() === "sun";

function projectionFor(value: LineOfSight): Projection {
  if (value === "sun") return FROM_THE_SUN;
  if (namesSun(value)) return solarProjection(solarFrame(value.sun));
  return parallelProjection(
    AXES[AXIS_NAMES.indexOf(value as string)] ?? (Array.from(value as number[]) as unknown as Vector),
  );
}

const isDirection = (value: unknown): boolean =>
  isNumberList(value) && value.length === 3 && Math.hypot(value[0], value[1], value[2]) > 1e-100;

export const LINE_OF_SIGHT: z.ZodType<Projection> = valueWhere<LineOfSight>(
  (value) => AXIS_NAMES.includes(value as string) || value === "sun" || namesSun(value) || isDirection(value),
  '"x", "y", "z", "sun" or a direction [x, y, z] that is not zero',
)
  .default("y")
  .transform(projectionFor);
