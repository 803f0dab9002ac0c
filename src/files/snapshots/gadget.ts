// Gadget's binary formats. Each block lies between two copies of its length. Format 1 has HEAD, POS, VEL, ID
// and MASS in that order; format 2 puts a small block with a label before each. Particles are ordered by type.

import { lettersOf, viewOf } from "../../base/bytes.js";
import { show } from "../../base/options.js";
import { BinaryFile, type NumberType, sizeOf } from "./binary.js";
import { cannotFit, counted, damaged, lacks } from "./faults.js";
import { describeGadgetRun, withParameters } from "./gadget-run.js";
import type { Field, Layout, OpenOptions, Section } from "./layout.js";
import { gadgetParameters, readUnitsFile } from "./side-files.js";

export const HEADER_BYTES = 256;
export const LABEL_BYTES = 8;

/** The format has no place for units. pynbody looks for them in FILE.units, and so do we. */
export const UNITS_FILE_TEXT = "pos: kpc\nvel: km s^-1\nmass: 1e10 Msol\n";

const BLOCK_ORDER = ["HEAD", "POS", "VEL", "ID", "MASS"];
const CONTENTS: Record<string, string> = { POS: "positions", VEL: "velocities", ID: "IDs", MASS: "masses" };

interface Block {
  readonly offset: number;
  readonly length: number;
}

interface Header {
  /** Under the names that HDF5 headers use. */
  readonly settings: Record<string, number | undefined>;
  readonly counts: number[];
  readonly totals: number[];
  readonly masses: number[];
  readonly files: number;
}

/** Gadget-4's own header takes 24 bytes for each type, and 48 more. */
const typesInNewHeader = (length: number): number | undefined =>
  length % 24 === 0 && length >= 96 && length <= 480 ? length / 24 - 2 : undefined;

function readHeader(view: DataView, little: boolean): Header {
  const double = (at: number): number => view.getFloat64(at, little);
  const word = (at: number): number => view.getUint32(at, little);
  const long = (at: number): number => Number(view.getBigUint64(at, little));
  const types = typesInNewHeader(view.byteLength);
  const list = (at: number, step: number, read: (at: number) => number): number[] =>
    Array.from({ length: types ?? 6 }, (_, type) => read(at + step * type));
  if (types) {
    const [Time, Redshift, BoxSize] = [0, 8, 16].map((at) => double(24 * types + at));
    const lists = {
      counts: list(0, 8, long),
      totals: list(8 * types, 8, long),
      masses: list(16 * types, 8, double),
    };
    return { ...lists, settings: { Time, Redshift, BoxSize }, files: word(24 * types + 24) };
  }
  const [Time, Redshift, BoxSize, Omega0, OmegaLambda, h, hubble] = [72, 80, 128, 136, 144, 152, 160].map(
    double,
  );
  // Gadget-4 keeps Hubble where Gadget-2 has two flags, which make a vanishing number.
  const cosmology = {
    Omega0,
    OmegaLambda,
    HubbleParam: h || undefined,
    Hubble: hubble > 1e-30 ? hubble : undefined,
  };
  // The totals' high words are left out: some codes keep other things there.
  const lists = { counts: list(0, 4, word), totals: list(96, 4, word), masses: list(24, 8, double) };
  return { ...lists, settings: { Time, Redshift, BoxSize, ...cosmology }, files: word(124) };
}

function blockAt(file: BinaryFile, at: number, name: string): Block {
  const what = `its ${name} block`;
  const length = file.uint32(at, what);
  if (file.uint32(at + 4 + length, what) !== length) {
    throw damaged(file.path, `the lengths before and after ${what} differ`);
  }
  return { offset: at + 4, length };
}

/** Walks the whole file, so that one cut short is noticed even if the cut is past what we need. */
function findBlocks(file: BinaryFile, isLabelled: boolean): Map<string, Block> {
  const blocks = new Map<string, Block>();
  for (let at = 0, index = 0; at < file.size && index < 1000; index++) {
    let name = BLOCK_ORDER[index] ?? "last";
    if (isLabelled) {
      if (blockAt(file, at, "next").length !== LABEL_BYTES)
        throw damaged(file.path, `the block at byte ${at} has no label`);
      name = lettersOf(file.peek(at + 4, 4)).replace(/[^\x21-\x7e]/g, "");
      at += LABEL_BYTES + 8;
    }
    const block = blockAt(file, at, name);
    if (!blocks.has(name)) blocks.set(name, block);
    at = block.offset + block.length + 4;
  }
  return blocks;
}

