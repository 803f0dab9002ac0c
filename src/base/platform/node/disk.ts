import fs, { type Stats } from "node:fs";
import { open, writeFile } from "node:fs/promises";
import { Readable } from "node:stream";
import type { Disk, FileStatus } from "../contract.js";

function statusFrom(stats: Stats | undefined): FileStatus | undefined {
  if (!stats) return undefined;
  const kind = stats.isFile() ? "file" : stats.isDirectory() ? "folder" : "other";
  return { kind, size: stats.size, modified: stats.mtimeMs };
}

/** The text of one of Linux's own files, or "" on another system. */
export function systemFile(path: string): string {
  try {
    return fs.readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

export const disk: Disk = {
  status: (path) => statusFrom(fs.statSync(path, { throwIfNoEntry: false })),
  linkStatus: (path) => statusFrom(fs.lstatSync(path, { throwIfNoEntry: false })),
  list: (folder) => fs.readdirSync(folder),
  stream: (path) => Readable.toWeb(fs.createReadStream(path)) as ReadableStream<Uint8Array>,
  makeFolder: (path) => void fs.mkdirSync(path, { recursive: true }),
  createAtOnce: (path, text) => fs.writeFileSync(path, text, { flag: "wx" }),
  rename: (path, name) => fs.renameSync(path, name),
  touch: (path) => fs.utimesSync(path, new Date(), new Date()),
  remove: (path) => fs.rmSync(path, { force: true }),

  read(path) {
    const bytes = fs.readFileSync(path);
    // A small file may sit at any offset of Node's shared buffer, and typed arrays need alignment.
    return bytes.byteOffset === 0 ? new Uint8Array(bytes.buffer, 0, bytes.length) : new Uint8Array(bytes);
  },

  readInto(path, target, offset) {
    const descriptor = fs.openSync(path, "r");
    try {
      let done = 0;
      for (let length = 1; length > 0 && done < target.length; done += length)
        length = fs.readSync(descriptor, target, done, target.length - done, offset + done);
      return done;
    } finally {
      fs.closeSync(descriptor);
    }
  },

  async create(path, contents) {
    const file = await open(path, "wx");
    try {
      await (typeof contents === "function" ? contents(path) : writeFile(file, contents));
      await file.sync();
    } finally {
      await file.close();
    }
  },

  async append(path, text) {
    const file = await open(path, "a");
    try {
      await file.appendFile(text);
      await file.datasync();
    } finally {
      await file.close();
    }
  },

  link(path, name) {
    try {
      fs.linkSync(path, name);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EEXIST") throw error;
      // FAT and some network disks have no hard links.
      fs.copyFileSync(path, name, fs.constants.COPYFILE_EXCL);
    }
  },
};
