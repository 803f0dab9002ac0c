// A table's bytes, and the ReadMe that may describe it.

import { disk, paths } from "../../base/files.js";
import { addressOf, type FileSource, isOnDrive, nameOf, pathOf, readSource } from "../../base/sources.js";
import type { ReadMe } from "./declared/machine-readable.js";
import { linesOf, textOf, unzipped } from "./decode.js";
import { FILE_LIMIT } from "./limits.js";

/** The contents of a file, unzipped. */
export async function readBytes(source: FileSource): Promise<Uint8Array> {
  return unzipped(nameOf(source), await readSource(source, FILE_LIMIT));
}

export async function readLines(source: FileSource, encoding: string | undefined): Promise<string[]> {
  const name = nameOf(source);
  return linesOf(name, textOf(name, await readBytes(source), encoding));
}

/** The files beside this one that may be its CDS ReadMe. A server is asked only about a name such as the CDS gives. */
function readMesBeside(source: FileSource): string[] {
  if (source instanceof Blob) return [];
  const path = pathOf(source);
  if (isOnDrive(source))
    return /\.dat(\.gz)?$/.test(String(source)) ? [paths.join(paths.dirname(String(source)), "ReadMe")] : [];
  if (path === undefined) {
    const address = addressOf(source);
    return /\.dat(\.gz)?$/.test(address.pathname) ? [new URL("ReadMe", address).href] : [];
  }
  try {
    return disk()
      .list(paths.dirname(path))
      .filter((name) => /^readme(\.txt)?$/i.test(name))
      .map((name) => paths.join(paths.dirname(path), name))
      .filter((file) => disk().status(file)?.kind === "file");
  } catch {
    // A folder that may not be listed can still hold a readable table.
    return [];
  }
}

/** The ReadMe that the user has `given`, or else those beside the file that can be read. */
export async function readMesFor(source: FileSource, given: FileSource | undefined): Promise<ReadMe[]> {
  const read = async (file: FileSource): Promise<ReadMe[]> => {
    // With an encoding named, a README that is about something else draws no warning.
    return [{ file: nameOf(file), lines: await readLines(file, "utf-8") }];
  };
  if (given !== undefined) return read(given);
  return (await Promise.all(readMesBeside(source).map((file) => read(file).catch(() => [])))).flat();
}
