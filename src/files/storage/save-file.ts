// The one rule by which a file is saved under a name that the user chose. docs/conventions.md states it.
// A file appears whole or not at all, and of two programs that save to one path at once, one comes after the other.
// On a disk without hard links, such as FAT, a crash can leave part of a new file.

import { platform } from "#platform";
import { advisingError, AS_OPTIONS } from "../../base/advice.js";
import { joinBytes } from "../../base/bytes.js";
import { codeOf, disk, paths, requireDisk } from "../../base/files.js";
import type { Contents, Drive } from "../../base/platform/contract.js";
import { warn } from "../../base/warnings.js";
import { writeAtomically, writeFailure } from "./files.js";

/** "possibly" is for a file that could be an older tidelab's or another program's. It is kept under a new name. */
export type Ownership = "ours" | "possibly" | "not ours";

/** A kind of file that only shows or describes what is stored elsewhere, so that a newer one may replace it. */
export interface Replaceable {
  /** Such as "a chart". */
  readonly name: string;
  /** `opening` is the start of the file, up to 2 MB of it, and `size` is the length of the whole. */
  recognise(opening: Uint8Array, size: number): Ownership;
}

export interface SaveRule {
  /** True replaces any file, and false none. Left out, only a `replaceable` one is replaced. */
  readonly overwrite?: boolean;
  /** Left out for data, such as snapshots and tables. */
  readonly replaceable?: Replaceable;
  /** Ends the refusal. Default: to choose another name, or give `overwrite: true`. */
  readonly advice?: string;
}

const OPENING_BYTES = 2 ** 21;

function refusalOf(path: string, { overwrite, replaceable, advice }: SaveRule): Error {
  const reason =
    replaceable && overwrite === undefined ? `, and is not ${replaceable.name} that tidelab wrote` : "";
  return advisingError(
    Error,
    AS_OPTIONS,
    ({ option }) =>
      `${path} exists${reason}. ${advice ?? `Choose another name, or give ${option("overwrite", true)}.`}`,
  );
}

/** Whose the file at `path` is. An empty one holds nothing that could be lost. */
function ownershipOf(path: string, kind: Replaceable): Ownership {
  const stats = disk().status(path);
  if (stats?.kind !== "file") return "not ours";
  if (stats.size === 0) return "ours";
  const opening = new Uint8Array(Math.min(stats.size, OPENING_BYTES));
  return kind.recognise(opening.subarray(0, disk().readInto(path, opening, 0)), stats.size);
}

/** Throws what `saveFile` would, so that a refusal can come before long work. */
export function checkSavable(path: string, rule: SaveRule): Ownership | "vacant" {
  // A drive cannot be asked without waiting, so it is asked when the file is saved.
  if (platform.drive) return "vacant";
  const forImages = /\.(svg|png)$/i.test(path)
    ? " Here, chartToSvg and chartToPng give the image itself."
    : "";
  requireDisk(`Saving ${path}`, `Run this in Node or in a Jupyter with a server.${forImages}`);
  let ownership: Ownership = rule.overwrite ? "ours" : "not ours";
  try {
    const stats = disk().linkStatus(path);
    if (!stats) return "vacant";
    if (stats.kind === "folder") throw Object.assign(new Error(`${path} is a folder`), { code: "EISDIR" });
    if (rule.overwrite === undefined && rule.replaceable) ownership = ownershipOf(path, rule.replaceable);
  } catch (cause) {
    throw writeFailure(path, cause);
  }
  if (ownership === "not ours") throw refusalOf(path, rule);
  return ownership;
}

/** Gives a file the second name `path`, unless that is taken. Of several processes that try, one succeeds. */
function claim(file: string, path: string): boolean {
  try {
    disk().link(file, path);
    return true;
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    throw error;
  }
}

function keepCopy(path: string, kind: string): void {
  const ending = paths.extname(path);
  for (let count = 1; ; count++) {
    const copy = `${path.slice(0, path.length - ending.length)}.old${count > 1 ? count : ""}${ending}`;
    if (claim(path, copy))
      return warn(
        "writtenFile",
        `${path} held ${kind} from an older tidelab or from another program, which is now kept as ${copy}.`,
      );
  }
}

async function saveToDrive(drive: Drive, path: string, contents: Contents, rule: SaveRule): Promise<void> {
  if (typeof contents === "function")
    throw new Error(
      `JupyterLite cannot write ${path} in this format. Choose another, or use a Jupyter with a server.`,
    );
  const pieces = typeof contents === "string" || contents instanceof Uint8Array ? [contents] : [...contents];
  const bytes = joinBytes(
    pieces.map((piece) => (typeof piece === "string" ? new TextEncoder().encode(piece) : piece)),
  );
  const fail = (cause: unknown): never => {
    throw writeFailure(path, cause);
  };
  const old = await drive.read(paths.resolve(path)).catch(fail);
  const isOurs = old && rule.replaceable?.recognise(old.subarray(0, OPENING_BYTES), old.length) === "ours";
  if (old && !(rule.overwrite ?? isOurs)) throw refusalOf(path, rule);
  await drive.write(paths.resolve(path), bytes).catch(fail);
}

/** Saves a file whole or not at all, and makes its folder if need be. */
export async function saveFile(path: string, contents: Contents, rule: SaveRule = {}): Promise<void> {
  if (platform.drive) return saveToDrive(platform.drive, path, contents, rule);
  checkSavable(path, rule);
  try {
    disk().makeFolder(paths.dirname(path));
  } catch (cause) {
    throw writeFailure(path, cause);
  }
  let refusal: unknown;
  await writeAtomically(path, contents, (draft) => {
    if (!rule.overwrite && claim(draft, path)) return;
    // The name is judged again, since another writer may have taken it while the draft was written.
    let found: Ownership | "vacant";
    try {
      found = checkSavable(path, rule);
    } catch (error) {
      refusal = error;
      return;
    }
    if (found === "vacant" && !rule.overwrite) {
      if (!claim(draft, path)) refusal = refusalOf(path, rule);
      return;
    }
    if (found === "possibly") keepCopy(path, rule.replaceable?.name ?? "a file");
    disk().rename(draft, path);
  });
  if (refusal) throw refusal as Error;
}
