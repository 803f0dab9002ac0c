// The subcommands, flags and choices of each release are all still there.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commandLineOf } from "../../scripts/api/command-line.js";
import { ROOT } from "../support/tools.js";

const REPORTS = join(ROOT, "test/fixtures/released-api");

test("the command still takes all that each release took", async () => {
  const today = await commandLineOf(join(ROOT, "bin/tidelab.js"));
  // An argument may become optional, and optional ones may follow.
  const loose = (line) => line.replace(/<(.*?)>/g, "[$1]");
  const isKept = (line) =>
    today.some((now) => [line, loose(line)].some((form) => now === form || now.startsWith(`${form} [`)));
  for (const name of readdirSync(REPORTS).filter((file) => file.endsWith(".txt"))) {
    const released = readFileSync(join(REPORTS, name), "utf8").trim().split("\n");
    expect(
      released.filter((line) => !isKept(line)),
      name,
    ).toEqual([]);
  }
});
