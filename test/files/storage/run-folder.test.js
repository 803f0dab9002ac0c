import fs from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { compactStars, Satellite, sphere } from "../../../src/index.js";
import { expectSameBits, smallSatellite, values } from "../../support/physics.js";
import { run, scratch, scriptArguments } from "../../support/tools.js";

const straight = smallSatellite();
beforeAll(() => straight.evolve({ until: 1 }));

const contents = (folder) =>
  fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), "hex")]);
const script = (options) =>
  scriptArguments(
    `await new t.Satellite({ ...t.referenceExperiment().satellite, particles: 1000 }).evolve(${options});`,
  );

async function stored(until = 0.5) {
  const folder = scratch();
  await smallSatellite().evolve({ until, folder });
  return folder;
}

test("a stored run opens whole, and goes on in its folder", async () => {
  const folder = await stored();
  await (await Satellite.open(folder)).evolve({ until: 1 });
  const opened = await Satellite.open(folder);
  expectSameBits(opened, straight);
  expect(opened.component(compactStars).weights).toEqual(straight.component(compactStars).weights);
  expect(values(opened.snapshot(1), "id")).toEqual(values(straight.snapshot(1), "id"));
  expect(fs.readdirSync(folder).filter((name) => !name.startsWith("snapshot"))).toEqual([
    "checkpoint-0.arrow",
    "checkpoint-1.arrow",
    "integrals.arrow",
    "run.json",
  ]);
});

test("a second call computes and writes nothing", async () => {
  const folder = await stored(),
    before = fs.statSync(folder).mtimeMs;
  expect((await smallSatellite().evolve({ until: 0.5, folder })).times).toEqual([0, 0.25, 0.5]);
  expect(fs.statSync(folder).mtimeMs).toBe(before);
});

test("a run begun in memory moves into a folder", async () => {
  const folder = join(scratch(), "new", "run");
  await (await smallSatellite().evolve({ until: 0.5 })).evolve({ until: 1, folder });
  expectSameBits(await Satellite.open(folder), straight);
});

test("a model from a user's function opens without it", async () => {
  const folder = scratch(),
    model = sphere({ density: (r) => 1e7 * (1 + r * r) ** -2.5 });
  await new Satellite({ model, particles: 100 }).evolve({ until: 0.1, folder });
  expect((await Satellite.open(folder)).model.density(0.7)).toBe(model.density(0.7));
});

test("a run killed with SIGKILL resumes to the same bits", async () => {
  const folder = scratch();
  const killing = `{ until: 1, threads: 1, folder: ${JSON.stringify(folder)}, onProgress: ({ time }) => time >= 0.5 && process.kill(process.pid, "SIGKILL") }`;
  expect((await run(process.execPath, script(killing))).signal).toBe("SIGKILL");
  expect(fs.existsSync(join(folder, "writer.lock"))).toBe(true);
  expectSameBits(await smallSatellite().evolve({ until: 1, folder }), straight);
});

test.for(["tree", "expansion"])(
  "the %s resumes to the same bits from what only the journal lists",
  async (gravity) => {
    const folder = scratch(),
      options = { until: 0.2, snapshotEvery: 0.01, gravity, threads: 1 },
      changes = { particles: 300, resolve: gravity === "expansion" ? 0.5 : undefined };
    const code = `import { existsSync } from "node:fs";
    await new t.Satellite({ ...t.referenceExperiment().satellite, ...${JSON.stringify(changes)} }).evolve({
      ...${JSON.stringify({ ...options, folder })},
      onProgress: ({ time }) => time > 0.1 && existsSync(${JSON.stringify(join(folder, "journal.jsonl"))}) && process.kill(process.pid, "SIGKILL"),
    });`;
    expect((await run(process.execPath, scriptArguments(code))).signal).toBe("SIGKILL");
    const recordIn = (path) => JSON.parse(fs.readFileSync(join(path, "run.json"), "utf8"));
    const killed = await Satellite.open(folder);
    expect(killed.times.length).toBeGreaterThan(recordIn(folder).times.length);
    const resumedFrom = killed.times.at(-1),
      heard = [];
    await killed.evolve({ until: 0.2, threads: 1, onProgress: ({ time }) => heard.push(time) });
    expect(heard[0]).toBe(resumedFrom);

    // The record has each file's checksum and each centre. The other run begins in memory.
    const other = scratch(),
      whole = await smallSatellite(changes).evolve({ ...options, until: 0.15 });
    await whole.evolve({ ...options, folder: other });
    expect(recordIn(folder)).toEqual(recordIn(other));
    expect("expansionCentre" in recordIn(folder).snapshots.at(-1)).toBe(gravity === "expansion");
  },
);

