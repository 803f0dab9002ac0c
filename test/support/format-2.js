// What release 4a5ab68 stored and measured, in test/fixtures/format-2.

import { cpSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT, scratch } from "./tools.js";

export const FIXTURES = join(ROOT, "test/fixtures/format-2");
export const recorded = JSON.parse(readFileSync(join(FIXTURES, "recorded.json"), "utf8"));

export function copyOf(name) {
  const folder = join(scratch(), name);
  cpSync(join(FIXTURES, name), folder, { recursive: true });
  return folder;
}

/** When each file of the runs was written. A run that is simulated again changes this, even if it ends the same. */
export const writingTimes = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((file) => /(\.arrow|run\.json|reconstruction\.json)$/.test(file))
      .map((file) => [file, statSync(join(folder, file)).mtimeMs]),
  );

/** A measurement may add its terms in another order, so numbers are held to 10 digits. New keys are allowed. */
export function expectRecorded(actual, expected) {
  const near = (value) => {
    if (typeof value === "number")
      return value ? expect.closeTo(value, 10 - Math.log10(Math.abs(value))) : value;
    if (Array.isArray(value)) return value.map(near);
    if (value === null || typeof value !== "object") return value;
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, near(part)]));
  };
  expect(actual).toMatchObject(near(expected));
}
