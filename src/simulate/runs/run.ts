// A history that can be extended: what was asked for, and the snapshots so far, wherever they are kept.

import { remembered } from "../../base/cache.js";
import { coordinates, movedBy } from "../../base/numerics/vectors.js";
import {
  type ParticleSet,
  PHASE_SPACE_COLUMNS,
  type PhaseSpace,
  phaseSpaceOf,
} from "../../base/particles.js";
import { finishAtOnce, finishWithPauses, type Work } from "../../base/work.js";
import type { RunDefinition, RunRecord } from "../../files/storage/record.js";
import { RunFolder } from "../../files/storage/run-folder.js";
import { MemoryStore, type RunStore, type SnapshotEntry } from "../../files/storage/store.js";
import { type Centre, checkCentre } from "../../measure/centre/centre.js";
import type { RunHeating } from "../../measure/trust/run-heating.js";
import { buildPortion } from "../../physics/kinds.js";
import type { Model, Sample } from "../../physics/models/model.js";
import { sampleMultiMass } from "../../physics/models/spheres/multi-mass.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import type { Portion } from "../../physics/portions/portion.js";
import type { SunOptions, Today } from "../../physics/potentials/points.js";
import type { Potential } from "../../physics/potentials/potential.js";
import { estimateHeating } from "./heating.js";
import { History } from "./history.js";
import type { Setup } from "./options.js";

function* sampleOnOrbit(setup: Setup): Work<Sample> {
  const { model, particles, seed, resolve } = setup;
  const sample = yield* resolve
    ? sampleMultiMass(model as SphericalModel, resolve.radius, particles, seed)
    : model.sampling(particles, seed);
  for (const [index, shift] of coordinates(setup).entries()) {
    const column = sample.phaseSpace[PHASE_SPACE_COLUMNS[index]];
    for (let i = 0; i < column.length; i++) column[i] += shift;
  }
  return sample;
}

export function* startingStore(setup: Setup): Work<MemoryStore> {
  const { particles, position, velocity } = setup;
  const { phaseSpace, mass, integrals, id, centre: peak } = yield* sampleOnOrbit(setup);
  return new MemoryStore(
    { id: id ?? new Uint32Array(particles).map((_, i) => i), mass, integrals },
    { ...(peak ? movedBy(peak, setup) : { position, velocity }), disrupted: false },
    phaseSpace,
    () => finishAtOnce(sampleOnOrbit(setup)).phaseSpace,
  );
}

export class Run extends History {
  /** Set by the first `evolve`. */
  definition: RunDefinition | undefined;
  isEvolving = false;
  /** Called after each new snapshot. */
  readonly listeners = new Set<() => void>();
  private kept: RunStore | undefined;
  private completed: { stored: ParticleSet; particles: ParticleSet } | undefined;
  private readonly checkedCentres = new Map<number, Centre>();
  private readonly portionDescription: RunRecord["resolvedPortion"];
  private timed: { entries?: readonly SnapshotEntry[]; times: readonly number[] } = { times: [0] };
  private storedPortion: Portion | undefined;
  private heated: { particles: ParticleSet; definition?: RunDefinition; heating: RunHeating } | undefined;

  constructor(
    public override setup: Setup,
    folder?: RunFolder,
  ) {
    super();
    this.kept = folder;
    this.definition = folder?.record.settings;
    this.portionDescription = folder?.record.resolvedPortion;
  }

  /** Only for a run that has not begun. */
  startFrom(setup: Setup): void {
    if (setup !== this.setup) [this.setup, this.kept] = [setup, undefined];
  }

  /** Sampling waits until now, since a run that is loaded from a folder needs none. */
  get store(): RunStore {
    return (this.kept ??= finishAtOnce(startingStore(this.setup)));
  }

  set store(store: RunStore) {
    this.kept = store;
  }

  /** Makes `store` ready without blocking the thread. */
  async sample(signal?: AbortSignal): Promise<void> {
    if (this.kept) return;
    const store = await finishWithPauses(startingStore(this.setup), signal);
    // A measurement may have asked for the particles meanwhile.
    this.kept ??= store;
  }

  get folder(): RunFolder | undefined {
    return this.kept instanceof RunFolder ? this.kept : undefined;
  }

  get times(): readonly number[] {
    const entries = this.kept?.entries;
    // Every measurement asks, and so a slider hundreds of times at each move.
    if (entries !== this.timed.entries)
      this.timed = { entries, times: entries?.map(({ time }) => time) ?? [0] };
    return this.timed.times;
  }

  get model(): Model {
    return this.setup.model;
  }

  get host(): Potential | undefined {
    return this.setup.host;
  }

  override get particleCount(): number {
    return this.setup.particles;
  }

  override get today(): Today | undefined {
    return this.setup.today ?? this.definition?.today;
  }

  override get sun(): SunOptions | undefined {
    return this.setup.sun ?? this.definition?.sun;
  }

  override get resolvedPortion(): Portion | undefined {
    const stored = this.folder?.record.resolvedPortion ?? this.portionDescription;
    return (
      this.setup.resolve?.portion ?? (this.storedPortion ??= stored && buildPortion(stored, this.setup.model))
    );
  }

  get feelsTides(): boolean {
    return this.setup.host !== undefined;
  }

  get heating(): RunHeating {
    const { particles, definition } = this;
    if (this.heated?.particles !== particles || this.heated.definition !== definition) {
      const heating = estimateHeating(
        this.setup,
        definition,
        this.phaseSpace(0),
        particles.mass,
        this.centre(0),
      );
      this.heated = { particles, definition, heating };
    }
    return this.heated.heating;
  }

  get particles(): ParticleSet {
    const stored = this.store.particles();
    if (this.completed?.stored !== stored) {
      const integrals = this.setup.model.completeIntegrals(stored.integrals, () => this.startAtRest());
      this.completed = { stored, particles: { ...stored, integrals } };
    }
    return this.completed.particles;
  }

  phaseSpace(time: number): PhaseSpace {
    return this.store.snapshot(time);
  }

  watch(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  foundCentre(time: number): Centre {
    const { centre } = this.store.entries.find((entry) => entry.time === time) as SnapshotEntry;
    if (!centre.unchecked) return centre;
    const { mass, integrals } = this.particles;
    return remembered(this.checkedCentres, time, () =>
      checkCentre(centre, this.phaseSpace(time), mass, integrals.energy),
    );
  }

  /** The particles as the model gave them, before they were put on the orbit. */
  startAtRest(): PhaseSpace {
    const state = this.store.checkpoint(0)?.state ?? finishAtOnce(sampleOnOrbit(this.setup)).phaseSpace;
    const shift = coordinates(this.setup);
    return phaseSpaceOf((name, index) => state[name].map((value) => value - shift[index]));
  }
}
