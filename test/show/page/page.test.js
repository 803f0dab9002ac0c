import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { Address } from "../../../dist/show/page/address.js";
import { readFragment, writeFragment } from "../../../dist/show/page/fragment.js";
import { packNumbers, unpackNumbers } from "../../../dist/base/packed-numbers.js";
import { rounded } from "../../../dist/show/page/packing.js";
import { sceneOf } from "../../../dist/show/page/stored-run.js";
import { figuresOf, sweepStars } from "../../support/figures.js";
import { scratch, tidelab } from "../../support/tools.js";
import { allowUnresolved, takeWarnings } from "../../support/warnings.js";
import { contentsOf, expectLibraryValues, rowsOf } from "./support.js";

const { satellite: reference, evolve: steps } = t.referenceExperiment();
const range = (value, min, max) => ({ value, min, max });
let satellite;

beforeAll(async () => {
  satellite = await new t.Satellite({ ...reference, particles: 3000 }).evolve({
    ...steps,
    until: 3,
    snapshotEvery: 1,
  });
});

/** The page's own code, on the data in its file. `at` gives what it shows at an address. */
function pageOf(contents) {
  const scene = sceneOf(contents);
  const address = new Address(scene);
  const at = (fragment) => {
    expect(address.follow(fragment)).toBe(true);
    return {
      rows: rowsOf(scene),
      values: scene.panels[contents.label].values,
      time: scene.clock.time,
      notice: scene.notice,
      status: String(scene.status).trim(),
      numbers: String(scene.numbers),
    };
  };
  return { contents, scene, address, at };
}

const open = async (options, of = satellite) =>
  pageOf(contentsOf(await t.savePage(of, join(scratch(), "page.html"), options)));

const largestIn = (notice) => Number(/that fits is ([\d.]+),/.exec(notice)[1]);

async function expectToTravel(portion, fragment, options = {}, of = satellite) {
  const { contents, at } = await open({ portion, ...options }, of);
  const { rows, values, time, notice } = at(fragment);
  expect(notice).toBe("");
  expectLibraryValues(rows, of.component(portion.with?.(values) ?? portion), contents.overview, time);
  return contents;
}

describe("a page's numbers", () => {
  test("match the direct sums for any Schechter portion, or say that they may not", async () => {
    allowUnresolved();
    const { contents, at } = await open();
    const logarithmic = (low, high) =>
      fc.integer({ min: 0, max: 1000 }).map((i) => low * (high / low) ** (i / 1001));
    const shapes = {
      alpha: logarithmic(0.05, 40),
      beta: logarithmic(0.3, 100),
      energyScale: logarithmic(0.05, 1.5),
    };
    let exact = 0;
    fc.assert(
      fc.property(fc.record(shapes), fc.constantFrom(...satellite.times), (shape, time) => {
        const { rows, notice, values } = at(writeFragment({ ...shape, amplitude: 0.1, time }));
        if (notice) return;
        expectLibraryValues(rows, satellite.component(t.schechter(values)), contents.overview, time);
        exact++;
      }),
      { seed: 4, numRuns: 60 },
    );
    expect(exact).toBeGreaterThan(30);
  });

  test("are marked for a sharp portion, and withheld for a step", async () => {
    const { at } = await open();
    const sharp = at("#alpha=3&beta=100&amplitude=0.5&energyScale=0.7");
    expect(sharp.notice).toMatch(/^Approximate/);
    expect(sharp.numbers).toContain("≈ ");
    const step = at("#alpha=0.05&beta=100&amplitude=0.5&energyScale=0.05");
    expect(step.notice).toMatch(/cannot draw.*step.*keep the last values/);
    expect([step.rows, step.numbers]).toEqual([sharp.rows, sharp.numbers]);
    expect(at("").numbers).not.toContain("≈");
  });

  test("are meaningful at both ends of each slider, or say why not", async () => {
    const { scene, at } = await open();
    for (const portion of [t.compactStars, t.extendedStars]) {
      at(writeFragment(portion.values));
      sweepStars(scene);
    }
    scene.panels.stars.sliders.energyScale.value = 0.05;
    expect(figuresOf(scene).lost).toEqual({ reason: "the stars start further out" });
  });

  test("say when the stars are unresolved", async () => {
    const { at } = await open();
    expect(at("#time=0").status).not.toMatch(/unresolved/);
    expect(at("#time=3").status).toMatch(/unresolved.*Choose an earlier time/);
    // A page has no options.
    expect(at("#time=3").status).not.toMatch(/resolve:|particles:|Run again/);
  });

  test("use the largest amplitude that fits, and say so", async () => {
    allowUnresolved();
    const { contents, at } = await open();
    const { rows, notice } = at("#amplitude=5");
    // Model C still rises at the model's deepest energy.
    const largest = 1.35 / t.compactStars({ energy: reference.model.deepestEnergy });
    const amplitude = largestIn(notice);
    expect(amplitude).toBeCloseTo(largest, 2);
    expectLibraryValues(rows, satellite.component(t.compactStars.with({ amplitude })), contents.overview, 3);
  });

  test("follow the options", async () => {
    const options = { radius: 2, outerRadius: 40, lineOfSight: [1, 2, 3], times: [0, 2], time: 1 };
    const { times, time, overview } = await expectToTravel(t.extendedStars, "", options);
    expect({ ...overview, times, time }).toMatchObject({ ...options, times: [0, 1, 2] });
  });

  test("come from a galaxy of another size that has no host and has not evolved", async () => {
    const alone = new t.Satellite({ model: t.hernquist({ mass: 1e12, scaleRadius: 30 }), particles: 3000 });
    await expectToTravel(t.extendedStars, "#alpha=2&beta=2", {}, alone);
  });
});