test.each([
  [{ seed: 2 }, {}, /another run: its seed is 1, not 2/],
  [{ host: undefined }, {}, /its host is/],
  [{}, { softening: 0.3 }, /its softening/],
])("another run's folder is refused and left as it was (%#)", async (changes, options, message) => {
  const folder = await stored(0.25),
    before = contents(folder);
  await expect(smallSatellite(changes).evolve({ until: 1, folder, ...options })).rejects.toThrow(message);
  expect(contents(folder)).toEqual(before);
});

test("files that are not a run's are never overwritten", async () => {
  for (const name of ["integrals.arrow", "run.json"]) {
    const folder = scratch();
    fs.writeFileSync(join(folder, name), "{}");
    await expect(smallSatellite().evolve({ until: 1, folder })).rejects.toThrow(/another folder/);
    expect(contents(folder)).toEqual([[name, "7b7d"]]);
  }
});

test.each([
  ["cut short", (bytes) => bytes.subarray(0, 5000)],
  ["with one bit changed", (bytes) => bytes.with(5000, bytes[5000] ^ 1)],
])("a snapshot %s is an error, the others stay readable, and it can be computed again", async (_, damage) => {
  const folder = await stored(1),
    path = join(folder, "snapshot-0.5.arrow");
  fs.writeFileSync(path, damage(fs.readFileSync(path)));
  const satellite = await Satellite.open(folder);
  expect(() => satellite.snapshot(0.5)).toThrow(/snapshot-0.5.arrow is damaged/);
  expect(satellite.snapshot(0.75).numRows()).toBe(1000);
  fs.rmSync(path);
  expectSameBits(await satellite.evolve({ until: 1 }), straight);
});

test.each(["integrals.arrow", "checkpoint-0.arrow", "checkpoint-0.5.arrow", "snapshot-0.arrow"])(
  "a missing %s is made again",
  async (name) => {
    const folder = await stored();
    fs.rmSync(join(folder, name));
    await smallSatellite().evolve({ until: 1, folder });
    expectSameBits(await Satellite.open(folder), straight);
  },
);

test.skipIf(process.platform === "win32")("a write that fails is an error, and loses nothing", async () => {
  const folder = await stored();
  // A limit on file size stands in for a full disk: the write breaks off halfway in the same way.
  const limited = ["-c", 'trap "" XFSZ; ulimit -f 20; exec "$@"', "sh", process.execPath];
  const { status, stderr } = await run("sh", [
    ...limited,
    ...script(`{ until: 1, folder: ${JSON.stringify(folder)} }`),
  ]);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/Could not write .*snapshot-0.75.arrow.*intact/),
  ]);
  expect((await Satellite.open(folder)).times).toEqual([0, 0.25, 0.5]);
  expectSameBits(await smallSatellite().evolve({ until: 1, folder }), straight);
});

test("a second live writer is refused", async () => {
  const folder = scratch();
  const first = smallSatellite().evolve({ until: 0.5, folder });
  await expect(smallSatellite().evolve({ until: 0.5, folder })).rejects.toThrow(
    `Process ${process.pid} on ${hostname()} is already writing`,
  );
  expect((await first).times).toEqual([0, 0.25, 0.5]);
});

test("the lock of another host holds only while its heart beats", async () => {
  const folder = await stored(),
    lock = join(folder, "writer.lock");
  fs.writeFileSync(lock, JSON.stringify({ pid: 1, host: "elsewhere" }));
  await expect(smallSatellite().evolve({ until: 1, folder })).rejects.toThrow(
    /on elsewhere is already writing/,
  );
  fs.utimesSync(lock, new Date(Date.now() - 60_000), new Date(Date.now() - 60_000));
  expectSameBits(await smallSatellite().evolve({ until: 1, folder }), straight);
});

test("open names a missing run, and a newer format", async () => {
  const folder = scratch();
  await expect(Satellite.open(folder)).rejects.toThrow(/no run.json/);
  fs.writeFileSync(join(folder, "run.json"), JSON.stringify({ format: "tidelab run", formatVersion: 99 }));
  await expect(Satellite.open(folder)).rejects.toThrow(/format version 99.*newer tidelab/);
});
