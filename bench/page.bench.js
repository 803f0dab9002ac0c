// The stand-alone page of the full run: its size, and the time from a slider's move to the painted frame.

import { statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { savePage } from "../dist/index.js";
import { fullRun, median, OUT, percentile, printTable, printTargets } from "./support.js";

const MOVES = 200;

/** Runs in the page. A task queued from an animation frame runs once that frame is painted. */
async function timeMoves([name, count]) {
  const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const input = document.querySelector(`input[name=${name}]`);
  const times = [];
  for (let i = 0; i < count; i++) {
    // Moves come at any moment between two frames, as a hand's do.
    await new Promise((resolve) => setTimeout(resolve, 20 + ((7 * i) % 17)));
    const start = performance.now();
    if (name) {
      input.valueAsNumber = Math.round(input.max * (0.9 - (0.7 * (i % 40)) / 40));
      input.dispatchEvent(new Event("input"));
      await window.plotted();
    }
    const drawn = performance.now() - start;
    await painted();
    times.push([drawn, performance.now() - start]);
  }
  return times;
}

const path = await savePage(await fullRun(), join(OUT, "explorer.html"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  args: ["--disable-background-networking"],
});
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(pathToFileURL(path).href);
  const opening = await page.evaluate(() => window.plotted().then(() => performance.now()));
  const rows = [];
  for (const [what, name] of [
    ["Move α", "alpha"],
    ["Move the time", "time"],
    ["Move nothing", null],
  ]) {
    const times = await page.evaluate(timeMoves, [name, MOVES]);
    const painted = times.map(([, time]) => time);
    rows.push([what, median(times.map(([time]) => time)), median(painted), percentile(painted, 0.95)]);
  }
  console.log(`Chromium ${browser.version()}; the page opens in ${Math.round(opening)} ms.\n`);
  printTable([["", "Computed and drawn (ms)", "Painted, median (ms)", "95th percentile (ms)"], ...rows]);
  printTargets([
    ["Size (MB)", statSync(path).size / 1e6, "≤", 8],
    ["α to painted frame, median (ms)", rows[0][2], "≤", 33],
    ["Time to painted frame, median (ms)", rows[1][2], "≤", 33],
  ]);
} finally {
  await browser.close();
}
