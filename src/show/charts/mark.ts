// The mark by which saveChart knows a chart that it may replace.

import { platform } from "#platform";
import { Unzlib } from "fflate";
import { bytesOfLetters, fromUtf8, joinBytes, lettersOf, viewOf } from "../../base/bytes.js";
import type { Ownership, Replaceable } from "../../files/storage/save-file.js";

const SVG_MARK = ' data-generator="tidelab">';
const MARKED_OPENING = /^<svg\s[^>]* data-generator="tidelab">/;
const VEGA_OPENING = /^<svg xmlns="[^"]*" xmlns:xlink="[^"]*" version="1.1" class="marks" [^>]*>/;
/** A PNG's signature and its IHDR chunk. */
const PNG_HEADER_BYTES = 33;
const PNG_MARK = "tEXtSoftware\0tidelab";
/** The line with the version, and the line of four bytes that tell a binary file. */
const PDF_HEADER_BYTES = 15;

/** Marks any SVG, once. What precedes the opening tag is dropped, since the mark is looked for at the very start. */
export function markSvg(svg: string): string {
  const bare = svg.slice(Math.max(0, svg.search(/<svg\s/)));
  return MARKED_OPENING.test(bare) ? bare : bare.replace(">", SVG_MARK);
}

/** A comment that holds the file's size. Readers save annotations by appending to a PDF, which then is no longer ours. */
const pdfMark = (size: number): string => `%tidelab ${tenDigits(size)}\n`;
const tenDigits = (value: number): string => String(value).padStart(10, "0");

/** Puts the mark after the header, and moves the offsets in the one cross-reference table that PDFKit writes. */
export function markPdf(pdf: Uint8Array): Uint8Array {
  const shift = pdfMark(0).length;
  const tableStart = Number(/startxref\n(\d+)/.exec(lettersOf(pdf.subarray(-64)))?.[1]);
  const table = fromUtf8(pdf.subarray(tableStart))
    .replace(/^\d{10}(?= 00000 n)/gm, (offset) => tenDigits(Number(offset) + shift))
    .replace(/startxref\n\d+/, `startxref\n${tableStart + shift}`);
  return joinBytes([
    pdf.subarray(0, PDF_HEADER_BYTES),
    bytesOfLetters(pdfMark(tableStart + shift + table.length)),
    pdf.subarray(PDF_HEADER_BYTES, tableStart),
    bytesOfLetters(table),
  ]);
}

export function markPng(png: Uint8Array): Uint8Array {
  const mark = bytesOfLetters(PNG_MARK),
    chunk = new Uint8Array(mark.length + 8);
  viewOf(chunk).setUint32(0, mark.length - 4);
  chunk.set(mark, 4);
  viewOf(chunk).setUint32(mark.length + 4, platform.crc32(mark));
  return joinBytes([png.subarray(0, PNG_HEADER_BYTES), chunk, png.subarray(PNG_HEADER_BYTES)]);
}

function firstInflatedByte(start: Uint8Array): number | undefined {
  let first: number | undefined;
  new Unzlib((bytes) => (first ??= bytes[0])).push(start);
  return first;
}

/** resvg writes 8-bit RGBA in one IDAT chunk, with the Sub filter and no other chunks. */
function isAsResvgWrites(opening: Uint8Array, size: number): boolean {
  const pixels = PNG_HEADER_BYTES + 8;
  try {
    return (
      viewOf(opening).getUint16(24) === 0x0806 &&
      lettersOf(opening.subarray(pixels - 4, pixels)) === "IDAT" &&
      pixels + viewOf(opening).getUint32(PNG_HEADER_BYTES) + 16 === size &&
      firstInflatedByte(opening.subarray(pixels, pixels + 1024)) === 1
    );
  } catch {
    return false;
  }
}

/** The first release left no mark, so its charts can only be told by the habits of Vega and resvg. */
function recognise(opening: Uint8Array, size: number): Ownership {
  const start = lettersOf(opening.subarray(0, 1024));
  if (MARKED_OPENING.test(start)) return "ours";
  if (VEGA_OPENING.test(start)) return "possibly";
  if (start.startsWith(pdfMark(size), PDF_HEADER_BYTES)) return "ours";
  if (start.startsWith(PNG_MARK, PNG_HEADER_BYTES + 4)) return "ours";
  return isAsResvgWrites(opening, size) ? "possibly" : "not ours";
}

export const CHART: Replaceable = { name: "a chart", recognise };
