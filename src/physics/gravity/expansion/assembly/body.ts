// The record of one of the host's bodies, as offsets in bytes. Its shapes feel a particle at the place + the particle's
// offset from the expansion's centre × the scale, along the body's own axes.

import { add } from "../../assembly/lanes";
import { KICK_X, KICK_Y, KICK_Z } from "./memory";

export const PLACE: usize = 0;
export const SCALE: usize = 12;
export const STRENGTH: usize = 16;
/** For each cell of r², the cubic of the pull over the distance. */
export const SPHERES: usize = 20;
/** GM, a and b² of each Miyamoto–Nagai disc, 16 bytes apart. */
export const DISCS: usize = 24;
export const DISC_COUNT: usize = 28;
/** The flattening's table or 0, and its number of bits for the cells of an octave. */
export const FLATTENING: usize = 32;
export const FLATTENING_BITS: usize = 36;
/** The multipoles' table or 0, and its layout. */
export const MULTIPOLES: usize = 40;
export const MULTIPOLE_LAYOUT: usize = 44;
/** If it is turned, its own x, y and z axes follow. */
export const IS_TURNED: usize = 48;
export const AXES: usize = 52;
export const BODY: usize = 96;

export function addKicks(to: usize, x: v128, y: v128, z: v128): void {
  v128.store(to, add(v128.load(to, KICK_X), x), KICK_X);
  v128.store(to, add(v128.load(to, KICK_Y), y), KICK_Y);
  v128.store(to, add(v128.load(to, KICK_Z), z), KICK_Z);
}
