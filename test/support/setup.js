// A warning that no test asked for fails the test that drew it.

import { afterEach, beforeEach, expect } from "vitest";
import { takeWarnings, warnings } from "./warnings.js";

const original = console.warn;

beforeEach(() => {
  console.warn = (...parts) => warnings.push(parts.join(" "));
});

afterEach(() => {
  console.warn = original;
  expect(takeWarnings(), "unexpected warnings").toEqual([]);
});
