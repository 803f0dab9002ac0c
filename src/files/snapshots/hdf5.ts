// Gadget-style HDF5, as Gadget-2 to 4, Arepo, Gizmo and SWIFT write it: a Header group, and a group for each type.

import type { Dataset, File, Group } from "h5wasm";
import { lettersOf } from "../../base/bytes.js";
import { brief } from "../../base/options.js";
import { cannotFit, counted, damaged, lacks, truncated } from "./faults.js";
import { type Hdf5, loadHdf5, reasonOf } from "./hdf5-library.js";
import { Attributes, DATASETS, describeHdf5Run } from "./hdf5-run.js";
import type { Field, Layout, Numbers, OpenOptions, Section } from "./layout.js";

const SIGNATURE = "\x89HDF\r\n\x1a\n";
const FEWEST_BATCH_ROWS = 2 ** 18;
/** No real particles compress to less; it keeps a forged header from drawing a large allocation. */
const MOST_PARTICLES_PER_BYTE = 10;
const N_BIT_FILTER = 5;

/** The signature is at the start, or after a user's block of 512 bytes, 1024, … */
export const isHdf5 = (start: Uint8Array): boolean =>
  [0, 512, 1024, 2048].some((at) => lettersOf(start.subarray(at, at + 8)) === SIGNATURE);

function withFile<T>(library: Hdf5, path: string, use: (file: File) => T): T {
  let file: File | undefined;
  try {
    return use((file = library.open(path, "r")));
  } catch (error) {
    if (error instanceof Error && error.message.startsWith(path)) throw error;
    const reason = reasonOf(error);
    if (/truncated/.test(reason) || (!file && library.sizeOf(path) < 1024))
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
    position: find(3, ...DATASETS.length) ?? missing("positions", "Coordinates"),
    velocity: find(3, ...DATASETS.velocity) ?? missing("velocities", "Velocities"),
    id: find(1, "ParticleIDs"),
    mass: find(1, ...DATASETS.mass) ?? (tableMass || undefined),
  };
}

/** Gadget takes a mass in the header's table before the dataset, and SWIFT the other way round. */
function doubtMasses(path: string, sections: readonly Section[], table: readonly number[]): string[] {
  return sections.flatMap(({ type, mass }) => {
    if (typeof mass !== "object" || !table[type]) return [];
    const first = Number(mass.read(0, 1)[0]);
    return Math.abs(first / table[type] - 1) < 1e-4
      ? []
      : `${path} gives type ${type} the mass ${brief(table[type])} in its MassTable, but ${brief(first)} in its dataset, which is used. Remove whichever is wrong.`;
  });
}

export async function openHdf5(path: string, options: OpenOptions): Promise<Layout> {
  const library = await loadHdf5(options.files);
  return withFile(library, path, (file): Layout => {
    const attributes = new Attributes(file);
    const header = (...names: string[]): number[] => attributes.list(["Header"], ...names);
    const counts = header("NumPart_ThisFile", "NumPart_Total");
    if (counts.length === 0) {
      throw new Error(
        `${path} is HDF5, but not a Gadget-style snapshot: it has no Header with NumPart_ThisFile or NumPart_Total.`,
      );
    }
    const types = [...counts.keys()].filter((type) => counts[type] > 0);
    const run = describeHdf5Run(path, attributes, types, options);
    const common = { ...run, path, format: "hdf5", time: header("Time")[0] } as const;
    const totals = header("NumPart_Total");
    // SWIFT's virtual file only points to the parts, and would give zeros for one that is missing.
    if (header("Virtual")[0]) return { ...common, sections: [], split: { files: NaN, totals } };

    const size = library.sizeOf(path);
    const count = counts.reduce((total, part) => total + part);
    if (!(count <= MOST_PARTICLES_PER_BYTE * size)) throw cannotFit(path, count, size);
    const masses = header("MassTable"),
      [files] = header("NumFilesPerSnapshot");
    const sections = types.map((type) => sectionOf(library, path, file, type, counts[type], masses[type]));
    return {
      ...common,
      sections,
      split: files > 1 ? { files, totals } : undefined,
      doubts: doubtMasses(path, sections, masses),
    };
  });
}
