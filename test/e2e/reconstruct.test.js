import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as t from "../../src/index.js";
import { scratch, tidelab } from "../support/tools.js";
import { allowUnresolved, takeWarnings } from "../support/warnings.js";
import { startSlurm } from "../simulate/surveys/slurm-cluster.js";

const host = t.mwPotential2014();

test("a stripped mock's loss and initial size come back from its profiles; the folder resumes and grows", async () => {
  const model = t.nfw({ mass: 2.5e8, scaleRadius: 1.2, truncationRadius: 12 });
  const portion = t.portionFromDensity({ model, profile: "sersic", index: 0.85, size: 0.7, mass: 1e5 });
  const start = { position: [60, 0, 30], velocity: [0, 105, 30] },
    time = 2.2;
  const truth = await new t.Satellite({
    model,
    host,
    ...start,
    resolve: portion,
    particles: 40_000,
    seed: 9,
  }).evolve({
    until: time,
    snapshotEvery: time,
  });
  allowUnresolved();
  const stars = truth.component(portion),
    bound = stars.boundHistory().object(1);
  const edges = [0.1, 0.25, 0.4, 0.6, 0.8, 1.1, 1.5];
  const seen = stars.projectedProfile({ time, lineOfSight: "sun", edges });
  const rings = { innerRadius: edges.slice(0, -1), outerRadius: edges.slice(1) };
  const observed = (name, values = seen.array(name)) =>
    seen.select("radius").assign({ [name]: values, error: values.map((value) => 0.05 * value), ...rings });
  // An observer clips outliers, and takes the velocity gradient out.
  const sky = t.toSky(truth.centre({ time })),
    degrees = (kpc) => (180 * kpc) / (Math.PI * sky.distance);
  const { result: dispersions } = t.collectWarnings(() =>
    rings.innerRadius.map(
      (inner, k) =>
        t.observe(stars, { tails: { from: degrees(inner), to: degrees(edges[k + 1]) } }).dispersion,
    ),
  );
  const options = {
    dwarf: t.dwarf({ ...sky, halfLightRadius: 0.65, stellarMass: bound.mass }),
    density: observed("surfaceDensity"),
    dispersion: observed("dispersion", dispersions),
    // The mock was not drawn from the priors.
    ...{
      host,
      time,
      scaleRadius: 1.2,
      coreRadius: 0,
      priors: false,
      particles: 15_000,
      folder: join(scratch(), "mock"),
    },
  };
  const result = await t.reconstruct({ ...options, trials: 96, runs: 2 });
  takeWarnings();
  // A dwarf that had lost nearly all would have no trace of its initial size.
  expect(1 - bound.fraction).toBeGreaterThan(0.1);
  expect(1 - bound.fraction).toBeLessThan(0.9);
  expect((1 - result.stellarLoss.median) / bound.fraction).toBeGreaterThan(1 / 1.5);
  expect((1 - result.stellarLoss.median) / bound.fraction).toBeLessThan(1.5);
  expect(Math.abs(result.initial.halfLightRadius.median / 0.7 - 1)).toBeLessThan(0.15);
  expect(result.initial.scaleRadius).toEqual({ median: 1.2, low: 1.2, high: 1.2 });
  expect(result.numericalLoss).toBeLessThan(0.3 * result.stellarLoss.median);
  expect(result.flags.map(({ code }) => code)).not.toContain("trialsDisagree");
  const rows = result.history.objects();
  expect([rows[0].time, rows.at(-1).time]).toEqual([-time, 0]);
  expect(await t.chartToSvg(t.reconstructionChart(result))).toContain("The tails today");
  expect((await result.survey.satellite(1)).component(result.portions[1]).mass).toBeGreaterThan(bound.mass);

  const record = join(result.survey.runs.array("folder")[0], "run.json"),
    written = statSync(record).mtimeMs;
  const more = await t.reconstruct({ ...options, trials: 104, runs: 3 });
  takeWarnings();
  expect(statSync(record).mtimeMs).toBe(written);
  expect(more.runs.array("stellarLoss").slice(0, 2)).toEqual(result.runs.array("stellarLoss"));
  expect(more.trials.array("totalLoss").slice(0, 96)).toEqual(result.trials.array("totalLoss"));
  await expect(t.reconstruct({ ...options, time: 3 })).rejects.toThrow(/differs in lookbackTime/);
  writeFileSync(join(options.folder, "reconstruction.json"), "{");
  await expect(t.reconstruct(options)).rejects.toThrow(/is damaged/);
});

