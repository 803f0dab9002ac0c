// Columns of numbers to and from Arrow IPC files that carry a checksum in the run's record.

import { platform } from "#platform";
import { tableFromArrays, tableFromIPC, tableToIPC } from "@uwdata/flechette";
import { codeOf, disk, fileIn } from "../../base/files.js";
import type { Files } from "../../base/platform/contract.js";
import { writeAtomically } from "./files.js";
import type { StoredFile } from "./record.js";

export type Columns = Record<string, Float32Array | Float64Array | Uint32Array | BigUint64Array>;

/**
 * Unless the record lists `file`, one of that name is either left from a crash, and so is as long as the new one, or
 * is somebody else's.
 */
export async function writeColumns(
  folder: string,
  file: string,
  columns: Columns,
  isListed: boolean,
): Promise<StoredFile> {
  const bytes = tableToIPC(tableFromArrays(columns), { format: "file" }) as Uint8Array;
  const path = fileIn(folder, file);
  const size = isListed ? undefined : disk().status(path)?.size;
  if (size && size !== bytes.length)
    throw new Error(
      `${path} is not this run's file, and the run needs that name. Move it away, and try again.`,
    );
  await writeAtomically(path, bytes);
  return { file, bytes: bytes.length, crc32: platform.crc32(bytes) };
}

export function damaged(folder: string, { file }: StoredFile): Error {
  return new Error(
    `${fileIn(folder, file)} is damaged: it is not what the run wrote. ` +
      "Restore it from a copy, or delete it and call evolve with this folder, which computes it again.",
  );
}

export function readColumns(files: Files, folder: string, stored: StoredFile): Columns {
  const path = fileIn(folder, stored.file);
  let bytes: Uint8Array;
  try {
    bytes = files.read(path);
  } catch (cause) {
    const advice =
      codeOf(cause) === "ENOENT"
        ? "It is missing: restore it, or call evolve with this folder, which computes it again."
        : (cause as Error).message;
    throw new Error(`Could not read ${path}. ${advice}`, { cause });
  }
  if (bytes.length !== stored.bytes || platform.crc32(bytes) !== stored.crc32) throw damaged(folder, stored);
  return tableFromIPC(bytes, { useBigInt: true }).toColumns() as Columns;
}
