// Writes images as FITS, in double precision (FITS Standard 4.0, sections 3 to 5 and 7.1).

import { bytesOfLetters, viewOf } from "../../base/bytes.js";

const BLOCK = 2880;
const CARD = 80;

/** By keyword. Text must be short, and in ASCII. */
export type Cards = Readonly<Record<string, string | number | boolean>>;

export interface FitsImage {
  readonly name: string;
  readonly unit: string;
  /** Row after row, from the lower left. */
  readonly values: Float64Array;
}

const inBlocks = (bytes: number): number => BLOCK * Math.ceil(bytes / BLOCK);

function card([keyword, value]: [string, Cards[string]]): string {
  const text =
    typeof value === "string"
      ? `'${value.replaceAll("'", "''").padEnd(8)}'`
      : (typeof value === "number" ? String(value).toUpperCase() : value ? "T" : "F").padStart(20);
  return `${keyword.padEnd(8)}= ${text}`.padEnd(CARD);
}

/** The first image is the primary one, and the others are extensions. Each gets `cards`. What is not finite is left blank. */
export function* fitsPieces(
  images: readonly FitsImage[],
  columns: number,
  cards: Cards,
): Generator<Uint8Array> {
  for (const [index, { name, unit, values }] of images.entries()) {
    const shape = { BITPIX: -64, NAXIS: 2, NAXIS1: columns, NAXIS2: values.length / columns };
    const opening: Cards =
      index === 0
        ? { SIMPLE: true, ...shape, EXTEND: true }
        : { XTENSION: "IMAGE", ...shape, PCOUNT: 0, GCOUNT: 1 };
    const header = `${Object.entries({ ...opening, EXTNAME: name, BUNIT: unit, ...cards })
      .map(card)
      .join("")}END`;
    yield bytesOfLetters(header.padEnd(inBlocks(header.length)));
    const data = new Uint8Array(inBlocks(8 * values.length)),
      view = viewOf(data);
    values.forEach((value, i) => view.setFloat64(8 * i, Number.isFinite(value) ? value : NaN));
    yield data;
  }
}
