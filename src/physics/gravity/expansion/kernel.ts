// Lays out the memory that the expansion's threads share, and gives each of them its kernel.

import type { Body } from "../../potentials/bodies.js";
import { createSharedModule, instantiate, type SharedModule } from "../shared-module.js";
import { bodyCount, FURTHEST_SQUARED, layOutHost, NEAREST_SQUARED } from "./host.js";
import type { ExpansionSettings } from "./settings.js";
import { EQUATION_LENGTH, harmonicPairs, recordLength } from "./tables.js";

/** x, y, z, vx, vy, vz, the share of the mass, and the particle's row in the run. */
export const COLUMNS: number = 8;
/** Of a thread's scratch: the kernel's ten columns, and two for each harmonic or six for a host's turned body. */
const BLOCK_BYTES = 256;
/** Few enough that adding up their tables costs little, and enough to keep many cores busy. */
const TASKS = 24;
const TASK_SIZES = [1024, 32_768];

/** The exports of assembly/index.ts, where each is described. All but `first`, `end` and the sizes are addresses. */
export interface Kernel {
  placeParticles(particles: number, columnBytes: number, scratch: number): void;
  setGrid(order: number, recordBytes: number, cells: number, softening: number): void;
  setHost(bodies: number, count: number, low: number, high: number): void;
  blend(table: number, first: number, second: number, share: number, bytes: number): void;
  deposit(first: number, end: number, sources: number): void;
  kickAndDrift(first: number, end: number, potential: number, step: number, sources: number): void;
  sumSources(sources: number, count: number, total: number): void;
  solve(equations: number, strengths: number, pairs: number, sources: number, weights: number): void;
  tabulate(equations: number, pairs: number, weights: number, table: number): void;
  addScaled(total: number, base: number, factor: number, other: number, bytes: number): void;
  countCrossings(
    first: number,
    end: number,
    potential: number,
    radius: number,
    depth: number,
    counts: number,
  ): void;
}

/** What belongs to the particles that share one step. */
export interface Level {
  /** The sum of its tasks' sources. */
  readonly sources: Float64Array;
  /** The potential of those sources. */
  readonly ownPotential: Float64Array;
  /** The potential that kicks it, times the kick's duration. */
  readonly potential: Float32Array;
  /** As `kickAndDrift` reads it. */
  readonly step: Float32Array;
}

/** All that a worker needs to join in; posting it copies nothing. */
export interface Workspace extends SharedModule {
  readonly settings: ExpansionSettings;
  /** Each is filled up to a multiple of four with massless particles. */
  readonly columns: readonly Float32Array[];
  /** Of each particle, while they are being sorted by it. */
  readonly particleLevels: Uint8Array;
  readonly levels: readonly Level[];
  /** It depends on the particle count alone, so the sums are the same on any number of threads. */
  readonly taskSize: number;
  /** `first`, `end` and level of each task. */
  readonly tasks: Int32Array;
  /** A table for each task. */
  readonly taskSources: Float32Array;
  /** As `solve` reads them. */
  readonly equations: Float64Array;
  readonly strengths: Float64Array;
  /** Three potentials, in which to add up those of the levels. */
  readonly sums: readonly Float64Array[];
  /** A record for each of the host's bodies. */
  readonly host: Float32Array;
  readonly scratch: readonly Float32Array[];
}

interface ViewType<View> {
  new (buffer: ArrayBufferLike, at: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

export function createWorkspace(
  count: number,
  threads: number,
  levelCount: number,
  host: readonly Body[],
  settings: ExpansionSettings,
): Workspace {
  const padded = 4 * Math.ceil(count / 4);
  const taskSize = Math.min(TASK_SIZES[1], Math.max(TASK_SIZES[0], 64 * Math.ceil(count / TASKS / 64)));
  const mostTasks = Math.ceil(padded / taskSize) + 2 * levelCount;
  const record = recordLength(settings.order),
    table = record * (settings.cells + 1);
  const pairs = harmonicPairs(settings.order),
    weights = 2 * pairs * (settings.cells + 3);
  const several = <T>(length: number, make: () => T): T[] => Array.from({ length }, make);

  let end = 0;
  /** Without a buffer the arrays are empty, and only `end` is of use. */
  function layOut(buffer?: ArrayBufferLike): Omit<Workspace, keyof SharedModule> {
    end = 4096;
    const reserve = <View>(Type: ViewType<View>, length: number): View => {
      const start = end;
      // The odd number of cache lines keeps arrays that are read together out of the same cache sets.
      end += 4096 * Math.ceil((length * Type.BYTES_PER_ELEMENT) / 4096) + 320;
      return buffer ? new Type(buffer, start, length) : new Type(new ArrayBuffer(0), 0, 0);
    };
    return {
      settings,
      taskSize,
      columns: several(COLUMNS, () => reserve(Float32Array, padded)),
      particleLevels: reserve(Uint8Array, padded),
      levels: several(levelCount, () => ({
        sources: reserve(Float64Array, table),
        ownPotential: reserve(Float64Array, weights),
        potential: reserve(Float32Array, table),
        step: reserve(Float32Array, 8),
      })),
      tasks: reserve(Int32Array, 3 * mostTasks),
      taskSources: reserve(Float32Array, table * mostTasks),
      equations: reserve(Float64Array, EQUATION_LENGTH * pairs * (settings.cells + 6)),
      strengths: reserve(Float64Array, 4 * pairs),
      sums: several(3, () => reserve(Float64Array, weights)),
      host: layOutHost(host, (values) => {
        const place = reserve(Float32Array, values.length);
        if (buffer) place.set(values);
        return place;
      }),
      scratch: several(threads, () =>
        reserve(Float32Array, (BLOCK_BYTES / 4) * (10 + Math.max(6, (record - 8) / 2))),
      ),
    };
  }
  layOut();
  const shared = createSharedModule("physics/gravity/expansion.wasm", end);
  return { ...shared, ...layOut(shared.memory.buffer) };
}

export function kernelFor(workspace: Workspace, rank: number): Kernel {
  const kernel = instantiate<Kernel>(workspace);
  const { columns, scratch, host } = workspace;
  const { order, cells, softening } = workspace.settings;
  kernel.placeParticles(
    columns[0].byteOffset,
    columns[1].byteOffset - columns[0].byteOffset,
    scratch[rank].byteOffset,
  );
  kernel.setGrid(order, 4 * recordLength(order), cells, softening);
  kernel.setHost(host.byteOffset, bodyCount(host), NEAREST_SQUARED, FURTHEST_SQUARED);
  return kernel;
}
