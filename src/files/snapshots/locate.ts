// Snapshots on the disk are read in pieces, where they lie. Any others are first brought into memory whole.

import type * as z from "zod";
import { disk, filesInMemory } from "../../base/files.js";
import { valueWhere } from "../../base/options.js";
import type { Files } from "../../base/platform/contract.js";
import { type FileSource, isFileSource, nameOf, pathOf, readSource, Refusal } from "../../base/sources.js";
import { COMPANIONS } from "./side-files.js";

const MOST_BYTES = 2 * 2 ** 30;

/** A list may be an array, or the `files` of an `<input type="file">`. */
function listOf(given: unknown): unknown[] {
  const isList = typeof given === "object" && isFileSource((given as ArrayLike<unknown> | null)?.[0]);
  return isList ? Array.from(given as ArrayLike<unknown>) : [given];
}

export const SNAPSHOT_SOURCES: z.ZodType<FileSource | ArrayLike<FileSource>> = valueWhere(
  (value) => listOf(value).length > 0 && listOf(value).every(isFileSource),
  "a path, a URL or a File, or a list of them",
);

function refusal(name: string): Error {
  return new Refusal(
    `${name} takes the snapshots past ${MOST_BYTES / 2 ** 30} GiB, the most that is read from Files and URLs. Save them to a disk, and give their paths.`,
  );
}

function fileNameOf(source: FileSource): string {
  const name = source instanceof Blob ? nameOf(source) : String(source).replace(/[?#].*/s, "");
  return name.split(/[/\\]/).at(-1) || "snapshot";
}

/** `names` are those of the snapshots among `files`, without `parameterFile` and the like. */
export async function locate(
  given: FileSource | ArrayLike<FileSource>,
  parameterFile?: string,
): Promise<{ files: Files; names: string[] }> {
  const sources = listOf(given) as FileSource[];
  const onDisk = sources.flatMap((source) => pathOf(source) ?? []);
  if (onDisk.length === sources.length) return { files: disk(), names: onDisk };
  const contents = new Map<string, Uint8Array>();
  let bytes = MOST_BYTES;
  for (const [index, source] of sources.entries()) {
    const name = fileNameOf(source),
      read = await readSource(source, { bytes, refusal });
    contents.set(contents.has(name) ? `${name} (${index + 1})` : name, read);
    bytes -= read.length;
  }
  const all = [...contents.keys()];
  const names = all.filter((name) => !COMPANIONS.test(name) && name !== parameterFile);
  return { files: filesInMemory(contents), names: names.length > 0 ? names : all };
}
