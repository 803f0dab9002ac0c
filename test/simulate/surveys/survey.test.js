import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import {
  compactStars,
  fromSky,
  hernquist,
  johnston95,
  mwPotential2014,
  rewind,
  Satellite,
  Survey,
  writeSnapshot,
} from "../../../dist/index.js";
import { buildAll } from "../../../dist/simulate/surveys/batch.js";
import { save } from "../../files/snapshots/snapshot-files.js";
import { scratch, tidelab } from "../../support/tools.js";
import { allowUnresolved, takeWarnings } from "../../support/warnings.js";
import { digestsOf } from "./folders.js";

const MODEL = { kind: "hernquist", mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 17 };
const START = { position: [30, 0, 20], velocity: [-90, 120, 0] };
const RUN = { model: MODEL, host: "johnston95", ...START, particles: 300, until: 0.1, snapshotEvery: 0.05 };
const GRID = { ...RUN, model: { ...MODEL, mass: [4.5e7, 9e7] } };
const surveyOf = (description) => new Survey({ folder: join(scratch(), "runs"), ...description });
const built = async (description) => [...(await buildAll(surveyOf(description).plan)).values()];
const states = async (survey) => (await survey.status()).array("state");

describe("lists", () => {
  test("make a run for each combination, while vectors and terms stay whole", async () => {
    const orbit = [
      { name: "near", ...START },
      {
        position: [0, 90, 0],
        velocity: [
          [100, 0, 0],
          [150, 0, 0],
        ],
      },
    ];
    const host = { terms: ["johnston95", { kind: "hernquist", mass: [1e9, 2e9], scaleRadius: 1 }] };
    const description = { model: GRID.model, host, orbit, seed: [1, 2], until: 1 };
    const { runs } = surveyOf(description);
    expect(runs.numRows()).toBe(2 * 2 * 3 * 2);
    expect(runs.object(0)).toMatchObject({ modelMass: 4.5e7, hostTerms2Mass: 1e9, orbit: "near", seed: 1 });
    expect(runs.object(23)).toMatchObject({
      modelMass: 9e7,
      hostTerms2Mass: 2e9,
      orbit: "#2",
      orbitVelocity: "[150, 0, 0]",
      seed: 2,
    });
    const { setup } = (await built(description))[23];
    expect([setup.model.mass, setup.velocity, setup.host.terms.length]).toEqual([9e7, [150, 0, 0], 4]);
  });

  test("a run keeps its name when lists grow or turn, and changes it with any setting", () => {
    const names = (description) => surveyOf(description).runs.array("run");
    const [light, heavy] = names(GRID);
    expect(
      names({ seed: [3, 1], ...GRID, until: 5, model: { ...MODEL, mass: [9e7, 4.5e7] } }).slice(2),
    ).toEqual([heavy, light]);
    expect(names({ ...GRID, softening: 0.1 })).not.toContain(light);
  });

  test("other kinds of model take their options as plain data", async () => {
    const plummer = { kind: "plummer", mass: 1e7, scaleRadius: 0.5 };
    const members = [
      { name: "big", model: MODEL, position: [0, 0, 0], velocity: [0, 0, 0], particles: 200 },
      {
        name: "small",
        model: plummer,
        position: [
          [10, 0, 0],
          [20, 0, 0],
        ],
        velocity: [0, 2, 0],
        particles: 100,
      },
    ];
    const model = [
      { ...plummer, anisotropy: { kind: "osipkovMerritt", radius: 1 } },
      { kind: "merger", members },
    ];
    const runs = (await built({ model, until: 1 })).map(({ setup }) => setup);
    expect(runs.map(({ particles }) => particles)).toEqual([10_000, 300, 300]);
    expect(runs[0].model.description.anisotropy).toEqual(model[0].anisotropy);
    await expect(
      built({ model: { kind: "flattenedKing", mass: 1e7, halfMassRadius: 1, axisRatio: 7 }, until: 1 }),
    ).rejects.toThrow(/model: flattenedKing: axisRatio must be/);
  });

  test("an orbit on the sky is rewound to the start", async () => {
    const orbit = {
      ra: 15.0183,
      dec: -33.7186,
      distance: 83.95,
      pmRa: 0.1,
      pmDec: -0.158,
      radialVelocity: 111.4,
    };
    const [{ setup }] = await built({ model: MODEL, host: "mwPotential2014", orbit, until: 2 });
    expect(setup.position).toEqual(rewind({ host: mwPotential2014(), ...fromSky(orbit), time: 2 }).position);
  });
});

