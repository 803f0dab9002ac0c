import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import { fromCSV } from "arquero";
import { mean, standardDeviation } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { cosmologicalScaleRadius } from "../../../dist/physics/dwarfs/halo.js";
import * as t from "../../../dist/index.js";
import { summaryOf } from "../../../dist/show/display/summaries.js";
import { expectLike, within } from "./support.js";
import { dataFile } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";

const NAMES = t.dwarfTable().array("name");

test("the table holds the database's figures", (context) => {
  const rows = fromCSV(readFileSync(dataFile(context, "tables", "lvdb_dwarf_mw.csv"), "utf8")).objects();
  expect(NAMES).toEqual(rows.map(({ name }) => name));
  for (const [i, ours] of t.dwarfTable().objects().entries()) {
    const row = rows[i],
      dwarf = t.dwarf(row.key);
    expect(dwarf.name).toBe(row.name);
    // Its place and motion are those of milkyWayWithLmc.
    if (row.name === "LMC") continue;
    const same = { pmRa: "pmra", pmDec: "pmdec", radialVelocity: "vlos_systemic", dispersion: "vlos_sigma" };
    for (const [name, column] of Object.entries({ ...same, ellipticity: "ellipticity" })) {
      expect(ours[name]).toBe(row[column] ?? NaN);
      if (row[column] === null) expect(ours[`${name}Error`]).toBeNaN();
      else within(ours[`${name}Error`], (row[`${column}_em`] + row[`${column}_ep`]) / 2, 0.05);
    }
    const skewed = { distance: "distance", ellipticity: "ellipticity", dispersion: "vlos_sigma" };
    const added = { positionAngle: "position_angle", metallicity: "metallicity" };
    for (const [name, column] of Object.entries({ ...skewed, ...added })) {
      for (const [side, suffix] of Object.entries({ Low: "_em", High: "_ep" })) {
        const published = row[column] === null ? null : row[column + suffix];
        if (published === null) expect(ours[`${name}Error${side}`]).toBeNaN();
        else within(ours[`${name}Error${side}`], published, 0.05);
        expect(dwarf[`${name}Error${side}`] || NaN).toBe(ours[`${name}Error${side}`]);
      }
    }
    within(dwarf.luminosityErrorHigh, dwarf.luminosity * (10 ** (0.4 * row.M_V_em) - 1), 0.06);
    within(dwarf.halfLightRadiusErrorLow, row.rhalf_sph_physical_em / 1000, 0.05);
    expect(ours.metallicity).toBe(row.metallicity_type === "isochrone" ? NaN : (row.metallicity ?? NaN));
    if (row.position_angle === null) expect(dwarf.positionAngle).toBeUndefined();
    else expect(Math.sin(((dwarf.positionAngle - row.position_angle) * Math.PI) / 180)).toBeCloseTo(0, 6);
    expect(dwarf.dispersionUpperLimit).toBe(row.vlos_sigma_ul ?? undefined);
    expect(Math.hypot(ours.ra - row.ra, ours.dec - row.dec)).toBeLessThan(1e-4);
    within(ours.distance, row.distance, 5e-4);
    within(dwarf.stellarMass, 10 ** row.mass_stellar, 0.02);
    within(Math.hypot(...dwarf.position), row.distance_gc, 0.002);
    // The database gives the median of draws within the errors.
    expect(Math.abs(ours.halfLightRadius - row.rhalf_sph_physical / 1000)).toBeLessThan(
      0.35 * ours.halfLightRadiusError,
    );
  }
});

