import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { from, table } from "arquero";
import { beforeAll, describe, expect, test } from "vitest";
import {
  compactStars,
  fit,
  savePage,
  G,
  hernquist,
  importSatellite,
  johnston95,
  particleModel,
  Satellite,
  selfGravity,
  writeSnapshot,
} from "../../../dist/index.js";
import { particlePotential } from "../../../dist/physics/potentials/particle-multipole.js";
import { gadgetFile, nemoFile, save } from "../../files/snapshots/snapshot-files.js";
import { scratch } from "../../support/tools.js";
import { allowUnresolved, takeWarnings } from "../../support/warnings.js";

const model = hernquist({ mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 17 });
const SETUP = { model, host: johnston95(), position: [30, 0, 20], velocity: [-90, 120, 0], particles: 3000 };
const median = (values) => Float64Array.from(values).sort()[values.length >> 1];
const medianMiss = (a, b) => median(Array.from(a, (value, i) => Math.abs(value - b[i])));
const shuffled = (rows, step) => rows.map((_, i) => rows[(i * step) % rows.length]);

let own;
beforeAll(async () => {
  own = await new Satellite(SETUP).evolve({ until: 0.2, snapshotEvery: 0.1 });
});

/** The run as Gadget would have left it: IDs from 1, each file in another order, in a box of 4000 kpc. */
function asGadget(change = (rows) => rows) {
  const folder = scratch();
  return own.times.map((time, i) => {
    const rows = own
      .snapshot(time)
      .objects()
      .map(({ id, x, y, z, mass, ...rest }) => ({
        ...rest,
        id: id + 1,
        x: x + 2000,
        y: y + 2000,
        z: z + 2000,
        mass: mass / 1e10,
        type: 1,
      }));
    return save(
      folder,
      `snap_${9 + i}`,
      gadgetFile(change(shuffled(rows, [7, 11, 13][i]), i), {
        time: time / 0.977792222,
        float: "f8",
        cosmology: [4000, 0, 0, 0],
      }),
    );
  });
}

