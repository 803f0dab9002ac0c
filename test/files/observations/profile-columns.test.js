// What the columns of a profile mean, by their names, units and comments.

import { table } from "arquero";
import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { expectClose, values } from "../../support/physics.js";
import { takeWarnings } from "../../support/warnings.js";
import { distance, firstRow, read } from "./support.js";

const { LN10, PI } = Math;

test.for([
  ["# logR_pc logSigma dlogSigma\n2 3 0.1", {}, [0.1, 1e9, 1e8 * LN10]],
  ["log10(R/kpc),log10(density),err\n-1,3,0.1", {}, [0.1, 1000, 100 * LN10]],
  ["log_r,log_density,log_density_err\n-1,3,0.1", {}, [0.1, 1000, 100 * LN10]],
  ["log R [pc],density [1/kpc2],err\n2,30,3", {}, [0.1, 30, 3]],
  ["lnR,lnSigma,e_lnSigma\n0,2,0.1", {}, [1, Math.exp(2), 0.1 * Math.exp(2)]],
  ["R [log(pc)],Sigma [log(1/kpc2)],e_Sigma [dex]\n2,3,0.1", {}, [0.1, 1000, 100 * LN10]],
  ["R,Sigma,e_logSigma\n0.1,1000,0.1", {}, [0.1, 1000, 100 * LN10]],
  ["R,density,rel_err\n0.1,50,0.1", {}, [0.1, 50, 5]],
  ["R,density,err [%]\n0.1,50,10", {}, [0.1, 50, 5]],
  ["R,density,err_lo,err_hi\n0.1,50,4,6", {}, [0.1, 50, 5]],
  ["R,density,density_low,density_high\n0.1,50,46,56", {}, [0.1, 50, 5]],
  ["R,density,variance\n0.1,50,25", { error: "variance" }, [0.1, 50, 5]],
  ["R,density,ivar\n0.1,50,0.04", { error: "ivar" }, [0.1, 50, 5]],
  ["R_arcmin,Sigma_arcmin2,err\n1,5,1", { distance }, [0.1, 500, 100]],
  ["R_pc,density_per_arcmin2,err\n100,5,1", { distance }, [0.1, 500, 100]],
  ["# Sigma in stars per square arcmin\nR_pc Sigma err\n100 5 1", { distance }, [0.1, 500, 100]],
  ["R,density,err_sq\n0.1,50,25", { error: "err_sq" }, [0.1, 50, 5]],
  ["R,Sigma [10^3 kpc^-2],err\n0.1,5,1", {}, [0.1, 5000, 1000]],
  ["2 3 0.1\n2.2 2 0.1", { radiusUnit: "log(pc)", unit: "log(1/kpc2)" }, [0.1, 1000, 100 * LN10]],
  ["# Rin Rout N\n0.1 0.4 25", {}, [0.2, 25 / (0.15 * PI), 5 / (0.15 * PI), 0.1, 0.4]],
  ["r_min_pc,r_max_pc,counts\n0,300,9", {}, [0.2, 100 / PI, 100 / (3 * PI), 0, 0.3]],
  ["R_lo,R_hi,density,err\n1,4,5,1", { radiusUnit: "arcmin", distance }, [0.2, 500, 100, 0.1, 0.4]],
  ["R1,R2,Sigma,err\n0.1,0.4,5,1", {}, [0.2, 5, 1, 0.1, 0.4]],
  ["Rin,R,Rout,N,density,err\n0.1,0.3,0.4,25,5,1", {}, [0.3, 5, 1, 0.1, 0.4]],
  ["R [arcmin],N,area [arcmin2]\n1,16,2", { distance }, [0.1, 800, 200]],
])("%j is read as its names say", async ([contents, options, expected]) => {
  expectClose(firstRow(t.observedDensity(await read(contents), options)), expected, 1e-12);
});