describe("a portion travels", () => {
  const parameters = { a: range(1, 0.5, 3), b: range(0.5, 0, 1), time: range(1, 1, 2) };

  test.each([
    ["an arrow", ({ energy }, { a, b, time }) => b * Math.tanh(time * energy ** a)],
    [
      "a method",
      {
        share({ energy }, { a, b, time }) {
          return b * Math.tanh(time * energy ** a);
        },
      }.share,
    ],
  ])("as the code of %s", async (_, share) => {
    const { portion } = await expectToTravel(
      t.declarePortion({ parameters, share }),
      "#a=2.2&time=1.5&time_=2",
    );
    expect(portion.form).toContain("tanh");
  });

  test("as a complement", () => expectToTravel(t.extendedStars.complement(), "#beta=3"));

  test("as a plain function, of any one integral", async () => {
    const scale = 0.7;
    await expectToTravel(({ angularMomentum }) => Math.exp(-angularMomentum / scale), "");
    await expectToTravel(() => 0.25, "");
  });

  test("as a table, if its code needs its surroundings", async () => {
    // A browser has a `length` of its own, which must not be taken for this one.
    const length = 2;
    const portion = t.declarePortion({
      parameters: { ...parameters, b: range(0.5, 0.1, 1) },
      amplitude: "b",
      share: ({ energy }, { a, b, time }) => b * Math.tanh(time * energy ** a * length),
    });
    const contents = await expectToTravel(portion, "#a=2.2&b=0.321&time=1.3");
    expect(Object.keys(contents.portion.form.steps)).toEqual(["a", "time"]);
  });

  test("as a table of stars made from a density", async () => {
    const portion = t.portionFromDensity({
      model: satellite.model,
      profile: "exponential",
      mass: 1e5,
      size: 0.15,
    });
    const contents = await expectToTravel(portion, "#size=0.22&mass=250000");
    const tooHeavy = { mass: 1e7, size: 0.15 };
    const largest = largestIn(pageOf(contents).at(writeFragment({ ...tooHeavy, time: 0 })).notice);
    expect(() => satellite.component(portion.with(tooHeavy))).toThrow(
      expect.objectContaining({ largestAmplitude: expect.closeTo(largest, -3.5) }),
    );
  });

  test("with what it warns of and refuses at each step", async () => {
    const helper = (energy, a) => {
      if (a > 2.5) throw new Error("Too steep.");
      if (a < 0.7) console.warn("Too flat.");
      return Math.tanh(energy ** a);
    };
    const portion = t.declarePortion({
      parameters: { a: parameters.a },
      share: ({ energy }, { a }) => helper(energy, a),
    });
    const { at } = await open({ portion });
    expect(takeWarnings()).toEqual(["Too flat."]);
    expect(at("#a=0.5").notice).toBe("Too flat.");
    expect(at("#a=3").notice).toContain("Too steep.");
  });

  const outside = 2;
  test.each([
    [
      ({ energy, angularMomentum }) => Math.tanh(energy * angularMomentum),
      /reads energy and angularMomentum/,
    ],
    [
      (integrals) => (integrals.energy > 1.1 ? Math.tanh(integrals.angularMomentum) : 0.5),
      /reads more than "energy"/,
    ],
    [({ energy }) => (energy > 0.5 ? 1 : 0), /has a step/],
    [
      t.declarePortion({ parameters, share: ({ energy }, { a }) => Math.tanh(outside * energy ** a) }),
      /uses "outside", which is defined outside it, and its 3 parameters/,
    ],
  ])("or is refused with the reason (%#)", async (portion, reason) => {
    const path = join(scratch(), "page.html");
    await expect(t.savePage(satellite, path, { portion })).rejects.toThrow(
      new RegExp(`cannot travel.*${reason.source}`),
    );
    expect(existsSync(path)).toBe(false);
  });
});

