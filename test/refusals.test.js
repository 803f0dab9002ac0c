// Every public function, class and method refuses what it would ignore. They are read from the package's types, so a new
// one is tested at once. If it fails, name it in src/index.ts, check its options with checkOptions, or add a sample below.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { table } from "arquero";
import ts from "typescript";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import * as t from "../src/index.js";
import { ROOT } from "./support/tools.js";
import { allowUnresolved } from "./support/warnings.js";

const { statements } = ts.createSourceFile(
  "public.d.ts",
  readFileSync(join(ROOT, "dist/public.d.mts"), "utf8"),
  ts.ScriptTarget.Latest,
  true,
);
const declarations = new Map(statements.filter(({ name }) => name).map((node) => [node.name.text, node]));
const has = (node, flag) => Boolean(ts.getCombinedModifierFlags(node) & ts.ModifierFlags[flag]);

/** Users write these functions, or get them only as an argument of their own. */
const isCallback = (owner) => /(Options|Declaration|Facts)$/.test(owner);

function signaturesIn(node) {
  const owner = node.name?.text;
  if (ts.isFunctionDeclaration(node)) return [{ name: owner, parameters: node.parameters }];
  if (!node.members || isCallback(owner)) return [];
  return node.members.flatMap((member) => {
    const { parameters } = member.parameters ? member : (member.type ?? {});
    const name = ts.isConstructorDeclaration(member) ? "new" : member.name?.text;
    const isHidden = has(member, "NonPublicAccessibilityModifier") || ts.isAccessor(member);
    if (!parameters || !name || isHidden || name === "toString" || (name === "new" && !t[owner])) return [];
    return [{ owner, name, parameters, isStatic: has(member, "Static") }];
  });
}

const SIGNATURES = statements
  .flatMap(signaturesIn)
  .filter(({ parameters }) => !parameters.at(-1)?.dotDotDotToken)
  .map((each) => ({ ...each, title: [each.owner, each.name].filter(Boolean).join(".") }));

const model = t.hernquist({ mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 17 });
const host = t.johnston95();
const point = { position: [30, 0, 40], velocity: [0, 150, 0] };
const density = table({ radius: [0.3, 0.6, 1.2, 2.4], density: [90, 40, 9, 1], error: [9, 4, 1, 0.2] });
const spec = t.densityChart({ density });

/** Stands for settings that are read only to find the options' defaults. */
const anything = new Proxy(() => anything, {
  get: (_, key) =>
    ({ [Symbol.toPrimitive]: () => 1, [Symbol.iterator]: () => [1, 1].values() })[key] ?? anything,
});

/** A value of each type, to call a method on or to give as an argument. */
const samples = {};
const folder = mkdtempSync(join(tmpdir(), "tidelab-"));

beforeEach(allowUnresolved);
beforeAll(async () => {
  const satellite = new t.Satellite({ model, host, ...point, particles: 500 });
  const stars = satellite.total;
  const member = { model, ...point, particles: 50 };
  const fixed = { alpha: 3, beta: 1, energyScale: 0.8, background: 0 };
  const { result: fitted } = await t.collectWarnings(() =>
    t.fit({ model, density, fixed, samples: 0, starts: 1 }),
  );
  const catalogue = table({ radius: [0.1, 0.2, 0.3, 0.5], rv: [4, -7, 9, -2], rv_err: [1, 1, 1, 1] });
  const { result: FitStarsResult } = await t.collectWarnings(() =>
    t.fitStars({ stars: catalogue, maxSteps: 1000, samples: 100 }),
  );
  const slider = new t.Slider({ min: 0, max: 1 });
  const { AxisymmetricModel } = await import("../src/physics/models/flattened/axisymmetric-model.js");
  const { Reconstruction } = await import("../src/infer/reconstruct/result.js");
  const { ReconstructionExplorer } = await import("../src/show/explorer/reconstruction.js");
  Object.assign(samples, {
    ...{ Model: model, SmoothModel: model, SphericalModel: model, Potential: host, Satellite: satellite },
    ...{
      Component: stars,
      Measured: stars,
      ColumnTable: density,
      Curves: { density },
      Observations: { density },
    },
    ...{
      Portion: t.extendedStars,
      PortionFunction: t.extendedStars,
      FitResult: { ...fitted, posterior: density },
      Comparison: fitted,
      FitStarsResult,
    },
    ...{ Widget: slider, Control: slider, Button: new t.Button(), ChartSpec: spec },
    ...{ string: join(folder, "file.svg"), FileSource: join(folder, "file.csv"), number: 0.5 },
    // These are slow to make, and a refusal reads almost none of their fields.
    AxisymmetricModel: Object.create(AxisymmetricModel.prototype),
    Reconstruction: Object.create(Reconstruction.prototype, { pool: { value: { settings: anything } } }),
    ReconstructionExplorer: Object.create(ReconstructionExplorer.prototype),
    StreamMap: t.streamMap(stars),
    Controls: {},
    Dwarf: t.dwarf("Sculptor"),
    SkyCoordinates: t.dwarf("Sculptor").sky,
    EquilibriumComponent: t.inEquilibrium(model),
    EffectivePotential: t.effectivePotential({ model, host, ...point }),
    Merger: new t.Merger({ members: { a: member, b: { ...member, position: [0, 0, 0] } } }),
    Populations: satellite.populations({ old: t.extendedStars }),
    Response: satellite.response(),
    Survey: new t.Survey({ folder, model: model.description, particles: 100, until: 0.1 }),
    Explorer: t.explore(satellite, { show: false }),
    Interaction: t.interact({}, () => {}, { show: false }),
    Chart: new t.Chart(spec),
    SurfaceDensityMap: stars.surfaceDensityMap({ pixels: 4 }),
  });
});
afterAll(() => {
  for (const widget of [samples.Explorer, samples.Interaction]) widget.close();
  rmSync(folder, { recursive: true });
});

