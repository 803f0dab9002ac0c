// Gadget-style HDF5, as Gadget-2 to 4, Arepo, Gizmo and SWIFT write it: a Header group, and a group for each type.

import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { Dataset, File, Group } from "h5wasm/node";
import { GYR_PER_KPC_PER_KMS } from "../../units.js";
import { gadgetExpansion, looksComoving } from "./cosmology.js";
import { type Hdf5, loadHdf5, reasonOf } from "./hdf5-library.js";
import {
  cannotFit,
  counted,
  damaged,
  type Expansion,
  type Field,
  lacks,
  type Layout,
  type Numbers,
  type Section,
  truncated,
} from "./layout.js";
import { completeUnits, constantIn, fromCgs, GADGET_UNITS, type UnitHints } from "./units.js";

const SIGNATURE = Buffer.from("\x89HDF\r\n\x1a\n", "latin1");
const FEWEST_BATCH_ROWS = 2 ** 18;
/** No real particles compress to less; it keeps a forged header from drawing a large allocation. */
const MOST_PARTICLES_PER_BYTE = 10;
const N_BIT_FILTER = 5;

/** The first of `names` that any of `groups` has, as a list: SWIFT stores single numbers in lists of one. */
type Attributes = (groups: string[], ...names: string[]) => number[];

/** The signature is at the start, or after a user's block of 512 bytes, 1024, … */
export const isHdf5 = (start: Buffer): boolean =>
  [0, 512, 1024, 2048].some((at) => start.subarray(at, at + 8).equals(SIGNATURE));

function withFile<T>(library: Hdf5, path: string, use: (file: File) => T): T {
  let file: File | undefined;
  try {
    return use((file = new library.File(resolve(path), "r")));
  } catch (error) {
    if (error instanceof Error && error.message.startsWith(path)) throw error;
    const reason = reasonOf(error);
    if (/truncated/.test(reason) || (!file && statSync(path).size < 1024))
      throw truncated(path, `HDF5 reports "${reason}"`);
    if (!/not registered|plugin/.test(reason)) throw damaged(path, `HDF5 reports "${reason}"`);
    throw new Error(
      `${path} uses a compression that tidelab lacks (${reason}). Rewrite it with h5repack -f GZIP=4.`,
      { cause: error },
    );
  } finally {
    file?.close();
  }
}

function attributesOf(file: File): Attributes {
  const groups = new Map<string, Group["attrs"]>();
  const present = file.keys();
  return (groupNames, ...names) => {
    for (const group of groupNames.filter((name) => present.includes(name))) {
      if (!groups.has(group)) groups.set(group, (file.get(group) as Group).attrs);
      const attribute = names.map((name) => groups.get(group)?.[name]).find(Boolean);
      if (attribute) return [attribute.json_value].flat().map(Number);
    }
    return [];
  };
}

function unitsOf(attributes: Attributes): UnitHints {
  const find = (...names: string[]): number => attributes(["Units", "Header", "Parameters"], ...names)[0];
  const length = find("Unit length in cgs (U_L)", "UnitLength_in_cm", "UnitLength_In_CGS");
  const mass = find("Unit mass in cgs (U_M)", "UnitMass_in_g", "UnitMass_In_CGS");
  const velocity =
    find("UnitVelocity_in_cm_per_s", "UnitVelocity_In_CGS") ?? length / find("Unit time in cgs (U_t)");
  const stated = length > 0 && mass > 0 && velocity > 0 ? fromCgs(length, mass, velocity) : undefined;
  const G = find("GravityConstantInternal", "Gravitational_Constant_In_Code_Inits");
  // A run that sets its own G, as scale-free ones do, has units in name only.
  if (G > 0 && !(stated && Math.abs(constantIn(stated) / G - 1) < 0.01)) {
    const convention = completeUnits({ length: 1, mass: 1e10 }, G) ?? GADGET_UNITS;
    return { G, convention, owner: `Gadget, with this run's G = ${G}` };
  }
  return { stated, convention: GADGET_UNITS, owner: "Gadget" };
}

function expansionOf(attributes: Attributes, { stated }: UnitHints): Expansion | undefined {
  const find = (...names: string[]): number => attributes(["Header", "Parameters"], ...names)[0] ?? 0;
  const [swiftFlag] = attributes(["Cosmology"], "Cosmological run");
  if (swiftFlag !== undefined) {
    // SWIFT's values are free of h, its velocities are peculiar ones, and its time is the age.
    const age = stated
      ? (find("Time") * GYR_PER_KPC_PER_KMS * (stated.length as number)) / (stated.velocity as number)
      : NaN;
    return swiftFlag ? { scaleFactor: find("Scale-factor"), hubble: 1, velocityPower: 0, age } : undefined;
  }
  const header = {
    time: find("Time"),
    redshift: find("Redshift"),
    boxSize: find("BoxSize"),
    omegaMatter: find("Omega0", "Omega_Matter"),
    omegaLambda: find("OmegaLambda", "Omega_Lambda"),
    hubble: find("HubbleParam"),
  };
  const [flag = looksComoving(header)] = attributes(["Parameters", "Header"], "ComovingIntegrationOn");
  return flag ? gadgetExpansion(header) : undefined;
}

