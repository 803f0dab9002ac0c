// The stand-alone pages in Chromium: their sizes, their sliders and frames, and the laboratory's simulation.
// A new orbit misses its target. The solver has one worker, and the page's thread, which finds each snapshot's centre
// and draws it, is busy for longer still.

import { statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { saveLaboratory, savePage } from "../dist/index.js";
import { CHROMIUM } from "../test/support/lab.js";
import { frameRates, timeMoves } from "./frames.js";
import { fullRun, median, OUT, percentile, printTable, printTargets } from "./support.js";

const MOVES = 200;

/** Runs in the page. The seconds from a choice of preset to the first frame after t = 0, and to the run's end. */
async function timeRun(menu, index) {
  const view = document.querySelector(".tidelab-galaxy");
  const start = performance.now();
  const isMoving = new Promise((resolve) =>
    view.addEventListener("tidelab-drawn", () => {
      const time = Number(/([\d.]+) Gyr/.exec(view.textContent)[1]);
      if (time > 0 && time < 12) setTimeout(() => resolve(performance.now()));
    }),
  );
  menu.selectedIndex = index;
  menu.dispatchEvent(new Event("change"));
  await window.plotted();
  return [await isMoving, performance.now()].map((end) => (end - start) / 1000);
}

const paths = [
  await savePage(await fullRun(), join(OUT, "explorer.html")),
  await saveLaboratory(join(OUT, "laboratory.html")),
];
const browser = await chromium.launch({
  executablePath: CHROMIUM,
  args: ["--disable-background-networking", "--disable-gpu"],
});
try {
  const results = [];
  let page;
  for (const path of paths) {
    await page?.close();
    page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    await page.goto(pathToFileURL(path).href);
    await page.evaluate(() => window.plotted());
    const tools = await page.context().newCDPSession(page),
      times = [],
      held = [];
    for (let block = 0; block < 5; block++) {
      times.push(
        ...(await page
          .locator("input[name=energyScale]")
          .evaluate(timeMoves, { first: block * MOVES, count: MOVES })),
      );
      await tools.send("HeapProfiler.collectGarbage");
      held.push((await tools.send("Runtime.getHeapUsage")).usedSize / 2 ** 20);
    }
    const size = statSync(path).size / 1e6;
    results.push({
      size,
      move: median(times),
      high: percentile(times, 0.95),
      growth: held[4] - held[1],
      ...(await frameRates(page)),
    });
  }
  const runs = [];
  // The published satellite is the first preset, and runs again only after another.
  for (let round = 0; round < 10; round++)
    runs.push(await page.getByLabel("Preset").evaluate(timeRun, 1 - (round % 2)));
  const published = runs.filter((_, round) => round % 2 === 1);

  const [stored, laboratory] = results;
  console.log(`Chromium ${browser.version()}, with no GPU.\n`);
  printTable([
    [
      "",
      "MB",
      "Slider to frame, median (ms)",
      "95th percentile",
      "Growth (MB)",
      "Turning (frames/s)",
      "Play",
    ],
    ["The full run's page", ...Object.values(stored)],
    ["The laboratory", ...Object.values(laboratory)],
  ]);
  printTargets([
    ["The full run's page (MB)", stored.size, "≤", 15],
    ["The laboratory (MB)", laboratory.size, "≤", 3],
    ["Slider to painted frame, median (ms)", stored.move, "≤", 16],
    ["Turning (frames a second)", stored.turning, "≥", 30],
    ["Play (frames a second)", stored.playing, "≥", 30],
    ["Growth over the last 600 moves (MB)", Math.max(stored.growth, laboratory.growth), "≤", 2],
    ["From a change to the first moving frame, median (s)", median(runs.map(([first]) => first)), "≤", 0.5],
    ["12 Gyr of the published satellite, median (s)", median(published.map(([, whole]) => whole)), "≤", 1],
  ]);
} finally {
  await browser.close();
}
