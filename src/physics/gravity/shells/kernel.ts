// The kernel of trial runs and its memory, whose layout assembly/index.ts describes. A thread keeps one for all its runs.

import { createSharedModule, instantiate } from "../shared-module.js";

/** Numbers in a shell's record, of the field or of the sources. */
export const RECORD: number = 16;
/** Shells for each doubling of r² + ε². */
export const SHELLS_PER_OCTAVE: number = 8;
export const MOST_SHELLS: number = 512;
/** Numbers for each four particles. */
const GROUP = 36;

/** The exports of assembly/index.ts, where each is described. */
interface Steps {
  setShells(softeningSquared: number, count: number): void;
  orbit(first: number, end: number, substep: number, count: number): void;
  kick(first: number, end: number, duration: number, lag: number): void;
  deposit(end: number): void;
}

export interface ShellKernel extends Steps {
  readonly field: Float32Array;
  readonly sources: Float32Array;
  readonly particles: Float32Array;
}

/** Where a particle's x is in `particles`. Its y, z, vx, vy, vz and mass follow, four places apart. */
export const slot = (particle: number): number => GROUP * (particle >> 2) + (particle & 3);

let kept: ShellKernel | undefined;

/** With room for `count` particles, a multiple of four. It holds whatever the last run left. */
export function shellKernel(count: number): ShellKernel {
  if (kept && kept.particles.length >= slot(count)) return kept;
  const table = RECORD * MOST_SHELLS;
  const shared = createSharedModule("physics/gravity/shells.wasm", 4 * (2 * table + slot(count)));
  const numbers = new Float32Array(shared.memory.buffer);
  return (kept = {
    ...instantiate<Steps>(shared),
    field: numbers.subarray(0, table),
    sources: numbers.subarray(table, 2 * table),
    particles: numbers.subarray(2 * table),
  });
}
