import { sha256 } from "@noble/hashes/sha2.js";
import crc from "crc-32";
import { basename, dirname, extname, join, relative, resolve } from "pathe";
import type { Platform } from "../contract.js";
import { FILES, VERSION } from "./embedded-files.js";
import { svgToPng } from "./pictures.js";
import { threads } from "./threads.js";

/** Browsers do not tell how much a tab may hold, but few allow more. */
const TAB_BYTES = 4 * 2 ** 30;

function bytesOf(data: ArrayBufferView | string): Uint8Array {
  if (typeof data === "string") return new TextEncoder().encode(data);
  return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
}

export const platform: Platform = {
  disk: undefined,
  processes: undefined,
  threads,
  svgToPng,
  paths: { basename, dirname, extname, join, relative, resolve, fromUrl: (url) => new URL(url).pathname },
  version: VERSION,
  memoryLimit: () => TAB_BYTES,
  builtFile: (name) => Uint8Array.from(atob(FILES[name]), (letter) => letter.charCodeAt(0)),
  loadDiskHdf5: () => Promise.reject(new Error("A browser has no disk.")),
  svgToPdf: () =>
    Promise.reject(
      new Error(
        "A browser cannot write a PDF. Run this in Node or in a Jupyter with a server, or save it as SVG.",
      ),
    ),
  crc32: (data) => crc.buf(bytesOf(data)) >>> 0,

  asyncScope<Value>() {
    let current: Value | undefined;
    const run = <T>(value: Value, work: () => T): T => {
      const outer = current;
      current = value;
      try {
        return work();
      } finally {
        current = outer;
      }
    };
    return { run, getStore: () => current };
  },

  sha256(parts) {
    const hash = sha256.create();
    for (const part of parts) hash.update(bytesOf(part));
    return hash.digest();
  },

  inspect(value) {
    try {
      return JSON.stringify(value, null, 2) ?? String(value);
    } catch {
      return String(value);
    }
  },
};