describe("names", () => {
  test.each(
    Object.entries({
      "Crater II": ["crater 2", "CraterII", "Crt II", "crater_2", "CRA-2"],
      "Tucana III": ["Tuc III", "tuc3"],
      "Bootes I": ["Boötes I", "Boo I", "bootes"],
      Sculptor: ["Sculptor I", " sculptor ", "Scl", "Sculptor dSph"],
      "Ursa Minor": ["UMi"],
      "Canes Venatici I": ["CVn I", "CVnI"],
      "Leo I": ["Leo 1"],
      "Segue 2": ["Segue II"],
      LMC: ["Large Magellanic Cloud"],
    }),
  )("%s has several spellings", (name, spellings) => {
    for (const spelling of spellings) expect(t.dwarf(spelling).name).toBe(name);
  });

  test("each name finds its own dwarf", () => {
    expect(NAMES.map((name) => t.dwarf(name).name)).toEqual(NAMES);
  });

  test.each([
    ["Sculpter", 'Did you mean "Sculptor"?'],
    ["Tukana 3", 'Did you mean "Tucana III"?'],
    // These two are star clusters, and must not pass for their namesakes.
    ["Crater", 'Did you mean "Crater II"?'],
    ["Sagittarius II", 'Did you mean "Sagittarius"?'],
    ["Ursa I", '"Ursa Major I" or "Ursa Minor"'],
    ["Leo T", "dwarfTable()"],
    ["", "dwarfTable()"],
  ])("%j is refused", (name, advice) => expect(() => t.dwarf(name)).toThrow(advice));
});

describe("figures", () => {
  test("what has not been measured never passes for a measurement", () => {
    const tucana = t.dwarf("Tucana III");
    expect([tucana.dispersion, tucana.dispersionUpperLimit]).toEqual([undefined, 1.5]);
    expect(() => tucana.suggest()).toThrow("only an upper limit of 1.5 km/s");
    expect(inspect(tucana)).toContain("below 1.5 km/s");
    const pictor = t.dwarf("Pictor I");
    for (const use of [() => pictor.sky, () => pictor.today, () => pictor.drawOrbits()])
      expect(use).toThrow("Pictor I has no measured radialVelocity");
    expect(summaryOf(pictor).words.text).toMatch(/Radial velocity +not measured/);
    expect(t.dwarf("Pictor I", { radialVelocity: 0 }).position).toEqual(pictor.position);
    expect(t.dwarf("Tucana III", { dispersion: 1 }).dispersionUpperLimit).toBeUndefined();
  });

  test("another distance keeps the angular size and the flux, and another Sun moves the frame", () => {
    const near = t.dwarf("Fornax"),
      sun = { distance: 8.3 };
    const far = t.dwarf("Fornax", { distance: 2 * near.sky.distance, massToLight: 1, sun });
    within(far.halfLightRadius, 2 * near.halfLightRadius, 1e-12);
    within(far.stellarMass, 4 * near.luminosity, 1e-12);
    expect(far.today).toEqual({ ...t.fromSky(far.sky, sun), sun: expect.objectContaining(sun) });
    expect(t.dwarf(JSON.parse(JSON.stringify(far.description)))).toEqual(far);
  });

  test("errors may differ below and above a figure, until the figure or its error is replaced", () => {
    const errors = (options) => {
      const { dispersionError, dispersionErrorLow, dispersionErrorHigh } = t.dwarf("Crater II", options);
      return [dispersionError, dispersionErrorLow, dispersionErrorHigh];
    };
    expect(errors()).toEqual([0.36, 0.3, 0.42]);
    expect(errors({ dispersion: 2.5 })).toEqual([0.36, 0.36, 0.36]);
    expect(errors({ dispersionError: 1 })).toEqual([1, 1, 1]);
    expect(errors({ dispersionErrorLow: 1, dispersionErrorHigh: 2 })).toEqual([1.5, 1, 2]);
    expect(errors({ dispersionErrorHigh: 0.7 })).toEqual([0.5, 0.3, 0.7]);
    expect(errors({ dispersionUpperLimit: 3 })).toEqual([undefined, undefined, undefined]);
    expect(() => errors({ dispersionErrorLow: -0.3 })).toThrow("dispersionErrorLow");
    expect(() => t.dwarf("Tuc III", { dispersion: 1, dispersionErrorLow: 0.2 })).toThrow(
      "dispersionErrorHigh is missing",
    );
    const { text } = summaryOf(t.dwarf("Crater II")).words;
    expect(text).toContain("2.34 (+0.42, −0.3) km/s");
    expect(text).toMatch(/Metallicity \[Fe\/H\] +-2.16 ± 0.04/);
  });

  test("a dwarf of one's own has no errors until it is given some", () => {
    const today = { position: [30, 40, -50], velocity: [100, 0, 70] };
    const mock = t.dwarf({ ...t.toSky(today), halfLightRadius: 0.3, dispersion: 8, stellarMass: 1e6 });
    expect([mock.name, mock.stellarMass, mock.luminosity]).toEqual(["Unnamed dwarf", 1e6, 5e5]);
    for (const [k, value] of mock.drawOrbits({ count: 1 })[0].velocity.entries())
      expect(value).toBeCloseTo(today.velocity[k], 8);
    expect(() => t.dwarf({ name: "Sculptor" })).toThrow("put the name first");
    expect(() => t.dwarf("Draco", { halfLightRadius: 193 })).toThrow("Both are in kpc");
    expect(() => t.dwarf("Draco", { sigma: 9 })).toThrow('unknown option "sigma"');
    expect(() => t.dwarf()).toThrow("takes a name");
  });
});