describe("the fragment", () => {
  const settings = [
    { name: "a & b", min: -5, max: 5 },
    { name: "time", min: 0, max: 2, steps: [0, 1, 2] },
    { name: "show", words: ["stars", "dark matter"] },
  ];

  test("gives back what was written", () => {
    fc.assert(
      fc.property(fc.double({ min: -5, max: 5, noNaN: true }), (value) => {
        const state = { "a & b": value + 0, time: 1, show: "dark matter" };
        expect(readFragment(writeFragment(state), settings)).toEqual(state);
      }),
      { seed: 1 },
    );
  });

  test.each([
    "#time=",
    "#time=NaN",
    "#time=3",
    "#time=0x1",
    "#time=1&time=0",
    "#time=1&%E0%A4",
    "#__proto__=1",
    "#{}",
    "#show=gas",
  ])("gives nothing from %s", (fragment) => expect(readFragment(fragment, settings)).toBeUndefined());
});

test("the address holds the sliders, the time and the view, and a damaged one gives the defaults", async () => {
  const { contents, scene, address } = await open({ view: { frame: "host", azimuth: 400 } });
  const first = address.fragment;
  expect(scene.galaxy.camera.frame).toBe("host");
  expect(address.follow(first)).toBe(true);
  scene.panels.stars.sliders.energyScale.value = 0.3;
  scene.clock.time = 1;
  scene.galaxy.aim({ frame: "sky", show: "dark matter", width: 33, elevation: -5 });
  const shared = pageOf(contents);
  expect(shared.at(address.fragment)).toMatchObject({
    values: scene.painted.stars.portion.values,
    time: 1,
    notice: "",
  });
  expect(shared.scene.galaxy.camera).toEqual(scene.galaxy.camera);
  expect(address.follow("#alpha=2&view.frame=moon")).toBe(false);
  expect(address.fragment).toBe(first);
});

test("numbers survive packing, and rounding moves them by under 0.05%", () => {
  fc.assert(
    fc.property(
      fc.float32Array({ min: Math.fround(1e-30), max: Math.fround(1e30), noNaN: true }),
      (values) => {
        expect(unpackNumbers(packNumbers(values), Float32Array)).toEqual(values);
        expect(rounded(values).every((value, i) => Math.abs(value / values[i] - 1) < 5e-4)).toBe(true);
      },
    ),
    { seed: 1 },
  );
});

