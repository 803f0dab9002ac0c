import { inspect } from "node:util";
import { table } from "arquero";
import { beforeAll, describe, expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { closeDomain, heights } from "../../../dist/show/charts/axes.js";
import { allowUnresolved } from "../../support/warnings.js";

const { compactStars, explore, extendedStars } = t;
const SETUP = { ...t.referenceExperiment().satellite, particles: 2000 };

let satellite;
beforeAll(async () => {
  satellite = await new t.Satellite(SETUP).evolve({ until: 2, snapshotEvery: 0.5 });
});

const rowsOf = (chart, name = "curves") => chart.toSpec().datasets[name];
const curve = (chart, label, style = "") =>
  rowsOf(chart)
    .filter((row) => row.label === label && row.style === style)
    .map(({ y }) => y);

/** A profile's column without the rows that charts leave out. */
const charted = (profile, name) =>
  profile.objects().map((row) => (row.effectiveParticles < 4.5 ? NaN : row[name]));

/** Within the response's tolerance, in the bins that `matters` picks. */
function expectCurve(drawn, expected, matters = () => true) {
  const pairs = Array.from(expected, (value, i) => [drawn[i], value]).filter(
    ([, value], i) => value > 0 && matters(i),
  );
  expect(pairs.length).toBeGreaterThan(2);
  for (const [value, exact] of pairs) expect(Math.abs(value / exact - 1)).toBeLessThan(0.005);
}

test("the main charts follow a slider and the time, on axes that hold still", () => {
  const explorer = explore(satellite, { portion: extendedStars });
  // Only the axes of the dispersions follow the data. The map is not on show, and is drawn anew on request.
  const frames = () =>
    Object.entries(explorer.charts)
      .filter(([name]) => name !== "map")
      .map(([name, chart]) => ({
        ...chart.toSpec(),
        datasets: null,
        ...(["tails", "dispersion"].includes(name) && { params: null }),
      }));
  const before = frames();
  explorer.sliders.energyScale.value = 0.5;
  explorer.time = 1.5;
  const stars = satellite.component(extendedStars.with({ energyScale: 0.5 }));
  const { density, massLoss, tails } = explorer.charts;
  expect(explorer.component.weights).toEqual(stars.weights);
  expectCurve(
    curve(density, "stars", "now"),
    charted(stars.densityProfile({ time: 1.5 }), "density"),
    (i) => i > 8,
  );
  expectCurve(
    curve(density, "dark matter", "start"),
    charted(stars.complement().densityProfile({ time: 0 }), "density"),
  );
  expectCurve(curve(massLoss, "stars"), stars.massHistory({ radius: 3 }).array("fraction"));
  expectCurve(
    curve(tails, "stars", "trailing"),
    charted(stars.tails({ time: 1.5 }).trailing.profile, "dispersion"),
  );
  const lost = 100 * (1 - stars.massHistory({ radius: 3 }).get("fraction", 3));
  expect(Number(/Mass lost from 3 kpc +([\d.]+)%/.exec(inspect(explorer))[1])).toBeCloseTo(lost, 0);
  expect(frames()).toEqual(before);
  expect(() => (explorer.time = 1.6)).toThrow(/nearest are at 1.5 and 2/);
});

test("a portion above 1 gives a notice, and is drawn with the largest amplitude that fits", () => {
  const explorer = explore(satellite);
  explorer.sliders.amplitude.value = 5;
  const { amplitude } = explorer.portion.values;
  expect(explorer.notice).toContain(`The largest amplitude that fits is ${amplitude},`);
  expect(() => satellite.component(compactStars.with({ amplitude: 1.002 * amplitude }))).toThrow(
    t.AmplitudeError,
  );
  explorer.portion = extendedStars;
  expect([explorer.notice, explorer.sliders.beta.value]).toEqual(["", 12]);
});

test("a shape that does not fit lowers the amplitude's slider with no notice, and gives it back later", () => {
  const explorer = explore(satellite);
  const { amplitude, energyScale } = explorer.sliders;
  energyScale.value = 0.5;
  expect([explorer.notice, amplitude.value]).toEqual(["", explorer.portion.values.amplitude]);
  expect(() => satellite.component(explorer.portion.with({ amplitude: 1.002 * amplitude.value }))).toThrow(
    t.AmplitudeError,
  );
  energyScale.value = compactStars.values.energyScale;
  expect([explorer.notice, amplitude.value]).toEqual(["", compactStars.values.amplitude]);
});

test("a dispersion's axis fits its error bands, and holds still for a small change", () => {
  const explorer = explore(satellite, { portion: extendedStars });
  const domain = () =>
    explorer.charts.dispersion.toSpec().params.find(({ name }) => name === "yDomain").value;
  const [low, high] = domain();
  const values = heights(rowsOf(explorer.charts.dispersion).filter(({ style }) => style === "now"));
  const [least, most] = [Math.min(...values), Math.max(...values)];
  expect([low < least, most < high, most - least > (high - low) / 4]).toEqual([true, true, true]);
  explorer.sliders.beta.value = 11;
  expect(domain()).toEqual([low, high]);
});

test("the charts at the end of a run do not depend on which snapshots were drawn on the way", async () => {
  const running = new t.Satellite(SETUP);
  const [busy, idle] = [0, 1].map(() => explore(running, { portion: extendedStars.with({ beta: 7 }) }));
  running.history.watch(() => void busy.charts);
  await running.evolve({ until: 1, snapshotEvery: 0.25 });
  for (const name of ["tails", "dispersion"])
    expect(busy.charts[name].toSpec()).toEqual(idle.charts[name].toSpec());
});

test("an axis moves for a dip in a curve, but not for a wild point", () => {
  const values = Array.from({ length: 48 }, (_, i) => 4 + i / 12);
  expect(closeDomain([...values, 2.7, 2.8])[0]).toBeLessThan(2.7);
  expect(closeDomain([...values, 90])).toEqual(closeDomain(values));
  expect(closeDomain([])).toEqual([0, 1]);
});

test("curves() holds the library's values and errors, and no row that is not drawn", () => {
  const rows = explore(satellite, { portion: extendedStars, time: 1.5 }).curves().objects();
  const stars = satellite.component(extendedStars);
  const expectRows = (chart, line, source, x, y) => {
    const drawn = rows.filter((row) => row.chart === chart && row.line === line && row.component === "stars");
    const exact = drawn.map((row) =>
      source.objects().find((one) => Math.abs(one[x] - row.x) <= 1e-3 * row.x),
    );
    for (const [ours, theirs] of [
      ["y", y],
      ["error", `${y}Error`],
    ].filter(([, name]) => name in exact[0]))
      expectCurve(
        drawn.map((row) => row[ours]),
        exact.map((row) => row[theirs]),
      );
  };
  expectRows("Density", "now", stars.densityProfile({ time: 1.5 }), "radius", "density");
  expectRows("Mass loss", "", stars.massHistory({ radius: 3 }), "time", "fraction");
  expectRows(
    "Tail dispersion",
    "trailing",
    stars.tails({ time: 1.5 }).trailing.profile,
    "radius",
    "dispersion",
  );
  expect(rows.every(({ x, y }) => Number.isFinite(x + y))).toBe(true);
  expect(new Set(rows.map(({ chart }) => chart)).size).toBe(5);
});

test("the view takes some of its parts at a time, and another frame starts from its own place", () => {
  const explorer = explore(satellite, { view: { show: "both", width: 7 } });
  explorer.view = { elevation: -20 };
  expect(explorer.view).toMatchObject({ frame: "dwarf", show: "both", width: 7, elevation: -20 });
  explorer.view = { frame: "sky" };
  expect(explorer.view).toEqual({ frame: "sky", show: "both", width: 120, azimuth: 0, elevation: 0 });
});

test("the host's frame widens with the orbit, unless the user has zoomed", async () => {
  const rising = new t.Satellite({ ...SETUP, position: [90, 0, 0], velocity: [200, 0, 100], particles: 300 });
  const [free, zoomed] = [{}, { width: 77 }].map((view) =>
    explore(rising, { view: { frame: "host", ...view } }),
  );
  const before = free.view.width;
  await rising.evolve({ until: 0.25, snapshotEvery: 0.25 });
  expect([free.time, zoomed.time, zoomed.view.width]).toEqual([0.25, 0.25, 77]);
  expect(free.view.width).toBeGreaterThan(1.2 * before);
});

test("a merger's member is not shown with a host that is not there, or with the others' particles", () => {
  const member = (x) => ({
    model: SETUP.model,
    position: [x, 0, 0],
    velocity: [0, x / 10, 0],
    particles: 300,
  });
  const { a } = new t.Merger({ members: { a: member(20), b: member(-20) } }).members;
  const svg = explore(a).stills()[0]();
  expect(svg).toContain("0.00 Gyr");
  expect(svg).not.toMatch(/host<|particles</);
});

test("a portion's formula and effects stand by its sliders, as text", () => {
  const portion = t.declarePortion({
    formula: "P = <b>E^2",
    parameters: { gain: { value: 0.1, min: 0, max: 0.5, effect: "More & more" } },
    share: ({ energy }, { gain }) => gain * energy ** 2,
  });
  const [formula, , effect] = explore(satellite, { portion }).scene.panels.stars.children;
  expect([formula, effect].map(({ model }) => model.state.value)).toEqual([
    expect.stringContaining("P = &#60;b&#62;E<sup>2</sup>"),
    expect.stringContaining("More &#38; more"),
  ]);
});

test("the user's own portion gets its sliders, and a fault leaves the last curves", () => {
  const explorer = explore(satellite);
  explorer.portion = t.declarePortion({
    parameters: { gain: { value: 0.5, min: 0, max: 9 } },
    share: ({ angularMomentum }, { gain }) => gain / (1 + angularMomentum),
  });
  expect(Object.keys(explorer.sliders)).toEqual(["gain"]);
  const drawn = rowsOf(explorer.charts.density);
  explorer.sliders.gain.value = 8;
  expect(explorer.notice).toMatch(/from 0 to 1.*keep the last values/);
  expect([explorer.portion.values, rowsOf(explorer.charts.density)]).toEqual([{ gain: 0.5 }, drawn]);
  // The deepest orbits have the least angular momentum, and so the largest mean share.
  const shares = curve(explorer.charts.portion, "stars").filter(Boolean);
  expect(shares.at(-1)).toBeGreaterThan(shares[0]);
  expect(() => explore(satellite, { portion: () => 2 }).component).toThrow(/from 0 to 1/);
});

test("pinned curves stay while the sliders move", () => {
  const explorer = explore(satellite);
  const before = curve(explorer.charts.massLoss, "stars");
  explorer.pin();
  explorer.portion = extendedStars;
  expect(rowsOf(explorer.charts.massLoss, "pinned").map(({ y }) => y)).toEqual(before);
  explorer.unpin();
  expect(rowsOf(explorer.charts.massLoss, "pinned")).toEqual([]);
});

test("an isolated satellite of another size shows what it can, and gains snapshots", async () => {
  const model = t.hernquist({ mass: 1e14, scaleRadius: 300, truncationRadius: 1500 });
  const cluster = new t.Satellite({ model, particles: 500 });
  const explorer = explore(cluster);
  expect([explorer.notice, explorer.time, rowsOf(explorer.charts.tails).some(({ y }) => y)]).toEqual([
    "",
    0,
    false,
  ]);
  expect(curve(explorer.charts.density, "stars", "now").filter(Boolean).length).toBeGreaterThan(8);
  await cluster.evolve({ until: 0.2, snapshotEvery: 0.1 });
  expect(explorer.time).toBe(0.2);
  expect(curve(explorer.charts.massLoss, "total")).toEqual([1, expect.closeTo(1, 1), expect.closeTo(1, 1)]);
  explorer.time = 0.1;
  await cluster.evolve({ until: 0.3 });
  expect([explorer.time, explorer.charts.massLoss.toSpec().params[0].value]).toEqual([0.1, [0, 0.3]]);
});

describe("populations", () => {
  const populations = {
    rich: compactStars.with({ amplitude: 0.5 }),
    poor: { portion: extendedStars, properties: { iron: -2 } },
  };

  test("each has its curves, and the dark matter is what all leave", () => {
    allowUnresolved();
    const explorer = explore(satellite, { populations });
    explorer.sliders.alpha.value = 4;
    const exact = satellite.populations({ ...populations, rich: populations.rich.with({ alpha: 4 }) });
    for (const [label, component] of [...Object.entries(exact.components), ["dark matter", exact.darkMatter]])
      expectCurve(
        curve(explorer.charts.massLoss, label),
        component.massHistory({ radius: 3 }).array("fraction"),
      );
    expect(explorer.populations.declaration.poor.properties).toEqual({ iron: -2 });
    expect(() => (explorer.populations = { rich: compactStars })).toThrow(/must have the names poor, rich/);
  });

  test("shares that pass 1 together are lowered in proportion, with a notice", () => {
    const explorer = explore(satellite, {
      populations: { a: compactStars, b: compactStars.with({ amplitude: 0.675 }) },
    });
    const [a, b] = Object.values(explorer.populations.declaration).map(
      ({ portion }) => portion.values.amplitude,
    );
    expect(explorer.notice).toMatch(/Together the populations pass 1/);
    expect([a / b, a + b]).toEqual([expect.closeTo(2, 4), expect.closeTo(1.35, 1)]);
  });
});

describe("observations", () => {
  const truth = t.schechter({ alpha: 2, beta: 4, amplitude: 0.3, energyScale: 0.6 });
  const radius = [0.2, 0.3, 0.45, 0.7, 1, 1.5, 2.2, 3];
  const observe = () => {
    const stars = t.inEquilibrium(SETUP.model, truth).projectedProfile({ radii: radius });
    const withErrors = (name) =>
      table({
        radius,
        innerRadius: radius,
        outerRadius: radius,
        [name]: stars.array(name),
        [`${name}Error`]: stars.array(name).map((value) => 0.05 * value),
      });
    return { density: withErrors("surfaceDensity"), dispersion: withErrors("dispersion") };
  };

  test("χ² follows the sliders, and Fit moves them to a better place", async () => {
    const observations = observe();
    const explorer = explore(satellite, { observations, time: 0 });
    const chiSquared = (portion) =>
      t.compareWithObservations(satellite.component(portion), observations, { time: 0 }).chiSquared.total;
    explorer.sliders.alpha.value = 6;
    const before = explorer.comparison.chiSquared.total;
    expect(before / chiSquared(explorer.portion)).toBeCloseTo(1, 1);
    const result = await explorer.fit();
    expect(explorer.portion.values).toEqual(result.portion.values);
    expect(explorer.comparison.chiSquared.total).toBeLessThan(Math.min(before / 5, 1.01 * chiSquared(truth)));
  });

  test("with a fit's settings, the explorer has its χ², and Fit brings it back", async () => {
    const observations = observe();
    const settings = { time: 0, fixed: { beta: 2.5, background: 2000 }, stellarMass: 1e6 };
    const fitted = await t.fit({ ...observations, ...settings, satellite, samples: 0, starts: 2 });
    const explorer = explore(satellite, { observations, ...settings, portion: fitted.portion });
    expect(explorer.comparison.background).toBe(2000);
    expect(explorer.comparison.chiSquared.total).toBeCloseTo(fitted.chiSquared.total, 2);
    explorer.sliders.alpha.value = 6;
    explorer.sliders.beta.value = 9;
    await explorer.fit();
    for (const [name, value] of Object.entries(fitted.portion.values))
      expect(explorer.portion.values[name] / value).toBeCloseTo(1, 2);
    expect(explorer.comparison.chiSquared.total).toBeCloseTo(fitted.chiSquared.total, 2);
  });

  test("a comparison can hold both its parameters, and a misspelt one is refused at once", () => {
    const observations = observe(),
      stars = satellite.component(truth);
    const compare = (fixed) => t.compareWithObservations(stars, observations, { time: 0, fixed });
    const fixed = { normalisation: 2 * stars.mass, background: 0 };
    expect(compare(fixed)).toMatchObject(fixed);
    expect(() => compare({ backgound: 0 })).toThrow(/Did you mean "background"/);
    expect(() => explore(satellite, { observations, fixed: { backgound: 0 } })).toThrow(/Did you mean/);
    expect(() => explore(satellite, { fixed: { beta: 2 } })).toThrow(/Give observations/);
  });

  test("several populations are fitted together", async () => {
    const populations = {
      rich: compactStars.with({ amplitude: 0.3 }),
      poor: extendedStars.with({ amplitude: 0.001 }),
    };
    const explorer = explore(satellite, { observations: observe(), populations, time: 0 });
    const before = explorer.comparison.chiSquared.total;
    const result = await explorer.fit();
    expect(result.chiSquared.total).toBeLessThan(before / 3);
    expect(explorer.comparison.chiSquared.total).toBeCloseTo(result.chiSquared.total, 0);
  });
});

test.each([
  [() => explore(SETUP.model), /must be a Satellite/],
  [() => explore(satellite, { portoin: compactStars }), /Did you mean "portion"/],
  [() => explore(satellite, { portion: compactStars, populations: { a: compactStars } }), /not both/],
  [() => explore(satellite, { populations: { total: compactStars } }), /Rename that population/],
  [() => explore(satellite, { observations: table({ radius: [1] }) }), /tables by name/],
  [() => explore(satellite, { view: { frame: "moon" } }), /view: frame must be/],
  [() => explore(satellite, { view: { widht: 3 } }), /Did you mean "width"/],
  [() => (explore(satellite).view = { elevation: 91 }), /explorer.view: elevation/],
  [
    () => explore(new t.Satellite({ model: SETUP.model, particles: 200 }), { view: { frame: "sky" } }),
    /no host/,
  ],
  [() => explore(satellite).fit(), /nothing to fit/],
])("bad input is refused (%#)", (call, message) => expect(async () => call()).rejects.toThrow(message));
