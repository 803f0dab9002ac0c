import { parse, transforms, version, View } from "vega";
import { compile } from "vega-lite";
import { expect, test } from "vitest";
import manifest from "../../../package.json";
import { forgetOldRows } from "../../../src/show/charts/forget-rows.js";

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

/** How many keys a view gains while its rows are replaced over and over. */
async function growth() {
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
  expect(view.scale("y").domain()).toEqual([0, 100]);
  return weight(view) - early;
}

test("Vega is held to the minor version whose internals are patched", () => {
  expect(manifest.dependencies.vega).toBe("~6.4.0");
  expect(version).toMatch(/^6\.4\./);
});

test("a view holds no more than at first and draws the last rows, and each half of the patch is still needed", async () => {
  forgetOldRows();
  expect(await growth()).toBe(0);

  View.prototype.cleanThreshold = 1e4;
  expect(await growth()).toBeGreaterThan(0);

  View.prototype.cleanThreshold = 0;
  transforms.relay = Object.getPrototypeOf(transforms.relay);
  expect(await growth()).toBeGreaterThan(0);
});
