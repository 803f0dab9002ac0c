import type { ColumnTable } from "arquero";
import { extent } from "../../base/numerics/grids.js";
import {
  checkOptions,
  checkValue,
  flag,
  nonNegative,
  ofAnySize,
  oneOf,
  text,
  valueWhere,
  wholeNumber,
} from "../../base/options.js";
import { phaseSpaceOf } from "../../base/particles.js";
import { mapValues } from "../../base/records.js";
import { fromPathFirst } from "../../base/released-forms.js";
import { type SnapshotTime, TIME, timeInGyr } from "../../base/snapshot-time.js";
import { warn } from "../../base/warnings.js";
import type { Snapshot } from "../../files/snapshots/read-snapshot.js";
import type { Outgoing } from "../../files/snapshots/write/outgoing.js";
import {
  type FileOptions,
  writeParticles,
  type WrittenSnapshot,
} from "../../files/snapshots/write/particles.js";
import { matchTime } from "../../measure/timeline.js";
import { type Described, describePortion } from "../../physics/kinds.js";
import { EVERYTHING } from "../../physics/portions/portion.js";
import type { RunDescription } from "../runs/description.js";
import { Component } from "../satellite/component.js";
import { Satellite } from "../satellite/satellite.js";
import { numbersOf, particlesOf, tableOf } from "./given-particles.js";

export interface WriteSnapshotOptions extends FileOptions {
  /**
   * Which of a satellite's snapshots: its time in Gyr, or "first" or "last". It may be left out if there is only one.
   * For a table or a snapshot that was read, the time to state in the file; by default its own, or else 0.
   */
  time?: SnapshotTime;
  /** Components by name. Each adds its share of every particle, as the column `NAMEWeight`. */
  weights?: Readonly<Record<string, Component>>;
  /** Gives each particle only this component's part of its mass. Default: the whole mass, which initial conditions need. */
  masses?: Component;
  /**
   * Gadget's type for all the particles, from 1 to 5. Default: a table's own column `type`, or else 1, dark matter. With
   * `masses` it is 4, stars, unless the component is a complement or the total, or `code` names a program.
   */
  type?: number;
}

/** What an HDF5 file notes, so that the same particles and their integrals can be made again. */
export type Recipe = Pick<
  RunDescription,
  "model" | "host" | "lookbackTime" | "particles" | "seed" | "sun"
> & {
  resolve?: Described | number;
};

const areComponents = (value: unknown): boolean =>
  typeof value === "object" &&
  value !== null &&
  !(value instanceof Component) &&
  Object.entries(value).every(
    ([name, component]) => /^[A-Za-z]\w*$/.test(name) && component instanceof Component,
  );

const RULES = {
  format: oneOf("hdf5", "gadget1", "gadget2", "arrow", "csv").optional(),
  code: oneOf("swift", "gadget4", "arepo", "none").optional(),
  time: TIME,
  weights: valueWhere<Record<string, Component>>(
    areComponents,
    "components under names of letters and digits, such as { stars }",
  ).optional(),
  masses: valueWhere<Component>((value) => value instanceof Component, "a component").optional(),
  type: wholeNumber(1, 5).optional(),
  boxSize: ofAnySize(nonNegative("kpc")).optional(),
  precision: oneOf("single", "double").optional(),
  overwrite: flag().optional(),
};

/** Particles that have vanished from another code's run have no place to be written at. */
function withoutVanished(particles: Outgoing): Outgoing {
  const { id, phaseSpace, mass, type, weights } = particles;
  if (!phaseSpace.x.includes(NaN)) return particles;
  const keep = <T>(column: T): T =>
    (column as Float64Array).filter((_, row) => !Number.isNaN(phaseSpace.x[row])) as T;
  const kept = {
    id: keep(id),
    phaseSpace: phaseSpaceOf((name) => keep(phaseSpace[name])),
    mass: keep(mass),
    type: keep(type),
  };
  warn(
    "writtenFile",
    `${id.length - kept.id.length} particles have vanished by ${particles.time} Gyr, and are not written.`,
  );
  return {
    ...particles,
    ...kept,
    weights: mapValues(weights, (column) => keep(column)),
  };
}

/** A simulation code may treat type 4 as stars that age and explode, so only analysis gets it unasked. */
function usualType({ masses, code = "none" }: WriteSnapshotOptions): number {
  const areStars = masses && masses.portion !== EVERYTHING && !masses.portion.family.opposite;
  return areStars && code === "none" ? 4 : 1;
}

function fromSatellite({ history: timeline }: Satellite, options: WriteSnapshotOptions): Outgoing {
  const time = matchTime("writeSnapshot", timeline.times, options.time);
  const { id, mass } = timeline.particles;
  const sharesOf = (component: Component): Float64Array => {
    if (component.run === timeline) return component.weights;
    throw new RangeError(
      "writeSnapshot: a component belongs to another satellite. Make it from the one that is written.",
    );
  };
  return withoutVanished({
    time,
    id,
    phaseSpace: timeline.phaseSpace(time),
    mass: options.masses ? sharesOf(options.masses).map((share, row) => share * mass[row]) : mass,
    type: new Uint8Array(id.length).fill(options.type ?? usualType(options)),
    weights: Object.fromEntries(
      Object.entries(options.weights ?? {}).map(([name, component]) => [name, sharesOf(component)]),
    ),
  });
}

