// The files that make up one potential, which name each other.

import { paths } from "../../base/files.js";
import {
  addressOf,
  type FileSource,
  isOnDrive,
  nameOf,
  pathOf,
  readSource,
  Refusal,
} from "../../base/sources.js";
import { decode } from "../tables/decode.js";

/** Of all the files together. Files that name each other in a ring meet the last limit. */
const MOST_BYTES = 128 * 2 ** 20;
const MOST_FILES = 5000;
const DEEPEST = 8;

export interface TextFile {
  readonly source: FileSource;
  readonly name: string;
  readonly text: string;
  /** How many files lead up to it. */
  readonly depth: number;
}

/** `place` is a file, or a part of one. */
export const faultIn = (place: string, problem: string, cause?: unknown): Error =>
  new Refusal(`readPotential: ${place}: ${problem}`, { cause });

/** Says where a potential that could not be built came from. */
export function builtAt<Built>(place: string, build: () => Built): Built {
  try {
    return build();
  } catch (cause) {
    throw cause instanceof RangeError ? faultIn(place, cause.message.replace(/^\w+: /, ""), cause) : cause;
  }
}

export class TextFiles {
  private bytes = 0;
  private count = 0;

  async open(source: FileSource, depth: number = 0): Promise<TextFile> {
    const name = nameOf(source);
    if (depth > DEEPEST)
      throw faultIn(name, `files name each other over ${DEEPEST} deep. Look for one that names itself.`);
    if (++this.count > MOST_FILES)
      throw faultIn(name, `the potential has over ${MOST_FILES} files. Keep fewer of its times.`);
    const bytes = await readSource(source, {
      bytes: MOST_BYTES - this.bytes,
      refusal: () =>
        faultIn(
          name,
          `the potential's files are over ${MOST_BYTES / 2 ** 20} MiB in all. Keep fewer of its times.`,
        ),
    });
    this.bytes += bytes.length;
    return { source, name, depth, text: decode(name, bytes, undefined).replace(/^\ufeff+/, "") };
  }

  /** A file that `parent` names by a path from its own folder. */
  async beside({ source, name, depth }: TextFile, path: string): Promise<TextFile> {
    if (source instanceof Blob)
      throw faultIn(
        name,
        `it needs the file ${path}, which a File cannot reach. Give its path or address instead.`,
      );
    if (/^([a-z]{2,}:|[/\\]{2})/i.test(path))
      throw faultIn(name, `it names an address, ${path}, where a path belongs.`);
    const own = isOnDrive(source) ? name : pathOf(source);
    const found =
      own === undefined ? new URL(path, addressOf(source)) : paths.resolve(paths.dirname(own), path);
    return this.open(found, depth + 1);
  }
}
