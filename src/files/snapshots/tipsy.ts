// Tipsy: a header, then a record for each gas, dark and star particle. A record begins with mass, position and
// velocity. IDs are in FILE.iord, if anywhere, and units in the run's parameter file.

import { fromUtf8, viewOf } from "../../base/bytes.js";
import { exists } from "../../base/files.js";
import type { Files } from "../../base/platform/contract.js";
import { BinaryFile, type NumberType, sizeOf } from "./binary.js";
import { cannotFit, counted, damaged } from "./faults.js";
import { BATCH_ROWS, type Field, type Layout, type OpenOptions, type Section } from "./layout.js";
import { describeTipsyRun } from "./tipsy-run.js";

/** Gadget's number for each family, and the single-precision values that follow its velocity. */
const FAMILIES = [
  { type: 0, extras: 5 },
  { type: 1, extras: 2 },
  { type: 4, extras: 4 },
];

const PRECISIONS: [NumberType, NumberType][] = [
  ["f4", "f4"],
  ["f8", "f4"],
  ["f8", "f8"],
];

/** FILE.iord holds the count and then each ID, as binary or as text. Gives the field that starts at a particle. */
function idsOf(
  files: Files,
  snapshot: string,
  count: number,
  little: boolean,
): (start: number) => Field | undefined {
  const path = `${snapshot}.iord`;
  if (!exists(path, files)) return () => undefined;
  const file = new BinaryFile(files, path, little);
  const type = (["u4", "u8"] as const).find((candidate) => file.size === 4 + count * sizeOf(candidate));
  if (type && file.uint32(0, "its count") === count)
    return (start) => file.field({ offset: 4 + start * sizeOf(type), type });
  const parse = (): BigUint64Array => {
    const text = fromUtf8(files.read(path)),
      ids = new BigUint64Array(count + 1);
    let length = 0;
    if (!/[^\d\s]/.test(text)) for (const [digits] of text.matchAll(/\d+/g)) ids[length++] = BigInt(digits);
    if (length !== count + 1)
      throw damaged(path, `it does not hold the count and ${counted(count)} whole numbers`);
    return ids.subarray(1);
  };
  return (start) => ({
    isWide: true,
    batch: Math.max(BATCH_ROWS, count),
    read: (first, rows) => parse().subarray(start + first, start + first + rows),
  });
}

/** Nothing if the file does not begin as Tipsy's do: three dimensions, and families that add up. */
export function openTipsy(
  path: string,
  start: Uint8Array,
  { files, parameterFile }: OpenOptions,
): Layout | undefined {
  if (start.length < 28) return undefined;
  const view = viewOf(start);
  const little = view.getUint32(12, true) === 3;
  const [count, dimensions, ...counts] = [8, 12, 16, 20, 24].map((at) => view.getUint32(at, little));
  if (dimensions !== 3 || count !== counts[0] + counts[1] + counts[2]) return undefined;

  const file = new BinaryFile(files, path, little);
  const stridesFor = ([position, velocity]: NumberType[]): number[] =>
    FAMILIES.map(({ extras }) => 4 + 3 * sizeOf(position) + 3 * sizeOf(velocity) + 4 * extras);
  const bodyFor = (precision: NumberType[]): number =>
    stridesFor(precision).reduce((total, stride, family) => total + stride * counts[family], 0);
  // The header is padded to 32 bytes in the standard form, and not always in the native one. Without
  // padding a mass comes next, which tells such a file from a padded one that has lost four bytes.
  const headers = start.length >= 32 && view.getFloat32(28, little) > 1e-30 ? [28, 32] : [32];
  const precision = PRECISIONS.find((candidate) => headers.includes(file.size - bodyFor(candidate)));
  if (!precision && file.size < 32 + bodyFor(PRECISIONS[0])) throw cannotFit(path, count, file.size);
  if (!precision)
    throw damaged(
      path,
      `its size of ${counted(file.size)} bytes does not fit the ${counted(count)} particles of its Tipsy header, so it may be truncated`,
    );

  const ids = idsOf(files, path, count, little);
  let offset = file.size - bodyFor(precision),
    before = 0;
  const sections = stridesFor(precision).map((stride, family): Section => {
    const section = {
      type: FAMILIES[family].type,
      count: counts[family],
      mass: file.field({ offset, stride, type: "f4" }),
      position: file.field({ offset: offset + 4, stride, type: precision[0], width: 3 }),
      velocity: file.field({
        offset: offset + 4 + 3 * sizeOf(precision[0]),
        stride,
        type: precision[1],
        width: 3,
      }),
      id: ids(before),
    };
    offset += stride * counts[family];
    before += counts[family];
    return section;
  });
  const time = view.getFloat64(0, little);
  return {
    path,
    format: "tipsy",
    time,
    sections: sections.filter((section) => section.count > 0),
    ...describeTipsyRun(files, path, time, parameterFile),
  };
}