test.for([
  "R,sigma2,e_sigma2\n0.2,81,18",
  "R,sigma^2,err\n0.2,81,18",
  "R,sigma_los_sq,err\n0.2,81,18",
  "R,variance,error\n0.2,81,18",
  "R,var_los,var_los_err\n0.2,81,18",
  "R,sigma [km2/s2],err\n0.2,81,18",
  "R,sigma,e_sigma,sigma2,e_sigma2\n0.2,9,1,81,18",
  `R,log_sigma,err\n0.2,${Math.log10(9)},${1 / 9 / LN10}`,
  "R,sigma_ms,err_kms\n0.2,9000,1",
  "R,sigma,e_sigma,E_sigma\n0.2,9,0.5,1.5",
  "R,Sigma,e_Sigma,sigma,e_sigma\n0.2,500,20,9,1",
  "R,vmean,err,sigma,e_sigma\n0.2,110,3,9,1",
  "sigma,err,R\n9,1,0.2",
  "# sigma err R\n9 1 0.2",
  "Rpc,sigma,err\n200,9,1",
  "R,err,sigma,err\n0.2,0.01,9,1",
  "R,sigma,+err,-err\n0.2,9,1.5,0.5",
  "# All radii are in parsecs\nR sigma err\n200 9 1",
  "# radii in pc\n200 9 1",
  "# Velocities in m/s\nR sigma err\n0.2 9000 1000",
  "# D = 86 kpc, in bins of 50 pc\nR sigma err\n0.2 9 1",
  '# {"R": "pc", "sigma": "km/s"}\nR,sigma,err\n200,9,1',
  "# R (in pc), sigma (in km/s), error\n200 9 1",
  "R:pc,sigma,err\n200,9,1",
  "R<pc>,sigma,err\n200,9,1",
  "R,R_unit,sigma,err\n200,pc,9,1",
  "R,sigma,err,unit\n0.2,9000,1000,m/s",
  `Rlog,sigma,err\n${Math.log10(0.2)},9,1`,
  "R,vdisp2,err\n0.2,81,18",
  "# sigma in (km/s)^2\nR,sigma,err\n0.2,81,18",
  "# Equal steps in log R\nR sigma err\n0.2 9 1",
  "# sigma is the square root of the variance\nR sigma err\n0.2 9 1",
  "# chi squared values are below 2\nR sigma err\n0.2 9 1",
  "# sigma: log-normal errors; R in physical units\nR sigma err\n0.2 9 1",
  "# J2000 coordinates are in deg\nR sigma err\n0.2 9 1",
  ...[
    "r_h in arcmin is 11",
    "The half-light radius in pc is 280 +/- 20 (from a Plummer fit)",
    "Tidal radius (arcmin): 76.5",
    "Centre (deg): 15.04 -33.71",
    "Fibre diameter [arcsec] 1.2, seeing in arcsec = 0.8",
    "Radii were converted from arcmin to kpc",
    "sigma was converted from m/s",
  ].map((comment) => `# ${comment}\nR sigma err\n0.2 9 1`),
  "# r_h in arcmin is 11; radii in pc\nR sigma err\n200 9 1",
  "# Radii were converted from arcmin to pc\nR sigma err\n200 9 1",
  "# Radii in pc: 12 bins\nR sigma err\n200 9 1",
  "# Velocities in m/s (1)\nR sigma err\n0.2 9000 1000",
  "# R in pc: 200\nR sigma err\n200 9 1",
  "# Bins: logarithmic\nR sigma err\n0.2 9 1",
  "# sigma: log-likelihood estimate\nR sigma err\n0.2 9 1",
  "# logR: log of the radius\nR logR sigma err\n0.2 -0.7 9 1",
  "# The radii are logarithmically spaced\nR sigma err\n0.2 9 1",
  "# Col 1: velocity dispersion in km/s\n# Col 2: its error in km/s\n# Col 3: projected radius in pc\n9 1 200",
])("%j is a dispersion of 9 ± 1 km/s", async (contents) => {
  expectClose(firstRow(t.observedDispersion(await read(contents))), [0.2, 9, 1], 1e-12);
});

test.for(["mu_V,e_mu_V", "SB,err", "mu [mag/arcsec2],err", "surface_brightness,error", "mag,mag_err"])(
  "%s holds magnitudes, so the density falls",
  async (names) => {
    const file = await read(`R_arcmin,${names}\n1,24.5,0.1\n5,26.5,0.1\n10,29,0.2`);
    const [first, , last] = values(t.observedDensity(file, { distance: 80 }), "surfaceDensity");
    expectClose(first / last, 10 ** 1.8, 1e-12);
  },
);