describe("running here", () => {
  test("an interrupted survey is finished from its checkpoints, and gives a row for each run", async () => {
    const [whole, survey] = [await surveyOf(GRID).run(), surveyOf(GRID)];
    expect(await states(survey)).toEqual(["new", "new"]);
    const stop = new AbortController(),
      second = survey.runs.object(1);
    const onProgress = ({ run, time }) =>
      run === second.run &&
      time >= 0.05 &&
      existsSync(join(second.folder, "snapshot-0.05.arrow")) &&
      stop.abort(new Error("enough"));
    await expect(survey.run({ threads: 1, signal: stop.signal, onProgress })).rejects.toThrow("enough");
    expect((await survey.status()).objects()).toMatchObject([
      { state: "done" },
      { state: "stopped", time: 0.05 },
    ]);
    expect((await survey.table(compactStars)).array("fraction").map(Number.isNaN)).toEqual([false, true]);
    expect(takeWarnings()).toEqual([
      expect.stringMatching(/1 of the 2 runs have not got that far/),
      expect.stringMatching(/1 of the 2 runs are unresolved.*softening: /),
    ]);
    allowUnresolved();

    const heard = [];
    await survey.run({ onProgress: (progress) => heard.push(progress) });
    expect(heard.every(({ run, time }) => run === second.run && time >= 0.05)).toBe(true);
    expect(digestsOf(survey.folder)).toEqual(digestsOf(whole.folder));

    const model = hernquist({ mass: 9e7, scaleRadius: 0.9, truncationRadius: 17 });
    const alone = await new Satellite({ model, host: johnston95(), ...START, particles: 300 }).evolve({
      until: 0.1,
      snapshotEvery: 0.05,
    });
    const stars = alone.component(compactStars);
    const moved = join(scratch(), "copy");
    cpSync(survey.folder, moved, { recursive: true });
    const rows = await (
      await Survey.open(moved)
    ).table(compactStars, { radius: 1, measure: (component) => ({ count: component.effectiveParticles }) });
    const { mass, fraction } = stars.massHistory({ radius: 1 }).object(2);
    expect(rows.object(1)).toMatchObject({
      modelMass: 9e7,
      time: 0.1,
      mass,
      fraction,
      halfMassRadius: stars.halfMassRadius(0.1),
      count: stars.effectiveParticles,
    });
    expect((await survey.satellite(second.run)).model.mass).toBe(9e7);

    rmSync(join(second.folder, "snapshot-0.05.arrow"));
    expect(await states(survey)).toEqual(["done", "stopped"]);
  });

  test("a run that fails is reported, and does not hold up the next", async () => {
    const survey = surveyOf(GRID);
    const folder = survey.runs.get("folder", 0);
    mkdirSync(folder, { recursive: true });
    const inTheWay = save(folder, "integrals.arrow", "someone else's");
    await expect(survey.run()).rejects.toThrow(/1 of 2 runs failed.*modelMass = 45000000.*would overwrite/);
    expect((await survey.status()).objects()).toMatchObject([
      { state: "failed", note: expect.stringMatching(/would overwrite/) },
      { state: "done" },
    ]);
    rmSync(inTheWay);
    expect(await states(await survey.run())).toEqual(["done", "done"]);
  });

  test("tidelab run evolves another code's particles, and keeps its folder from other runs", async () => {
    const folder = scratch();
    const source = new Satellite({
      model: hernquist({ mass: 1e8, scaleRadius: 1 }),
      particles: 300,
      position: [5, 0, 0],
    });
    await writeSnapshot(join(folder, "ics.gadget2"), source);
    const file = save(folder, "mine.yaml", "model: { kind: snapshot, file: ics.gadget2 }\nuntil: 0.02\n");
    expect(await tidelab(["run", file])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/reached 0.02 Gyr/),
    });
    const opened = await Satellite.open(join(folder, "runs/mine"));
    expect(opened.snapshot(0).get("x", 7)).toBeCloseTo(source.snapshot(0).get("x", 7), 5);
    expect((await tidelab(["status"], { cwd: opened.folder })).stdout).toMatch(/done +0.02 of 0.02/);

    writeFileSync(file, "model: { kind: hernquist, mass: 1e8, scaleRadius: 1 }\nuntil: 0.02\n");
    const other = await Survey.open(file);
    expect((await other.status()).object(0)).toMatchObject({
      state: "failed",
      note: expect.stringMatching(/another run/),
    });
    await expect(other.run()).rejects.toThrow(/holds another run/);
    await expect(other.table(compactStars)).rejects.toThrow(/another run/);
    expect(await states(await Survey.open(opened.folder))).toEqual(["done"]);
    expect((await tidelab(["run", save(folder, "grid.json", JSON.stringify(GRID))])).stderr).toMatch(
      /lists of values \(modelMass\).*tidelab survey/,
    );
  });
});

