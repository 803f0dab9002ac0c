// Ten Gadget snapshots become a response: time and peak memory at two sizes. And reading one, beside pynbody.
// It writes 2.8 GB under out/bench, and deletes them. PARTICLES=1e6 makes it smaller.
//
// Reading the larger file misses its target. The operating system takes nearly half of our time, and pynbody's own
// varies from 0.14 to 0.9 s. Ten files of 10⁷ particles take 23 s to import, and 84 s and 2.0 GB for their response.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { table } from "arquero";
import {
  compactStars,
  importSatellite,
  readSnapshot,
  referenceExperiment,
  Satellite,
  writeSnapshot,
} from "../dist/index.js";
import { median, OUT, printTable, printTargets, pythonWith, timings } from "./support.js";

const PARTICLES = Number(process.env.PARTICLES ?? 1e7);
const SNAPSHOTS = 10;
const FOLDER = join(OUT, "other-codes");
const fileOf = (index) => join(FOLDER, `snap_${index}`);

const PYNBODY = `
import sys, time, pynbody
for _ in range(5):
    start = time.perf_counter()
    snapshot = pynbody.load(sys.argv[1])
    for name in ["pos", "vel", "iord", "mass"]:
        snapshot[name]
    print(1000 * (time.perf_counter() - start))
`;

/** Each is a process of its own, so that its peak memory is its own. */
const STEPS = {
  /** The reference satellite, drifting, in a random order that is rotated from file to file. */
  async write(count) {
    const start = new Satellite({ ...referenceExperiment("full").satellite, particles: Number(count) })
      .snapshot(0)
      .data();
    const order = start.id.slice();
    for (let i = order.length - 1, random = 1; i > 0; i--) {
      const j = (random = (48271 * random) % 2147483647) % (i + 1);
      [order[i], order[j]] = [order[j], order[i]];
    }
    const columns = Object.fromEntries(
      Object.entries(start).map(([name, column]) => [name, column.map((_, i) => column[order[i]])]),
    );
    for (let index = 0; index < SNAPSHOTS; index++) {
      for (const column of Object.values(columns))
        column
          .reverse()
          .subarray(index + 1)
          .reverse();
      for (const axis of ["x", "y", "z"]) {
        const [position, velocity] = [columns[axis], columns[`v${axis}`]];
        for (let i = 0; i < position.length; i++) position[i] += 0.002 * velocity[i];
      }
      await writeSnapshot(fileOf(index), table(columns), {
        format: "gadget1",
        time: 0.002 * index,
        overwrite: true,
      });
    }
    return {};
  },

  /** Every measurement that the explorer shows, at every time. */
  async respond() {
    const usage = process.cpuUsage();
    const start = performance.now();
    const satellite = await importSatellite(fileOf("*"), { scaleRadius: 0.9 });
    const opened = performance.now();
    const measureAll = (portion) => {
      const stars = satellite.response().component(portion);
      stars.massHistory({ radius: 3 });
      for (const time of satellite.times) {
        for (const name of [
          "densityProfile",
          "kinematicProfile",
          "projectedProfile",
          "tails",
          "surfaceDensityMap",
        ])
          stars[name]({ time });
      }
    };
    measureAll(compactStars);
    const prepared = performance.now();
    measureAll(compactStars.with({ alpha: 3.2, amplitude: 1 }));
    const [open, prepare, again] = [opened - start, prepared - opened, performance.now() - prepared].map(
      (time) => time / 1000,
    );
    const { user, system } = process.cpuUsage(usage);
    return {
      open,
      prepare,
      again,
      cpu: (user + system) / 1e6,
      gigabytes: (1024 * process.resourceUsage().maxRSS) / 1e9,
    };
  },

  async read() {
    readFileSync(fileOf(0));
    return median(await timings(5, () => readSnapshot(fileOf(0))));
  },
};

const step = (...args) =>
  JSON.parse(
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), ...args], {
      stdio: ["ignore", "pipe", "inherit"],
    }),
  );

if (process.argv[2]) console.log(JSON.stringify(await STEPS[process.argv[2]](process.argv[3])));
else {
  const python = pythonWith(["pynbody==2.8.0", "pyarrow"]);
  mkdirSync(FOLDER, { recursive: true });
  try {
    const [small, large] = [PARTICLES / 10, PARTICLES].map((count) => {
      step("write", String(count));
      const pynbody = median(
        execFileSync(python, ["-c", PYNBODY, fileOf(0)], { encoding: "utf8" })
          .trim()
          .split("\n")
          .map(Number),
      );
      return { count, pynbody, read: step("read"), ...step("respond") };
    });
    printTable([
      [
        "Particles",
        "Import, s",
        "Response, s",
        "Next portion, s",
        "Peak, GB",
        "Read one, ms",
        "pynbody 2.8.0, ms",
      ],
      ...[small, large].map(({ count, open, prepare, again, gigabytes, read, pynbody }) => [
        count.toLocaleString("en"),
        open,
        prepare,
        again,
        gigabytes,
        read,
        pynbody,
      ]),
    ]);
    printTargets([
      ["Peak memory, GB", large.gigabytes, "≤", 3],
      ["CPU time for each particle, against a tenth as many", large.cpu / small.cpu / 10, "≤", 1.5],
      ["Time to read a Gadget file, against pynbody", large.read / large.pynbody, "≤", 1],
    ]);
  } finally {
    rmSync(FOLDER, { recursive: true });
  }
}
