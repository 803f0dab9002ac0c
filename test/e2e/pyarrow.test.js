import { join } from "node:path";
import { expect, test } from "vitest";
import { referenceExperiment, Satellite } from "../../dist/index.js";
import { python } from "../support/python.js";
import { run, scratch } from "../support/tools.js";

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
  const { stdout, stderr } = await run(python(context, "pyarrow==26.0.1"), ["-c", READER, folder]);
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
