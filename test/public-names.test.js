// An exported name is a promise. Add a new one to unreleased.txt, and never remove one from released.txt.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from "../dist/index.js";

const listed = (file) =>
  readFileSync(new URL(`fixtures/public-names/${file}`, import.meta.url), "utf8").match(/\w+/g) ?? [];

test("every released name is still exported", () => {
  expect(listed("released.txt").filter((name) => !(name in library))).toEqual([]);
});

test("every other export is listed in test/fixtures/public-names/unreleased.txt", () => {
  const released = listed("released.txt");
  const added = Object.keys(library).filter((name) => !released.includes(name));
  expect(added.sort()).toEqual(listed("unreleased.txt").sort());
});