describe("mistakes name their key, and nothing is written", () => {
  const many = Array.from({ length: 101 }, (_, i) => i + 1);
  test.each([
    [{ particels: 5 }, /unknown key "particels". Did you mean "particles"/],
    [{ model: { ...MODEL, mass: [1e7, -1] } }, /model: .*mass must be .* got -1.*modelMass = -1/],
    [{ model: { ...MODEL, scaleRaduis: 1 } }, /model: .*unknown option "scaleRaduis"/],
    [{ model: { kind: "hernqist" } }, /model: .*"hernqist"/],
    [{ model: undefined }, /model: .*it is missing/],
    [{ host: "johnston" }, /host: .*Did you mean "johnston95"/],
    [{ host: { kind: "nfw", scaleRadius: 16 } }, /host: nfwPotential: /],
    [{ position: [1, 2] }, /position must be three finite numbers/],
    [{ orbit: START }, /orbit: give either/],
    [{ until: "12 Gyr" }, /until must be a finite number/],
    [{ until: [1, 2] }, /until is a list/],
    [{ seed: [1, 2, 1] }, /two runs are the same \(seed = 1\)/],
    [{ seed: [] }, /seed is an empty list/],
    [{ seed: many, particles: many }, /more than 10,000 runs/],
    [{ snapshotEvery: 1e-9 }, /snapshotEvery/],
    [{ slurm: { partition: "a\n#SBATCH --x" } }, /slurm: partition must be/],
    [{ slurm: { time: "2 hours" } }, /slurm: time must be/],
  ])("%j", async (change, message) => {
    const folder = scratch();
    vi.stubEnv("PATH", folder);
    const file = save(folder, "bad.json", JSON.stringify({ ...RUN, ...change }));
    await expect(Survey.open(file).then((survey) => survey.submit())).rejects.toThrow(
      new RegExp(`bad.json: .*${message.source}`),
    );
    expect(readdirSync(folder)).toEqual(["bad.json"]);
  });

  test("in YAML, by their line; other encodings and line ends are none", async () => {
    const folder = scratch();
    await expect(Survey.open(save(folder, "a.yaml", "until: 1\nseed: 1\nseed: 2\n"))).rejects.toThrow(
      /not valid YAML.*line 3/,
    );
    await expect(Survey.open(save(folder, "a.yaml", "model: &m { kind: *m }\n"))).rejects.toThrow(
      /holds itself/,
    );
    const text = "\ufeffseed: [1, 2] # Ångström\r\nuntil: 1\r\n";
    for (const encoding of ["utf8", "utf16le"]) {
      expect(
        (await Survey.open(save(folder, "b.yaml", Buffer.from(text, encoding)))).runs.array("seed"),
      ).toEqual([1, 2]);
    }
  });
});