test("savePage replaces a page but no other file, and names what is wrong", async () => {
  const path = join(scratch(), "new", "index.html");
  await t.savePage(satellite, path, { title: "First" });
  await t.savePage(satellite, path, { title: "Second" });
  expect(readFileSync(path, "utf8")).toContain("<h1>Second</h1>");
  writeFileSync(path, "<p>My home page</p>");
  await expect(t.savePage(satellite, path)).rejects.toThrow(/not a page that tidelab wrote/);
  expect(readFileSync(path, "utf8")).toBe("<p>My home page</p>");

  const other = join(scratch(), "page.html");
  await expect(t.savePage(satellite, "run.json")).rejects.toThrow(/must end in .html/);
  await expect(t.savePage(satellite.total, other)).rejects.toThrow(/takes a Satellite/);
  await expect(t.savePage(satellite, other, { titel: "x" })).rejects.toThrow(/Did you mean "title"/);
  await expect(t.savePage(satellite, other, { time: 1.5 })).rejects.toThrow(/nearest are at 1 and 2/);
  const tooMuch = t.compactStars.with({ amplitude: 2 });
  await expect(t.savePage(satellite, other, { portion: tooMuch })).rejects.toThrow(t.AmplitudeError);
});

test("tidelab page takes a run folder, and a portion from a file", async () => {
  const cwd = scratch();
  await new t.Satellite({ ...reference, particles: 500 }).evolve({ until: 0.1, folder: join(cwd, "run") });
  writeFileSync(join(cwd, "stars.mjs"), "export default ({ energy }) => energy / 2;");
  const flags = ["--portion", "stars.mjs", "--label", "giants", "--line-of-sight", "1,0,1", "--time", "0"];
  expect(await tidelab(["page", "run", ...flags], { cwd })).toMatchObject({ status: 0 });
  expect(contentsOf(join(cwd, "explorer.html"))).toMatchObject({
    label: "giants",
    time: 0,
    overview: { lineOfSight: [1, 0, 1] },
    portion: { label: "portion" },
  });
  expect(await tidelab(["page", "nowhere"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("There is no run in"),
  });
});

test("tidelab page with no run writes the laboratory, which replaces a page but no other file", async () => {
  const cwd = scratch();
  const path = join(cwd, "laboratory.html");
  expect(await tidelab(["page"], { cwd })).toMatchObject({ status: 0 });
  expect(contentsOf(path)).toBe("laboratory");
  expect(await tidelab(["page", "--outer-radius", "9"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--outer-radius is for the page of a run"),
  });
  expect(await t.saveLaboratory(path, { title: "Second" })).toBe(path);
  expect(readFileSync(path, "utf8")).toContain("<h1>Second</h1>");
  writeFileSync(path, "<p>My home page</p>");
  await expect(t.saveLaboratory(path)).rejects.toThrow(/not a page that tidelab wrote/);
  await expect(t.saveLaboratory(join(cwd, "lab.txt"))).rejects.toThrow(/saveLaboratory: .* end in .html/);
});

test("tidelab page takes another code's snapshots, which need not start at time 0", async () => {
  const cwd = scratch();
  for (const time of [1, 2])
    await t.writeSnapshot(join(cwd, `snap_${time}.hdf5`), satellite, { time, code: "swift" });
  expect(await tidelab(["page", "snap_*.hdf5"], { cwd })).toMatchObject({ status: 0 });
  const contents = contentsOf(join(cwd, "explorer.html"));
  expect(contents.times).toEqual([expect.closeTo(1), expect.closeTo(2)]);
  const values = { alpha: 1, beta: 2, amplitude: 0.5, energyScale: 0.8 };
  const { rows } = pageOf(contents).at(writeFragment(values));
  const imported = await t.importSatellite(join(cwd, "snap_*.hdf5"));
  expectLibraryValues(rows, imported.component(t.schechter(values)), contents.overview, contents.time);
});
