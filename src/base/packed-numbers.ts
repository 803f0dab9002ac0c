// Arrays of numbers as compressed text.

import { deflateSync, inflateSync } from "fflate";
import { fromBase64, toBase64 } from "./bytes.js";

type Numbers = Int32Array | Uint16Array | Float32Array;

/** All first bytes, then all second bytes, and so on, each set compressed by itself: like bytes compress better. */
export function packNumbers(numbers: Numbers): string {
  const bytes = new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);
  const width = numbers.BYTES_PER_ELEMENT;
  const planes = Array.from({ length: width }, (_, k) => {
    const plane = new Uint8Array(numbers.length);
    for (let i = 0; i < plane.length; i++) plane[i] = bytes[i * width + k];
    return toBase64(deflateSync(plane, { level: 4 }));
  });
  return planes.join(" ");
}

export function unpackNumbers<List extends Numbers>(
  text: string,
  Kind: new (buffer: ArrayBuffer) => List,
): List {
  const planes = text.split(" ").map((plane) => inflateSync(fromBase64(plane)));
  const width = planes.length,
    bytes = new Uint8Array(width * planes[0].length);
  for (const [k, plane] of planes.entries())
    for (let i = 0; i < plane.length; i++) bytes[i * width + k] = plane[i];
  return new Kind(bytes.buffer);
}
