// The disk, where there is one, and files in memory, which read as the disk's do.

import { platform } from "#platform";
import { fromUtf8 } from "./bytes.js";
import type { Disk, Files, Paths } from "./platform/contract.js";

export const paths: Paths = platform.paths;

export const hasDisk: boolean = platform.disk !== undefined;

/** `instead` says what a user can do in a browser. */
export function requireDisk(what: string, instead: string): void {
  if (!hasDisk) throw new Error(`${what} needs a disk, which a browser does not have. ${instead}`);
}

export function disk(): Disk {
  requireDisk("This", "Run it in Node or in a Jupyter with a server.");
  return platform.disk as Disk;
}

/** Unlike `paths.join`, it keeps both slashes of a folder's http:// address. */
export const fileIn = (folder: string, file: string): string =>
  /^https?:\/\//.test(folder) ? folder.replace(/\/?$/, "/") + file : paths.join(folder, file);

export const codeOf = (error: unknown): string | undefined => (error as { code?: string } | undefined)?.code;

/** False too if it cannot be told. */
export function exists(path: string, files: Files = disk()): boolean {
  try {
    return files.status(path) !== undefined;
  } catch {
    return false;
  }
}

/** The text of a file, or "" if it cannot be read. */
export function readOrEmpty(path: string): string {
  const files = disk();
  try {
    return fromUtf8(files.read(path));
  } catch {
    return "";
  }
}

/** `contents` are by name. They all lie in one folder. */
export function filesInMemory(contents: ReadonlyMap<string, Uint8Array>): Files {
  const byPath = new Map([...contents].map(([name, bytes]) => [paths.resolve(name), bytes]));
  const read = (path: string): Uint8Array => {
    const bytes = byPath.get(paths.resolve(path));
    if (bytes) return bytes;
    throw Object.assign(new Error(`${path} is not among the files that were given`), { code: "ENOENT" });
  };
  return {
    read,
    list: (folder) =>
      [...byPath.keys()]
        .filter((path) => paths.dirname(path) === paths.resolve(folder))
        .map((path) => paths.basename(path)),
    status: (path) =>
      byPath.has(paths.resolve(path)) ? { kind: "file", size: read(path).length, modified: 0 } : undefined,
    readInto(path, target, offset) {
      const part = read(path).subarray(offset, offset + target.length);
      target.set(part);
      return part.length;
    },
  };
}

/** Matches the whole names that a shell would, with its * and ?. */
export function wildcard(pattern: string): RegExp {
  const source = pattern
    .replace(/[^\w*?]/g, "\\$&")
    .replace(/\*+/g, ".*")
    .replaceAll("?", ".");
  return new RegExp(`^${source}$`);
}
