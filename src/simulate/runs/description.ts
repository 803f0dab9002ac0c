// The one description of a run. It is plain data, so a folder, a run file, a worker and a Slurm task all hold the same.

import { pick } from "../../base/records.js";
import type { RunDefinition } from "../../files/storage/record.js";
import { buildHost, buildModel, type Described, type HostDescription } from "../../physics/kinds.js";
import type { TimedPoint, Today, Tolerance } from "../../physics/potentials/points.js";
import type { FrictionLaw } from "../../physics/potentials/terms.js";
import type { SkyCoordinates } from "../../physics/sky/coordinates.js";
import type { RunSettings } from "../stepping/solver.js";
import type { Setup } from "./options.js";

/**
 * The options of `Satellite` and `evolve`, or of `land`, with a kind of physics/kinds.ts in the place of each object.
 * What is left out has its default. A folder's `RunDefinition` is one of these in which nothing but `until` is left out.
 */
export interface RunDescription extends Partial<RunSettings>, Partial<Omit<TimedPoint, "today">> {
  /** A kind of the registry, or `{ kind: "snapshot", file }` for given particles. */
  readonly model: Described;
  readonly host?: HostDescription | null;
  /** In the place of `position` and `velocity`: a start, or a place on today's sky that is rewound by `until`. */
  readonly orbit?: TimedPoint | SkyCoordinates;
  /** A run with no start of its own is landed here. Beside a start, this only records where that start was aimed. */
  readonly today?: string | TimedPoint | SkyCoordinates | Today;
  /** Of a landing, as is `maxRuns`. */
  readonly tolerance?: Partial<Tolerance>;
  readonly maxRuns?: number;
  readonly friction?:
    boolean | null | (Omit<FrictionLaw, "background"> & { readonly background?: HostDescription });
  /** The stars, or their half-mass radius in kpc. */
  readonly resolve?: Described | number | { readonly radius: number } | null;
  readonly particles?: number;
  readonly seed?: number;
  /** Gyr */
  readonly until: number;
}

/** Add `until` and any settings, and this is a `RunDescription`. */
export function describeSetup(setup: Setup): Omit<RunDefinition, keyof RunSettings> {
  const { model, host, friction, resolve, today, sun } = setup;
  return {
    model: model.description,
    host: host?.terms.map((term) => ({ ...term })) ?? null,
    ...pick(setup, "position", "velocity", "lookbackTime"),
    friction: friction ? { ...friction } : null,
    ...pick(setup, "particles", "seed"),
    resolve: resolve ? { radius: resolve.radius } : null,
    ...(today && { today }),
    ...(sun && { sun: { ...sun } }),
  };
}

/** The inverse of `describeSetup`. It checks no options, since they were settled when the run began. */
export function restoreSetup(definition: RunDefinition): Setup {
  return {
    ...pick(definition, "position", "velocity", "particles", "seed", "lookbackTime", "today", "sun"),
    model: buildModel(definition.model),
    host: buildHost(definition.host),
    friction: definition.friction ?? undefined,
    resolve: definition.resolve ?? undefined,
  };
}
