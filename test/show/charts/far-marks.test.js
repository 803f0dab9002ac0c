// resvg can end the whole process over what lies far outside a picture, so these charts are drawn in another process.

import { expect, test } from "vitest";
import { LIBRARY, run, scriptArguments } from "../../support/tools.js";

test("charts with marks far beyond their axes are drawn, as files and in a notebook", async () => {
  const code = `
const { stillOf } = await import(${JSON.stringify(new URL("show/display/still.js", LIBRARY).href)});
const x = { field: "x", type: "quantitative", scale: { domain: [0, 1] } };
const faint = { data: { values: [{ x: 0.5 }, { x: 50 }, { x: -50 }] }, mark: { type: "circle", opacity: 0.5, clip: true }, encoding: { x } };
const satellite = new t.Satellite({ ...t.referenceExperiment().satellite, particles: 2000 });
await satellite.evolve({ until: 2, snapshotEvery: 1, gravity: "expansion", threads: 1 });
const track = t.tidalTrackChart({ dwarf: satellite.remnantHistory() });
for (const chart of [faint, track, t.chartGrid([track, track])])
  console.log((await t.chartToPng(chart)).length > 500, (await stillOf([chart])).base64.length > 500);`;
  const { stdout, stderr } = await run(process.execPath, scriptArguments(code));
  expect(stdout, stderr).toBe("true true\n".repeat(3));
});
