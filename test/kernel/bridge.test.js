// The generated Python forms, Python's wording, and batches. test/e2e/python.test.js runs the package itself.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LEFT_OUT } from "../../scripts/python/left-out.js";
import { batchedValue, inBatch } from "../../src/base/batches.js";
import { remembered } from "../../src/base/cache.js";
import * as library from "../../src/index.js";
import { inPython, pythonName } from "../../src/kernel/bridge/wording.js";
import { ROOT } from "../support/tools.js";

const generated = (name) => readFileSync(join(ROOT, "python/tidelab", name), "utf8");
const api = JSON.parse(generated("_api.json"));

test("every public name has a Python form, or a reason why not", () => {
  const defined = new Set(generated("_api.py").match(/(?<=^(?:def |class )?)\w+(?=[(:])/gm));
  const lacking = Object.keys(library).filter((name) => !defined.has(pythonName(name)));
  expect(lacking).toEqual(Object.keys(LEFT_OUT).filter((name) => name in library));
});

test("no two names share a Python name", () => {
  expect(new Set(Object.values(api.names)).size).toBe(Object.keys(api.names).length);
});

test("the unit that a comment gives an option is the one that the option's own check names", () => {
  let compared = 0;
  for (const [name, { params, isAsync }] of Object.entries(api.exported)) {
    const fields = Object.entries((params?.length === 1 && !isAsync && params[0].fields) || {});
    const valid = Object.fromEntries(
      fields.filter(([, field]) => field.number && !field.optional).map(([key]) => [key, 1]),
    );
    for (const [key, field] of fields) {
      try {
        library.collectWarnings(() => library[name]({ ...valid, [key]: NaN }));
      } catch ({ message }) {
        const [, unit] = new RegExp(`: ${key} must be .*, in (kpc|km/s|M☉|Gyr), but`).exec(message) ?? [];
        if (unit) expect((field.item ?? field).unit, `${name}: ${key}`).toBe(unit.replace("☉", "sun"));
        if (unit) compared++;
      }
    }
  }
  expect(compared).toBeGreaterThan(20);
});

test.each([
  ["hernquist: scaleRadius must be above 0.", "hernquist: scale_radius must be above 0."],
  ["Write new Satellite({ model, lookbackTime: 3 }).", "Write Satellite(model=…, lookback_time=3)."],
  [
    "It takes { big: { position, axis: [x, y, z] } }.",
    "It takes dict(big=dict(position=…, axis=[x, y, z])).",
  ],
  ["Add overwrite: true.", "Add overwrite=True."],
  ['Give fixed: { scaleRadius: 1 } or time: "last".', 'Give fixed=dict(scale_radius=1) or time="last".'],
  ["Write ({ energy }) => Math.min(1, energy).", "Write lambda energy: np.minimum(1, energy)."],
  [
    "runs/scaleRadius and scaleRadius.csv have no column myColumn.",
    "runs/scaleRadius and scaleRadius.csv have no column myColumn.",
  ],
])("%s is put as Python has it", (text, worded) => {
  expect(inPython(text, new Set(Object.keys(api.names)))).toBe(worded);
});

test("a batch asks once, keeps no stand-in, and follows a loop that the answers lead elsewhere", () => {
  const asked = [];
  const ask = (given) => (asked.push(given.length), given.map((x) => x * x));
  const square = (x) => batchedValue("coordinates", ask, [x]);
  const known = new Map();
  const cached = (x) => remembered(known, x, () => square(x));
  expect(inBatch("coordinates", () => [2, 3, 4].map(cached))).toEqual([4, 9, 16]);
  expect([asked, [...known.values()]]).toEqual([[3], [4, 9, 16]]);
  expect(inBatch("coordinates", () => square(square(3)) + square(2))).toBe(85);
  expect(inBatch("integrals", () => square(5))).toBe(25);
});
