// The user's own copy of the lessons. It follows the course, except where the user has changed it.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { builtPath } from "../base/platform/node/built.js";
import { outputOf } from "./python.js";

export interface CourseCopy {
  readonly target: string;
  readonly added: string[];
  readonly updated: string[];
  /** The user has changed these, and so has the course. */
  readonly kept: string[];
}

/** By name, of each lesson as it was copied. */
type Digests = Record<string, string | undefined>;

const digestOf = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

function readDigests(path: string): Digests {
  try {
    return { ...(JSON.parse(readFileSync(path, "utf8")) as Digests) };
  } catch {
    // Every copy then counts as changed, and stays.
    return {};
  }
}

/** Into `folder`/notebooks, or in a clone, where git tracks that folder, into my-notebooks. */
export function copyCourse(folder: string, course: string = builtPath("../notebooks")): CourseCopy {
  const usual = join(folder, "notebooks");
  const isClone = existsSync(usual) && realpathSync(usual) === realpathSync(course);
  const target = isClone ? join(folder, "my-notebooks") : usual;
  mkdirSync(target, { recursive: true });
  const record = join(target, ".tidelab-lessons.json"),
    digests = readDigests(record);
  // Work that was done in the course itself must outlive a `git restore` there.
  const edited =
    (isClone && outputOf("git", ["-C", course, "diff", "--name-only", "--relative", "HEAD"])) || "";
  const copy: CourseCopy = { target, added: [], updated: [], kept: [] };
  for (const name of readdirSync(course).filter((each) => each.endsWith(".ipynb"))) {
    const path = join(target, name),
      lesson = readFileSync(join(course, name)),
      latest = digestOf(lesson);
    const own = existsSync(path) ? digestOf(readFileSync(path)) : undefined;
    if (own !== latest) {
      if (own !== undefined && own !== digests[name]) {
        if ((digests[name] ?? latest) !== latest) copy.kept.push(name);
        continue;
      }
      writeFileSync(path, lesson);
      copy[own ? "updated" : "added"].push(name);
    }
    digests[name] = edited.split("\n").includes(name) ? undefined : latest;
  }
  writeFileSync(record, JSON.stringify(digests));
  return copy;
}

export function describeCopy({ target, added, updated, kept }: CourseCopy): string {
  const listed = (names: string[]): string =>
    names.length > 3 ? `${names.length} lessons` : names.join(", ");
  return [
    `Your notebooks are in ${target}`,
    added.length > 0 && `Added ${listed(added)}.`,
    updated.length > 0 && `Updated ${listed(updated)}, which you had not changed.`,
    ...kept.map((name) => `Kept your ${name}. To get its newer version too, rename yours and start again.`),
  ]
    .filter(Boolean)
    .join("\n");
}
