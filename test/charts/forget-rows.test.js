import { parse, View } from "vega";
import { compile } from "vega-lite";
import { expect, test } from "vitest";
import { forgetOldRows } from "../../src/charts/forget-rows.js";

/** How many keys can be reached from a value. */
function weight(root) {
  const seen = new Set([root]);
  let keys = 0;
  for (const object of seen) {
    for (const { value } of Object.values(Object.getOwnPropertyDescriptors(object))) {
      keys++;
      if (typeof value === "object" && value !== null) seen.add(value);
    }
  }
  return keys;
}

test("a view whose rows are replaced over and over holds no more than at first, and draws the last", async () => {
  forgetOldRows();
  const { spec } = compile({
    data: { name: "rows" },
    transform: [{ calculate: "2 * datum.y", as: "twice" }],
    mark: "line",
    encoding: {
      x: { field: "x", type: "quantitative", axis: null },
      y: { field: "twice", type: "quantitative", axis: null },
      detail: { field: "label" },
    },
  });
  const view = new View(parse(spec), { renderer: "none" });
  const replace = async (times) => {
    for (let y = 1; y <= times; y++) {
      const rows = Array.from({ length: 20 }, (_, x) => ({ x, y, label: x % 2 }));
      await view.data("rows", rows).runAsync();
    }
  };
  await replace(3);
  const early = weight(view);
  await replace(50);
  expect(weight(view)).toBe(early);
  expect(view.scale("y").domain()).toEqual([0, 100]);
});
