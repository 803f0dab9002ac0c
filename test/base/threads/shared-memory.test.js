import { expect, test } from "vitest";
import { createWorkspace } from "../../../src/physics/gravity/kernel.js";

test("a solver's memory is as large as its particles need, and reserves no more", () => {
  const [small, large] = [100, 100_100].map((count) => createWorkspace(count, 1).memory);
  expect(small.buffer.byteLength).toBeLessThan(2e7);
  expect((large.buffer.byteLength - small.buffer.byteLength) / 1e5).toBeCloseTo(296, -1);
  expect(() => small.grow(1)).toThrow(RangeError);
});
