// Where a run keeps what it has computed.

import { coordinates } from "../../base/numerics/vectors.js";
import { type ParticleSet, type PhasePoint, type PhaseSpace, phaseSpaceOf } from "../../base/particles.js";

export interface SnapshotEntry {
  readonly time: number;
  /** It is `unchecked` if it comes from format 1, whose centres did not follow the bound particles. */
  readonly centre: PhasePoint & { readonly disrupted: boolean; readonly unchecked?: boolean };
  /** The origin of the frame in which the solver saved its state, if that is not the host's. The format fixes the name. */
  readonly expansionCentre?: PhasePoint;
}

/** The exact state from which a run goes on, in the precision and the frame of its solver. */
export interface Checkpoint {
  readonly time: number;
  readonly state: PhaseSpace;
}

export interface RunStore {
  /** By rising time. */
  readonly entries: readonly SnapshotEntry[];
  particles(): ParticleSet;
  /** Whether the snapshot is there to be read. */
  holds(time: number): boolean;
  snapshot(time: number): PhaseSpace<Float32Array>;
  /** The latest one up to `time`. The start's and the newest are kept. */
  checkpoint(time: number): Checkpoint | undefined;
  add(
    entry: SnapshotEntry,
    snapshot: PhaseSpace<Float32Array>,
    checkpoint?: PhaseSpace,
  ): Promise<void> | void;
}

/** In the host's frame, if `state` is relative to `origin`. */
export function toSinglePrecision(state: PhaseSpace, origin?: PhasePoint): PhaseSpace<Float32Array> {
  const shifts = origin && coordinates(origin);
  return phaseSpaceOf((name, index) => {
    const column = new Float32Array(state[name]);
    if (shifts) for (let i = 0, shift = shifts[index]; i < column.length; i++) column[i] += shift;
    return column;
  });
}

/** By rising time. Each that is `added` takes the place of any at the same time. */
export function mergedByTime<T extends { readonly time: number }>(
  old: readonly T[],
  added: readonly T[],
): T[] {
  const byTime = new Map(added.map((item) => [item.time, item]));
  return [...old.filter(({ time }) => !byTime.has(time)), ...byTime.values()].sort((a, b) => a.time - b.time);
}

export class MemoryStore implements RunStore {
  entries: readonly SnapshotEntry[];
  private readonly snapshots = new Map<number, PhaseSpace<Float32Array>>();
  private start: WeakRef<PhaseSpace>;
  private newest: Checkpoint | undefined;

  /** The start is seldom needed twice, so its 48 bytes a particle are let go, and `remakeStart` gives it again. */
  constructor(
    private readonly particleSet: ParticleSet,
    centre: SnapshotEntry["centre"],
    start: PhaseSpace,
    private readonly remakeStart: () => PhaseSpace,
  ) {
    this.entries = [{ time: 0, centre }];
    this.snapshots.set(0, toSinglePrecision(start));
    this.start = new WeakRef(start);
  }

  particles(): ParticleSet {
    return this.particleSet;
  }

  holds(time: number): boolean {
    return this.snapshots.has(time);
  }

  snapshot(time: number): PhaseSpace<Float32Array> {
    return this.snapshots.get(time) as PhaseSpace<Float32Array>;
  }

  checkpoint(time: number): Checkpoint {
    if (this.newest && this.newest.time <= time) return this.newest;
    const state = this.start.deref() ?? this.remakeStart();
    this.start = new WeakRef(state);
    return { time: 0, state };
  }

  add(entry: SnapshotEntry, snapshot: PhaseSpace<Float32Array>, state?: PhaseSpace): void {
    this.snapshots.set(entry.time, snapshot);
    this.entries = mergedByTime(this.entries, [entry]);
    if (state && entry.time > (this.newest?.time ?? 0)) this.newest = { time: entry.time, state };
  }
}
