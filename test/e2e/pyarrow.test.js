import { join } from "node:path";
import { expect, test } from "vitest";
import { referenceExperiment, Satellite } from "../../dist/index.js";
import { examplesOf } from "../../scripts/site/examples.js";
import { astronomy } from "../support/python.js";
import { run, scratch, scriptArguments } from "../support/tools.js";
import { allowUnresolved } from "../support/warnings.js";

const READER = `
import json, pathlib, sys, zlib
import pyarrow.ipc

folder = pathlib.Path(sys.argv[1])
record = json.loads((folder / "run.json").read_text())

def read(entry):
    path = folder / entry["file"]
    assert zlib.crc32(path.read_bytes()) == entry["crc32"]
    table = pyarrow.ipc.open_file(path).read_all()
    table.validate(full=True)
    return table.to_pydict()

print(json.dumps({
    "times": record["times"],
    "integrals": read(record["integrals"]),
    "snapshots": [read(entry) for entry in record["snapshots"]],
    "checkpoint": read(record["checkpoints"][-1]),
}))
`;

test("pyarrow reads every file of a run folder, and finds the library's values", async (context) => {
  const folder = join(scratch(), "run");
  const satellite = new Satellite({ ...referenceExperiment().satellite, particles: 501 });
  await satellite.evolve({ until: 0.2, snapshotEvery: 0.1, folder });
  const { stdout, stderr } = await run(astronomy(context).python, ["-c", READER, folder]);
  expect(stderr).toBe("");
  const { times, integrals, snapshots, checkpoint } = JSON.parse(stdout);

  expect(times).toEqual([0, 0.1, 0.2]);
  for (const name of ["id", "energy", "angularMomentum", "angularMomentumZ"])
    expect(integrals[name]).toEqual([...satellite.integrals.array(name)]);
  for (const [i, time] of times.entries()) {
    const ours = satellite.snapshot(time);
    expect(Object.keys(snapshots[i])).toEqual(ours.columnNames());
    for (const name of ours.columnNames())
      expect(snapshots[i][name]).toEqual([...ours.array(name)].map(Math.fround));
  }
  expect(checkpoint.vx.map(Math.fround)).toEqual(snapshots[2].vx);
});

// The recipe is the first release's, which users have copied. Do not change it to make this pass.
test("the manual's pandas recipe gives the library's mass, from a finished run and a killed one", async (context) => {
  allowUnresolved();
  const recipe = examplesOf("docs/python.md").python.at(-1);
  const cwd = scratch(),
    folder = join(cwd, "out/quick/run-quick");
  const code = `import { existsSync } from "node:fs";
    await new t.Satellite({ ...t.referenceExperiment().satellite, particles: 300 }).evolve({
      until: 1, snapshotEvery: 0.05, threads: 1, folder: ${JSON.stringify(folder)},
      onProgress: () => existsSync(${JSON.stringify(join(folder, "journal.jsonl"))}) && process.kill(process.pid, "SIGKILL"),
    });`;
  expect((await run(process.execPath, scriptArguments(code))).signal).toBe("SIGKILL");
  const satellite = await Satellite.open(folder);
  const stars = satellite.component(({ energy }) => 1.35 * (energy / 0.8) ** 3 * Math.exp(-energy / 0.8));
  const expectMassOf = async (row) => {
    const { stdout, stderr } = await run(astronomy(context).python, ["-c", recipe], { cwd });
    expect(stderr).toBe("");
    expect(Number(stdout) / stars.massHistory({ radius: 3 }).array("mass").at(row)).toBeCloseTo(1, 6);
  };
  await expectMassOf(-2);
  await satellite.evolve({ until: 1, threads: 1 });
  await expectMassOf(-1);
});
