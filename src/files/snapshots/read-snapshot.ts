import type { ColumnTable } from "arquero";
import { ownTable } from "../../base/column-facts.js";
import { tableWithUnits } from "../../base/column-units.js";
import { checkOptions, checkValue, wholeNumber } from "../../base/options.js";
import type { Vector } from "../../base/particles.js";
import type { FileSource } from "../../base/sources.js";
import { warn } from "../../base/warnings.js";
import { checkUnique } from "./ids.js";
import type { SnapshotFormat } from "./layout.js";
import { locate, SNAPSHOT_SOURCES } from "./locate.js";
import { openSnapshots, PART_NUMBER } from "./open.js";
import { BY_ORDER, Reading, READING_RULES, type ReadingOptions } from "./reading.js";
import { type GivenUnits, type SnapshotUnits, unitsRule } from "./units.js";

export interface ReadSnapshotOptions extends ReadingOptions {
  /**
   * What the file's units are worth, where it does not say: "gadget" (kpc, 10¹⁰ M☉, km/s) or each by itself.
   * "file" converts nothing. Default: the format's convention, with a warning that states it.
   */
  units?: "file" | "gadget" | GivenUnits;
  /** Which of the snapshots in a NEMO file, from 0; −1 is the last. Default: the first. */
  index?: number;
}

/** Another code's snapshot, in kpc, km/s, M☉ and Gyr unless it was read with `units: "file"`. */
export interface Snapshot {
  /** 0 if the file has none. In a cosmological snapshot, the age of the universe, or NaN if the file does not tell. */
  time: number;
  /** The table `id x y z vx vy vz mass type`, in the file's order and coordinates. */
  particles: ColumnTable;
  format: SnapshotFormat;
  units: SnapshotUnits;
  /** The sides of the simulation's box, if it has one. */
  boxSize?: Vector;
  /** Only in a cosmological snapshot, whose positions are then physical and velocities peculiar. */
  cosmology?: { scaleFactor: number; redshift: number };
  /** The run's parameter file, if one was read with the snapshot. */
  parameterFile?: string;
}

/**
 * Reads a Gadget, HDF5 (Gadget-4, Arepo, SWIFT), Tipsy, NEMO, Arrow or text snapshot, whichever the file is. Nothing lies
 * beside a File or a URL, so give those as a list with the snapshot's other parts and its parameter file.
 * @remarks
 * **Formats.** A split snapshot opens by any of its parts, by their common name, or by its folder. Binary files may
 * have either byte order and either precision.
 *
 * - Gadget 1 and 2, also with Gadget-4's header: units come from pynbody's `FILE.units` or the run's
 *   `parameters-usedvalues`. The convention is kpc, 10¹⁰ M☉ and km/s.
 * - HDF5 from Gadget, Arepo, Gizmo, SWIFT or pkdgrav3: units come from the attributes or the parameter file, with
 *   Gadget's convention. LZF and SWIFT's N-bit filters cannot be read.
 * - Tipsy: IDs come from `FILE.iord`. Units come from the `.param` or `.par` file, in the snapshot's folder or the one
 *   above, whose `achOutName`, `achInFile` or own name begins the snapshot's name. The convention is G = 1, kpc and
 *   10¹⁰ M☉. Gas, dark matter and stars get the types 0, 1 and 4.
 * - NEMO: IDs come from `Key`, and units from `Grav` and `WD_units` in the history. The convention is G = 1, kpc and
 *   Gyr.
 * - Arrow, and any table that `readTable` reads: the columns are `x y z vx vy vz`, and optionally `id`,
 *   `mass`, `type` and `time`. Units may stand in the names (`x [pc]` or `x_pc`), in a line below them, or in a comment
 *   such as `# units: pc, km/s, Msun`. The convention is kpc, M☉ and km/s. A first line may give `N`, `N time` or `step
 *   N time`. Without such a count, a table that is cut at the end of a line looks whole.
 *
 * **Units.** Units stated in the file override the `units` option. With neither, the convention is used, with a
 * warning. Codes disagree on the Sun's mass by 0.03%, so a unit within 0.05% of a power of ten is taken as that power.
 *
 * **Cosmology.** In a cosmological snapshot, positions become physical and velocities peculiar, and factors of h are
 * removed. Gadget's and Arepo's lengths and masses are per h; Gizmo's units include h; SWIFT and ChaNGa have none. If a
 * run that is not cosmological has a `HubbleParam` other than 1, h is divided out only if the datasets ask for that,
 * and you are warned until you give `h`.
 *
 * Truncated files, missing parts or velocities, duplicate IDs and values that are not finite are errors.
 * @example
 * await writeSnapshot(satellite, "snapshot.arrow", { time: "last" });
 * const { particles, time } = await readSnapshot("snapshot.arrow");
 */
export async function readSnapshot(
  source: FileSource | ArrayLike<FileSource>,
  options: ReadSnapshotOptions = {},
): Promise<Snapshot> {
  checkValue("readSnapshot: the path", SNAPSHOT_SOURCES, source);
  const rules = {
    units: unitsRule("file", "gadget").optional(),
    index: wholeNumber(-1e9, 1e9).optional(),
    ...READING_RULES,
  };
  const { index, ...choices } = checkOptions("readSnapshot", rules, options);
  const { files, names } = await locate(source, choices.parameterFile);
  const [path] = names;
  const other = names.find((name) => name.replace(PART_NUMBER, "") !== path.replace(PART_NUMBER, ""));
  if (other)
    throw new RangeError(
      `readSnapshot: ${path} and ${other} are not parts of one snapshot. Give one of them, or read a series with importSatellite.`,
    );
  const layouts = await openSnapshots(path, { ...choices, files });
  const layout = layouts.at(index ?? 0);
  if (!layout)
    throw new RangeError(
      `readSnapshot: index must be below ${layouts.length}, the number of snapshots in ${path}, but got ${index}.`,
    );

  const reading = new Reading("readSnapshot", layout, choices);
  const { time = 0, units, boxSize, expansion } = reading;
  const id = reading.ids();
  checkUnique(id, layout.path, BY_ORDER);
  const phaseSpace = reading.allocate();
  reading.readInto(phaseSpace);
  const type = new Uint8Array(reading.count);
  let start = 0;
  for (const section of reading.sections) type.fill(section.type, start, (start += section.count));
  const tableOf = choices.units === "file" ? ownTable : tableWithUnits;
  const particles = tableOf({ id, ...phaseSpace, mass: reading.masses(), type });

  for (const { code, message } of reading.warnings) warn(code, message);
  if (layout.mayBeCosmological && choices.cosmological !== false && choices.units !== "file") {
    warn(
      "ambiguousFile",
      `${path} is read as an ordinary snapshot at the time 1, but its header would also fit a cosmological one at z = 0. Give the run's parameterFile, or confirm with cosmological: false.`,
    );
  }
  if (layouts.length > 1 && index === undefined)
    warn(
      "ambiguousFile",
      `${path} holds ${layouts.length} snapshots, and this is the first. Choose one with index.`,
    );
  if (!reading.hasMasses && choices.units !== "file")
    warn("assumed", `${path} has no masses, so each particle gets 1 M☉. ${reading.howToGiveMasses}`);
  const cosmology = expansion && {
    scaleFactor: expansion.scaleFactor,
    redshift: 1 / expansion.scaleFactor - 1,
  };
  return {
    time,
    particles,
    format: layout.format,
    units,
    ...(boxSize && { boxSize }),
    ...(cosmology && { cosmology }),
    ...(layout.parameterFile && { parameterFile: layout.parameterFile }),
  };
}