test("a stopped and damaged reconstruction, resumed on one thread, equals one made at once on two", async () => {
  const options = {
    dwarf: "Tucana III",
    host,
    lookbackTime: [0.1, 0.2],
    trials: 64,
    runs: 2,
    particles: 2000,
  };
  const whole = await t.reconstruct({ ...options, threads: 2, folder: join(scratch(), "whole") });
  const folder = join(scratch(), "stopped"),
    stop = new AbortController();
  const onProgress = () =>
    existsSync(join(folder, "trials/round-1-2.json")) && stop.abort(new Error("Stopped."));
  await expect(t.reconstruct({ ...options, folder, signal: stop.signal, onProgress })).rejects.toThrow(
    "Stopped.",
  );
  writeFileSync(join(folder, "trials/round-1-2.json"), '{"summaries":[]}');
  const resumed = await t.reconstruct({ ...options, folder, threads: 1 });
  takeWarnings();
  expect(resumed.summary).toBe(whole.summary);
  expect(resumed.summary).toMatch(/dispersion below/);
  for (const name of ["history", "trials", "runs"])
    expect(resumed[name].objects()).toEqual(whole[name].objects());
  expect(whole.reweight().initial).toEqual(whole.initial);
});

test("priors can be changed afterwards, and one that the data contradict is named beside them", async () => {
  const options = { host, lookbackTime: [0.05, 0.1], trials: 192, runs: 2, particles: 2000 };
  // So large and cold a dwarf lives in no usual halo, and has had no time to be stripped.
  const dwarf = t.dwarf("Fornax", { dispersion: 2, dispersionError: 0.1, luminosity: 1e5 });
  const past = await t.reconstruct({ ...options, dwarf, folder: join(scratch(), "cold") });
  takeWarnings();
  expect(past.flags.find(({ code }) => code === "tension").message).toMatch(
    /dispersion of 2 km\/s.*diffuse halo.*priors.concentration/,
  );
  const speed = (priors) => past.reweight({ priors }).initial.maxCircularSpeed.median;
  expect(speed({ stellarMass: false })).toBeLessThan(speed({}));
  expect(past.reweight({ coreProbability: 1 }).core.probability).toBeCloseTo(1, 9);
  expect(past.reweight({ lookbackTime: [0.05, 0.0501] }).isThin).toBe(true);
  expect(() => past.reweight({ lookbackTime: [6, 11] })).toThrow(/fell in 0.05 to 0.1 Gyr ago/);
});

test("the command sends the trials and runs to Slurm, waits, and writes the figure", async (context) => {
  const { env } = await startSlurm(context),
    cwd = scratch();
  const quick = ["--trials", "16", "--runs", "2", "--particles", "4000", "--lookback-time", "0.5"];
  const { status, stdout, stderr } = await tidelab(["reconstruct", "fornax", ...quick, "--slurm"], {
    env,
    cwd,
  });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/Fornax over the last 0.5 Gyr[^]*Stars lost[^]*\+ LMC/);
  for (const folder of ["slurm", "trials/slurm"])
    expect(existsSync(join(cwd, "runs/fornax", folder))).toBe(true);
  expect(readFileSync(join(cwd, "runs/fornax/result/history.csv"), "utf8")).toMatch(
    /^time,stellarMass,stellarMassLow/,
  );
  expect(statSync(join(cwd, "runs/fornax/result/summary.png")).size).toBeGreaterThan(20_000);
});

test("a run file describes a growing host with a companion, friction, and a landing by name", async () => {
  const file = join(scratch(), "moving.yaml");
  writeFileSync(
    file,
    `
host:
  kind: withCompanion
  name: cloud
  host: { kind: growing, potential: mcMillan17, mass: { times: [-10, -5, 0], factors: [0.5, 0.8, 1] } }
  potential: { kind: hernquist, mass: 1.5e11, scaleRadius: 17 }
  position: [-0.6, -41, -27]
  velocity: [-64, -214, 207]
  friction: { mass: 1.5e11, coulombLogarithm: 1, background: { kind: nfw, characteristicMass: 6e11, scaleRadius: 16 } }
model: { kind: plummer, mass: 1e8, scaleRadius: 0.5 }
particles: 2000
until: 1
case:
  - { name: landed, today: Sculptor, friction: true }
  - { name: rewound, gravity: expansion, orbit: { ra: 15, dec: -34, distance: 84, pmRa: 0.1, pmDec: -0.16, radialVelocity: 111 } }
`,
  );
  const survey = await (await t.Survey.open(file)).run();
  expect((await survey.status()).objects()).toMatchObject([
    { case: "landed", state: "done" },
    { case: "rewound", state: "done" },
  ]);
  const [landed, rewound] = [await survey.satellite(0), await survey.satellite(1)];
  expect(t.arrivalOffset(landed, t.dwarf("Sculptor"), { time: 1 }).distance).toBeLessThan(1);
  expect(Math.abs(t.toSky(rewound.centre({ time: 1 })).distance - 84)).toBeLessThan(1);
  expect(rewound.host.span[0]).toBe(-10);
  expect(rewound.host.companions()[0]).toMatchObject({ name: "cloud", position: [-0.6, -41, -27] });
});