describe("the batch script", () => {
  test("keeps names as text, and passes on what is asked of Slurm", async () => {
    const top = scratch();
    vi.stubEnv("PATH", top);
    const survey = new Survey({
      ...GRID,
      folder: join(top, `a b'c"$(touch owned)\n\`touch owned\``),
      slurm: { time: 90, partition: "long" },
    });
    const [{ job, script, runs }] = await survey.submit({
      dryRun: true,
      partition: "short",
      cpus: 2,
      memory: "4G",
      parallel: 1,
    });
    expect([job, runs]).toEqual([undefined, survey.runs.array("run")]);
    const directives = [...readFileSync(script, "utf8").matchAll(/^#SBATCH --(.*)$/gm)].map(
      ([, directive]) => directive,
    );
    expect(directives).toEqual(
      expect.arrayContaining(["array=0-1%1", "partition=short", "time=90", "cpus-per-task=2", "mem=4G"]),
    );
    execFileSync("/bin/bash", [script], {
      cwd: top,
      env: { ...process.env, SLURM_ARRAY_TASK_ID: "1" },
      stdio: "pipe",
    });
    expect(await states(survey)).toEqual(["new", "done"]);
    expect(readdirSync(top)).toHaveLength(1);
  });

  test("a large survey is cut into arrays that Slurm accepts", async () => {
    vi.stubEnv("PATH", scratch());
    const seed = Array.from({ length: 1001 }, (_, i) => i);
    const submissions = await surveyOf({ model: MODEL, until: 1, seed }).submit({ dryRun: true });
    expect(submissions.map(({ runs, script }) => [runs.length, statSync(script).isFile()])).toEqual([
      [1000, true],
      [1, true],
    ]);
  });

  test("without Slurm, or with one that does not answer, nothing is submitted", async () => {
    const survey = surveyOf(GRID),
      bin = scratch();
    vi.stubEnv("PATH", bin);
    await expect(survey.submit()).rejects.toThrow(/sbatch was not found/);
    expect(readdirSync(join(survey.folder, "slurm"))).toEqual([]);
    const standIn = (name, body) => writeFileSync(join(bin, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
    standIn("sbatch", "echo '77;cluster'");
    expect((await survey.submit())[0].job).toBe("77");
    standIn("squeue", "echo 'Socket timed out' >&2; exit 1");
    await expect(survey.submit()).rejects.toThrow(/squeue failed: Socket timed out/);
    standIn("squeue", "echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1");
    expect(await states(survey)).toEqual(["stopped", "stopped"]);
  });

  test("a job that went to another cluster is looked for there, whatever else sbatch prints", async () => {
    const survey = surveyOf(GRID),
      bin = scratch();
    vi.stubEnv("PATH", bin);
    const standIn = (name, body) => writeFileSync(join(bin, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
    standIn("scontrol", "echo 'AccountingStorageType = accounting_storage/slurmdbd\nClusterName = near'");
    standIn(
      "squeue",
      `case "$*" in *--clusters=far*) echo 'CLUSTER: far\n77_0 RUNNING\n77_1 PENDING';; esac`,
    );
    standIn("sbatch", "echo 'Welcome'");
    await expect(survey.submit()).rejects.toThrow(/gave no job number, but "Welcome"/);
    standIn("sbatch", "echo '3 days until maintenance\n77;far'");
    expect((await survey.submit())[0].job).toBe("77");
    expect(await states(survey)).toEqual(["running", "queued"]);
    expect(await survey.submit()).toEqual([]);
  });
});
