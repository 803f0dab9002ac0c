// Puts particles in a file of any format. The file appears whole or not at all.

import { fromUtf8 } from "../../../base/bytes.js";
import { paths } from "../../../base/files.js";
import { extent } from "../../../base/numerics/grids.js";
import { brief } from "../../../base/options.js";
import type { Vector } from "../../../base/particles.js";
import { checkSavable, type Replaceable, saveFile } from "../../storage/save-file.js";
import { UNITS_FILE_TEXT } from "../gadget.js";
import { type Ids, shiftIds } from "../ids.js";
import { gadgetPieces } from "./gadget.js";
import { writeHdf5 } from "./hdf5.js";
import { GADGET_TYPES, type Outgoing } from "./outgoing.js";
import { arrowPieces, csvPieces } from "./tables.js";

export type WrittenFormat = "hdf5" | "gadget1" | "gadget2" | "arrow" | "csv";

export interface FileOptions {
  /** Default: by the path's ending, which is .hdf5 or .h5, .gadget1 (or .gadget, .dat), .gadget2, .arrow or .csv. */
  format?: WrittenFormat;
  /**
   * The program that is to run these initial conditions, which settles where the host is. "swift" and "arepo" have it in
   * the middle of a box. "gadget4" has it at the origin, or with a `boxSize`, for a build with PERIODIC, in the middle of
   * that box. "none" is for analysis, and keeps the coordinates and the IDs as they are.
   * Default: "none" with `masses` and no `boxSize`. Otherwise HDF5 is laid out for SWIFT, with a warning that says so,
   * and the binary formats have no box.
   */
  code?: "swift" | "gadget4" | "arepo" | "none";
  /**
   * The side of the box in kpc, with the host in its middle; 0 for none, which leaves the coordinates as they are.
   * Default: for SWIFT and Arepo, a round number above 8 times the largest coordinate; otherwise 0.
   */
  boxSize?: number;
  /** In Gadget's formats. Default: "double" in HDF5, and "single" in the binary ones. */
  precision?: "single" | "double";
  /** Whether a file at the path may be replaced. Default false. */
  overwrite?: boolean;
}

/** What `writeSnapshot` wrote. */
export interface WrittenSnapshot {
  path: string;
  format: WrittenFormat;
  /** kpc; half of it was added to each coordinate. */
  boxSize: number;
  /** Where the other code must have the host's centre, in the file's coordinates, in kpc. */
  hostPosition: Vector;
  /** What was added to each ID: 1 in Gadget's formats if the IDs started at 0, which SWIFT refuses, unless `code` is "none". */
  idShift: number;
}

const ENDINGS = new Map<string, WrittenFormat>([
  [".hdf5", "hdf5"],
  [".h5", "hdf5"],
  [".gadget", "gadget1"],
  [".gadget1", "gadget1"],
  [".dat", "gadget1"],
  [".gadget2", "gadget2"],
  [".arrow", "arrow"],
  [".feather", "arrow"],
  [".csv", "csv"],
]);

const UNITS_FILE: Replaceable = {
  name: "a list of units",
  recognise: (opening) => (fromUtf8(opening) === UNITS_FILE_TEXT ? "ours" : "not ours"),
};

export const gadgetIdShift = (ids: Ids): number => Number(ids.some((id) => Number(id) === 0));

const needsBox = (code: FileOptions["code"]): boolean => code === "swift" || code === "arepo";

function chooseBox(
  { phaseSpace: { x, y, z } }: Outgoing,
  format: WrittenFormat,
  { boxSize: asked, code }: FileOptions,
): number {
  const reach = Math.max(...[x, y, z].flatMap(extent).map(Math.abs));
  if (asked === undefined) {
    const power = 10 ** Math.floor(Math.log10(8 * reach || 1));
    return needsBox(code) || (format === "hdf5" && !code)
      ? power * ([1, 2, 5].find((digit) => digit * power >= 8 * reach) ?? 10)
      : 0;
  }
  if (asked === 0 || reach < asked / 2) return asked;
  throw new RangeError(
    `writeSnapshot: a boxSize of ${asked} kpc would lose particles, which reach ${brief(reach)} kpc from its middle along an axis. Make it more than twice that.`,
  );
}

function checkFormat(
  format: WrittenFormat,
  { type, weights }: Outgoing,
  { boxSize, precision, code }: FileOptions,
): void {
  if (code === "swift" && format !== "hdf5")
    throw new RangeError("writeSnapshot: SWIFT reads only HDF5. End the path in .hdf5.");
  if (needsBox(code) && boxSize === 0)
    throw new RangeError(
      `writeSnapshot: code "${code}" needs a box. Leave boxSize out, or make it positive.`,
    );
  if (format === "arrow" || format === "csv") {
    if (boxSize || precision || (code && code !== "none"))
      throw new RangeError(
        `writeSnapshot: code, boxSize and precision belong to Gadget's formats, not to ${format}. Leave them out.`,
      );
    return;
  }
  const [lowest, highest] = extent(type);
  if (lowest === 0 || highest >= GADGET_TYPES) {
    throw new RangeError(
      `writeSnapshot: Gadget's formats are written for collisionless particles of the types 1 to 5, but some have type ${lowest === 0 ? "0, gas" : highest}. Leave those out, or give all of them one type, as in type: 1.`,
    );
  }
  if (format === "gadget1" && Object.keys(weights).length > 0) {
    throw new RangeError(
      'writeSnapshot: format "gadget1" has no place for weights. Use "gadget2" or "hdf5", or write a component\'s masses.',
    );
  }
}

/** `origin` is what an HDF5 file is to remember of where the particles came from. */
export async function writeParticles(
  path: string,
  given: Outgoing,
  options: FileOptions,
  origin: object,
): Promise<WrittenSnapshot> {
  const format = options.format ?? ENDINGS.get(paths.extname(path).toLowerCase());
  if (!format)
    throw new RangeError(
      `writeSnapshot: the ending of ${path} does not tell a format. Give format, or use one of ${[...ENDINGS.keys()].join(", ")}.`,
    );
  checkFormat(format, given, options);
  const isBinary = format === "gadget1" || format === "gadget2";
  const { overwrite } = options;
  const unitsRule = { overwrite, replaceable: UNITS_FILE };
  checkSavable(path, { overwrite });
  if (isBinary) checkSavable(`${path}.units`, unitsRule);

  const boxSize = chooseBox(given, format, options);
  const idShift = (isBinary || format === "hdf5") && options.code !== "none" ? gadgetIdShift(given.id) : 0;
  const particles = { ...given, id: shiftIds(given.id, idShift) };
  const settings = {
    boxSize,
    isDouble: (options.precision ?? (isBinary ? "single" : "double")) === "double",
    note: JSON.stringify({ ...origin, code: options.code }),
  };
  const tablePieces = format === "csv" ? csvPieces : arrowPieces;
  await saveFile(
    path,
    format === "hdf5"
      ? (draft): Promise<void> => writeHdf5(draft, particles, settings)
      : isBinary
        ? gadgetPieces(particles, settings, format === "gadget2")
        : tablePieces(particles),
    { overwrite },
  );
  if (isBinary) await saveFile(`${path}.units`, UNITS_FILE_TEXT, unitsRule);
  return { path, format, boxSize, hostPosition: [boxSize / 2, boxSize / 2, boxSize / 2], idShift };
}
