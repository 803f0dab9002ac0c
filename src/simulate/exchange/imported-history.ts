// Another code's snapshots as a history. They stay on disk, and are read one at a time into the order of the IDs.

import { LRUCache } from "lru-cache";
import { type ParticleSet, type PhaseSpace, phaseSpaceOf, type Vector } from "../../base/particles.js";
import { checkUnique, type Ids, placeFinder } from "../../files/snapshots/ids.js";
import { BY_ORDER, type Reading } from "../../files/snapshots/reading.js";
import { type Centre, findCentre } from "../../measure/centre/centre.js";
import { runHeating, type RunHeating } from "../../measure/trust/run-heating.js";
import type { Model } from "../../physics/models/model.js";
import type { Potential } from "../../physics/potentials/potential.js";
import { History } from "../runs/history.js";

const CACHE_BYTES = 256 * 2 ** 20;

export interface Matched {
  /** NaN for a particle that the file lacks. */
  readonly phaseSpace: PhaseSpace;
  /** Where each of the file's rows went, or −1. */
  readonly places: Int32Array;
  readonly missing: number;
  /** The file's particles that are not among ours. */
  readonly extra: number;
}

/** Reads files into the order of one set of IDs. */
export class Matcher {
  /** Whether columns are as precise as the file's, rather than in single precision. */
  keepsPrecision = true;
  /** Whether each file's origin is the middle of its own box. */
  followsBox = false;
  private readonly placesOf: (ids: Ids) => Int32Array;

  constructor(
    readonly id: Ids,
    readonly origin: Vector,
  ) {
    this.placesOf = placeFinder(id);
  }

  read(reading: Reading): Matched {
    const count = this.id.length;
    const ids = reading.ids(),
      places = this.placesOf(ids);
    const isFound = new Uint8Array(count);
    let found = 0;
    for (let row = 0; row < places.length; row++) {
      if (places[row] < 0) continue;
      if (isFound[places[row]]) checkUnique(ids, reading.path, BY_ORDER);
      isFound[places[row]] = 1;
      found++;
    }
    const phaseSpace = this.keepsPrecision
      ? reading.allocate(count)
      : phaseSpaceOf(() => new Float32Array(count));
    if (found < count) for (const column of Object.values(phaseSpace)) column.fill(NaN);
    const origin = this.followsBox ? reading.boxSize?.map((side) => side / 2) : this.origin;
    reading.readInto(phaseSpace, origin as Vector, places);
    return { phaseSpace, places, missing: count - found, extra: places.length - found };
  }
}

/** Of the particles that are there. */
export function centreOf(
  { phaseSpace, missing }: Matched,
  mass: Float64Array,
  energy?: Float64Array,
): Centre {
  if (missing === 0) return findCentre(phaseSpace, mass, energy);
  const keep = <Column extends Float32Array | Float64Array>(column: Column): Column => {
    const kept = column.slice(missing) as Column;
    for (let i = 0, next = 0; i < column.length; i++)
      if (!Number.isNaN(phaseSpace.x[i])) kept[next++] = column[i];
    return kept;
  };
  return findCentre(
    phaseSpaceOf((name) => keep(phaseSpace[name])),
    keep(mass),
    energy && keep(energy),
  );
}

export class ImportedHistory extends History {
  private readonly entries = new Map<number, { reading: Reading; centre: Centre }>();
  /** A mass history reads the first snapshot beside each of the others, so that one is always kept. */
  private first: PhaseSpace | undefined;
  private readonly cache: LRUCache<number, PhaseSpace>;
  private heated: RunHeating | undefined;

  constructor(
    readonly particles: ParticleSet,
    readonly model: Model,
    readonly host: Potential | undefined,
    readonly feelsTides: boolean,
    private readonly matcher: Matcher,
    protected override readonly source?: History,
    private readonly beforeToday: number = 0,
  ) {
    super();
    this.cache = new LRUCache({
      max: Math.min(1000, Math.max(1, Math.floor(CACHE_BYTES / (24 * particles.mass.length)))),
    });
  }

  get times(): readonly number[] {
    return [...this.entries.keys()];
  }

  override get lookbackTime(): number {
    return this.beforeToday;
  }

  /** A portion of any model may be tried on them. */
  override get modelDescription(): undefined {
    return undefined;
  }

  /** From relaxation alone, since a snapshot tells neither the softening nor the step. */
  get heating(): RunHeating {
    const [start] = this.times,
      { mass } = this.particles;
    const galaxy = {
      rows: [0, mass.length] as const,
      centre: this.entry(start).centre,
      halfMassRadius: this.halfMassRadius,
    };
    return (this.heated ??= runHeating(this.phaseSpace(start), mass, [galaxy], { sampling: "given" }));
  }

  /** Reads a snapshot that is later than all so far, and finds its centre unless that is known. */
  add(time: number, reading: Reading, centre?: Centre): Matched {
    const matched = this.load(time, reading);
    const { mass, integrals } = this.particles;
    if (matched.missing === mass.length) {
      throw new Error(
        `${reading.path} has none of the first snapshot's IDs. Check that it belongs to the same simulation.`,
      );
    }
    this.entries.set(time, { reading, centre: centre ?? centreOf(matched, mass, integrals.energy) });
    return matched;
  }

  phaseSpace(time: number): PhaseSpace {
    if (time === this.times[0]) return this.first as PhaseSpace;
    return this.cache.get(time) ?? this.load(time, this.entry(time).reading).phaseSpace;
  }

  foundCentre(time: number): Centre {
    return this.entry(time).centre;
  }

  /** All its snapshots are there from the start. */
  watch(): () => void {
    return () => {};
  }

  private entry(time: number): { reading: Reading; centre: Centre } {
    return this.entries.get(time) as { reading: Reading; centre: Centre };
  }

  private load(time: number, reading: Reading): Matched {
    // Room is made first, so that the old snapshot need not be held beside the new.
    if (this.cache.size === this.cache.max) this.cache.pop();
    const matched = this.matcher.read(reading);
    if (this.first) this.cache.set(time, matched.phaseSpace);
    else this.first = matched.phaseSpace;
    return matched;
  }
}
