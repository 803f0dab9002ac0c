import { table } from "arquero";
import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { read } from "../../files/observations/support.js";
import { takeWarnings } from "../../support/warnings.js";

const frame = { pole: { ra: 0, dec: 90 }, origin: { ra: 0, dec: 0 } };
const ROWS = Array.from({ length: 12 }, (_, i) => `${10 + i / 10},${i % 2},20,2,1,100`).join("\n");

async function track(names, options = { frame }) {
  const stars = await read(`${names}\n${ROWS}`);
  return t.streamTrack(stars, { ...options, edges: [9, 13] }).object();
}

const close = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, 9)]));
const RIGHT = { distance: 20, pmPhi1: 2, pmPhi2: 1, radialVelocity: 100 };

test.for([
  "ra,dec,distance,pmRa,pmDec,radialVelocity",
  "R_A,DEC,Distance,pm_ra,pmdec,radial_velocity",
  "ra,dec,distance,pm_ra_cosdec,pm_dec,radial_velocity",
  "RAdeg,DEdeg,Dist,pmRA,pmDE,RVel",
  "RA_ICRS,DE_ICRS,d_helio,pmRA*,pmDE,HRV",
  "RAJ2000,DEJ2000,dist_kpc,pmra_mas_yr,mu_delta (mas/yr),v_los [km/s]",
])("the columns %s are all found", async (names) => {
  expect(await track(names)).toMatchObject(close(RIGHT));
});

test("a table in the stream's own coordinates needs no frame", async () => {
  expect(await track("phi1,phi2,dist,pm_phi1_cosphi2,pm_phi2,rv", {})).toMatchObject(close(RIGHT));
});

test("units are converted", async () => {
  expect(await track("ra,dec,distance_pc,pmra [uas/yr],pmdec [arcsec/yr],rv [m/s]")).toMatchObject(
    close({ distance: 0.02, pmPhi1: 0.002, pmPhi2: 1000, radialVelocity: 0.1 }),
  );
});

test("the library's own name settles a choice, and a doubtful column is left out with a warning", async () => {
  expect((await track("ra,dec,rv,a,b,radial_velocity")).radialVelocity).toBeCloseTo(100, 9);
  const doubtful = await track("ra,dec,Dist [arcmin],pmra,vlos,rv");
  expect(Object.keys(RIGHT).filter((name) => name in doubtful)).toEqual([]);
  expect(takeWarnings()).toEqual([
    expect.stringMatching(/only one proper motion/),
    expect.stringMatching(/"arcmin" is unknown.*no distance is read/),
    expect.stringMatching(/"vlos", "rv" could each be the radialVelocity/),
  ]);
});

test("errors, magnitudes and velocities in other frames do not pass for measurements", async () => {
  for (const names of ["ra,dec,e_dist,e_pmRA,pmdec_error,v_gsr", "ra,dec,V,a,b,c", "ra,dec,a,U,W,V"])
    expect(Object.keys(await track(names)).filter((name) => name in RIGHT)).toEqual([]);
  expect(takeWarnings()).toEqual(
    ["v_gsr", "V"].map((name) => expect.stringContaining(`has "${name}", but no radial velocity`)),
  );
});

test.for([
  ["ra,dec,parallax,pmra,pmdec,rv", /"parallax", but no distance/],
  ["ra,dec,dist,pm_l_cosb,pm_b,rv", /"pm_l_cosb", "pm_b", but no proper motion/],
  ["ra,dec,dist,a [mas/yr],b [mas/yr],rv", /"a \[mas.*but no proper motion/],
  ["ra,dec,dist,pmra,pmdec,rv_deimos", /"rv_deimos", but no radial velocity/],
  ["ra,dec,dist,pmra,pmdec,v", /"v", but no radial velocity/],
  ["phi1,phi2,dist,pmra,pmdec,rv", /"pmra", "pmdec", but no proper motion.*Give frame/, {}],
])("of the columns %s, those that go unused are named", async ([names, warning, options]) => {
  await track(names, options);
  expect(takeWarnings()).toEqual([expect.stringMatching(warning)]);
});

test("a membership that goes unused is named", () => {
  const stars = table({ ra: [1, 2, 3], dec: [0, 0, 0], Pmem: [0.9, 0.8, 0.1] });
  t.streamTrack(stars.slice(0, 2), { frame, edges: [0, 4] });
  t.streamTrack(stars, { frame, edges: [0, 4] });
  expect(takeWarnings()).toEqual([expect.stringMatching(/"Pmem", but every row counts/)]);
});

test.for([1e-14, 999.00002, -9999])("radial velocities of about %d are placeholders", (filler) => {
  const ra = [1, 1.5, 2, 2.5, 3],
    stars = table({ ra, dec: ra, distance: ra.map(() => 20), rv: ra.map((x) => filler + 1e-14 * x) });
  const row = t.streamTrack(stars, { frame, edges: [0, 4] }).object();
  expect(Object.keys(row).filter((name) => /radialVelocity|dispersion/.test(name))).toEqual([]);
  expect(row.distance).toBeCloseTo(20, 9);
  expect(takeWarnings()).toEqual([expect.stringMatching(/radial velocity .* placeholder in 5 of 5 rows/)]);
});

test("a table without rows gives empty bins", () => {
  const empty = t.streamTrack(table({ ra: [], dec: [] }), { frame, edges: [0, 1] });
  expect(empty.object()).toMatchObject({ effectiveParticles: 0 });
});
