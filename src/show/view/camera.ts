// Where the view looks from, and how a point in space then lands on its picture.

import { cross, dot, minus, norm, unit } from "../../base/numerics/vectors.js";
import type { Vector } from "../../base/particles.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import { USUAL_SUN } from "../../physics/sky/sun.js";

export const FRAMES = ["dwarf", "host", "sky"] as const;
export const SHOWS = ["stars", "dark matter", "both", "velocity", "populations"] as const;

export type Frame = (typeof FRAMES)[number];

/** Where an explorer's view looks from, and what it shows. */
export interface Camera {
  /** Follows the "dwarf", stays with the "host", or looks at the "sky" from the Sun. Default "dwarf". */
  readonly frame: Frame;
  /** "velocity" colours the stars by their motion along the line of sight. Default "stars", or "populations" if there are several. */
  readonly show: (typeof SHOWS)[number];
  /** From side to side: kpc, or on the sky, degrees. Default: wide enough for the near tails, or in the host's frame, for the orbit. */
  readonly width: number;
  /** Of the viewer about the z axis, in degrees from x towards y. On the sky, the turn to the left of the dwarf. Default: facing the orbit. */
  readonly azimuth: number;
  /** Of the viewer above the disc, in degrees. On the sky, the turn upwards from the dwarf. Default: facing the orbit. */
  readonly elevation: number;
}

export const SKY_WIDTHS: readonly [number, number] = [0.01, 720];
export const SUN: Vector = [-USUAL_SUN.distance, 0, USUAL_SUN.height];

export function isCamera(value: unknown): value is Camera {
  const { frame, show, width, azimuth, elevation } = (value ?? {}) as Camera;
  const hasNumbers = [width, azimuth, elevation].every(Number.isFinite);
  return FRAMES.includes(frame) && SHOWS.includes(show) && hasNumbers && width > 0;
}

export function anglesOf([x, y, z]: Vector): Pick<Camera, "azimuth" | "elevation"> {
  return {
    azimuth: Math.atan2(y, x) / RADIANS_PER_DEGREE,
    elevation: Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEGREE,
  };
}

function directionOf(azimuth: number, elevation: number): Vector {
  const [around, above] = [azimuth * RADIANS_PER_DEGREE, elevation * RADIANS_PER_DEGREE];
  return [Math.cos(above) * Math.cos(around), Math.cos(above) * Math.sin(around), Math.sin(above)];
}

export interface Projected {
  /** Pixels from the left and from the top. */
  readonly across: Float32Array;
  readonly down: Float32Array;
}

/** A camera at one moment, on a picture of one size. The sky is in Lambert's projection, which keeps areas and so brightness. */
export class Projector {
  readonly isSky: boolean;
  /** At the dwarf's distance. */
  readonly pixelsPerKpc: number;
  /** At the middle of the picture, for a kpc or on the sky a degree. */
  readonly pixelsPerUnit: number;
  readonly away: Vector;
  private readonly right: Vector;
  private readonly up: Vector;
  /** The dwarf's centre, from the point that the camera looks at, or on the sky, from the Sun. */
  private readonly shift: Vector;

  constructor(
    { frame, width: span, azimuth, elevation }: Camera,
    readonly centre: Vector,
    readonly width: number,
    readonly height: number,
  ) {
    this.isSky = frame === "sky";
    this.shift = this.isSky ? minus(centre, SUN) : frame === "host" ? centre : [0, 0, 0];
    const towards = anglesOf(this.shift);
    const [around, above] = this.isSky
      ? [towards.azimuth + azimuth, towards.elevation + elevation]
      : [azimuth + 180, -elevation];
    this.away = directionOf(around, above);
    this.right = directionOf(around - 90, 0);
    this.up = cross(this.right, this.away);
    this.pixelsPerUnit = width / span;
    this.pixelsPerKpc = this.pixelsPerUnit / (this.isSky ? RADIANS_PER_DEGREE * norm(this.shift) : 1);
  }

  /** `x`, `y` and `z` are offsets from the dwarf's centre. */
  project([x, y, z]: readonly ArrayLike<number>[], { across, down }: Projected): void {
    const [rx, ry, rz] = this.right,
      [ux, uy, uz] = this.up,
      [ax, ay, az] = this.away,
      [sx, sy, sz] = this.shift;
    const { isSky, pixelsPerUnit } = this;
    const [middleX, middleY] = [this.width / 2, this.height / 2];
    for (let i = 0; i < x.length; i++) {
      const px = x[i] + sx,
        py = y[i] + sy,
        pz = z[i] + sz;
      let scale = pixelsPerUnit;
      if (isSky) {
        const distance = Math.sqrt(px * px + py * py + pz * pz);
        scale *= Math.sqrt(2 / (distance * (distance + ax * px + ay * py + az * pz))) / RADIANS_PER_DEGREE;
      }
      across[i] = middleX + scale * (rx * px + ry * py + rz * pz);
      down[i] = middleY - scale * (ux * px + uy * py + uz * pz);
    }
  }

  /** Of points in the host's frame. */
  places(points: readonly Vector[]): [number, number][] {
    const found = { across: new Float32Array(points.length), down: new Float32Array(points.length) };
    this.project(
      [0, 1, 2].map((k) => points.map((point) => point[k] - this.centre[k])),
      found,
    );
    return points.map((_, i) => [found.across[i], found.down[i]]);
  }

  /** Each particle's velocity away from the viewer, relative to the dwarf's centre, in km/s. */
  recession([x, y, z, vx, vy, vz]: readonly Float32Array[], speeds: Float32Array): void {
    const [sx, sy, sz] = this.shift;
    let [ax, ay, az] = this.away;
    for (let i = 0; i < speeds.length; i++) {
      let length = 1;
      if (this.isSky) {
        ax = x[i] + sx;
        ay = y[i] + sy;
        az = z[i] + sz;
        length = Math.sqrt(ax * ax + ay * ay + az * az);
      }
      speeds[i] = (ax * vx[i] + ay * vy[i] + az * vz[i]) / length;
    }
  }

  /** The unit vector on the picture along which `direction` points at the dwarf; nothing if it points at the viewer. */
  heading(direction: Vector): [number, number] | undefined {
    const along = unit(direction);
    const [across, down] = [dot(along, this.right), -dot(along, this.up)];
    const length = Math.hypot(across, down);
    return length > 0.05 ? [across / length, down / length] : undefined;
  }
}
