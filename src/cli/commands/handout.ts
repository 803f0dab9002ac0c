import type { Command } from "commander";
import { existsSync, lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { builtPath } from "../../base/platform/node/built.js";
import { saveFile } from "../../files/storage/save-file.js";
import { hasSolutions, type Notebook, studentCopy } from "../student-copy.js";

function notebooksAt(path: string): string[] {
  if (!existsSync(path))
    throw new Error(
      `There is no ${resolve(path)}. Name notebooks to copy, or give the folder to write with --out.`,
    );
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => name.endsWith(".ipynb"));
  if (names.length > 0) return names.sort().map((name) => join(path, name));
  throw new Error(
    `${resolve(path)} holds no notebooks to copy. To write the course there, give it with --out.`,
  );
}

const read = (path: string): Notebook => JSON.parse(readFileSync(path, "utf8")) as Notebook;

function holdsSolutions(path: string): boolean {
  try {
    return hasSolutions(read(path));
  } catch {
    // It is no notebook, and stays as it is.
    return false;
  }
}

function copyOf(path: string): string {
  try {
    return `${JSON.stringify(studentCopy(read(path)), null, 1)}\n`;
  } catch (cause) {
    const reason =
      cause instanceof SyntaxError ? "it is not JSON. Name a Jupyter notebook." : (cause as Error).message;
    throw new Error(`${path} cannot be copied: ${reason}`, { cause });
  }
}

async function handout(paths: string[], { out }: { out: string }): Promise<void> {
  const sources = (paths.length > 0 ? paths : [builtPath("../notebooks")]).flatMap(notebooksAt);
  const names = sources.map((source) => basename(source));
  const twice = names.find((name, i) => names.indexOf(name) !== i);
  if (twice)
    throw new Error(
      `Two of the notebooks are called ${twice}. Rename one, or copy them to different folders.`,
    );
  // All are read first, so that a bad one leaves no half of a course.
  const copies = sources.map(copyOf);
  const kept = names.filter(
    (name) =>
      existsSync(out) && statSync(out).isDirectory() && lstatSync(join(out, name), { throwIfNoEntry: false }),
  );
  // They would be kept, and so reach the students.
  const solved = kept.filter((name) => holdsSolutions(join(out, name)));
  if (solved.length > 0)
    throw new Error(
      `${resolve(out)} already holds notebooks with solutions: ${solved.join(", ")}. Nothing was written. Give another folder with --out.`,
    );
  for (const [i, name] of names.entries())
    if (!kept.includes(name))
      await saveFile(join(out, name), copies[i], { advice: "Run the command again." });
  console.log(
    `Wrote ${names.length - kept.length} of ${names.length} notebooks, without solutions, into ${resolve(out)}.`,
  );
  const unmarked = names.filter((name, i) => !kept.includes(name) && !holdsSolutions(sources[i]));
  if (unmarked.length > 0)
    console.log(
      `No solution was found in ${unmarked.join(", ")}. To mark one, give its cell the tag "solution", and delete the copy.`,
    );
  if (kept.length > 0)
    console.log(
      `These were there already, and are left as they are: ${kept.join(", ")}. Delete one to get it afresh.`,
    );
}

export function register(program: Command): void {
  program
    .command("handout")
    .description("write copies of the course for students, without solutions; no file is ever replaced")
    .argument("[notebooks...]", "notebooks of your own, or folders of them (default: the course)")
    .option("--out <folder>", "where the copies go", "handout")
    .action(handout);
}