function fromTable(source: ColumnTable | Snapshot, options: WriteSnapshotOptions): Outgoing {
  const table = tableOf("writeSnapshot", source);
  if (options.weights || options.masses) {
    throw new RangeError(
      "writeSnapshot: weights and masses belong to a satellite's components. Give the satellite instead of a table.",
    );
  }
  const particles = particlesOf("writeSnapshot", table);
  const type =
    options.type === undefined && table.columnNames().includes("type")
      ? new Uint8Array(
          numbersOf(
            "writeSnapshot",
            table,
            "type",
            (value) => Number.isInteger(value) && value >= 0 && value < 256,
          ),
        )
      : new Uint8Array(particles.id.length).fill(options.type ?? 1);
  const time = timeInGyr("writeSnapshot", [(source as Snapshot).time || 0], options.time);
  return { ...particles, type, time, weights: {} };
}

/** Says what was assumed of the host's place, where a wrong guess would give another orbit. */
function warnOfBox(
  { path, boxSize }: WrittenSnapshot,
  particles: Outgoing,
  options: WriteSnapshotOptions,
  hadBox: boolean,
): void {
  if (boxSize === 0) return;
  const shifted = `writeSnapshot added ${boxSize / 2} kpc to each coordinate in ${path}, to put the host in the middle of a box of ${boxSize} kpc`;
  const { x, y, z } = particles.phaseSpace;
  if (hadBox && [x, y, z].every((column) => extent(column)[0] >= 0)) {
    warn(
      "writtenFile",
      `${shifted}, but the snapshot lay in a box already. Subtract its host's position from x, y and z first, or keep them as they are with boxSize: 0.`,
    );
  } else if (!(options.code || options.boxSize)) {
    warn(
      "writtenFile",
      `${shifted}, as SWIFT and Arepo want. Gadget-4 without PERIODIC has its host at the origin, and would follow another orbit. Say which is meant, with code: "arepo", code: "swift" or code: "gadget4". For analysis, code: "none" keeps the coordinates and the IDs.`,
    );
  }
}

/**
 * Writes a satellite's snapshot, or any table of particles in kpc, km/s and M☉, for other programs.
 * @remarks
 * Arrow and CSV files are in kpc, km/s and M☉. HDF5 and Gadget files are in kpc, km/s and 10¹⁰ M☉, free of h, and state
 * their units for SWIFT and pynbody. Gadget-4 reads the HDF5 files if it is built with the default `NTYPES=6`, and the
 * binary files if it is built with `GADGET2_HEADER`. Arepo needs `INPUT_IN_DOUBLEPRECISION`, or else `precision: "single"`.
 *
 * `weights` become columns or datasets named `NAMEWeight`, or the blocks `W1`, `W2` and so on in the format `gadget2`.
 * The format `gadget1` cannot hold them. See docs/other-codes.md for where each code expects the host.
 * @example
 * await writeSnapshot(satellite, "ics.hdf5", { time: "first", code: "swift" });
 * await writeSnapshot(satellite, "end.csv", { time: "last", weights: { stars } });
 */
export function writeSnapshot(
  source: Satellite | Snapshot | ColumnTable,
  path: string,
  options?: WriteSnapshotOptions,
): Promise<WrittenSnapshot>;
/** @deprecated Write `writeSnapshot(source, path, { time })`. */
export function writeSnapshot(
  path: string,
  source: Satellite | Snapshot | ColumnTable,
  options?: WriteSnapshotOptions,
): Promise<WrittenSnapshot>;
export async function writeSnapshot(
  first: Satellite | Snapshot | ColumnTable | string,
  second: Satellite | Snapshot | ColumnTable | string,
  options?: WriteSnapshotOptions,
): Promise<WrittenSnapshot> {
  const { source, path, timeIfOmitted } = fromPathFirst(first, second);
  checkValue("writeSnapshot: the path", text("the path of a file"), path);
  const checked = checkOptions("writeSnapshot", RULES, options);
  checked.time ??= timeIfOmitted;
  // A share of each mass is not in equilibrium by itself, so it is not meant as initial conditions.
  if (checked.masses && !checked.boxSize) checked.code ??= "none";
  const write = async (particles: Outgoing, recipe: object): Promise<WrittenSnapshot> => {
    const written = await writeParticles(path, particles, checked, recipe);
    warnOfBox(written, particles, checked, "boxSize" in source);
    return written;
  };
  if (!(source instanceof Satellite)) return write(fromTable(source, checked), {});
  const setup = checked.masses ? undefined : source.run?.setup;
  const recipe: Recipe | undefined = setup && {
    model: setup.model.description,
    host: setup.host?.terms,
    lookbackTime: setup.lookbackTime || undefined,
    particles: setup.particles,
    seed: setup.seed,
    sun: setup.sun,
    resolve: describePortion(source.resolvedPortion) ?? setup.resolve?.radius,
  };
  return write(fromSatellite(source, checked), recipe ?? {});
}