function sectionsOf(file: BinaryFile, blocks: Map<string, Block>, { counts, masses }: Header): Section[] {
  /** The block's field for each type; its length tells whether values take 32 bits or 64. */
  const fields = (name: string, rows: number[], width: number, types: NumberType[]): Field[] => {
    const all = rows.reduce((total, count) => total + count);
    if (all === 0) return [];
    const block = blocks.get(name);
    if (!block)
      throw lacks(file.path, CONTENTS[name], `it ends without a ${name} block, and may be truncated`);
    const type = types.find((candidate) => block.length === all * width * sizeOf(candidate));
    if (!type && name === "VEL" && [4, 8].includes(block.length / all)) {
      throw lacks(file.path, "velocities", "the block after the positions has one value for each particle");
    }
    if (!type) {
      const found = `its ${name} block has ${counted(block.length)} bytes`;
      throw damaged(
        file.path,
        `the header counts ${counted(all)} particles with ${CONTENTS[name]}, but ${found}`,
      );
    }
    let next = block.offset;
    return rows.map((count) => {
      const offset = next;
      next += count * width * sizeOf(type);
      return file.field({ offset, type, width });
    });
  };
  const position = fields("POS", counts, 3, ["f4", "f8"]),
    velocity = fields("VEL", counts, 3, ["f4", "f8"]);
  const id = fields("ID", counts, 1, ["u4", "u8"]);
  const mass = fields(
    "MASS",
    counts.map((count, type) => (masses[type] === 0 ? count : 0)),
    1,
    ["f4", "f8"],
  );
  return counts
    .map((count, type) => ({
      type,
      count,
      position: position[type],
      velocity: velocity[type],
      id: id[type],
      mass: masses[type] || mass[type],
    }))
    .filter(({ count }) => count > 0);
}

/** Nothing if the file does not begin as Gadget's do. */
export function openGadget(
  path: string,
  start: Uint8Array,
  { files: source, parameterFile }: OpenOptions,
): Layout | undefined {
  if (start.length < 8) return undefined;
  const isLabelled = lettersOf(start.subarray(4, 8)) === "HEAD";
  const opens = (length: number): boolean =>
    isLabelled ? length === LABEL_BYTES : length === HEADER_BYTES || typesInNewHeader(length) !== undefined;
  if (!opens(viewOf(start).getUint32(0, true)) && !opens(viewOf(start).getUint32(0))) return undefined;
  const file = new BinaryFile(source, path, opens(viewOf(start).getUint32(0, true)));
  const { offset, length } = blockAt(file, isLabelled ? LABEL_BYTES + 8 : 0, "HEAD");
  if (length !== HEADER_BYTES && !typesInNewHeader(length))
    throw damaged(path, `its header has ${length} bytes`);
  const header = readHeader(file.view(offset, length, "its header"), file.isLittleEndian);
  const { settings, files, totals, counts } = header;
  const { Time: time, BoxSize: boxSize = 0 } = settings;
  const count = counts.reduce((total, part) => total + part);
  if (12 * count > file.size) throw cannotFit(path, count, file.size);

  const blocks = findBlocks(file, isLabelled);
  const sections = sectionsOf(file, blocks, header);
  const unitsFile = readUnitsFile(source, path);
  const parameters = unitsFile && !parameterFile ? undefined : gadgetParameters(source, path, parameterFile);
  const setting = withParameters(
    (...names) => names.map((name) => settings[name]).find(Number.isFinite),
    parameters,
  );
  return {
    path,
    format: isLabelled ? "gadget2" : "gadget1",
    time,
    sections,
    ...describeGadgetRun(setting, unitsFile?.conversions),
    boxSize: boxSize > 0 ? [boxSize, boxSize, boxSize] : undefined,
    parameterFile: parameters?.path,
    initialConditions: parameters?.values.get("InitCondFile"),
    doubts: unitsFile?.unread.map(
      (line) =>
        `${path}.units has the line ${show(line)}, which tidelab does not understand and passes over. Give that unit with units.`,
    ),
    split: files > 1 ? { files, totals } : undefined,
  };
}
