// What we write, read by pynbody, pyarrow and h5py; and what they write, read by us.

import { join } from "node:path";
import { table } from "arquero";
import { expect, test } from "vitest";
import {
  compactStars,
  readSnapshot,
  referenceExperiment,
  Satellite,
  writeSnapshot,
} from "../../dist/index.js";
import { python } from "../support/python.js";
import { run, scratch } from "../support/tools.js";

const PEERS = ["pynbody==2.8.0", "pyarrow"];

async function ask(context, folder, script) {
  const { status, stdout, stderr } = await run(python(context, ...PEERS), ["-c", script], { cwd: folder });
  expect(status, stderr).toBe(0);
  return stdout && JSON.parse(stdout);
}

const READER = `
import json, pyarrow.csv, pyarrow.feather, pynbody

found = {}
for ending, weight in [("hdf5", "starsWeight"), ("gadget1", None), ("gadget2", "w1")]:
    snapshot = pynbody.load("snap." + ending)
    found[ending] = {
        "time": float(snapshot.properties["time"].in_units("Gyr")),
        "id": snapshot.dm["iord"].tolist(),
        "z": snapshot["pos"].in_units("kpc")[:, 2].tolist(),
        "vy": snapshot["vel"].in_units("km s^-1")[:, 1].tolist(),
        "mass": snapshot["mass"].in_units("Msol").tolist(),
        "starsWeight": weight and snapshot[weight].tolist(),
    }
arrow = pyarrow.feather.read_table("snap.arrow")
found["arrow"] = {**arrow.to_pydict(), "time": float(arrow.schema.metadata[b"time"])}
csv = {name.split(" ")[0]: values for name, values in pyarrow.csv.read_csv("snap.csv").to_pydict().items()}
found["csv"] = {**csv, "time": csv["time"][0]}
print(json.dumps(found))
`;

test("pynbody and pyarrow read back what we write, with the right units", async (context) => {
  const folder = scratch();
  const satellite = await new Satellite({ ...referenceExperiment("quick").satellite, particles: 300 }).evolve(
    { until: 0.1 },
  );
  const stars = satellite.component(compactStars),
    written = {};
  for (const ending of ["hdf5", "gadget1", "gadget2", "arrow", "csv"]) {
    written[ending] = await writeSnapshot(join(folder, `snap.${ending}`), satellite, {
      time: 0.1,
      code: ending === "hdf5" ? "swift" : undefined,
      weights: ending === "gadget1" ? undefined : { stars },
    });
  }
  const found = await ask(context, folder, READER);
  for (const [ending, { boxSize, idShift }] of Object.entries(written)) {
    const theirs = found[ending];
    expect(theirs.time, ending).toBeCloseTo(0.1, 5);
    for (const [i, { id, z, vy, mass }] of satellite.snapshot(0.1).objects().entries()) {
      expect(theirs.id[i], ending).toBe(id + idShift);
      expect(theirs.z[i] - boxSize / 2, ending).toBeCloseTo(z, 4);
      expect(theirs.vy[i], ending).toBeCloseTo(vy, 4);
      expect(theirs.mass[i] / mass, ending).toBeCloseTo(1, 4);
      if (ending !== "gadget1") expect(theirs.starsWeight[i], ending).toBeCloseTo(stars.weights[i], 6);
    }
  }
});

const WRITER = `
import h5py, numpy, pyarrow, pyarrow.feather, pynbody

position = numpy.arange(300).reshape(100, 3) / 4
velocity, mass, ids = -position, numpy.arange(1, 101) / 8, numpy.arange(100)
storage = {
    "big-endian": {},
    "shuffled": dict(compression="gzip", shuffle=True, fletcher32=True, chunks=True),
    "lzf": dict(compression="lzf"),
}
for name, options in storage.items():
    order = ">" if name == "big-endian" else "<"
    with h5py.File(name, "w") as file:
        file.create_group("Header").attrs["NumPart_ThisFile"] = [0, 100]
        datasets = [("Coordinates", position, "f8"), ("Velocities", velocity, "f4"), ("Masses", mass, "f4"), ("ParticleIDs", ids, "i8")]
        for key, values, kind in datasets:
            file.create_dataset("PartType1/" + key, data=values, dtype=order + kind, **options)

snapshot = pynbody.new(dm=100)
snapshot["pos"], snapshot["vel"], snapshot["mass"] = position, velocity, mass
snapshot.write(fmt=pynbody.snapshot.tipsy.TipsySnap, filename="tipsy", cosmological=False)
columns = dict(zip(["x", "y", "z", "vx", "vy", "vz"], numpy.hstack([position, velocity]).T))
pyarrow.feather.write_feather(pyarrow.table({"id": ids, "mass": mass, **columns}), "arrow", compression="uncompressed", chunksize=30)
`;

test("we read what h5py, pynbody and pyarrow write", async (context) => {
  const folder = scratch();
  await ask(context, folder, WRITER);
  for (const name of ["big-endian", "shuffled", "tipsy", "arrow"]) {
    const { particles } = await readSnapshot(join(folder, name), { units: "file" });
    expect(particles.numRows(), name).toBe(100);
    expect(particles.object(99), name).toEqual({
      id: 99,
      x: 74.25,
      y: 74.5,
      z: 74.75,
      vx: -74.25,
      vy: -74.5,
      vz: -74.75,
      mass: 12.5,
      type: 1,
    });
  }
  await expect(readSnapshot(join(folder, "lzf"), { units: "file" })).rejects.toThrow(
    /compression that tidelab lacks.*lzf/,
  );
});

test("HDF5 of more particles than are written at once", async () => {
  const count = 2 ** 20 + 1000;
  const x = new Float32Array(count).map((_, i) => i / 4),
    mass = new Float32Array(count).fill(1);
  const { path } = await writeSnapshot(
    join(scratch(), "large.hdf5"),
    table({ x, y: mass, z: mass, vx: mass, vy: mass, vz: x, mass }),
    { boxSize: 0, precision: "single" },
  );
  const { particles } = await readSnapshot(path);
  for (const name of ["x", "vz"])
    expect(Buffer.from(particles.column(name).buffer).equals(Buffer.from(x.buffer))).toBe(true);
});
