import fs from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { Satellite, writeSnapshot } from "../../../src/index.js";
import { expectSameBits, smallSatellite } from "../../support/physics.js";
import { ROOT, run, scratch, scriptArguments } from "../../support/tools.js";

const SPACING = { snapshotEvery: 0.01, threads: 1 };
const tiny = () => smallSatellite({ particles: 100 });
const evolved = (until, options) => tiny().evolve({ until, ...SPACING, ...options });
const recordIn = (folder) => JSON.parse(fs.readFileSync(join(folder, "run.json"), "utf8"));
const journalIn = (folder) => join(folder, "journal.jsonl");

function copyOf(folder) {
  const copy = scratch();
  fs.cpSync(folder, copy, { recursive: true, filter: (path) => !path.endsWith("writer.lock") });
  return copy;
}

let straight;
beforeAll(async () => void (straight = await evolved(0.3)));

describe("saving costs a run in memory nothing", () => {
  test("when a write fails halfway, however often", async () => {
    const folder = scratch(),
      satellite = await evolved(0.3),
      obstacle = join(folder, "snapshot-0.2.arrow");
    await evolved(0.05, { folder });
    await writeSnapshot(obstacle, satellite);
    const theirs = fs.readFileSync(obstacle);
    for (let attempt = 0; attempt < 2; attempt++) {
      await expect(satellite.evolve({ until: 0.3, folder })).rejects.toThrow(/0.2.arrow is not this run's/);
      expectSameBits(satellite, straight);
      expect([satellite.folder, recordIn(folder).times.at(-1)]).toEqual([undefined, 0.19]);
    }
    expect(fs.readFileSync(obstacle)).toEqual(theirs);
    fs.rmSync(obstacle);
    const details = [];
    await satellite.evolve({ until: 0.3, folder, onProgress: ({ detail }) => details.push(detail) });
    expect([satellite.folder, details]).toEqual([folder, ["nothing is missing"]]);
    expectSameBits(await Satellite.open(folder), straight);
  });

  test.skipIf(process.platform === "win32")(
    "when the disk is full and the folder holds a shorter copy",
    async () => {
      const folder = scratch();
      await evolved(0.05, { folder });
      const code = `const satellite = new t.Satellite({ ...t.referenceExperiment().satellite, particles: 100 });
      await satellite.evolve({ until: 0.3, ...${JSON.stringify(SPACING)} });
      for (const attempt of [1, 2])
        await satellite.evolve({ until: 0.3, folder: ${JSON.stringify(folder)} })
          .catch((error) => console.log(error.cause.code, satellite.times.length));`;
      const limited = ["-c", 'trap "" XFSZ; ulimit -f 4; exec "$@"', "sh", process.execPath];
      expect((await run("sh", [...limited, ...scriptArguments(code)])).stdout).toBe("EFBIG 31\nEFBIG 31\n");
      expect((await Satellite.open(folder)).times).toHaveLength(6);
    },
  );

  test.for(["memory", "another folder"])("when it is aborted, nor one in %s", async (place) => {
    const folder = scratch();
    await evolved(0.05, { folder });
    const satellite = await evolved(0.3, { folder: place === "memory" ? undefined : scratch() });
    for (const when of ["copying", "computing"]) {
      const controller = new AbortController();
      const abort = () => controller.abort(new Error("enough"));
      const saving = satellite.evolve({ until: 1, folder, signal: controller.signal, onProgress: abort });
      if (when === "copying") abort();
      await expect(saving).rejects.toThrow("enough");
      expectSameBits(satellite, straight);
    }
    expectSameBits(await Satellite.open(folder), straight);
  });

  test.for(["snapshot-0.02", "checkpoint-0.05", "integrals"])(
    "when the folder's %s is damaged",
    async (name) => {
      const folder = scratch(),
        path = join(folder, `${name}.arrow`);
      await evolved(0.05, { folder });
      const bytes = fs.readFileSync(path);
      fs.writeFileSync(path, bytes.with(2000, bytes[2000] ^ 1));
      const satellite = await evolved(0.3);
      await expect(satellite.evolve({ until: 0.3, folder })).rejects.toThrow(`${name}.arrow is damaged`);
      expectSameBits(satellite, straight);
    },
  );
});

describe("an edit to run.json", () => {
  /** The path of every number, text and truth value. */
  const leaves = (value, path = []) =>
    typeof value === "object" && value !== null
      ? Object.keys(value).flatMap((key) => leaves(value[key], [...path, key]))
      : [path];
  const edit = (folder, record) => fs.writeFileSync(join(folder, "run.json"), JSON.stringify(record));

  test("is noticed, whichever value it changes or removes, while a new layout is no edit", async () => {
    const folder = scratch();
    const satellite = await evolved(0.01, { folder });
    const record = recordIn(folder);
    for (const path of leaves(record).filter(([key]) => key !== "packageVersion")) {
      for (const change of [(old) => (typeof old === "boolean" ? !old : old + 1), () => undefined]) {
        const edited = structuredClone(record),
          parent = path.slice(0, -1).reduce((value, key) => value[key], edited);
        parent[path.at(-1)] = change(parent[path.at(-1)]);
        edit(folder, edited);
        await expect(Satellite.open(folder), path.join(".")).rejects.toThrow(
          /run.json (is damaged|has format)/,
        );
      }
    }
    for (const changes of [{ integrals: null }, { formatVersion: 1 }]) {
      edit(folder, { ...record, ...changes });
      await expect(evolved(0.02, { folder })).rejects.toThrow(/run.json is damaged/);
    }
    edit(folder, { ...Object.fromEntries(Object.entries(record).reverse()), packageVersion: "9.0.0" });
    expectSameBits(await Satellite.open(folder), satellite);
  });

  test.for([
    [(record) => (record.integrals = null), /integrals is null/],
    [(record) => (record.settings.particles = 201), /counts 201 particles, but integrals.arrow has 200/],
    [(record) => delete record.settings.model.mass, /run.json is damaged.*mass/],
    [(record) => (record.settings.model = { kind: "merger" }), /run.json is damaged/],
    [(record) => delete record.settings.host[0].mass, /run.json is damaged.*host lacks a number/],
    [(record) => (record.times[1] = 0.3), /times are not those/],
    [(record) => (record.times[1] = record.snapshots[1].time = 0.3), /snapshot-0.25.arrow the time 0.3/],
    [(record) => (record.checkpoints[1].time = 0.25), /checkpoint-0.5.arrow the time 0.25/],
  ])("of version 1 is noticed where the folder contradicts it (%#)", async ([change, message]) => {
    const folder = copyOf(join(ROOT, "test/fixtures/format-1/satellite")),
      record = recordIn(folder);
    change(record);
    edit(folder, record);
    await expect(Satellite.open(folder)).rejects.toThrow(message);
  });
});

describe("the record", () => {
  test.runIf(process.platform === "linux")("costs bytes in proportion to the snapshots", async () => {
    const written = () => Number(/wchar: (\d+)/.exec(fs.readFileSync("/proc/self/io", "utf8"))[1]);
    const costs = [];
    for (const snapshots of [20, 200]) {
      const folder = scratch(),
        before = written();
      await evolved(0.001 * snapshots, { snapshotEvery: 0.001, folder });
      costs.push(written() - before);
      expect([recordIn(folder).snapshots.length, fs.existsSync(journalIn(folder))]).toEqual([
        snapshots + 1,
        false,
      ]);
    }
    expect(costs[1] / costs[0]).toBeLessThan(11);
  });

  test("is whole at every moment: run.json lags by a fifth at most, and tidelab sees all", async () => {
    const folder = scratch(),
      moments = new Map();
    const onProgress = () => {
      const count = fs.readdirSync(folder).filter((name) => name.startsWith("snapshot")).length;
      if (!moments.has(count)) moments.set(count, copyOf(folder));
    };
    await evolved(0.3, { folder, onProgress });
    expect(moments.size).toBe(31);
    for (const [count, copy] of moments) {
      const { snapshots } = recordIn(copy),
        last = snapshots.at(-1);
      expect(snapshots.length).toBeGreaterThanOrEqual(0.8 * count);
      expect(fs.statSync(join(copy, last.file)).size).toBe(last.bytes);
      expect(last.centre).toMatchObject(straight.centre(last.time));
      expect((await Satellite.open(copy)).times).toEqual(straight.times.slice(0, count));
    }

    const [count, killed] = [...moments].findLast(([n, copy]) => n - recordIn(copy).times.length >= 2);
    const journal = fs.readFileSync(journalIn(killed), "utf8");
    const withJournal = (text, base = killed) => {
      const copy = copyOf(base);
      fs.writeFileSync(journalIn(copy), text);
      return copy;
    };
    const torn = withJournal(journal.slice(0, -30));
    expect((await Satellite.open(torn)).times).toHaveLength(count - 1);
    await evolved(0.3, { folder: torn });
    expectSameBits(await Satellite.open(torn), straight);
    expectSameBits(await Satellite.open(withJournal(journal, folder)), straight);

    const edited = withJournal(journal.replace('"disrupted":false', '"disrupted":true'));
    await expect(Satellite.open(edited)).rejects.toThrow(/journal.jsonl is damaged at line 1/);
    fs.rmSync(journalIn(edited));
    expectSameBits(await evolved(0.3, { folder: edited }), straight);

    // With nothing left to compute, evolve still completes run.json.
    await evolved(0.01, { folder: killed });
    expect([recordIn(killed).times.length, fs.existsSync(journalIn(killed))]).toEqual([count, false]);
  });
});
