// Loads the WebAssembly solver and lays out the memory that its threads share.

import { readFileSync } from "node:fs";
import { builtFile } from "../basics/built.js";

const PAGE_BYTES = 65536;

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
export interface Workspace {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly count: number;
  readonly threads: number;
  /** Input: x, y, z and mass of each particle. */
  readonly bodies: Float64Array;
  /** Output: ∇ψ and ψ of each particle, where ψ = −Φ / (G × total mass). */
  readonly field: Float32Array;
}

let compiled: WebAssembly.Module | undefined;

export function instantiate({ module, memory }: Pick<Workspace, "module" | "memory">): Kernel {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernel;
}

export function createWorkspace(count: number, threads: number): Workspace {
  const module = (compiled ??= new WebAssembly.Module(readFileSync(builtFile("gravity/solver.wasm"))));
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 2 ** 32 / PAGE_BYTES, shared: true });
  const kernel = instantiate({ module, memory });
  const bytes = kernel.layOut(count, threads, threads - 1);
  try {
    memory.grow(Math.ceil(bytes / PAGE_BYTES) - 1);
  } catch (cause) {
    const wanted = `${(bytes / 2 ** 30).toFixed(1)} GiB of address space`;
    throw new RangeError(
      `The solver could not get ${wanted} for ${count} particles. Use fewer particles or threads.`,
      { cause },
    );
  }
  const bodies = new Float64Array(memory.buffer, kernel.bodiesAddress(), 4 * count);
  const field = new Float32Array(memory.buffer, kernel.fieldAddress(), 4 * count);
  return { module, memory, count, threads, bodies, field };
}
