import { randomUUID } from "node:crypto";
import { open, rename, rm } from "node:fs/promises";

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

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function writeFailure(path: string, cause: unknown): Error {
  const advice = ADVICE[codeOf(cause) ?? ""] ?? `${(cause as Error).message}. Mend that`;
  return new Error(`Could not write ${path}: ${advice}, and try again. What was written before is intact.`, {
    cause,
  });
}

/** The file appears whole or not at all, even if the process or the machine dies. */
export async function writeAtomically(path: string, contents: Uint8Array | string): Promise<void> {
  const draft = `${path}.${randomUUID().slice(0, 8)}${UNFINISHED}`;
  try {
    const file = await open(draft, "wx");
    try {
      await file.writeFile(contents);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, path);
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => {});
    throw writeFailure(path, cause);
  }
}
