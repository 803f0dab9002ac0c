// Writes Gadget's binary formats, with the 256-byte header of Gadget-2.

import { bytesOfLetters } from "../../../base/bytes.js";
import { HEADER_BYTES, LABEL_BYTES } from "../gadget.js";
import { GADGET_UNITS } from "../units.js";
import { type GadgetSettings, gadgetTime, idsAt, interleave, type Outgoing, rowsByType } from "./outgoing.js";

function headerOf(
  time: number,
  { boxSize, isDouble }: GadgetSettings,
  counts: number[],
  masses: number[],
): DataView {
  const header = new DataView(new ArrayBuffer(HEADER_BYTES));
  for (const [type, count] of counts.entries()) {
    header.setUint32(4 * type, count, true);
    header.setFloat64(24 + 8 * type, masses[type], true);
    header.setUint32(96 + 4 * type, count, true);
  }
  header.setFloat64(72, gadgetTime(time), true);
  header.setUint32(124, 1, true);
  header.setFloat64(128, boxSize, true);
  // h = 1, for readers that divide by it.
  header.setFloat64(152, 1, true);
  // Arepo's flag_doubleprecision, in what Gadget-2 leaves unused.
  header.setUint32(196, Number(isDouble), true);
  return header;
}

/** The pieces of the file, one at a time. Weights go in the blocks W1, W2, … */
export function* gadgetPieces(
  particles: Outgoing,
  settings: GadgetSettings,
  isLabelled: boolean,
): Generator<Uint8Array> {
  const { boxSize, isDouble } = settings;
  const { time, id, phaseSpace, mass, weights } = particles;
  const { x, y, z, vx, vy, vz } = phaseSpace;
  function* block(label: string, parts: ArrayBufferView[]): Generator<Uint8Array> {
    const length = parts.reduce((total, part) => total + part.byteLength, 0);
    if (length >= 2 ** 31)
      throw new RangeError(
        "writeSnapshot: Gadget's binary formats hold up to 2 GB in a block. Write HDF5 instead.",
      );
    const word = (value: number): Uint32Array => Uint32Array.of(value);
    const head = isLabelled
      ? [word(LABEL_BYTES), bytesOfLetters(label.padEnd(4)), word(length + 8), word(LABEL_BYTES)]
      : [];
    for (const piece of [...head, word(length), ...parts, word(length)])
      yield new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength);
  }
  const types = rowsByType(particles);
  // A type whose particles all weigh the same has its mass in the header, in double precision.
  const shared = types.map((rows) =>
    rows.length > 0 && rows.every((row) => mass[row] === mass[rows[0]])
      ? mass[rows[0]] / GADGET_UNITS.mass
      : 0,
  );
  const unequal = types.filter((rows, type) => rows.length > 0 && shared[type] === 0);

  yield* block("HEAD", [
    headerOf(
      time,
      settings,
      types.map((rows) => rows.length),
      shared,
    ),
  ]);
  yield* block(
    "POS",
    types.map((rows) => interleave([x, y, z], rows, isDouble, 1, boxSize / 2)),
  );
  yield* block(
    "VEL",
    types.map((rows) => interleave([vx, vy, vz], rows, isDouble)),
  );
  yield* block(
    "ID",
    types.map((rows) => idsAt(id, rows, !(id instanceof Uint32Array))),
  );
  if (unequal.length > 0)
    yield* block(
      "MASS",
      unequal.map((rows) => interleave([mass], rows, isDouble, GADGET_UNITS.mass)),
    );
  for (const [index, column] of Object.values(weights).entries()) {
    yield* block(
      `W${index + 1}`,
      types.map((rows) => interleave([column], rows, isDouble)),
    );
  }
}
