// A fit of six parameters to a mock stream, with the default settings, beside the full run that made the mock.
//
// An orbit that passes close to the Galaxy's centre needs shorter steps: four parameters of Tucana III take 160 s.

import { collectWarnings, fitStream } from "../dist/index.js";
import { mockDwarfStream } from "../test/support/mock-streams.js";
import { printTable, printTargets } from "./support.js";

async function timed(work) {
  const [start, usage] = [performance.now(), process.cpuUsage()],
    { result } = await collectWarnings(work),
    { user, system } = process.cpuUsage(usage);
  return { result, seconds: (performance.now() - start) / 1000, processor: (user + system) / 1e6 };
}

const mock = await timed(() => mockDwarfStream(2, { gravity: "expansion", particles: 100_000 })),
  fit = await timed(() => fitStream({ ...mock.result.options, threads: 2 }));
printTable([
  ["", "Runs", "Seconds", "Processor time, s"],
  ["A full run of 100,000 particles, on one thread", 1, mock.seconds, mock.processor],
  ["The fit, on two", fit.result.runs, fit.seconds, fit.processor],
]);
printTargets([["A fit of six parameters on two cores, s", fit.seconds, "≤", 300]]);
