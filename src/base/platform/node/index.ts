import { AsyncLocalStorage } from "node:async_hooks";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { totalmem } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { crc32 } from "node:zlib";
import type { Platform } from "../contract.js";
import { builtPath } from "./built.js";
import { disk, systemFile } from "./disk.js";
import { svgToPdf, svgToPng } from "./pictures.js";
import { processes } from "./processes.js";
import { threads } from "./threads.js";

export const platform: Platform = {
  disk,
  processes,
  threads,
  svgToPng,
  svgToPdf,
  asyncScope: () => new AsyncLocalStorage(),
  paths: { ...path, fromUrl: fileURLToPath },
  version: (JSON.parse(readFileSync(builtPath("../package.json"), "utf8")) as { version: string }).version,
  memoryLimit: () => Math.min(totalmem(), process.constrainedMemory() || Infinity),
  addressLimit: () =>
    Number(/^Max address space +(\d+)/m.exec(systemFile("/proc/self/limits"))?.[1]) || undefined,
  builtFile: (name) => disk.read(builtPath(name)),
  loadDiskHdf5: () => import("h5wasm/node"),
  crc32: (data) => crc32(data),
  inspect: (value) => inspect(value),

  sha256(parts) {
    const hash = createHash("sha256");
    for (const part of parts) hash.update(part as NodeJS.ArrayBufferView | string);
    return hash.digest();
  },
};
