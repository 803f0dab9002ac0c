// h5wasm, loaded when first needed, and made to throw where it would print.

import { platform } from "#platform";
import type { File } from "h5wasm";
import { paths } from "../../base/files.js";
import type { Files } from "../../base/platform/contract.js";

export interface Hdf5 {
  open(path: string, mode: "r" | "w"): File;
  sizeOf(path: string): number;
}

/** Under this name a file in memory is lent to the library, for as long as it takes to open it. */
const LENT = "/lent.hdf5";

export async function loadHdf5(files: Files): Promise<Hdf5> {
  const isOnDisk = files === platform.disk;
  const library = await (isOnDisk ? platform.loadDiskHdf5() : import("h5wasm"));
  const module = await library.ready;
  module.activate_throwing_error_handler();
  return {
    sizeOf: (path) => files.status(path)?.size ?? 0,
    open(path, mode) {
      if (isOnDisk) return new library.File(paths.resolve(path), mode);
      module.FS.writeFile(LENT, files.read(path), { canOwn: true } as object);
      try {
        return new library.File(LENT, mode);
      } finally {
        module.FS.unlink(LENT);
      }
    },
  };
}

/** The innermost cause in one of the library's long traces. */
export function reasonOf(error: unknown): string {
  const trace = String((error as Error | undefined)?.message ?? error);
  const causes = [...trace.matchAll(/\(\): (.+)/g)].map(([, cause]) => cause);
  // The system's own reason, such as a full disk, follows on a line of its own.
  const ofSystem = /error message = '([^']+)'/.exec(trace)?.[1];
  return (
    causes.find((cause) => /truncated|filter|checksum/.test(cause)) ?? ofSystem ?? causes.at(-1) ?? trace
  );
}
