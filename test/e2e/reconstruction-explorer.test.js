// The explorer and the figure of one small reconstruction.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as t from "../../src/index.js";
import { stillOf } from "../../src/show/display/still.js";
import { collectWarnings } from "../../src/base/warnings.js";

const folder = mkdtempSync(join(tmpdir(), "tidelab-"));
let past;
beforeAll(async () => {
  const small = { lookbackTime: [0.2, 0.5], trials: 24, runs: 2, particles: 1000, folder };
  ({ result: past } = await collectWarnings(() =>
    t.reconstruct({ dwarf: "Fornax", host: t.mwPotential2014(), hostMass: [0.7, 1.4], ...small }),
  ));
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const drawn = (chart, table, label, column) =>
  chart
    .toSpec()
    .datasets[table].filter((row) => row.label === label)
    .map((row) => row[column] ?? NaN);

function expectBands({ charts }, table, { history }) {
  const column = (name) => Array.from(history.array(name));
  expect(drawn(charts.boundMass, table, "total", "y")).toEqual(column("boundMass"));
  expect(drawn(charts.boundMass, table, "stars", "high")).toEqual(column("stellarMassHigh"));
  expect(drawn(charts.stellarLoss, table, "stars", "low")).toEqual(
    column("stellarFractionHigh").map((kept) => 100 * (1 - kept)),
  );
}

test("it starts at the reconstruction, with a slider for each assumption that was varied", () => {
  const explorer = t.explore(past);
  expect(Object.keys(explorer.sliders).join(" ")).toBe(
    "lookbackTime hostMass coreProbability stellarMass concentration metallicity size",
  );
  expect([explorer.changes, explorer.posterior.initial]).toEqual([{}, past.initial]);
  expectBands(explorer, "curves", past);
  expect(explorer.charts.boundMass.toSpec().datasets.pinned).toEqual([]);
  expect(() => t.explore(past, { time: 0 })).toThrow(/takes no options/);
  expect(() => (explorer.sliders.lookbackTime.value = [0.1, 0.4])).toThrow("[min, max], from 0.2 to 0.5");
});

test("each slider, at either end, draws what reweight gives before the original, until Reset", () => {
  const explorer = t.explore(past);
  for (const [name, slider] of Object.entries(explorer.sliders)) {
    const isSpan = Array.isArray(slider.value),
      [min, max] = isSpan ? slider.value : [slider.min, slider.max];
    for (const end of [min, max]) {
      const value = (slider.value = isSpan ? [end, end] : end);
      const changes =
        name in past.assumptions.priors ? { priors: { [name]: { scatter: value } } } : { [name]: value };
      const posterior = past.reweight(changes);
      expect([explorer.changes, explorer.posterior.initial]).toEqual([changes, posterior.initial]);
      expect(posterior.effectiveRuns).not.toBe(past.effectiveRuns);
      expectBands(explorer, "curves", posterior);
      expectBands(explorer, "pinned", past);
      expect([String(explorer).includes("NaN"), explorer.notice !== ""]).toEqual([false, posterior.isThin]);
    }
    explorer.reset();
    expect([explorer.changes, explorer.posterior.initial]).toEqual([{}, past.initial]);
  }
});

test("it says when few trials remain, or none, in words and in its still image", async () => {
  const explorer = t.explore(past),
    { lookbackTime } = explorer.sliders;
  await lookbackTime.model.receive({ method: "update", state: { index: [0, 10] } });
  expect(explorer.changes).toEqual({ lookbackTime: [0.2, 0.3] });
  const speed = explorer.posterior.initial.maxCircularSpeed.median.toPrecision(3);
  expect(String(explorer)).toMatch(
    new RegExp(
      `^Fornax, reweighted.*\\nInfall .* 0.2 to 0.3[^]*V_max: ${speed} km/s[^]*Too few trials remain`,
    ),
  );
  const untried = [0.3, 0.31, 0.32, 0.33].find((time) => !past.trials.array("lookbackTime").includes(time));
  lookbackTime.value = [untried, untried + 0.001];
  expect(String(explorer)).toMatch(/Stars lost: –[^]*No trial meets these assumptions/);
  expect((await stillOf(explorer.stills())).base64).toMatch(/^iVBOR/);
});

test("the figure counts the trials, marks the full runs, and names what moves the answer most", async () => {
  const figure = t.reconstructionChart(past),
    [histories, , sensitivity] = figure.concat.map(({ concat }) => concat);
  const rowsOf = (chart) => chart.layer.find(({ mark }) => mark.type === "point").data.values;
  expect(figure.title.subtitle).toContain(
    `24 trials that count as ${Number(past.effectiveRuns.toPrecision(2))};`,
  );
  expect(rowsOf(histories[2]).map(({ y }) => y)).toEqual(
    Array.from(past.runs.array("stellarLoss"), (loss) => 100 * loss),
  );
  expect(rowsOf(sensitivity[2]).map(({ x }) => x)).toEqual(
    Array.from(past.sensitivity.array("maxCircularSpeed")).slice(0, 6),
  );
  expect(await t.chartToSvg(figure)).toContain("With other assumptions");
});
