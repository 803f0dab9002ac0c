import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { copyCourse, describeCopy } from "../../src/kernel/course.js";
import { hasCommand, need, scratch } from "../support/tools.js";

function cloneWith(lessons) {
  const folder = scratch(),
    course = join(folder, "notebooks");
  mkdirSync(course);
  const write = (where, files) =>
    Object.entries(files).forEach(([name, text]) =>
      writeFileSync(join(folder, where, `${name}.ipynb`), text),
    );
  write("notebooks", lessons);
  const mine = (...names) =>
    names.map((name) => readFileSync(join(folder, `my-notebooks/${name}.ipynb`), "utf8"));
  return { folder, write, mine, copy: () => copyCourse(folder, course) };
}

test("outside a clone, the course goes into notebooks, and overwrites nothing", () => {
  const folder = scratch(),
    tour = join(folder, "notebooks/01-tour.ipynb");
  expect(copyCourse(folder).added).toContain("01-tour.ipynb");
  writeFileSync(tour, "my notes");
  expect(copyCourse(folder)).toMatchObject({ added: [], updated: [], kept: [] });
  expect(readFileSync(tour, "utf8")).toBe("my notes");
});

test("a pull brings new lessons and renews untouched ones, and the user's changes stay", () => {
  const { folder, write, mine, copy } = cloneWith({ a: "old", b: "old" });
  copy();
  write("my-notebooks", { a: "my notes" });
  write("notebooks", { a: "new", b: "new", c: "new" });
  expect(describeCopy(copy())).toMatch(/Added c\.ipynb.*Updated b\.ipynb.*Kept your a\.ipynb/s);
  expect(mine("a", "b", "c")).toEqual(["my notes", "new", "new"]);

  // Without its record, no copy can be told from the user's work.
  writeFileSync(join(folder, "my-notebooks/.tidelab-lessons.json"), "{ damaged");
  write("notebooks", { b: "newer" });
  rmSync(join(folder, "my-notebooks/a.ipynb"));
  copy();
  expect(mine("a", "b")).toEqual(["new", "new"]);
});

test("work that was done in the tracked lessons outlives their restoring", (context) => {
  need(context, hasCommand("git"), "git");
  const { folder, write, mine, copy } = cloneWith({ a: "old" });
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=test", "-c", "user.email=", ...args], {
      cwd: folder,
      stdio: "pipe",
    });
  git("init");
  git("add", "-A");
  git("commit", "-m", "Test");
  write("notebooks", { a: "my notes" });
  copy();
  git("checkout", "notebooks");
  copy();
  expect(mine("a")).toEqual(["my notes"]);
});
