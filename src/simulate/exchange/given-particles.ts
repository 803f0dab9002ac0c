// Particles that users hand over as a table, and the model that is made of them.

import { platform } from "#platform";
import type { ColumnTable } from "arquero";
import type * as z from "zod";
import { toHex } from "../../base/bytes.js";
import { checkOptions, positive, show, wholeNumber } from "../../base/options.js";
import { type Floats, type PhasePoint, type PhaseSpace, phaseSpaceOf } from "../../base/particles.js";
import { isTable } from "../../base/tables.js";
import { type Ids, narrowIds, placeFinder, sortIds } from "../../files/snapshots/ids.js";
import type { Snapshot } from "../../files/snapshots/read-snapshot.js";
import { findCentre } from "../../measure/centre/centre.js";
import { MAX_PARTICLES } from "../../physics/gravity/settings.js";
import {
  analyse,
  axisymmetricPart,
  type GivenParticles,
  ParticleModel,
} from "../../physics/models/particles/particle-model.js";

/** How integrals are found for particles that no model of ours has made. */
export interface ParticleModelOptions {
  /** The a of the integrals' units, in kpc. Default: the half-mass radius / (1 + √2). */
  scaleRadius?: number;
  /** The highest order l of the potential, up to 16; 0 makes it spherical. Orders lost in the shot noise are left out. Default 6. */
  multipoles?: number;
}

export const PARTICLE_MODEL_RULES: {
  scaleRadius: z.ZodType<number | undefined>;
  multipoles: z.ZodType<number>;
} = {
  scaleRadius: positive("kpc").optional(),
  multipoles: wholeNumber(0, 16).default(6),
};

export const cosmologicalRefusal = (what: string, redshift: number): Error =>
  new Error(
    `${what} is cosmological (z = ${redshift.toFixed(2)}), and cannot be a Satellite: the method needs one galaxy that starts in equilibrium, ` +
      "so that its particles have integrals of motion, and a frame that does not expand. Read it with readSnapshot and cut one halo out for particleModel; " +
      "or, if the run was not cosmological, give cosmological: false.",
  );

export function tableOf(caller: string, source: ColumnTable | Snapshot): ColumnTable {
  const table = (source as Snapshot | undefined)?.particles ?? source;
  if (isTable(table)) return table;
  throw new TypeError(
    `${caller} takes particles, as a table or as readSnapshot gives them, but got ${show(source)}.`,
  );
}

/** A column of finite numbers, with the table's filter and order applied. */
export function numbersOf(
  caller: string,
  table: ColumnTable,
  name: string,
  isAllowed: (value: number) => boolean = Number.isFinite,
): Floats {
  if (!table.columnNames().includes(name)) {
    throw new RangeError(
      `${caller}: the table has no column "${name}". It needs x, y, z, vx, vy, vz and mass, and has ${table.columnNames().join(", ")}.`,
    );
  }
  const values = table.isFiltered() || table.isOrdered() ? table.array(name) : table.column(name);
  const isFloats = values instanceof Float32Array || values instanceof Float64Array;
  const numbers = isFloats
    ? values
    : Float64Array.from(values as ArrayLike<unknown>, (value) => (typeof value === "number" ? value : NaN));
  const row = numbers.findIndex((value) => !isAllowed(value));
  if (row >= 0)
    throw new RangeError(
      `${caller}: row ${row} has ${name} = ${show(table.get(name, row))}. Mend it, or filter it out.`,
    );
  return numbers;
}

function idsOf(caller: string, table: ColumnTable): Ids {
  if (!table.columnNames().includes("id")) return new Uint32Array(table.numRows()).map((_, row) => row);
  const values = table.isFiltered() || table.isOrdered() ? table.array("id") : table.column("id");
  if (values instanceof Uint32Array) return values;
  const wide = BigUint64Array.from(values as ArrayLike<unknown>, (id, row) => {
    if (/^\d{1,20}$/.test(String(id))) return BigInt(id as string);
    throw new RangeError(
      `${caller}: row ${row} has the id ${show(id)}, which is not a whole number from 0 up. Mend it, or drop the column.`,
    );
  });
  return narrowIds(wide);
}

