import { randomTag } from "../../base/bytes.js";
import { codeOf, disk } from "../../base/files.js";
import type { Contents } from "../../base/platform/contract.js";

/** Ends the name of a file that is still being written. */
export const UNFINISHED = ".unfinished";

const ADVICE: Record<string, string> = {
  ENOSPC: "the disk is full. Free some space",
  EDQUOT: "your disk quota is used up. Free some space",
  EFBIG: "the file is larger than this system allows. Raise the limit",
  EACCES: "you may not write there. Choose another folder",
  EPERM: "you may not write there. Choose another folder",
  EROFS: "the disk is read-only. Choose another folder",
  ENOENT: "its folder does not exist. Make the folder",
  ENOTDIR: "part of that path is a file. Choose another folder",
  EEXIST: "a file is in the way. Choose another name",
  EISDIR: "a folder has that name. Choose another name",
};

export function writeFailure(path: string, cause: unknown): Error {
  const advice = ADVICE[codeOf(cause) ?? ""] ?? `${(cause as Error).message}. Mend that`;
  return new Error(`Could not write ${path}: ${advice}, and try again. What was written before is intact.`, {
    cause,
  });
}

/**
 * The file appears whole or not at all, even if the process or the machine dies. This replaces whatever is there, so it
 * is for files that a lock guards; others go through `saveFile`. `publish` gives the finished draft its name.
 */
export async function writeAtomically(
  path: string,
  contents: Contents,
  publish: (draft: string) => Promise<void> | void = (draft) => disk().rename(draft, path),
): Promise<void> {
  const draft = `${path}.${randomTag()}${UNFINISHED}`;
  try {
    await disk().create(draft, contents);
    await publish(draft);
  } catch (cause) {
    // A RangeError is about what was to be written, not about the disk.
    throw cause instanceof RangeError ? cause : writeFailure(path, cause);
  } finally {
    try {
      disk().remove(draft);
    } catch {
      // A draft that stays behind does no harm.
    }
  }
}