describe("importSatellite", () => {
  test("with the model that made them, shuffled snapshots measure as the run itself does", async () => {
    allowUnresolved();
    const [first] = asGadget();
    const ics = await writeSnapshot(join(scratch(), "ics.hdf5"), own, { boxSize: 4000 });
    for (const madeFrom of [own, ics.path]) {
      const satellite = await importSatellite(first.replace(/9$/, "*"), { units: "gadget", madeFrom });
      expect(satellite.times).toEqual(own.times);
      expect(satellite.imported).toMatchObject({ integrals: "model", origin: [2000, 2000, 2000] });
      expect(satellite.integrals.array("energy")).toEqual(own.integrals.array("energy"));
      expect(satellite.snapshot(0.2).array("vx")).toEqual(own.snapshot(0.2).array("vx"));
      const [mine, theirs] = [own, satellite].map((source) => source.component(compactStars));
      expect(theirs.halfMassRadius(0.2)).toBeCloseTo(mine.halfMassRadius(0.2), 4);
      expect(theirs.tails({ time: 0.2 }).leading.dispersion).toBeCloseTo(
        mine.tails({ time: 0.2 }).leading.dispersion,
        3,
      );
      await expect(satellite.evolve({ until: 1 })).rejects.toThrow(/particleModel/);
    }
    expect((await importSatellite(ics.path)).imported.integrals).toBe("model");
  });

  test("without it, the integrals of the smooth potential are the true ones but for shot noise", async () => {
    const satellite = await importSatellite(asGadget().reverse(), { units: "gadget", scaleRadius: 0.9 });
    expect(satellite.imported.integrals).toBe("multipoles");
    for (const name of ["energy", "angularMomentum", "angularMomentumZ", "radialAction"]) {
      expect(medianMiss(satellite.integrals.array(name), own.integrals.array(name)), name).toBeLessThan(
        name === "energy" ? 0.01 : 0.04,
      );
    }
    const fraction = (source) =>
      source.response().component(compactStars).massHistory({ radius: 3 }).get("fraction", 2);
    expect(fraction(satellite)).toBeCloseTo(fraction(own), 2);
  });

  test("a fit finds the stars again, and the stand-alone page is written", async () => {
    allowUnresolved();
    const satellite = await importSatellite(asGadget(), { units: "gadget", scaleRadius: 0.9 });
    const stars = own.component(compactStars);
    const edges = [0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2];
    const density = stars
      .projectedProfile({ time: 0.2, edges })
      .select("radius", "surfaceDensity", "surfaceDensityError")
      .assign({ innerRadius: edges.slice(0, -1), outerRadius: edges.slice(1) });
    const { portion } = await fit({
      satellite,
      density,
      fixed: { beta: 1, energyScale: 0.8, background: 0 },
      samples: 0,
      starts: 2,
    });
    expect(satellite.component(portion).halfMassRadius(0.2) / stars.halfMassRadius(0.2)).toBeCloseTo(1, 1);
    const page = await savePage(satellite, join(scratch(), "page.html"), { title: "From Gadget" });
    expect(readFileSync(page, "utf8")).toContain("From Gadget");
  });

  test("a satellite that did not make the files is refused", async () => {
    const paths = asGadget();
    const refused = (options) => expect(importSatellite(paths, { units: "gadget", ...options })).rejects;
    await refused({ madeFrom: new Satellite({ ...SETUP, seed: 2 }) }).toThrow(/another seed/);
    await refused({ madeFrom: new Satellite({ ...SETUP, particles: 9000 }) }).toThrow(/lacks 6000/);
    await refused({ madeFrom: own, units: { length: 1, mass: 1e9, velocity: 1 } }).toThrow(
      /weigh 0.1 times as much/,
    );
    await refused({ madeFrom: paths[0] }).toThrow(/does not record a model/);
  });

  test("particles that vanish or appear are counted, and the vanished lie outside", async () => {
    const [x0, y0, z0] = own.centre(0.2).position.map((value) => value + 2000);
    const isNear = ({ x, y, z }) => Math.hypot(x - x0, y - y0, z - z0) < 5;
    let gone;
    const paths = asGadget((rows, i) => {
      if (i < 2) return rows;
      gone = rows.length - rows.filter(isNear).length;
      return [...rows.filter(isNear), { ...rows[0], id: 99_999 }];
    });
    const satellite = await importSatellite(paths, { units: "gadget", madeFrom: own });
    expect(gone).toBeGreaterThan(300);
    expect(takeWarnings()).toEqual([
      expect.stringContaining(`${gone} of the 3,000 particles have vanished by 0.2 Gyr`),
      expect.stringMatching(/1 particles .* were not there at the start/),
    ]);
    expect(satellite.imported.snapshots.object(2)).toMatchObject({ vanished: gone, extra: 1 });
    expect(satellite.total.massHistory({ radius: 3 }).get("fraction", 2)).toBeCloseTo(
      own.total.massHistory({ radius: 3 }).get("fraction", 2),
      2,
    );
    expect(satellite.total.halfMassRadius(0.2) / own.total.halfMassRadius(0.2)).toBeCloseTo(1, 1);
    await writeSnapshot(join(scratch(), "last.csv"), satellite, { time: 0.2 });
    expect(takeWarnings()).toEqual([expect.stringContaining(`${gone} particles have vanished`)]);
  });

  test("one NEMO file gives all its snapshots, matched by order", async () => {
    const snapshots = own.times.map((time) => ({ time, rows: own.snapshot(time).objects() }));
    const satellite = await importSatellite(save(scratch(), "run.nemo", nemoFile(snapshots)), {
      units: { length: 1, mass: 1, velocity: 1 },
      times: own.times,
    });
    expect(satellite.snapshot(0.1).array("z")).toEqual(own.snapshot(0.1).array("z"));
  });

  test("what cannot be matched or trusted is named", async () => {
    const options = { units: "gadget" };
    const twice = asGadget((rows, i) => (i === 1 ? rows.with(5, rows[6]) : rows));
    await expect(importSatellite(twice, options)).rejects.toThrow(/snap_10 has duplicate IDs/);
    await expect(importSatellite([twice[0], twice[0]], options)).rejects.toThrow(/both at 0 Gyr/);
    await expect(
      importSatellite(
        asGadget((rows, i) => rows.slice(i)),
        { ...options, ids: "order" },
      ),
    ).rejects.toThrow(/cannot be matched/);
    await expect(importSatellite(join(scratch(), "snap_*"))).rejects.toThrow(/No file matches/);
    await importSatellite(twice[0], { units: { length: 1, mass: 1e12, velocity: 1 } });
    expect(takeWarnings()).toEqual([expect.stringMatching(/far from equilibrium.*Check the units/)]);
    const stop = new AbortController();
    await expect(
      importSatellite(twice, {
        ...options,
        signal: stop.signal,
        onProgress: () => stop.abort(new Error("enough")),
      }),
    ).rejects.toThrow("enough");
  });
});