test.for([
  ["# inner outer stars\n0.1 0.2 50", /radius/],
  ["# a b c\n0.1 0.2 50", /plainly the radius.*option radius/],
  ["0.1 0.2 50\n0.2 0.3 40", /edges of rings.*innerEdge/],
  ["# logarithms to base ten throughout\n1.5 3.1 0.1\n2 2.5 0.1", /no names.*logarithms.*radiusUnit/],
  ["Rout,density,err\n0.2,5,1", /"Rout".*one edge.*innerEdge/],
  ["R,N,err\n0.2,25,5", /counted in rings.*area/],
  ["Rin,Rout,N,err\n0.1,0.2,25.5,5", /counted in each ring, or a density.*unit: "stars"/],
  ["Rin,Rout,N\n0.4,0.2,25", /must run outwards/],
  ["R,density,weight\n0.1,5,1", /plainly the error/],
  ["R,density,density_corr,err\n0.1,5,4,1", /any of the columns "density", "density_corr".*option value/],
  ["R,density,err,error\n0.1,5,1,2", /any of the columns "err", "error".*option error/],
  ["R_pc,R_arcmin,density,err\n100,4,5,1", /any of the columns.*option radius/],
  ["R,mu,err\n0.1,29,1\n0.2,25,1", /magnitudes.*unit: "mag\/arcsec2"/],
  ["R,density [Jy/beam],err\n0.1,5,1", /"Jy\/beam" is unknown.*option unit/],
  ["R/Rh,density,err\n0.1,5,1", /plainly the radius/],
  ["R_pc [arcmin],density,err\n100,5,1", /two units.*radiusUnit/],
  ["# All values are log10\nR density err\n0.1 5 1", /says "All values are log10".*radiusUnit/],
  ["# R is in units of r_h\n0.1 5 1", /units of r_h.*radiusUnit/],
  ["# Col 1: radius in pc\n# Col 2: mean colour\n# Col 3: its error\n100 5 1", /plainly the/],
  ["# R: log10(radius/pc)\nR,density,err\n2,5,1", /says "R: log10.*radiusUnit/],
  ["# logarithmic radii\nR,density,err\n2,5,1", /says "logarithmic radii".*radiusUnit/],
  ["# RUNIT = 'pc'\nR,density,err\n2,5,1", /RUNIT.*radiusUnit/],
  ["# R in minutes of arc\nR,density,err\n2,5,1", /distance is needed/],
  ["# The half-light radius is in pc\nR,density,err\n2,5,1", /says "The half-light.*radiusUnit/],
  ["# Bin width in arcmin: 2\nR,density,err\n2,5,1", /distance is needed/],
  ["# R in pixels\nR,density,err\n2,5,1", /says "R in pixels".*radiusUnit/],
  ["R_pix,density,err\n2,5,1", /"pix" is unknown.*radiusUnit/],
  ["# radii normalised by the half-light radius\nR,density,err\n2,5,1", /normalised.*radiusUnit/],
  ["# R is the outer edge of each ring\nR,density,err\n2,5,1", /"R".*one edge.*innerEdge/],
  ["R,unit,density,err\n2,pc,5,1\n1,kpc,4,1", /two units.*radiusUnit/],
  ["theta,density,err\n1,5,1", /angle.*radiusUnit/],
  ["R,density,err\n0.1,5,1\n0.2,-999,1\n0.3,2,1", /line 3.*-999 looks like a placeholder.*skipMissing/],
  ["R,density,err\n0.1,5,1\n0.2,3,9999\n0.3,2,1", /9999 looks like a placeholder/],
])("%j raises a question", async ([contents, message]) => {
  const file = await read(contents);
  expect(() => t.observedDensity(file)).toThrow(message);
});

test("naming a column does not turn it against its name", async () => {
  const logs = await read("logR,logY,dy\n-1,3,0.1");
  const named = { radius: "logR", value: "logY", error: "dy" };
  expectClose(firstRow(t.observedDensity(logs, named)).slice(0, 2), [0.1, 1000], 1e-12);
  for (const radius of ["log2R", "sqrtR", "R_over_rh"]) {
    const file = await read(`${radius},density,err\n2,5,1`);
    expect(() => t.observedDensity(file, { radius })).toThrow(/not known here|unknown here/);
  }
  const rings = await read("Rin,Rout,N\n0.1,0.2,50");
  expect(() => t.observedDensity(rings, { radius: "Rin", value: "Rout", error: "N" })).toThrow(/edge/);
});

test.for([
  ["R,sigma,err\n100,9,1\n200,8,1", {}, /radii reach 200 kpc.*radiusUnit/],
  ["R,sigma,err\n0.1,9000,100", {}, /reaches 9000 km\/s.*unit/],
  ["R,sigma,err\n0.1,0.009,0.001", {}, /at most 0.009 km\/s/],
  ["R [pc],sigma,err\n0.1,9,1", { radiusUnit: "kpc" }, /said to be in pc, but is read as kpc/],
  ["R,sigma,err\n0.1,9,1\n0.2,-99,1", { skipMissing: true }, /-99 in "sigma" is taken for no value/],
])("%j is warned of, and the result keeps the warning", async ([contents, options, message]) => {
  const { warnings } = t.observationChoices(t.observedDispersion(await read(contents), options));
  expect(takeWarnings()).toEqual([expect.stringMatching(message)]);
  expect(warnings).toEqual([expect.stringMatching(message)]);
});

test("a density that rises outwards is warned of", () => {
  t.observedDensity(table({ R: [0.1, 0.5, 1], density: [24.5, 26.5, 29], err: [0.1, 0.1, 0.2] }));
  expect(takeWarnings()).toEqual([expect.stringMatching(/rises outwards/)]);
});

test("a measured 99 or 1000 among its like is no placeholder", () => {
  const density = [1000, 99, 9.9, -1];
  const profile = t.observedDensity(table({ R: [0.1, 0.3, 1, 2], density, err: [99, 10, 3, 2] }));
  expect(values(profile, "surfaceDensity")).toEqual(density);
});

test("a profile reads back as itself", async () => {
  const once = t.observedDensity(await read("Rin [pc],Rout [pc],N\n0,100,50\n100,200,40"));
  for (const again of [once, await read(once.toCSV())])
    expect(t.observedDensity(again).objects()).toEqual(once.objects());
});
