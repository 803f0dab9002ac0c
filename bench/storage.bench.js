// What saving costs: the time and the bytes for each snapshot, beside a plain write of as many bytes to the same disk.

import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { referenceExperiment, Satellite } from "../dist/index.js";
import { emptyRecord, RunFolder } from "../dist/files/storage/run-folder.js";
import { median, OUT, printTable, printTargets, timings } from "./support.js";

const bytesWritten = () => Number(/wchar: (\d+)/.exec(readFileSync("/proc/self/io", "utf8"))[1]);

async function measure(particles, snapshots) {
  const satellite = new Satellite({ ...referenceExperiment().satellite, particles });
  const { store, definition } = (await satellite.evolve({ until: 1e-6, snapshotEvery: 1, threads: 1 })).run;
  const path = mkdtempSync(join(OUT, "storage-"));
  try {
    const folder = new RunFolder(path, emptyRecord(definition));
    await folder.start(store.particles());
    const [snapshot, { state }] = [store.snapshot(0), store.checkpoint(0)];
    const [before, start] = [bytesWritten(), performance.now()];
    for (let time = 0; time < snapshots; time++)
      await folder.add({ ...store.entries[0], time }, snapshot, state);
    await folder.finish();
    const [bytes, elapsed] = [bytesWritten() - before, performance.now() - start];
    const data = new Uint8Array(
      statSync(join(path, "snapshot-0.arrow")).size + statSync(join(path, "checkpoint-0.arrow")).size,
    );
    const plain = await timings(20, (i) => writeFileSync(join(path, `plain-${i}`), data, { flush: true }));
    return [particles, snapshots, bytes / snapshots / 1e3, elapsed / snapshots, median(plain)];
  } finally {
    rmSync(path, { recursive: true });
  }
}

const rows = [
  await measure(100, 100),
  await measure(100, 1000),
  await measure(1e4, 100),
  await measure(1e5, 50),
];
printTable([
  ["Particles", "Snapshots", "Written for each (kB)", "Time for each (ms)", "Plain write (ms)"],
  ...rows,
]);
printTargets([["Bytes for ten times the snapshots", (10 * rows[1][2]) / rows[0][2], "≤", 11]]);