/** In the table's order, and with its IDs sorted beside them. */
export function particlesOf(caller: string, table: ColumnTable): GivenParticles & { sortedIds: Ids } {
  if (table.numRows() === 0) throw new RangeError(`${caller}: the table has no rows.`);
  const phaseSpace = phaseSpaceOf((name) => numbersOf(caller, table, name));
  const mass = new Float64Array(numbersOf(caller, table, "mass", (value) => value >= 0 && value < Infinity));
  const id = idsOf(caller, table);
  return {
    id,
    phaseSpace,
    mass,
    sortedIds: sortIds(id, `${caller}: the table`, "Give each particle its own, or drop the column."),
  };
}

/** `values` with each at its place in `target`. */
export function scatter<Column extends Floats>(values: Floats, places: Int32Array, target: Column): Column {
  for (let i = 0; i < places.length; i++) if (places[i] >= 0) target[places[i]] = values[i];
  return target;
}

function sortedById(table: ColumnTable): GivenParticles {
  const given = particlesOf("particleModel", table);
  const id = given.sortedIds.slice();
  const places = placeFinder(id)(given.id);
  const inOrder = (values: Floats): Float64Array => scatter(values, places, new Float64Array(id.length));
  const phaseSpace: PhaseSpace = phaseSpaceOf((name) => inOrder(given.phaseSpace[name]));
  return { id, phaseSpace, mass: inOrder(given.mass) };
}

/** Stored runs hold this, so it must never change. */
function digestOf({ id, mass, phaseSpace }: GivenParticles, multipoles: number): string {
  return toHex(platform.sha256([String(multipoles), id, mass, ...Object.values(phaseSpace)])).slice(0, 16);
}

/** The digest that `particleModel` would give these particles, without the cost of their potential. */
export function particleDigest({ particles }: Snapshot, options: ParticleModelOptions): string {
  return digestOf(
    sortedById(particles),
    checkOptions("particleModel", PARTICLE_MODEL_RULES, options).multipoles,
  );
}

/**
 * A model made of given particles, in kpc, km/s and M☉, for our solver to evolve. Like every model, it is put with
 * its density peak at the satellite's `position`: `new Satellite({ model, ...model.centre })` leaves it where it was.
 * tidelab's host is at the origin, so that is the same orbit only if the file's host is there too.
 * @remarks
 * All the particles are collisionless and share one softening, and the clock starts again at 0. A run folder keeps the
 * particles, so it opens without the original file.
 * @example
 * const given = particleModel(satellite.snapshot({ time: "first" }));
 * const continued = new Satellite({ model: given, host: johnston95(), ...given.centre });
 */
export function particleModel(
  particles: ColumnTable | Snapshot,
  options: ParticleModelOptions = {},
): ParticleModel {
  const checked = checkOptions("particleModel", PARTICLE_MODEL_RULES, options);
  const table = tableOf("particleModel", particles);
  const { cosmology } = particles as Snapshot;
  if (cosmology) throw cosmologicalRefusal("This snapshot", cosmology.redshift);
  if (table.numRows() > MAX_PARTICLES) {
    throw new RangeError(
      `particleModel: the solver takes up to ${MAX_PARTICLES.toLocaleString("en")} particles, but got ${table.numRows().toLocaleString("en")}.`,
    );
  }
  const { id, phaseSpace, mass } = sortedById(table);

  const digest = digestOf({ id, phaseSpace, mass }, checked.multipoles);
  const about = (centre: PhasePoint): ParticleModel => {
    const { summary, integrals } = analyse(
      "The system of particles",
      { id, phaseSpace, mass },
      centre,
      checked,
    );
    return new ParticleModel(
      { digest, ...summary, axisymmetric: axisymmetricPart(summary, phaseSpace, mass) },
      { id, phaseSpace, mass, integrals },
      about,
    );
  };
  return about(findCentre(phaseSpace, mass));
}