describe("the smooth potential", () => {
  test("of a Hernquist sphere is its monopole alone", () => {
    const count = 20_000;
    const { x, y, z, mass } = new Satellite({
      model: hernquist({ mass: 1e8, scaleRadius: 1 }),
      particles: count,
    })
      .snapshot(0)
      .data();
    const { depths, orders } = particlePotential({ x, y, z }, mass, [0, 0, 0], 6);
    expect(orders).toEqual([0]);
    expect(
      median(
        depths.map((depth, i) => Math.abs((depth * (1 + Math.hypot(x[i], y[i], z[i]))) / (G * 1e8) - 1)),
      ),
    ).toBeLessThan(0.005);
  });

  test("of a tilted, flattened system follows the solver's, which a sphere does not", async () => {
    const { x, y, z, mass } = new Satellite({ model, particles: 20_000 }).snapshot(0).data();
    const normal = [2 / 7, 3 / 7, 6 / 7];
    const squash = (column, k) =>
      column.map(
        (value, i) => value - 0.7 * normal[k] * (normal[0] * x[i] + normal[1] * y[i] + normal[2] * z[i]),
      );
    const positions = { x: squash(x, 0), y: squash(y, 1), z: squash(z, 2) };
    const exact = (await selfGravity(table({ ...positions, mass }), { softening: 0.01 })).array("potential");
    const error = (order) =>
      median(
        particlePotential(positions, mass, [0, 0, 0], order).depths.map((depth, i) =>
          Math.abs(depth / exact[i] + 1),
        ),
      );
    expect(error(6)).toBeLessThan(0.005);
    expect(error(0)).toBeGreaterThan(0.02);
  });
});

describe("particleModel", () => {
  test("our solver takes given particles where it takes its own, and the run opens from its folder", async () => {
    const rows = own
      .snapshot(0)
      .objects()
      .map((row) => ({ ...row, id: 2 ** 40 + 5 * row.id }));
    const given = particleModel(from(shuffled(rows, 7)), { scaleRadius: 0.9 });
    expect(given.halfMassRadius / model.halfMassRadius).toBeCloseTo(1, 1);
    const folder = scratch();
    const satellite = await new Satellite({ model: given, host: SETUP.host, ...given.centre }).evolve({
      ...own.settings,
      until: 0.1,
      folder,
    });
    expect(medianMiss(satellite.snapshot(0.1).array("x"), own.snapshot(0.1).array("x"))).toBeLessThan(1e-3);

    const opened = await Satellite.open(folder);
    expect(opened.snapshot(0).get("id", 1)).toBe(2 ** 40 + 5);
    expect(
      medianMiss(opened.integrals.array("radialAction"), own.integrals.array("radialAction")),
    ).toBeLessThan(0.04);
    await opened.evolve({ until: 0.2 });
    expect(medianMiss(opened.snapshot(0.2).array("x"), own.snapshot(0.2).array("x"))).toBeLessThan(2e-3);

    const other = particleModel(from(rows.with(0, { ...rows[0], id: 1 })), { scaleRadius: 0.9 });
    await expect(
      new Satellite({ model: other, host: SETUP.host, ...given.centre }).evolve({ until: 0.1, folder }),
    ).rejects.toThrow(/holds another run/);
    rmSync(join(folder, "integrals.arrow"));
    await expect((await Satellite.open(folder)).evolve({ until: 0.3 })).rejects.toThrow(/particleModel/);
  });

  test("bad tables are named", () => {
    const rows = own.snapshot(0).objects({ limit: 50 });
    expect(() => particleModel(from(rows.with(3, { ...rows[3], vz: null })))).toThrow(/row 3 has vz = null/);
    expect(() => particleModel(from(rows.with(3, rows[4])))).toThrow(/duplicate IDs/);
    expect(() => particleModel(from(rows.map((row) => ({ ...row, mass: 0 }))))).toThrow(/no mass at all/);
    expect(() => particleModel("snap_000")).toThrow(/takes particles/);
  });
});
