// Where things are in the memory that all threads share; ../kernel.ts lays it out. Each thread has its own instance,
// so the variables here are private to a thread.

/** Bytes of one quantity of a block: the particles that go through each pass together, in the first-level cache. */
export const BLOCK: usize = 256;

// A block's columns, as offsets from the thread's `scratch`.
/** Of the particle's radial cell in a table, in bytes. */
export const CELL: usize = 0;
/** t, from 0 to 1 across that cell. */
export const PLACE: usize = BLOCK;
/** dt/dr */
export const RATE: usize = 2 * BLOCK;
export const INVERSE_RADIUS: usize = 3 * BLOCK;
// The unit vector n from the centre.
export const NX: usize = 4 * BLOCK;
export const NY: usize = 5 * BLOCK;
export const NZ: usize = 6 * BLOCK;
// The change of velocity.
export const KICK_X: usize = 7 * BLOCK;
export const KICK_Y: usize = 8 * BLOCK;
export const KICK_Z: usize = 9 * BLOCK;
/** From here on each harmonic with l > 0 has two columns: its f or m Y, and its df/dt. */
export const HARMONICS: usize = 10 * BLOCK;
export const HARMONIC: usize = 2 * BLOCK;

// A table has a record for each radial cell. As a potential it holds the coefficients of 1, t, t² and t³, and as a
// source the sums of m Y times the same powers. The monopole's four numbers come first.
/** Of a source: Σ m². */
export const SQUARED_MASS: usize = 16;
/** Then groups of four harmonics, with one vector for each power. */
export const GROUPS: usize = 32;
export const GROUP: usize = 64;

/** Float32 x, y, z, vx, vy, vz and share of the mass, relative to the centre, `column` bytes apart. */
export let particles: usize = 0;
export let column: usize = 0;
export let scratch: usize = 0;
export let order: i32 = 0;
export let cellBytes: usize = 0;
/** One more record than this follows, for the particles beyond the grid. */
export let cellCount: i32 = 0;
export let inverseSoftening: f32 = 0;

export function placeParticles(address: usize, columnBytes: usize, scratchAddress: usize): void {
  particles = address;
  column = columnBytes;
  scratch = scratchAddress;
}

export function setGrid(highestOrder: i32, recordBytes: usize, cells: i32, softening: f32): void {
  order = highestOrder;
  cellBytes = recordBytes;
  cellCount = cells;
  inverseSoftening = 1 / softening;
}