test("orbits are drawn within the errors, with Gaia's systematic error", () => {
  const sculptor = t.dwarf("Sculptor"),
    draws = sculptor.drawOrbits({ count: 2000 });
  const seen = draws.map((point) => t.toSky(point));
  for (const [name, error] of Object.entries({
    distance: 1.5,
    pmRa: 0.0201,
    pmDec: 0.0201,
    radialVelocity: 0.1,
  })) {
    const values = seen.map((sky) => sky[name]);
    within(standardDeviation(values), error, 0.05);
    expect(Math.abs(mean(values) - sculptor.sky[name])).toBeLessThan(0.08 * error);
  }
  expect(sculptor.drawOrbits({ count: 3 })).toEqual(draws.slice(0, 3));
  expect(sculptor.drawOrbits({ count: 3, seed: 2 })).not.toEqual(draws.slice(0, 3));
  expect(sculptor.todayAt([0, 0, 0, 0, 0, 0])).toEqual(sculptor.today);
  expect(t.dwarf("Sculptor", { pmSystematicError: 0 }).skyErrors.pmRa).toBe(0.002);
  expect(t.dwarf("LMC").skyErrors.pmRa).toBe(0.02);
});

describe("suggest", () => {
  // test/e2e/dwarfs.test.js tries every dwarf.
  test("matches a classical dwarf, and warns of a stripped one", () => {
    expectLike(t.dwarf("Fornax"), t.dwarf("Fornax").suggest());
    expect(t.dwarf("Crater II").suggest().model.scaleRadius).toBe(1.06);
    expect(takeWarnings()).toEqual([expect.stringContaining("Crater II: its stars are too cold")]);
  });

  test("takes a scale radius, a core and a truncation", () => {
    const crater = t.dwarf("Crater II");
    const suggestion = crater.suggest({ scaleRadius: 2, coreRadius: 0.5, truncationRadius: 6 });
    expectLike(crater, suggestion);
    within(suggestion.model.density(1e-3), suggestion.model.density(1e-4), 0.01);
  });

  test("finds again a halo that lies on the mass–concentration relation", () => {
    const model = t.nfw({ virialMass: 1e9, concentration: 10 ** (0.905 - 0.101 * Math.log10(7e-4)) });
    const stars = t.portionFromDensity({ model, profile: "exponential", mass: 1e5, size: 0.1 });
    const { dispersion } = t
      .inEquilibrium(model, stars)
      .projectedProfile({ edges: [0, 9] })
      .object(0);
    within(
      cosmologicalScaleRadius({ dispersion, halfLightRadius: 0.2027 }).scaleRadius,
      model.scaleRadius,
      0.005,
    );
  });
});
