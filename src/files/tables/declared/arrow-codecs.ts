// The LZ4 and Zstandard compression of Arrow files, by libraries that are loaded when first needed.

import {
  CompressionType,
  type ExtractionOptions,
  getCompressionCodec,
  setCompressionCodec,
  type Table,
  tableFromIPC,
} from "@uwdata/flechette";
import { viewOf } from "../../../base/bytes.js";

/** `count` hears the size of each buffer before that is unpacked, and may refuse it. */
export type ArrowDecoder = (
  bytes: Uint8Array,
  options: ExtractionOptions,
  count?: (size: number) => void,
) => Table;

/** Throws if a block runs past the end, where lz4js would read on for gigabytes (LZ4 Frame Format 1.6). */
function checkBlocks(frame: Uint8Array): void {
  const view = viewOf(frame),
    checksum = frame[4] & 16 ? 4 : 0;
  for (let at = frame[4] & 8 ? 15 : 7; view.getUint32(at) !== 0;)
    at += 4 + (view.getUint32(at, true) & 0x7fffffff) + checksum;
}

export async function loadArrowDecoder(): Promise<ArrowDecoder> {
  const [{ default: lz4 }, zstd] = await Promise.all([import("lz4js"), import("fzstd")]);
  const unpackers = [
    [
      CompressionType.LZ4_FRAME,
      (packed: Uint8Array, size: number) => (checkBlocks(packed), lz4.decompress(packed, size)),
    ],
    [CompressionType.ZSTD, (packed: Uint8Array) => zstd.decompress(packed)],
  ] as const;
  return (bytes, options, count) => {
    // The codecs are global, and the user's program may have set its own.
    const former = unpackers.map(([type]) => getCompressionCodec(type));
    for (const [type, unpack] of unpackers) {
      const decode = (packed: Uint8Array, size: number): Uint8Array => {
        count?.(size);
        const unpacked = unpack(packed, size);
        if (unpacked.length !== size) throw new RangeError("a compressed column has the wrong length");
        // Typed arrays must start at a multiple of their size.
        return unpacked.byteOffset % 8 === 0 ? unpacked : unpacked.slice();
      };
      setCompressionCodec(type, { decode, encode: (plain) => plain });
    }
    try {
      return tableFromIPC(bytes, options);
    } finally {
      for (const [index, [type]] of unpackers.entries()) setCompressionCodec(type, former[index] as never);
    }
  };
}
