// All that a picture of the galaxy is made from. It is plain data, so it can travel to a browser.

import type { Vector } from "../../base/particles.js";
import type { HostTerm } from "../../physics/potentials/terms.js";
import type { Camera, Frame } from "./camera.js";

export interface Surroundings {
  /** Empty if there is no host, or none is known. */
  readonly host: readonly HostTerm[];
  /** How long before today the run starts, in Gyr. */
  readonly lookbackTime: number;
  /** The model's half-mass radius, in kpc. */
  readonly size: number;
  /** Where each frame's camera starts. A galaxy with no orbit has only its own frame. */
  readonly homes: Partial<Record<Frame, Omit<Camera, "show">>>;
  /** The least and the largest width of the view, in kpc. */
  readonly widths: readonly [number, number];
  /** Of the whole run, of which the view may draw only some. */
  readonly particles: number;
}

export interface Moment {
  /** Gyr */
  readonly time: number;
  /** Of the next snapshot, if there is one. */
  readonly next?: number;
  /** Of the centre, in kpc and km/s. */
  readonly position: Vector;
  readonly velocity: Vector;
}

export interface Lighting {
  /** The colour of each population, by name. */
  readonly colours: Readonly<Record<string, string>>;
  /** Of all the stars together, and of the rest. */
  readonly starColour: string;
  readonly darkMatterColour: string;
  /** The tops of the colour scales, in M☉/kpc². */
  readonly brightestStars: number;
  readonly brightestDarkMatter: number;
}

export interface ViewContents {
  readonly surroundings: Surroundings;
  /** The centre's path: rows of t, x, y, z. */
  readonly track: Float32Array;
  /** The same for each of the host's companions, one after another. */
  readonly companions: Float32Array;
  /** Of each drawn particle, in M☉, with that of the particles for which it stands. */
  readonly mass: Float32Array;
  readonly moment: Moment;
  /** From the centre: all x, then all y, z, vx, vy and vz. */
  readonly offsets: Float32Array;
  readonly lighting: Lighting;
  /** A table of P for each population, one after another. */
  readonly shares: Float32Array;
  /** Each particle's row in those tables. With none, they have a row for each particle. */
  readonly rows: Uint16Array | null;
  readonly camera: Camera;
}

/** The six columns of `offsets`. */
export function columnsOf(offsets: Float32Array): Float32Array[] {
  const count = offsets.length / 6;
  return [0, 1, 2, 3, 4, 5].map((k) => offsets.subarray(k * count, (k + 1) * count));
}

function everyOther<List extends Float32Array | Uint16Array>(list: List, count: number): List {
  const half = count >> 1,
    kept = list.slice(0, (list.length / count) * half) as List;
  for (let from = 0, to = 0; from < list.length; from += count)
    for (let i = 0; i < half; i++) kept[to++] = list[from + 2 * i];
  return kept;
}

/** The same galaxy with half as many particles. */
export function halved(contents: ViewContents): ViewContents {
  const { mass, offsets, shares, rows } = contents,
    count = mass.length;
  const doubled = everyOther(mass, count);
  for (let i = 0; i < doubled.length; i++) doubled[i] *= 2;
  return {
    ...contents,
    mass: doubled,
    offsets: everyOther(offsets, count),
    ...(rows ? { rows: everyOther(rows, count) } : { shares: everyOther(shares, count) }),
  };
}
