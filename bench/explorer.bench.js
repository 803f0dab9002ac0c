// From a slider to the painted frame in real JupyterLab, the kernel's share of that, the view's frames, and memory over 1,000 moves.
//
// A move misses its target, because it makes a trip through the server and the browser paints in software. The kernel
// needs at most 4 ms, also for 10⁶ particles.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MAIN_ROWS, planOverview } from "../dist/show/charts/overview.js";
import { explore, extendedStars } from "../dist/index.js";
import { plotted, printedBy, runCell, sliderIn, startJupyter, writeNotebook } from "../test/support/lab.js";
import { frameRates, millionRun, timeMoves } from "./frames.js";
import { fullRun, median, percentile, printTable, printTargets, timings } from "./support.js";

const BLOCKS = 5;
const MOVES_IN_BLOCK = 200;
const MEGABYTE = 2 ** 20;

/** The milliseconds that a move costs the kernel: the three main charts and the read-out, ready to send. */
async function kernelShare(satellite) {
  const { sliders } = explore(satellite, { portion: extendedStars });
  const moves = await timings(400, (i) => void (sliders.energyScale.value = 0.55 + 0.25 * Math.sin(i / 7)));
  const overview = planOverview(satellite.total);
  const [direct] = await timings(1, () => {
    const stars = satellite.component(extendedStars);
    const components = { populations: { stars }, darkMatter: stars.complement(), total: satellite.total };
    for (const name of ["density", "massLoss", "tails"])
      MAIN_ROWS[name](overview, components, satellite.times.at(-1));
  });
  return { median: median(moves.slice(50)), high: percentile(moves.slice(50), 0.95), direct };
}

/** Runs in the page: moves that wait for nothing, far faster than the kernel can answer. */
async function flood(track) {
  for (let i = 0; i < 1000; i++) {
    track.noUiSlider.set(-0.3 + 0.2 * Math.sin(i));
    await new Promise((resolve) => setTimeout(resolve));
  }
  track.noUiSlider.set(Math.log10(0.456));
}

/** Playwright copies every websocket message out of the page, as no user's browser does. It has no public switch for that. */
function stopRecordingTraffic(page) {
  return page._connection.toImpl(page).delegate._mainFrameSession._client.send("Network.disable");
}

async function inJupyterLab(satellite, blocks) {
  const folder = mkdtempSync(join(tmpdir(), "tidelab-"));
  writeNotebook(join(folder, "bench.ipynb"), [
    `import { explore, extendedStars, Satellite } from "tidelab";
     import { setFlagsFromString } from "node:v8";
     import { runInNewContext } from "node:vm";
     setFlagsFromString("--expose-gc");
     const collect = runInNewContext("gc");
     // Dead buffers are freed on another thread, some time after a collection.
     const heldBytes = async () => {
       for (let i = 0; i < 3; i++) await new Promise((resolve) => (collect(), setTimeout(resolve, 300)));
       collect();
       return process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
     };
     explore(await Satellite.open(${JSON.stringify(satellite.folder)}), { portion: extendedStars });`,
  ]);
  const server = await startJupyter("lab", folder);
  try {
    const page = await server.open("bench.ipynb");
    const cell = await runCell(page, 0);
    await cell.locator("canvas").nth(3).waitFor();
    await cell.locator(".tidelab-explorer").evaluate((element) => element.scrollIntoView());
    const track = sliderIn(cell, "E₀").locator(".noUi-target");
    await stopRecordingTraffic(page);
    const tools = await page.context().newCDPSession(page);
    const memory = async () => {
      await tools.send("HeapProfiler.collectGarbage");
      const { usedSize } = await tools.send("Runtime.getHeapUsage");
      return [
        Number(await printedBy(page, "console.log(await heldBytes())")) / MEGABYTE,
        usedSize / MEGABYTE,
      ];
    };
    const times = [],
      held = [];
    for (let block = 0; block < blocks; block++) {
      times.push(
        ...(await track.evaluate(timeMoves, { first: block * MOVES_IN_BLOCK, count: MOVES_IN_BLOCK })),
      );
      held.push(await memory());
    }
    await track.evaluate(flood);
    await page.waitForTimeout(2000);
    const drawn = (await plotted(cell.locator(".tidelab-chart").nth(1))).filter(
      ({ label }) => label === "stars",
    );
    const exact = satellite
      .component(extendedStars.with({ energyScale: 0.456 }))
      .massHistory({ radius: 3 })
      .array("fraction");
    return {
      times,
      held,
      ...(await frameRates(cell)),
      gap: Math.max(...exact.map((value, i) => Math.abs(drawn[i].y / value - 1))),
    };
  } finally {
    await server.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}

const [full, million] = [await fullRun(), await millionRun()];
const { times, held, gap, turning, playing } = await inJupyterLab(full, BLOCKS);
const atMillion = await inJupyterLab(million, 1);
const [small, large] = [await kernelShare(full), await kernelShare(million)];

printTable([
  ["Kernel, ms a move", "Median", "95th percentile", "By direct sums"],
  ["10⁵ particles", small.median, small.high, small.direct],
  ["10⁶ particles", large.median, large.high, large.direct],
]);
printTable([
  ["Moves", "Kernel holds, MB", "Page holds, MB"],
  ...held.map((sizes, i) => [String((i + 1) * MOVES_IN_BLOCK), ...sizes.map((size) => size.toFixed(1))]),
]);
const growth = (side) => held.at(-1)[side] - held[1][side];
printTargets([
  ["Slider to painted frame, median, ms", median(times), "≤", 25],
  ["Slider to painted frame, 95th percentile, ms", percentile(times, 0.95), "≤", 100],
  ["Slider to painted frame at 10⁶ particles, median, ms", median(atMillion.times), "≤", 25],
  ["Turning, frames a second", turning, "≥", 30],
  ["Play, frames a second", playing, "≥", 30],
  ["Turning at 10⁶ particles", atMillion.turning, "≥", 30],
  ["Play at 10⁶ particles", atMillion.playing, "≥", 30],
  ["Kernel's share at 10⁵ particles, ms", small.median, "≤", 10],
  ["Kernel's share at 10⁶ particles, ms", large.median, "≤", 10],
  ["Drawn against the last value, after a flood of 1,000 moves, %", 100 * gap, "≤", 0.5],
  ["Kernel's growth over the last 600 moves, MB", growth(0), "≤", 2],
  ["Page's growth over the last 600 moves, MB", growth(1), "≤", 2],
]);
