import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { table } from "arquero";
import { beforeAll, describe, expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { peakCircularSpeed } from "../../../dist/measure/circular-speed.js";
import { logGrid } from "../../../dist/base/numerics/grids.js";
import { tidalStretch } from "../../../dist/measure/tidal-radius.js";
import { RunBuilder } from "../../../dist/simulate/surveys/build-run.js";
import { dwarf, ULTRA_FAINT } from "../../support/dwarfs.js";
import { ROOT, scratch } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";

const { G, Satellite } = t;
const PLUMMER = { mass: 1e8, scaleRadius: 1 };
const ISOTHERMAL = t.logarithmicPotential({ circularSpeed: 220, coreRadius: 0.001 });
const mean = (numbers) => numbers.reduce((a, b) => a + b) / numbers.length;
const spread = (numbers) => Math.sqrt(mean(numbers.map((x) => (x - mean(numbers)) ** 2)));
const expectNear = (got, wanted, share) => expect(Math.abs(got / wanted - 1)).toBeLessThan(share);
const otherWarnings = () => takeWarnings().filter((text) => !/is unresolved/.test(text));

test.each([
  ["Plummer", (r) => r ** 3 / (1 + r * r) ** 1.5, Math.SQRT2],
  ["Hernquist", (r) => (r / (1 + r)) ** 2, 1],
  ["NFW", (r) => Math.log1p(r) - r / (1 + r), 2.16258],
])("smoothing hardly moves the peak of a %s curve", (_, enclosed, radius) => {
  const edges = [...logGrid(1e-3, 1e3, 277)];
  const mass = edges.map((edge, k) => enclosed(edge) - enclosed(edges[k - 1] ?? 0));
  const peak = peakCircularSpeed({ mass, squared: mass.map((m) => (m * enclosed(radius)) / 1e4) }, edges);
  expectNear(peak.radius, radius, 0.01);
  expectNear(peak.speed, Math.sqrt((G * enclosed(radius)) / radius), 0.004);
});

test("over 60 seeds a Plummer sphere has its closed forms, and scatters as the errors say", () => {
  const model = t.plummer(PLUMMER);
  const start = { host: ISOTHERMAL, position: [0, 0, 60], velocity: [220, 0, 0], particles: 1000 };
  const rows = Array.from({ length: 60 }, (_, seed) => {
    const satellite = new Satellite({ model, ...start, seed });
    return { ...satellite.remnantHistory().object(0), ...satellite.total.boundHistory().object(0) };
  });
  const exact = {
    maxCircularSpeed: Math.sqrt((2 * G * 1e8) / 3 ** 1.5),
    radiusOfMax: Math.SQRT2,
    // On a circular orbit in an isothermal host, GM(< r)/r³ = 2Ω².
    tidalRadius: Math.sqrt(((G * 1e8) / (2 * (220 / 60) ** 2)) ** (2 / 3) - 1),
    halfMassRadius: 1 / Math.sqrt(2 ** (2 / 3) - 1),
    dispersion: Math.sqrt((Math.PI * G * 1e8) / 32),
  };
  // The errors are Poisson's. With a fixed number of particles, an enclosed mass scatters by √(1 − its share) of that.
  const outside = (radius) => Math.sqrt(1 - model.enclosedMass(radius) / model.mass);
  const damping = { maxCircularSpeed: outside(exact.radiusOfMax), tidalRadius: outside(exact.tidalRadius) };
  for (const [name, value] of Object.entries(exact)) {
    const found = rows.map((row) => row[name]);
    expectNear(mean(found), value, 0.03);
    expectNear(spread(found), (damping[name] ?? 1) * mean(rows.map((row) => row[`${name}Error`])), 0.3);
  }
  expectNear(mean(rows.map((row) => row.boundMass)), 1e8, 0.002);
});

test("the tide is the strongest in any direction, such as that of a companion to one side", () => {
  const point = { position: [60, 0, 0], velocity: [0, 220, 0] },
    spin2 = (220 / 60) ** 2;
  const host = t.withCompanion(ISOTHERMAL, {
    potential: t.hernquistPotential({ mass: 1e11, scaleRadius: 0 }),
    position: [60, 0, 15],
    velocity: [0, 200, 0],
  });
  expectNear(tidalStretch(ISOTHERMAL, point, 0), 2 * spin2, 1e-6);
  // Along the orbit's pole the host squeezes, and there is no centrifugal force.
  expectNear(tidalStretch(host, point, 0), (2 * G * 1e11) / 15 ** 3 - spin2, 1e-5);
});

test("the errors of a stripped satellite are its scatter between seeds", async () => {
  const model = t.plummer({ mass: 1e8, scaleRadius: 0.8, truncationRadius: 6 });
  const start = { host: ISOTHERMAL, position: [60, 0, 0], velocity: [0, 140, 0], particles: 1000 };
  const rows = [];
  for (let seed = 0; seed < 12; seed++) {
    const satellite = new Satellite({ model, ...start, seed });
    await satellite.evolve({ until: 1.3, snapshotEvery: 1.3, gravity: "expansion", threads: 1 });
    const { fraction: within, fractionError: withinError } = satellite.total
      .massHistory({ radius: 2 })
      .object(1);
    rows.push({
      ...satellite.remnantHistory().object(1),
      ...satellite.total.boundHistory().object(1),
      within,
      withinError,
    });
  }
  for (const name of ["fraction", "within", "dispersion", "halfMassRadius", "maxCircularSpeed"]) {
    const ratio = spread(rows.map((row) => row[name])) / mean(rows.map((row) => row[`${name}Error`]));
    expect(Math.abs(Math.log2(ratio)), name).toBeLessThan(1);
  }
  expect(otherWarnings()).toEqual([]);
});

test("both histories know their units, and have params even if every row is resolved", () => {
  const satellite = new Satellite({ model: t.plummer(PLUMMER), particles: 500 });
  const [remnant, bound] = [satellite.remnantHistory(), satellite.total.boundHistory()];
  const withErrors = (units) => ({
    time: "Gyr",
    ...units,
    ...Object.fromEntries(Object.entries(units).map(([name, unit]) => [`${name}Error`, unit])),
  });
  expect(t.columnUnits(remnant)).toEqual(
    withErrors({ boundMass: "Msun", maxCircularSpeed: "km/s", radiusOfMax: "kpc", tidalRadius: "kpc" }),
  );
  expect(t.columnUnits(bound)).toEqual(
    withErrors({ mass: "Msun", halfMassRadius: "kpc", dispersion: "km/s" }),
  );
  for (const history of [remnant, bound]) expect(history.params().trustedUntil).toBeUndefined();
});

test("stars in the deepest 1% of the well have their size and dispersion, directly and through the response", () => {
  const { model, resolve } = dwarf(ULTRA_FAINT);
  const satellite = new Satellite({ model, resolve, particles: 30_000 });
  const [direct, quick] = [satellite, satellite.response()].map((from) =>
    from.component(resolve).boundHistory().object(0),
  );
  expect(direct.fraction).toBe(1);
  expect(Math.abs(direct.mass - 1e4)).toBeLessThan(3 * direct.massError);
  expect(Math.abs(direct.halfMassRadius - 0.0455)).toBeLessThan(3 * direct.halfMassRadiusError);
  // The virial theorem for a tracer: 3σ² = ⟨GM(< r)/r⟩.
  const radii = [...logGrid(1e-4, 1, 400)],
    weights = radii.map((r) => r ** 3 * Math.exp(-r / ULTRA_FAINT.size));
  const virial = mean(radii.map((r, k) => (weights[k] * G * model.enclosedMass(r)) / r)) / mean(weights);
  expect(Math.abs(direct.dispersion - Math.sqrt(virial / 3))).toBeLessThan(3 * direct.dispersionError);
  for (const name of ["mass", "halfMassRadius", "dispersion", "dispersionError"])
    expectNear(quick[name], direct[name], 0.005);
  expect(satellite.remnantHistory().get("tidalRadius", 0)).toBeNaN();
});

describe("a stripped halo", () => {
  const setup = {
    model: t.nfw({ mass: 2.765e8, scaleRadius: 1.017, truncationRadius: 10.17 }),
    host: ISOTHERMAL,
    position: [100, 0, 0],
    velocity: [0, 80.57, 0],
    resolve: 0.4,
    particles: 6000,
  };
  const steps = { until: 2.46, snapshotEvery: 1.23, threads: 1 };
  let satellite, history;
  beforeAll(async () => {
    satellite = await new Satellite(setup).evolve(steps);
    history = satellite.remnantHistory();
    takeWarnings();
  });

  test("follows Errani & Navarro's track, and its parts add up", () => {
    const [first, , last] = history.objects();
    const x = last.radiusOfMax / first.radiusOfMax;
    expect(x).toBeLessThan(0.5);
    expectNear(
      last.maxCircularSpeed / first.maxCircularSpeed,
      2 ** 0.4 * x ** 0.65 * (1 + x * x) ** -0.4,
      0.15,
    );
    const inner = satellite.component(({ energy }) => Math.min(1, energy));
    const [stars, rest] = [inner, inner.complement()].map((part) => part.boundHistory().object(2));
    expectNear(stars.mass + rest.mass, last.boundMass, 1e-9);
    expect(stars.fraction).toBeGreaterThan(2 * rest.fraction);
    expect(otherWarnings()).toEqual([]);
  });

  test("is found again if a folder of format 1 has lost it", async () => {
    const folder = join(scratch(), "old");
    await new Satellite(setup).evolve({ ...steps, folder });
    const record = JSON.parse(readFileSync(join(folder, "run.json"), "utf8"));
    record.formatVersion = 1;
    delete record.checksum;
    record.snapshots[1].centre.velocity[0] += 5;
    Object.assign(record.snapshots[2].centre, { position: [0, 0, 0], disrupted: true });
    writeFileSync(join(folder, "run.json"), JSON.stringify(record));
    const masses = (await Satellite.open(folder)).remnantHistory().array("boundMass");
    masses.forEach((mass, row) => expectNear(mass, history.get("boundMass", row), 0.02));
    expect(otherWarnings()).toEqual([]);
  });

  test("is the same when imported", async () => {
    const folder = scratch();
    const files = satellite.times.map((time) => join(folder, `${time}.hdf5`));
    for (const [row, time] of satellite.times.entries())
      await t.writeSnapshot(satellite, files[row], { time, code: "swift" });
    const last = (await t.importSatellite(files)).remnantHistory().object(2);
    expectNear(last.boundMass, history.get("boundMass", 2), 0.02);
    expectNear(last.tidalRadius, history.get("tidalRadius", 2), 0.02);
    expect(otherWarnings()).toEqual([]);
  });

  test("is charted as a dot for each snapshot, on both published tracks", async () => {
    const gone = table({ time: [0, 1], radiusOfMax: [2, NaN], maxCircularSpeed: [10, NaN] });
    const chart = t.tidalTrackChart({ ours: history, gone });
    expect(chart.data.values.map(({ label }) => label)).toEqual(["ours", "ours", "ours", "gone"]);
    expect(chart.data.values[2].x).toBe(history.get("radiusOfMax", 2) / history.get("radiusOfMax", 0));
    const svg = await t.chartToSvg(chart);
    for (const part of [">ours<", "Navarro 2021", "Peñarrubia"]) expect(svg).toContain(part);
    expect(svg).not.toContain("NaN");
    expect(() => t.tidalTrackChart({ gone: gone.slice(1) })).toThrow(/first row of "gone" has no remnant/);
  });
});

test("after disruption the masses are 0, and the rest is missing", async () => {
  const satellite = await new Satellite({
    model: t.plummer({ mass: 1e4, scaleRadius: 1, truncationRadius: 3 }),
    host: ISOTHERMAL,
    position: [20, 0, 0],
    velocity: [0, 150, 0],
    particles: 300,
  }).evolve({ until: 0.5, snapshotEvery: 0.5, threads: 1 });
  expect(satellite.remnantHistory().object(1)).toMatchObject({
    boundMass: 0,
    maxCircularSpeed: NaN,
    radiusOfMax: NaN,
    tidalRadius: NaN,
  });
  for (const from of [satellite, satellite.response()])
    expect(
      from
        .component(() => 0.5)
        .boundHistory()
        .object(1),
    ).toMatchObject({ mass: 0, fraction: 0, halfMassRadius: NaN, dispersion: NaN });
  expect(otherWarnings()).toEqual([expect.stringMatching(/fully disrupted/)]);
});

test("a released merger has a remnant for the whole and for each member", async () => {
  const merger = await t.Merger.open(join(ROOT, "test/fixtures/format-1/merger"));
  for (const member of Object.values(merger.members)) {
    const last = member.remnantHistory().objects().at(-1);
    expectNear(last.boundMass, member.model.mass, 0.2);
    expect(last.tidalRadius).toBeNaN();
  }
  expect(merger.remnantHistory().array("boundMass").at(-1)).toBeGreaterThan(
    0.9 * merger.members.big.model.mass,
  );
  expect(otherWarnings()).toEqual([]);
});

describe("nfw from a virial mass", () => {
  test("has the cusp of the untruncated halo, whatever its truncation", () => {
    // The critical density for H = 70 km/s/Mpc is 136.0 M☉/kpc³.
    const virialRadius = Math.cbrt(3e9 / ((4 / 3) * Math.PI * 200 * 136.0));
    const wide = t.nfw({ virialMass: 3e9, concentration: 15, truncationRadius: 3000 });
    expectNear(wide.scaleRadius, virialRadius / 15, 1e-4);
    expectNear(wide.enclosedMass(virialRadius), 3e9, 1e-4);
    const halo = t.nfw({ virialMass: 3e9, concentration: 15 });
    expectNear(halo.description.truncationRadius, virialRadius, 1e-4);
    expectNear(halo.density(0.01), wide.density(0.01), 1e-4);
    const other = t.nfw({ virialMass: 3e9, concentration: 15, overdensity: 100, hubbleConstant: 35 });
    expectNear(other.scaleRadius, 2 * halo.scaleRadius, 1e-8);
  });

  test("serves in a run file", async () => {
    const model = { kind: "nfw", virialMass: 3e9, concentration: 15 };
    const { setup } = await new RunBuilder("Survey").build({ model, until: 1 });
    expectNear(setup.model.scaleRadius, 1.9834, 1e-4);
  });

  test.each([
    [{ virialMass: 3e9 }, /concentration/],
    [{ mass: 3e9, concentration: 15 }, /either virialMass and concentration, or mass and scaleRadius/],
    [{ virialMass: 3e9, concentration: 15, hubbleConstant: 0.7 }, /hubbleConstant/],
  ])("refuses %o", (options, message) => expect(() => t.nfw(options)).toThrow(message));
});
