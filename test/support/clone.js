import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { hasCommand, need, ROOT, run, scratch } from "./tools.js";

export async function succeed(cwd, command, ...args) {
  const { status, stdout, stderr } = await run(command, args, {
    cwd,
    shell: command === "npm" && process.platform === "win32",
  });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** A repository with the checkout's files as they are now, committed or not. */
export async function freshClone(context) {
  need(context, hasCommand("git"), "git");
  const clone = scratch();
  const files = await succeed(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0"))
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(clone, file));
  await succeed(clone, "git", "init", "-q");
  await succeed(clone, "git", "add", "-A");
  await succeed(clone, "git", "-c", "user.name=test", "-c", "user.email=", "commit", "-qm", "Test");
  return clone;
}