function fieldOf(library: Hdf5, path: string, dataset: Dataset, count: number, width: number): Field {
  const { path: name, filters } = dataset;
  const { shape, size, chunks, type } = dataset.metadata;
  if (shape?.[0] !== count || shape.reduce((all, length) => all * length) !== count * width) {
    throw damaged(
      path,
      `the header counts ${counted(count)} particles, but ${name} has the shape ${shape?.join(" × ")}`,
    );
  }
  const isFloat = type === 1;
  if (
    (size !== 4 && size !== 8) ||
    type > 1 ||
    (isFloat && filters.some(({ id }) => id === N_BIT_FILTER)) ||
    (width === 3 && !isFloat)
  ) {
    throw new Error(
      `${path} stores ${name} in a packed form that tidelab cannot read. Write it with plain 32- or 64-bit numbers.`,
    );
  }
  const read: Field["read"] = (first, rows) => {
    const values = withFile(library, path, (file) =>
      (file.get(name) as Dataset).slice([[first, first + rows]]),
    ) as Numbers;
    if (isFloat) return values;
    return new (size === 8 ? BigUint64Array : Uint32Array)(
      values.buffer as ArrayBuffer,
      values.byteOffset,
      values.length,
    );
  };
  // Whole chunks, so that none is unpacked twice.
  const chunk = chunks?.[0] ?? 1;
  return { isWide: size === 8, batch: chunk * Math.ceil(FEWEST_BATCH_ROWS / chunk), read };
}

function sectionOf(
  library: Hdf5,
  path: string,
  file: File,
  type: number,
  count: number,
  tableMass: number,
): Section {
  const name = `PartType${type}`;
  if (!file.keys().includes(name))
    throw damaged(
      path,
      `the header counts ${counted(count)} particles of type ${type}, but there is no ${name}`,
    );
  const group = file.get(name) as Group;
  const find = (width: number, ...names: string[]): Field | undefined => {
    const found = names.find((candidate) => group.keys().includes(candidate));
    return found ? fieldOf(library, path, group.get(found) as Dataset, count, width) : undefined;
  };
  /** A type that lacks something is at fault only if it is read. */
  const missing = (what: string, dataset: string): Field => ({
    fault: lacks(path, what, `${name} lacks ${dataset}`),
    isWide: false,
    batch: count,
    read: () => new Float32Array(0),
  });
  return {
    type,
    count,
    position: find(3, "Coordinates") ?? missing("positions", "Coordinates"),
    velocity: find(3, "Velocities", "Velocity") ?? missing("velocities", "Velocities"),
    id: find(1, "ParticleIDs"),
    mass: find(1, "Masses", "Mass", "DynamicalMasses") ?? (tableMass || undefined),
  };
}

export async function openHdf5(path: string): Promise<Layout> {
  const library = await loadHdf5();
  return withFile(library, path, (file): Layout => {
    const attributes = attributesOf(file);
    const header = (...names: string[]): number[] => attributes(["Header"], ...names);
    const counts = header("NumPart_ThisFile", "NumPart_Total");
    if (counts.length === 0) {
      throw new Error(
        `${path} is HDF5, but not a Gadget-style snapshot: it has no Header with NumPart_ThisFile or NumPart_Total.`,
      );
    }
    const units = unitsOf(attributes);
    const common = { path, format: "hdf5", time: header("Time")[0], units } as const;
    const totals = header("NumPart_Total");
    // SWIFT's virtual file only points to the parts, and would give zeros for one that is missing.
    if (header("Virtual")[0]) return { ...common, sections: [], split: { files: NaN, totals } };

    const { size } = statSync(path);
    const count = counts.reduce((total, part) => total + part);
    if (!(count <= MOST_PARTICLES_PER_BYTE * size)) throw cannotFit(path, count, size);
    const masses = header("MassTable"),
      [files] = header("NumFilesPerSnapshot");
    const [width, depth = width, height = width] = header("BoxSize");
    return {
      ...common,
      sections: counts.flatMap((length, type) =>
        length > 0 ? sectionOf(library, path, file, type, length, masses[type]) : [],
      ),
      boxSize: width > 0 ? [width, depth, height] : undefined,
      expansion: expansionOf(attributes, units),
      split: files > 1 ? { files, totals } : undefined,
      note: (file.get("Header") as Group).attrs.Tidelab?.json_value?.toString(),
    };
  });
}