async function call({ owner, name, isStatic }, args) {
  if (!owner) return t[name](...args);
  if (name === "new") return new t[owner](...args);
  const subject = isStatic ? t[owner] : samples[owner];
  if (!subject) throw new Error(`This test needs a sample of ${owner}.`);
  return subject[name](...args);
}

const namesIn = ({ type }) => type.getText().match(/\w+/g);

/** An object of named settings, as opposed to a subject or a record whose keys the user chooses. */
const isOptions = (parameter) =>
  parameter.name.getText() === "options" ||
  namesIn(parameter).some((name) => declarations.has(name) && /(Options|Description)$/.test(name));

function sampleFor(parameter) {
  const text = parameter.type.getText();
  if (parameter.name.getText() === "name") return "Sculptor";
  if (/^\(.*=>/s.test(text)) return () => 1;
  if (text.startsWith("{")) return text.includes("centre") ? samples.Satellite : point;
  if (text.endsWith("[]")) return text.includes("number") ? point.position : [];
  return text.includes("Record") || isOptions(parameter)
    ? {}
    : namesIn(parameter)
        .map((name) => samples[name])
        .find(Boolean);
}

test("the types show the whole API", () => {
  const titles = SIGNATURES.map(({ title }) => title.replace(/\.new$/, ""));
  const unseen = Object.keys(t).filter((name) => typeof t[name] === "function" && !titles.includes(name));
  // Portions and errors are called by the library, and display takes any number of values.
  expect(unseen.filter((name) => !/(Stars|Error|^display)$/.test(name))).toEqual([]);
  expect(titles).toEqual(expect.arrayContaining(["Measured.tails", "Portion.with", "FitResult.massProfile"]));
});

describe.each([...new Set(SIGNATURES.map(({ title }) => title))])("%s", (title) => {
  const overloads = SIGNATURES.filter((each) => each.title === title);

  test("refuses a surplus argument, and no declared one", async () => {
    const count = Math.max(...overloads.map(({ parameters }) => parameters.length));
    const takes = ["no arguments", "only one argument"][count] ?? `only ${count} arguments`;
    await expect(call(overloads[0], [...Array(count), { nonsense: 1 }])).rejects.toThrow(
      `takes ${takes}, so it cannot use { nonsense }`,
    );
  });

  for (const signature of overloads)
    for (const [k, parameter] of signature.parameters.entries())
      if (isOptions(parameter))
        test(`refuses an unknown key in argument ${k + 1}`, async () => {
          const args = [...signature.parameters.slice(0, k).map(sampleFor), { nonsense: 1 }];
          await expect(call(signature, args)).rejects.toThrow(/nonsense/);
        });
});

test("a published host says how to make another", () => {
  expect(() => t.mwPotential2014({ haloMass: 1.6e12 })).toThrow(/\{ haloMass \}.*nfwPotential/);
  expect(() => t.mcMillan17({ virialMass: 7e11 })).toThrow(TypeError);
});

test("a surplus value of any kind is refused", () => {
  // As galpy takes ro and vo, or R and z.
  expect(() => t.mwPotential2014(8, 220)).toThrow("cannot use 8");
  expect(() => model.density(1, 2)).toThrow("cannot use 2");
  expect(() => t.inEquilibrium(model, t.extendedStars, host)).toThrow("only 2 arguments");
  expect(() => t.extendedStars.with(3)).toThrow("takes an object of options");
  expect(() => t.extendedStars.with({ nonsense: 3 })).toThrow("nonsense");
});

test("what JavaScript itself passes, or what says nothing, is let be", async () => {
  const sizes = [1, 2, 3].map((scaleRadius) => ({ mass: 1e7, scaleRadius }));
  for (const models of [sizes.map(t.plummer), Array.from(sizes, t.plummer)])
    expect(models.map(({ scaleRadius }) => scaleRadius)).toEqual([1, 2, 3]);
  expect([...Float64Array.of(1, 2).map(model.density.bind(model))]).toEqual([
    model.density(1),
    model.density(2),
  ]);
  expect([[30, 0, 40]].map(host.potential.bind(host))).toEqual([host.potential(point.position, point)]);
  expect(Array.from([[samples.ChartSpec]], t.chartGrid)).toEqual([[samples.ChartSpec]].map(t.chartGrid));
  expect(() => new Set(sizes).forEach(t.plummer)).not.toThrow();
  for (const nothing of [undefined, null, {}]) expect(t.johnston95(nothing).terms).toEqual(host.terms);
  await expect(
    Promise.resolve(0.5).then(samples.Interaction.redraw.bind(samples.Interaction)),
  ).resolves.toBeUndefined();
});

test("a class is still the class of its objects, and can be extended", () => {
  class Mine extends t.Satellite {
    constructor(label, particles) {
      super({ model, particles });
    }
  }
  expect(samples.Satellite.constructor).toBe(t.Satellite);
  for (const satellite of [samples.Merger, new Mine("mine", 10)])
    expect(satellite).toBeInstanceOf(t.Satellite);
  expect([t.Satellite.name, t.hernquist.name]).toEqual(["Satellite", "hernquist"]);
});

test("a name of a million letters is refused, with a short message", () => {
  for (const name of ["a".repeat(1e6), "aI".repeat(5e5), `a${"I".repeat(1e6)}!`, "Leo ".repeat(25e4)]) {
    expect(() => t.dwarf(name)).toThrow(/^dwarf: the table has no .{0,300}$/);
    expect(() => t.plummer({ [name]: 1 })).toThrow(/^plummer: unknown option .{0,300}$/);
  }
});
