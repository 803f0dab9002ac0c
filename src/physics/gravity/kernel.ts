// Loads the WebAssembly solver and lays out the memory that its threads share.

import { createSharedModule, instantiate, type SharedModule } from "./shared-module.js";

/** The exports of assembly/index.ts, where each is described. */
export interface Kernel {
  layOut(count: number, threads: number, thread: number): number;
  prepareLists(): void;
  configure(totalMass: number, softening: number, accuracy: number): void;
  bodiesAddress(): number;
  fieldAddress(): number;
  startTree(originX: number, originY: number, originZ: number): void;
  makeKeys(first: number, end: number): void;
  queuedCells(): number;
  buildQueued(slot: number): void;
  finishTree(): number;
  solveGroup(slot: number): void;
}

/** All that a worker needs to join in; posting it copies nothing. */
export interface Workspace extends SharedModule {
  readonly count: number;
  readonly threads: number;
  /** Input: x, y, z and mass of each particle. */
  readonly bodies: Float64Array;
  /** Output: ∇ψ and ψ of each particle, where ψ = −Φ / (G × total mass). */
  readonly field: Float32Array;
}

const FILE = "physics/gravity/solver.wasm";

/** The kernel knows its own layout, and needs next to no memory to work it out. */
function bytesNeeded(count: number, threads: number): number {
  return instantiate<Kernel>(createSharedModule(FILE, 1)).layOut(count, threads, threads - 1);
}

export function createWorkspace(count: number, threads: number): Workspace {
  const shared = createSharedModule(FILE, bytesNeeded(count, threads));
  const kernel = instantiate<Kernel>(shared);
  kernel.layOut(count, threads, 0);
  const { buffer } = shared.memory;
  const bodies = new Float64Array(buffer, kernel.bodiesAddress(), 4 * count);
  const field = new Float32Array(buffer, kernel.fieldAddress(), 4 * count);
  return { ...shared, count, threads, bodies, field };
}
