// Writes Gadget-style HDF5 that SWIFT, Gadget-4 and Arepo take as initial conditions.

import type { Group } from "h5wasm";
import { disk } from "../../../base/files.js";
import { loadHdf5, reasonOf } from "../hdf5-library.js";
import type { Numbers } from "../layout.js";
import { GADGET_UNITS, toCgs } from "../units.js";
import {
  GADGET_TYPES,
  type GadgetSettings,
  gadgetTime,
  idsAt,
  interleave,
  type Outgoing,
  rowsByType,
} from "./outgoing.js";

const CGS = toCgs(GADGET_UNITS);
const ROWS_AT_ONCE = 2 ** 20;

/** SWIFT's names for the units, and those that pynbody and Arepo use. */
const UNITS = {
  "Unit length in cgs (U_L)": CGS.length,
  "Unit mass in cgs (U_M)": CGS.mass,
  "Unit time in cgs (U_t)": CGS.length / CGS.velocity,
  "Unit current in cgs (U_I)": 1,
  "Unit temperature in cgs (U_T)": 1,
  UnitLength_in_cm: CGS.length,
  UnitMass_in_g: CGS.mass,
  UnitVelocity_in_cm_per_s: CGS.velocity,
  UnitTime_in_s: CGS.length / CGS.velocity,
};

const DIMENSIONS = { U_L: CGS.length, U_V: CGS.velocity, U_M: CGS.mass, "no unit": 1 };

function addDoubles(owner: Pick<Group, "create_attribute">, values: Record<string, number>): void {
  for (const [name, value] of Object.entries(values)) owner.create_attribute(name, value, [], "<d");
}

function writeHeader(
  header: Group,
  counts: number[],
  time: number,
  { boxSize, isDouble, note }: GadgetSettings,
): void {
  for (const name of ["NumPart_ThisFile", "NumPart_Total"])
    header.create_attribute(name, Uint32Array.from(counts));
  for (const name of ["NumPart_Total_HighWord", "Flag_Entropy_ICs"])
    header.create_attribute(name, new Uint32Array(GADGET_TYPES));
  header.create_attribute("MassTable", new Float64Array(GADGET_TYPES));
  header.create_attribute("NumFilesPerSnapshot", 1, [], "<i");
  header.create_attribute("Dimension", 3, [], "<i");
  addDoubles(header, { Time: gadgetTime(time), Time_GYR: time, Redshift: 0, BoxSize: boxSize });
  // Arepo stops unless all of these are there (its src/io/read_ic.c).
  addDoubles(header, { Omega0: 0, OmegaLambda: 0, HubbleParam: 1 });
  for (const name of ["Sfr", "Cooling", "StellarAge", "Metals", "Feedback"])
    header.create_attribute(`Flag_${name}`, 0, [], "<i");
  header.create_attribute("Flag_DoublePrecision", Number(isDouble), [], "<i");
  header.create_attribute("Tidelab", note);
}

function writeType(
  group: Group,
  particles: Outgoing,
  rows: Uint32Array,
  { boxSize, isDouble }: GadgetSettings,
): void {
  const { id, phaseSpace, mass, weights } = particles;
  const { x, y, z, vx, vy, vz } = phaseSpace;
  // In slices, since whatever is written passes through the library's own memory.
  const add = (
    name: string,
    unit: keyof typeof DIMENSIONS,
    valuesAt: (rows: Uint32Array) => Numbers,
  ): void => {
    const first = rows.subarray(0, ROWS_AT_ONCE),
      data = valuesAt(first);
    const shapeFor = (length: number): number[] => (data.length > first.length ? [length, 3] : [length]);
    const growth =
      rows.length > first.length ? { maxshape: shapeFor(rows.length), chunks: shapeFor(2 ** 16) } : {};
    const dataset = group.create_dataset({ name, data, shape: shapeFor(first.length), ...growth });
    if (rows.length > first.length) dataset.resize(shapeFor(rows.length));
    for (let start = first.length; start < rows.length; start += ROWS_AT_ONCE) {
      const slice = rows.subarray(start, start + ROWS_AT_ONCE);
      dataset.write_slice([[start, start + slice.length]], valuesAt(slice));
    }
    dataset.create_attribute("VarDescription", unit);
    addDoubles(dataset, {
      CGSConversionFactor: DIMENSIONS[unit],
      "aexp-scale-exponent": 0,
      "h-scale-exponent": 0,
    });
  };
  add("Coordinates", "U_L", (some) => interleave([x, y, z], some, isDouble, 1, boxSize / 2));
  add("Velocities", "U_V", (some) => interleave([vx, vy, vz], some, isDouble));
  add("Masses", "U_M", (some) => interleave([mass], some, isDouble, GADGET_UNITS.mass));
  add("ParticleIDs", "no unit", (some) => idsAt(id, some, !(id instanceof Uint32Array)));
  for (const [name, column] of Object.entries(weights))
    add(`${name}Weight`, "no unit", (some) => interleave([column], some, isDouble));
}

export async function writeHdf5(path: string, particles: Outgoing, settings: GadgetSettings): Promise<void> {
  const library = await loadHdf5(disk());
  const types = rowsByType(particles);
  try {
    const file = library.open(path, "w");
    try {
      writeHeader(
        file.create_group("Header"),
        types.map((rows) => rows.length),
        particles.time,
        settings,
      );
      addDoubles(file.create_group("Units"), UNITS);
      file.create_group("RuntimePars").create_attribute("PeriodicBoundariesOn", 0, [], "<i");
      for (const [type, rows] of types.entries()) {
        if (rows.length > 0) writeType(file.create_group(`PartType${type}`), particles, rows, settings);
      }
    } finally {
      file.close();
    }
  } catch (cause) {
    // A disk can be too full even for HDF5's report.
    const reason = reasonOf(cause);
    throw new Error(reason ? `HDF5 reports "${reason}"` : "HDF5 gives no reason, so the disk may be full", {
      cause,
    });
  }
}
